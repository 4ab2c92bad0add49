"""Text files: their encoding, their separator and their cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace

from recessionlab.errors import InputError
from recessionlab.reading.dates import stamp
from recessionlab.reading.numbers import is_number
from recessionlab.reading.options import Options
from recessionlab.reading.sheet import Sheet, check_limit, gather, spread
from recessionlab.reading.words import option, quoted

_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_OTHER_FORMATS = {
    "a web page or XML": re.compile(r"\s*<(!doctype|\?xml|html|head|body|table)", re.I),
    "JSON": re.compile(r'\s*(\[\s*)?\{\s*"'),
    "a PDF document": re.compile("%PDF"),
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_SEPARATORS = "\t;|, "  # ties go to the first: commas and spaces also occur inside numbers


def _encoding(content: bytes) -> str:
    for marks, name in _MARKS:
        if content.startswith(marks):
            return name
    head = content[:1000]
    for zeros, name in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(head) / 4:
            return name
    return "utf-8"


def decode(content: bytes, encoding: str | None) -> str:
    """The text of a file, with one kind of line end."""
    name = encoding or _encoding(content)
    try:
        text = content.decode(name)
    except LookupError:
        raise InputError(f"there is no text encoding called {quoted(name)}") from None
    except UnicodeError:
        if not encoding and name in ("utf-16", "utf-32"):
            raise InputError("the file is damaged or cut short; save it again") from None
        if encoding:
            remedy = option("encoding", "NAME")
            raise InputError(f"the file is not valid {name} text; give {remedy}") from None
        # Code pages agree on digits, so a wrong guess can only garble names.
        text = content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x00\x1a").replace("\r\n", "\n").replace("\r", "\n")
    for kind, opening in _OTHER_FORMATS.items():
        if opening.match(text[:1000]):
            raise InputError(f"the file is {kind}, not a table; save the data as CSV or .xlsx")
    head = text[:10_000]
    if len(_CONTROL.findall(head)) > len(head) / 40:  # a stray one in a note does no harm
        raise InputError("the file is neither text nor a workbook; save the data as CSV or .xlsx")
    return text


def _merit(lines: list[str], separator: str) -> int:
    """How many characters end up in cells that are dates or numbers."""
    rows = (next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines)
    cells = (cell.strip() for row in rows if len(row) > 1 for cell in row)
    merit = sum(len(cell) for cell in cells if is_number(cell) or stamp(cell))
    return merit // 2 if separator == " " else merit  # spaces also cut numbers out of prose


def _separator(text: str) -> str:
    declared = re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.I)
    if declared and declared[1] != '"':
        return declared[1]
    sample = [line[:400] for line in spread(text.split("\n"), 300) if line]
    present = [mark for mark in _SEPARATORS if any(mark in line for line in sample)]
    merits = {mark: _merit(sample, mark) for mark in present}
    if not any(merits.values()):
        merits.pop(" ", None)
    return max(merits, key=merits.__getitem__, default=",")


def _swallows_rows(cell: str, separator: str) -> bool:
    return any(
        separator in line and all(is_number(part) or stamp(part) for part in parts)
        for line in cell.split("\n")[1:]
        if (parts := [part.strip(' "') for part in line.split(separator)[:2] if part])
    )


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    lines: Iterator[str] = io.StringIO(text)
    if separator == " ":
        lines = (line.strip() for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and any(_swallows_rows(cell, separator) for cell in row):
                raise InputError(f"a quotation mark in row {line} is not closed")
            yield line, row
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"row {line} has a cell of over {csv.field_size_limit():,} characters, "
            "or a quotation mark that is not closed"
        ) from None


def split(text: str, options: Options) -> Sheet:
    """The cells of delimited text."""
    # A spreadsheet may save a million empty rows below its table.
    end = text.find("\n", len(text.rstrip(_SEPARATORS + '"\n')))
    text = text[: end + 1] or text
    check_limit(text.count("\n"), "rows")
    separator = options.separator or _separator(text)
    gaps = sum(1 for _ in re.finditer(" +", text)) if separator == " " else text.count(separator)
    check_limit(gaps, "cells")
    return replace(gather(_rows(text, separator)), separator=separator)


def unpacked(sheet: Sheet, options: Options) -> Sheet:
    """Split again a CSV file that a spreadsheet of another locale put into its first column."""
    if any(any(row[1:]) for row in sheet.rows):
        return sheet
    cells = dict(zip(sheet.lines, sheet.column(0), strict=True))
    lines = (cells.get(line, "") for line in range(1, max(cells, default=0) + 1))
    again = split("\n".join(" ".join(line.splitlines()) for line in lines), options)
    return replace(again, name=sheet.name) if again.width > 1 else sheet
