"""Newton's method for maximum likelihood, run on many problems in step.

Near a point, a log-likelihood is almost a quadratic, whose top lies ``information^-1 gradient``
away. The method takes that step, halves it if the likelihood falls, and repeats.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from recessionlab.checks import Array

MAX_ITERATIONS = 100
# An index that still moves this far when the likelihood has stopped rising is heading to infinity.
DRIFT_TOLERANCE = 0.02
_GAIN_TOLERANCE = 1e-9  # twice the rise in log-likelihood that one more step promises
_SMALLEST_FRACTION = 1e-3  # a search gives up when even this much of a step goes downhill


class Summit(NamedTuple):
    """Where each search ended, one row a problem.

    `flat` says that no further rise is to be had, and `next_step` is the step not yet taken.
    At a proper maximum that step is tiny, and adding it squares the remaining error. A long one
    on a flat likelihood means that the supremum lies at infinity.
    """

    points: Array
    loglik: Array
    next_step: Array
    flat: Array


def climb(
    evaluate: Callable[[Array, Array], tuple[Array, Array, Array]],
    starts: Array,
    *,
    iterations: int = MAX_ITERATIONS,
    longest_step: Callable[[Array], Array] | None = None,
    allowed: Callable[[Array], Array] | None = None,
) -> Summit:
    """Climb from each row of `starts`. A problem leaves the batch as soon as it is done.

    Parameters
    ----------
    evaluate
        Takes points, one a row, and the rows of `starts` that they belong to. Returns each one's
        log-likelihood, gradient and information (minus the Hessian). Where the likelihood is not
        concave, it returns a positive definite stand-in, such as `absolute_curvature` gives.
    starts
        One starting point a row.
    iterations
        The most evaluations to spend on one problem.
    longest_step
        Takes points, and returns how far each parameter may move from them in one step.
    allowed
        Takes points, and says which lie in the parameter space. All the starts must.

    Examples
    --------
    >>> def parabola(points, rows):
    ...     return -((points[:, 0] - 3) ** 2), -2 * (points - 3), np.full((len(rows), 1, 1), 2.0)
    >>> climb(parabola, np.array([[0.0], [10.0]])).points.round(6).tolist()
    [[3.0], [3.0]]
    """
    count = len(starts)
    points, loglik = starts.astype(float), np.full(count, -np.inf)
    step, fraction = np.zeros_like(points), np.ones(count)
    flat, active = np.zeros(count, dtype=bool), np.arange(count)
    for _ in range(iterations):
        here, move = points[active], step[active]
        if longest_step is not None:
            move /= (np.abs(move) / longest_step(here)).max(axis=1, initial=1, keepdims=True)
        trial = here + fraction[active, None] * move
        while allowed is not None and (outside := ~allowed(trial)).any():
            fraction[active[outside]] /= 2
            trial = here + fraction[active, None] * move

        height, gradient, information = evaluate(trial, active)
        direction = _newton_step(gradient, information)
        rose = (height >= loglik[active] - 1e-12) & np.isfinite(direction).all(axis=1)
        moved = active[rose]
        points[moved], loglik[moved], step[moved] = trial[rose], height[rose], direction[rose]

        flat[active] = rose & ((direction * gradient).sum(axis=1) < _GAIN_TOLERANCE)
        stuck = fraction[active] < _SMALLEST_FRACTION
        fraction[active] = np.where(rose, 1.0, fraction[active] / 2)
        active = active[~(flat[active] | stuck)]
        if not len(active):
            break
    return Summit(points, loglik, step, flat)


def absolute_curvature(information: Array) -> Array:
    """Each matrix with its eigenvalues made positive, so that Newton's step goes uphill."""
    curvatures, axes = np.linalg.eigh(information)
    return axes * np.maximum(np.abs(curvatures), 1e-12)[:, None, :] @ axes.transpose(0, 2, 1)


def _newton_step(gradient: Array, information: Array) -> Array:
    # The ridge keeps the system solvable when separation has flattened the likelihood.
    identity = np.eye(gradient.shape[1])
    ridged = information * (1 + 1e-14 * identity) + 1e-200 * identity
    return np.linalg.solve(ridged, gradient[:, :, None])[:, :, 0]
