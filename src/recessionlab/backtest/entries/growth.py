"""The three methods that Camacho, Ramallo and Ruiz compare, as entries. They read only GDP."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
import pandas as pd

from recessionlab import models
from recessionlab.backtest.entries.nowcast import standardised
from recessionlab.backtest.information import HORIZONS, Information
from recessionlab.backtest.mapping import answer, as_index, calibrate, from_chain
from recessionlab.backtest.shared_steps import batch_for, once_an_origin, unrevised_runs
from recessionlab.models.symbolic.forecast import share_with_two_declines

_OUTLIER = 5  # robust standard deviations from the median


def _outliers(known: Information) -> tuple[pd.Period, ...]:
    return tuple(known.growth.index[np.abs(standardised(known.growth).to_numpy()) > _OUTLIER])


@once_an_origin
def _markov_fit(known: Information, is_robust: bool) -> models.MarkovResult:
    exclude = list(_outliers(known)) if is_robust else []
    if is_robust and not exclude:
        return _markov_fit(known, False)
    return models.MarkovSwitching(known.growth, exclude=exclude).fit(check_regimes=False)


@batch_for(_markov_fit)
def _markov_fits(
    origins: Sequence[Information], is_robust: bool
) -> Iterator[models.MarkovResult | None]:
    for outliers, alike in groupby(origins, _outliers if is_robust else lambda known: ()):
        samples = [known.growth for known in alike]
        if is_robust and not outliers:
            yield from [None] * len(samples)
            continue
        fits = models.fit_markov_batch(samples, exclude=list(outliers), check_regimes=False)
        yield from (fit if fit.converged else None for fit in fits)


def _from_regimes(known: Information, fit: models.MarkovResult) -> pd.DataFrame:
    params, now = fit.params, fit.filtered.iloc[-1]
    enter, stay = 1 - params["stay_expansion"], params["stay_recession"]
    for _ in range(known.lag(known.growth)):
        now = now * stay + (1 - now) * enter
    return from_chain(now, np.full(len(HORIZONS), enter), np.full(len(HORIZONS), stay))


@once_an_origin
def markov_switching(known: Information) -> pd.DataFrame:
    """Hamilton's chain for GDP growth, with its low-growth regime read as recession."""
    return _from_regimes(known, _markov_fit(known, False))


def markov_robust(known: Information) -> pd.DataFrame:
    """The same chain, estimated without quarters over five standard deviations from the median."""
    return _from_regimes(known, _markov_fit(known, True))


def regime_problem(known: Information, name: str) -> str | None:
    """Why the named entry's regimes are no business cycle; None if they are one, or it has none."""
    if name not in ("markov_switching", "markov_robust"):
        return None
    return _markov_fit(known, name == "markov_robust").regime_problem


@once_an_origin
def wecker(known: Information) -> pd.DataFrame:
    """The chance of two falls in GDP under an AR(2); its two-quarter value, mapped, for onsets."""
    fit = models.Wecker(known.growth).fit()
    state = fit.forecast(steps=known.lag(known.growth) + max(HORIZONS)).iloc[-len(HORIZONS) :]
    return answer(state, calibrate(known, as_index(fit.forecasts(2)["probability"]))["onset"])


@once_an_origin
def _replay_record(known: Information) -> pd.Series:
    """The nonparametric forecast two quarters ahead, as it stood after each quarter of GDP."""
    return models.NonparametricForecaster(known.growth).forecasts(2)["probability"]


@batch_for(_replay_record)
def _replay_records(origins: Sequence[Information]) -> Iterator[pd.Series]:
    for run in unrevised_runs(origins, "growth"):
        longest = _replay_record(run[-1])
        yield from (longest.iloc[: len(known.growth) - 2] for known in run)


@once_an_origin
def nonparametric(known: Information) -> pd.DataFrame:
    """The same chance from weighted replays of the past; mapped in the same way for onsets."""
    growth, late = known.growth.to_numpy(), known.lag(known.growth)
    state = [share_with_two_declines(growth, late + h, weighted=True) for h in HORIZONS]
    return answer(state, calibrate(known, as_index(_replay_record(known)))["onset"])
