"""The paper's rows of the ledger."""

from collections.abc import Iterator

from recessionlab.papers.cell import Cell, Tolerance
from recessionlab.papers.diebold_rudebusch.sample import END, HORIZONS, STATED_END, TURNS
from recessionlab.papers.diebold_rudebusch.tables import (
    TABLE_BY_SCORE,
    reliability,
    score_column,
    warning_of_1979,
)

Key = tuple[str, str, str]

_SCORES = Tolerance("scores and frequencies: rounding, and revision of the index", absolute=0.02)
_SIZES = Tolerance("priors, counts and percentages: revision of the index", relative=0.05)

_VINTAGE = (
    "our index is a later vintage, on which even 3CD, with nothing to fit, scores differently; "
    "how much of this gap it explains is not established"
)
_STATED_END = "corrected ends the sample in December 1986, as the table's note says"
_OUR_COPY = "one digit of our machine-read copy may be wrong"

# Gaps in cells that need no index. None is called a misprint, since each has an innocent reading.
_CAUSES = {
    ("1", "peaks_naive", "h13"): f"the dates and Table 2 both give 0.51; {_OUR_COPY}",
    ("1", "troughs_naive", "h13"): f"the dates and Table 2 both give 1.86; {_OUR_COPY}",
    ("4", "troughs_naive", "h9"): f"the LSB cannot exceed 2, and the dates give 1.04; {_OUR_COPY}",
} | {
    (table, f"troughs_{method}_prior", "h9"): (
        "the paper searches for its constants, and all six for troughs are the multiples of 0.03 "
        "nearest to ours"
    )
    for table in "12"
    for method in ("constant", "spr")
}
# Cells of our copy that do not fit their neighbours, whatever the index.
_CONFLICTS = {
    ("1", "peaks_3cd", "h7"): f"Table 2's 1.89 implies 0.27; {_OUR_COPY}",
    ("5", "peaks_bin65", "abs_gap"): f"the row's 0.65 and 0.22 give 0.43; {_OUR_COPY}",
} | {
    ("5", f"peaks_bin{midpoint}", "r_bar"): "no number of events among the row's count gives this"
    for midpoint in (25, 45, 55, 85)
}


def needs_index(row: str) -> bool:
    """Whether a row of the ledger uses the leading index, or only the NBER's dates."""
    return not row.endswith(("naive", "constant", "constant_prior", "spr_prior"))


def tolerance(cell: Cell) -> Tolerance:
    """0.02 for scores and frequencies; 5% for counts, and for priors, which can be tiny."""
    return _SIZES if cell.row.endswith("prior") or cell.column in ("count", "percent") else _SCORES


def _values(turn: str, end: str, *, as_written: bool = False) -> dict[Key, float]:
    values = {
        (table, f"{turn}s_{row}", f"h{horizon}"): value
        for score, table in TABLE_BY_SCORE.items()
        for horizon in HORIZONS
        for row, value in score_column(score, turn, horizon, end, as_written=as_written).items()
    }
    for row, entries in reliability(turn, end, as_written=as_written).iterrows():
        values |= {("5", f"{turn}s_{row}", column): value for column, value in entries.items()}
    if turn == "peak":
        values["text", "warning_of_1979", "probability"] = warning_of_1979(as_written=as_written)
    return values


def cells(use_downloads: bool = False) -> Iterator[Cell]:
    """Every number of Tables 1-6, and the one result that only the text gives.

    All come from bundled data, so `use_downloads` changes nothing.
    """
    for turn in TURNS:
        values, written = _values(turn, END), _values(turn, STATED_END, as_written=True)
        # The last recession month is in 1982, so the sample's end matters for peaks alone.
        stated = _values(turn, STATED_END) if turn == "peak" else values
        for key, value in values.items():
            _, row, column = key
            corrected = stated[key] if abs(stated[key] - value) > 1e-12 else None
            notes = [_CONFLICTS.get(key), None if corrected is None else _STATED_END]
            yield Cell(
                *key,
                value,
                corrected,
                cause=_VINTAGE if needs_index(row) else _CAUSES.get(key, ""),
                note="; ".join(filter(None, notes)),
                as_written=written[key],
                kind="label" if column == "p" else "result" if needs_index(row) else "no_data",
            )
