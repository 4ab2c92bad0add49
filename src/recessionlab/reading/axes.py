"""Finds the columns of a sheet that hold its dates, whole or in parts."""

from collections.abc import Container
from dataclasses import dataclass, replace
from functools import cached_property

from recessionlab.errors import InputError
from recessionlab.reading.dates import Stamp, part_of_year, stamp
from recessionlab.reading.numbers import is_number
from recessionlab.reading.numeric_dates import NUMERIC, spelt_out
from recessionlab.reading.options import Options
from recessionlab.reading.periods import Calendar, coverage
from recessionlab.reading.sheet import TOP_ROWS, Sheet, spread
from recessionlab.reading.vocabulary import says


@dataclass(frozen=True)
class Axis:
    """A date for each row of a sheet, as text, and the columns that it came from."""

    columns: tuple[int, ...]
    cells: list[str]

    @cached_property
    def stamps(self) -> list[Stamp | None]:
        """The dates; None where a cell holds none."""
        known = {cell: stamp(cell) for cell in set(self.cells)}
        return [known[cell] for cell in self.cells]

    @cached_property
    def distinct(self) -> int:
        """The number of different dates."""
        return len(set(self.stamps) - {None})

    def calendar(
        self, rows: list[int], sheet: Sheet, options: Options, notes: list[str]
    ) -> Calendar:
        """The dates of `rows`, which must all have one, ready to be resolved."""
        stamps = [found for row in rows if (found := self.stamps[row])]
        cells = [self.cells[row] for row in rows]
        return Calendar(cells, stamps, lambda i: sheet.place(rows[i]), options, notes)


def _headed(cells: list[str], role: str) -> bool:
    """Whether a cell just above the column's first number or date has a word for `role`."""
    first = next((row for row, cell in enumerate(cells) if NUMERIC.fullmatch(cell)), 0)
    above = [cell for cell in cells[max(first - TOP_ROWS, 0) : first] if cell][-2:]
    # "10 year" and "3 month" head data.
    return any(says(cell, role) for cell in above if not any(map(str.isdigit, cell)))


def _evenly_spaced(axis: Axis, sheet: Sheet) -> bool:
    rows = [row for row, found in enumerate(axis.stamps) if found]
    try:
        days, forms = axis.calendar(rows, sheet, Options(), []).resolve()
    except InputError:
        return False
    steps = days[1:] - days[:-1]
    one_way = max((steps >= 0).mean(), (steps <= 0).mean()) if len(steps) else 0
    return axis.distinct > 1 and one_way >= 0.75 and coverage(days, forms[0]) >= 0.6


def _continued(cells: list[str]) -> list[str]:
    """Give the year to bare quarters and months that follow a dated one: 2000 Q1, Q2, Q3."""
    year, whole = None, []
    for cell in cells:
        if cell[:4].isdigit():
            year = cell[:4]
        elif year and (part := part_of_year(cell)):
            cell = year + part
        whole.append(cell)
    return whole


def _candidate(cell: str) -> bool:
    """Whether the cell has a say in what its column holds; titles and footnotes have none."""
    digits = any(map(str.isdigit, cell[:20]))
    return digits and (len(cell) <= 12 or cell[:1].isdigit() or stamp(cell) is not None)


def column_axis(sheet: Sheet, position: int, *, unheaded: bool = True) -> Axis | None:
    """The dates in one column; those written as plain numbers only if headed or `unheaded`."""
    cells = sheet.column(position)
    most = 60 if sheet.width < 200 else 12
    sample = spread(list(filter(_candidate, spread(list(filter(None, cells)), 3 * most))), most)
    numbers = [cell for cell in sample if is_number(cell)]
    words = [cell for cell in sample if cell not in numbers]
    if any(map(stamp, words)):
        dated = sum(bool(stamp(cell) or part_of_year(cell)) for cell in sample)
        if 2 * dated >= len(sample) and dated > sum(not stamp(cell) for cell in numbers):
            return Axis((position,), _continued(cells))
    if len(numbers) < len(words):
        return None
    if not (unheaded or _headed(cells, "period") or _headed(cells, "date part")):
        return None
    if not (spelt := spelt_out(cells, sheet.day_zero)):
        return None
    axis = Axis((position,), _continued(spelt))
    found = len(cells) - axis.stamps.count(None)
    return axis if 2 * found >= sum(map(is_number, cells)) else None


def _parts(cells: list[str]) -> list[str | None] | None:
    """The month or quarter that each cell names, if that is what the column holds."""
    for role, marker in (("quarter", "Q"), ("month", "M"), ("period", ":")):
        if _headed(cells, role):
            numbers = [cell.removesuffix(".0") for cell in cells]
            parts = [marker + n if n.isdigit() and len(n) < 3 else None for n in numbers]
            if 2 * sum(map(bool, parts)) > sum(map(is_number, cells)):
                return parts
    filled = [cell for cell in cells if cell]
    named = {cell: part_of_year(cell) for cell in set(spread(filled, 60))}
    if len(set(named.values()) - {None}) < 2 or 2 * list(named.values()).count(None) > len(named):
        return None
    return [part_of_year(cell) for cell in cells]


def joined(years: Axis, sheet: Sheet, among: Container[int] | None = None) -> Axis:
    """Years together with the months or quarters, and days, of neighbouring columns."""
    if any(found and found.form != "Y" for found in years.stamps):
        return years
    at = years.columns[0]
    near = [
        j for j in (at + 1, at - 1, at + 2, at - 2, at + 3) if j in (among or range(sheet.width))
    ]
    options = [(j, parts) for j in near if (parts := _parts(sheet.column(j)))]
    if not options:
        return years
    position, parts = max(options, key=lambda option: len(set(option[1])))
    days = next((j for j in near if _headed(sheet.column(j), "day")), None)
    year, cells = "", []
    for row, cell, part in zip(sheet.rows, years.cells, parts, strict=True):
        year = cell or year  # a year is often written once, beside its first month
        if part and year:
            cells.append(year + part + ("" if days is None else f"D{row[days]}"))
        else:
            cells.append(f"{cell} {row[position]}".strip())
    return replace(years, columns=(at, position, *([] if days is None else [days])), cells=cells)


def find_axes(sheet: Sheet) -> list[Axis]:
    """Every column of dates, from left to right.

    Data can look like years or serial numbers. So plain numbers under no heading such as "date"
    are a last resort, and need even spacing or a heading that mentions time.
    """
    # In a turned sheet the dates came from one of the file's first rows.
    positions = range(min(sheet.width, TOP_ROWS) if sheet.turned else sheet.width)
    found = {j: column_axis(sheet, j, unheaded=False) for j in positions}
    axes = [joined(axis, sheet) for axis in found.values() if axis]
    if any(axis.distinct > 1 for axis in axes):
        return axes
    for position in sorted({*positions[:TOP_ROWS], *positions[-1:]}):
        if not found[position] and (axis := column_axis(sheet, position)):
            axis = joined(axis, sheet)
            if _headed(sheet.column(position), "time") or _evenly_spaced(axis, sheet):
                return [*axes, axis]
    return axes
