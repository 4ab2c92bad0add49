"""The derivatives and the maximum of `chain.log_likelihood`, for many histories at once.

A Monte Carlo study fits hundreds of histories on the same regressors. Fitting them in step, one
a row, spares a Python loop over each one's iterations. A single fit is a batch of one.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from recessionlab.checks import Array
from recessionlab.models import newton

_LONGEST_STEP = 2.0
_LARGEST_LOGIT = 30.0  # keeps pi strictly between 0 and 1 in floating point
_LARGEST_INDEX = 700.0  # keeps the chance of a fresh draw above 0 in floating point


class Maxima(NamedTuple):
    """Where each history's search ended. `separated` means that it was running off to infinity."""

    beta: Array
    pi: Array
    converged: Array
    separated: Array


def derivatives(
    states: Array, regressors: Array, beta: Array, pi: Array
) -> tuple[Array, Array, Array]:
    """Each history's log-likelihood, with its gradient and Hessian in (beta, pi).

    `states` and `beta` have a row for each history, and `regressors` one for each move.
    """
    odds = np.exp(np.minimum(beta @ regressors.T, _LARGEST_INDEX))
    theta = odds / (1 + odds)
    fresh = np.where(states == 1, pi[:, None], 1 - pi[:, None])
    copy_weight = odds * (states[:, 1:] == states[:, :-1])
    total_weight = copy_weight + fresh[:, 1:]
    loglik = np.log(fresh[:, 0]) + np.log(total_weight / (1 + odds)).sum(axis=1)

    copied = copy_weight / total_weight  # the chance of a copy, having seen the new state
    pi_scores = (2 * states - 1) / np.column_stack([fresh[:, 0], total_weight])
    gradient = np.column_stack([(copied - theta) @ regressors, pi_scores.sum(axis=1)])

    size = regressors.shape[1]
    products = (regressors[:, :, None] * regressors[:, None, :]).reshape(-1, size**2)
    curvature = copied * (1 - copied) - theta * (1 - theta)
    hessian = np.empty((len(states), size + 1, size + 1))
    hessian[:, :size, :size] = (curvature @ products).reshape(-1, size, size)
    hessian[:, :size, size] = hessian[:, size, :size] = -(copied * pi_scores[:, 1:]) @ regressors
    hessian[:, size, size] = -(pi_scores**2).sum(axis=1)
    return loglik, gradient, hessian


def _split(points: Array) -> tuple[Array, Array]:
    """Beta and pi from the search's coordinates, (beta, logit pi), which have no bounds."""
    return points[:, :-1], expit(np.clip(points[:, -1], -_LARGEST_LOGIT, _LARGEST_LOGIT))


def _unbounded(states: Array, regressors: Array, points: Array) -> tuple[Array, Array, Array]:
    """The log-likelihood, gradient and information in the search's coordinates."""
    beta, pi = _split(points)
    loglik, gradient, hessian = derivatives(states, regressors, beta, pi)
    jacobian = np.column_stack([np.ones_like(beta), pi * (1 - pi)])
    gradient, hessian = gradient * jacobian, hessian * jacobian[:, :, None] * jacobian[:, None, :]
    hessian[:, -1, -1] += gradient[:, -1] * (1 - 2 * pi)
    return loglik, gradient, -hessian


def _constant_persistence(states: Array, slopes: int) -> Array:
    """Starting points that match each history's share of ones and its rate of switching."""
    share = states.mean(axis=1)
    theta = 1 - np.abs(np.diff(states)).mean(axis=1) / (2 * share * (1 - share))
    zeros = np.zeros((len(states), slopes))
    return np.column_stack([logit(np.maximum(theta, 0.05)), zeros, logit(share)])


def _longest_step(points: Array) -> Array:
    # The cap grows with the point, so that a search with no finite end gets there quickly.
    return np.maximum(_LONGEST_STEP, np.abs(points).max(axis=1, keepdims=True) / 2)


def maximise(states: Array, regressors: Array, iterations: int = newton.MAX_ITERATIONS) -> Maxima:
    """Fit each row of `states`, which must hold both values. The first regressor is a constant."""
    mean, scale = regressors[:, 1:].mean(axis=0), regressors[:, 1:].std(axis=0)
    standardise = np.diag(np.r_[1, 1 / scale])
    standardise[0, 1:] = -mean / scale
    scaled = regressors @ standardise
    concave = np.zeros(len(states), dtype=bool)

    def evaluate(points: Array, rows: Array) -> tuple[Array, Array, Array]:
        loglik, gradient, information = _unbounded(states[rows], scaled, points)
        concave[rows] = np.linalg.eigvalsh(information)[:, 0] > 1e-9
        if not concave[rows].all():
            information = newton.absolute_curvature(information)
        return loglik, gradient, information

    starts = _constant_persistence(states, len(mean))
    top = newton.climb(evaluate, starts, iterations=iterations, longest_step=_longest_step)
    beta_step, pi_step = top.next_step[:, :-1], top.next_step[:, -1]
    drift = np.maximum(np.abs(beta_step @ scaled.T).max(axis=1), np.abs(pi_step))
    converged = top.flat & concave & (drift < newton.DRIFT_TOLERANCE)
    beta, pi = _split(top.points + top.next_step * converged[:, None])
    return Maxima(beta @ standardise.T, pi, converged, top.flat & ~converged)
