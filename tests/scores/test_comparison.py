"""The Diebold-Mariano test and the block bootstrap."""

import numpy as np
import pytest
import statsmodels.api as sm

from recessionlab.errors import InputError
from recessionlab.scores.comparison import diebold_mariano, skill


def forecasts(seed, n=200):
    rng = np.random.default_rng(seed)
    truth = rng.uniform(size=n)
    return (rng.uniform(size=n) < truth).astype(float), truth, np.full(n, 0.5)


@pytest.mark.parametrize("lags", [0, 3, 8])
def test_diebold_mariano_is_the_hac_t_ratio_of_a_mean(lags):
    y, p, benchmark = forecasts(0)
    regression = sm.OLS((benchmark - y) ** 2 - (p - y) ** 2, np.ones(len(y)))
    options = {"maxlags": lags, "use_correction": False}
    expected = regression.fit(cov_type="HAC", cov_kwds=options, use_t=True)
    test = diebold_mariano(y, p, benchmark, lags=lags)
    assert test == pytest.approx((expected.tvalues[0], expected.pvalues[0]))


@pytest.mark.parametrize(("lags", "variance_of_sum"), [(0, 1 / 2), (1, 1 / 4), (3, 1 / 8)])
def test_diebold_mariano_by_hand(lags, variance_of_sum):
    # The gains are 1 and 0: each is 1/2 from their mean, on opposite sides.
    test = diebold_mariano([1, 1], [1, 1], [0, 1], lags=lags)
    assert test.statistic == pytest.approx(1 / np.sqrt(variance_of_sum))


def test_identical_forecasts_have_no_test():
    y, p, _ = forecasts(0)
    assert np.isnan(diebold_mariano(y, p, p)).all()
    assert skill(y, p, p) == (0, 0, 0)


def test_the_interval_covers_the_true_skill_about_as_often_as_it_says():
    # A calibrated uniform forecast has a Brier score of 1/6, against 1/4 for the constant.
    intervals = [skill(*forecasts(seed), draws=400) for seed in range(200)]
    assert 0.82 < np.mean([low < 1 / 3 < high for _, low, high in intervals]) < 0.96


def test_blocks_widen_the_interval_when_errors_come_in_runs():
    runs = [np.repeat(values, 8) for values in forecasts(1, n=30)]
    single, blocked = skill(*runs, block=1), skill(*runs, block=16)
    assert blocked.high - blocked.low > 1.5 * (single.high - single.low)


def test_a_bad_benchmark_is_named():
    with pytest.raises(InputError, match="benchmark must lie in"):
        skill([0, 1], [0.2, 0.8], [0.5, 2])
