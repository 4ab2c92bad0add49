"""Dated series from a user's file."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from recessionlab.checks import Array, name_periods
from recessionlab.errors import InputError
from recessionlab.reading import limits
from recessionlab.reading.layout import Layout, find_layout
from recessionlab.reading.numbers import is_number
from recessionlab.reading.options import (
    FREQUENCIES,
    NotFoundError,
    Options,
    folded,
    listed,
    option,
    quoted,
)
from recessionlab.reading.outline import check_lengths, check_undated
from recessionlab.reading.periods import at_one_frequency
from recessionlab.reading.sheet import Sheet
from recessionlab.reading.source import File, Source, opened
from recessionlab.reading.table import Table
from recessionlab.reading.vocabulary import says

Name = str | int


def _series_columns(table: Table, options: Options) -> list[int]:
    """Every series of a table; in a long one, the values without their numeric codes."""
    numeric = table.numeric(options)
    if not numeric:
        raise NotFoundError("there are dates, but no column of numbers")
    values = [j for j in numeric if says(table.names[j], "value")]
    codes = (j for j in numeric if j not in values)
    keyed = len({*numeric, *table.hidden}) < table.sheet.width
    most_codes = max(len(table.body) // 4, 1) if keyed else 1
    long = len(values) == 1 and all(
        len(set(table.cells(j))) <= most_codes and set(table.cells(j)) != {"0", "1"} for j in codes
    )
    return values if long else numeric


def _by_key(table: Table, name: Name, options: Options) -> tuple[Table, list[int]] | None:
    """In a long table, a series may be named by a cell of its rows, such as its country."""
    numeric = table.numeric(options)
    for position in range(0 if table.sheet.turned else table.sheet.width):
        if position not in numeric and folded(name) in map(folded, set(table.cells(position))):
            part = table.where(table.names[position], name)
            return part, _series_columns(part, options)
    return None


def _locate(
    sheet: Sheet, names: Sequence[Name] | None, options: Options
) -> tuple[Layout, Table, list[int]]:
    layout = find_layout(sheet, options)
    table = layout.table.filtered(options)
    if names is None:
        return layout, table, _series_columns(table, options)
    try:
        positions = [table.position(name) for name in names]
    except NotFoundError:
        if len(names) == 1 and (found := _by_key(table, names[0], options)):
            return layout, *found
        raise
    if dates := [table.names[j] for j in positions if j in layout.axis.columns]:
        raise NotFoundError(f"the column {quoted(dates[0])} holds the dates")
    return layout, table, positions


def _values(table: Table, positions: list[int], source: Source) -> Array:
    reader, columns = table.number_reader(source.options, source.notes), []
    for position in positions:
        values, percent = reader.read(
            table.cells(position), partial(table.place, position=position)
        )
        if np.isnan(values).all():
            raise InputError(f"the column {quoted(table.names[position])} has no values")
        if percent.any() and (bare := ~percent & (np.abs(values) > 0)).any():
            source.notes.append(
                f"some values have a percent sign, but not that in "
                f"{table.place(int(bare.argmax()), position)}; all were read as they are written"
            )
        columns.append(values)
    return np.column_stack(columns)


def _note_splices(table: Table, positions: list[int], source: Source) -> None:
    """Two countries in a long table share no period if one ends where the other starts."""
    for j, name in enumerate([] if table.sheet.turned else table.names):
        if j in positions or not says(name, "identity"):
            continue
        kinds = dict.fromkeys(filter(None, table.cells(j)))
        if 1 < len(kinds) <= len(table.body) / 2 and not any(map(is_number, kinds)):
            source.notes.append(
                f"joined rows that differ in {quoted(name)} ({listed(kinds, 6)}); "
                f"to pick one, give {option('where', 'COLUMN=VALUE')}"
            )


def _without_repeats(
    frame: pd.DataFrame, table: Table, positions: list[int], source: Source
) -> pd.DataFrame:
    repeated = frame.index.duplicated(keep=False)
    if not repeated.any():
        _note_splices(table, positions, source)
        return frame
    if source.options.duplicates:
        return frame[~frame.index.duplicated(keep=source.options.duplicates)]
    versions = frame[repeated].groupby(level=0, sort=False).nunique(dropna=False).max(axis=1)
    period = versions.idxmax()
    rows = np.flatnonzero(frame.index == period).tolist()
    places = " and ".join(table.sheet.place(table.body[row]) for row in rows[:2])
    if versions.max() == 1:
        source.notes.append(f"rows that repeat another were read once, as {period} in {places}")
        return frame[~frame.index.duplicated()]
    advice = table.keys(rows, positions) or (
        f"delete one, or keep one with {option('duplicates', 'first or last')}"
    )
    raise InputError(f"duplicate period {period}, in {places}: {advice}")


def _in_order(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Oldest first, from the first value to the last, with no month, quarter or year skipped."""
    steps = np.diff(frame.index.asi8)
    if (steps > 0).any() and (steps < 0).any():
        turn = int(np.argmax(steps * np.median(np.sign(steps)) <= 0))
        notes.append(
            f"sorted the rows, in which {frame.index[turn + 1]} follows {frame.index[turn]}; "
            "check that those dates are right"
        )
    frame = frame.sort_index()
    frame = frame.loc[frame.first_valid_index() : frame.last_valid_index()]
    if frame.index.freqstr == "D":
        return frame
    span = pd.period_range(frame.index[0], frame.index[-1], name="period")
    limits.check(len(span) * frame.shape[1], "cells")
    if len(absent := span.difference(frame.index)):
        notes.append(
            f"the dates are {FREQUENCIES[span.freqstr[0]]}, but there is no row for "
            f"{name_periods(absent, 5)}; read as missing"
        )
    return frame.reindex(span)


