"""Statements in the paper's text, computed so that they can be checked."""

from itertools import product

import numpy as np
import pandas as pd
from scipy.special import ndtr

from recessionlab.cache import cached
from recessionlab.models import ProbitResult
from recessionlab.papers.kauppi_saikkonen.sample import END, HORIZONS, model, sample


@cached
def interaction_ratios(end: str = END) -> pd.DataFrame:
    """The t-ratio of y(t-h) x(t-h) when it is added to each model without a lagged index."""

    def ratio(name: str, horizon: int) -> float:
        fit = model(name, horizon, end, interaction_lag=horizon).fit()
        return (fit.params / fit.standard_errors())[f"state_lag{horizon}:spread"]

    names = ("static", "dynamic_direct", "dynamic_iterated")
    return pd.DataFrame({f"h{h}": {name: ratio(name, h) for name in names} for h in HORIZONS})


def printed_hitting_probabilities(fit: ProbitResult, origin: str) -> pd.Series:
    """Section 4's recursion, which scales each hazard by 1 - rho(k-1) alone."""
    exact = fit.hitting_probabilities(origin)
    hazards = exact / (1 - exact.cumsum().shift(fill_value=0))
    printed = [0.0]
    for hazard in hazards:
        printed.append(hazard * (1 - printed[-1]))
    return pd.Series(printed[1:], exact.index)


def appendix_forecast(fit: ProbitResult, origin: pd.Period, *, as_printed: bool) -> float:
    """The appendix's path sum for the dynamic autoregressive model.

    As printed, the path probabilities weight term j of k by alpha^(j-1), not alpha^(k-j).
    """
    omega, beta, delta, alpha = fit.params
    horizon = fit.model.design.horizon
    recession, spread = (series.loc[:origin].to_numpy() for series in sample())
    between = np.array(list(product((0, 1), repeat=horizon - 1)))
    states = np.column_stack([np.full(len(between), recession[-1]), between])
    terms = omega + beta * spread[-horizon:] + delta * states
    start = fit.index[origin]

    def probability(k: int, reverse: bool) -> np.ndarray:
        powers = np.arange(k) if reverse else np.arange(k)[::-1]
        return ndtr(alpha**k * start + terms[:, :k] @ alpha**powers)

    weights = np.ones(len(states))
    for k in range(1, horizon):
        step = probability(k, as_printed)
        weights *= np.where(states[:, k], step, 1 - step)
    return float(weights @ probability(horizon, False))


def unweighted_forecasts(fit: ProbitResult) -> pd.Series:
    """Iterated forecasts if the appendix's first sum over paths runs over the last state too."""
    omega, beta, delta = fit.params
    index = omega + beta * sample()[1]
    return ndtr(index) + ndtr(index + delta)


def frozen_interaction_forecasts(fit: ProbitResult, origins: pd.PeriodIndex) -> pd.Series:
    """Iterated forecasts that use the origin's spread in delta + gamma x at every step.

    This shows what holding that coefficient fixed would cost. The paper lets it vary over time.
    """
    omega, beta, delta, gamma = fit.params
    recession, spread = sample()
    persistence = delta + gamma * spread.loc[origins]
    probability = recession.loc[origins].astype(float)
    for lag in reversed(range(fit.model.design.horizon)):
        index = omega + beta * spread.shift(lag).loc[origins]
        probability = probability * ndtr(index + persistence) + (1 - probability) * ndtr(index)
    return probability


def literal_variances(fit: ProbitResult) -> pd.Series:
    """The diagonal of the mean Hessian's inverse, which is -T times the classical variances."""
    return pd.Series(
        np.diag(np.linalg.inv(fit.model.hessian(fit.params) / fit.nobs)), fit.params.index
    )
