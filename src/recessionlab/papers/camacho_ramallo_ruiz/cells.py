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

_START = "the paper does not say where its search starts or stops"
_PROVISIONAL = "the chronology is provisional, and GDP is of a later vintage"
_NO_MIX = "in our copy BS is no 20/80 mix of BSR and BSE, so one of the three may be misread"
_UK_TNR = "our copy's 0.85 cannot stand beside a BSE of 0.01, and may be a misread 0.95"
_QUOTED_MEANS = "our estimates differ from the text's; at its two means this cell is {:.2f}"
_FLAT_LIKELIHOOD = "the likelihood is flat: the text's two means lie only {:.2f} below its maximum"


def tolerance(cell: Cell) -> Tolerance:
    """0.02 for scores; 5% for the estimates quoted in the text."""
    return {"1": _SIMULATED, "2": _SIMULATED, "text": _ESTIMATES}.get(cell.table, _EMPIRICAL)


def _simulated(number: int) -> Iterator[Cell]:
    described = simulation_table(number, DESCRIBED)
    for (row, column), value in simulation_table(number, PRINTED).stack().items():
        notes = [_START] if row.startswith("markov") else []
        if row == "markov_baseline" and column.startswith("h1_bs"):
            notes.append(_NO_MIX)
        written = described.loc[row, column]
        yield Cell(
            str(number), row, column, value, written, note="; ".join(notes), as_written=written
        )


def _empirical(scores: pd.DataFrame, source: Literal["computed", "stored"]) -> Iterator[Cell]:
    printed, described, written = (
        scores.xs(variant, level="variant").stack()
        for variant in ("printed", "described", "without_peaks")
    )
    causes = {(3, "markov", "uk", "h3_tnr"): _UK_TNR}
    for column, value in empirical.scores_at_quoted_means().items():
        causes[3, "markov", "us", column] = _QUOTED_MEANS.format(value)
    for key, value in printed.items():
        table, method, country, column = key
        notes = [_START if method == "markov" else "", "" if country == "us" else _PROVISIONAL]
        yield Cell(
            str(table),
            f"{method}_{country}",
            column,
            value,
            described[key],
            source="computed" if country == "us" else source,
            cause=causes.get(key, ""),
            note="; ".join(filter(None, notes)),
            as_written=written[key],
        )


def _text() -> Iterator[Cell]:
    for end in empirical.ENDS.values():
        _, growth = empirical.us_sample(end)
        matching, best = (empirical.markov_fit(growth, c) for c in (PRINTED, DESCRIBED))
        cause = ""
        if end == empirical.ENDS[3]:
            cause = _FLAT_LIKELIHOOD.format(best.loglik - empirical.fit_at_quoted_means().loglik)
        for state, name in enumerate(("mean_expansion", "mean_recession")):
            row, value = f"markov_us_{end[:4]}", matching.params[name]
            yield Cell(
                "text",
                row,
                f"mu{state}",
                value,
                cause=cause,
                note=_START,
                as_written=best.params[name],
            )
        printed, described = (empirical.linear_fit(growth, c).params for c in (PRINTED, DESCRIBED))
        for lag in (1, 2):
            yield Cell(
                "text",
                f"linear_us_{end[:4]}",
                f"a{lag}",
                printed[f"ar{lag}"],
                described[f"ar{lag}"],
                note="replicated is fitted to detrended growth; "
                "both fits lie within a standard error of the print",
                as_written=described[f"ar{lag}"],
            )
    for quarter in (2, 3):
        yield Cell("text", "growth_us", f"q2020_{quarter}", growth[f"2020Q{quarter}"])
    for state, stay in enumerate(empirical.nber_persistence()):
        note = (
            "the text sets this value after counting the NBER's quarters, perhaps as a round figure"
        )
        yield Cell("text", "nber_chain", f"p{state}{state}", stay, note=note)


def cells(use_downloads: bool = False) -> Iterator[Cell]:
    """Every number of Tables 1-4, legible or not, and those quoted in the text."""
    yield from _simulated(1)
    yield from _simulated(2)
    yield from _empirical(*empirical.country_scores(use_downloads))
    yield from _text()
