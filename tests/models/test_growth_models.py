"""What the three models of one growth series have in common."""

import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from recessionlab import data
from recessionlab.models import MarkovSwitching, NonparametricForecaster, Wecker

GROWTH = data.gdp_growth("2022-10").loc["1955Q2":"2009Q4"]
STATE = data.nber().indicator(GROWTH.index)
FAMILIES = [MarkovSwitching, Wecker, NonparametricForecaster]


@pytest.mark.parametrize("family", FAMILIES)
def test_a_fit_shows_plots_and_pickles(family):
    fit = family(GROWTH).fit()
    assert "2009Q4" in repr(fit)
    assert "<table" in fit._repr_html_()
    axes = fit.plot(Figure().subplots(), outcome=STATE)
    assert axes.lines[0].get_ydata()[-4] > 0.5  # 2009Q1
    assert len(axes.patches) == (STATE.diff() == 1).sum()
    assert pickle.loads(pickle.dumps(fit)).forecast(steps=3).equals(fit.forecast(steps=3))


@pytest.mark.parametrize("family", FAMILIES)
def test_expanding_forecasts_use_the_past_and_carry_the_targets_state(family):
    table = family(GROWTH).expanding_forecasts("2008Q3", horizon=2, outcome=STATE)
    assert table.index.equals(pd.period_range("2008Q3", "2009Q4", freq="Q", name="origin"))
    assert np.array_equal(table.iloc[:, -1], [1, 1, 0, 0, np.nan, np.nan], equal_nan=True)
    alone = family(GROWTH.loc[:"2008Q4"]).fit().forecast(steps=2)
    assert table.loc["2008Q4", "probability"] == pytest.approx(alone["2009Q2"])


@pytest.mark.parametrize("family", [Wecker, NonparametricForecaster])
def test_the_default_outcome_is_two_declines_in_a_row(family):
    table = family([1, 2, 0.5, 3, 1, 2, -1, -2, -1, 1, -1]).expanding_forecasts(5, 9)
    assert table["outcome"].tolist() == [0, 1, 1, 0, 0]


@pytest.mark.parametrize(
    "result",
    [
        MarkovSwitching([1.0]).at([1, -1, 1, 0.9, 0.75]),
        Wecker([1.0, -1.0]).at([0, 0, 0, 1]),
        NonparametricForecaster([1.0]),
    ],
    ids=["markov", "wecker", "nonparametric"],
)
def test_a_case_small_enough_to_do_by_hand_still_shows(result):
    assert " periods)" in repr(result)
