"""Wecker's exact forecast against his simulation, SciPy and statsmodels."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.regression.linear_model import OLS
from statsmodels.tsa.ar_model import AutoReg

from recessionlab import data
from recessionlab.errors import InputError
from recessionlab.models.wecker import Wecker, both_below

GROWTH = data.gdp_growth("2022-10").loc["1955Q2":"2019Q4"]


def test_estimates_are_least_squares():
    fit, theirs = Wecker(GROWTH).fit(), AutoReg(GROWTH.to_numpy(), 2).fit()
    assert np.allclose(fit.params.iloc[:3], theirs.params)
    assert fit.params["sd"] ** 2 == pytest.approx(theirs.ssr / (theirs.nobs - 3))


def test_errors_and_likelihood_match_statsmodels():
    fit = Wecker(GROWTH).fit()
    lags = pd.concat([GROWTH.shift(1), GROWTH.shift(2)], axis=1).assign(constant=1).iloc[2:]
    theirs = OLS(GROWTH.iloc[2:].to_numpy(), lags.to_numpy()[:, [2, 0, 1]]).fit()
    assert np.allclose(fit.standard_errors().iloc[:3], theirs.bse)
    assert np.allclose(fit.conf_int(0.9).iloc[:3], theirs.conf_int(0.1), atol=1e-3)
    peak = fit.model.at({**fit.params, "sd": np.sqrt(theirs.ssr / theirs.nobs)})
    assert peak.loglik == pytest.approx(theirs.llf)
    assert 0 < peak.loglik - fit.loglik < 0.02
    assert fit.fitted["2009Q1"] == pytest.approx(fit.forecast("2008Q4")["2009Q1"])


def test_the_bivariate_normal_matches_scipy():
    for a, b, r in product((-2, 0, 0.7), (-0.3, 0, 1.5), (-0.8, 0, 0.6)):
        expected = stats.multivariate_normal.cdf([a, b], cov=[[1, r], [r, 1]])
        assert both_below(np.array(a), np.array(b), r) == pytest.approx(expected, abs=2e-5)


@pytest.mark.parametrize("slopes", [[-0.6], [0.5, 0.3], [0.4, -0.3, 0.2, 0.1]])
@pytest.mark.parametrize("origin", ["2006Q1", "2008Q4"])
def test_exact_matches_simulated(slopes, origin):
    fit = Wecker(GROWTH, len(slopes)).at([0.2, *slopes, 0.9])
    simulated = fit.simulated_forecast(origin, steps=5, draws=200_000, seed=0)
    pd.testing.assert_series_equal(fit.forecast(origin, steps=5), simulated, atol=0.004)


def test_two_declines_next_quarter_need_one_now():
    ahead = Wecker(GROWTH).fit().forecasts(1)["probability"]
    assert ((ahead > 0) == (GROWTH.iloc[1:] < 0)).all()


def test_forecasts_are_dated_and_do_not_look_ahead():
    fit = Wecker(GROWTH).fit()
    cut = Wecker(GROWTH.loc[:"1990Q4"]).at(fit.params).forecast(steps=3)
    assert cut.equals(fit.forecast("1990Q4", steps=3))
    row = fit.forecasts(3).loc["1990Q4"]
    assert row["probability"] == pytest.approx(cut[row["target"]])
    assert row["target"] == pd.Period("1991Q3")


def test_paths_start_at_the_origin_and_follow_the_seed():
    fit = Wecker(GROWTH).fit()
    paths = fit.paths("2008Q4", steps=2, draws=5, seed=1)
    assert (paths[pd.Period("2008Q4")] == GROWTH["2008Q4"]).all()
    assert paths.equals(fit.paths("2008Q4", steps=2, draws=5, seed=1))
    assert not paths.equals(fit.paths("2008Q4", steps=2, draws=5, seed=2))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Wecker([1.0] * 40).fit(), "constant"),
        (lambda: Wecker(range(40)).fit(), "exactly"),
        (lambda: Wecker([1, 2, 0, 3]).fit(), "needs 6 periods"),
        (lambda: Wecker(GROWTH.mask(GROWTH.index == "1990Q2")), "1990Q2"),
        (lambda: Wecker(GROWTH, 0), "order"),
        (lambda: Wecker(GROWTH).at([0, 0, 0, -1]), "sd must be positive"),
        (lambda: Wecker(GROWTH).fit().forecast("1955Q2"), "from 1955Q3"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
