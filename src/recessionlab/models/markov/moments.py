"""Smoothed sums of the data, which give both an EM step and the likelihood's exact gradient.

Had the states been seen, the means and the autoregression would come from least squares and the
chain from counting. Both need only a few sums, here weighted by each path's smoothed probability.
A *group* is the paths that share a variance: all of them, or those with the same newest state.
"""

from typing import NamedTuple

import numpy as np

from recessionlab.checks import Array
from recessionlab.models.markov import batched
from recessionlab.models.markov.batched import Batch, path_means, paths
from recessionlab.models.markov.hamilton import Parameters

EDGE = 1e-8  # how near a staying probability may come to 0 or 1
SMALLEST_SD = 1e-4  # of a standardised series; an exact fit has no maximum
_VALUES_AT_ONCE = 1_500_000  # larger arrays cost page faults; smaller ones, time in the loop


class Moments(NamedTuple):
    """Sums over time, weighted by the smoothed probability of each path. One row a series."""

    loglik: Array
    visits: Array  # the periods spent on each path: [series, path]
    counts: Array  # those of them that are in the likelihood
    sums: Array  # of each lag: [series, path, lag]
    initial: Array  # the probability of each path before the first period
    cross_products: Array  # [series, group, lag, lag]

    def by_group(self, by_path: Array) -> Array:
        """Add up an array of [series, path, ...] within each group."""
        series, groups = self.cross_products.shape[:2]
        return by_path.reshape(series, groups, -1, *by_path.shape[2:]).sum(axis=2)


def _moments(batch: Batch, params: Array) -> Moments:
    filtered = batched.run_filter(batch, params)
    smoothed, initial = batched.run_smoother(batch, filtered)
    counts = visits = smoothed.sum(axis=0).T
    if batch.left_out.any():
        counts = smoothed.sum(axis=0, where=~batch.left_out[:, None]).T
    sums = np.stack([np.einsum("tkn,tn->kn", smoothed, lag).T for lag in batch.lags], axis=2)
    cross_products = batch.cross_products[:, None]
    if Parameters.of(params, batch.order).sds.shape[1] == 2:
        by_state = smoothed.reshape(len(smoothed), 2, -1, len(params)).sum(axis=2)
        cross_products = np.einsum("tsn,itn,jtn->nsij", by_state, batch.lags, batch.lags)
    return Moments(filtered.loglik, visits, counts, sums, initial.T, cross_products)


