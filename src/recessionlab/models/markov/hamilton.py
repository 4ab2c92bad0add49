r"""Hamilton's (1989) model and filter, for one series. Read this file first.

Growth is an autoregression around a mean that depends on a hidden state :math:`y_t`, which is 0
in expansion and 1 in recession, and follows a Markov chain:

.. math::

    g_t - \mu_{y_t} = \sum_{j=1}^{q} a_j (g_{t-j} - \mu_{y_{t-j}}) + \sigma_{y_t} \varepsilon_t.

The density of :math:`g_t` depends on a *path* of states, today's and the :math:`q` before it.
Paths follow a Markov chain too, so the filter treats each path as a state. With no lags there
are two paths, expansion and recession.
"""

from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from recessionlab.checks import Array

# No path's density counts as less than exp(-600) times the best path's, so none underflows.
LOWEST_LOG_RATIO = -600.0


def hamilton_filter(densities: Array, transition: Array, start: Array) -> tuple[Array, Array]:
    """Each state's probability given the data so far, and each observation's likelihood.

    `densities[t, i]` is the density of observation t in state i, `transition[i, j]` the chance
    of moving from state i to state j, and `start` the first period's probabilities.

    >>> chain = np.array([[0.9, 0.1], [0.25, 0.75]])
    >>> filtered, _ = hamilton_filter(np.array([[0.1, 0.4]]), chain, np.array([0.8, 0.2]))
    >>> filtered.round(6).tolist()
    [[0.5, 0.5]]
    """
    filtered, likelihoods = np.empty_like(densities), np.empty(len(densities))
    predicted = start
    for t, density in enumerate(densities):
        joint = predicted * density  # prior times likelihood
        likelihoods[t] = joint.sum()
        filtered[t] = joint / likelihoods[t]  # Bayes' rule
        predicted = filtered[t] @ transition  # one step of the chain
    return filtered, likelihoods


def kim_smoother(filtered: Array, transition: Array) -> Array:
    """Each state's probability given all the data, working back from `hamilton_filter`'s."""
    smoothed = filtered.copy()
    for t in reversed(range(len(filtered) - 1)):
        predicted = np.maximum(filtered[t] @ transition, np.finfo(float).tiny)
        smoothed[t] = filtered[t] * (transition @ (smoothed[t + 1] / predicted))
    return smoothed


def chain_forecast(now: Any, stay_expansion: Any, stay_recession: Any, horizon: Any) -> Array:
    """The probability of recession `horizon` periods on, given its probability `now`.

    The gap from the long-run probability shrinks by p00 + p11 - 1 each period.

    >>> chain_forecast(1, 0.9, 0.75, np.arange(1, 4)).round(6).tolist()
    [0.75, 0.5875, 0.481875]
    """
    long_run = (1 - stay_expansion) / (2 - stay_expansion - stay_recession)
    memory = (stay_expansion + stay_recession - 1) ** horizon
    return np.clip(long_run + memory * (now - long_run), 0, 1)


class Parameters(NamedTuple):
    """The parameters by name. Pairs list expansion first; leading axes may hold many sets."""

    means: Array
    ar: Array
    sds: Array  # a pair if the variance switches, else a single one
    stay: Array  # the chance that each state lasts another period

    @classmethod
    def of(cls, vector: Array, order: int) -> "Parameters":
        """Split a vector laid out in the order of the fields."""
        sds_from = 2 + order
        return cls(
            vector[..., :2], vector[..., 2:sds_from], vector[..., sds_from:-2], vector[..., -2:]
        )

    @property
    def vector(self) -> Array:
        """The fields joined again."""
        return np.concatenate(self, axis=-1)

    @property
    def transition(self) -> Array:
        """For one set: the chance of moving from the row's state to the column's."""
        expansion, recession = self.stay
        return np.array([[expansion, 1 - expansion], [1 - recession, recession]])

    @property
    def lag_polynomial(self) -> Array:
        """The weights (1, -a_1, ..., -a_q) that turn deviations from the mean into a shock."""
        return np.concatenate([np.ones_like(self.means[..., :1]), -self.ar], axis=-1)

    def low_mean_last(self) -> "Parameters":
        """The same model, with the states' labels swapped if recession has the higher mean."""
        swap = self.means[..., :1] < self.means[..., 1:]
        means, sds, stay = (
            np.where(swap, pair[..., ::-1], pair) for pair in (self.means, self.sds, self.stay)
        )
        return Parameters(means, self.ar, sds, stay)


@cache
def paths(lags: int) -> Array:
    """Every path of today's state and the `lags` before it: one row each, newest state first."""
    return np.array(list(product((0, 1), repeat=lags + 1)))


def path_chain(params: Parameters) -> tuple[Array, Array]:
    """The transition matrix from path to path, and each path's long-run probability."""
    states, move = paths(len(params.ar)), params.transition
    continues = (states[:, None, :-1] == states[None, :, 1:]).all(axis=2)
    transition = continues * move[np.ix_(states[:, 0], states[:, 0])]
    long_run = (1 - params.stay[::-1]) / (1 - params.stay).sum()
    return transition, long_run[states[:, -1]] * move[states[:, 1:], states[:, :-1]].prod(axis=1)


def log_densities(growth: Array, params: Parameters) -> Array:
    """The log density of each period's growth on each path, from period q on: [period, path].

    A period whose growth, or one of whose lags, is NaN gets zeros: it favours no path.
    """
    states = paths(len(params.ar))
    lags = sliding_window_view(growth, len(params.ar) + 1)[:, ::-1]
    shocks = (lags[:, None] - params.means[states]) @ params.lag_polynomial
    sd = np.broadcast_to(params.sds, 2)[states[:, 0]]
    return np.where(np.isnan(shocks), 0, -((shocks / sd) ** 2 + np.log(2 * np.pi * sd**2)) / 2)


def filter_paths(growth: Array, params: Parameters) -> tuple[Array, float]:
    """The filtered probability of each path in each period, and the log-likelihood."""
    logs = log_densities(growth, params)
    best = logs.max(axis=1, keepdims=True)
    densities = np.exp(np.maximum(logs - best, LOWEST_LOG_RATIO))
    filtered, likelihoods = hamilton_filter(densities, *path_chain(params))
    return filtered, float(np.log(likelihoods).sum() + best.sum())


def recession_probability(by_path: Array) -> Array:
    """Add up the second half of the paths, those whose newest state is recession."""
    return np.minimum(by_path[:, by_path.shape[1] // 2 :].sum(axis=1), 1)
