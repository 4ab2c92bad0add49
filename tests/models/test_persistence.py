"""The persistence model against plain loops, closed forms and simulation."""

import pickle
from itertools import product

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy import optimize
from scipy.special import expit, logit

from recessionlab.errors import ConvergenceWarning, InputError, SeparationWarning
from recessionlab.models.persistence import (
    PersistenceModel,
    persistence_backward,
    persistence_subsets,
    simulate_persistence,
)
from recessionlab.models.persistence.batched import derivatives
from recessionlab.models.persistence.chain import log_likelihood

TRUTH = {"constant": 1.0, "signal": 1.5, "noise": 0.0, "pi": 0.3}
MONTHS = pd.period_range("1950-01", periods=600, freq="M")


def simulated(index, seed=0):
    generator = np.random.default_rng(seed)
    x = pd.DataFrame(generator.normal(size=(len(index), 2)), index, ["signal", "noise"])
    theta = expit(TRUTH["constant"] + TRUTH["signal"] * x["signal"].iloc[:-1])
    return pd.Series(simulate_persistence(theta, TRUTH["pi"], generator), index), x


@pytest.fixture(scope="module")
def sample():
    return simulated(MONTHS)


def move(before, after, theta, pi):
    return theta * (before == after) + (1 - theta) * (pi if after else 1 - pi)


def paths(state, thetas, pi):
    for path in product((0, 1), repeat=len(thetas)):
        states = (state, *path)
        yield states, np.prod([move(*states[j : j + 2], t, pi) for j, t in enumerate(thetas)])


@pytest.mark.parametrize("horizon", [0, 1, 3])
def test_likelihood_matches_a_plain_loop(sample, horizon):
    y, x = sample
    first = max(horizon - 1, 0)
    total = np.log(0.3 if y.iloc[first] else 0.7)
    for t in range(first + 1, len(y)):
        theta = expit(1 + 1.5 * x["signal"].iloc[t - horizon])
        total += np.log(move(y.iloc[t - 1], y.iloc[t], theta, 0.3))
    assert PersistenceModel(y, x, horizon).loglik(TRUTH) == pytest.approx(total, abs=1e-9)


def test_derivatives_match_finite_differences(sample):
    model, point = PersistenceModel(*sample), np.array([0.4, 1.0, -0.3, 0.2])
    numeric = optimize.approx_fprime
    np.testing.assert_allclose(model.score(point), numeric(point, model.loglik), atol=1e-3)
    np.testing.assert_allclose(model.hessian(point), numeric(point, model.score), atol=1e-2)


def test_fit_agrees_with_a_general_optimiser(sample):
    model = PersistenceModel(*sample)
    bounds = [(None, None)] * 3 + [(0.01, 0.99)]
    other = optimize.minimize(lambda p: -model.loglik(p), [0, 0, 0, 0.5], bounds=bounds)
    fit = model.fit()
    assert fit.converged
    assert fit.loglik >= -other.fun - 1e-9
    np.testing.assert_allclose(fit.params, other.x, atol=2e-3)
    assert np.abs(model.score(fit.params)).max() < 1e-6


def test_intervals_cover_the_truth(sample):
    truth = PersistenceModel(*sample).at(TRUTH)
    fits = [PersistenceModel(truth.simulate(seed), sample[1]).fit() for seed in range(100)]
    covered = [(fit.params - truth.params).abs() < 1.96 * fit.standard_errors() for fit in fits]
    assert np.mean(covered, axis=0).min() > 0.88
    assert np.mean(covered) < 0.99


def test_units_of_the_covariates_do_not_matter(sample):
    y, x = sample
    fit, rescaled = PersistenceModel(y, x).fit(), PersistenceModel(y, 1e-4 * x + 0.05).fit()
    np.testing.assert_allclose(rescaled.fitted, fit.fitted, atol=1e-8)


def test_two_state_chain_by_hand():
    chain = PersistenceModel([0, 1]).at([logit(0.65), 2 / 7])
    assert chain.forecast(steps=3).tolist() == pytest.approx([0.75, 0.5875, 0.481875])
    assert chain.forecast(steps=200).iloc[-1] == pytest.approx(2 / 7)
    assert chain.onset_probability(steps=1) == 0
    assert chain.onset_probability(steps=2) == pytest.approx(0.25 * 0.10)


@pytest.mark.parametrize("future", ["last", "mean"])
@pytest.mark.parametrize("state", [0, 1])
def test_late_state_forecasts_match_a_sum_over_paths(sample, state, future):
    y, x = sample
    origin = y.index[100:][y.iloc[100:] == state][0]
    known = x.loc[: origin + 2]
    fit = PersistenceModel(y.loc[:origin], known).at(TRUTH)
    unknown = known["signal"].iloc[-1] if future == "last" else known["signal"].mean()
    thetas = expit(1 + 1.5 * np.r_[known["signal"].iloc[-3:], [unknown] * 3])
    listed = list(paths(state, thetas, 0.3))

    forecast = fit.forecast(steps=6, future=future)
    assert list(forecast.index) == [origin + step for step in range(1, 7)]
    expected = [sum(chance * states[step] for states, chance in listed) for step in range(1, 7)]
    np.testing.assert_allclose(forecast, expected)
    for first in (1, 3, 6):
        onset = sum(c for states, c in listed if (np.diff(states)[first - 1 :] == 1).any())
        ours = fit.onset_probability(steps=6, first_step=first, future=future)
        assert ours == pytest.approx(onset)


