"""Time Kauppi and Saikkonen's Table 4 beside the plain way of computing it.

The plain way refits at each origin: statsmodels' Probit, or SciPy's BFGS with numerical
gradients where the index has a lag. Its likelihood is vectorised, and it is timed on the fits
alone, while the package is timed on fits, forecasts and scores.
"""

import time
import warnings

import numpy as np
import pandas as pd
from scipy import optimize, signal, special
from statsmodels.discrete.discrete_model import Probit

from recessionlab.papers import kauppi_saikkonen as paper


def negative_loglik(params: np.ndarray, y: np.ndarray, x: np.ndarray) -> float:
    """The autoregressive model's objective, with the paper's starting value."""
    alpha, drive = params[-1], x @ params[:-1]
    index, _ = signal.lfilter([1], [1, -alpha], drive[1:], zi=[alpha * drive.mean() / (1 - alpha)])
    return -special.log_ndtr((2 * y[1:] - 1) * index).sum()


def plain_logliks(name: str, horizon: int) -> tuple[np.ndarray, np.ndarray]:
    """The maximum at each origin, and whether the plain search stayed stationary."""
    design = paper.model(name, horizon).design
    y, x = design.outcome, np.column_stack([np.ones(len(design.outcome)), design.regressors.T])
    logliks, admissible = [], []
    for length in design.origins("1978Q1", pd.Period("2005Q1") - horizon) + 1:
        if design.index_lags:
            start = np.zeros(x.shape[1] + 1)
            found = optimize.minimize(negative_loglik, start, (y[:length], x[:length]), "BFGS")
            logliks.append(-found.fun)
            admissible.append(abs(found.x[-1]) < 1)
        else:
            logliks.append(Probit(y[:length], x[:length]).fit(disp=False).llf)
            admissible.append(True)
    return np.array(logliks), np.array(admissible)


def main() -> None:
    """Print both times, their ratio and the comparison of likelihoods."""
    cells = [(name, horizon) for name in paper.MODELS for horizon in paper.HORIZONS]
    paper.sample()
    ours_seconds, plain_seconds = [], []
    for _ in range(3):
        began = time.perf_counter()
        for cell in cells:  # not through `forecast_table`, which caches
            paper.pseudo_r2(paper.recursive_forecasts(*cell))
        ours_seconds.append(time.perf_counter() - began)
        began = time.perf_counter()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            plain = [plain_logliks(*cell) for cell in cells]
        plain_seconds.append(time.perf_counter() - began)

    ours = np.concatenate([paper.recursive_forecasts(*cell)["loglik"] for cell in cells])
    logliks, admissible = map(np.concatenate, zip(*plain, strict=True))
    gap = ours - logliks
    print(f"recessionlab {min(ours_seconds):.2f} s, plain {min(plain_seconds):.2f} s (best of 3)")
    print(f"speed-up     {min(plain_seconds) / min(ours_seconds):.1f} times")
    print(f"{len(gap)} fits: ours lower by over 1e-6 in {(gap < -1e-6).sum()}, ", end="")
    print(f"higher by over 1e-3 in {(gap > 1e-3).sum()}; smallest gap {np.nanmin(gap):.1e}")
    print(f"the plain search ended outside |alpha| < 1 in {(~admissible).sum()} fits, ", end="")
    print(f"{(~admissible & (gap < -1e-6)).sum()} of them with a higher likelihood")


if __name__ == "__main__":
    main()
