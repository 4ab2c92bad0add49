"""Probability forecasts and their outcomes, from a table that need not have dates."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from recessionlab.checks import Array, one_of
from recessionlab.errors import InputError
from recessionlab.reading.axes import find_axes
from recessionlab.reading.dates import stamp
from recessionlab.reading.numbers import is_missing, is_number
from recessionlab.reading.options import NotFoundError, Options, folded, option, quoted
from recessionlab.reading.outline import check_lengths, note_left_out
from recessionlab.reading.sheet import TOP_ROWS, Sheet
from recessionlab.reading.source import File, Source, opened
from recessionlab.reading.table import Table
from recessionlab.reading.vocabulary import says

_MOST_SUMMARIES = 10


def _header(sheet: Sheet, names: list[str]) -> int | None:
    """The first row with all the names."""
    wanted = set(map(folded, names))
    rows = enumerate(sheet.rows[:TOP_ROWS])
    return next((i for i, row in rows if wanted <= set(map(folded, row))), None)


def _likely_header(sheet: Sheet) -> int | None:
    """The fullest row without a number, near the top."""
    rows = sheet.rows[:TOP_ROWS]
    textual = (i for i, row in enumerate(rows) if not any(map(is_number, row)))
    return max(textual, key=lambda i: sum(map(bool, rows[i])), default=None)


def _locate(sheet: Sheet, names: list[str], options: Options) -> tuple[Table, list[int]]:
    header = _header(sheet, names)
    if header is None and len(sheet.rows) <= TOP_ROWS:
        turned = sheet.transposed()
        if (header := _header(turned, names)) is not None:
            sheet = turned
    if header is None:
        header = _likely_header(sheet)
    below = list(range(0 if header is None else header + 1, len(sheet.rows)))
    table = Table(sheet, below, header, [] if header is None else list(range(header + 1)))
    if not below:
        raise NotFoundError("there are no rows below the header")
    positions = [table.position(name) for name in names]

    def is_data(row: int) -> bool:
        cells = sheet.rows[row]
        if any(is_number(cells[j]) for j in positions):
            return True
        if all(cells[j] and is_missing(cells[j], options) for j in positions):
            return True
        return 0 not in positions and stamp(cells[0]) is not None

    first = next(filter(is_data, below), None)
    if first is None:
        raise NotFoundError(f"there are no numbers under {' and '.join(map(quoted, names))}")
    rows = range(first, next(filter(is_data, reversed(below))) + 1)
    body = [row for row in rows if header is None or sheet.rows[row] != sheet.rows[header]]
    return replace(table, body=body), positions


def _without_summaries(table: Table, notes: list[str]) -> Table:
    """Drop rows of totals at the foot. A label that recurs, such as a method "mean", is data."""
    rows, body = table.sheet.rows, list(table.body)
    while len(body) > max(len(table.body) - _MOST_SUMMARIES, 1) and any(
        says(cell, "summary") and table.cells(j).count(cell) == 1
        for j, cell in enumerate(rows[body[-1]])
    ):
        body.pop()
    note_left_out(table.sheet, table.body[len(body) :], "of totals or averages", notes)
    return replace(table, body=body)


def _once_each(table: Table, positions: list[int], source: Source) -> Table:
    """Warn of rows that share their dates, or thin them as the option `duplicates` says."""
    axes = [axis for axis in find_axes(table.sheet) if axis.columns[0] not in positions]
    dates = pd.Index([" ".join(axis.cells[row] for axis in axes).strip() for row in table.body])
    repeats = dates.duplicated(keep=source.options.duplicates or "first") & (dates != "")
    if not repeats.any() or len(set(dates)) == 1:
        return table
    if source.options.duplicates:
        return replace(table, body=np.array(table.body)[~repeats].tolist())
    first = int(repeats.argmax())
    advice = table.keys(np.flatnonzero(dates == dates[first]).tolist(), positions) or (
        f"to keep one row a period, give {option('duplicates', 'first or last')}"
    )
    source.notes.append(
        f"pooled rows with duplicate periods, such as {quoted(dates[first])} in "
        f"{table.sheet.place(table.body[first])}: {advice}"
    )
    return table


def _fractions(values: Array, signed: Array, table: Table, at: int, scale: str | None) -> Array:
    """Probabilities in [0, 1]. Bare numbers are percent only if the user or the heading says so."""

    def cite(rows: Array) -> str:
        row = int(rows.argmax())
        return f"{quoted(table.cells(at)[row])} in {table.place(row, at)}"

    if (outside := (values < 0) | (values > 100)).any():
        raise InputError(f"{cite(outside)} is not a probability, which lies between 0 and 1")
    bare = ~signed & (values > 0)
    large = bare & (values > 1)
    if scale is None and bare.any():
        announced = says(table.names[at], "percent")
        if announced != large.any() or (signed.any() and not announced):
            raise InputError(
                f"{cite(large if large.any() else bare)} "
                f"{'is above 1' if large.any() else 'has no percent sign'}: is the probability in "
                f"percent or a fraction? Give {option('scale', 'percent or fraction')}"
            )
        scale = "percent" if announced else "fraction"
    if scale == "fraction" and large.any():
        raise InputError(f"{cite(large)} is not a probability, which lies between 0 and 1")
    return np.where(signed | (scale == "percent"), values / 100, values)


def read_forecasts(
    path: File, forecast: str, outcome: str, *, scale: str | None = None, **options: Any
) -> pd.DataFrame:
    """Read probabilities and 0/1 outcomes as the columns ``outcome`` and ``probability``.

    The index is the row's number in the file. Rows that lack either value are left out with a
    warning. `scale` is "percent" or "fraction", and the options are those of `read_series`.
    """
    if scale is not None:
        one_of(scale, "scale", ("percent", "fraction"))
    with opened(path, options) as source:
        stated, notes = source.options, source.notes
        table, positions = source.find(lambda sheet: _locate(sheet, [forecast, outcome], stated))
        check_lengths(table)
        table = _once_each(_without_summaries(table, notes).filtered(stated), positions, source)
        reader = table.number_reader(stated, notes)
        (p, signed), (y, _) = (
            reader.read(table.cells(j), partial(table.place, position=j)) for j in positions
        )
        if (other := ~np.isin(y, (0, 1)) & ~np.isnan(y)).any():
            row = int(other.argmax())
            raise InputError(
                f"an outcome must be 0 or 1, but is {y[row]:g} in {table.place(row, positions[1])}"
            )
        p = _fractions(p, signed, table, positions[0], scale)
        body, complete = np.array(table.body), ~np.isnan(p + y)
        if not complete.any():
            raise InputError("no row has both a forecast and an outcome")
        note_left_out(table.sheet, body[np.isnan(p)].tolist(), "with no forecast", notes)
        unknown = body[np.isnan(y) & ~np.isnan(p)].tolist()
        note_left_out(table.sheet, unknown, "with no outcome", notes)
        rows = pd.Index(np.array(table.sheet.lines)[body], name="row")
        return pd.DataFrame({"outcome": y, "probability": p}, rows)[complete]
