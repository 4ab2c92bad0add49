"""Files as their publishers serve them. They are not ours to ship, so these tests may skip."""

import warnings
from pathlib import Path

import pandas as pd
import pytest

from recessionlab import data
from recessionlab.reading import ReadingWarning

FOLDER = Path(__file__).parents[3] / "shared" / "userfiles"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the real downloads are absent")


@pytest.mark.parametrize(
    ("file", "column", "count", "span", "period", "value"),
    [
        ("fred_old_T10Y3M.csv", None, 10132, "1982-01-04 2022-07-08", "2006-12-01", -0.6),
        ("fred_old_T10Y3M.xls", None, 10132, "1982-01-04 2022-07-08", "2006-12-01", -0.6),
        ("fred_new_T10Y3M.csv", None, 5752, "2001-01-02 2023-12-29", "2006-12-01", -0.6),
        ("fred_new_GDPC1.xlsx", None, 314, "1947Q1 2025Q2", "2022Q2", 21967.045),
        ("fred_md_current.csv", "INDPRO", 729, "1959-01 2019-09", "2019-09", 109.5174),
        ("FRB_H15.csv", "RIFLGFCY10_N.B", 15067, "1962-01-02 2022-04-28", "2022-04-28", 2.85),
        ("oecd_long_unemployment.csv", None, 129, "1986Q1 2018Q1", "1986Q1", 13.87433),
        ("ons_ABMI.csv", None, 279, "1955Q1 2024Q3", "2024Q3", 639452),
        ("bundesbank_en.csv", None, 825, "1950-01 2018-09", "2018-09", 1199.198),
    ],
)
def test_a_download_gives_its_known_values(file, column, count, span, period, value):
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always", ReadingWarning)
        series = data.read_series(FOLDER / file, column)
    assert len(given) == (file in ("fred_new_GDPC1.xlsx", "ons_ABMI.csv"))
    assert (series.count(), f"{series.index[0]} {series.index[-1]}") == (count, span)
    assert series[period] == value


def test_the_old_workbook_has_the_holidays_and_true_zeros_of_its_csv_twin():
    twins = [data.read_series(FOLDER / f"fred_old_T10Y3M.{kind}") for kind in ("xls", "csv")]
    pd.testing.assert_series_equal(*twins)


def test_the_nber_dates_agree_with_the_bundled_ones():
    chronology = data.read_recessions(FOLDER / "nber_cycle_dates.csv").chronology
    assert (len(chronology.peaks), len(chronology.troughs)) == (34, 35)
    months = pd.period_range("1945-01", "2021-12", freq="M")
    assert chronology.indicator(months).equals(data.nber().indicator(months))
