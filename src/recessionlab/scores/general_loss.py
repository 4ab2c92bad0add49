"""A loss that weighs calibration and resolution as the user chooses."""

import math
from typing import Any

from recessionlab.errors import InputError
from recessionlab.scores.calibration import murphy_decomposition


def weighted_loss(
    outcome: Any,
    probability: Any,
    *,
    calibration: float = 1.0,
    resolution: float = 1.0,
    bins: Any = 10,
    centre: str = "mean",
) -> float:
    """Diebold and Rudebusch's (1989) general loss, in its linear form. Lower is better.

    The loss is ``uncertainty + calibration * LSB - resolution * RES``, from the parts of
    `murphy_decomposition`. Weights of 1 give the QPS of the binned forecasts. Other weights need
    not give a proper score: with no weight on calibration, any relabelling of the bins ties.

    Parameters
    ----------
    outcome, probability
        What happened, 0 or 1, and the probability given to it, period by period.
    calibration, resolution
        The price of a unit of local squared bias, and the reward for a unit of resolution.
    bins, centre
        As in `lsb`.

    Examples
    --------
    >>> weighted_loss([0, 0, 1, 1], [0.25, 0.25, 0.75, 0.75], resolution=0.5)
    0.375
    """
    for name, weight in {"calibration": calibration, "resolution": resolution}.items():
        if not 0 <= weight < math.inf:
            raise InputError(f"{name} must be a weight of at least 0, not {weight!r}")
    parts = murphy_decomposition(outcome, probability, bins=bins, centre=centre)
    return parts.uncertainty + calibration * parts.lsb - resolution * parts.res
