"""The thesis's rows of the ledger."""

from collections.abc import Iterator

import pandas as pd

from recessionlab.papers.cell import Cell, Tolerance
from recessionlab.papers.huang import sample, simulation, tables
from recessionlab.papers.huang.claims import nesting_violations, table_17_deviances
from recessionlab.papers.huang.sample import ESTIMATE_TABLES, FULL, covariates_of

_SIMULATED = Tolerance("the default for estimates; simulation noise can exceed it", relative=0.05)
_ESTIMATES = Tolerance("revised money and prices, and a flat likelihood", relative=0.05)
_LIKELIHOOD = Tolerance("revising M2 alone moves -2 log L by about 0.04", absolute=0.1)
_QUOTED = Tolerance("the default for probabilities, in percentage points", absolute=2)

_AS_DESCRIBED = "corrected lags every covariate by a month, as the text does"
_REPAIRS = {
    "se": "and takes errors from the inverse Hessian, undivided",
    "mse": "and divides by 79, not 78",
    "bic": "and counts pi as a parameter",
    "aicc": "and counts pi as a parameter",
}
_QUOTED_CAUSES = {"before_rise": "ours rounds to the printed 0.01 as a fraction, not a percentage"}
_MODEL_OF_TABLE = {str(number): name for name, number in ESTIMATE_TABLES.items()}
_SIMULATION_TABLES = [str(design) for design in simulation.DESIGNS]
_SHARE = ("text", "recession_share", "value")
_NOISE_LIMIT = 3  # standard deviations; 70 cells of pure noise seldom pass it


def tolerance(cell: Cell) -> Tolerance:
    """5% for estimates and squared errors, 0.1 for -2 log L, and 2 points for probabilities."""
    if cell.table in _SIMULATION_TABLES:
        return _SIMULATED
    # Two points would be no test of a printed 0.01%.
    if cell.table == "text" and cell.row in sample.MODELS and cell.column != "before_rise":
        return _QUOTED
    return _LIKELIHOOD if cell.column in ("neg2loglik", "bic", "aicc") else _ESTIMATES


def _simulated(design: int, distances: pd.Series) -> Iterator[Cell]:
    described, written = simulation.described_study(design), simulation.written_study(design)
    usable = len(simulation.replications(design, simulation.STATED_LENGTH))
    for (row, column), value in simulation.printed_study(design).stack().dropna().items():
        note = "replicated uses length 1000; corrected uses the stated 100, " + (
            "and fits the probit to the states"
            if column.startswith("probit")
            else f"where {usable} of {simulation.REPLICATIONS} fits are usable"
        )
        distance = distances[str(design), row, column]
        noise = f"simulation noise: the print is {distance:.1f} sd from the mean over 60 seeds"
        yield Cell(
            str(design),
            row,
            column,
            value,
            described.loc[row, column],
            cause=noise if distance < _NOISE_LIMIT else "",
            note=note,
            as_written=written.loc[row, column],
        )


def _model_and_quantity(table: str, row: str, column: str) -> tuple[str, str]:
    if table in ("11", "17", "text"):
        return row, column
    name = "probit" if column.startswith("probit") else _MODEL_OF_TABLE.get(table, FULL)
    return name, f"{row}_se" if column.endswith("_se") else row


def _cause(name: str, values: dict[tuple[str, str, str], float], short_in_print: set[str]) -> str:
    """Why a model's estimates and scores may miss the print, with the evidence for it."""
    if name == "probit":
        return "unexplained"
    reasons = []
    if name in ESTIMATE_TABLES:
        shortfall = values[name, "printed", "shortfall"]
        reasons.append(f"a flat likelihood: at the printed estimates -2 log L is {shortfall:.4f} "
                       "above its minimum")  # fmt: skip
    if name in short_in_print:
        reasons.append("an early stop: in Table 17 a model nested in this one fits better")
    if "m" in covariates_of(name):
        reasons.append("M2 and the CPI have been revised")
    return "; ".join(reasons)


def _recession_share() -> Cell:
    training = sample.recession().loc[: sample.TRAINING_END].iloc[1:]
    note = "replicated is the share in the 347 training moves; as written, in all 428 months"
    return Cell(*_SHARE, training.mean(), note=note, as_written=sample.recession().mean())


def cells(use_downloads: bool = False) -> Iterator[Cell]:
    """Every number of Tables 1-17 and the text. Those that involve SPD need the CD rate."""
    printed, spread = tables.printed(), simulation.simulation_spread()
    distances = (printed.loc[spread.index] - spread["mean"]).abs() / spread["std"]
    for design in simulation.DESIGNS:
        yield from _simulated(design, distances)
    yield _recession_share()

    results = tables.results(use_downloads)
    values, sources = results["value"].to_dict(), results["source"].to_dict()
    short_in_print = set(nesting_violations(table_17_deviances())["larger"])
    for table, row, column in printed.index:
        if table in _SIMULATION_TABLES or (table, row, column) == _SHARE:
            continue
        name, quantity = _model_and_quantity(table, row, column)
        repair = _REPAIRS.get(quantity.split("_")[-1])
        if (name, quantity) in (("probit", "sse"), ("probit", "mse")):
            repair = " ".join(filter(None, ["and uses the normal distribution function", repair]))
        cause = _QUOTED_CAUSES.get(column, "")
        if table != "text":
            cause = _cause(name, values, short_in_print)
        yield Cell(
            table,
            row,
            column,
            values[name, "printed", quantity],
            values[name, "described", quantity],
            sources[name, "printed", quantity],
            cause=cause,
            note=", ".join(filter(None, [_AS_DESCRIBED, repair])),
            as_written=values[name, "written", quantity],
        )
