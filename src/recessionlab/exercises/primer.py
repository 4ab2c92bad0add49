"""The primer's exercises."""

import pandas as pd

from recessionlab import data, models, scores
from recessionlab.exercises.marking import Exercise

_ORIGINS = ("1980Q1", "2024Q2")


def _growth() -> pd.Series:
    return data.gdp_growth().loc["1955Q1":]


def _recession() -> pd.Series:
    return data.nber().indicator(_growth().index, include_peak=True)


def _correlations(direction: int = 1) -> list[float]:
    recession, spread = _recession(), data.term_spread("Q")
    return [recession.corr(spread.shift(direction * k)) for k in range(9)]


def _qps(horizon: int = 1, *, peek: bool = False, at_origin: bool = False) -> float:
    model = models.DynamicProbit(_recession(), data.term_spread("Q"), horizon)
    table = model.fit().forecasts(*_ORIGINS) if peek else model.expanding_forecasts(*_ORIGINS)
    outcome = _recession().loc[table.index if at_origin else table["target"]]
    return scores.qps(outcome.to_numpy(), table["probability"].to_numpy())


def _change(last_kept: str = "2007Q3", *, centred: bool = True) -> float:
    growth = _growth()
    altered = growth.mask(growth.index > last_kept, 0)
    return (altered - growth).rolling(5, center=centred).mean()["2007Q3"]


def _falls(year: str | slice = "2022") -> list[int]:
    vintages = (data.gdp_growth(vintage) for vintage in ("2022-10", "2026-08"))
    return [(growth.loc[year] < 0).sum() for growth in vintages]


EXERCISES = {
    2: Exercise(
        "a list of nine correlations",
        _correlations,
        {
            "You used the spread k quarters later. Shift it the other way.": lambda: _correlations(
                -1
            )
        },
    ),
    3: Exercise(
        "one QPS",
        _qps,
        {
            "That is the score four quarters ahead. Build a model with horizon=1.": lambda: _qps(4),
            "That is the Brier score. The QPS is twice as large.": lambda: _qps() / 2,
            "Those coefficients saw the whole sample. Use expanding_forecasts.": (
                lambda: _qps(peek=True)
            ),
            "You scored against the state at the origin. Use the outcome column.": (
                lambda: _qps(at_origin=True)
            ),
        },
    ),
    4: Exercise(
        "one number, in percent a quarter",
        _change,
        {
            "That is old less new. Turn it round.": lambda: -_change(),
            "You set 2007Q3 itself to zero. Change only what follows.": lambda: _change("2007Q2"),
            "Nothing moved. Her average has center=True; does yours?": (
                lambda: _change(centred=False)
            ),
        },
    ),
    5: Exercise(
        "two counts, the older vintage first",
        _falls,
        {"You counted the falls of every year. Keep 2022 alone.": lambda: _falls(slice(None))},
    ),
}
