"""Time 500 MSAR(1) fits of 500 periods beside a loop over statsmodels, and compare likelihoods.

The series are the baseline simulation of Camacho, Ramallo and Ruiz, whose weak signal gives the
likelihood many peaks. Both sides use their default settings, except that statsmodels is spared
its standard errors. Times are processor times. Pass a smaller count for a quick look.
"""

import argparse
import time
import warnings

import numpy as np
from statsmodels.tsa.regime_switching.markov_autoregression import MarkovAutoregression

from recessionlab.models.markov import fit_markov_batch
from recessionlab.papers.camacho_ramallo_ruiz import simulate


def plain_loglik(values: np.ndarray) -> float:
    """The maximum that statsmodels finds for the same model."""
    model = MarkovAutoregression(values, k_regimes=2, order=1, switching_ar=False)
    return model.fit(cov_type="none").llf


def main() -> None:
    """Print both times, their ratio and the comparison of likelihoods."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=500, help="how many series")
    _, series = simulate(replications=parser.parse_args().count)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        ours, plain, plain_seconds = [], [], 0.0
        # The machine's speed drifts, so our whole batch is timed beside each fifth of the loop.
        for fifth in np.array_split(series, 5):
            began = time.process_time()
            fits = fit_markov_batch(series, order=1)
            ours.append(time.process_time() - began)
            began = time.process_time()
            plain += [plain_loglik(values) for values in fifth]
            plain_seconds += time.process_time() - began

    ours_seconds = np.mean(ours)
    gap = np.array([fit.loglik for fit in fits]) - plain
    print(f"recessionlab {ours_seconds:.2f} s, statsmodels {plain_seconds:.1f} s")
    print(f"speed-up     {plain_seconds / ours_seconds:.1f} times")
    print(f"{len(gap)} fits, {sum(bool(fit.converged) for fit in fits)} of ours converged")
    print(f"our likelihood is no more than 0.1 lower in {np.mean(gap >= -0.1):.1%}, ", end="")
    print(f"and more than 0.1 higher in {np.mean(gap > 0.1):.1%}")


if __name__ == "__main__":
    main()
