"""The many spellings of a date and of a number."""

import math

import pytest

from recessionlab import data
from recessionlab.errors import InputError
from recessionlab.reading import ReadingWarning

DATES = {
    "2000-01-31 2000-02-01 2000-02-02": [
        "1/31/2000|2/1/2000|2/2/2000",
        "31/01/2000|01/02/2000|02/02/2000",
        "31.01.2000|01.02.2000|02.02.2000",
        "2000/1/31|2000/2/1|2000/2/2",
        "20000131|20000201|20000202",
        "31JAN2000|01FEB2000|02FEB2000",
        "Monday, January 31st, 2000|Feb. 1, 2000|2 février 2000",
        "2000-01-31T00:00:00Z|2000-02-01 16:30|2000-02-02 00:00:00+01:00",
        "1/31/2000 12:00:00 AM|2/1/2000 0:00|2/2/2000",
        "2000年1月31日|2000年2月1日|2000年2月2日",
    ],
    "2000-01-03 2000-01-10 2000-01-17": ["2000-W01|2000-W02|2000-W03"],
    "2000-09 2000-10 2000-11": [
        "Sep 2000|October 2000|nov-2000",
        "2000M09|2000m10|2000-M11",
        "2000 SEP|2000 Okt|2000 Nov (p)",
        "2000:09|2000:10|2000:11",
        "9/2000|10/2000|11/2000",
        "09.2000|10.2000|11.2000",
        "200009|200010|200011",
        "2000.09|2000.1|2000.11",
        "2000.667|2000.75|2000.833",
        "2000-09-29|2000-10-31|2000-11-30",
        "01.09.2000|01.10.2000|01.11.2000",
    ],
    "2000Q3 2000Q4 2001Q1": [
        "2000 Q3|2000-Q4|2001q1",
        "Q3 2000|Q4/2000|1Q2001",
        "2000:3|2000:4|2001:1",
        "2000:03|2000:04|2001:01",
        "2000:III|2000 IV|2001-I",
        "2000.3|2000.4|2001.1",
        "20003|20004|20011",
        "2000.5|2000.75|2001",
        "2000-T3|T4 2000|1. Quartal 2001",
        "2000/ 7- 9.|10-12.|2001/ 1- 3.",
        "2000 July to September|Oct - Dec|2001 Jan-Mar",
        "Jul 2000 - Sep 2000|Oct 2000 - Dec 2000|Jan 2001 to Mar 2001",
        "7-9/2000|10-12/2000|01-03/2001",
        "2000年7-9月|2000年10-12月|2001年1-3月",
        "Jul-Sep 2000|Oct-Dec 2000|Jan-Mar 2001",
        "2000-07-01|2000-10-01|2001-01-01",
        "2000-09-30|2000-12-31|2001-03-31",
        "7/1/2000|10/1/2000|1/1/2001",
        "1/7/2000|1/10/2000|1/1/2001",
        "Sep-2000|Dec-2000|Mar-2001",
    ],
    "1999 2000 2001": [
        "1999|2000|2001",
        "1999.0|2000.0|2001.0",
        "1999|2000*|2001p",
        "1/1/1999|1/1/2000|1/1/2001",
        "1999-12-31|2000-12-31|2001-12-31",
    ],
}


def dated(text_file, spelling):
    return text_file("date\tx\n" + "".join(f"{cell}\t1\n" for cell in spelling.split("|")))


@pytest.mark.parametrize(
    ("expected", "spelling"), [(key, text) for key, texts in DATES.items() for text in texts]
)
def test_dates(expected, spelling, text_file):
    assert " ".join(data.read_series(dated(text_file, spelling)).index.astype(str)) == expected


@pytest.mark.parametrize("spelling", ["Dec-59|Jan-60", "12/31/59|1/31/60", "31 Dec 59|31 Jan 60"])
def test_two_digit_years_are_placed_aloud(spelling, text_file):
    path = dated(text_file, spelling)
    with pytest.warns(ReadingWarning, match="1940 to 2039.*--earliest-year"):
        assert str(data.read_series(path).index[0]) == "1959-12"
    assert str(data.read_series(path, earliest_year=1850).index[0]) == "1859-12"


def test_a_short_run_of_numbered_periods_may_be_months(text_file):
    path = dated(text_file, "2000:1|2000:2|2000:3")
    with pytest.warns(ReadingWarning, match="read as a quarter.*--frequency M"):
        assert str(data.read_series(path).index[-1]) == "2000Q3"
    assert str(data.read_series(path, frequency="M").index[-1]) == "2000-03"


def middle_value(text_file, cell, neighbour="2"):
    rows = f"date\tx\n2000-01\t{neighbour}\n2000-02\t{cell}\n2000-03\t{neighbour}\n"
    return data.read_series(text_file(rows)).iloc[1]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *[(cell, 1234.5) for cell in ("1,234.5", "1.234,5", "1\xa0234,5", "1'234.5", "$1,234.50")],
        *[(cell, -1.5) for cell in ("−1.5", "(1.5)", "1.5-", "-1,5", "-15e-1", "-1,5E+00")],
        *[(cell, 1.5) for cell in ("1.5%", "1,5 %", "１.５", "1.5 p", "1.5r", "1.5*", "1.5 (e)")],
        ("1.5²", 1.5),
        ("1,234,567", 1234567),
        ("12,34,567", 1234567),
        ("0,125", 0.125),
        ("1.125", 1.125),
        ("TRUE", 1),
    ],
)
def test_numbers(cell, value, text_file):
    assert middle_value(text_file, cell, neighbour="0") == value


@pytest.mark.parametrize("cell", ["", ".", "..", "ND", "NA", "n/a", "#N/A", ":", ": c", "-", "NaN"])
def test_missing_marks(cell, text_file):
    assert math.isnan(middle_value(text_file, cell))


@pytest.mark.parametrize(
    "cell",
    ["about 2", "inf", "1e999", "1.5k", "2 bn", "25 bps", "1O", "<0.1", "1-2", "1,2,3", "1 2"],
)
def test_what_is_not_plainly_a_number_is_refused_by_row(cell, text_file):
    with pytest.raises(InputError, match=f"'{cell}' in row 3 of 'x'"):
        middle_value(text_file, cell)


def test_one_cell_shows_the_decimal_mark_for_the_rest(text_file):
    assert middle_value(text_file, "1.234", neighbour="0,5") == 1234
    path = text_file("date\ta\tb\n2000-01\t1,234\t0.5\n")
    assert data.read_series(path, "a").iloc[0] == 1234
