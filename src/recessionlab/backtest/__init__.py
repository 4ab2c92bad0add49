"""One race between all the methods: the same origins, outcomes and information for each.

An entry is a function from `Information` to a table with the columns ``state`` and ``onset`` and
one row for each horizon in `HORIZONS`. `calibrate` makes that table from any signal.
"""

from recessionlab.backtest.dataset import Dataset, us_data
from recessionlab.backtest.entries import METHODS, PLAIN_NAMES
from recessionlab.backtest.entries.nowcast import nowcast
from recessionlab.backtest.episodes import false_alarms, lead_times
from recessionlab.backtest.headline import headline_method, rank_methods
from recessionlab.backtest.information import HORIZONS, TARGETS, Information, known_at
from recessionlab.backtest.league import league, skill_bounds
from recessionlab.backtest.mapping import calibrate
from recessionlab.backtest.own_data import own_data
from recessionlab.backtest.panel import panel_data, run_panel
from recessionlab.backtest.race import forecast, run, us_race

__all__ = [
    "HORIZONS",
    "METHODS",
    "PLAIN_NAMES",
    "TARGETS",
    "Dataset",
    "Information",
    "calibrate",
    "false_alarms",
    "forecast",
    "headline_method",
    "known_at",
    "lead_times",
    "league",
    "nowcast",
    "own_data",
    "panel_data",
    "rank_methods",
    "run",
    "run_panel",
    "skill_bounds",
    "us_data",
    "us_race",
]
