"""The first test: the race on the figures that were published at the time."""

from dataclasses import replace

import numpy as np
import pandas as pd

from recessionlab.backtest.dataset import Dataset, Vintages, us_data
from recessionlab.backtest.race import run
from recessionlab.data import philadelphia
from recessionlab.stored import Inputs, StoredResult

LAST_ORIGIN = "2024Q1"  # the last for which all three files had a vintage
DIGITS = 4

# The two benchmarks, and every entry that reads GDP, unemployment or production.
_METHODS = (
    *("constant", "new_york_fed", "sahm", "markov_switching", "markov_robust", "wecker"),
    *("nonparametric", "pool", "curve_and_filter", "persistence_nowcast"),
    *("dynamic_probit_nowcast", "blend"),
)
_QUARTERS = pd.PeriodIndex(
    [f"{year}Q{quarter}" for year in (2001, 2008) for quarter in (1, 2, 3, 4)], freq="Q"
)


def with_vintages(inputs: Inputs) -> Dataset:
    """The US data, with the vintages among a stored result's `inputs`."""
    return replace(us_data(), vintages=Vintages(*(inputs[name] for name in philadelphia.SERIES)))


def growth_by_release(gdp: pd.DataFrame) -> pd.DataFrame:
    """Growth in percent a quarter, within each vintage of ``philadelphia.vintages("ROUTPUT")``."""
    return 100 * np.log(gdp).diff()


def _falls(inputs: Inputs) -> pd.DataFrame:
    """Each spell of releases that agreed on whether GDP fell in a quarter. Only signs are kept."""
    spells = []
    for quarter, growth in growth_by_release(inputs["ROUTPUT"]).loc[_QUARTERS].iterrows():
        fell = growth.dropna() < 0
        for _, spell in fell.groupby((fell != fell.shift()).cumsum()):
            spells.append((quarter, spell.index[0], spell.index[-1], spell.iloc[0]))
    return pd.DataFrame(spells, columns=["quarter", "first_release", "last_release", "fell"])


def _forecasts(inputs: Inputs) -> pd.DataFrame:
    """Forecasts of the state under both information sets, with a column for each method."""
    dataset, tables = with_vintages(inputs), []
    for information in ("announced", "real_time"):
        rows = run(_METHODS, dataset, information=information, last=LAST_ORIGIN, jobs=-1)
        paths = rows[rows["target"] == "state"].pivot(
            index=["origin", "horizon", "outcome"], columns="method", values="probability"
        )
        paths = paths[list(_METHODS)].rename_axis(columns=None).round(DIGITS).reset_index()
        paths.insert(0, "information", information)
        tables.append(paths)
    return pd.concat(tables, ignore_index=True)


FALLS = StoredResult("race_falls", ("ROUTPUT",), _falls)
REAL_TIME = StoredResult("race_real_time", philadelphia.SERIES, _forecasts)
