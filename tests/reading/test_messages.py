"""What is doubtful gets a message that names the cause and the option that settles it."""

import re

import pytest

from recessionlab import data
from recessionlab.errors import InputError
from recessionlab.reading import ReadingWarning

# The file, a pattern for the message, the options that settle it, and the last row under them.
AMBIGUOUS = [
    (
        "date,x\n1/1/2000,1\n2/1/2000,2\n3/1/2000,3\n",
        "'2/1/2000' in row 3.*--date-order",
        {"date_order": "dmy"},
        ("2000-01-03", 3),
    ),
    ("date,a,b\n2000-01,1,2\n", "'a', 'b'.*--column", {"column": "b"}, ("2000-01", 2)),
    ("date,a,a\n2000-01,1,2\n", "'a column 2', 'a column 3'", {"column": 3}, ("2000-01", 2)),
    (
        "date,x\n2000-01,1\n2000-02,2\n2000-02,3\n",
        "duplicate period 2000-02, in row 3 and row 4.*--duplicates",
        {"duplicates": "last"},
        ("2000-02", 3),
    ),
    (
        "date,x\n2000-01-01,1\n2000-02-01,2\n2000-03-01,3\n2000-04-01,4\n2000-04-02,5\n",
        "duplicate period 2000-04",
        {"frequency": "D"},
        ("2000-04-02", 5),
    ),
    (
        "geo,date,value\nDE,2000,1\nDE,2001,2\nFR,2000,3\nFR,2001,4\n",
        r"'geo' \('DE', 'FR'\).*--where 'geo=DE'",
        {"where": {"geo": "FR"}},
        ("2001", 4),
    ),
    ("date\tx\n2000\t1,234\n", "'1,234' in row 2.*--decimal", {"decimal": ","}, ("2000", 1.234)),
    ("date;x\n2000;987\n2001;1.234\n", "--decimal", {"decimal": ","}, ("2001", 1234)),
    (
        "date,x\n2000,1\n2001,2\n2002,shut\n",
        "'shut' in row 4.*--missing",
        {"missing": "shut"},
        ("2001", 2),
    ),
    (
        "date,a,until,b\n2000-01,1,2005-01,3\n2000-02,2,2005-02,4\n",
        "2 series",
        {"column": "b", "date_column": "until"},
        ("2005-02", 4),
    ),
]
CHOICES = [
    ('date,x\n2000,"1,234"\n', "read as 1234.*--decimal", {"decimal": "."}, ("2000", 1234)),
    ("date;x\n2000;1,234\n", "read as 1.234.*--decimal", {"decimal": ","}, ("2000", 1.234)),
    ("date,x\n2000,1\n2001,-999\n", "--missing=-999", {"missing": [-999]}, ("2000", 1)),
    (
        "released,date,x\n2000-02-15,2000-01,1\n2000-03-15,2000-02,2\n",
        "'date', 'released', took the first.*--date-column",
        {"date_column": "released"},
        ("2000-03", 2),
    ),
    (
        "country,date,x\nA,2000,1\nA,2001,2\nB,2002,3\nB,2003,4\n",
        "joined rows that differ in 'country'",
        {"where": {"country": "A"}},
        ("2001", 2),
    ),
]


def last(series):
    return str(series.index[-1]), series.iloc[-1]


@pytest.mark.parametrize(("content", "message", "options", "expected"), AMBIGUOUS)
def test_an_ambiguous_file_is_refused_until_settled(content, message, options, expected, text_file):
    path = text_file(content)
    with pytest.raises(InputError, match=f"^{re.escape(str(path))}: .*{message}"):
        data.read_series(path)
    assert last(data.read_series(path, **options)) == expected


@pytest.mark.parametrize(("content", "message", "options", "expected"), CHOICES)
def test_a_choice_is_reported_until_settled(content, message, options, expected, text_file):
    path = text_file(content)
    with pytest.warns(ReadingWarning, match=message):
        data.read_series(path)
    assert last(data.read_series(path, **options)) == expected


