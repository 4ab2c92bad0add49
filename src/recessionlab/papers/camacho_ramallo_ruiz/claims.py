"""Verdicts on the paper's main claims, with the methods as its text describes them.

A claim is split into cases, such as countries and horizons. It holds if
every case bears it out, and holds with a qualification if more than half do.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from recessionlab import data
from recessionlab.cache import cached
from recessionlab.models.symbolic import pattern_probabilities
from recessionlab.models.symbolic.batched import expanding_autocorrelations
from recessionlab.moved import forwarded
from recessionlab.papers.camacho_ramallo_ruiz import empirical
from recessionlab.papers.camacho_ramallo_ruiz.conventions import DESCRIBED, HORIZONS, METHODS
from recessionlab.papers.camacho_ramallo_ruiz.simulation import simulation_table
from recessionlab.papers.cell import Claim, Verdict

__getattr__ = forwarded("papers.camacho_ramallo_ruiz")

NEAR = 0.05  # what we take "about", "similar" and "scarcely" to allow in a score
ALMOST_ONE = 0.9
_RIVALS = ("markov", "linear")


class Sample(NamedTuple):
    """Scores by method and country before and after 2020 enters, and US growth to the end."""

    before: pd.DataFrame
    after: pd.DataFrame
    growth: pd.Series


Finding = tuple[Verdict, str]


def _tally(cases: object, what: str, detail: str = "") -> Finding:
    true = np.asarray(cases, dtype=bool).ravel()
    evidence = f"{what} in {true.sum()} of {true.size} cases. {detail}"
    return Verdict.of(true.all(), true.mean() > 0.5), evidence.strip()


def _of(scores: pd.DataFrame, method: str, measure: str) -> pd.DataFrame:
    return scores.loc[method, [f"h{h}_{measure}" for h in HORIZONS]]


def _leads(scores: pd.DataFrame, measure: str) -> pd.DataFrame:
    best_rival = np.maximum(*(_of(scores, rival, measure) for rival in _RIVALS))
    return _of(scores, "nonparametric", measure) > best_rival


def _mean_change(sample: Sample, method: str, measure: str) -> str:
    before, after = (_of(s, method, measure).mean(axis=None) for s in (sample.before, sample.after))
    return f"Its mean goes from {before:.2f} to {after:.2f}."


def _markov_collapses(sample: Sample) -> Finding:
    cases = (_of(sample.after, "markov", "auroc") - 0.5).abs() < NEAR
    return _tally(cases, f"AUROC is within {NEAR} of 0.5", _mean_change(sample, "markov", "auroc"))


def _linear_worsens(sample: Sample) -> Finding:
    cases = _of(sample.after, "linear", "kappa") < _of(sample.before, "linear", "kappa")
    return _tally(cases, "Kappa falls", _mean_change(sample, "linear", "kappa"))


def _nonparametric_stays(sample: Sample) -> Finding:
    moved = _of(sample.after - sample.before, "nonparametric", "auroc").abs()
    detail = f"The largest move is {moved.max(axis=None):.3f}."
    return _tally(moved < NEAR, f"AUROC moves by less than {NEAR}", detail)


def _best_kappa_after(sample: Sample) -> Finding:
    return _tally(_leads(sample.after, "kappa"), "It is the highest of the three")


def _best_auroc_after(sample: Sample) -> Finding:
    """The best mean earns a qualified verdict, as single cases are often nearly tied."""
    markov, linear, own = (_of(sample.after, m, "auroc").mean(axis=None) for m in METHODS)
    leads = _leads(sample.after, "auroc")
    detail = f"Its mean is {own:.2f}, against {linear:.2f} (linear) and {markov:.2f} (Markov)."
    _, evidence = _tally(leads, "It is the highest of the three", detail)
    return Verdict.of(leads.all(axis=None), own > max(markov, linear)), evidence


def _similar_before(sample: Sample) -> Finding:
    own = _of(sample.before, "nonparametric", "auroc").mean()
    cases = [(_of(sample.before, rival, "auroc").mean() - own).abs() < NEAR for rival in _RIVALS]
    return _tally(cases, f"By rival and horizon, the mean AUROC is within {NEAR} of the rival's")


def _best_kappa_before(sample: Sample) -> Finding:
    return _tally(_leads(sample.before, "kappa"), "It is the highest of the three")


def _recession_highs(forecast: pd.Series) -> pd.Series:
    """The highest forecast for each US recession's quarters and the two after them, by peak."""
    highs = {}
    for episode in data.nber().episodes:
        if episode.peak and episode.trough:
            window = forecast.loc[episode.peak.asfreq("Q") : episode.trough.asfreq("Q") + 2]
            highs[episode.peak] = window.max()
    return pd.Series(highs).dropna()


def _reaches_one(sample: Sample) -> Finding:
    forecast = empirical.in_sample_forecasts("nonparametric", sample.growth, DESCRIBED)[2]
    highs = _recession_highs(forecast)
    what = f"By two quarters after the trough, it has passed {ALMOST_ONE}"
    return _tally(highs > ALMOST_ONE, what, f"In one it reaches only {highs.min():.2f}.")


