"""What is particular to workbooks and Stata files."""

import zipfile
from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from recessionlab import data
from recessionlab.errors import InputError
from recessionlab.reading import ReadingWarning

ROWS = [["date", "x"], [date(2000, 1, 1), 1.125], [date(2000, 2, 1), 1e-7], [date(2000, 3, 1), 3]]
NOTES = [["About these data"], ["Updated", date(2024, 1, 5)]]


def test_the_data_may_be_on_a_later_sheet(workbook):
    path = workbook({"Notes": NOTES, "Monthly": ROWS})
    with pytest.warns(ReadingWarning, match="read the sheet 'Monthly'"):
        series = data.read_series(path)
    assert series.tolist() == [1.125, 1e-7, 3]
    assert str(series.index[0]) == "2000-01"


def test_of_several_sheets_with_data_one_must_be_chosen(workbook):
    path = workbook({"A": ROWS, "B": [["year", "y"], [2000, 7], [2001, 8]]})
    with pytest.raises(InputError, match=r"'A', 'B'.*--sheet"):
        data.read_series(path)
    with pytest.raises(InputError, match="no sheet 'C'; the sheets are 'A', 'B'"):
        data.read_series(path, sheet="C")
    assert data.read_series(path, sheet="b").tolist() == [7, 8]
    assert data.read_series(path, sheet=2).tolist() == [7, 8]
    assert data.read_series(path, "x").iloc[-1] == 3


def test_stored_numbers_keep_their_point_beside_typed_commas(workbook):
    rows = [["date", "x"], ["2000-01", 1.125], ["2000-02", "2,5"]]
    assert data.read_series(workbook({"A": rows})).tolist() == [1.125, 2.5]


def test_a_percentage_is_read_as_it_is_shown(workbook):
    path = workbook({"A": [["year", "p", "y"], [2000, 0.07, 0], [2001, 0.9, 1]]}, {1: "0.0%"})
    assert data.read_series(path, "p").tolist() == [7, 90]
    assert data.read_forecasts(path, "p", "y")["probability"].tolist() == [0.07, 0.9]


def test_a_csv_file_pasted_into_one_column(workbook):
    path = workbook({"A": [["date,x"], ["2000-01,1.5"], ["2000-02,2"]]})
    assert data.read_series(path).tolist() == [1.5, 2]


def test_a_formula_for_a_holiday_is_missing_not_zero(tmp_path):
    book = xlwt.Workbook()
    book.add_sheet("Notes")
    sheet = book.add_sheet("Data")
    for row, value in enumerate([0.5, xlwt.Formula("NA()"), 0]):
        sheet.write(row, 0, f"2000-01-{14 + row}")
        sheet.write(row, 1, value)
    path = tmp_path / "holiday.xls"
    book.save(path)
    # xlwt stores empty text as the result of a formula; FRED's files store the number 0.
    empty_text = bytes.fromhex("030000000000ffff")
    assert path.read_bytes().count(empty_text) == 1
    path.write_bytes(path.read_bytes().replace(empty_text, bytes(8)))
    assert data.read_series(path).fillna(-1).tolist() == [0.5, -1, 0]


@pytest.mark.parametrize("days", [(date(2000, 1, 1), date(2000, 2, 1)), (35064, 35095)])
def test_the_date_system_of_old_macs(days, tmp_path):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in [("date", "x"), *((day, 1) for day in days)]:
        book.active.append(row)
    book.save(tmp_path / "mac.xlsx")
    assert (
        str(data.read_series(tmp_path / "mac.xlsx", day_numbers="spreadsheet").index[0])
        == "2000-01"
    )


def test_dates_before_1900(tmp_path):
    book = openpyxl.Workbook()
    for row in [("date", "x"), (date(1899, 11, 1), 1), (date(1899, 12, 1), 2)]:
        book.active.append(row)
    book.save(tmp_path / "old.xlsx")
    assert str(data.read_series(tmp_path / "old.xlsx").index[0]) == "1899-11"


def test_stata_files_keep_their_dates_labels_and_digits(tmp_path):
    table = pd.DataFrame(
        {
            "quarter": pd.to_datetime(["2003-01-01", "2003-04-01"] * 2),
            "country": [5, 5, 6, 6],
            "spread": np.float32([1.1, np.nan, 1.3, 1.4]),
            "slump": [0, 1, 1, 0],
        }
    )
    labels = {"country": {5: "Chile", 6: "Peru"}, "slump": {0: "growing", 1: "shrinking"}}
    for version in (114, 118):
        path = tmp_path / f"{version}.dta"
        table.to_stata(
            path,
            convert_dates={"quarter": "tq"},
            write_index=False,
            value_labels=labels,
            version=version,
        )
        found = data.read_table(path, where={"country": "Peru"})
        assert found.to_dict("list") == {"spread": [1.3, 1.4], "slump": [1, 0]}
        assert str(found.index[0]) == "2003Q1"


def test_the_content_counts_and_not_the_extension(workbook, text_file):
    assert len(data.read_series(text_file(workbook({"A": ROWS}).read_bytes()))) == 3


def test_a_broken_download_is_refused(workbook, text_file):
    with pytest.raises(InputError, match="damaged, cut short"):
        data.read_series(text_file(workbook({"A": ROWS}).read_bytes()[:1500]))


def test_a_zipped_csv_file_is_named_as_an_archive(tmp_path):
    with zipfile.ZipFile(tmp_path / "data.zip", "w") as archive:
        archive.writestr("data.csv", "date,x\n2000,1\n")
    with pytest.raises(InputError, match="unpack it"):
        data.read_series(tmp_path / "data.zip")
