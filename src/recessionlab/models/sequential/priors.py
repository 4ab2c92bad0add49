"""Priors for the sequential recursion: the chance of a turn now, given none so far."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import scipy

from recessionlab.checks import Array
from recessionlab.errors import InputError
from recessionlab.scores.inputs import numbers

Prior: TypeAlias = float | Callable[[Array], Any]

# One significant digit from 1e-7 to 0.009, then steps of 0.01.
PRIOR_GRID = (
    *(digit / 10**power for power in range(7, 2, -1) for digit in range(1, 10)),
    *(step / 100 for step in range(1, 100)),
)


@dataclass(frozen=True)
class DurationPrior:
    r"""A prior that changes with the age :math:`a` of the phase, as Weibull durations imply.

    .. math:: \Gamma(a) = 1 - S(a) / S(a - 1), \qquad S(a) = \exp(-(a / scale)^{shape})

    A shape above 1 makes old phases likelier to end; a shape of 1 gives a constant prior.

    >>> DurationPrior(shape=2, scale=10)([1, 10]).round(3).tolist()
    [0.01, 0.173]
    """

    shape: float
    scale: float

    def __post_init__(self) -> None:
        if not (0 < self.shape < np.inf and 0 < self.scale < np.inf):
            raise InputError(f"shape and scale must be positive, not {self.shape}, {self.scale}")

    @classmethod
    def from_durations(cls, durations: Any) -> "DurationPrior":
        """Fit the lengths of completed phases, in periods, by maximum likelihood."""
        lengths = numbers(durations, "durations")
        if lengths.min() <= 0 or np.ptp(lengths) == 0:
            raise InputError("durations must be positive and hold at least two different values")
        shape, _, scale = scipy.stats.weibull_min.fit(lengths, floc=0)
        return cls(float(shape), float(scale))

    def __call__(self, age: Any) -> Array:
        """The prior in a phase's period number `age`, counting from 1."""
        age = np.asarray(age, dtype=float)
        return -np.expm1(((age - 1) / self.scale) ** self.shape - (age / self.scale) ** self.shape)


def priors_by_period(prior: Prior, age: Array) -> Array:
    """The prior of each period, given the age of its phase."""
    try:
        values = np.broadcast_to(prior(age) if callable(prior) else float(prior), age.shape)
    except (TypeError, ValueError) as error:
        raise InputError(f"prior must be a number or a function of the ages: {error}") from error
    outside = ~((values >= 0) & (values <= 1))
    if outside.any():
        raise InputError(f"prior must lie in [0, 1], not {values[outside][0]}")
    return values
