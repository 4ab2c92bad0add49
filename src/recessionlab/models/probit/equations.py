"""The dynamic binary model, written as on paper.

The state y_t is 1 in a recession, and P(y_t = 1 | the past) = F(index_t), where

    index_t = news_t + alpha_1 index_{t-1} + ... + alpha_p index_{t-p},
    news_t  = constant + regressors_t' slopes.

The regressors are lagged predictors, lagged states and their products. F is the normal
distribution function in a probit and the logistic one in a logit.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from recessionlab.checks import Array


def starting_index(news: Array, alpha: Array) -> float:
    """The index's unconditional mean, which stands in for its values before the sample."""
    return float(news.mean() / (1 - alpha.sum()))


def index_path(news: Array, alpha: Array, start: float) -> Array:
    """The index in each period, if it stood at `start` in all earlier ones.

    >>> index_path(np.array([1.0, 0.0, 0.0]), alpha=np.array([0.5]), start=0.0).tolist()
    [1.0, 0.5, 0.25]
    """
    index = [start] * len(alpha)
    lags = list(enumerate(alpha.tolist(), start=1))
    for value in news.tolist():
        index.append(value + sum(weight * index[-lag] for lag, weight in lags))
    return np.array(index[len(alpha) :])


def loglik(states: Array, index: Array, link: "Link") -> float:
    """The sum of log F(index) over recessions and log(1 - F(index)) over expansions."""
    # F is symmetric, so 1 - F(index) = F(-index).
    return float(link.log_terms(np.where(states == 1, index, -index)).log_cdf.sum())


@dataclass(frozen=True)
class Link:
    """A symmetric distribution function F, its inverse, and the derivatives of log F."""

    cdf: Callable[[Array], Array]
    quantile: Callable[[Array], Array]
    log_terms: Callable[[Array], "LogTerms"]


class LogTerms(NamedTuple):
    """log F, its first derivative, and minus its second."""

    log_cdf: Array
    slope: Array
    curvature: Array


def _probit_terms(z: Array) -> LogTerms:
    # The log of ndtr is the faster form; log_ndtr takes over where ndtr would underflow.
    log_cdf = np.log(special.ndtr(np.maximum(z, -30.0)))
    far = z < -30.0
    if far.any():
        log_cdf[far] = special.log_ndtr(z[far])
    slope = np.exp(-0.5 * (z * z + np.log(2 * np.pi)) - log_cdf)
    return LogTerms(log_cdf, slope, slope * (slope + z))


def _logit_terms(z: Array) -> LogTerms:
    slope = special.expit(-z)
    return LogTerms(special.log_expit(z), slope, slope * special.expit(z))


LINKS = {
    "probit": Link(special.ndtr, special.ndtri, _probit_terms),
    "logit": Link(special.expit, special.logit, _logit_terms),
}
