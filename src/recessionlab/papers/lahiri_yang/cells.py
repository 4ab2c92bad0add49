"""The paper's rows of the ledger."""

from collections.abc import Iterator
from typing import Literal

from recessionlab.papers.cell import Cell, Tolerance
from recessionlab.papers.lahiri_yang import tables
from recessionlab.papers.lahiri_yang.counts import COUNTS, from_count_table

_RATES = Tolerance("rounding, and which side of a threshold a tied day falls on", absolute=0.02)
_DAYS = Tolerance("daily rates are not revised, so counts of days must be equal")

_INFLATED = "printed with the factor 1.5; corrected has the 1.25 that F0.5 needs"
_TIES = "corrected treats ties exactly; the print reflects floating-point rounding"
_MISPRINT = ("unbiased_threshold", "section3")
_CAUSES = {
    _MISPRINT: "Table 8 and the note to Figure 7 print 0.15",
    ("mcc_threshold", "sample6"): "the text gives one figure for two samples; Table 6 prints 0.23",
    ("recall_080", "false_alarm"): "Table 9 prints 0.14 at this recall; the text cites a figure",
}
_BOUNDS: dict[tuple[str, str], Literal["upper", "lower"]] = {
    ("auprc_h12", "min_samples2to6"): "lower",
    ("auprc_h12", "max_samples2to6"): "upper",
    ("auprc_h6", "max"): "upper",
    ("ks_se", "max"): "upper",
}


def tolerance(cell: Cell) -> Tolerance:
    """0.02 for scores and thresholds; nothing for counts."""
    return _DAYS if cell.column in ("tp", "fp", "fn", "tn") else _RATES


def cells(use_downloads: bool = False) -> Iterator[Cell]:
    """Every number of Tables 2-15 and of the text. All rest on the daily rates."""
    table, source = COUNTS.get(use_downloads)
    counts = from_count_table(table)
    variants, _ = tables.VARIANT_VALUES.get(source == "computed")
    variants = variants.set_index(["table", "row", "column"])
    exact_ties, as_written = variants["exact_ties"].to_dict(), variants["as_written"].to_dict()
    for key, value in tables.table_values(counts).items():
        corrected, note = None, ""
        if key[2] == "f05":
            corrected, note = value / tables.F05_INFLATION, _INFLATED
        elif round(exact_ties[key], 2) != round(value, 2):
            corrected, note = exact_ties[key], _TIES
        yield Cell(*key, value, corrected, source, note=note, as_written=as_written[key])
    for key, value in tables.text_values(counts).items():
        place = key[1:]
        yield Cell(
            *key,
            value,
            source=source,
            cause=_CAUSES.get(place, ""),
            misprint=place == _MISPRINT,
            bound=_BOUNDS.get(place),
            as_written=as_written[key],
        )
