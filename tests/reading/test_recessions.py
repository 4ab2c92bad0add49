"""Recessions as a 0/1 series and as turning points."""

import numpy as np
import pandas as pd
import pytest

from recessionlab import data
from recessionlab.errors import InputError
from recessionlab.reading import ReadingWarning

TWO = "2001-03 2001-11 2007-12 2009-06"


def turns(path, **options):
    episodes = data.read_recessions(path, **options).chronology.episodes
    return " ".join(f"{episode.peak} {episode.trough}" for episode in episodes)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("peak,trough\n2001-03-01,2001-11-01\n2007-12-01,2009-06-01\n", TWO),
        ("Peak;Trough\nDec 2007;Jun 2009\nMar 2001;Nov 2001\n", TWO),
        ("Trough date,Peak date\n2001M11,2001M03\n2009M06,2007M12\n", TWO),
        ("peak,trough\n3/1/2001,11/1/2001\n12/1/2007,6/1/2009\n", TWO),
        ("peak,trough\n1/3/2001,1/11/2001\n1/12/2007,1/6/2009\n", TWO),
        ("peak,trough\n1 Mar 2001,1 Nov 2001\n1 Dec 2007,1 Jun 2009\n", TWO),
        ("Peak year,Peak month,Trough year,Trough month\n2001,3,2001,11\n2007,12,2009,6\n", TWO),
        ("date,type\n2001-03,Peak\n2001-11,Trough\n2007-12,Peak\n2009-06,Trough\n", TWO),
        ("P,2001-03\nT,2001-11\nP,2007-12\nT,2009-06\n", TWO),
        (
            "kind,month,quarter,announced\npeak,2001-03,2001Q1,2001-11-26\n"
            "trough,2001-11,2001Q4,2003-07-17\npeak,2007-12,2007Q4,2008-12-01\n"
            "trough,2009-06,2009Q2,2010-09-20\n",
            TWO,
        ),
        (
            "Business cycle peaks and troughs\n\nPeak month (Peak Quarter),"
            'Trough month (Trough Quarter),Peak month number,"Duration, peak to trough"\n'
            "Quarterly dates are in parentheses,,,\n,March 1991 (1991Q1),,\n"
            "March 2001 (2001Q1),November 2001 (2001Q4),2415,8\n"
            "December 2007(IV),June 2009 (II),2496,18\n\nAverage,,,13\n",
            f"None 1991-03 {TWO}",
        ),
        ("peak,trough\n2001Q1,2001Q4\n2007Q4,\n", "2001-03 2001-12 2007-12 None"),
        ("peak,trough\n2001-03,2001-11\n2007-12,ongoing\n", "2001-03 2001-11 2007-12 None"),
        ("peak,trough\n2007-12,\n", "2007-12 None"),
    ],
)
def test_turning_points(content, expected, text_file):
    assert turns(text_file(content)) == expected


def test_turning_points_leave_the_span_open(text_file):
    found = data.read_recessions(text_file("peak,trough\n2001-03,2001-11\n"))
    assert (found.first, found.last) == (None, None)


def test_columns_with_other_names_are_read_aloud(text_file):
    with pytest.warns(ReadingWarning, match="first period in recession"):
        assert turns(text_file("start,end\n2001-04,2001-11\n2008-01,2009-06\n")) == TWO
    with pytest.warns(ReadingWarning, match="as peaks and troughs"):
        assert turns(text_file("2001-03,2001-11\n2007-12,2009-06\n")) == TWO


def test_day_numbers_and_bare_years_are_read_aloud(text_file):
    with pytest.warns(ReadingWarning, match="spreadsheet dates"):
        assert turns(text_file("peak,trough\n36951,37196\n39417,39965\n")) == TWO
    with pytest.warns(ReadingWarning, match="'2007' in row 2 names no month.*December"):
        assert turns(text_file("peak,trough\n2007,2009\n")) == "2007-12 2009-12"


@pytest.mark.parametrize(
    ("top", "choices", "second"),
    [
        ("Old,,New,\npeak,trough,peak,trough", "'Old', 'New'", "new"),
        ("old peak,old trough,new peak,new trough", "'old peak', 'new peak'", "new trough"),
        ("start,end,start,end", "'start column 1', 'start column 3'", "start column 3"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*first period in recession")
def test_one_of_two_lists_must_be_chosen(top, choices, second, text_file):
    path = text_file(f"{top}\n1990-07,1991-03,2001-03,2001-11\n,,2007-12,2009-06\n")
    with pytest.raises(InputError, match=f"2 lists.*{choices}.*--column"):
        turns(path)
    assert turns(path, column=second).split()[1::2] == ["2001-11", "2009-06"]


def test_one_country_must_be_picked_even_if_the_dates_alternate(text_file):
    path = text_file("country,peak,trough\nA,2001-03,2001-11\nB,2007-12,2009-06\n")
    with pytest.raises(InputError, match="--where 'country=A'"):
        turns(path)
    assert turns(path, where={"country": "b"}) == "2007-12 2009-06"


@pytest.mark.parametrize("frequency", ["D", "M", "Q", "Y"])
@pytest.mark.parametrize("seed", range(4))
def test_a_series_of_zeros_and_ones_comes_back_exactly(frequency, seed, text_file):
    index = pd.period_range("1950-01-01", periods=70, freq=frequency)
    state = pd.Series(np.random.default_rng(seed).integers(0, 2, 70), index, name="rec")
    found = data.read_recessions(text_file(state.to_csv()))
    assert found.chronology.indicator(index).tolist() == state.tolist()
    assert (found.first, found.last) == (index[0], index[-1])


def test_daily_zeros_and_ones_that_turn_with_the_month_give_months(text_file):
    days = pd.bdate_range("2001-01-01", "2002-01-31")
    state = pd.Series((days >= "2001-04") & (days < "2001-12"), days, name="rec")
    assert turns(text_file(state.to_csv())) == "2001-03 2001-11"


def test_the_only_column_of_zeros_and_ones_is_taken(text_file):
    path = text_file("date,spread,rec\n2001Q1,-0.5,0\n2001Q2,0.5,1\n2001Q3,1,0\n2001Q4,2,\n")
    with pytest.warns(ReadingWarning, match="column 'rec'"):
        assert turns(path) == "2001-03 2001-06"
    assert str(data.read_recessions(path, "rec").last) == "2001Q3"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("date,rec\n2000Q1,0\n2000Q2,2\n", "is 2 at 2000Q2"),
        ("date,rec\n2000Q1,0\n2000Q2,\n2000Q3,1\n", "is missing at 2000Q2"),
        ("date,a,b\n2000Q1,0,1\n2000Q2,1,0\n", "'a', 'b'"),
        ("peak,trough\n2001-03,\n2007-12,2009-06\n", "peak of 2001-03 in row 2 is followed by"),
        ("peak,trough\n2001-03,2001-11\n2001-06,2009-06\n", "must alternate"),
        ("peak,trough\n2001-11,2001-03\n2009-06,2007-12\n", "row 2 .*before its peak"),
        ("peak,trough\n2001-03,2001-11\n2007-12,Jnue 2009\n", "'Jnue 2009' in row 3"),
        ("peak,trough\n3/2/2001,11/5/2001\n", "--date-order"),
    ],
)
def test_bad_recessions_are_refused(content, message, text_file):
    with pytest.raises(InputError, match=message):
        data.read_recessions(text_file(content))
