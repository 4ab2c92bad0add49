"""What is known at an origin, and that no entry sees more."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from recessionlab import backtest, data

US = backtest.us_data()
INPUTS = ("spread", "monthly_spread", "bond_spread", "growth", "indicators")


def altered_after(origin, information):
    """The US data, with everything that is unknown at `origin` changed."""
    late, rng, changes = int(information == "announced"), np.random.default_rng(0), {}
    for name in INPUTS:
        values = getattr(US, name).copy()
        last = origin.asfreq(values.index.freq) - (late if name in ("growth", "indicators") else 0)
        values.loc[last + 1 :] *= rng.uniform(0.5, 1.5, values.loc[last + 1 :].shape)
        changes[name] = values

    def moved(point, announced):
        if not late:
            return (point + 2, announced) if point > origin.asfreq("M") else (point, announced)
        return (
            (point - 4, announced)
            if announced and announced > origin.end_time
            else (point, announced)
        )

    episodes = []
    for episode in US.chronology.episodes:
        peak, trough = (
            moved(episode.peak, episode.peak_announced),
            moved(episode.trough, episode.trough_announced),
        )
        episodes.append(data.Episode(peak[0], trough[0], peak[1], trough[1]))
    return replace(US, chronology=data.Chronology(tuple(episodes)), **changes)


@pytest.mark.parametrize("information", ["announced", "hindsight"])
@pytest.mark.parametrize("origin", ["1992Q2", "2007Q3", "2008Q3", "2010Q2"])
def test_no_entry_moves_when_the_unknown_changes(origin, information):
    origin = pd.Period(origin)
    altered = altered_after(origin, information)

    def probabilities(dataset, as_of):
        table = backtest.forecast(dataset=dataset, information=information, as_of=as_of)
        return table.set_index("method")["probability"]

    true = probabilities(US, origin)
    assert list(true.index.unique()) == list(backtest.METHODS)
    assert true.equals(probabilities(altered, origin))


def test_the_same_changes_move_every_entry_once_they_are_known():
    altered = altered_after(pd.Period("1981Q1"), "announced")
    first = data.Episode(pd.Period("1953-07"), pd.Period("1956-01"))
    altered = replace(
        altered, chronology=data.Chronology((first, *altered.chronology.episodes[3:]))
    )
    true, false = (backtest.forecast(dataset=dataset, as_of="2012Q1") for dataset in (US, altered))
    moved = (true["probability"] != false["probability"]).groupby(true["method"]).any()
    assert moved.all()


def test_no_settled_state_is_ever_wrong():
    for origin in pd.period_range("1980Q1", "2026Q2", freq="Q"):
        known = backtest.known_at(US, origin)
        for state in (known.recession, known.monthly_recession):
            assert state.equals(data.nber().indicator(state.index, include_peak=True)), origin


@pytest.mark.parametrize(
    ("origin", "settled", "believed"),
    [
        ("2008Q3", "2007Q3", 0),
        ("2008Q4", "2008Q1", 1),
        ("2010Q2", "2008Q1", 1),
        ("2010Q3", "2009Q3", 0),
    ],
)
def test_announcements_decide_what_is_settled(origin, settled, believed):
    known = backtest.known_at(US, origin)
    assert (str(known.recession.index[-1]), known.last_announced.iloc[-1]) == (settled, believed)
    lags = [known.lag(series) for series in (known.spread, known.growth, known.indicators)]
    assert lags == [0, 1, 1]


def test_hindsight_has_no_delays():
    known = backtest.known_at(US, "2008Q3", "hindsight")
    assert {known.lag(getattr(known, name)) for name in ("recession", *INPUTS)} == {0}


def test_a_late_signal_is_equally_late_at_past_origins():
    known = backtest.known_at(US, "2008Q3")
    dated = known.by_origin(known.indicators["UNRATE"])
    assert dated["2001Q2"] == data.monthly().loc["2001-05", "UNRATE"]
    assert known.by_origin(known.growth)["2001Q2"] == data.gdp_growth()["2001Q1"]


@pytest.mark.parametrize("information", ["announced", "hindsight"])
def test_a_batch_passes_nothing_from_later_origins_to_earlier_ones(information):
    origin = pd.Period("2007Q3")
    true, false = (
        backtest.run(dataset=dataset, information=information, first="2007Q1", last="2008Q2")
        for dataset in (US, altered_after(origin, information))
    )
    gap = (true["probability"] - false["probability"]).abs()
    assert gap[true["origin"] <= origin].max() < 1e-9
    assert gap[true["origin"] > origin].max() > 0.01
