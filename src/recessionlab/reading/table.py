"""The body of a table with its headings, and the choice of columns and rows by name."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

from recessionlab.errors import InputError
from recessionlab.reading.numbers import NumberReader, is_missing, is_number
from recessionlab.reading.options import (
    NotFoundError,
    Options,
    folded,
    listed,
    option,
    quoted,
)
from recessionlab.reading.sheet import Sheet, spread
from recessionlab.reading.vocabulary import says


def _same(cell: str, wanted: object) -> bool:
    return folded(cell).removesuffix(".0") == folded(wanted).removesuffix(".0")


@dataclass(frozen=True)
class Table:
    """Rows of a sheet: `body` holds the data, `header` the names, `labels` all that is above."""

    sheet: Sheet
    body: list[int]
    header: int | None
    labels: list[int]
    hidden: frozenset[int] = field(default_factory=frozenset)  # columns that are not series

    @cached_property
    def names(self) -> list[str]:
        """A different name for each column."""
        rows, header = self.sheet.rows, self.header
        given = [""] * self.sheet.width if header is None else rows[header]
        names = [" ".join(name.split()) for name in given]
        counts, group = Counter(names), ""
        if header:  # a row of group names tells equal names apart
            for position, cell in enumerate(rows[header - 1]):
                group = cell or group
                if names[position] and counts[names[position]] > 1:
                    names[position] = f"{group} {names[position]}".strip()
        counts = Counter(names)
        return [
            name if name and counts[name] == 1 else f"{name} column {number}".strip()
            for number, name in enumerate(names, 1)
        ]

    def cells(self, position: int) -> list[str]:
        """One column of the body."""
        rows = self.sheet.rows
        return [rows[row][position] for row in self.body]

    def _matches(self, name: str | int) -> Iterator[list[int]]:
        """The columns that `name` may mean, from the strictest reading to the loosest."""
        wanted, every = folded(name), range(self.sheet.width)
        labels = [self.sheet.rows[row] for row in self.labels]
        yield [j for j in every if self.names[j] == name]
        yield [j for j in every if folded(self.names[j]) == wanted]
        yield [j for j in every if any(folded(row[j]) == wanted for row in labels)]
        if self.sheet.turned:  # keys such as Q,CLV10,DE
            yield [j for j in every if wanted in folded(self.names[j]).split(",")]
        else:
            yield [j for j in every if str(j + 1) == wanted]

    def position(self, name: str | int) -> int:
        """The column that has this name, this text anywhere in its heading, or this number."""
        for found in self._matches(name):
            found = [j for j in found if j not in self.hidden] or found
            if len(found) == 1:
                return found[0]
            if found:
                choices = listed(self.names[j] for j in found)
                raise InputError(f"{quoted(name)} fits several columns; name one of {choices}")
        used = [j for j in range(self.sheet.width) if any(row[j] for row in self._sample)]
        used.sort(key=lambda j: folded(name) not in folded(self.names[j]))
        choices = listed(self.names[j] for j in used)
        raise NotFoundError(f"there is no column {quoted(name)}; the columns are {choices}")

    @cached_property
    def _sample(self) -> Sequence[list[str]]:
        most = max(2000 // self.sheet.width, 10)
        return [self.sheet.rows[row] for row in spread(self.body, most)]

    def _is_counter(self, position: int) -> bool:
        """Whether the column is the unnamed row number that pandas and R write."""
        if position or self.header is None or self.sheet.rows[self.header][0]:
            return False
        return all(cell.isdigit() for cell in self.cells(0))

    def numeric(self, options: Options) -> list[int]:
        """The columns that hold series."""
        shares = {}
        for position in range(self.sheet.width):
            if position in self.hidden or self._is_counter(position):
                continue
            filled = [cell for cell in set(self.cells(position)) if not is_missing(cell, options)]
            sample = spread(sorted(filled), 20)
            if count := sum(map(is_number, sample)):
                shares[position] = count / len(sample)
        found = [j for j, share in shares.items() if share >= 0.5] or list(shares)
        return [j for j in found if not says(self.names[j], "flag")] or found

    def number_reader(self, options: Options, notes: list[str]) -> NumberReader:
        """A reader that knows the decimal mark from the whole table."""
        others = (c for row in self._sample for j, c in enumerate(row) if j not in self.hidden)
        return NumberReader(self.sheet.separator, islice(others, 5000), options, notes)

    def place(self, row: int, position: int) -> str:
        """Where a cell of the body stands in the user's file."""
        return f"{self.sheet.place(self.body[row])} of {quoted(self.names[position])}"

    def where(self, name: str, wanted: object) -> "Table":
        """The part of the table in which the column `name` holds `wanted`."""
        try:
            cells = self._label_row(name) if self.sheet.turned else self.cells(self.position(name))
        except NotFoundError as reason:
            raise InputError(f"cannot apply {option('where', quoted(name))}: {reason}") from None
        fitting = {cell for cell in set(cells) if _same(cell, wanted)}
        if not fitting:
            choices = listed(cell for cell in dict.fromkeys(cells) if cell)
            raise InputError(f"no row has {quoted(wanted)} as {quoted(name)}, only {choices}")
        if self.sheet.turned:
            others = {j for j, cell in enumerate(cells) if cell not in fitting}
            return replace(self, hidden=self.hidden | others)
        rows = zip(self.body, cells, strict=True)
        body = [row for row, cell in rows if cell in fitting]
        return replace(self, body=body, hidden=self.hidden | {self.position(name)})

    def _label_row(self, name: str) -> list[str]:
        for row in (self.sheet.rows[label] for label in self.labels):
            if any(_same(row[j], name) for j in self.hidden):
                return row
        raise NotFoundError(f"there is no column {quoted(name)} before the periods")

    def filtered(self, options: Options) -> "Table":
        """The part of the table that meets every condition of the option `where`."""
        table = self
        for name, wanted in options.where.items():
            table = table.where(name, wanted)
        return table

    def keys(self, rows: Sequence[int], skipped: Sequence[int]) -> str | None:
        """Advice on the columns that tell `rows` of the body apart, if any do."""
        found = {}
        for position, name in enumerate(self.names):
            if position in self.hidden or position in skipped or says(name, "flag"):
                continue
            if len({self.sheet.rows[self.body[row]][position] for row in rows}) > 1:
                values = dict.fromkeys(self.cells(position))
                if 2 * len(values) <= len(self.body) or not any(map(is_number, values)):
                    found[name] = list(values)
        if not found:
            return None
        differences = " and ".join(f"{quoted(k)} ({listed(found[k], 6)})" for k in list(found)[:4])
        name, choices = next(iter(found.items()))
        example = option("where", quoted(f"{name}={choices[0]}"))
        return f"the rows differ in {differences}; pick a series with, say, {example}"
