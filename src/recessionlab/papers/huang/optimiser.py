"""The search that the thesis's programs call: R's ``constrOptim`` with BFGS.

It gives none of our estimates. It shows how such a search stops short on this flat likelihood.
"""

from collections.abc import Callable

import numpy as np

from recessionlab.checks import Array
from recessionlab.models.persistence import PersistenceModel, PersistenceResult

# For most other models the stopping point moves with the last bit of the data.
STABLE_STOPS = ("w", "st", "dspd", "st_dspd")
_START_BETA, _START_PI = (2.3, 2.5, 0.4, 1.5, 2.7), 0.13  # from Appendices B and C
# R's defaults.
_BARRIER_WEIGHT, _OUTER_TOLERANCE = 1e-4, 1e-5
_INNER_TOLERANCE, _ITERATIONS = np.sqrt(np.finfo(float).eps), 100
_SUFFICIENT_FALL, _BACKTRACK = 1e-4, 0.2

Objective = Callable[[Array], tuple[float, Array]]


def _bfgs(objective: Objective, point: Array) -> tuple[Array, float]:
    """Descend until even a step straight down the gradient gains almost nothing."""
    identity = np.eye(len(point))
    value, gradient = objective(point)
    inverse_hessian, updates = identity, 0
    for _ in range(_ITERATIONS):
        step = -inverse_hessian @ gradient
        while (trial := objective(point + step))[0] > value + _SUFFICIENT_FALL * gradient @ step:
            step = _BACKTRACK * step
        fall, point, value = value - trial[0], point + step, trial[0]
        if fall <= _INNER_TOLERANCE * abs(value):
            if not updates:
                break
            # R starts afresh here, and keeps the gradient of the point before.
            inverse_hessian, updates = identity, 0
            continue
        change, gradient = trial[1] - gradient, trial[1]
        if step @ change > 0 and updates < 2 * len(point):
            projection = identity - np.outer(step, change) / (step @ change)
            inverse_hessian = projection @ inverse_hessian @ projection.T
            inverse_hessian += np.outer(step, step) / (step @ change)
            updates += 1
        else:
            inverse_hessian, updates = identity, 0
    return point, value


def _with_barrier(model: PersistenceModel, centre: float) -> Objective:
    """Minus the log-likelihood, plus a barrier at pi = 0 and 1 that is lowest at `centre`."""

    def objective(point: Array) -> tuple[float, Array]:
        *_, pi = point
        if not 0 < pi < 1:
            return np.inf, point
        barrier = centre * np.log(pi) + (1 - centre) * np.log(1 - pi)
        gradient = model.score(point)
        gradient[-1] += _BARRIER_WEIGHT * (centre - pi) / (pi * (1 - pi))
        return -model.loglik(point) - _BARRIER_WEIGHT * barrier, -gradient

    return objective


def barrier_search(model: PersistenceModel) -> PersistenceResult:
    """`model` at the point where the thesis's search stops, from the thesis's starting values."""
    point = np.array([*_START_BETA[: len(model.names) - 1], _START_PI])
    value = np.inf
    for _ in range(_ITERATIONS):
        before = value
        point, value = _bfgs(_with_barrier(model, centre=point[-1]), point)
        if abs(value - before) < _OUTER_TOLERANCE * abs(value):
            break
    return model.at(point)
