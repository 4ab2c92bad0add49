"""Which method's forecast to quote first."""

from collections.abc import Iterable

import pandas as pd

from recessionlab.backtest.league import league
from recessionlab.errors import InputError

# `rank_methods(us_race("announced"))`, kept so that a forecast need not wait for the whole race.
# A test recomputes it.
_US_RANKING = (
    "blend",
    *("fed_and_constant", "pool", "persistence_nowcast", "curve_and_filter", "constant", "wecker"),
    *("spread_threshold", "dynamic_probit_nowcast", "sequential", "sahm", "persistence"),
    *("last_state", "new_york_fed", "static_probit", "curve_and_index", "dynamic_probit"),
    *("autoregressive_probit", "markov_switching", "markov_robust", "nonparametric"),
)


def rank_methods(forecasts: pd.DataFrame) -> pd.Series:
    """Each method's worst skill against `constant` over both targets and all horizons, best first.

    A headline is quoted whatever the question, so it is judged by the one that it answers worst.
    """
    worst = league(forecasts).groupby("method", sort=False)["skill"].min()
    return worst.sort_values(ascending=False, kind="stable").rename("worst_skill")


def headline_method(methods: Iterable[str] | None = None) -> str:
    """Of the named `methods`, by default all, the first in `rank_methods` of the US race.

    A method that was not in that race comes after those that were.

    >>> headline_method(["wecker", "pool"])
    'pool'
    """
    names = list(_US_RANKING if methods is None else methods)
    if not names:
        raise InputError("methods is empty")
    return next((name for name in _US_RANKING if name in names), names[0])
