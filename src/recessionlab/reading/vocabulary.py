"""Words by which a heading says what its column holds."""

import re

from recessionlab.reading.options import folded

_YEAR = "year|yr|yyyy|jahr|année|annee|año|ano|anno|jaar"
_QUARTER = "quarter|qtr|quartal|trimestre|kwartaal"
_MONTH = "month|mon|monat|mois|mes|mese|maand"
_DAY = "day|tag|jour|día|dia|giorno|dag"
_DATE = r"\w*date|datum|fecha|time|zeit|zeitraum|period[eo]?|période|yyyymm(dd)?|yearmon(th)?"
_ROLES = {
    "date part": f"^({_YEAR}|{_QUARTER}|{_MONTH}|{_DAY})$",
    "day": f"^({_DAY}|d|dd)$",
    "quarter": rf"\b({_QUARTER}|q)$",
    "month": rf"\b({_MONTH}|m|mm|mo)$",
    "period": f"^((obs|observation|ref|reference|time) )?({_DATE}|obs|{_QUARTER}|{_MONTH})$",
    "time": rf"\b({_DATE}|{_YEAR}|{_QUARTER}|{_MONTH}|{_DAY}|week|origin)\b",
    "metadata": r":$|^#|\b((pre)?units?|source|notes?|title|frequency|multiplier|currency"
    r"|release|updated?|export(ed)?|generated|created|einheit|dimension|quelle|stand)\b",
    "value": "^((obs|observation|data) )?(value|wert|valeur|valor|valore)$",
    "flag": r"\b(flags?|status|footnotes?|comments?|notes?|decimals)\b",
    "identity": r"\b(country|location|geo|area|region|series|indicator|subject|measure|variable"
    r"|unit|method|model|horizon)\b",
    "summary": r"^(grand )?(total|sum|summe|mean|average|median)\b",
    "peak": r"\bpeaks?\b",
    "trough": r"\btroughs?\b",
    "start": r"\b(start|begin|beginning|from)\b",
    "end": r"\b(end|to|until|finish)\b",
    "percent": r"%|\b(per ?cent(age)?|pct)\b",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _ROLES.items()}


def says(heading: str, role: str) -> bool:
    """Whether `heading` has one of the words for `role`."""
    return _PATTERNS[role].search(folded(heading[:200].replace("_", " "))) is not None
