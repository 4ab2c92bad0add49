"""The measures of a confusion matrix, for one matrix or for arrays of them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from recessionlab.checks import Array
from recessionlab.errors import InputError

COUNTS = ("tp", "fp", "fn", "tn")
RATES = ("recall", "false_alarm_rate", "precision", "bias", "ks", "ks_error", "mcc", "kappa")
F_BETAS = {"f0.5": 0.5, "f1": 1.0, "f2": 2.0}
_BLOCK = 32768  # rows at a time, so that the working arrays stay in the processor's cache


def _ratio(top: Array, bottom: Array | float) -> Array:
    with np.errstate(divide="ignore", invalid="ignore"):
        return top / bottom


def _require_positive(value: float, name: str) -> None:
    if not 0 < value < np.inf:
        raise InputError(f"{name} must be a positive number, not {value!r}")


@dataclass(frozen=True, eq=False)
class Confusion:
    """True and false positives, out of `positives` events and `negatives` other periods.

    A measure is NaN where it is 0/0: precision with no alarms, MCC with none or with all.
    """

    tp: Array
    fp: Array
    positives: int
    negatives: int

    @property
    def fn(self) -> Array:
        """Misses, or false negatives: the number of events with no alarm."""
        return self.positives - self.tp

    @property
    def tn(self) -> Array:
        """True negatives: the number of other periods with no alarm."""
        return self.negatives - self.fp

    @property
    def prevalence(self) -> float:
        """The events' share of all periods, which is the precision of a random alarm."""
        return self.positives / (self.positives + self.negatives)

    @property
    def recall(self) -> Array:
        """The share of events that had an alarm, R = TP / (TP + FN). Also called the hit rate."""
        return _ratio(self.tp, self.positives)

    @property
    def false_alarm_rate(self) -> Array:
        """The share of the other periods that had an alarm, FA = FP / (FP + TN)."""
        return _ratio(self.fp, self.negatives)

    @property
    def precision(self) -> Array:
        """The share of alarms that were right, P = TP / (TP + FP). NaN with no alarms."""
        return _ratio(self.tp, self.tp + self.fp)

    @property
    def bias(self) -> Array:
        """Alarms per event, (TP + FP) / (TP + FN). An unbiased forecast has 1."""
        return _ratio(self.tp + self.fp, self.positives or np.nan)

    @property
    def _determinant(self) -> Array:
        # TP TN - FP FN, in floats, since products of large counts overflow integers.
        return self.tp * float(self.negatives) - self.fp * float(self.positives)

    @property
    def ks(self) -> Array:
        """The Kuipers score, R - FA: 1 if perfect and 0 for a random alarm."""
        return _ratio(self._determinant, float(self.positives) * self.negatives)

    @property
    def ks_error(self) -> Array:
        """The standard error of KS if periods are independent, which time series seldom are."""
        hit, false = self.recall, self.false_alarm_rate
        return np.sqrt(
            _ratio(hit * (1 - hit), self.positives) + _ratio(false * (1 - false), self.negatives)
        )

    @property
    def mcc(self) -> Array:
        """Matthews's coefficient: the correlation between alarms and events, from -1 to 1."""
        alarms = self.tp + self.fp
        quiet = self.positives + self.negatives - alarms
        margins = float(self.positives) * self.negatives * alarms * quiet
        return _ratio(self._determinant, np.sqrt(margins))

    @property
    def kappa(self) -> Array:
        """Cohen's kappa, (accuracy - chance) / (1 - chance): 1 if perfect and 0 if random."""
        alarms = self.tp + self.fp
        quiet = self.positives + self.negatives - alarms
        chance_errors = alarms * float(self.negatives) + quiet * float(self.positives)
        return _ratio(2 * self._determinant, chance_errors)

    def f_beta(self, beta: float) -> Array:
        """The F-measure, (1 + beta^2) P R / (beta^2 P + R), from 0 to 1 (perfect).

        `beta` is any positive number: above 1 it favours recall, and below 1 precision.
        """
        _require_positive(beta, "beta")
        return _ratio((1 + beta**2) * self.tp, self.tp + self.fp + beta**2 * self.positives)

    def cost(self, miss_cost: float) -> Array:
        """The mean loss a period, (FP + miss_cost FN) / T.

        `miss_cost` is what one miss costs, counted in false alarms; so is the result.
        """
        _require_positive(miss_cost, "miss_cost")
        return (miss_cost * self.fn + self.fp) / (self.positives + self.negatives)

    def measures(self) -> pd.DataFrame:
        """The four counts and every measure, one row a matrix."""
        columns = {"tp": self.tp.copy(), "fp": self.fp.copy(), "fn": self.fn, "tn": self.tn}
        columns |= {name: np.empty(len(self.tp)) for name in (*RATES, *F_BETAS)}
        for start in range(0, len(self.tp), _BLOCK):
            rows = slice(start, start + _BLOCK)
            block = Confusion(self.tp[rows], self.fp[rows], self.positives, self.negatives)
            for name in RATES:
                columns[name][rows] = getattr(block, name)
            for name, beta in F_BETAS.items():
                columns[name][rows] = block.f_beta(beta)
        return pd.DataFrame(columns, copy=False)