@pytest.mark.parametrize("future", ["last", "mean"])
@pytest.mark.parametrize("horizon", [0, 1, 4])
def test_no_forecast_looks_past_its_origin(sample, horizon, future):
    y, x = sample
    origin, after = MONTHS[300], MONTHS[301:]
    other_y, other_x = y.copy(), x.copy()
    other_y[after], other_x.loc[after] = 1 - y[after], 9.0

    def outputs(outcome, covariates):
        fit = PersistenceModel(outcome, covariates, horizon).at(TRUTH)
        options = {"steps": 6, "future": future}
        row = fit.forecasts(origin, origin, **options)["probability"]
        return [*fit.forecast(origin, **options), fit.onset_probability(origin, **options), *row]

    assert outputs(y, x) == outputs(other_y, other_x) == outputs(y[:origin], x[:origin])


def test_one_step_forecasts_are_the_fitted_values(sample):
    fit = PersistenceModel(*sample).at(TRUTH)
    table = fit.forecasts(MONTHS[0], MONTHS[-2]).set_index("target")
    pd.testing.assert_series_equal(table["probability"], fit.fitted, check_names=False)


def test_both_variances_match_simulated_errors():
    y, x = simulated(pd.RangeIndex(100_000))
    table = PersistenceModel(y, x).at(TRUTH).forecasts(0, len(y) - 2)
    squared = (y.to_numpy()[1:] - table["probability"]) ** 2
    assert squared.mean() == pytest.approx(table["unconditional_variance"].mean(), rel=0.02)
    for _, rows in table.groupby(y):
        assert squared[rows.index].mean() == pytest.approx(rows["variance"].mean(), rel=0.03)


def test_simulation_is_seeded_and_dated(sample):
    fit = PersistenceModel(*sample).at(TRUTH)
    assert fit.simulate(1).equals(fit.simulate(1))
    assert not fit.simulate(1).equals(fit.simulate(2))
    assert fit.simulate(1).index.equals(MONTHS)


def test_selection_keeps_the_signal_and_drops_the_noise(sample):
    model = PersistenceModel(*sample, horizon=1)
    steps = persistence_backward(model)
    assert steps[["weakest", "dropped"]].to_numpy().tolist() == [["noise", True], ["signal", False]]
    subsets = persistence_subsets(model)
    assert list(subsets.index) == ["signal + noise", "signal", "noise", "none"]
    assert subsets["bic"].idxmin() == "signal"
    loglik = subsets.loc["signal", "loglik"]
    assert subsets.loc["signal", "bic"] == pytest.approx(-2 * loglik + 3 * np.log(600))
    assert subsets.loc["signal", "aicc"] == pytest.approx(-2 * loglik + 6 + 24 / 596)


def test_smaller_models_keep_the_sample_and_others_are_refused(sample):
    model = PersistenceModel(*sample, horizon=6)
    assert model.fit().likelihood_ratio(model.keeping([]).fit()).df == 2
    with pytest.raises(InputError, match="same sample"):
        model.fit().likelihood_ratio(PersistenceModel(sample[0]).fit())


def test_separation_is_reported_and_forecasts_stay_finite():
    y = np.array(([0] * 9 + [1] * 3) * 4)
    switch_follows = np.abs(np.diff(y, append=y[-1]))
    with pytest.warns(SeparationWarning, match="separation"):
        fit = PersistenceModel(y, switch_follows).fit()
    assert (fit.converged, fit.separated) == (False, True)
    assert fit.standard_errors().isna().all()
    assert fit.forecast(steps=3).between(0, 1).all()
    assert "NOT CONVERGED (separation)" in repr(fit.summary())


def test_a_state_that_alternates_has_no_finite_estimate():
    with pytest.warns(SeparationWarning):
        assert not PersistenceModel([0, 1] * 20).fit().converged


def test_running_out_of_iterations_is_reported(sample):
    with pytest.warns(ConvergenceWarning, match="no convergence"):
        fit = PersistenceModel(*sample).fit(max_iterations=1)
    assert (fit.converged, fit.separated) == (False, False)


def test_the_batched_likelihood_is_the_plain_one():
    generator = np.random.default_rng(1)
    states, regressors = generator.integers(2, size=(3, 41)), generator.normal(size=(40, 2))
    beta, pi = 30 * generator.normal(size=(3, 2)), generator.uniform(size=3)
    plain = [log_likelihood(states[j], regressors @ beta[j], pi[j]) for j in range(3)]
    np.testing.assert_allclose(derivatives(states, regressors, beta, pi)[0], plain)


