"""Shading and lines land on the same dates, on every kind of time axis and in either order."""

import pandas as pd
import pytest
from matplotlib import pyplot

from recessionlab import display, plotting

QUARTERS = pd.period_range("2005Q1", "2012Q4", freq="Q")
RECESSION = pd.Series((QUARTERS >= "2008Q1") & (QUARTERS <= "2009Q2"), QUARTERS).astype(int)
MONTHLY = RECESSION.resample("M").ffill()
DRAWERS = {
    "years": lambda axes: display.over_time(axes, RECESSION),
    "pandas periods": lambda axes: RECESSION.plot(ax=axes),
    "pandas months": lambda axes: MONTHLY.plot(ax=axes),
    "pandas dates": lambda axes: RECESSION.to_timestamp().plot(ax=axes),
    "pandas with gaps": lambda axes: MONTHLY.to_timestamp().drop("2006-02-01").plot(ax=axes),
    "dates": lambda axes: axes.plot(RECESSION.index.to_timestamp(), RECESSION.to_numpy()),
    "a fit": lambda axes: plotting.probabilities(RECESSION, None, axes),
}


@pytest.fixture
def axes():
    figure, axes = pyplot.subplots()
    yield axes
    pyplot.close(figure)


def assert_band_covers_the_ones(axes):
    axes.figure.canvas.draw()
    (band,) = axes.patches
    start, end = band.get_x(), band.get_x() + band.get_width()
    for line in axes.lines:
        x, y = line.get_xydata().T
        assert ((x >= start) & (x <= end)).tolist() == (y == 1).tolist()
    low, high = axes.get_xlim()
    assert 0.15 < (end - start) / (high - low) < 0.22


@pytest.mark.parametrize("shade_first", [True, False])
@pytest.mark.parametrize("kind", DRAWERS)
def test_the_band_covers_the_recession(axes, kind, shade_first):
    steps = [lambda: display.shade(axes, RECESSION), lambda: DRAWERS[kind](axes)]
    for step in steps if shade_first else steps[::-1]:
        step()
    assert_band_covers_the_ones(axes)


@pytest.mark.parametrize("kind", DRAWERS)
def test_probabilities_join_axes_of_any_kind(axes, kind):
    DRAWERS[kind](axes)
    assert plotting.probabilities(RECESSION, RECESSION, axes) is axes
    assert_band_covers_the_ones(axes)


@pytest.mark.filterwarnings("ignore:This axis already has a converter")
def test_pandas_can_draw_over_a_fit(axes):
    RECESSION.plot(ax=plotting.probabilities(RECESSION, RECESSION, axes))
    assert_band_covers_the_ones(axes)
