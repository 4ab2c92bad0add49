"""Kauppi and Saikkonen's probits as entries. Each horizon has a fit of its own."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from recessionlab.backtest.information import HORIZONS, Information
from recessionlab.backtest.mapping import answer, as_index, calibrate, chain_targets
from recessionlab.backtest.shared_steps import batch_for, once_an_origin, unrevised_runs
from recessionlab.checks import Array
from recessionlab.models import DynamicProbit

_FORMS: dict[str, dict[str, Any]] = {
    "static": {},
    "dynamic": {"state_lag": 1},
    "autoregressive": {"index_lags": 1},
}


def _model(known: Information, form: str, horizon: int) -> DynamicProbit:
    return DynamicProbit(known.recession, known.spread, horizon, **_FORMS[form])


@once_an_origin
def _estimates(known: Information, form: str, horizon: int) -> Array:
    """The constant, the spread's slope, and the coefficient of the form's lag if it has one."""
    return _model(known, form, horizon).fit().params.to_numpy()


@batch_for(_estimates)
def _expanding_estimates(
    origins: Sequence[Information], form: str, horizon: int
) -> Iterator[Array | None]:
    for run in unrevised_runs(origins, "recession", "spread"):
        fits = _model(run[-1], form, horizon).fits_through(k.recession.index[-1] for k in run)
        yield from (fit.params.to_numpy() if fit.converged else None for fit in fits)


@once_an_origin
def static_probit(known: Information) -> pd.DataFrame:
    """A probit on the spread for each horizon; the spread, mapped, for onsets."""
    constants, slopes = np.transpose([_estimates(known, "static", h) for h in HORIZONS])
    state = ndtr(constants + slopes * known.spread.iloc[-1])
    return answer(state, calibrate(known, known.spread)["onset"])


def iterated_probit(known: Information, chance: float, quarters_ago: int) -> pd.DataFrame:
    """The dynamic probit's chain, from a quarter that ended in recession with this `chance`."""
    states, onsets = [], []
    for horizon in HORIZONS:
        constant, slope, state_effect = _estimates(known, "dynamic", horizon)
        index = constant + slope * known.spread.to_numpy()[-(quarters_ago + horizon) :]
        enter, stay, now = ndtr(index), ndtr(index + state_effect), chance
        for quarter in range(quarters_ago):
            now = now * stay[quarter] + (1 - now) * enter[quarter]
        state, onset = chain_targets(now, enter[quarters_ago:], stay[quarters_ago:])
        states.append(state[-1])
        onsets.append(onset[-1])
    return answer(states, np.maximum.accumulate(onsets))


@once_an_origin
def dynamic_probit(known: Information) -> pd.DataFrame:
    """The iterated probit, summed over every path from the last settled month's state."""
    # The month, not the quarter: a quarter that holds an announced trough passes on no recession.
    return iterated_probit(known, known.monthly_recession.iloc[-1], known.lag(known.recession))


def _autoregressive_index(known: Information, horizon: int) -> Array:
    """The index from the sample's start, where it stands at its mean, to the target quarter."""
    constant, slope, memory = _estimates(known, "autoregressive", horizon)
    spread = known.spread.to_numpy()[-(len(known.outcomes) + horizon) :]
    pushes = constant + slope * spread
    start = pushes[: -(known.lag(known.recession) + horizon)].mean() / (1 - memory)
    path = accumulate(pushes.tolist(), lambda index, push: memory * index + push, initial=start)
    return np.array(list(path)[1:])


@once_an_origin
def autoregressive_probit(known: Information) -> pd.DataFrame:
    """The probit with a lagged index; its four-quarter forecast, mapped, for onsets."""
    indexes = [_autoregressive_index(known, horizon) for horizon in HORIZONS]
    record = ndtr(indexes[-1])
    signal = pd.Series(record, pd.period_range(end=known.origin, periods=len(record)))
    state = ndtr([index[-1] for index in indexes])
    return answer(state, calibrate(known, as_index(signal))["onset"])
