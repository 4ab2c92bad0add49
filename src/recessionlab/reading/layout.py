"""Decides how a sheet is laid out, and which dates belong to each of its columns."""

from contextlib import suppress
from dataclasses import dataclass, replace

from recessionlab.errors import InputError
from recessionlab.reading.axes import Axis, column_axis, find_axes, joined
from recessionlab.reading.dates import part_of_year, stamp
from recessionlab.reading.numbers import is_number
from recessionlab.reading.options import NotFoundError, Options
from recessionlab.reading.outline import dated_table
from recessionlab.reading.periods import frequency_of, periods_of
from recessionlab.reading.sheet import TOP_ROWS, Sheet, check_limit, spread
from recessionlab.reading.table import Table, distinct_names
from recessionlab.reading.words import listed, option, quoted, says

_WIDEST_GRID = 60  # months, quarters and their flags, after a few columns of keys


@dataclass(frozen=True)
class Layout:
    """A table, its dates and its columns, and other dates that the user might have meant."""

    table: Table
    axis: Axis
    columns: list[int]
    rivals: list[Axis]

    def within(self, whole: Table) -> "Layout":
        """This table under the names of `whole`, and with only the rows that it has kept."""
        kept = set(whole.body)
        body = [row for row in self.table.body if row in kept]
        hidden = whole.hidden | set(range(whole.sheet.width)).difference(self.columns)
        return replace(self, table=replace(self.table, body=body, hidden=hidden, names=whole.names))

    def note_rivals(self, options: Options, notes: list[str]) -> None:
        """Speak up if another column dates the rows differently."""
        names, headings = self.table.names, self.table.headings
        for other in (rival.columns[0] for rival in self.rivals if self._differs(rival, options)):
            name = names[other] if names[other] == headings[other] else f"column {other + 1}"
            notes.append(
                f"of the date columns {listed([names[self.axis.columns[0]], names[other]])}, took "
                f"the first; for the second, give {option('date_column', quoted(name))}"
            )

    def note_unread_dates(self, position: int, notes: list[str]) -> None:
        """Speak up if a column's own table, past an empty column, opens with unreadable dates."""
        table, blocks = self.table, self.table.sheet.blocks
        opening = blocks.index(blocks[position]) + bool(blocks[position])
        if blocks[position] == blocks[self.axis.columns[0]] or opening >= position:
            return
        cells = [cell for cell in table.cells(opening) if cell]
        if cells and all(any(map(str.isdigit, cell)) and not is_number(cell) for cell in cells):
            notes.append(
                f"{quoted(table.names[position])} was dated by the table beside it, because "
                f"{quoted(cells[0], 60)} in its own table is not a date"
            )

    def _differs(self, rival: Axis, options: Options) -> bool:
        rows = [row for row in self.table.body if rival.stamps[row]]
        if len({rival.stamps[row] for row in rows}) < 2:
            return False
        try:
            (ours, form), (theirs, other) = (
                axis.calendar(rows, self.table.sheet, options, []).resolve()
                for axis in (self.axis, rival)
            )
        except InputError:
            return True
        coarser = max(frequency_of(ours, form[0]), frequency_of(theirs, other[0]), key="DMQY".index)
        return not periods_of(ours, coarser).equals(periods_of(theirs, coarser))


def _grid_columns(row: list[str]) -> dict[int, str]:
    """The columns that a row heads with months or, failing those, with quarters."""
    named = {j: part for j, cell in enumerate(row) if (part := part_of_year(cell))}
    for marker, fewest in (("M", 6), ("Q", 4)):
        parts = {j: part for j, part in named.items() if part[0] == marker and part != "M13"}
        if len(set(parts.values())) == len(parts) >= fewest:
            return parts
    numbered = {j: f"M{int(c)}" for j, c in enumerate(row) if c.isdecimal() and len(c) < 3}
    return numbered if list(numbered.values()) == [f"M{n}" for n in range(1, 13)] else {}


def _is_year(cell: str) -> bool:
    return (found := stamp(cell)) is not None and found.form == "Y"


def _unstacked(sheet: Sheet) -> Sheet | None:
    """A grid of years by months or quarters as a long table; None if the sheet is no grid."""
    for header, names in enumerate(sheet.rows[:TOP_ROWS]):
        if not (parts := _grid_columns(names[:_WIDEST_GRID])):
            continue
        below = range(header + 1, len(sheet.rows))
        before = range(min(parts))
        years = next((j for j in before if any(_is_year(sheet.rows[i][j]) for i in below)), None)
        if years is None:
            continue
        keys = [j for j in before if j != years]
        check_limit(len(below) * len(parts), "rows")
        rows, lines = [["period", "value", *(names[j] for j in keys)]], [sheet.lines[header]]
        for i in below:
            row = sheet.rows[i]
            year = found.year if (found := stamp(row[years])) and found.form == "Y" else None
            for j, part in parts.items() if row != names else ():
                period = f"{year}{part}" if year else row[years]
                rows.append([period, row[j], *(row[key] for key in keys)])
                lines.append(sheet.lines[i])
        return replace(sheet, rows=rows, lines=lines, lengths=())
    return None


