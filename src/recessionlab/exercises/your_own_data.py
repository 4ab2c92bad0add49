"""The exercises of "Your own data". They start from the rates that the page saves in its file."""

import pandas as pd

from recessionlab import data, models, scores
from recessionlab.exercises.marking import Exercise

_ORIGINS = ("1980Q1", "2024Q2")


def _spread(long: str = "GS10", short: str = "FEDFUNDS") -> pd.Series:
    rates = data.monthly().round(2)
    return rates[long] - rates[short]


def _months_inverted(spread: pd.Series) -> int:
    return int((spread < 0).sum())


def _forecasts(spread: pd.Series, *, peek: bool = False) -> pd.DataFrame:
    quarterly = data.quarter_end(spread)
    recession = data.nber().indicator(quarterly.index, include_peak=True)
    model = models.DynamicProbit(recession, quarterly, horizon=4)
    return model.fit().forecasts(*_ORIGINS) if peek else model.expanding_forecasts(*_ORIGINS)


def _qps(long: str = "TB6MS", short: str = "TB3MS", *, peek: bool = False) -> float:
    table = _forecasts(_spread(long, short), peek=peek)
    return scores.qps(table["outcome"], table["probability"])


def _onset_auroc(*, include_peak: bool = True) -> float:
    table = _forecasts(_spread())
    onset = data.nber().onset_within(table.index, 4, include_peak=include_peak)
    return scores.auroc(onset, table["probability"].round(3))


def _state_auroc() -> float:
    table = _forecasts(_spread())
    return scores.auroc(table["outcome"], table["probability"].round(3))


def _first_month(day_zero: str) -> str:
    return f"{pd.Timestamp(day_zero) + pd.Timedelta(days=17532):%Y-%m}"


EXERCISES = {
    1: Exercise(
        "a number of months",
        lambda: _months_inverted(_spread(short="TB3MS")),
        {
            "You subtracted the long rate from the short one. Swap them.": (
                lambda: _months_inverted(-_spread(short="TB3MS"))
            ),
            "That is the page's spread. Subtract the 3-month bill rate.": (
                lambda: _months_inverted(_spread())
            ),
        },
    ),
    2: Exercise(
        "one month, such as 1999-12",
        lambda: _first_month("1960-01-01"),
        {
            "That is a spreadsheet's count of days. Read the note again.": (
                lambda: _first_month("1899-12-30")
            ),
            "That is R's count of days, and your colleague uses Stata.": (
                lambda: _first_month("1970-01-01")
            ),
        },
    ),
    3: Exercise(
        "one QPS",
        _qps,
        {
            "That is the score of the page's spread. Read the two bill rates.": (
                lambda: _qps("GS10", "FEDFUNDS")
            ),
            "Those coefficients saw the whole sample. Use expanding_forecasts.": (
                lambda: _qps(peek=True)
            ),
        },
    ),
    4: Exercise(
        "one AUROC",
        _onset_auroc,
        {
            "That is the score for the state. Ask for the onset.": _state_auroc,
            "Count the peak's quarter as recession, as the page does.": (
                lambda: _onset_auroc(include_peak=False)
            ),
        },
    ),
}
