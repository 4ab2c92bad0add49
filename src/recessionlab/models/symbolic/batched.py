"""The forecast of `forecast`, at every origin of many series at once.

The plain lines start afresh at each origin. A simulation has hundreds of origins in each of
hundreds of series, so these kernels keep running sums. The tests hold them to the plain lines.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from recessionlab.checks import Array
from recessionlab.models.symbolic import patterns

_ORIGINS_AT_ONCE = 48


def expanding_autocorrelations(values: Array, lags: int) -> Array:
    """Sample autocorrelations of the data up to each period from `lags` on: [..., period, lag].

    They count as zero while the series has been constant.
    """
    values = values - values[..., :1]
    count = np.arange(1, values.shape[-1] + 1)[lags:]
    sums = np.insert(values.cumsum(axis=-1), 0, 0, axis=-1)
    mean = sums[..., count] / count
    covariances = []
    for lag in range(lags + 1):
        products = (values[..., lag:] * values[..., : values.shape[-1] - lag]).cumsum(axis=-1)
        both_ends = sums[..., count - lag] + sums[..., count] - sums[..., [lag]]
        covariances.append(products[..., lags - lag :] - mean * (both_ends - (count - lag) * mean))
    variance = np.where(covariances[0] > 0, covariances[0], np.inf)
    return np.stack(covariances[1:], axis=-1) / variance[..., None]


def critical_growth(values: Array, horizon: int) -> Array:
    """For each history, the growth rate today below which its replay ends in two declines."""
    runs = sliding_window_view(values, horizon + 1, axis=-1)
    return runs[..., 0] - np.maximum(runs[..., -2], runs[..., -1])


def expanding_shares(values: Array, horizon: int, family: Array, weights: Array) -> Array:
    """The forecast at each origin from `horizon` on, using the histories that have ended by then.

    History i belongs to `family[i]`, whose weight at origin t is `weights[t, family[i]]`. Each
    array may hold many series along its leading axes.
    """
    critical, today = critical_growth(values, horizon)[..., None, :], values[..., horizon:, None]
    member = np.eye(weights.shape[-1], dtype=np.float32).take(family, axis=0)
    hits = np.empty_like(member)
    ended = np.tri(_ORIGINS_AT_ONCE, dtype=bool)
    for first in range(0, family.shape[-1], _ORIGINS_AT_ONCE):
        last = min(first + _ORIGINS_AT_ONCE, family.shape[-1])
        declines = today[..., first:last, :] < critical[..., :last]
        declines[..., first:] &= ended[: last - first, : last - first]
        hits[..., first:last, :] = declines.astype(np.float32) @ member[..., :last, :]
    counts = np.stack([hits, member.cumsum(axis=-2)], dtype=float)
    declining, every = np.einsum("...f,...f->...", counts, weights)
    return declining / every


def expanding_probabilities(values: Array, horizon: int, weighted: bool) -> Array:
    """One series' forecast at each origin from `horizon` on."""
    if not weighted:
        count = len(values) - horizon
        return expanding_shares(values, horizon, np.zeros(count, dtype=int), np.ones((count, 1)))
    rho = expanding_autocorrelations(values, horizon)
    pieces = np.array_split(rho, 1 + len(rho) // 16)  # to bound the integrals' memory
    weights = np.vstack([patterns.family_probabilities(piece) for piece in pieces])
    return expanding_shares(values, horizon, patterns.history_families(values, horizon), weights)
