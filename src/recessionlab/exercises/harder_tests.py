"""The exercises of the lesson on the harder tests."""

import numpy as np
import pandas as pd

from recessionlab import data, scores
from recessionlab.backtest.harder_tests import REAL_TIME
from recessionlab.exercises.marking import Exercise

_WEIGHTS = np.arange(11) / 10


def _revision(*, signed: bool = False, first: str = "2018Q1") -> float:
    change = (data.gdp_growth("2026-08") - data.gdp_growth("2022-10")).loc[first:"2022Q2"]
    return float((change if signed else change.abs()).mean())


def _paths(horizon: int, information: str = "real_time") -> pd.DataFrame:
    paths = REAL_TIME.get()[0]
    chosen = (paths["information"] == information) & (paths["horizon"] == horizon)
    return paths[chosen].set_index("origin")


def _skill(dropped: tuple[int, ...] = (2008, 2009), information: str = "real_time") -> float:
    rows = _paths(1, information)
    rows = rows[~rows.index.year.isin(dropped)]
    blend, fed = (scores.qps(rows["outcome"], rows[name]) for name in ("blend", "new_york_fed"))
    return 1 - blend / fed


def _counts() -> dict[str, int]:
    fell = data.gdp_growth().loc["1955Q1":] < 0
    second = fell & fell.shift(1, fill_value=False)
    return {
        "recessions": (second & ~second.shift(1, fill_value=False)).sum(),
        "second_falls": second.sum(),
        "runs": (fell & ~second).sum(),
    }


def _best_weights(horizon: int = 2) -> list[float]:
    rows, best = _paths(horizon), []
    for half in (rows.loc[:"1999Q4"], rows.loc["2000Q1":]):
        mixes = (w * half["constant"] + (1 - w) * half["new_york_fed"] for w in _WEIGHTS)
        best.append(_WEIGHTS[np.argmin([scores.qps(half["outcome"], mix) for mix in mixes])])
    return best


EXERCISES = {
    2: Exercise(
        "one number, in percent a quarter",
        _revision,
        {
            "Upward and downward revisions have cancelled. Take absolute values first.": (
                lambda: _revision(signed=True)
            ),
            "That covers every quarter since 1947. Keep 2018Q1 to 2022Q2.": (
                lambda: _revision(first="1947Q2")
            ),
        },
    ),
    3: Exercise(
        "one skill, as a share and not in percent",
        _skill,
        {
            "That still includes the origins of 2008 and 2009.": lambda: _skill(()),
            "That is the ratio of the two scores. Skill is one less the ratio.": (
                lambda: 1 - _skill()
            ),
            "Those forecasts used revised data. Choose the information real_time.": (
                lambda: _skill(information="announced")
            ),
        },
    ),
    4: Exercise(
        "one count",
        lambda: _counts()["recessions"],
        {
            "You counted a long recession more than once. Count only its second quarter.": (
                lambda: _counts()["second_falls"]
            ),
            "You counted single falls too. A recession needs two in a row.": (
                lambda: _counts()["runs"]
            ),
        },
    ),
    5: Exercise(
        "two weights, the earlier half's first",
        _best_weights,
        {
            "Those are the weights on the Fed's model. Give the weights on the historical rate.": (
                lambda: [1 - weight for weight in _best_weights()]
            ),
        },
    ),
}