def _arranged(sheet: Sheet) -> tuple[Sheet, list[Axis]]:
    """The sheet, rearranged if need be so that its dates run down a column."""
    if grid := _unstacked(sheet):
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
    turned = _unstacked(turned) or turned
    return turned, find_axes(turned)


def _stated(sheet: Sheet, name: str | int) -> tuple[Sheet, Axis]:
    """The dates that the user named, in a column or else in a row."""
    for turn in (False, True):
        view = sheet.transposed() if turn else sheet
        top = list(range(min(len(view.rows), TOP_ROWS)))
        labels = [] if str(name).isdigit() else top
        with suppress(NotFoundError):
            if axis := column_axis(view, Table(view, top, None, labels).position(name)):
                return view, joined(axis, view)
    raise NotFoundError(f"there is no column {quoted(name)} that holds dates")


def _best(axes: list[Axis], names: list[str]) -> Axis:
    most = max(axis.distinct for axis in axes)

    def merit(axis: Axis) -> tuple[bool, ...]:
        name = names[axis.columns[0]]
        named, event = says(name, "period"), says(name, "event")
        return 2 * axis.distinct > most, named, not event, axis.distinct == most

    return max(axes, key=merit)


def _side_by_side(whole: Table, axes: list[Axis]) -> list[tuple[list[Axis], list[int]]]:
    """The dates and the columns of each table on a sheet.

    A column belongs to the nearest dates on its left, unless an empty column cuts it off from
    them. Dates that repeat, or that tell when something was released, open no table.
    """
    sheet, main = whole.sheet, _best(axes, whole.names)

    def nearest(position: int, among: list[Axis]) -> int:
        places = [axis.columns[0] for axis in among]
        block = sheet.blocks[position]
        return min(
            places, key=lambda j: (sheet.blocks[j] != block, j > position, abs(j - position))
        )

    def may_open(axis: Axis) -> bool:
        at, filled = axis.columns[0], len(axis.stamps) - axis.stamps.count(None)
        apart = sheet.blocks[at] != sheet.blocks[main.columns[0]]
        plain = axis.distinct > 0.9 * filled and not says(whole.names[at], "event")
        return axis is main or (axis.distinct > 1 and (apart or plain))

    columns = list(range(sheet.width))
    heads = list(filter(may_open, axes))
    if len(heads) > 1:
        series = (
            j for j in columns if j not in whole.hidden and any(map(is_number, sheet.column(j)))
        )
        used = {nearest(j, heads) for j in series}
        heads = [axis for axis in heads if axis.columns[0] in used]
    if len(heads) < 2:
        return [(axes, columns)]
    return [
        (
            [axis for axis in axes if nearest(axis.columns[0], heads) == head.columns[0]],
            [j for j in columns if nearest(j, heads) == head.columns[0]],
        )
        for head in heads
    ]


def find_layouts(
    sheet: Sheet, options: Options, *, needs_numbers: bool = True
) -> tuple[Table, list[Layout]]:
    """The dated tables on a sheet, and one table over them all in which to find columns."""
    if options.date_column is None:
        stated, (sheet, axes) = None, _arranged(sheet)
    else:
        sheet, stated = _stated(sheet, options.date_column)
        axes = [stated, *find_axes(sheet)]
    if not axes:
        first = listed((cell[:60] for cell in spread(sheet.rows, 3)[-1] if cell), 4)
        raise NotFoundError(
            f"found no dates in rows such as {first}; write them like 2000-01-31, 2000-01 or 2000Q1"
        )
    longest = stated or max(axes, key=lambda axis: axis.distinct)
    whole = dated_table(sheet, longest, range(sheet.width), needs_numbers=needs_numbers)
    hidden = {j for axis in axes for j in axis.columns}
    hidden |= {j for j, name in enumerate(whole.headings) if says(name, "date part")}
    whole = replace(whole, hidden=frozenset(hidden))
    layouts, headings = [], list(whole.headings)
    for own, columns in _side_by_side(whole, [stated] if stated else axes):
        axis = _best(own, whole.names)
        table = dated_table(sheet, axis, columns, needs_numbers=needs_numbers)
        for j in columns:
            headings[j] = table.headings[j]
        # Dates under an unusual heading, in the midst of other columns, may not open a table.
        at = axis.columns[0]
        if table.headings[at] and not says(table.headings[at], "period", "date part"):
            before = (a for a in axes if a.columns[0] < at and a not in own and not stated)
            own += [a for a in before if sheet.blocks[a.columns[0]] == sheet.blocks[at]][-1:]
        layouts.append(Layout(table, axis, columns, [rival for rival in own if rival is not axis]))
    labels = sorted({row for layout in layouts for row in layout.table.labels})
    body = sorted({row for layout in layouts for row in layout.table.body})
    header = layouts[0].table.header
    names = distinct_names(sheet, headings, header, labels)
    return Table(sheet, body, header, labels, whole.hidden, names), layouts
