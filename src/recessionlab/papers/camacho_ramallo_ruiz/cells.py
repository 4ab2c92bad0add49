"""The paper's rows of the ledger."""

from collections.abc import Iterator
from typing import Literal

import pandas as pd

from recessionlab.papers.camacho_ramallo_ruiz import empirical
from recessionlab.papers.camacho_ramallo_ruiz.conventions import DESCRIBED, PRINTED
from recessionlab.papers.camacho_ramallo_ruiz.simulation import simulation_table
from recessionlab.papers.cell import Cell, Tolerance

_SIMULATED = Tolerance("simulation noise, and details of the design left unstated", absolute=0.02)
_EMPIRICAL = Tolerance("data revision", absolute=0.02)
_ESTIMATES = Tolerance("data revision, and rounding", relative=0.05)

_SIMULATED_GAPS = {
    "markov": "suspected: the start, the stopping rule and the refitting dates, all unstated",
    "linear": "suspected: unstated details of the autoregression or the scenario",
    "": "suspected: simulation noise, or unstated details of the scenario and its first origin",
}
_EMPIRICAL_GAPS = {
    "markov": "suspected: another peak of the likelihood, or another vintage of GDP",
    "linear": "suspected: the noise of 100 paths, the inferred detrending, or the vintage of GDP",
    "nonparametric": "suspected: another vintage of GDP",
}
_START = "depends on the start: the likelihood can have several peaks"
_PROVISIONAL = "the chronology is provisional"
_NO_MIX = "the printed BS is no 20/80 mix of the printed BSR and BSE, so one of the three is wrong"
_UK_TNR = "a TNR of 0.85 is impossible beside a BSE of 0.01; probably 0.95"
_CHAIN_GAP = "the NBER's quarters are more persistent than the printed values"


def tolerance(cell: Cell) -> Tolerance:
    """0.02 for scores; 5% for the estimates quoted in the text."""
    return {"1": _SIMULATED, "2": _SIMULATED, "text": _ESTIMATES}.get(cell.table, _EMPIRICAL)


def _simulated(number: int) -> Iterator[Cell]:
    described = simulation_table(number, DESCRIBED)
    for (row, column), value in simulation_table(number, PRINTED).stack().items():
        method = row.partition("_")[0]
        notes = [_START] if method == "markov" else []
        if row == "markov_baseline" and column.startswith("h1_bs"):
            notes.append(_NO_MIX)
        cause = _SIMULATED_GAPS.get(method, _SIMULATED_GAPS[""])
        corrected = described.loc[row, column]
        yield Cell(str(number), row, column, value, corrected, cause=cause, note="; ".join(notes))


def _empirical(scores: pd.DataFrame, source: Literal["computed", "stored"]) -> Iterator[Cell]:
    described = scores.xs("described", level="variant").stack()
    for key, value in scores.xs("printed", level="variant").stack().items():
        table, method, country, column = key
        misprint = key == (3, "markov", "uk", "h3_tnr")
        notes = [_START if method == "markov" else "", "" if country == "us" else _PROVISIONAL]
        yield Cell(
            str(table),
            f"{method}_{country}",
            column,
            value,
            described[key],
            source="computed" if country == "us" else source,
            cause=_UK_TNR if misprint else _EMPIRICAL_GAPS[method],
            note="; ".join(filter(None, notes)),
            misprint=misprint,
        )


def _text() -> Iterator[Cell]:
    for end in empirical.ENDS.values():
        _, growth = empirical.us_sample(end)
        means = empirical.markov_fit(growth, PRINTED).params.iloc[:2]
        for state, mean in enumerate(means):
            cause = "suspected: another vintage of GDP, or a search that stopped early"
            yield Cell("text", f"markov_us_{end[:4]}", f"mu{state}", mean, cause=cause, note=_START)
        printed, described = (empirical.linear_fit(growth, c).params for c in (PRINTED, DESCRIBED))
        for lag in (1, 2):
            yield Cell(
                "text",
                f"linear_us_{end[:4]}",
                f"a{lag}",
                printed[f"ar{lag}"],
                described[f"ar{lag}"],
                cause="suspected: another vintage of GDP",
                note="replicated is fitted to detrended growth; corrected is not",
            )
    for quarter in (2, 3):
        value = growth[f"2020Q{quarter}"]
        yield Cell("text", "growth_us", f"q2020_{quarter}", value, cause="suspected: the vintage")
    for state, stay in enumerate(empirical.nber_persistence()):
        yield Cell("text", "nber_chain", f"p{state}{state}", stay, cause=_CHAIN_GAP)


def cells(use_downloads: bool = False) -> Iterator[Cell]:
    """Every number of Tables 1-4, legible or not, and those quoted in the text."""
    yield from _simulated(1)
    yield from _simulated(2)
    yield from _empirical(*empirical.country_scores(use_downloads))
    yield from _text()
