"""Workbooks and Stata files as sheets, with each cell as the text that it stands for."""

import io
import re
import struct
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal
from numbers import Real
from typing import Any

import pandas as pd

from recessionlab.errors import InputError
from recessionlab.reading.sheet import LIMITS, Sheet, Stored, check_limit, gather

Rows = Iterator[tuple[int, list[str]]]

_MAC_DAY_ZERO = date(1904, 1, 1)
_LAST_ROW = 1_048_576
_TAGS_PER_CELL = 5  # the allowance for markup, which also bounds the cells that are empty
_LITERAL = re.compile(r'"[^"]*"|\\.')
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^>/]*>')
_CHANGES_MEANING = re.compile(rb'numFmtId="(9|10)"|formatCode="[^"]*%|date1904="(1|true)"')
_SHEET_RECORD, _FORMULA_RECORD = 0x85, 0x06
_CALLS_OF_NA = (b"\x42\x00\x0a\x00", b"\x41\x0a\x00")


def _text(value: Any, number_format: str | None = None) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, bool | str) or not isinstance(value, float | Real):
        return str(value)
    if number_format and "%" in number_format and "%" in _LITERAL.sub("", number_format):
        return Stored(f"{Decimal(str(value)).scaleb(2):f}%")
    return Stored(str(value).removesuffix(".0"))


def _blocks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """A packed XML file in pieces that end with a tag."""
    with archive.open(name) as part:
        rest = b""
        while block := part.read(1 << 20):
            whole, end, rest = (rest[-1000:] + block).rpartition(b">")
            yield whole + end