@pytest.mark.parametrize("horizon", [1, 3])
def test_expanding_forecasts_are_refits_on_the_past_alone(sample, horizon):
    y, x = sample
    table = PersistenceModel(y, x, horizon).expanding_forecasts(MONTHS[-5])
    assert list(table.columns) == [
        "target",
        "probability",
        "loglik",
        "converged",
        *TRUTH,
        "outcome",
    ]
    for origin, row in table.iterrows():
        fit = PersistenceModel(y[:origin], x[:origin], horizon).fit()
        assert row["probability"] == fit.forecast()[row["target"]]
        assert row[["loglik", *TRUTH]].tolist() == pytest.approx([fit.loglik, *fit.params])
    np.testing.assert_array_equal(table["outcome"], y.reindex(table.index + horizon))


def test_expanding_forecasts_name_the_origins_with_no_estimate():
    with pytest.warns(SeparationWarning, match="ending 38, 39,"):
        assert not PersistenceModel([0, 1] * 20).expanding_forecasts(38)["converged"].any()


def test_frozen_forecasts_carry_the_state_of_their_target(sample):
    table = PersistenceModel(*sample).at(TRUTH).forecasts(MONTHS[0], steps=2)
    np.testing.assert_array_equal(table["outcome"], sample[0].shift(-2))


def test_covariates_may_start_and_end_at_different_dates(sample):
    y, x = sample
    ragged = pd.concat([x["signal"].iloc[:-1], x["noise"].iloc[30:]], axis=1)
    expected = PersistenceModel(y.iloc[30:], x.iloc[30:]).fit().params
    pd.testing.assert_series_equal(PersistenceModel(y, ragged).fit().params, expected)


def test_a_frozen_fit_keeps_its_estimates_and_errors_on_later_data(sample):
    y, x = sample
    fit = PersistenceModel(y.iloc[:300], x).fit()
    later = fit.apply(y, x)
    assert later.fitted.equals(PersistenceModel(y, x).at(fit.params).fitted)
    assert later.apply(y.iloc[400:], x).standard_errors().equals(fit.standard_errors())
    with pytest.raises(InputError, match="in order: signal, noise"):
        fit.apply(y, x["signal"])


def test_a_fit_shows_plots_and_pickles(sample):
    fit = PersistenceModel(*sample).fit()
    copy = pickle.loads(pickle.dumps(fit))
    assert repr(copy) == repr(fit.summary())
    assert copy.forecast(steps=3).equals(fit.forecast(steps=3))
    np.testing.assert_array_equal(fit.plot(Figure().subplots()).lines[0].get_ydata(), fit.fitted)
    widths = fit.conf_int().diff(axis=1)["upper"]
    np.testing.assert_allclose(widths, 2 * 1.959964 * fit.standard_errors(), rtol=1e-6)


def test_start_and_end_stamps_align(sample):
    y, x = sample
    stamped = PersistenceModel(y.to_timestamp(), x.to_timestamp(how="end"))
    assert stamped.loglik(TRUTH) == PersistenceModel(y, x).loglik(TRUTH)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda y, x: PersistenceModel(y, x.drop(MONTHS[5])), "skips 1950-06"),
        (lambda y, x: PersistenceModel(y, x.where(x.index.to_series() != MONTHS[5])), "06.*ffill"),
        (lambda y, x: PersistenceModel(y, x.assign(noise=np.nan)), "noise.*missing"),
        (lambda y, x: PersistenceModel(y, x).expanding_forecasts("1950-02"), "too short"),
        (lambda y, x: PersistenceModel(2 * y, x), "must be 0 or 1"),
        (lambda y, x: PersistenceModel(y, x.iloc[:-2]), "covariates end in 1999-10"),
        (lambda y, x: PersistenceModel(y, x.iloc[9:], start="1950-02"), "try 1950-10"),
        (lambda y, x: PersistenceModel(y.iloc[:1]), "no move"),
        (lambda y, x: PersistenceModel(y, x.assign(pi=1)), "names repeat"),
        (lambda y, x: PersistenceModel(0 * y, x).fit(), "never changes"),
        (lambda y, x: PersistenceModel(y.iloc[:4], x).fit(), "too short"),
        (lambda y, x: PersistenceModel(y, x.assign(twin=2 * x["noise"])).fit(), "twin is constant"),
        (lambda y, x: PersistenceModel(y, x).at([0, 0, 0, 1]), "strictly between"),
        (lambda y, x: PersistenceModel(y, x).at({"pi": 0.5}), "must name exactly"),
        (lambda y, x: PersistenceModel(y, x).at(TRUTH).forecast("2020-01"), "origin must be"),
        (lambda y, x: PersistenceModel(y, x).at(TRUTH).forecast(future="next"), "last, mean"),
        (lambda y, x: PersistenceModel(y).at([0, 0.5]).onset_probability(first_step=2), "beyond"),
        (lambda y, x: persistence_backward(PersistenceModel(y, x), level=5), "level"),
        (lambda y, x: simulate_persistence([1.2], 0.5, seed=0), "between 0 and 1"),
    ],
)
def test_bad_input_names_its_cause(sample, action, message):
    with pytest.raises(InputError, match=message):
        action(*sample)
