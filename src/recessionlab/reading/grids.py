"""Grids with a row for each year and a column for each month or quarter."""

from dataclasses import replace

from recessionlab.reading import limits
from recessionlab.reading.dates import part_of_year, stamp
from recessionlab.reading.sheet import TOP_ROWS, Sheet

_WIDEST = 60  # months, quarters and their flags, after a few columns of keys


def _parts(row: list[str]) -> dict[int, str]:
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


def unstacked(sheet: Sheet) -> Sheet | None:
    """The grid as a long table with the columns period and value; None if it is no grid."""
    for header, names in enumerate(sheet.rows[:TOP_ROWS]):
        if not (parts := _parts(names[:_WIDEST])):
            continue
        below = range(header + 1, len(sheet.rows))
        before = range(min(parts))
        years = next((j for j in before if any(_is_year(sheet.rows[i][j]) for i in below)), None)
        if years is None:
            continue
        keys = [j for j in before if j != years]
        limits.check(len(below) * len(parts), "rows")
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