def frame_of(source: Source, names: Sequence[Name] | None, *, single: bool) -> pd.DataFrame:
    """The named series, or all of them; with `single`, there must be just one."""
    options, notes = source.options, source.notes
    layout, table, positions = source.find(lambda sheet: _locate(sheet, names, options))
    check_lengths(layout.table)
    if single and len(positions) > 1:
        raise InputError(
            f"there are {len(positions)} series: {listed(table.names[j] for j in positions)}; "
            f"choose one with {option('column', 'NAME')}"
        )
    check_undated(layout.table, layout.axis, positions, notes)
    replace(layout, table=table).check_rivals(positions, options, notes)
    values = _values(table, positions, source)
    days, forms = layout.axis.calendar(table.body, table.sheet, options, notes).resolve()
    observed = np.isfinite(values).sum(axis=1) > 0
    kept, periods = at_one_frequency(days, forms, observed, options, notes)
    frame = pd.DataFrame(values[kept], periods, [table.names[j] for j in positions])
    table = replace(table, body=np.array(table.body)[kept].tolist())
    return _in_order(_without_repeats(frame, table, positions, source), notes)


def series_of(source: Source, column: Name | None) -> pd.Series:
    """The named series, or the only one."""
    return frame_of(source, None if column is None else [column], single=True).iloc[:, 0]


def read_series(path: File, column: Name | None = None, **options: Any) -> pd.Series:
    """Read one series from a CSV, TSV, .xlsx or .xls file.

    The result runs from the first value to the last, oldest first, on a PeriodIndex of days,
    months, quarters or years. Missing values are NaN. Daily and weekly series keep the days that
    the file lists; other series skip no period.

    `column` is needed if the file holds several series. The options (`sheet`, `where`,
    `date_column`, `date_order`, `earliest_year`, `frequency`, `duplicates`, `decimal`, `missing`,
    `separator`, `encoding`) are needed only when an `InputError` or a `ReadingWarning` asks.
    """
    with opened(path, options) as source:
        return series_of(source, column)


def read_table(
    path: File, columns: Sequence[Name] | Name | None = None, **options: Any
) -> pd.DataFrame:
    """Read several series, by default all, as `read_series` reads one."""
    names = [columns] if isinstance(columns, str | int) else columns
    if names is not None and not len(names):
        raise InputError("columns must name at least one column")
    with opened(path, options) as source:
        return frame_of(source, names, single=False)
