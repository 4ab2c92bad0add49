"""The likelihood of `equations`, with exact derivatives, for many samples at once.

An expanding window asks for hundreds of fits, and a Python loop over periods inside each step of
each would take most of the time. Here whole arrays of samples move together, with no such loop.
The tests hold the results to the plain lines of `equations`.

Each sample is the first `length` periods of the same data. The index starts at its unconditional
mean m, so with regressors z and slopes b it can be written

    index_t = m + d_t,    d_t = alpha_1 d_{t-1} + ... + alpha_p d_{t-p} + (z_t - mean z)' b,

with d zero before the sample. The *centred* parameters (m, b, alpha) are better conditioned than
(intercept, b, alpha) and leave no start-up terms in the derivatives, so the optimiser uses them.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dtbtrs

from recessionlab.checks import Array
from recessionlab.models.probit.equations import Link


class Evaluation(NamedTuple):
    """The likelihood at one point for each sample. Time is the last axis."""

    loglik: Array
    gradient: Array
    information: Array  # minus the Hessian
    gauss_newton: Array  # its part that is never indefinite
    jacobian: Array  # derivatives of the index
    residual: Array  # derivative of each period's log-likelihood in the index


class Derivatives(NamedTuple):
    """The whole sample's derivatives in (constant, slopes, alpha). Periods are rows."""

    scores: Array
    hessian: Array
    jacobian: Array  # of the index


class Recursion:
    """Solves d_t = alpha' (d_{t-1}, ..., d_{t-p}) + u_t, with its own alpha for each sample.

    Laid end to end, the samples form one banded triangular system, which LAPACK solves without
    a Python loop over time.
    """

    def __init__(self, alpha: Array, periods: int) -> None:
        samples, order = alpha.shape
        bands = np.zeros((samples, periods, order + 1))
        for lag in range(1, order + 1):
            bands[:, : max(periods - lag, 0), lag] = -alpha[:, [lag - 1]]
        self._bands = bands.reshape(-1, order + 1).T

    def __call__(self, inputs: Array, *, backward: bool = False) -> Array:
        """Filter `inputs`, whose last two axes are samples and periods."""
        if len(self._bands) == 1:
            return inputs
        columns = inputs.reshape(-1, self._bands.shape[1]).T
        solved, _ = dtbtrs(self._bands, columns, "L", "T" if backward else "N", "U")
        return solved.T.reshape(inputs.shape)


def lagged(values: Array, lag: int) -> Array:
    """Shift along the last axis, filling the start with zeros."""
    shifted = np.zeros_like(values)
    shifted[..., lag:] = values[..., :-lag]
    return shifted


def stationary(alpha: Array) -> Array:
    """Whether each row of index coefficients has all its roots inside the unit circle."""
    samples, order = alpha.shape
    if order <= 1:
        return np.abs(alpha).max(axis=1, initial=0) < 1
    companion = np.tile(np.eye(order, k=-1), (samples, 1, 1))
    companion[:, 0] = alpha
    return np.abs(np.linalg.eigvals(companion)).max(axis=1) < 1


