"""Tells a table's body from the titles and metadata above it and the footnotes below."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from recessionlab.checks import name_periods
from recessionlab.errors import InputError
from recessionlab.reading.axes import Axis
from recessionlab.reading.dates import stamp
from recessionlab.reading.numbers import is_missing, is_number
from recessionlab.reading.options import NotFoundError, Options
from recessionlab.reading.sheet import TOP_ROWS, Sheet, spread
from recessionlab.reading.table import Table
from recessionlab.reading.words import option, quoted, says

_SPLIT_THOUSANDS = re.compile(r"(^|,)-?\d{1,3},\d{3}(\.\d+)?(,|$)")
_LIKE_A_DATE = re.compile(r"(\S{1,9} )?\d{4}|\d+[-/.]\d")


def _header(
    sheet: Sheet, labels: list[int], body: list[int], axis: Axis, others: list[int]
) -> int | None:
    """The row above the body that names the columns `others` best."""
    sample = [sheet.rows[row] for row in spread(body, 20)]
    used = [j for j in others if any(is_number(row[j]) for row in sample)] or others

    def merit(label: int) -> tuple[int, ...]:
        corner = sheet.rows[label][axis.columns[0]]
        names = [name for j in used if (name := sheet.rows[label][j])]
        return (
            not says(corner, "metadata"),
            bool(corner) or not all(map(is_number, names)),
            len(names),
            says(corner, "period" if all(map(is_number, names)) else "time"),
            len(set(names)),
            bool(corner),
            not any(" " in name or stamp(name) for name in names),
            label,
        )

    return max((i for i in labels if any(sheet.rows[i][j] for j in used)), key=merit, default=None)


def dated_table(sheet: Sheet, axis: Axis, columns: Iterable[int], *, needs_numbers: bool) -> Table:
    """The rows that `axis` dates, from the first with a number in `columns` to the last."""
    stamps, others = axis.stamps, [j for j in columns if j not in axis.columns]
    dated = [row for row, found in enumerate(stamps) if found]

    def counts(row: int) -> bool:
        return not needs_numbers or any(is_number(sheet.rows[row][j]) for j in others)

    first = next(filter(counts, dated), None)
    if first is None:
        raise NotFoundError("there are dates, but no numbers beside them")
    last = next(filter(counts, reversed(dated)))
    while first and stamps[first - 1]:
        first -= 1
    while last + 1 < len(stamps) and stamps[last + 1]:
        last += 1
    body = [row for row in dated if first <= row <= last]
    labels = [row for row in range(max(first - TOP_ROWS, 0), first) if not stamps[row]]
    return Table(sheet, body, _header(sheet, labels, body, axis, others), labels)


def check_lengths(table: Table) -> None:
    """Refuse rows of a text file whose cells have slipped from under their headings."""
    sheet = table.sheet
    if not sheet.lengths:
        return
    usual = Counter(sheet.lengths[row] for row in table.body).most_common(1)[0][0]
    spaces = sheet.separator == " "  # then headings may hold spaces, and no cell can be empty
    expected = usual if table.header is None else sheet.lengths[table.header]
    for row in table.body:
        length, cells = sheet.lengths[row], sheet.rows[row]
        split = length > max(usual, expected) and _SPLIT_THOUSANDS.search(",".join(cells))
        if any(cells[expected:]) or split or (spaces and length != expected):
            raise InputError(
                f"{sheet.place(row)} has {length} cells where {expected} are expected; put quotes "
                f"around cells that contain {sheet.separator!r}, or, if that is not what "
                f"separates the cells, give {option('separator', 'MARK')}"
            )


def note_left_out(sheet: Sheet, rows: Sequence[int], reason: str, notes: list[str]) -> None:
    """Tell the user of rows that were left out."""
    if rows:
        kind = ("column" if sheet.turned else "row") + "s" * (len(rows) > 1)
        lines = name_periods((sheet.lines[row] for row in rows), 5)
        notes.append(f"left out {len(rows)} {kind} {reason} ({kind} {lines})")


def _heads_another_table(table: Table, cells: list[str], positions: list[int]) -> bool:
    def is_new_name(j: int) -> bool:
        known = cells[j] in (table.sheet.rows[label][j] for label in table.labels)
        return not (known or is_number(cells[j]) or is_missing(cells[j], Options()))

    return any(map(is_new_name, positions))


def check_undated(table: Table, axis: Axis, positions: list[int], notes: list[str]) -> None:
    """Account for each row that has no date and yet might be data."""
    sheet, first, last = table.sheet, table.body[0], table.body[-1]
    start = first if table.header is None else table.header + 1
    while (
        table.header is None
        and start
        and any(is_number(sheet.rows[start - 1][j]) for j in positions)
    ):
        start -= 1
    left_out = []
    for row in range(start, len(sheet.rows)):
        cell, cells = axis.cells[row], sheet.rows[row]
        if axis.stamps[row] or cells == table.headings:
            continue
        valued, inside = any(is_number(cells[j]) for j in positions), first < row < last
        if inside and not sheet.turned and _heads_another_table(table, cells, positions):
            raise InputError(
                f"{sheet.place(row)} starts another table; save each table in a file of its own"
            )
        summary = re.search("(?i)total|annual|average|mean|sum", cell)
        if valued and not summary and (inside or _LIKE_A_DATE.match(cell)):
            found = f"{quoted(cell, 60)}, which is not a date" if cell else "no date"
            raise InputError(f"{sheet.place(row)} has a value but {found}; correct or delete it")
        if valued and row < first and says(cell, "metadata"):
            continue
        if valued or (inside and cell) or (cell[:1].isdigit() and _LIKE_A_DATE.match(cell)):
            left_out.append(row)
    note_left_out(sheet, left_out, "without a date", notes)
