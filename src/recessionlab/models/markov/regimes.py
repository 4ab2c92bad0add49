"""Rules of thumb for whether two fitted regimes look like expansion and recession.

The likelihood rewards any split that explains the data: one wild quarter against the rest, or
fast decades against slow ones. These rules name such fits. They are not statistical tests.
"""

from collections.abc import Sequence

import numpy as np

from recessionlab.checks import Array
from recessionlab.models.markov.batched import Batch
from recessionlab.models.markov.hamilton import Parameters
from recessionlab.models.markov.moments import moments

_SMALLEST_SHARE = 0.025  # of the sample, for a regime to be more than a few outliers
_FEWEST_PERIODS = 1.5  # the same, in a short sample


def problem(params: Parameters, in_recession: float, nobs: int) -> str | None:
    """What is wrong with regimes that put `in_recession` of `nobs` periods in recession, if any."""
    for name, periods in (("recession", in_recession), ("expansion", nobs - in_recession)):
        if periods < max(_SMALLEST_SHARE * nobs, _FEWEST_PERIODS):
            return (
                f"the {name} regime is captured by outliers: it holds about "
                f"{abs(periods):.0f} of {nobs} periods"
            )
    if in_recession > nobs / 2:
        reason = f"the recession regime holds {in_recession / nobs:.0%} of the periods"
    elif params.means[1] > 0:
        reason = f"mean growth in the recession regime is positive ({params.means[1]:.2g})"
    elif params.stay.sum() <= 1:
        reason = "a recession is no likelier after a recession than after an expansion"
    else:
        return None
    return f"the regimes are no business cycle: {reason}"


def problems(series: Sequence[Array], params: Array, order: int) -> list[str | None]:
    """The `problem` of each series at its row of `params`, by smoothed probabilities."""
    batch = Batch.of(series, order)
    counts = moments(batch, np.arange(len(series)), params).counts
    in_recession = counts[:, counts.shape[1] // 2 :].sum(axis=1)
    return list(
        map(problem, (Parameters.of(row, order) for row in params), in_recession, batch.nobs)
    )
