"""The coding exercises of the lesson on dynamic probits."""

from typing import Any

import pandas as pd

from recessionlab import data, scores
from recessionlab.exercises.marking import Exercise
from recessionlab.models import DynamicProbit
from recessionlab.papers import kauppi_saikkonen as paper


def _link_ratios(horizon: int = 2, **changes: Any) -> pd.Series:
    logit, probit = (
        paper.model("dynamic_iterated", horizon, link=link, **changes).fit().params
        for link in ("logit", "probit")
    )
    return logit / probit


def _delay_scores(*, older_spread: bool = False, first_step: bool = False) -> list[float]:
    origins = pd.period_range("1980Q1", "2004Q4", freq="Q")
    outcome = paper.sample()[0][origins + 1].to_numpy()

    def score(delay: int) -> float:
        model = paper.model("dynamic_iterated", delay + 1 if older_spread else 1)
        steps = 1 if first_step else delay + 1
        fits = model.fits_through(origins - delay)
        return scores.pseudo_r2(outcome, [fit.forecast(steps=steps).iloc[-1] for fit in fits])

    return [score(delay) for delay in range(4)]


def _second_predictor(*, level: bool = False, state_lag: int | None = 1) -> list[float]:
    recession, spread = paper.sample()
    rate = data.quarter_end(data.monthly()["UNRATE"])
    both = pd.DataFrame({"spread": spread, "unemployment": rate if level else rate.diff()})
    both = both.loc["1959Q2":"2005Q1"]

    def score(predictors: pd.DataFrame, horizon: int) -> float:
        model = DynamicProbit(recession, predictors, horizon, state_lag=state_lag)
        known = model.expanding_forecasts("1985Q1").dropna(subset="outcome")
        return scores.pseudo_r2(known["outcome"], known["probability"])

    return [score(predictors, h) for h in (1, 4) for predictors in (both[["spread"]], both)]


EXERCISES = {
    2: Exercise(
        "three ratios: for the constant, the spread and the lagged state",
        _link_ratios,
        {
            "Those are probit over logit. Turn them over.": lambda: 1 / _link_ratios(),
            "That is one quarter ahead. Pass horizon=2.": lambda: _link_ratios(1),
            "That is the direct model. The iterated one has state_lag=1.": lambda: _link_ratios(
                state_lag=2
            ),
            'Start both samples where the paper does, with start="1954Q4".': lambda: _link_ratios(
                start=None
            ),
        },
    ),
    3: Exercise(
        "a list of four pseudo R² values, for delays of 0 to 3",
        _delay_scores,
        {
            "You raised the horizon, which also lags the spread, and so throws away its newest "
            "values. Keep horizon=1, and ask forecast for more steps.": lambda: _delay_scores(
                older_spread=True
            ),
            "That forecasts the quarter after the last known state, which is already past. Ask for "
            "steps=delay + 1, and take the last of them.": lambda: _delay_scores(first_step=True),
        },
    ),
    4: Exercise(
        "four pseudo R² values: the spread alone and then both, at h = 1 and then at h = 4",
        _second_predictor,
        {
            "That uses the level of unemployment, not its change.": lambda: _second_predictor(
                level=True
            ),
            "That is the static model. Pass state_lag=1.": lambda: _second_predictor(
                state_lag=None
            ),
        },
    ),
}
