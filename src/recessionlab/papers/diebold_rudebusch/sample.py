"""The paper's data, its outcomes and its recursion."""

from functools import cache

import numpy as np
import pandas as pd

from recessionlab import checks, data
from recessionlab.cache import cached
from recessionlab.models.sequential import SequentialRecursion, SequentialResult
from recessionlab.models.sequential.priors import Prior

START = "1948-12"
# The paper says December under each table, but the printed counts fit Figure 1's August.
STATED_END, END = "1986-12", "1986-08"
HORIZONS = (1, 3, 5, 7, 9, 13)
TURNS = ("peak", "trough")


@cached
def sample() -> tuple[pd.Series, pd.Series]:
    """The leading index's growth and its own downswings, December 1948 to December 1986."""
    growth = data.leading_index_growth().loc[START:STATED_END]
    return growth, data.leading_index_cycles().indicator(growth.index)


@cached
def turning_points() -> list[pd.Period]:
    """The NBER's peaks and troughs, after each of which the recursion starts afresh."""
    return sorted(data.nber().peaks + data.nber().troughs)


@cached
def outcome(turn: str, horizon: int, start: str = START, end: str = END) -> pd.Series:
    """1 if the NBER's next `turn` comes within `horizon` months, counting the present one.

    Peaks are scored in expansion months and troughs in recession months, up to `horizon` months
    before `end`.

    >>> outcome("peak", 3).loc["1969-09":"1970-12"].tolist()
    [0, 1, 1, 1, 0]
    """
    checks.one_of(turn, "turn", TURNS)
    last = pd.Period(end, "M") - checks.whole_number(horizon, "horizon")
    months, cycle = pd.period_range(start, last, freq="M", name="month"), data.nber()
    months = months[cycle.indicator(months) == TURNS.index(turn)]
    points = [point.ordinal for point in (cycle.peaks if turn == "peak" else cycle.troughs)]
    ahead = np.subtract.outer(points, months.asi8)
    return pd.Series(((ahead >= 0) & (ahead < horizon)).any(axis=0), months, int, "outcome")


@cache
def fitted(*, as_written: bool = False) -> SequentialResult:
    """Two normal densities, fitted to the whole sample.

    Growth is 100 times the change in the logarithm, or `as_written` the plain percent change.
    """
    growth, downswing = sample()
    if as_written:
        growth = 100 * np.expm1(growth / 100)
    return SequentialRecursion(growth, downswing).fit()


def probabilities(turn: str, prior: Prior) -> pd.Series:
    """The probability of a "peak" or a "trough" in every month of the sample, as in Figure 1.

    `prior` is the chance of a turn in one month. The recursion restarts at the NBER's turns.
    """
    return fitted().probabilities(prior, turn=turn, restart_after=turning_points())
