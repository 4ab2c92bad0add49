"""What a cell says as a date. What it leaves open is settled by its column, in `periods`."""

import re
import unicodedata
from collections.abc import Callable
from datetime import date
from functools import partial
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
    r"|[ t]\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[+-]\d\d(?::?\d\d)?)?$"
    r"|(?:\(.*\)|\[.*\]|\*|(?<=\d) ?[pref])\**$"
)
_ISO = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})")
_PLAIN_NUMBER = re.compile(r"[+-]?\d*[.,]\d+|[+-]\d+")
_SPELLING = re.compile(r"[a-z0-9][a-z0-9 ./:,_'-]*")
_MONTH_RANGE = re.compile(
    r"(?<![\d-])(\d\d?) ?[-~] ?(\d\d?)(?![\d-])|"
    r"([a-z]{3,})\.?(?: \d{4})?(?: ?[-/] ?| to | )([a-z]{3,})"
)
_DAY_NUMBER = "day number "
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

# Dates written as plain numbers, which only a whole column can tell from data.
_NUMERIC = re.compile(r"-?[0-9]{1,8}(?:[.,][0-9]{1,16})?")
_LAST_DAY_NUMBER = 110_000  # in the year 2201
_YEAR = "(?:1[2-9]|2[0-2])[0-9]{2}"
_MONTH = "(?:0[1-9]|1[0-2])"
_CODES = (
    (f"({_YEAR})", r"\1"),
    (f"({_YEAR})({_MONTH})([0-3][0-9])", r"\1-\2-\3"),
    (f"({_YEAR})({_MONTH})", r"\1:\2"),
    (f"({_YEAR})[.]([1-4])", r"\1:\2"),
    ("(19[4-9][0-9]|20[0-4][0-9])([1-4])", r"\1:\2"),  # few years, since day numbers look alike
    (f"({_YEAR})[.]({_MONTH})", r"\1:\2"),
    (f"({_YEAR})[.]([1-9]|1[0-2])", r"\1:\2"),
    (f"({_MONTH})[.]({_YEAR})", r"\2M\1"),
    (f"([0-9]{{2}})({_MONTH})([0-3][0-9])", r"\1/\2/\3"),
)


class Stamp(NamedTuple):
    """A date as written. A year under 100 was written with two digits.

    The form is D, M, Q or Y; "either" if `major` and `minor` are day and month in an unknown
    order; "part" if `major` is a month or a quarter; or "count" if `major` is a day number.
    """

    form: str
    year: int
    major: int = 1
    minor: int = 1


def _as_quarter(months: re.Match[str]) -> str:
    """Respell Jan-Mar or 1-3 as Q1; other ranges stay as they are."""
    first, last = (int(m) if m.isdigit() else _MONTHS.get(m, 0) for m in months.groups() if m)
    return f" q{last // 3} " if last in (3, 6, 9, 12) and first == last - 2 else months[0]


def _simplified(cell: str) -> str:
    if not cell.isascii():
        letters = unicodedata.normalize("NFKD", re.sub("[‐-―−]", "-", cell))
        cell = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return _MONTH_RANGE.sub(_as_quarter, _FILLER.sub(" ", cell.lower())).strip(" '")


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
    if cell.startswith(_DAY_NUMBER) and _NUMERIC.fullmatch(count := cell[len(_DAY_NUMBER) :]):
        return Stamp("count", YEARS[0], int(float(count.replace(",", ".")) // 1))
    if not 4 <= len(cell) <= 48 or _PLAIN_NUMBER.fullmatch(cell):
        return None
    text = _simplified(cell)
    if not _SPELLING.fullmatch(text) or _PLAIN_NUMBER.fullmatch(text):
        return None
    shape, values = _tokens(text)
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
    if not 0 < len(cell) <= 24:
        return None
    shape, values = _tokens(_simplified(cell))
    if shape in ("b", "mn"):
        return f"M{values[-1]}"
    return f"Q{max(values)}" if shape in ("r", "qn", "nq") else None


def _decimal_year(number: str) -> str:
    year, twelfths = divmod(float(number) * 12 + 0.1, 12)  # 0.1 allows for rounding, as in .08
    return f"{year:.0f}M{int(twelfths) + 1}"


def _spelling(numbers: list[str]) -> Callable[[str], str] | None:
    for pattern, spelling in _CODES:
        code = re.compile(pattern)
        if all(map(code.fullmatch, numbers)):
            return partial(code.sub, spelling)
    if all(re.fullmatch(f"{_YEAR}{_MONTH}?", number) for number in numbers):  # years among months
        return lambda number: f"{number[:4]}M{number[4:]}".removesuffix("M")
    if all(re.fullmatch(f"{_YEAR}[.](?:{_MONTH}|1)", number) for number in numbers):
        return lambda number: number.ljust(7, "0").replace(".", ":")  # October lost its zero
    return _decimal_year if all(int(float(number)) in YEARS for number in numbers) else None


def spelt_out(cells: list[str]) -> list[str] | None:
    """The cells with their numbers respelt as dates, or None if no one code fits them all.

    >>> spelt_out(["month", "200001", "200002"])
    ['month', '2000:01', '2000:02']
    """
    numbers = {
        cell: re.sub(r"^(\d{4,})[.]0+$", r"\1", cell.replace(",", "."))
        for cell in cells
        if _NUMERIC.fullmatch(cell)
    }
    codes = {cell: number for cell, number in numbers.items() if len(cell) >= 4}
    if codes and (spell := _spelling(list(codes.values()))):
        return [spell(codes[cell]) if cell in codes else cell for cell in cells]
    if 3000 < max((abs(float(number)) for number in codes.values()), default=0) < _LAST_DAY_NUMBER:
        return [_DAY_NUMBER + cell if cell in numbers else cell for cell in cells]
    return None
