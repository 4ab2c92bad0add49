"""The paper's main claims, each judged by one rule on its own sample and on data to date."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

import pandas as pd

from recessionlab import scores
from recessionlab.cache import cached
from recessionlab.papers.cell import Claim, Verdict
from recessionlab.papers.kauppi_saikkonen.claims import interaction_ratios
from recessionlab.papers.kauppi_saikkonen.sample import (
    END,
    HORIZONS,
    MODELS,
    fitted,
    latest_quarter,
)
from recessionlab.papers.kauppi_saikkonen.tables import forecast_record, pseudo_r2

Finding = tuple[Verdict, str]

_CRITICAL_T = 1.96


class _Contest(NamedTuple):
    """A claim that one model forecasts better than another at some horizons."""

    winner: str
    loser: str
    horizons: range


_MEMORY = _Contest("dynamic_iterated", "static", range(1, 5))
_LONG_RANGE = _Contest("static", "dynamic_iterated", range(5, 7))
_ITERATING = _Contest("dynamic_iterated", "dynamic_direct", range(2, 7))
_STATE = _Contest("dynamic_iterated", "autoregressive", HORIZONS)


def _at(horizons: Iterable[int]) -> str:
    listed = list(horizons)
    if len(listed) > 2 and listed[-1] - listed[0] == len(listed) - 1:
        return f"h = {listed[0]}–{listed[-1]}"
    return f"h = {', '.join(map(str, listed))}" if listed else "no horizon"


@cached
def _outcomes(contest: _Contest, end: str) -> pd.DataFrame:
    """By horizon: whether the claimed winner leads by each score, and the QPS gap's p-value."""
    record, rows = forecast_record(end), {}
    for h in contest.horizons:
        winner, loser = record[contest.winner, h], record[contest.loser, h]
        test = scores.diebold_mariano(
            winner["outcome"], winner["probability"], loser["probability"]
        )
        rows[h] = {
            "pseudo_r2": pseudo_r2(winner) > pseudo_r2(loser),
            "qps": test.statistic > 0,
            "p_value": test.p_value,
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def _judge(contest: _Contest, end: str) -> Finding:
    leads = _outcomes(contest, end)
    by_r2, by_qps = leads["pseudo_r2"], leads["qps"]
    return Verdict.of((by_r2 & by_qps).all(), partly=by_r2.mean() >= 0.5), (
        f"Ahead by pseudo R² at {_at(leads.index[by_r2])}, and by QPS at "
        f"{_at(leads.index[by_qps])}. The gap in QPS is significant at "
        f"{_at(leads.index[leads['p_value'] < 0.05])}."
    )


def _scores_agree(end: str) -> Finding:
    leads = pd.concat(_outcomes(c, end) for c in (_MEMORY, _LONG_RANGE, _ITERATING, _STATE))
    agree = leads["pseudo_r2"] == leads["qps"]
    return Verdict.of(agree.all(), partly=agree.mean() > 0.5), (
        f"QPS picks the same winner in {agree.sum()} of the {len(agree)} comparisons above. The "
        "log score always does, since the pseudo R² rescales it."
    )


@cached
def _in_sample(end: str) -> pd.DataFrame:
    """The spread's t-ratio and the Schwarz criterion of each distinct model and horizon."""
    rows = {}
    for name in MODELS:
        for h in HORIZONS[1:] if name == "dynamic_direct" else HORIZONS:
            fit = fitted(name, h, end)
            rows[name, h] = {"t": (fit.params / fit.standard_errors())["spread"], "sbc": fit.bic}
    return pd.DataFrame.from_dict(rows, orient="index")


def _spread_matters(end: str) -> Finding:
    ratios = _in_sample(end)["t"]
    significant = ratios < -_CRITICAL_T
    name, h = ratios.idxmax()
    return Verdict.of(significant.mean() > 0.75, partly=significant.mean() > 0.5), (
        f"Negative and significant in {significant.sum()} of {len(ratios)} fits. The weakest is "
        f"the {MODELS[name].lower()} model at h = {h} (t = −{-ratios.max():.1f})."
    )


def _fits_best(end: str) -> Finding:
    best = _in_sample(end)["sbc"].unstack().idxmin() == "dynamic_iterated"
    evidence = f"It has the lowest SBC at {_at(best.index[best])}."
    return Verdict.of(best.all(), partly=best.mean() >= 0.5), evidence


def _late_recessions_were_hard(end: str) -> Finding:
    record = forecast_record(end)
    highest = pd.concat([record[name, 2]["probability"] for name in MODELS], axis=1).max(axis=1)
    first_quarters = highest[record["static", 2]["outcome"].diff() == 1]
    early, late = first_quarters.loc[:"1989Q4"], first_quarters.loc["1990Q1":]
    listed = ", ".join(f"{value:.0%} for {quarter}" for quarter, value in first_quarters.items())
    evidence = f"Two quarters before each one began, the boldest model gave {listed}."
    return Verdict.of(late.max() < early.min(), partly=late.mean() < early.mean()), evidence


def _no_interaction(end: str) -> Finding:
    significant = interaction_ratios(end).abs().gt(_CRITICAL_T).set_axis(HORIZONS, axis=1)
    iterated, direct = significant.loc["dynamic_iterated"], significant.loc["dynamic_direct"]
    return Verdict.of(not (iterated | direct).any(), partly=not iterated.any()), (
        f"The interaction is significant at {_at(iterated.index[iterated])} in the iterated "
        f"model, and at {_at(direct.index[direct])} in the direct one."
    )


_CLAIMS: list[tuple[str, str, Callable[[str], Finding]]] = [
    (
        "Out of sample, memory helps up to a year ahead: the iterated model beats the static one.",
        "Table 4, Section 6",
        partial(_judge, _MEMORY),
    ),
    (
        "Beyond a year, the static model does at least as well as the iterated one.",
        "Table 4, Section 6",
        partial(_judge, _LONG_RANGE),
    ),
    (
        "Iterated forecasts are generally more accurate than direct ones.",
        "Sections 1 and 6",
        partial(_judge, _ITERATING),
    ),
    (
        "The lagged state tends to forecast better than the lagged index alone.",
        "Sections 1 and 6",
        partial(_judge, _STATE),
    ),
    (
        "The QPS and the log score lead to basically the same conclusions.",
        "Section 5.2",
        _scores_agree,
    ),
    ("The spread is significant in most models, dynamic or not.", "Section 5.1", _spread_matters),
    ("In sample, the iterated model fits best at every horizon.", "Section 5.1", _fits_best),
    (
        "The spread's effect does not depend on the state, once the lagged state is in the model.",
        "Section 5.1",
        _no_interaction,
    ),
    (
        "The recessions from 1990 on were harder to predict than those of the early 1980s.",
        "Sections 5.2 and 6",
        _late_recessions_were_hard,
    ),
]


@cached
def verdicts() -> list[Claim]:
    """The main claims, judged on forecasts from 1978 to 2005Q1, and from 1978 to date.

    A claim that one model beats another holds if it leads at every horizon named, by both the
    pseudo R2 and the QPS. It is qualified if it leads at half of them or more by the pseudo R2,
    the paper's own score.
    """
    today = latest_quarter()
    return [Claim(text, where, *judge(END), *judge(today)) for text, where, judge in _CLAIMS]
