"""Writers of small files for the reader's tests."""

import datetime
import itertools
import zipfile

import openpyxl
import pytest
import xlwt


@pytest.fixture
def text_file(tmp_path):
    """Save text or bytes in a new file and return its path."""
    numbers = itertools.count()

    def save(content, encoding="utf-8"):
        path = tmp_path / f"file{next(numbers)}.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


def _save_xlsx(path, sheets, formats):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                cell = sheet.cell(i + 1, j + 1, value)
                if j in formats:
                    cell.number_format = formats[j]
    book.save(path)


def _save_xls(path, sheets, formats):
    book = xlwt.Workbook()
    styles = {j: xlwt.easyxf(num_format_str=text) for j, text in formats.items()}
    dates, plain = xlwt.easyxf(num_format_str="yyyy-mm-dd"), xlwt.XFStyle()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                style = dates if isinstance(value, datetime.date) else styles.get(j, plain)
                sheet.write(i, j, value, style)
    book.save(path)


def _ods_cell(value, number_format):
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, datetime.date):
        stored = f'office:value-type="date" office:date-value="{value}"'
    elif isinstance(value, str):
        stored = 'office:value-type="string"'
    else:
        kind = "percentage" if "%" in number_format else "float"
        stored, value = f'office:value-type="{kind}" office:value="{value}"', round(value)
    return f"<table:table-cell {stored}><text:p>{value}</text:p></table:table-cell>"


def _save_ods(path, sheets, formats):
    """With the empty cells and rows that LibreOffice repeats to the edge of the sheet."""
    empty = '<table:table-cell table:number-columns-repeated="16000"/>'
    tables = ""
    for name, rows in sheets.items():
        tables += f'<table:table table:name="{name}">'
        for row in rows:
            cells = "".join(_ods_cell(value, formats.get(j, "")) for j, value in enumerate(row))
            tables += f"<table:table-row>{cells}{empty}</table:table-row>"
        tables += f'<table:table-row table:number-rows-repeated="1048000">{empty}</table:table-row>'
        tables += "</table:table>"
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{body}</office:document-content>"
        )


@pytest.fixture(params=["xlsx", "xls", "ods"])
def workbook(request, tmp_path):
    """Save sheets of rows, once in each workbook format. `formats` go by column position."""

    def save(sheets, formats=None):
        path = tmp_path / f"book.{request.param}"
        writers = {"xlsx": _save_xlsx, "xls": _save_xls, "ods": _save_ods}
        writers[request.param](path, sheets, formats or {})
        return path

    return save
