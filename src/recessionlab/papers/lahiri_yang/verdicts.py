"""The paper's main claims. One rule judges each, on its samples and on the extended one.

The rules and their limits were set after seeing the results, so they summarise and do not test.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from recessionlab import data, scores
from recessionlab.papers.cell import Claim, Verdict
from recessionlab.papers.lahiri_yang.counts import paper_counts
from recessionlab.papers.lahiri_yang.recent import known_outcomes, recent_counts
from recessionlab.papers.lahiri_yang.sample import HORIZONS, SAMPLES
from recessionlab.scores import ThresholdCounts

NEAR_ZERO = 0.25  # percentage points: one usual step of the policy rate
SIMILAR_SCORE = 0.05  # less than the bootstrap standard error of KS

Finding = tuple[Verdict, str]


@dataclass(frozen=True)
class Record:
    """The counts that a rule may read. The horizon is 12 months unless it is the key."""

    samples: list[ThresholdCounts]  # the paper's six, or the extended one alone
    latest: dict[int, ThresholdCounts]
    earlier: dict[tuple[int, int], ThresholdCounts]  # the paper's, by horizon and sample
    coarser: dict[str, ThresholdCounts]


def _thresholds(samples: list[ThresholdCounts], measure: str) -> np.ndarray:
    return np.array([counts.best(measure)["threshold"] for counts in samples]).round(2)


def _peak(counts: ThresholdCounts, measure: str) -> float:
    return float(counts.best(measure)[measure])


def _identity(record: Record) -> Finding:
    counts = record.latest[12]
    imbalance = counts.positives / counts.negatives
    implied = imbalance * counts.bias * (1 - counts.precision)
    holds = np.nanmax(np.abs(counts.false_alarm_rate - implied)) < 1e-12
    return Verdict.of(holds), f"Tested at {len(counts.thresholds)} thresholds."


def _roc_flatters(record: Record) -> Finding:
    counts = record.latest[12]
    some_missed = (counts.fn > 0) & (counts.tp + counts.fp > 0)
    flatters = (counts.false_alarm_rate <= 1 - counts.precision)[some_missed]
    row = counts.best("ks")
    return Verdict.of(flatters.all(), flatters.mean() > 0.5), (
        f"At a recall of {row['recall']:.2f}, the false alarm rate is "
        f"{row['false_alarm_rate']:.2f}, yet {1 - row['precision']:.0%} of alarms are false."
    )


def _threshold_depends_on_measure(record: Record) -> Finding:
    latest = {m: _thresholds([record.latest[12]], m)[0] for m in ("f0.5", "f1", "mcc", "ks", "f2")}
    *precise, by_ks, by_f2 = latest.values()
    higher = min(by_ks, by_f2) > max(precise) + NEAR_ZERO
    listed = ", ".join(f"{measure.upper()} {value:.2f}" for measure, value in latest.items())
    return Verdict.of(higher and np.abs(precise).max() <= NEAR_ZERO, higher), f"{listed}."


def _agree(first: str, second: str, within: float) -> Callable[[Record], Finding]:
    def rule(record: Record) -> Finding:
        one, other = (_thresholds(record.samples, measure) for measure in (first, second))
        gaps = np.abs(one - other)
        evidence = f"They choose {one[-1]:.2f} and {other[-1]:.2f}.".replace("-", "−")
        if len(gaps) > 1:
            evidence = f"Equal in {(gaps == 0).sum()} of {len(gaps)} samples"
            evidence += f"; the widest gap is {gaps.max():.2f}." if gaps.any() else "."
        return Verdict.of((gaps <= within).all(), (gaps <= within).mean() > 0.5), evidence

    return rule


def _undiminished(record: Record) -> Finding:
    measures = ("f0.5", "f1", "f2")
    now, in_1989, in_2000 = (
        np.array([_peak(counts, measure) for measure in measures])
        for counts in (record.latest[12], record.earlier[12, 2], record.earlier[12, 3])
    )
    recovered, regained = (now >= in_2000).all(), (now >= in_1989).all()
    listed = [", ".join(f"{peak:.2f}" for peak in peaks) for peaks in (now, in_2000, in_1989)]
    return Verdict.of(recovered and regained, recovered), (
        f"The best F0.5, F1 and F2 are {listed[0]}. To 2000 they were {listed[1]}, and to 1989 "
        f"{listed[2]}."
    )


def _weaker_only_at_six_months(record: Record) -> Finding:
    f2 = [_peak(record.latest[h], "f2") - _peak(record.earlier[h, 3], "f2") for h in HORIZONS]
    area = [record.latest[h].auprc - record.earlier[h, 3].auprc for h in HORIZONS]
    as_claimed = [short < 0 <= min(longer) for short, *longer in (f2, area)]
    listed = [
        ", ".join(f"{change:+.2f}".replace("-", "−") for change in changes)
        for changes in (f2, area)
    ]
    return Verdict.of(all(as_claimed), any(as_claimed)), (
        f"Since the sample to 2000, at 6, 12 and 18 months: F2 {listed[0]}; AUPRC {listed[1]}."
    )


def _frequency_does_not_matter(record: Record) -> Finding:
    daily = _peak(record.latest[12], "f2")
    others = {name: _peak(counts, "f2") for name, counts in record.coarser.items()}
    listed = ", ".join(f"{value:.2f} {name}" for name, value in others.items())
    holds = all(abs(value - daily) <= SIMILAR_SCORE for value in others.values())
    return Verdict.of(holds), f"The best F2 is {daily:.2f} daily, {listed}."


_RULES = {
    (
        "The false alarm rate is 1 − precision, times the imbalance and the bias.",
        "equations 5–8",
    ): _identity,
    ("The ROC curve makes the spread look better than the PRC does.", "Figure 3"): _roc_flatters,
    (
        "The best threshold is near zero by F0.5, F1 and MCC, and much higher by KS and F2.",
        "Section 5",
    ): _threshold_depends_on_measure,
    ("With the best threshold, the spread has not lost power.", "abstract"): _undiminished,
    ("Its power has fallen only at six months.", "Section 4"): _weaker_only_at_six_months,
    ("Monthly and quarterly data give a similar F2.", "Section 4"): _frequency_does_not_matter,
    ("KS and F2 choose the same threshold.", "Section 3.2"): _agree("ks", "f2", 0),
    ("F1 and MCC choose the same threshold.", "Section 3.2"): _agree("f1", "mcc", 0),
    # An alarm's Brier score is its share of errors, which is its cost when a miss costs 1.
    ("The Brier score and F0.5 choose similar thresholds.", "Section 3.2"): _agree(
        "cost", "f0.5", NEAR_ZERO
    ),
}
_PUZZLE = Claim(
    "Low precision explains why professional forecasters neglect the spread.",
    "Section 1",
    Verdict.UNTESTABLE,
    "Interest rates cannot show forecasters' reasons.",
)


def verdicts(use_downloads: bool = False) -> list[Claim]:
    """The paper's main claims, judged on its samples and on outcomes known by February 2026."""
    counts, recent = paper_counts(use_downloads), recent_counts(use_downloads)
    daily = {key[1:]: found for key, found in counts.items() if key[0] == "D"}
    then = Record(
        [daily[12, sample] for sample in SAMPLES],
        {horizon: daily[horizon, 6] for horizon in HORIZONS},
        daily,
        {"monthly": counts["M", 12, 6], "quarterly": counts["Q", 12, 6]},
    )
    known = known_outcomes(data.term_spread(), 12)
    today = Record(
        [recent[12, "extended"]],
        {horizon: recent[horizon, "extended"] for horizon in HORIZONS},
        daily,
        {"monthly": scores.threshold_counts(known["onset"], known["spread"], direction="below")},
    )
    judged = [Claim(*claim, *rule(then), *rule(today)) for claim, rule in _RULES.items()]
    return [*judged, _PUZZLE]