def _is_plain(archive: zipfile.ZipFile) -> bool:
    """Whether calamine can read the workbook. The same quick pass over the XML applies the limits.

    calamine is several times faster than openpyxl. But it drops percent signs, and it reserves
    memory for the whole rectangle around a sheet's values, however far off one of them lies.
    """
    plain, tags, area = True, Counter[bytes](), 0
    for name in (name for name in archive.namelist() if "calcChain" not in name):
        height = width = 0
        for block in _blocks(archive, name):
            counts = {tag: block.count(tag) for tag in (b"<", b"<c", b"<row", b"</c>", b":c>")}
            tags.update(counts)
            check_limit(max(tags[b"</c>"], tags[b"<"] // _TAGS_PER_CELL), "cells")
            if "worksheets/" in name:
                check_limit(counts[b"<c"] // (counts[b"<row"] + 2), "columns")
            elif _CHANGES_MEANING.search(block):
                plain = False
            filled = _FILLED_CELL.findall(block) if counts[b"</c>"] else []
            unplaced = abs(len(filled) - counts[b"</c>"]) > 1 or counts[b":c>"]
            plain = plain and not (unplaced or b"<!DOCTYPE" in block)
            height = max([height, *(int(row) for _, row in filled)])
            width = max([width, *(_column_number(letters) for letters in dict(filled))])
        area += height * width
    return plain and area <= LIMITS["cells"]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _plain_xlsx(content: bytes) -> list[Sheet] | None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    book, found = CalamineWorkbook.from_filelike(io.BytesIO(content)), []
    for name in (s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet):
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        if any(time in map(type, row) for row in rows):
            return None  # calamine gives a date before 1900 as a time of day
        found.append(gather(enumerate((list(map(_text, row)) for row in rows), 1), name))
    return found


def _xlsx_rows(sheet: Any) -> Rows:
    sheet.reset_dimensions()  # the stated size is often wrong, and would cut the table short
    seen = 0
    for line, cells in enumerate(sheet.iter_rows(), 1):
        seen += len(cells)
        check_limit(seen // _TAGS_PER_CELL, "cells")
        check_limit(line if line > _LAST_ROW else 0, "rows")
        if any(cell.value is not None for cell in cells):
            yield line, [_text(cell.value, cell.number_format) for cell in cells]


def _any_xlsx(content: bytes) -> Iterator[Sheet]:
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    reader.read_properties = lambda: None  # SAS writes a time there that openpyxl refuses
    reader.read()
    for sheet in reader.wb.worksheets:
        found = gather(_xlsx_rows(sheet), sheet.title)
        yield replace(found, day_zero=reader.wb.epoch.date())


def _ods(archive: zipfile.ZipFile) -> Iterator[Sheet]:
    """Read here because calamine drops percent signs and expands repeats past the limits."""
    from defusedxml.ElementTree import iterparse

    rows: list[tuple[int, list[str]]] = []
    cells: list[str] = []
    line, column, count = 1, 0, 0
    for _, node in iterparse(archive.open("content.xml")):
        tag, given = node.tag.rpartition("}")[2], {k.rpartition("}")[2]: v for k, v in node.items()}
        if tag.endswith("table-cell"):
            repeats = int(given.get("number-columns-repeated", 1))
            text = given.get("date-value") or " ".join(
                "".join(p.itertext()) for p in node.findall("{*}p")
            )
            if "value" in given and not text.startswith("#"):
                text = _text(float(given["value"]), "%" * ("percentage" in given.values()))
            if text:
                check_limit(column + repeats, "columns")
                cells += [""] * (column - len(cells)) + [text] * repeats
            column += repeats
        elif tag == "table-row":
            repeats = int(given.get("number-rows-repeated", 1))
            check_limit(count := count + repeats * len(cells), "cells")
            check_limit(len(rows) + repeats * bool(cells), "rows")
            rows += [(line + i, cells) for i in range(repeats if cells else 0)]
            line, column, cells = line + repeats, 0, []
        elif tag == "table":
            yield gather(rows, given.get("name", ""))
            rows, line = [], 1
        if tag.startswith("table"):
            node.clear()


def _zipped(content: bytes) -> Iterator[Sheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_limit(sum(member.file_size for member in archive.infolist()), "bytes when unpacked")
        plain = _is_plain(archive)
        if "content.xml" in archive.namelist():
            yield from _ods(archive)
        elif any(name.endswith("workbook.xml") for name in archive.namelist()):
            yield from (plain and _plain_xlsx(content)) or _any_xlsx(content)
        else:
            raise InputError(
                "the file is an archive but not an .xlsx or .ods workbook; "
                "unpack it, or save the table as CSV or .xlsx"
            )


def _not_available(content: bytes) -> set[tuple[int, int, int]]:
    """The sheet, row and column of each cell whose formula is =NA().

    Some programs store 0 as the result of that formula, and libraries give results only.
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


def _stata(content: bytes) -> Iterator[Sheet]:
    """Labelled values come as their labels, except in a column of zeros and ones."""
    table = pd.read_stata(io.BytesIO(content), convert_categoricals=False)
    check_limit(table.size, "cells")
    binary = (table.isin([0, 1]) | table.isna()).all()
    with suppress(ValueError):  # two values share a label
        table = pd.read_stata(io.BytesIO(content)).assign(**table.loc[:, binary])
    # Going by column keeps single precision, in which 1.1 prints as 1.1.
    columns = [
        [name, *("" if pd.isna(v) else _text(v) for v in table[name].array)] for name in table
    ]
    yield gather(enumerate(zip(*columns, strict=True)))


_READERS: dict[bytes, Callable[[bytes], Iterator[Sheet]]] = {
    rb"PK\x03\x04": _zipped,
    rb"\xd0\xcf\x11\xe0": _xls,
    rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01": _stata,
}


def sheets(content: bytes) -> list[Sheet] | None:
    """Every worksheet in order, whatever the file is called; None if it is no workbook."""
    read = next((read for opening, read in _READERS.items() if re.match(opening, content)), None)
    if read is None:
        return None
    found, cells = [], 0
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            for sheet in read(content):
                check_limit(cells := cells + len(sheet.rows) * sheet.width, "cells")
                found.append(replace(sheet, lengths=()))
    except InputError:
        raise
    except Exception as error:  # the parsers raise errors of any class on a damaged file
        raise InputError(
            "the file is damaged, cut short or locked by a password; save or download it again"
        ) from error
    return found
