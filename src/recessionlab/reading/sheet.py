"""A rectangle of text cells: what a text file and each sheet of a workbook are turned into."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import accumulate
from typing import TypeVar

from recessionlab.errors import InputError

Item = TypeVar("Item")
TOP_ROWS = 100  # a header is sought among this many rows
LIMITS = {  # a century of daily data has 37,000 rows
    "bytes": 50_000_000,
    "bytes when unpacked": 200_000_000,
    "rows": 500_000,
    "columns": 20_000,
    "cells": 5_000_000,
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f"))


def check_limit(count: int, unit: str) -> None:
    """Refuse a file that has more of `unit` than the limit."""
    if count > LIMITS[unit]:
        raise InputError(
            f"the file is over the limit of {LIMITS[unit]:,} {unit}; "
            "save the rows and columns that you need in a smaller file"
        )


class Stored(str):
    """A number that a workbook stores as such, so that its point is surely a decimal point."""

    __slots__ = ()


@dataclass(frozen=True)
class Sheet:
    """Trimmed cells in rows of one length. Empty rows are gone; `lines` keeps the numbering."""

    rows: list[list[str]]
    lines: list[int]
    name: str = ""
    separator: str = ""
    lengths: Sequence[int] = ()  # of a text file's rows, before they were padded
    day_zero: date | None = None  # where a workbook says from when it counts days
    turned: bool = False

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.rows[0]) if self.rows else 0

    @cached_property
    def blocks(self) -> list[int]:
        """For each column, a number that it shares with those that no empty column cuts off."""
        return list(accumulate(not any(row[j] for row in self.rows) for j in range(self.width)))

    def column(self, position: int) -> list[str]:
        """The cells of one column."""
        return [row[position] for row in self.rows]

    def place(self, row: int) -> str:
        """Where a row stands in the user's file."""
        return f"{'column' if self.turned else 'row'} {self.lines[row]}"

    def transposed(self, most: int | None = None) -> "Sheet":
        """The sheet, or its first `most` rows, with rows and columns exchanged."""
        rows = [list(cells) for cells in zip(*self.rows[:most], strict=True)]
        lines = list(range(1, len(rows) + 1))
        return replace(self, rows=rows, lines=lines, lengths=(), turned=not self.turned)


def _trimmed(cell: str) -> str:
    return (cell if cell.isascii() else cell.translate(_INVISIBLE)).strip()


def gather(numbered: Iterable[tuple[int, Sequence[str]]], name: str = "") -> Sheet:
    """Collect numbered rows into a sheet, stopping as soon as they pass a limit."""
    rows, lines, lengths, width = [], [], [], 0
    for line, cells in numbered:
        check_limit(len(cells), "columns")
        row = [c if isinstance(c, Stored) else _trimmed(c) for c in cells]
        if any(row):
            rows.append(row)
            lines.append(line)
            lengths.append(len(row))
            width = max(width, len(row))
            check_limit(len(rows), "rows")
            check_limit(len(rows) * width, "cells")
    for row in rows:
        row.extend([""] * (width - len(row)))
    return Sheet(rows, lines, name, lengths=lengths)


def spread(items: Sequence[Item], most: int) -> Sequence[Item]:
    """At most `most` of the items, evenly spaced: enough to tell what kind they are."""
    return items[:: len(items) // most + 1]
