"""The sheets of .xlsx and .xls workbooks, with each cell as the text that it stands for."""

import io
import re
import struct
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from recessionlab.errors import InputError
from recessionlab.reading import limits
from recessionlab.reading.sheet import Sheet, Stored, gather

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MAC_DAY_ZERO = date(1904, 1, 1)
_LAST_ROW = 1_048_576
_LITERAL = re.compile(r'"[^"]*"|\\.')
_SHEET_RECORD, _FORMULA_RECORD = 0x85, 0x06
_CALLS_OF_NA = (b"\x42\x00\x0a\x00", b"\x41\x0a\x00")


def _text(value: Any, number_format: str | None = None) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if number_format and "%" in number_format and "%" in _LITERAL.sub("", number_format):
        return Stored(f"{Decimal(repr(value)).scaleb(2):f}%")
    return Stored(repr(value).removesuffix(".0"))


def _check_archive(content: bytes) -> None:
    """Apply the limits to the packed XML, which takes a moment where parsing takes minutes."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        limits.check(sum(member.file_size for member in members), "bytes when unpacked")
        if not any(member.filename.endswith("workbook.xml") for member in members):
            raise InputError(
                "the file is an archive but not an .xlsx workbook; "
                "unpack it, or save the table as CSV or .xlsx"
            )
        tags: Counter[bytes] = Counter()
        for member in (member for member in members if "calcChain" not in member.filename):
            with archive.open(member) as part:
                while block := part.read(1 << 20):
                    tags.update({tag: block.count(tag) for tag in (b"</row>", b"<c ", b"<")})
                    limits.check(tags[b"</row>"], "rows")
                    # A cell takes up to eight tags, with its entry among the shared strings.
                    limits.check(max(tags[b"<c "], tags[b"<"] // 8), "cells")


def _xlsx_rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # the stated size is often wrong, and would cut the table short
    seen = 0
    for line, cells in enumerate(sheet.iter_rows(), 1):
        if line > _LAST_ROW:
            limits.check(line, "rows")
        seen += len(cells)
        limits.check(seen, "cells")
        yield line, [_text(cell.value, cell.number_format) for cell in cells]


def _xlsx(content: bytes) -> Iterator[Sheet]:
    import openpyxl

    _check_archive(content)
    book = openpyxl.load_workbook(
        io.BytesIO(content), read_only=True, data_only=True, keep_links=False
    )
    for sheet in book.worksheets:
        yield replace(gather(_xlsx_rows(sheet), sheet.title), day_zero=book.epoch.date())


def _not_available(content: bytes) -> set[tuple[int, int, int]]:
    """The sheet, row and column of each cell whose formula is =NA().

    Some programs store 0 as the result of that formula, and xlrd gives results only.
    """
    from xlrd.compdoc import CompDoc

    stream = CompDoc(content, logfile=io.StringIO()).get_named_stream("Workbook") or b""
    starts: dict[int, int] = {}
    cells, sheet, position = set(), -1, 0
    while position + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, position)
        record = stream[position + 4 : position + 4 + length]
        if kind == _SHEET_RECORD and record[5] == 0:  # a worksheet, not a chart
            starts[int.from_bytes(record[:4], "little")] = len(starts)
        sheet = starts.get(position, sheet)
        if kind == _FORMULA_RECORD and record[22:] in _CALLS_OF_NA:
            row, column = struct.unpack_from("<HH", record)
            cells.add((sheet, row, column))
        position += 4 + length
    return cells


def _xls(content: bytes) -> Iterator[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    absent = _not_available(content)

    def text(cell: Any, address: tuple[int, int, int]) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR or address in absent:
            return "#N/A"
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _text(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype != xlrd.XL_CELL_NUMBER:
            return str(cell.value)
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _text(cell.value, style and style.format_str)

    for number in range(book.nsheets):
        sheet = book.sheet_by_index(number)
        rows = (
            (i + 1, [text(cell, (number, i, j)) for j, cell in enumerate(cells)])
            for i, cells in enumerate(sheet.get_rows())
        )
        found = gather(rows, sheet.name)
        yield replace(found, day_zero=_MAC_DAY_ZERO) if book.datemode else found
        book.unload_sheet(number)


def is_workbook(content: bytes) -> bool:
    """Whether the bytes open as a workbook does, whatever the file is called."""
    return content.startswith((_ZIP, _COMPOUND))


def sheets(content: bytes) -> list[Sheet]:
    """Every worksheet, in order."""
    found, cells = [], 0
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            for sheet in _xlsx(content) if content.startswith(_ZIP) else _xls(content):
                cells += len(sheet.rows) * sheet.width
                limits.check(cells, "cells")
                found.append(replace(sheet, lengths=()))
    except InputError:
        raise
    except Exception as error:  # the parsers raise errors of any class on a damaged file
        raise InputError(
            "the workbook is damaged, cut short or locked by a password; save or download it again"
        ) from error
    return found
