"""Files past the limits are refused before they are parsed."""

import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from recessionlab import data
from recessionlab.errors import InputError
from recessionlab.reading.limits import LIMITS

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


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are those of Linux")
def test_each_limit_holds_under_a_cap_on_memory_and_time(tmp_path, text_file, monkeypatch):
    huge = text_file("")
    with huge.open("wb") as file:
        file.truncate(LIMITS["bytes"] + 1)
    sparse = openpyxl.Workbook()
    for row in range(1, 400):
        sparse.active.cell(row, 16_384, 1)
    sparse.save(tmp_path / "sparse.xlsx")
    files = [
        ("bytes", huge),
        ("rows", text_file("2000,1\n" * (LIMITS["rows"] + 1))),
        ("columns", text_file("1," * LIMITS["columns"])),
        ("cells", text_file(("1," * 1000 + "\n") * 5001)),
        ("cells", text_file("1," * 10_000 + "\n" + "1\n" * 10_000)),
        ("bytes when unpacked", packed(tmp_path / "bomb.xlsx", [b" " * 10**6] * 201)),
        ("rows", packed(tmp_path / "long.xlsx", [b"<row></row>" * 1000] * 501)),
        ("cells", tmp_path / "sparse.xlsx"),
    ]
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")  # each thread reserves memory
    command = [sys.executable, "-c", CAPPED, *(str(path) for _, path in files)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout.strip() == str([2] * len(files))
    for line, (unit, _) in zip(done.stderr.splitlines(), files, strict=True):
        assert f"over the limit of {LIMITS[unit]:,} {unit};" in line


def test_a_workbook_that_defines_entities_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["2000-01", 1])
    book.save(tmp_path / "plain.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "plain.xlsx") as plain,
        zipfile.ZipFile(tmp_path / "entities.xlsx", "w") as changed,
    ):
        for name in plain.namelist():
            entity = b'<!DOCTYPE x [<!ENTITY a "1">]>' if "worksheets" in name else b""
            changed.writestr(name, entity + plain.read(name))
    assert len(data.read_series(tmp_path / "plain.xlsx")) == 1
    with pytest.raises(InputError, match="damaged"):
        data.read_series(tmp_path / "entities.xlsx")


def test_the_manual_states_the_limits():
    manual = (Path(__file__).parents[2] / "docs" / "file-formats.md").read_text(encoding="utf-8")
    for unit, limit in LIMITS.items():
        assert f"{limit:,} {unit}" in manual
