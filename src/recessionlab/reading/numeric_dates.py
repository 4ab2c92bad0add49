"""Dates written as plain numbers, which only a whole column can tell from data."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial

from recessionlab.reading.dates import YEARS

NUMERIC = re.compile(r"[0-9]{1,8}(?:[.,][0-9]{1,16})?")
_LAST_SERIAL = 110_000  # in the year 2201
_YEAR = "(?:1[2-9]|2[0-2])[0-9]{2}"
_MONTH = "(?:0[1-9]|1[0-2])"
_CODES = (
    (f"({_YEAR})", r"\1"),
    (f"({_YEAR})({_MONTH})([0-3][0-9])", r"\1-\2-\3"),
    (f"({_YEAR})({_MONTH})", r"\1:\2"),
    (f"({_YEAR})[.]?([1-4])", r"\1:\2"),
    (f"({_YEAR})[.]({_MONTH})", r"\1:\2"),
    (f"({_YEAR})[.]([1-9]|1[0-2])", r"\1:\2"),
    (f"({_MONTH})[.]({_YEAR})", r"\2M\1"),
)


def _decimal_year(number: str) -> str:
    year, twelfths = divmod(float(number) * 12 + 0.1, 12)  # 0.1 allows for rounding, as in .08
    return f"{year:.0f}M{int(twelfths) + 1}"


def _spelling(numbers: list[str], day_zero: date) -> Callable[[str], str] | None:
    for pattern, spelling in _CODES:
        code = re.compile(pattern)
        if all(map(code.fullmatch, numbers)):
            return partial(code.sub, spelling)
    if all(re.fullmatch(f"{_YEAR}{_MONTH}?", number) for number in numbers):  # years among months
        return lambda number: f"{number[:4]}M{number[4:]}".removesuffix("M")
    if all(re.fullmatch(f"{_YEAR}[.](?:{_MONTH}|1)", number) for number in numbers):
        return lambda number: number.ljust(7, "0").replace(".", ":")  # October lost its zero
    values = [float(number) for number in numbers]
    if all(int(value) in YEARS for value in values):
        return _decimal_year
    if min(values) > 60 and 3000 < max(values) < _LAST_SERIAL:
        return lambda number: (day_zero + timedelta(int(float(number)))).isoformat()
    return None


def spelt_out(cells: list[str], day_zero: date) -> list[str] | None:
    """The cells with their numbers respelt as dates, or None if no one code fits them all.

    >>> spelt_out(["month", "36526", "36557"], date(1899, 12, 30))
    ['month', '2000-01-01', '2000-02-01']
    """
    numbers = {
        cell: re.sub(r"^(\d{4,})[.]0+$", r"\1", cell.replace(",", "."))
        for cell in cells
        if NUMERIC.fullmatch(cell) and len(cell) >= 4
    }
    spell = _spelling(list(numbers.values()), day_zero) if numbers else None
    if spell is None:
        return None
    return [spell(numbers[cell]) if cell in numbers else cell for cell in cells]
