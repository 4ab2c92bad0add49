"""The numbers of Tables 2-15 and of the text, from the counts."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from recessionlab import scores
from recessionlab.papers.lahiri_yang.counts import (
    RATES,
    Counts,
    count_table,
    from_count_table,
    near,
)
from recessionlab.papers.lahiri_yang.sample import AS_WRITTEN, FIRST, LAST, SAMPLES, Conventions
from recessionlab.stored import StoredResult

# Each table of best thresholds: its frequency, its horizon and the measure that it maximises.
OPTIMA = {
    2: ("D", 12, "ks"),
    3: ("D", 12, "f0.5"),
    4: ("D", 12, "f1"),
    5: ("D", 12, "f2"),
    6: ("D", 12, "mcc"),
    12: ("M", 12, "f2"),
    13: ("Q", 12, "f2"),
    14: ("D", 18, "f2"),
    15: ("D", 6, "f2"),
}
MATRICES = {7: 0.0, 8: 0.15, 9: 0.5, 10: 0.91, 11: 2.91}
F05_INFLATION = 1.5 / 1.25  # the paper's equation 12 against its equation 10

VARIANTS = {
    "exact_ties": Conventions(exact_ties=True),
    "average_last_days": Conventions(average_last_days=True),
    "bond_equivalent": Conventions(bond_equivalent=True),
    "onset_at_peak": Conventions(onset_at_peak=True),
    "year_of_264_days": Conventions(days_in_a_year=264),
    "pad_at_end": Conventions(pad_at_end=True),
    "quarters_as_dated": Conventions(quarters_as_dated=True),
    "as_written": AS_WRITTEN,
    "as_written_bond_equivalent": replace(AS_WRITTEN, bond_equivalent=True),
}

_LEDGER_NAMES = {"false_alarm_rate": "false_alarm", "f0.5": "f05"}
_MATRIX_COLUMNS = ["tp", "fp", "fn", "tn", "precision", "recall", "false_alarm", "bias"]

Values = dict[tuple[str, str, str], float]


def grid_aks(counts: scores.ThresholdCounts) -> float:
    """The paper's equation 4: the mean KS over its grid, without the first point."""
    return float(counts.ks[1:].mean())


def optimum_table(counts: Counts, number: int) -> pd.DataFrame:
    """One of Tables 2-6 and 12-15 as printed, one row a sample."""
    frequency, horizon, measure = OPTIMA[number]
    curves = {sample: counts[frequency, horizon, sample] for sample in SAMPLES}
    rates = {2: ["false_alarm_rate", "recall"], 6: ["precision", "recall", "false_alarm_rate"]}
    columns = [*rates.get(number, ["precision", "recall"]), measure, "threshold"]
    table = pd.DataFrame({sample: curve.best(measure) for sample, curve in curves.items()}).T
    table = table[columns].rename(columns=_LEDGER_NAMES)
    if number == 2:
        table["aks"] = [grid_aks(curve) for curve in curves.values()]
    if number == 3:
        table["f05"] *= F05_INFLATION
    return table


def matrix_table(counts: Counts, number: int) -> pd.DataFrame:
    """One of Tables 7-11: the confusion matrix of the full sample, as one row."""
    row = near(counts["D", 12, 6], MATRICES[number]).rename(_LEDGER_NAMES)
    return row[_MATRIX_COLUMNS].to_frame(6).T


def table_values(counts: Counts) -> Values:
    """Every number of Tables 2-15, keyed as in the ledger."""
    values = {}
    for number in sorted(OPTIMA | MATRICES):
        table = (optimum_table if number in OPTIMA else matrix_table)(counts, number)
        for (sample, column), value in table.stack().items():
            values[str(number), f"sample{sample}", column] = value
    return values


