"""The paper's methods after its sample: fitted to the open index for 1960-86, and then frozen."""

from functools import cache

import numpy as np
import pandas as pd

from recessionlab import checks, data
from recessionlab.cache import cached
from recessionlab.models.sequential import SequentialRecursion, SequentialResult
from recessionlab.models.sequential.recursion import CAP, recursion
from recessionlab.papers.diebold_rudebusch.sample import STATED_END, outcome, sample, turning_points
from recessionlab.papers.diebold_rudebusch.tables import SCORES, beside_the_rules

FIRST_MONTH = "1987-01"


@cache
def _frozen_fit(density: str) -> SequentialResult:
    downswing = sample()[1]
    return SequentialRecursion(data.open_leading_index_growth(), downswing, density=density).fit()


def recent_outcome(turn: str, horizon: int) -> pd.Series:
    """The paper's outcome from 1987 on, without the last `horizon` months, which are still open."""
    last = _frozen_fit("normal").model.growth.index[-1]
    return outcome(turn, horizon, FIRST_MONTH, str(last))


@cache
def _log_ratio(density: str) -> checks.Array:
    """Each month's log likelihood ratio, in favour of a downswing."""
    fit = _frozen_fit(density)
    growth = fit.model.growth.to_numpy()
    return fit.downswing_log_density(growth) - fit.upswing_log_density(growth)


def recent_path(turn: str, prior: float, density: str = "normal") -> pd.Series:
    """Each month's probability from 1987, run from the last opposite turn announced by then."""
    months, episodes = _frozen_fit(density).model.growth.index, data.nber().episodes
    if turn == "peak":
        log_ratio, news = _log_ratio(density), [(e.trough, e.trough_announced) for e in episodes]
    else:
        log_ratio, news = -_log_ratio(density), [(e.peak, e.peak_announced) for e in episodes]
    path, end = np.full(len(months), np.nan), len(months)
    # Latest first, so that each run stops where the next announcement replaces it.
    for restart, announced in reversed(news):
        if announced:
            start, known = months.get_loc(restart + 1), months.get_loc(announced.to_period("M"))
            size = end - start
            run = recursion(log_ratio[start:end], np.full(size, prior), np.zeros(size, bool), CAP)
            path[known:end], end = run[known - start :], known
    return pd.Series(path, months, name="probability").loc[FIRST_MONTH:]


@cached
def recent_forecasts(
    turn: str, horizon: int, loss: str = "qps", *, density: str = "normal"
) -> pd.DataFrame:
    """Like `forecasts`, but out of sample: for the months from 1987, on the open leading index.

    The densities, the constant and the priors come from 1960-86. The recursion restarts only once
    the NBER has announced a turn. The index is built from today's revised figures. `density` is
    as in `models.SequentialRecursion`.
    """
    checks.one_of(loss, "loss", ("qps", "lps"))
    fit = _frozen_fit(density)
    past = outcome(turn, horizon, str(fit.model.growth.index[0]), STATED_END)
    best = fit.best_prior(past, SCORES[loss], turn=turn, restart_after=turning_points())
    return beside_the_rules(
        turn,
        recent_outcome(turn, horizon),
        fit.model.growth,
        constant=past.mean(),
        spr=recent_path(turn, past.mean(), density),
        spr_star=recent_path(turn, best, density),
    )
