"""The five papers' methods as entries."""

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from recessionlab import models, scores
from recessionlab.backtest.information import HORIZONS, Information
from recessionlab.backtest.mapping import as_index, calibrate, from_chain, outlook

_INDEX_LEAD = 6  # months by which the leading index's downswings are taken to precede recessions

# The pool asks its members again at the same origin.
_remembered = lru_cache(maxsize=1)


def _probits(known: Information, **form: Any) -> dict[int, models.ProbitResult]:
    """A fit for each horizon, keyed by its target's distance from the last settled quarter."""
    unsettled = known.lag(known.recession)
    return {
        unsettled + h: models.DynamicProbit(known.recession, known.spread, h, **form).fit()
        for h in HORIZONS
    }


def _states(fits: dict[int, models.ProbitResult]) -> list[float]:
    return [fit.forecast(steps=steps).iloc[-1] for steps, fit in fits.items()]


def static_probit(known: Information) -> pd.DataFrame:
    """A probit on the spread for each horizon; the spread, mapped, for onsets."""
    return outlook(_states(_probits(known)), calibrate(known, known.spread)["onset"])


@_remembered
def dynamic_probit(known: Information) -> pd.DataFrame:
    """The iterated probit, summed over every path from the last settled quarter."""
    fits, first = _probits(known, state_lag=1), known.lag(known.recession) + 1
    onset = [fit.onset_probability(steps=steps, first_step=first) for steps, fit in fits.items()]
    return outlook(_states(fits), np.maximum.accumulate(onset))


def autoregressive_probit(known: Information) -> pd.DataFrame:
    """The probit with a lagged index; its four-quarter forecast, mapped, for onsets."""
    fits = _probits(known, index_lags=1)
    longest = fits[max(fits)]
    record = pd.concat([longest.fitted, longest.forecast(steps=max(fits))])
    return outlook(_states(fits), calibrate(known, as_index(record))["onset"])


@_remembered
def sequential(known: Information) -> pd.DataFrame:
    """Neftci's probability that the open leading index has peaked, mapped."""
    state = known.after_peak
    change = state.diff()
    downswing = state.set_axis(state.index - _INDEX_LEAD)
    fit = models.SequentialRecursion(known.leading_index, downswing).fit()
    prior = (change == 1).sum() / (state == 0).sum()
    peaked = fit.probabilities(prior, restart_after=state.index[change == -1] - 1)
    return calibrate(known, as_index(peaked))


@_remembered
def persistence(known: Information) -> pd.DataFrame:
    """Huang's monthly chain on the spread, run on from the last settled month."""
    fit = models.PersistenceModel(known.monthly_recession, known.monthly_spread).fit()
    constant, slope, share = fit.params
    unsettled = known.lag(known.monthly_recession)
    now = fit.forecast(steps=unsettled) if unsettled else known.monthly_recession
    # Beyond the origin the spread is held at its latest value.
    redraw = np.full(3 * max(HORIZONS), expit(-constant - slope * known.monthly_spread.iloc[-1]))
    return from_chain(now.iloc[-1], redraw * share, 1 - redraw * (1 - share), 3)


@_remembered
def spread_threshold(known: Information) -> pd.DataFrame:
    """Whether the spread is past the threshold with the best KS score so far, mapped."""

    def alarm(outcome: pd.Series) -> pd.Series:
        past = outcome.reindex(known.spread.index).to_numpy()
        settled, spread = ~np.isnan(past), known.spread.to_numpy()
        if len(np.unique(past[settled])) < 2:
            return 0 * known.spread
        # A user's predictor may warn by rising, so the past also decides the direction.
        sign = 1 if scores.auroc(past[settled], spread[settled]) > 0.5 else -1
        best = scores.best_threshold(past[settled], sign * spread[settled])
        return pd.Series(sign * spread >= best["threshold"], known.spread.index)

    return calibrate(known, alarm)


def markov_switching(known: Information) -> pd.DataFrame:
    """Hamilton's chain for GDP growth, with its low-growth regime read as recession."""
    fit, late = (
        models.MarkovSwitching(known.growth).fit(check_regimes=False),
        known.lag(known.growth),
    )
    now = fit.forecast(steps=late) if late else fit.filtered
    enter, stay = (np.full(len(HORIZONS), chance) for chance in fit.transition["recession"])
    return from_chain(now.iloc[-1], enter, stay)


def _two_declines(known: Information, model: Any) -> pd.DataFrame:
    state = model.forecast(steps=known.lag(known.growth) + max(HORIZONS)).iloc[-len(HORIZONS) :]
    return outlook(state, calibrate(known, as_index(model.forecasts(2)["probability"]))["onset"])


def wecker(known: Information) -> pd.DataFrame:
    """The chance of two falls in GDP under an AR(2); its two-quarter value, mapped, for onsets."""
    return _two_declines(known, models.Wecker(known.growth).fit())


@_remembered
def nonparametric(known: Information) -> pd.DataFrame:
    """The same chance from weighted replays of the past; mapped in the same way for onsets."""
    return _two_declines(known, models.NonparametricForecaster(known.growth))


def pool(known: Information) -> pd.DataFrame:
    """The mean of sequential, dynamic_probit, persistence, spread_threshold and nonparametric."""
    members = (sequential, dynamic_probit, persistence, spread_threshold, nonparametric)
    return sum(member(known) for member in members) / len(members)
