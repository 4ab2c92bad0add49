"""The second test: the race against the Survey of Professional Forecasters."""

from dataclasses import replace

import pandas as pd

from recessionlab.backtest.dataset import Dataset
from recessionlab.backtest.harder_tests.real_time import DIGITS, LAST_ORIGIN, with_vintages
from recessionlab.backtest.league import skill_bounds
from recessionlab.backtest.own_inputs import technical_recessions
from recessionlab.backtest.race import run
from recessionlab.data import philadelphia
from recessionlab.stored import Inputs, StoredResult

_METHODS = ("spf", "constant", "new_york_fed", "blend")
_KEY = ["method", "target", "horizon"]


def _next_survey(rows: pd.DataFrame, survey: pd.DataFrame) -> pd.DataFrame:
    """The same questions, answered by the survey of six weeks after the origin: no fair entry."""
    rows = rows[rows["method"] == "spf"]
    asked = pd.MultiIndex.from_arrays([rows["origin"] + 1, rows["horizon"] - 1])
    return rows.assign(method="next_spf", probability=survey.stack().loc[asked].to_numpy())


def _scores(dataset: Dataset, survey: pd.DataFrame) -> pd.DataFrame:
    rows = run(_METHODS, dataset, information="real_time", last=LAST_ORIGIN, jobs=-1)
    rows = rows[rows["target"] == "state"].dropna(subset="outcome")
    rows = pd.concat([rows, _next_survey(rows, survey)], ignore_index=True)
    cases = rows.assign(cost=2 * (rows["probability"] - rows["outcome"]) ** 2)
    by_outcome = cases.groupby([*_KEY, "outcome"])["probability"].mean().unstack()
    table = cases.groupby(_KEY, sort=False).agg(n=("cost", "size"), qps=("cost", "mean"))
    table[["said_when_not", "said_when_so"]] = by_outcome
    bounds = skill_bounds(rows, benchmark="spf").set_index(_KEY)
    return table.join(bounds).reset_index().drop(columns="target")


def _both_events(inputs: Inputs) -> pd.DataFrame:
    """Scores for the NBER's state and for any fall in GDP; skill is against the survey.

    The models run in real time. For falls they are refitted, with falls as today's figures show.
    """
    nber = replace(with_vintages(inputs), survey=inputs["SPF"])
    runs_of_falls = technical_recessions(nber.growth, fewest_falls=1)
    events = {"nber": nber, "fall": replace(nber, chronology=runs_of_falls, include_peak=False)}
    tables = [
        _scores(dataset, inputs["SPF"]).assign(event=name) for name, dataset in events.items()
    ]
    return pd.concat(tables, ignore_index=True).round(DIGITS)


SURVEY = StoredResult("race_survey", ("SPF", *philadelphia.SERIES), _both_events)
