"""Answers to the coding exercises of the lesson on Lahiri and Yang."""

from functools import partial

import numpy as np
import pandas as pd

from recessionlab import data, scores
from recessionlab.exercises.marking import Exercise
from recessionlab.papers.lahiri_yang import bundled_sample, known_outcomes

_DIRECTION = 'A low value is the warning, so pass direction="below".'


def _areas(expansions_only: bool = True, direction: str = "below") -> list[float]:
    months = bundled_sample()
    if expansions_only:
        months = months[data.nber().indicator(months.index) == 0]
    return [
        area(months["onset"], months["spread"], direction=direction)
        for area in (scores.auroc, scores.auprc)
    ]


def _known() -> pd.DataFrame:
    return known_outcomes(data.term_spread(), 12)


def _best(months: pd.DataFrame, measure: str = "f2") -> pd.Series:
    return scores.best_threshold(
        months["onset"], months["spread"], measure=measure, direction="below"
    )


def _real_time_alarm(wait: int = 24, measure: str = "f2") -> list[float]:
    known = _known()
    test = known.loc["1982-01":]
    by_year = {
        year: _best(known.loc[: pd.Period(f"{year}-01") - wait], measure)["threshold"]
        for year in test.index.year.unique()
    }
    alarm = test["spread"] <= test.index.year.map(by_year)
    return scores.threshold_counts(test["onset"], alarm).at(1)[["precision", "recall"]].tolist()


def _other_signals(
    direction: str = "below", centred: bool = False, permit_months: int = 12
) -> dict[str, float]:
    series, known = data.monthly(), _known()
    signals = {
        "Funds spread": (series["GS10"] - series["FEDFUNDS"]).round(2),
        "Six-month mean": data.term_spread().rolling(6, center=centred).mean(),
        "Permits": np.log(series["PERMIT"]).diff(permit_months),
    }
    return {
        name: scores.auroc(known["onset"], signal[known.index], direction=direction)
        for name, signal in signals.items()
    }


EXERCISES = {
    3: Exercise(
        "a list of two areas, AUROC and then AUPRC",
        _areas,
        {
            "These are the areas on all months. Select the months of expansion from both the "
            "outcome and the spread.": partial(_areas, expansions_only=False),
            _DIRECTION: partial(_areas, direction="above"),
            "Put AUROC first.": lambda: _areas()[::-1],
        },
    ),
    4: Exercise(
        "a list of two shares, precision and then recall",
        _real_time_alarm,
        {
            "Your thresholds use outcomes that were still open. Stop 24 months before each "
            "January.": partial(_real_time_alarm, wait=0),
            "You allowed for the horizon, but not for the 12 months that the NBER may take to "
            "announce a peak.": partial(_real_time_alarm, wait=12),
            'These thresholds maximise KS, which is the default. Ask for "f2".': partial(
                _real_time_alarm, measure="ks"
            ),
        },
    ),
    5: Exercise(
        "a dictionary of three AUROCs",
        _other_signals,
        {
            _DIRECTION: partial(_other_signals, direction="above"),
            "A centred mean uses months that had not yet happened. Use the latest six.": partial(
                _other_signals, centred=True
            ),
            "The growth of permits is over 12 months, not one.": partial(
                _other_signals, permit_months=1
            ),
        },
    ),
}
