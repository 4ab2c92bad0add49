"""Is one forecast better than another? Tests and intervals that allow for serial correlation."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from recessionlab import checks
from recessionlab.checks import Array
from recessionlab.errors import InputError
from recessionlab.scores.inputs import with_probabilities


class DieboldMariano(NamedTuple):
    """A test of equal accuracy.

    Attributes:
        statistic: the mean gain over its standard error. Positive favours the forecast.
        p_value: two-sided; a small one says that the gain or loss is not luck.
    """

    statistic: float
    p_value: float


class Skill(NamedTuple):
    """A forecast's gain on a benchmark.

    Attributes:
        skill: the share of the benchmark's QPS that it removes: 1 at best, negative if worse.
        low: the lower end of the bootstrap interval.
        high: its upper end.
    """

    skill: float
    low: float
    high: float


def _squared_errors(outcome: Any, probability: Any, benchmark: Any) -> tuple[Array, Array]:
    y, p = with_probabilities(outcome, probability)
    _, reference = with_probabilities(outcome, benchmark, "benchmark")
    return (p - y) ** 2, (reference - y) ** 2


def diebold_mariano(
    outcome: Any, probability: Any, benchmark: Any, *, lags: int = 8
) -> DieboldMariano:
    """Test whether two forecasts have the same expected QPS.

    The mean gain in squared error is divided by its Newey-West standard error, which allows for
    serial correlation, and compared with Student's t.

    Args:
        outcome: 1 where the event happened and 0 where not, for the periods being forecast.
        probability: the forecast of each of those outcomes, from 0 to 1 (not per cent).
        benchmark: a rival's probabilities for the same outcomes. All three run in order of time.
        lags: how many periods apart gains may be correlated; at least the horizon less one.

    Returns:
        `statistic`, positive if `probability` is the better, and its two-sided `p_value`. Both
        are NaN if the gain never varies, as with identical forecasts.

    >>> test = diebold_mariano([0, 0, 1, 1], [0.1, 0.3, 0.6, 0.9], [0.5] * 4, lags=0)
    >>> round(test.statistic, 2)
    5.83
    """
    from statsmodels.stats.sandwich_covariance import S_hac_simple  # slow to import

    ours, theirs = _squared_errors(outcome, probability, benchmark)
    gain = theirs - ours
    variance_of_sum = S_hac_simple(gain - gain.mean(), checks.whole_number(lags, "lags", 0)).item()
    if variance_of_sum <= 1e-20:
        return DieboldMariano(np.nan, np.nan)
    statistic = float(gain.sum() / np.sqrt(variance_of_sum))
    return DieboldMariano(statistic, float(2 * special.stdtr(len(gain) - 1, -abs(statistic))))


def skill(
    outcome: Any,
    probability: Any,
    benchmark: Any,
    *,
    block: int = 8,
    level: float = 0.9,
    draws: int = 2000,
    seed: int = 0,
) -> Skill:
    """One minus the ratio of two forecasts' QPS, with a circular block-bootstrap interval.

    Both forecasts are resampled together, in runs of periods, so that a recession and its run-up
    stay in one piece.

    Args:
        outcome: 1 where the event happened and 0 where not, for the periods being forecast.
        probability: the forecast of each of those outcomes, from 0 to 1 (not per cent).
        benchmark: a rival's probabilities for the same outcomes. All three run in order of time.
        block: the length of a run, in periods.
        level: the interval's coverage, between 0 and 1.
        draws: the number of resampled histories.
        seed: fixes the draws.

    Returns:
        `skill`, positive if `probability` is the better, and the interval from `low` to `high`.
        A perfect benchmark gives NaN, and a sample no longer than one block has no interval.

    >>> round(skill([0, 0, 1, 1], [0.1, 0.3, 0.6, 0.9], [0.5] * 4, block=1).skill, 2)
    0.73
    """
    if not 0 < level < 1:
        raise InputError(f"level must lie between 0 and 1, not {level!r}")
    errors = np.array(_squared_errors(outcome, probability, benchmark))
    n, block = errors.shape[1], checks.whole_number(block, "block")
    run_totals = errors[:, (np.arange(n)[:, None] + np.arange(block)) % n].sum(axis=2)
    shape = (checks.whole_number(draws, "draws"), math.ceil(n / block))
    starts = np.random.default_rng(seed).integers(n, size=shape)
    ours, theirs = run_totals[:, starts].sum(axis=2)
    if not theirs.any():
        return Skill(np.nan, np.nan, np.nan)
    resampled = 1 - ours[theirs > 0] / theirs[theirs > 0]
    low, high = np.quantile(resampled, [(1 - level) / 2, (1 + level) / 2])
    if block >= n:
        low = high = np.nan
    return Skill(float(1 - errors[0].sum() / errors[1].sum()), float(low), float(high))
