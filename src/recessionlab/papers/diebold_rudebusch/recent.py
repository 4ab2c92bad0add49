"""The paper's methods after its sample: fitted to the open index for 1960-86, and then frozen."""

from functools import cache

import numpy as np
import pandas as pd

from recessionlab import checks, data
from recessionlab.cache import cached
from recessionlab.models.sequential import SequentialRecursion, SequentialResult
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


def recent_path(turn: str, prior: float, density: str = "normal") -> pd.Series:
    """Each month's probability from 1987, run from the last opposite turn announced by then."""
    fit = _frozen_fit(density)
    path = pd.Series(np.nan, fit.model.growth.index, name="probability")
    for episode in data.nber().episodes:
        restart, announced = (
            (episode.trough, episode.trough_announced)
            if turn == "peak"
            else (episode.peak, episode.peak_announced)
        )
        if announced:
            rerun = fit.probabilities(prior, turn=turn, restart_after=[restart])
            path = path.where(path.index < announced.to_period("M"), rerun)
    return path.loc[FIRST_MONTH:]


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