@dataclass(frozen=True)
class Likelihood:
    """The data of a model: 0/1 outcomes, and regressors with one row each and no constant.

    The first `hold_back` periods count in the regressors' means but not in the likelihood.
    """

    outcome: Array
    regressors: Array
    order: int
    hold_back: int
    link: Link

    @property
    def first_alpha(self) -> int:
        """Where the index coefficients start in a parameter vector."""
        return 1 + len(self.regressors)

    @cached_property
    def _running_means(self) -> Array:
        return np.cumsum(self.regressors, axis=1) / np.arange(1, len(self.outcome) + 1)

    def means(self, lengths: Array) -> Array:
        """The regressors' means in each sample, one row a sample."""
        return self._running_means[:, lengths - 1].T

    def split(self, params: Array) -> tuple[Array, Array, Array]:
        """Each row's first parameter (the constant or the mean), its slopes and its alphas."""
        return params[:, 0], params[:, 1 : self.first_alpha], params[:, self.first_alpha :]

    def to_centred(self, params: Array, lengths: Array) -> Array:
        """Replace each constant with the unconditional mean of the index."""
        constant, slopes, alpha = self.split(params)
        level = (constant + (self.means(lengths) * slopes).sum(1)) / (1 - alpha.sum(1))
        return np.column_stack([level, slopes, alpha])

    def from_centred(self, centred: Array, lengths: Array) -> Array:
        """The inverse of `to_centred`."""
        level, slopes, alpha = self.split(centred)
        constant = level * (1 - alpha.sum(1)) - (self.means(lengths) * slopes).sum(1)
        return np.column_stack([constant, slopes, alpha])

    def index(self, centred: Array, lengths: Array) -> Array:
        """The index over all periods, under each sample's parameters."""
        level, slopes, alpha = self.split(centred)
        news = slopes @ self.regressors - (slopes * self.means(lengths)).sum(1, keepdims=True)
        deviation, counted = np.zeros_like(news), news[:, self.hold_back :]
        deviation[:, self.hold_back :] = Recursion(alpha, counted.shape[1])(counted)
        return level[:, None] + deviation

    def evaluate(self, centred: Array, lengths: Array) -> Evaluation:
        """The log-likelihood and its exact derivatives in the centred parameters."""
        end, first_alpha = int(lengths.max()), self.first_alpha
        level, slopes, alpha = self.split(centred)
        recursion = Recursion(alpha, end - self.hold_back)
        window = self.regressors[:, None, self.hold_back : end]
        columns = recursion(window - self.means(lengths).T[:, :, None])
        deviation = np.einsum("kst,sk->st", columns, slopes)
        stacked = np.empty((centred.shape[1], *deviation.shape))
        stacked[0], stacked[1:first_alpha] = 1.0, columns
        if self.order:
            twice_filtered = recursion(deviation)
            for lag in range(1, self.order + 1):
                stacked[first_alpha + lag - 1] = lagged(twice_filtered, lag)
        jacobian = stacked.transpose(1, 0, 2)

        sign = 2 * self.outcome[self.hold_back : end] - 1
        inside = np.arange(self.hold_back, end) < lengths[:, None]
        log_cdf, residual, weight = np.zeros((3, *deviation.shape))
        margin = (sign * (level[:, None] + deviation))[inside]
        log_cdf[inside], residual[inside], weight[inside] = self.link.log_terms(margin)
        residual *= sign

        gradient = (jacobian @ residual[:, :, None])[:, :, 0]
        gauss_newton = (jacobian * weight[:, None, :]) @ jacobian.transpose(0, 2, 1)
        information = gauss_newton.copy()
        if self.order:
            # One backward pass sums residual * second derivative without forming the latter.
            adjoint = recursion(residual, backward=True)
            for lag in range(1, self.order + 1):
                cross = (jacobian[:, 1:, :-lag] @ adjoint[:, lag:, None])[:, :, 0]
                information[:, first_alpha + lag - 1, 1:] -= cross
                information[:, 1:, first_alpha + lag - 1] -= cross
        return Evaluation(log_cdf.sum(1), gradient, information, gauss_newton, jacobian, residual)

    def derivatives(self, params: Array) -> Derivatives:
        """The whole sample's derivatives, carried by the chain rule to the usual parameters."""
        lengths = np.array([len(self.outcome)])
        centred = self.to_centred(params[None], lengths)
        at = self.evaluate(centred, lengths)
        scale = 1 / (1 - params[self.first_alpha :].sum())
        is_alpha = np.arange(len(params)) >= self.first_alpha
        level_slope = scale * np.r_[1, self.means(lengths)[0], np.full(self.order, centred[0, 0])]
        level_curvature = scale * (
            np.outer(level_slope, is_alpha) + np.outer(is_alpha, level_slope)
        )
        chain = np.eye(len(params))
        chain[0] = level_slope
        jacobian = at.jacobian[0].T @ chain
        hessian = at.gradient[0, 0] * level_curvature - chain.T @ at.information[0] @ chain
        return Derivatives(jacobian * at.residual[0][:, None], hessian, jacobian)
