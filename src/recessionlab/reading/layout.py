"""Decides how a sheet is laid out: dates down a column, across a row, or in a grid."""

from dataclasses import dataclass, replace

import numpy as np

from recessionlab.errors import InputError
from recessionlab.reading import grids
from recessionlab.reading.axes import Axis, column_axis, find_axes, joined
from recessionlab.reading.options import NotFoundError, Options, listed, option, quoted
from recessionlab.reading.outline import dated_table
from recessionlab.reading.periods import frequency_of, periods_of
from recessionlab.reading.sheet import TOP_ROWS, Sheet, spread
from recessionlab.reading.table import Table
from recessionlab.reading.vocabulary import says


@dataclass(frozen=True)
class Layout:
    """A table, its dates, and any other columns of dates that the user might have meant."""

    table: Table
    axis: Axis
    rivals: list[Axis]

    def check_rivals(self, positions: list[int], options: Options, notes: list[str]) -> None:
        """Speak up if another column dates the values at `positions` differently."""
        table, own = self.table, self.axis.columns[0]
        for rival in self.rivals:
            if self._agrees(rival, options):
                continue
            other = rival.columns[0]
            names = listed([table.names[own], table.names[other]])
            remedy = option("date_column", "NAME")
            # Tables side by side: the other dates stand between ours and the values.
            if any(own + 1 < other < j or other < j < own for j in positions):
                raise InputError(f"the columns {names} hold different dates; choose with {remedy}")
            notes.append(f"of the date columns {names}, took the first; to change, give {remedy}")

    def _agrees(self, rival: Axis, options: Options) -> bool:
        rows = [row for row in self.table.body if rival.stamps[row]]
        if len({rival.stamps[row] for row in rows}) < 2:
            return True
        try:
            (ours, form), (theirs, other) = (
                axis.calendar(rows, self.table.sheet, options, []).resolve()
                for axis in (self.axis, rival)
            )
        except InputError:
            return False
        coarser = max(frequency_of(ours, form[0]), frequency_of(theirs, other[0]), key="DMQY".index)
        return bool(np.all(periods_of(ours, coarser) == periods_of(theirs, coarser)))


def _stated_axis(sheet: Sheet, name: str | int) -> Axis:
    top = list(range(min(len(sheet.rows), TOP_ROWS)))
    position = Table(sheet, top, None, top).position(name)
    axis = column_axis(sheet, position)
    if axis is None:
        raise NotFoundError(f"the column {quoted(name)} does not hold dates")
    return joined(axis, sheet)


def _arranged(sheet: Sheet) -> tuple[Sheet, list[Axis]]:
    """The sheet, rearranged if need be so that its dates run down a column."""
    if grid := grids.unstacked(sheet):
        return grid, find_axes(grid)
    axes = find_axes(sheet)
    down = max((axis.distinct for axis in axes), default=0)
    top = sheet.rows[:TOP_ROWS]
    headed = any(says(row[axis.columns[0]], "period") for axis in axes for row in top)
    if down >= sheet.width or (headed and down >= max(len(sheet.rows) / 2, 2)):
        return sheet, axes
    across = max((axis.distinct for axis in find_axes(sheet.transposed(TOP_ROWS))), default=0)
    if across <= max(down, 1):
        return sheet, axes
    turned = sheet.transposed()
    turned = grids.unstacked(turned) or turned
    return turned, find_axes(turned)


def _best(axes: list[Axis], table: Table) -> Axis:
    most = max(axis.distinct for axis in axes)

    def merit(axis: Axis) -> tuple[bool, bool, bool]:
        named = says(table.names[axis.columns[0]], "period")
        return 2 * axis.distinct > most, named, axis.distinct == most

    return max(axes, key=merit)


def find_layout(sheet: Sheet, options: Options, *, needs_numbers: bool = True) -> Layout:
    """The dated table on a sheet."""
    if options.date_column is not None:
        stated, axes = _stated_axis(sheet, options.date_column), find_axes(sheet)
    else:
        stated, (sheet, axes) = None, _arranged(sheet)
    axis = stated or max(axes, key=lambda axis: axis.distinct, default=None)
    if axis is None:
        first = listed((cell for cell in spread(sheet.rows, 3)[-1] if cell), 4)
        raise NotFoundError(
            f"found no dates in rows such as {first}; write them like 2000-01-31, 2000-01 or "
            f"2000Q1, or give {option('date_column', 'NAME')}"
        )
    table = dated_table(sheet, axis, needs_numbers=needs_numbers)
    if not stated and (best := _best(axes, table)) is not axis:
        axis, table = best, dated_table(sheet, best, needs_numbers=needs_numbers)
    hidden = {j for other in (axis, *axes) for j in other.columns}
    hidden |= {j for j, name in enumerate(table.names) if says(name, "date part")}
    rivals = [] if stated else [other for other in axes if other is not axis]
    return Layout(replace(table, hidden=frozenset(hidden)), axis, rivals)
