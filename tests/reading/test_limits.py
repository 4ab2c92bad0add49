"""Files past the limits are refused before they are parsed."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from recessionlab import data
from recessionlab.errors import InputError
from recessionlab.reading.sheet import LIMITS

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from recessionlab.cli import main
print([main(["data", "show", path]) for path in sys.argv[1:]])
"""


def packed(path, blocks):
    """A workbook whose sheet is the given XML."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
        with archive.open("xl/worksheets/sheet1.xml", "w") as sheet:
            for block in blocks:
                sheet.write(block)
    return path


def edited(path, change):
    """A copy of a workbook in which the sheet's XML is changed."""
    copy = path.with_stem("edited")
    with zipfile.ZipFile(path) as before, zipfile.ZipFile(copy, "w") as after:
        for name in before.namelist():
            xml = before.read(name)
            after.writestr(name, change(xml) if "worksheets" in name else xml)
    return copy


def show_capped(paths):
    if sys.platform != "linux":
        pytest.skip("the caps are those of Linux")
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each thread reserves memory
    command = [sys.executable, "-c", CAPPED, *map(str, paths)]
    return subprocess.run(command, capture_output=True, text=True, check=True, env=one_thread)


def test_each_limit_holds_under_a_cap_on_memory_and_time(tmp_path, text_file):
    huge = text_file("")
    with huge.open("wb") as file:
        file.truncate(LIMITS["bytes"] + 1)
    sparse = openpyxl.Workbook()
    for row in range(1, 400):
        sparse.active.cell(row, 16_384, 1)
    sparse.save(tmp_path / "sparse.xlsx")
    repeated = tmp_path / "repeated.ods"
    with zipfile.ZipFile(repeated, "w") as archive:
        cell = '<table-cell value="1" number-columns-repeated="9000"/>'
        archive.writestr(
            "content.xml", f'<table-row number-rows-repeated="9000">{cell}</table-row>'
        )
    files = [
        ("bytes", huge),
        ("rows", text_file("2000,1\n" * (LIMITS["rows"] + 1))),
        ("columns", text_file("1," * LIMITS["columns"])),
        ("cells", text_file(("1," * 1000 + "\n") * 5001)),
        ("cells", text_file("1," * 10_000 + "\n" + "1\n" * 10_000)),
        ("bytes when unpacked", packed(tmp_path / "bomb.xlsx", [b" " * 10**6] * 201)),
        ("cells", packed(tmp_path / "long.xlsx", [b"<row><c></c></row>" * 1000] * 5001)),
        ("columns", packed(tmp_path / "empty.xlsx", [b"<row>", *[b"<c/>" * 10**6] * 30])),
        ("cells", repeated),
        ("cells", tmp_path / "sparse.xlsx"),
    ]
    done = show_capped(path for _, path in files)
    assert done.stdout.strip() == str([2] * len(files))
    for line, (unit, _) in zip(done.stderr.splitlines(), files, strict=True):
        assert f"over the limit of {LIMITS[unit]:,} {unit};" in line


def test_far_off_cells_and_empty_rows_cost_no_memory(tmp_path, text_file):
    paths = [text_file("date,x\n2000-01,1.5\n" + ",\n" * LIMITS["rows"] * 2)]
    for far_off in ("XFD1048576", "CA1000000", None):
        book = openpyxl.Workbook()
        book.active.append(["date", "x"])
        book.active.append(["2000-01", 1.5])
        if far_off:
            book.active[far_off] = "a stray note"
        paths.append(tmp_path / f"{far_off}.xlsx")
        book.save(paths[-1])
    styled = (
        b'<row r="%d"><c r="A%d" s="0"/></row>' % (n, n) for n in range(3, LIMITS["rows"] + 9)
    )
    end = b"</sheetData>"
    paths[-1] = edited(paths[-1], lambda xml: xml.replace(end, b"".join(styled) + end))
    done = show_capped(paths)
    assert (done.stdout.count("2000-01   1.5"), done.stderr) == (4, "")


def test_a_workbook_that_defines_entities_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["2000-01", 1])
    book.save(tmp_path / "plain.xlsx")
    entities = edited(tmp_path / "plain.xlsx", lambda xml: b'<!DOCTYPE x [<!ENTITY a "1">]>' + xml)
    assert len(data.read_series(tmp_path / "plain.xlsx")) == 1
    with pytest.raises(InputError, match="damaged"):
        data.read_series(entities)


def test_the_manual_states_the_limits():
    manual = (Path(__file__).parents[2] / "docs" / "file-formats.md").read_text(encoding="utf-8")
    for unit, limit in LIMITS.items():
        assert f"{limit:,} {unit}" in manual