@pytest.mark.parametrize(
    ("content", "message", "values"),
    [
        ("d,x\n2000Q1,1\n2000Q3,3\n", "no row for 2000Q2", [1, -1, 3]),
        ("d,x\n2000Q1,1\n2000Q2,2\nTotal,3\n", r"1 row without a date \(row 4\)", [1, 2]),
        ("d,x\n2000Q1,1\n2000Q2,2\n2000Q3;3\n", r"\(row 4\)", [1, 2]),
        ("d,x\n,7\n2000Q1,1\n2000Q2,2\n", r"\(row 2\)", [1, 2]),
        ("d,x\n2000Q1,1\n2000Q3,3\n2000Q2,2\n2000Q4,4\n", "2000Q2 follows 2000Q3", [1, 2, 3, 4]),
        ("d,x\n2000Q1,1\n2000Q1,1\n2000Q2,2\n", "read once", [1, 2]),
        ("date,x\n200001,1\n200002,2\n2000,3\n", "kept the monthly rows", [1, 2]),
        ("d,x\n2000Q1,5%\n2000Q2,0.06\n", "percent sign, but not that in row 3", [5, 0.06]),
    ],
)
def test_nothing_is_dropped_or_closed_up_silently(content, message, values, text_file):
    with pytest.warns(ReadingWarning, match=message):
        assert data.read_series(text_file(content)).fillna(-1).tolist() == values


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "is empty"),
        ("date,x\n", {}, "found no dates"),
        ("gdp,spread\n52478,1.5\n53901,1.2\n52990,0.3\n", {}, "found no dates"),
        ("date,x\n2000-01,.\n2000-02,.\n", {}, "no numbers"),
        ("date,x,y\n2000-01,1,\n", {"column": "y"}, "'y' has no values"),
        ("date,x\n2000-01,1\n", {"column": "z"}, "no column 'z'; the columns are 'date', 'x'"),
        ("date,x\n2000-01,1\n", {"frequency": "D"}, "monthly, not daily"),
        ("date,x\n2000-01,1\n", {"dayfirst": True}, "reading option must be one of"),
        ("date,x\n2000-01,1\n", {"encoding": "elvish"}, "no text encoding"),
        ("g,date,x\nA,2000-01,1\n", {"where": {"g": "B"}}, "no row has 'B' as 'g', only 'A'"),
        ("date,x\n2001-02-28,1\n2001-02-29,2\n", {}, "'2001-02-29' in row 3 is not a date"),
        ("date,x\n2000-01,1\n2000-O2,2\n2000-03,3\n", {}, "row 3 has a value but '2000-O2'"),
        ("date,x\n2000-O1,1\n2000-02,2\n2000-03,3\n", {}, "row 2 has a value but '2000-O1'"),
        ("date,x\n2000-01,1\n,2\n2000-03,3\n", {}, "row 3 has a value but no date"),
        ("date,x\n13/1/2000,1\n1/14/2000,2\n", {}, "row 2 has the day first but .* row 3"),
        ("date;x\n2000;1.5\n2001;2,5\n", {}, "row 2 of 'x' has a decimal point but .* row 3"),
        ("date,x\n2000-01,1,5\n2000-02,2,5\n", {}, "row 2 has 3 cells where 2"),
        ("date,x,n\n2000-01,9,\n2000-02,1,234.5,\n2000-03,9,\n", {}, "row 3 has 4 cells"),
        ("date a b\n2000-01 1 2\n2000-02   2\n2000-03 1 2\n", {"column": "a"}, "row 3 has 2"),
        ('date,x,n\n2000-01,1,"a\n2000-02,2,b\n', {}, "quotation mark in row 2"),
        ("date,x\n2000,1\n\ndate,y\n2001,2\n", {}, "row 4 starts another table"),
        ("date,x\n2000,1\n2001,up\n2002,down\n", {}, "'up' in row 3"),
        ("<!DOCTYPE html><p>Not found", {}, "web page"),
        ('{"observations": []}', {}, "JSON"),
        (b"\x1f\x8b\x08\x00\x01\x02\x03\x04", {}, "neither text nor"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(content, options, message, text_file):
    with pytest.raises(InputError, match=message):
        data.read_series(text_file(content), **options)


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match=f"{re.escape(str(path))}: cannot be opened"):
            data.read_series(path)
