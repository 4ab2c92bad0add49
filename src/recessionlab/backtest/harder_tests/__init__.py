"""The race's three harder tests. They need downloads, so each result has a stored copy.

``result.get()`` gives the table and its source. The tables hold forecasts, scores and counts, and
no value of a downloaded series.
"""

from recessionlab.backtest.harder_tests.countries import DESIGN, PANEL, WAVES
from recessionlab.backtest.harder_tests.professionals import SURVEY
from recessionlab.backtest.harder_tests.real_time import FALLS, REAL_TIME, growth_by_release

__all__ = ["DESIGN", "FALLS", "PANEL", "REAL_TIME", "SURVEY", "WAVES", "growth_by_release"]

STORED = (FALLS, REAL_TIME, SURVEY, WAVES, DESIGN, PANEL)