def _across_samples(counts: Counts) -> dict[str, dict[str, float]]:
    def by_sample(horizon: int, name: str) -> pd.Series:
        return pd.Series({f"sample{n}": getattr(counts["D", horizon, n], name) for n in SAMPLES})

    daily = [counts["D", 12, sample] for sample in SAMPLES]
    baseline, auroc = by_sample(12, "prevalence"), by_sample(12, "auroc")
    auprc = {horizon: by_sample(horizon, "auprc") for horizon in (6, 12, 18)}
    later = auprc[12]["sample2":]
    return {
        "baseline": {**baseline, "max": baseline.max()},
        "auroc_h12": {"min": auroc.min(), "max": auroc.max()},
        "auprc_h12": {
            "sample1": auprc[12]["sample1"],
            "min_samples2to6": later.min(),
            "max_samples2to6": later.max(),
        },
        "auprc_h18": {"sample6": auprc[18]["sample6"]},
        "auprc_h6": {"max": auprc[6].max(), "mean_samples3to6": auprc[6]["sample3":].mean()},
        "ks_se": {"max": max(curve.best("ks")["ks_error"] for curve in daily)},
        "aks": {"mean": float(np.mean([grid_aks(curve) for curve in daily]))},
        "f1_threshold": {"sample4": counts["D", 12, 4].best("f1")["threshold"]},
        "f2_threshold": {"sample3": counts["D", 12, 3].best("f2")["threshold"]},
        "f2_threshold_h18": {"sample6": counts["D", 18, 6].best("f2")["threshold"]},
        "mcc_threshold": {
            f"sample{n}": counts["D", 12, n].best("mcc")["threshold"] for n in (5, 6)
        },
    }


def _full_sample(full: scores.ThresholdCounts) -> dict[str, dict[str, float]]:
    table = full.measures().rename(columns=_LEDGER_NAMES)
    table["signal_share"] = table["bias"] * full.prevalence

    def nearest(values: pd.Series, wanted: float) -> pd.Series:
        return table.loc[(values - wanted).abs().idxmin()]

    ks, f2 = (full.best(measure).rename(_LEDGER_NAMES) for measure in ("ks", "f2"))
    f2["one_minus_precision"] = 1 - f2["precision"]
    equal = nearest(table["false_alarm"] / (1 - table["precision"]), 1)
    mirrored = nearest(table["signal_share"], 1 - full.prevalence)
    unbiased = full.best("bias")["threshold"]
    return {
        "ks_optimum": ks[["threshold", "ks", "recall", "false_alarm"]].to_dict(),
        "f2_optimum": f2[
            ["threshold", "recall", "false_alarm", "precision", "one_minus_precision"]
        ].to_dict(),
        "recall_080": {"false_alarm": nearest(table["recall"], 0.8)["false_alarm"]},
        "fa_equals_one_minus_p": equal[["threshold", "false_alarm"]].to_dict(),
        "bias": {f"threshold_{bp:03}": near(full, bp / 100)["bias"] for bp in (0, 91, 291)},
        "utility_ratio": {"sample6": full.negatives / full.positives},
        "unbiased_threshold": {"section3": unbiased, "figure7": unbiased},
        "sd_ratio_second_crossing": mirrored[["threshold", "signal_share"]].to_dict(),
    }


def text_values(counts: Counts) -> Values:
    """Every number in the text, the notes and the footnotes, keyed as in the ledger."""
    quarterly = counts["Q", 12, 4]
    footnote = {
        "quarterly_sample4_best": quarterly.best("f2")[["threshold", "f2", "recall"]].to_dict(),
        "quarterly_sample4_at_093": near(quarterly, 0.93)[["f2", "recall", "precision"]].to_dict(),
    }
    rows = _across_samples(counts) | _full_sample(counts["D", 12, 6]) | footnote
    return {("text", row, key): value for row in rows for key, value in rows[row].items()}


def _variant_table(rates: Mapping[str, pd.Series]) -> pd.DataFrame:
    columns = {}
    for name, conventions in VARIANTS.items():
        counts = from_count_table(count_table(rates, conventions))
        columns[name] = table_values(counts) | text_values(counts)
    return pd.DataFrame(columns).round(6).rename_axis(["table", "row", "column"]).reset_index()


VARIANT_VALUES = StoredResult("lahiri_yang_variants", RATES, _variant_table, FIRST, LAST)


def variant_values(use_downloads: bool = False) -> pd.DataFrame:
    """Tables 2-15 under other conventions, keyed as in the ledger, one column a variant."""
    values = VARIANT_VALUES.get(use_downloads)[0]
    return values[values["table"] != "text"].set_index(["table", "row", "column"])
