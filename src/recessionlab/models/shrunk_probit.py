"""Small probits with a weak prior, for samples that hold only a few recessions."""

import numpy as np

from recessionlab.checks import Array
from recessionlab.models import newton
from recessionlab.models.probit.equations import LINKS

_INTERCEPT_SD, _SLOPE_SD = 5.0, 1.0


def shrunk_probit(outcomes: Array, signals: Array) -> Array:
    """Fit one probit for each row of `outcomes`, and return its probability in every period.

    `outcomes` is (models, periods), with NaN in periods that stay out of the fit; `signals` is
    (models, periods, signals). Signals are standardised over the fitted periods, and their slopes
    get a standard normal prior, so an estimate exists even under separation.

    >>> shrunk_probit(np.array([[0, 0, 1, np.nan]]), np.array([[[0], [0], [1], [1]]])).round(2)
    array([[0.11, 0.11, 0.76, 0.76]])
    """
    used = ~np.isnan(outcomes)
    share = (used / used.sum(axis=1, keepdims=True))[:, :, None]
    centred = signals - (share * signals).sum(axis=1, keepdims=True)
    spread = np.sqrt((share * centred**2).sum(axis=1, keepdims=True))
    standard = centred / np.where(spread > 1e-9, spread, np.inf)
    design = np.concatenate([np.ones_like(share), standard], axis=2)
    sign = np.where(used, 2 * outcomes - 1, 0)
    signed = sign[:, :, None] * design  # zero in the periods that stay out
    precision = np.array([_INTERCEPT_SD**-2] + [_SLOPE_SD**-2] * signals.shape[2])
    probit = LINKS["probit"]

    def log_posterior(params: Array, rows: Array) -> tuple[Array, Array, Array]:
        columns = signed[rows]
        log_cdf, slope, curvature = probit.log_terms((columns @ params[:, :, None])[:, :, 0])
        return (
            log_cdf.sum(axis=1) - params**2 @ precision / 2,
            (slope[:, None] @ columns)[:, 0] - precision * params,
            (columns.transpose(0, 2, 1) * curvature[:, None]) @ columns + np.diag(precision),
        )

    mode = newton.climb(log_posterior, np.zeros((len(outcomes), len(precision))))
    return probit.cdf(design @ (mode.points + mode.next_step)[:, :, None])[:, :, 0]
