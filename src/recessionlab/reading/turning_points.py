"""Lists of peaks and troughs: in two columns, or with a row for each turning point."""

from dataclasses import dataclass
from itertools import pairwise

import pandas as pd

from recessionlab.errors import InputError
from recessionlab.reading.axes import Axis, column_axis, find_axes, joined
from recessionlab.reading.layout import find_layout
from recessionlab.reading.numbers import is_missing
from recessionlab.reading.options import NotFoundError, Options, option, quoted
from recessionlab.reading.outline import check_lengths, note_left_out
from recessionlab.reading.periods import Calendar, periods_of
from recessionlab.reading.sheet import TOP_ROWS, Sheet
from recessionlab.reading.table import Table
from recessionlab.reading.vocabulary import says

_WIDEST = 100  # columns in which turning points are sought
_ABSENT = "found no peaks and troughs"


@dataclass(frozen=True)
class Listing:
    """Turning points as found: for each, its kind, the dates it is among, and its row."""

    table: Table
    points: list[tuple[str, Axis, int]]
    notes: list[str]


def _headed_axis(sheet: Sheet, header: int, role: str, but: str) -> Axis | None:
    """The finest dates under a heading with a word for `role`."""
    names = sheet.rows[header][:_WIDEST]
    headed = [j for j, name in enumerate(names) if says(name, role) and not says(name, but)]
    axes = [
        joined(axis, sheet, among=headed)
        for j in headed[:8]
        if not any(word in names[j].lower() for word in ("announce", "number"))
        and (axis := column_axis(sheet, j))
    ]
    in_months = (a for a in axes if any(s and s.form not in "QY" for s in a.stamps[header:]))
    return next(in_months, axes[0] if axes else None)


def _paired(sheet: Sheet, header: int | None, axes: dict[str, Axis], options: Options) -> Listing:
    below = range(0 if header is None else header + 1, len(sheet.rows))
    body = [row for row in below if any(axis.stamps[row] for axis in axes.values())]
    if not body:
        raise NotFoundError(_ABSENT)
    doubtful = []
    for row in below:
        for axis in axes.values():
            if not axis.stamps[row] and any(map(str.isdigit, axis.cells[row])):
                if body[0] <= row <= body[-1]:
                    raise InputError(
                        f"{quoted(axis.cells[row])} in {sheet.place(row)} is not a date"
                    )
                doubtful.append(row)
    notes: list[str] = []
    note_left_out(sheet, sorted(set(doubtful)), "without a date", notes)
    hidden = frozenset(j for axis in axes.values() for j in axis.columns)
    table = Table(sheet, body, header, [] if header is None else [header], hidden).filtered(options)
    points = [(kind, a, row) for row in table.body for kind, a in axes.items() if a.stamps[row]]
    return Listing(table, points, notes)


def _in_columns(sheet: Sheet, roles: tuple[str, str], options: Options) -> Listing | None:
    for header in range(min(len(sheet.rows), TOP_ROWS)):
        first = _headed_axis(sheet, header, roles[0], but=roles[1])
        if first is None:
            continue
        axes = {roles[0]: first}
        if second := _headed_axis(sheet, header, roles[1], but=roles[0]):
            return _paired(sheet, header, axes | {"trough": second}, options)
        for j, name in enumerate(sheet.rows[header]):  # one recession, which has not ended
            if says(name, roles[1]) and first.distinct == 1 and j not in first.columns:
                return _paired(
                    sheet, header, axes | {"trough": Axis((j,), sheet.column(j))}, options
                )
    return None


def _kind(cell: str) -> str | None:
    short = len(cell.split()) <= 3
    kinds = [k for k in ("peak", "trough") if cell.lower() == k[0] or (short and says(cell, k))]
    return kinds[0] if len(kinds) == 1 else None


def _in_rows(sheet: Sheet, options: Options) -> Listing | None:
    top = sheet.rows[:TOP_ROWS]
    for position in range(min(sheet.width, _WIDEST)):
        if {_kind(row[position]) for row in top} >= {"peak", "trough"}:
            layout = find_layout(sheet, options, needs_numbers=False)
            table = layout.table.filtered(options)
            kinds = [_kind(cell) for cell in table.cells(position)]
            if 2 * kinds.count(None) > len(kinds):
                continue
            for row, cells in enumerate(sheet.rows):
                cell = layout.axis.cells[row]
                unread = not layout.axis.stamps[row] and any(map(str.isdigit, cell))
                if unread and _kind(cells[position]):
                    raise InputError(f"{quoted(cell)} in {sheet.place(row)} is not a date")
            rows = list(zip(kinds, table.body, strict=True))
            notes: list[str] = []
            unmarked = [row for kind, row in rows if not kind]
            note_left_out(sheet, unmarked, "marked neither peak nor trough", notes)
            return Listing(table, [(kind, layout.axis, row) for kind, row in rows if kind], notes)
    return None