def moments(batch: Batch, members: Array, params: Array) -> Moments:
    """The moments of series `members[i]` at `params[i]`, for every i."""
    rows = np.arange(len(members))
    if len(rows) == 1:
        # NumPy adds up a lone column in another order, which would change the last bit.
        rows = rows.repeat(2)
    size = len(rows) * len(paths(batch.order)) * batch.lengths[members].max()
    pieces = np.array_split(rows, min(1 + size // _VALUES_AT_ONCE, len(rows) // 2))
    parts = [_moments(batch.take(members[piece]), params[piece]) for piece in pieces]
    whole = (np.concatenate(field)[: len(members)] for field in zip(*parts, strict=True))
    return Moments(*map(np.ascontiguousarray, whole))


def _scatter(found: Moments, params: Parameters) -> Array:
    """The cross products of the lags' deviations from their paths' means, in each group."""
    means = path_means(params)
    mixed = (found.sums - found.counts[..., None] * means / 2)[..., None] * means[:, :, None]
    half = found.by_group(mixed)
    return found.cross_products - half - half.swapaxes(2, 3)


def _precision(params: Parameters) -> Array:
    """Each group's weight in least squares: the variance in expansion over its own."""
    return (params.sds[:, :1] / params.sds) ** 2


def _mean_equations(found: Moments, params: Parameters) -> tuple[Array, Array]:
    """The weighted least-squares equations for the two means, given the autoregression."""
    order, weights = params.ar.shape[1], params.lag_polynomial[:, None]
    states = paths(order)[:, : order + 1]
    precision = _precision(params).repeat(len(states) // params.sds.shape[1], axis=1)
    loadings = np.stack([(weights * (states == state)).sum(axis=2) for state in (0, 1)], axis=1)
    weighted = loadings * precision[:, None]
    matrix = (weighted[:, :, None] * (loadings * found.counts[:, None])[:, None]).sum(axis=3)
    return matrix, (weighted * (found.sums * weights).sum(axis=2)[:, None]).sum(axis=2)


def _moves(found: Moments) -> tuple[Array, Array]:
    """The expected number of stays in each state, and of exits from it."""
    count = len(found.visits)
    moves = found.visits.reshape(count, 4, -1).sum(axis=2)
    earlier = found.initial
    while earlier.shape[1] > 2:  # the first lags hold transitions too
        moves = moves + earlier.reshape(count, 4, -1).sum(axis=2)
        earlier = earlier.reshape(count, 2, -1).sum(axis=1)
    return moves[:, [0, 3]], moves[:, [2, 1]]


def times(matrices: Array, vectors: Array) -> Array:
    """Multiply each matrix by its vector, in an order that does not depend on the batch."""
    return (matrices * vectors[..., None, :]).sum(axis=-1)


def _solve(matrices: Array, vectors: Array) -> Array:
    # The ridge keeps a state that no period visits from making the equations singular.
    ridge = 1e-9 * np.eye(matrices.shape[1])
    return np.linalg.solve(matrices + ridge, vectors[..., None])[..., 0]


def em_step(found: Moments, params: Parameters) -> Parameters:
    """Re-estimate each block of parameters by weighted least squares, or by counting."""
    new = params._replace(means=_solve(*_mean_equations(found, params)))
    scatter = _scatter(found, new)
    pooled = (scatter * _precision(params)[..., None, None]).sum(axis=1)
    new = new._replace(ar=_solve(pooled[:, 1:, 1:], pooled[:, 1:, 0]))
    weights = new.lag_polynomial[:, None]
    squared_shocks = (times(scatter, weights) * weights).sum(axis=2)
    variances = squared_shocks / np.maximum(found.by_group(found.counts), EDGE)
    stays, exits = _moves(found)
    return new._replace(
        sds=np.sqrt(np.maximum(variances, SMALLEST_SD**2)),
        stay=np.clip(stays / (stays + exits + EDGE), EDGE, 1 - EDGE),
    )


def gradient(found: Moments, params: Parameters) -> Parameters:
    """The gradient of the log-likelihood: its smoothed expectation had the states been seen."""
    means, _, sds, stay = params
    weights = params.lag_polynomial[:, None]
    matrix, right = _mean_equations(found, params)
    lags_times_shock = times(_scatter(found, params), weights) / sds[..., None] ** 2
    excess_variance = (lags_times_shock * weights).sum(axis=2) - found.by_group(found.counts)
    stays, exits = _moves(found)
    # The oldest state is drawn from the long-run distribution, which moves with `stay`.
    oldest = np.stack([found.initial[:, state::2].sum(axis=1) for state in (1, 0)], axis=1)
    long_run = 1 / (1 - stay).sum(axis=1, keepdims=True) - oldest / (1 - stay)
    return Parameters(
        means=(right - times(matrix, means)) / sds[:, :1] ** 2,
        ar=lags_times_shock.sum(axis=1)[:, 1:],
        sds=excess_variance / sds,
        stay=stays / stay - exits / (1 - stay) + long_run,
    )


def hessian(series: Array, params: Parameters) -> Array:
    """The Hessian of one series' log-likelihood, by central differences of the gradient."""
    order, scale = len(params.ar), params.sds.min()
    units = Parameters(np.full(2, scale), np.ones(order), params.sds, np.ones(2))
    steps = 1e-6 * units.vector
    nearby = params.vector + np.vstack([np.diag(steps), -np.diag(steps)])
    found = moments(Batch.of([series], order), np.zeros(len(nearby), dtype=int), nearby)
    above, below = np.split(gradient(found, Parameters.of(nearby, order)).vector, 2)
    second = (above - below) / (2 * steps[:, None])
    return (second + second.T) / 2
