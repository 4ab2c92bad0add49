"""What one cell says as a date. What it leaves open is settled by its column, in `periods`."""

import re
import unicodedata
from datetime import date
from typing import NamedTuple

YEARS = range(1200, 2300)

# English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_WORDS = (
    {name: ("b", month) for name, month in _MONTHS.items()}
    | {numeral: ("r", number) for number, numeral in enumerate(("i", "ii", "iii", "iv"), 1)}
    | dict.fromkeys(("q", "qtr", "quarter", "quartal", "t", "trim", "trimestre", "k"), ("q", 0))
    | {"m": ("m", 0), "w": ("w", 0)}
)
_FILLER = re.compile(
    r"^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\b[ ,]*|(?:yr|x)(?=\d{4}))"
    r"|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:de|of)\b|(?<=\d)d(?=\d)|[年月日]"
    r"|[ t]\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[+-]\d\d:?\d\d)?$"
    r"|(?:\(.*\)|\[.*\]|\*|(?<=\d) ?[pref])\**$"
)
_ISO = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})")
_PLAIN_NUMBER = re.compile(r"[+-]?\d*[.,]\d+|[+-]\d+")
_SPELLING = re.compile(r"[a-z0-9][a-z0-9 ./:,_'-]*")
_TOKEN = re.compile(r"[0-9]+|[a-z]+")

# A shape has a letter a token: Y a year, n a small number, b a month's name, r a Roman numeral,
# and q, m or w for those markers. It maps to a form and the places of year, major and minor.
_SHAPES = {
    "Y": ("Y", [0]),
    "Yn": ("part", [0, 1]),
    "nY": ("part", [1, 0]),
    "Yb": ("M", [0, 1]),
    "bY": ("M", [1, 0]),
    "bn": ("M", [1, 0]),
    "Ymn": ("M", [0, 2]),
    "mnY": ("M", [2, 1]),
    "Yr": ("Q", [0, 1]),
    "rY": ("Q", [1, 0]),
    "Yqn": ("Q", [0, 2]),
    "nqn": ("Q", [2, 0]),
    "Ynq": ("Q", [0, 1]),
    "qnY": ("Q", [2, 1]),
    "qnn": ("Q", [2, 1]),
    "nqY": ("Q", [2, 0]),
    "Ywn": ("week", [0, 2]),
    "Ynn": ("D", [0, 1, 2]),
    "Ybn": ("D", [0, 1, 2]),
    "Ymnn": ("D", [0, 2, 3]),
    "nbY": ("D", [2, 1, 0]),
    "nbn": ("D", [2, 1, 0]),
    "bnY": ("D", [2, 0, 1]),
    "bnn": ("D", [2, 0, 1]),
    "nnY": ("either", [2, 0, 1]),
    "nnn": ("either", [2, 0, 1]),
}


class Stamp(NamedTuple):
    """A date as written. A year under 100 was written with two digits.

    The form is D, M, Q or Y; "either" if `major` and `minor` are day and month in an unknown
    order; or "part" if `major` is a month or a quarter.
    """

    form: str
    year: int
    major: int = 1
    minor: int = 1


def _simplified(cell: str) -> str:
    if not cell.isascii():
        letters = unicodedata.normalize("NFKD", re.sub("[‐-―−]", "-", cell))
        cell = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return _FILLER.sub(" ", cell.lower()).strip(" '")


def _tokens(text: str) -> tuple[str, list[int]]:
    tokens = [
        ({1: "n", 2: "n", 4: "Y"}.get(len(token), "?"), int(token))
        if token.isdigit()
        else _WORDS.get(token, ("?", 0))
        for token in _TOKEN.findall(text)
    ]
    return "".join(kind for kind, _ in tokens), [value for _, value in tokens]


def stamp(cell: str) -> Stamp | None:
    """The date in a cell, or None. Whether that day exists is not checked here.

    >>> stamp("2000 Q3")
    Stamp(form='Q', year=2000, major=3, minor=1)
    """
    if iso := _ISO.fullmatch(cell):
        return Stamp("D", int(iso[1]), int(iso[2]), int(iso[3]))
    if not 4 <= len(cell) <= 48 or _PLAIN_NUMBER.fullmatch(cell):
        return None
    text = _simplified(cell)
    if not _SPELLING.fullmatch(text) or _PLAIN_NUMBER.fullmatch(text):
        return None
    shape, values = _tokens(text)
    if shape == "bbY" and values[1] % 3 == 0 and values[0] == values[1] - 2:
        shape, values = "rY", [values[1] // 3, values[2]]
    if shape == "nqn" and values[0] not in range(1, 5):  # 95Q1, not 1Q95
        values.reverse()
    if shape not in _SHAPES or (shape == "nnn" and not re.fullmatch(r"\d+([-/.])\d+\1\d+", text)):
        return None
    form, places = _SHAPES[shape]
    found = Stamp(form, *(values[place] for place in places))
    if "Y" in shape and found.year not in YEARS:
        return None
    if shape == "Ymn" and found.major == 13:  # the annual average, in the BLS's files
        return Stamp("Y", found.year)
    if form == "week":
        monday = date.fromisocalendar(found.year, 1, 1).toordinal() + 7 * (found.major - 1)
        return Stamp("D", *date.fromordinal(monday).timetuple()[:3]) if found.major < 54 else None
    return found


def part_of_year(cell: str) -> str | None:
    """A month or quarter named without its year, respelt as ``M3`` or ``Q1``; else None."""
    if not 0 < len(cell) <= 16:
        return None
    shape, values = _tokens(_simplified(cell))
    if shape in ("b", "mn"):
        return f"M{values[-1]}"
    return f"Q{max(values)}" if shape in ("r", "qn", "nq") else None
