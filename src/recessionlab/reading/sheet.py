"""A rectangle of text cells: what a text file and each sheet of a workbook are turned into."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeVar

from recessionlab.reading import limits

Item = TypeVar("Item")
TOP_ROWS = 100  # a header is sought among this many rows
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f"))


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
    day_zero: date = date(1899, 12, 30)
    turned: bool = False

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.rows[0]) if self.rows else 0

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
    if isinstance(cell, Stored):
        return cell
    return (cell if cell.isascii() else cell.translate(_INVISIBLE)).strip()


def gather(numbered: Iterable[tuple[int, Sequence[str]]], name: str = "") -> Sheet:
    """Collect numbered rows into a sheet, stopping as soon as they pass a limit."""
    rows, lines, lengths, width = [], [], [], 0
    for line, cells in numbered:
        limits.check(len(cells), "columns")
        row = [_trimmed(cell) for cell in cells]
        if any(row):
            rows.append(row)
            lines.append(line)
            lengths.append(len(row))
            width = max(width, len(row))
            limits.check(len(rows), "rows")
            limits.check(len(rows) * width, "cells")
    for row in rows:
        row.extend([""] * (width - len(row)))
    return Sheet(rows, lines, name, lengths=lengths)


def spread(items: Sequence[Item], most: int) -> Sequence[Item]:
    """At most `most` of the items, evenly spaced: enough to tell what kind they are."""
    return items[:: len(items) // most + 1]