def find_named(sheet: Sheet, options: Options) -> Listing:
    """Turning points that the sheet calls peaks and troughs."""
    listing = _in_columns(sheet, ("peak", "trough"), options) or _in_rows(sheet, options)
    if listing is None:
        raise NotFoundError(_ABSENT)
    return listing


def find_unnamed(sheet: Sheet, options: Options) -> Listing:
    """Recessions given by a start and an end, or by two columns of dates and nothing else."""
    if listing := _in_columns(sheet, ("start", "end"), options):
        table = listing.table
        columns = (table.cells(j) for j in table.numeric(options))
        if any(all(c in "01" or is_missing(c, options) for c in cells) for cells in columns):
            raise NotFoundError(_ABSENT)  # the bounds of periods, beside a 0/1 series
        listing.notes.append(
            "took each start as the first period in recession; if the starts are peaks, the "
            "last periods of expansion, head the columns peak and trough"
        )
        return listing
    axes = find_axes(sheet) if sheet.width == 2 else []
    if len(axes) != 2:
        raise NotFoundError(_ABSENT)
    listing = _paired(sheet, None, {"peak": axes[0], "trough": axes[1]}, options)
    listing.notes.append("took the two columns of dates as peaks and troughs")
    return listing


def _months(listing: Listing, options: Options, notes: list[str]) -> list[pd.Period]:
    """The month of each turning point; of a quarter or a year, the last."""
    sheet, points = listing.table.sheet, listing.points
    cells = [axis.cells[row] for _, axis, row in points]
    stamps = [found for _, axis, row in points if (found := axis.stamps[row])]
    days, forms = Calendar(
        cells, stamps, lambda i: sheet.place(points[i][2]), options, notes, evenly_spaced=False
    ).resolve()
    coarsest = "Q" if options.frequency == "Q" else "M"
    months = []
    for day, form, (kind, _, _) in zip(periods_of(days, "D"), forms, points, strict=True):
        period = day.asfreq(max(form, coarsest, key="DMQY".index))
        months.append((period - 1 if kind == "start" else period).asfreq("M", "end"))
    return months


def _check_pairs(listing: Listing, months: list[pd.Period]) -> None:
    """A trough to the right of a peak ends its recession; one to the left may precede it."""
    for first, second in pairwise(zip(listing.points, months, strict=True)):
        ((_, peaks, row), peak), ((_, troughs, next_row), trough) = first, second
        if row == next_row and peaks.columns < troughs.columns and trough < peak:
            place = listing.table.sheet.place(row)
            raise InputError(f"{place} has the trough of {trough} before its peak, {peak}")


def turns_of(listing: Listing, options: Options, notes: list[str]) -> list[pd.Period | None]:
    """Peak, trough, peak and so on, which must alternate; None stands for an open end."""
    table = listing.table
    check_lengths(table)
    notes.extend(listing.notes)
    months = _months(listing, options, notes)
    points = sorted(
        (month, "trough" if kind == "trough" else "peak", row)
        for month, (kind, _, row) in zip(months, listing.points, strict=True)
    )
    for position, name in enumerate(table.names):
        if says(name, "identity") and len(set(table.cells(position)) - {""}) > 1:
            advice = table.keys(range(len(table.body)), range(position))
            raise InputError(f"there are several chronologies: {advice}")
    _check_pairs(listing, months)
    for (before, kind, row), (month, next_kind, next_row) in pairwise(points):
        if kind == next_kind or before == month:
            raise InputError(
                f"peaks and troughs must alternate, but the {kind} of {before} in "
                f"{table.sheet.place(row)} is followed by the {next_kind} of {month} in "
                f"{table.sheet.place(next_row)}; correct the dates or, if the file holds several "
                f"chronologies, give {option('where', 'COLUMN=VALUE')}"
            )
    turns: list[pd.Period | None] = [None] * (points[0][1] == "trough")
    turns += [month for month, _, _ in points] + [None] * (points[-1][1] == "peak")
    return turns
