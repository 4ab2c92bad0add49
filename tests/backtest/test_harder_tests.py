"""The harder tests' stored results. Set RECESSIONLAB_DOWNLOADS to recompute them."""

import numpy as np
import pandas as pd
import pytest

from recessionlab import backtest
from recessionlab.backtest import harder_tests

# The downloads are the reader's, and a real fit may end without a proper maximum.
pytestmark = pytest.mark.filterwarnings("ignore::recessionlab.errors.RecessionlabWarning")
ROUNDING = 1.1e-4


def require_downloads(result):
    if (state := result.state()) != "matches":
        pytest.skip(f"{result.name} was not recomputed; downloads: {state}")


def test_the_stored_forecasts_on_revised_data_are_the_races():
    stored = harder_tests.REAL_TIME.get()[0].query("information == 'announced'")
    stored = stored.set_index(["origin", "horizon"]).drop(columns=["information", "outcome"])
    race = backtest.us_race("announced").query("target == 'state'")
    paths = race.pivot(index=["origin", "horizon"], columns="method", values="probability")
    np.testing.assert_allclose(stored, paths.loc[stored.index, stored.columns], atol=ROUNDING)


@pytest.mark.parametrize("name", ["FALLS", "WAVES", "REAL_TIME", "SURVEY"])
def test_the_code_still_gives_the_stored_result(name):
    require_downloads(result := getattr(harder_tests, name))
    pd.testing.assert_frame_equal(result.get(use_downloads=True)[0], result.get()[0], atol=ROUNDING)


@pytest.mark.parametrize(
    ("name", "countries", "methods", "rows"),
    [
        ("PANEL", ["sweden"], None, "sweden"),
        ("PANEL", None, ["constant", "pooled_probit"], "other_eleven"),
        ("DESIGN", backtest.panel.G7, ["constant", "world_probit"], None),
    ],
)
def test_parts_of_the_slow_results_still_hold(name, countries, methods, rows):
    require_downloads(result := getattr(harder_tests, name))
    panel = backtest.panel_data(countries, table=result.inputs()["GVAR"])
    forecasts = (
        backtest.run(None, panel[rows]) if not methods else backtest.run_panel(methods, panel)
    )
    if rows == "other_eleven":
        forecasts = forecasts[~forecasts["country"].isin(backtest.panel.G7)]
    stored = result.get()[0].query("dating == 'two_falls'")
    stored = stored[stored["country"] == rows] if rows else stored
    fresh = backtest.skill_bounds(forecasts, blocks=[8], seeds=[0]).query("method != 'constant'")
    both = fresh.merge(stored, on=["method", "target", "horizon"])
    assert len(both) == len(fresh)
    np.testing.assert_allclose(both["skill_x"], both["skill_y"], atol=ROUNDING)
