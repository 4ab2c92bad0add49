"""The methods of Diebold and Rudebusch, of Huang, and of Lahiri and Yang, as entries."""

import numpy as np
import pandas as pd
from scipy.special import expit

from recessionlab import models, scores
from recessionlab.backtest.information import HORIZONS, Information
from recessionlab.backtest.mapping import (
    as_index,
    at_origins,
    calibrate,
    calibrate_each,
    from_chain,
)
from recessionlab.backtest.shared_steps import once_an_origin
from recessionlab.checks import Array

_INDEX_LEAD = 6  # months by which the leading index's downswings are taken to precede recessions


def peak_signal(known: Information) -> pd.Series:
    """Neftci's probability at each origin, restarted only at the troughs known at that origin."""
    state, troughs_known = known.after_peak, known.troughs_known or {}
    downswing = state.set_axis(state.index - _INDEX_LEAD)
    fit = models.SequentialRecursion(known.leading_index, downswing).fit()
    states = state.to_numpy()
    prior = (np.diff(states) == 1).sum() / (states == 0).sum()
    # Two runs that restart at alternate troughs are enough: one has not yet seen the next trough.
    troughs = list(troughs_known)
    even, odd = (
        known.by_origin(fit.probabilities(prior, restart_after=troughs[first::2]))
        for first in (0, 1)
    )
    news = [origin.ordinal for origin in troughs_known.values()]
    count = np.searchsorted(news, even.index.asi8, side="right")
    return pd.Series(np.where(count % 2, even, odd), even.index)


@once_an_origin
def sequential(known: Information) -> pd.DataFrame:
    """Neftci's probability that the open leading index has peaked, mapped."""
    return calibrate(known, as_index(peak_signal(known)))


@once_an_origin
def _persistence_fit(known: Information) -> models.PersistenceResult:
    return models.PersistenceModel(known.monthly_recession, known.monthly_spread).fit()


def persistence_chain(known: Information, now: float) -> pd.DataFrame:
    """Huang's chain, run on from an origin that is in recession with chance `now`."""
    constant, slope, share = _persistence_fit(known).params
    # Beyond the origin the spread is held at its latest value.
    redraw = np.full(3 * max(HORIZONS), expit(-constant - slope * known.monthly_spread.iloc[-1]))
    return from_chain(now, redraw * share, 1 - redraw * (1 - share), 3)


@once_an_origin
def persistence(known: Information) -> pd.DataFrame:
    """Huang's monthly chain on the spread, run on from the last settled month."""
    unsettled = known.lag(known.monthly_recession)
    path = _persistence_fit(known).forecast(steps=unsettled) if unsettled else None
    return persistence_chain(known, (known.monthly_recession if path is None else path).iloc[-1])


def _alarms(outcome: Array, spread: Array) -> Array:
    """Whether the spread is past the threshold that has best separated the settled outcomes."""
    settled = ~np.isnan(outcome + spread)
    outcome, past = outcome[settled], spread[settled]
    if len(np.unique(outcome)) < 2:
        return 0 * spread
    # A user's predictor may warn by rising, so the past also decides the direction.
    counts, sign = scores.threshold_counts(outcome, -past), -1
    if counts.auroc < 0.5:
        counts, sign = scores.threshold_counts(outcome, past), 1
    threshold = counts.thresholds[counts.ks.round(12).argmax()]
    return np.where(np.isnan(spread), np.nan, sign * spread >= threshold)


@once_an_origin
def spread_threshold(known: Information) -> pd.DataFrame:
    """Whether the spread is past the threshold with the best KS score so far, mapped."""
    spread = at_origins(known, known.spread)[:, 0]
    alarms = [_alarms(outcome, spread) for outcome in known.outcomes.to_numpy().T]
    return calibrate_each(known, np.array(alarms)[:, :, None])
