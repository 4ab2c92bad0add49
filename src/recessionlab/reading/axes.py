"""Finds the columns of a sheet that hold its dates, whole or in parts."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from recessionlab.reading.dates import Stamp, part_of_year, spelt_out, stamp
from recessionlab.reading.numbers import is_number
from recessionlab.reading.options import Options
from recessionlab.reading.periods import Calendar
from recessionlab.reading.sheet import TOP_ROWS, Sheet, spread
from recessionlab.reading.words import says


@dataclass(frozen=True)
class Axis:
    """A date for each row of a sheet, as text, and the columns that it came from."""

    columns: tuple[int, ...]
    cells: list[str]
    bare: bool = False  # written as plain numbers, which could be data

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
        return Calendar(sheet, rows, cells, stamps, options, notes)

    def is_even(self, sheet: Sheet) -> bool:
        """Whether the dates are spaced as those of a series are."""
        rows = [row for row, found in enumerate(self.stamps) if found]
        return self.distinct > 1 and self.calendar(rows, sheet, Options(), []).is_even()

    def runs_one_way(self) -> bool:
        """Whether the dates mostly rise, or mostly fall."""
        steps = list(pairwise(filter(None, self.stamps)))
        rising, falling = sum(a <= b for a, b in steps), sum(a >= b for a, b in steps)
        return max(rising, falling) >= 0.75 * len(steps)


def _heading(cells: list[str]) -> list[str]:
    """The two cells above the column's run of numbers; a lone number is still metadata."""
    top = [cell for cell in cells[: 2 * TOP_ROWS] if cell]
    numbers = [row for row, cell in enumerate(top) if is_number(cell)]
    first = next((a for a, b in pairwise(numbers) if b == a + 1), numbers[0] if numbers else 0)
    return top[:first][-2:]


def _headed(cells: list[str], *roles: str) -> bool:
    names = (name for name in _heading(cells) if not any(map(str.isdigit, name)))  # not "10 year"
    return any(says(name, *roles) for name in names)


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
    if not (unheaded or _headed(cells, "period", "date part")):
        return None
    if not (spelt := spelt_out(cells)):
        return None
    axis = Axis((position,), _continued(spelt), bare=True)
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


def joined(years: Axis, sheet: Sheet, among: Iterable[int] | None = None) -> Axis:
    """Years together with the months or quarters, and days, of neighbouring columns."""
    if any(found and found.form != "Y" for found in years.stamps):
        return years
    at = years.columns[0]
    block = [j for j in among or range(sheet.width) if sheet.blocks[j] == sheet.blocks[at]]
    near = [j for j in (at + 1, at - 1, at + 2, at - 2, at + 3) if j in block]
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


def _is_named(sheet: Sheet, position: int) -> bool:
    """False if the column's heading is blank while the next one's is not."""
    beside = _heading(sheet.column(position + 1))[-1:]
    rows = (row for row in sheet.rows[:TOP_ROWS] if row[position + 1] in beside)
    return not beside or any(row[position] for row in rows)


def _stands_apart(sheet: Sheet, position: int, axes: list[Axis]) -> bool:
    """Whether a column opens a table: it is cut off from all dates, or nameless among names."""
    if position + 1 == sheet.width or any(position + 1 in axis.columns for axis in axes):
        return False
    block = sheet.blocks[position]
    opens = position <= sheet.blocks.index(block) + bool(block)
    alone = opens and all(sheet.blocks[axis.columns[0]] != block for axis in axes)
    return alone or not _is_named(sheet, position)


def find_axes(sheet: Sheet) -> list[Axis]:
    """Every column of dates, from left to right.

    Data can look like years or day numbers. So plain numbers must be evenly spaced to count
    beside other dates. Under no heading such as "date" they count only as a last resort, or as
    the dates of a table of their own.
    """
    # In a turned sheet the dates came from one of the file's first rows.
    positions = range(min(sheet.width, TOP_ROWS) if sheet.turned else sheet.width)
    found = {j: column_axis(sheet, j, unheaded=False) for j in positions}
    axes = [joined(axis, sheet) for axis in found.values() if axis]
    written = {sheet.blocks[a.columns[0]] for a in axes if a.distinct > 1 and not a.bare}
    axes = [
        a
        for a in axes
        if not (a.bare and sheet.blocks[a.columns[0]] in written) or a.is_even(sheet)
    ]
    for position in sorted({*positions[:TOP_ROWS], *positions[-1:]}):
        dated = any(axis.distinct > 1 for axis in axes)
        if found[position] or (dated and not _stands_apart(sheet, position, axes)):
            continue
        if axis := column_axis(sheet, position):
            axis = joined(axis, sheet)
            hinted = _headed(sheet.column(position), "time")
            counts = any(found and found.form == "count" for found in axis.stamps)
            if dated and counts and not hinted and _is_named(sheet, position):
                continue  # any rising series may pass for day numbers
            if (hinted and not dated) or (axis.runs_one_way() and axis.is_even(sheet)):
                axes.append(axis)
    return sorted(axes, key=lambda axis: axis.columns)
