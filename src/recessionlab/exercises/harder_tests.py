"""The exercises of the lesson on the harder tests."""

import pandas as pd

from recessionlab import data, scores
from recessionlab.backtest.harder_tests import REAL_TIME
from recessionlab.exercises.marking import Exercise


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


def _winners(horizon: int = 4, *, worst: bool = False) -> list[str]:
    rows = _paths(horizon)
    errors = rows.loc[:, "constant":].sub(rows["outcome"], axis=0) ** 2
    means = (half.mean() for half in (errors.loc[:"1999Q4"], errors.loc["2000Q1":]))
    return [mean.idxmax() if worst else mean.idxmin() for mean in means]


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
        "two code names, the earlier half's winner first",
        _winners,
        {
            "Those have the highest scores. A lower QPS is better.": lambda: _winners(worst=True),
            "Those are the winners one quarter ahead. Choose the horizon 4.": lambda: _winners(1),
        },
    ),
}