def _weights_follow_the_cycle(sample: Sample) -> Finding:
    rho = pd.DataFrame(
        expanding_autocorrelations(sample.growth.to_numpy(), 2), sample.growth.index[2:]
    )
    middles = [
        (first.trough + (second.peak - first.trough).n // 2).asfreq("Q")
        for first, second in pairwise(data.nber().episodes)
        if first.trough
    ]
    chances = [pattern_probabilities(rho.loc[middle]) for middle in middles if middle in rho.index]
    cases = [chance[0, 1, 2] > chance[2, 1, 0] for chance in chances]
    what = "In the middle of a US expansion, the rising pattern outweighs the falling one"
    return _tally(cases, what, "Equation B.2 makes them equal.")


_ON_REAL_DATA: list[tuple[str, str, Callable[[Sample], Finding]]] = [
    (
        "With 2020 in the sample, the Markov model classifies no better than chance.",
        "Section 4.2",
        _markov_collapses,
    ),
    ("2020 harms the linear model too.", "Section 4.2", _linear_worsens),
    ("2020 scarcely affects the nonparametric forecast.", "Section 4.2", _nonparametric_stays),
    (
        "With 2020, the nonparametric forecast has the best kappa.",
        "Abstract, Section 5",
        _best_kappa_after,
    ),
    (
        "With 2020, the nonparametric forecast has the best AUROC.",
        "Abstract, Section 5",
        _best_auroc_after,
    ),
    (
        "Before 2020, the nonparametric forecast classifies about as well as its rivals.",
        "Sections 4.1 and 5",
        _similar_before,
    ),
    (
        "Before 2020, the nonparametric kappa is always the highest.",
        "Section 4.1",
        _best_kappa_before,
    ),
    (
        "The nonparametric forecast at h = 2 jumps to almost one at every US recession.",
        "Section 4.1",
        _reaches_one,
    ),
    (
        "The symbolic weights favour the patterns of the present phase.",
        "Section 2.3",
        _weights_follow_the_cycle,
    ),
]


def _in_simulation() -> list[Claim]:
    table = simulation_table(2, DESCRIBED)
    table.index = pd.MultiIndex.from_tuples([tuple(row.split("_")) for row in table.index])
    auroc = {method: _of(table, method, "auroc") for method in METHODS}
    loss = {method: (a.loc["baseline"] - a).drop("baseline") for method, a in auroc.items()}
    own, own_loss = auroc["nonparametric"].loc["baseline"], loss["nonparametric"]
    signed = table.assign(**{f"h{h}_bs": -table[f"h{h}_bs"] for h in HORIZONS})
    leads = [
        _leads(signed, measure).loc["baseline"].iloc[1:] for measure in ("bs", "auroc", "kappa")
    ]
    findings = {
        (
            "In simulation, outliers, breaks and ARCH hardly harm the nonparametric forecast.",
            "Section 3.2",
        ): _tally(
            own_loss.abs() < NEAR,
            f"AUROC moves by less than {NEAR}",
            f"The largest move is {own_loss.abs().max(axis=None):.3f}, "
            f"but the AUROC is at most {own.max():.2f} to begin with.",
        ),
        ("Outliers, breaks and ARCH harm the parametric rivals more.", "Section 3.2"): _tally(
            [loss[rival] > own_loss for rival in _RIVALS],
            "The rival loses more AUROC",
            f"The largest loss is {max(loss[rival].max(axis=None) for rival in _RIVALS):.3f}.",
        ),
        (
            "In simulation, the nonparametric AUROC is about 0.8 at every horizon.",
            "Section 3.1",
        ): _tally(
            (own - 0.8).abs() < NEAR,
            f"It is within {NEAR} of 0.8",
            "It is {:.2f}, {:.2f} and {:.2f}.".format(*own),
        ),
        (
            "In simulation, the nonparametric forecast is best at h = 2 and 3 by every measure.",
            "Section 3.2",
        ): _tally(leads, "Of the Brier score, AUROC and kappa at those horizons, it has the best"),
    }
    return [
        Claim(*claim, *finding, evidence_today="It concerns simulated data.")
        for claim, finding in findings.items()
    ]


@cached
def verdicts() -> list[Claim]:
    """The main claims, judged on the paper's samples and on US data to 2026.

    The cases are countries and horizons, unless the evidence names others. Today's verdicts rest
    on the US alone, in sample, with the latest vintage of GDP.
    """
    g7 = empirical.country_scores()[0].xs("described", level="variant")
    then = Sample(g7.loc[3], g7.loc[4], empirical.us_sample(empirical.ENDS[3])[1])
    today = Sample(
        empirical.us_scores_today(empirical.ENDS[3]),
        empirical.us_scores_today(),
        data.gdp_growth().loc[empirical.START :],
    )
    real = [Claim(text, where, *judge(then), *judge(today)) for text, where, judge in _ON_REAL_DATA]
    return real + _in_simulation()
