"""A column takes the dates of its own table, and a guessed date is never silent."""

import pandas as pd
import pytest

from recessionlab import data
from recessionlab.errors import InputError
from recessionlab.reading import ReadingWarning

ANNUAL = [[1995, 1], [1996, 2], [1997, 3], [1998, 4]]
QUARTERLY = [["2001Q1", 5], ["2001Q2", 6], ["2001Q3", 7]]


def dates(series):
    return " ".join(series.index.astype(str))


def beside(left, right, gap):
    height = max(len(left), len(right))
    left, right = (rows + [[None, None]] * (height - len(rows)) for rows in (left, right))
    return [a + [None] * gap + b for a, b in zip(left, right, strict=True)]


@pytest.mark.parametrize("gap", [0, 1, 2])
@pytest.mark.parametrize("corners", [(None, None), ("year", "quarter"), ("date", "date")])
@pytest.mark.parametrize("order", [1, -1])
def test_tables_side_by_side(gap, corners, order, workbook):
    tables = [[corners[0], "a"], *ANNUAL], [[corners[1], "b"], *QUARTERLY]
    path = workbook({"A": beside(*tables[::order], gap)})
    annual, quarterly = data.read_series(path, "a"), data.read_series(path, "b")
    assert (dates(annual), annual.tolist()) == ("1995 1996 1997 1998", [1, 2, 3, 4])
    assert (dates(quarterly), quarterly.tolist()) == ("2001Q1 2001Q2 2001Q3", [5, 6, 7])
    with pytest.raises(InputError, match="take series of one frequency"):
        data.read_table(path)


def test_tables_may_start_on_different_rows_and_have_their_dates_on_the_right(workbook):
    left = [["x", "date"], [1, "2001Q2"], [2, "2001Q3"], [3, "2001Q4"], [4, "2002Q1"]]
    right = [[None, None], [None, None], ["date", "y"], *QUARTERLY]
    table = data.read_table(workbook({"A": beside(left, right, 1)}))
    assert dates(table) == "2001Q1 2001Q2 2001Q3 2001Q4 2002Q1"
    assert table.fillna(0).to_dict("list") == {"x": [0, 1, 2, 3, 4], "y": [5, 6, 7, 0, 0]}


def test_a_column_of_years_that_repeat_opens_no_table(text_file):
    path = text_file("date,a,year,b\n2000-11,1,2000,5\n2000-12,2,2000,6\n2001-01,2,2001,7\n")
    assert dates(data.read_series(path, "b")) == "2000-11 2000-12 2001-01"


def test_a_second_table_may_be_dated_by_day_numbers(text_file):
    path = text_file("date,a,,when,b\n2000-01,1,,37622,5\n2000-02,2,,37653,6\n")
    assert dates(data.read_series(path, "b", day_numbers="spreadsheet")) == "2003-01 2003-02"


def test_a_second_table_keeps_uneven_dates_and_unreadable_ones_are_named(text_file):
    rows = "date,a,,year,b\n2000-01,1,,{},5\n2000-02,2,,{},6\n2000-03,2,,{},7\n"
    with pytest.warns(ReadingWarning, match="no row for 1991"):
        assert (
            str(data.read_series(text_file(rows.format(1990, 1995, 2005)), "b").index[0]) == "1990"
        )
    with pytest.warns(ReadingWarning, match="beside it, because 'FY90' in its own table"):
        data.read_series(text_file(rows.format("FY90", "FY91", "FY92")), "b")


def test_dates_of_release_open_no_table(text_file):
    path = text_file("date,a,released,b\n2000-01,1,2000-02-15,3\n2000-02,2,2000-03-15,4\n")
    with pytest.warns(ReadingWarning, match="--date-column 'released'"):
        assert dates(data.read_series(path, "b")) == "2000-01 2000-02"


@pytest.mark.parametrize("heading", ["time", "period", "month", "x"])
@pytest.mark.parametrize("values", [(12000, 13037, 12574), (1850.5, 1990.2, 2011.9)])
def test_values_are_not_dates_beside_real_ones(heading, values, text_file):
    rows = "".join(f"{value},7,2000-0{month}\n" for month, value in enumerate(values, 1))
    series = data.read_series(text_file(f"{heading},other,when\n{rows}"), heading)
    assert (dates(series), tuple(series)) == ("2000-01 2000-02 2000-03", values)


@pytest.mark.parametrize(
    ("program", "numbers", "expected"),
    [
        ("spreadsheet", (36556, 36557, 36558), "2000-01-31 2000-02-01 2000-02-02"),
        ("stata", (15706, 15737, 15765), "2003-01 2003-02 2003-03"),
        ("r", (12053, 12143, 12234), "2003Q1 2003Q2 2003Q3"),
        ("r", (-365, 0, 365, 3652), "1969 1970 1971"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*no row for")
def test_day_numbers(program, numbers, expected, text_file):
    path = text_file("date,x\n" + "".join(f"{number},1\n" for number in numbers))
    with pytest.warns(ReadingWarning, match="spreadsheet dates.*--day-numbers"):
        data.read_series(path)
    assert dates(data.read_series(path, day_numbers=program)).startswith(expected)


@pytest.mark.parametrize("spelling", ["%y/%m/%d", "%y-%m-%d", "%y.%m.%d", "%y-%b-%d", "%y%m%d"])
@pytest.mark.parametrize(("start", "step"), [("2013-03-15", "B"), ("1998-01-01", "MS")])
def test_the_year_may_come_first(spelling, start, step, text_file):
    days = pd.date_range(start, periods=30, freq=step)
    path = text_file("date,x\n" + "".join(f"{day:{spelling}},1\n" for day in days))
    with pytest.warns(ReadingWarning, match="--date-order .*ymd"):
        series = data.read_series(path, earliest_year=1950)
    assert series.index.to_timestamp().tolist() == days.tolist()


@pytest.mark.parametrize("zone", ["Europe/Berlin", "Asia/Tokyo", "Asia/Kolkata", "Europe/London"])
@pytest.mark.parametrize("step", ["B", "MS"])
def test_local_midnight_written_in_utc(zone, step, text_file):
    days = pd.date_range("2022-03-01", periods=30, freq=step)
    times = days.tz_localize(zone).tz_convert("UTC")
    path = text_file("time,x\n" + "".join(f"{time:%Y-%m-%dT%H:%M:%SZ},1\n" for time in times))
    with pytest.warns(ReadingWarning, match="local midnight.*--time-zone"):
        guessed = data.read_series(path)
    for series in (guessed, data.read_series(path, time_zone=zone)):
        assert series.index.to_timestamp().tolist() == days.tolist()


def test_a_market_close_in_utc_keeps_its_day(text_file):
    days = pd.bdate_range("2022-03-01", periods=10)
    path = text_file("time,x\n" + "".join(f"{day:%Y-%m-%d} 21:00:00+00:00,1\n" for day in days))
    with pytest.warns(ReadingWarning, match="was read as 2022-03-01"):
        assert data.read_series(path).index.to_timestamp().tolist() == days.tolist()


@pytest.mark.filterwarnings("always::recessionlab.errors.RecessionlabWarning")
def test_weeks_with_a_start_and_an_end_are_no_recessions(command, text_file):
    path = text_file("start,end,x\n2000-01-03,2000-01-07,5\n2000-01-10,2000-01-14,6\n")
    out = command("data", "show", path, "--format", "csv")[1]
    assert out == "period,value\n2000-01-03,5.0\n2000-01-10,6.0\n"
