"""Forecasts of real recessions: the G7 in sample (Tables 3 and 4), and the US out of sample.

In sample, parameters and histories come from the whole period, under either set of conventions.
"""

from collections.abc import Mapping
from itertools import product
from typing import Literal

import numpy as np
import pandas as pd
import scipy

from recessionlab import checks, data
from recessionlab.cache import cached
from recessionlab.models import wecker
from recessionlab.models.markov import MarkovResult, MarkovSwitching, fit_markov_batch, search
from recessionlab.models.symbolic import NonparametricForecaster
from recessionlab.models.symbolic.batched import critical_growth, expanding_autocorrelations
from recessionlab.papers.camacho_ramallo_ruiz import conventions as habits
from recessionlab.papers.camacho_ramallo_ruiz.conventions import (
    DESCRIBED,
    HORIZONS,
    METHODS,
    PRINTED,
    Conventions,
)
from recessionlab.papers.camacho_ramallo_ruiz.measures import measures
from recessionlab.stored import StoredResult

START = "1955Q2"
ENDS = {3: "2019Q4", 4: "2022Q3"}
COUNTRIES = {
    "us": "US",
    "uk": "UK",
    "canada": "Canada",
    "france": "France",
    "germany": "Germany",
    "italy": "Italy",
    "japan": "Japan",
}
_SERIES = {
    country: f"NAEXKP01{code}Q657S"
    for country, code in zip(list(COUNTRIES)[1:], ("GB", "CA", "FR", "DE", "IT", "JP"), strict=True)
}
_LATE_STARTS = {"france": "1969Q1", "germany": "1964Q1"}
_PRINTED_SD = 0.5
_QUOTED_MEANS = (0.91, -0.56)  # Section 4.1, for the US to 2019


@cached
def us_sample(end: str = ENDS[4]) -> tuple[pd.Series, pd.Series]:
    """The NBER's state, without peak quarters, and growth in the vintage of October 2022."""
    growth = data.gdp_growth("2022-10").loc[START:end]
    return data.nber().indicator(growth.index), growth


def nber_persistence(*, include_peak: bool = False) -> pd.Series:
    """The share of the paper's expansion and recession quarters that the same state follows."""
    state = data.nber().indicator(us_sample()[1].index, include_peak=include_peak).to_numpy()
    stays = pd.Series(state[1:] == state[:-1]).groupby(state[:-1]).mean()
    return stays.set_axis(["stay_expansion", "stay_recession"])


def markov_fit(growth: pd.Series, conventions: Conventions) -> MarkovResult:
    """The model with no lags, at the highest peak that the package's starts reach.

    Section 4.2 reports a peak that gives 2020 a state of its own, so once the sample holds 2020
    the print is matched by starting from the lowest quarter alone.
    """
    model = MarkovSwitching(growth)
    if conventions.fitting_habits and growth.index[-1].year >= 2020:
        starts = search.default_starts(growth.to_numpy(), order=0)
        return model.fit(starts=[starts[starts[:, 1].argmin()]], check_regimes=False)
    return model.fit(check_regimes=False)


@cached
def fit_at_quoted_means() -> MarkovResult:
    """The US model to 2019, with its means held at the text's and the rest estimated."""
    model = MarkovSwitching(us_sample(ENDS[3])[1])
    best = scipy.optimize.minimize(
        lambda rest: -model.at([*_QUOTED_MEANS, *rest]).loglik,
        model.fit().params[["sd", "stay_expansion", "stay_recession"]],
        bounds=[(0.1, None), (0.01, 0.99), (0.01, 0.99)],
    )
    return model.at([*_QUOTED_MEANS, *best.x])


def linear_fit(growth: pd.Series, conventions: Conventions) -> wecker.WeckerResult:
    """The AR(2). The print is matched by detrended growth, no constant and shocks of s.d. 0.5."""
    if not conventions.fitting_habits:
        return wecker.Wecker(growth).fit()
    model = wecker.Wecker(pd.Series(scipy.signal.detrend(growth), growth.index))
    return model.at({**model.fit().params, "constant": 0, "sd": _PRINTED_SD})


def _linear(growth: pd.Series, horizon: int, conventions: Conventions) -> pd.Series:
    exact = linear_fit(growth, conventions).forecasts(horizon)["probability"]
    if not conventions.fitting_habits:
        return exact
    return pd.Series(habits.from_100_paths(exact.to_numpy(), horizon), exact.index)


def whole_sample_forecasts(
    growth: pd.Series, horizon: int, conventions: Conventions, *, weighted: bool = True
) -> pd.Series:
    """The nonparametric forecast at each origin, replaying later histories as well as earlier."""
    values = growth.to_numpy()
    rho = expanding_autocorrelations(values, horizon)[-1]
    family, weights = habits.pattern_weights(values, rho, conventions)
    declines = values[:, None] < critical_growth(values, horizon)
    shares = np.average(declines, axis=1, weights=weights[family] if weighted else None)
    return pd.Series(shares, growth.index)


def in_sample_forecasts(method: str, growth: pd.Series, conventions: Conventions) -> pd.DataFrame:
    """One method's forecasts by target quarter, with a column for each horizon."""
    checks.one_of(method, "method", METHODS)
    if method == "markov":
        fit = markov_fit(growth, conventions)
        by_origin = {h: fit.forecasts(h)["probability"] for h in HORIZONS}
    else:
        forecaster = _linear if method == "linear" else whole_sample_forecasts
        by_origin = {h: forecaster(growth, h, conventions) for h in HORIZONS}
    return _by_target(by_origin, growth.index)


def _by_target(by_origin: dict[int, pd.Series], quarters: pd.Index) -> pd.DataFrame:
    shifted = {h: forecast.reindex(quarters).shift(h) for h, forecast in by_origin.items()}
    return pd.DataFrame(shifted).rename_axis(index="target", columns="horizon")


def _row_of_scores(
    state: pd.Series, forecasts: pd.DataFrame, conventions: Conventions
) -> dict[str, float]:
    row: dict[str, float] = {}
    for h, column in forecasts.items():
        known = column.dropna()
        found = measures(state.loc[known.index].to_numpy(), known.to_numpy(), conventions)
        row |= found.add_prefix(f"h{h}_").to_dict()
    return row


def _country_rows(
    country: str, growth: pd.Series, state: pd.Series, without_peaks: pd.Series
) -> pd.DataFrame:
    rows = []
    for (table, end), method in product(ENDS.items(), METHODS):
        stated = growth.loc[_LATE_STARTS.get(country) : end]
        # Two methods match the print best on all the data, which begin before the stated starts.
        matching = stated if method == "markov" else growth.loc[:end]
        described = in_sample_forecasts(method, stated, DESCRIBED)
        variants = {
            "printed": _row_of_scores(
                state, in_sample_forecasts(method, matching, PRINTED), PRINTED
            ),
            "described": _row_of_scores(state, described, DESCRIBED),
            "without_peaks": _row_of_scores(without_peaks, described, DESCRIBED),
        }
        for variant, row in variants.items():
            rows.append(
                {"table": table, "variant": variant, "method": method, "country": country, **row}
            )
    return pd.DataFrame(rows)


@cached
def _us_rows() -> pd.DataFrame:
    state, growth = us_sample()
    return _country_rows("us", growth, state, state)


def scores_at_quoted_means() -> pd.Series:
    """Table 3's US Markov row at `fit_at_quoted_means`."""
    state, fit = us_sample(ENDS[3])[0], fit_at_quoted_means()
    forecasts = _by_target({h: fit.forecasts(h)["probability"] for h in HORIZONS}, state.index)
    return pd.Series(_row_of_scores(state, forecasts, PRINTED))


@cached
def us_scores_today(end: str | None = None) -> pd.DataFrame:
    """The US rows of Table 3 or 4, as described, on the latest vintage of GDP up to `end`."""
    growth = data.gdp_growth().loc[START:end]
    state = data.nber().indicator(growth.index)
    rows = {
        (method, "us"): _row_of_scores(
            state, in_sample_forecasts(method, growth, DESCRIBED), DESCRIBED
        )
        for method in METHODS
    }
    return pd.DataFrame(rows).T.rename_axis(["method", "country"])


def _other_rows(downloads: Mapping[str, pd.Series]) -> pd.DataFrame:
    parts = []
    for country, series_id in _SERIES.items():
        percent = downloads[series_id]
        percent = checks.time_series(percent.loc[percent.first_valid_index() :], series_id)
        states = (data.g7(country).indicator(percent.index, include_peak=p) for p in (True, False))
        parts.append(_country_rows(country, 100 * np.log1p(percent / 100), *states))
    return pd.concat(parts)


G7 = StoredResult("camacho_ramallo_ruiz_g7", tuple(_SERIES.values()), _other_rows, START, ENDS[4])


def country_scores(
    use_downloads: bool = False,
) -> tuple[pd.DataFrame, Literal["computed", "stored"]]:
    """All of Tables 3 and 4, and the source of the rows for countries other than the US.

    The rows are indexed by `table`, `variant`, `method` and `country`. The variants
    ``"printed"`` and ``"described"`` count the peak quarter as recession outside the US, which
    the print suggests and the text does not say. ``"without_peaks"`` is ``"described"`` with the
    book's one rule for all countries.
    """
    others, source = G7.get(use_downloads)
    scores = pd.concat([_us_rows(), others])
    return scores.set_index(["table", "variant", "method", "country"]).sort_index(), source


@cached
def expanding_forecasts(first_origin: str = "1980Q1") -> pd.DataFrame:
    """Forecasts by `horizon` and `target`, each from the data up to its origin, with the `outcome`.

    Beside the three methods, `markov_frozen` stops re-estimating in 2019, as practitioners did,
    and `constant` is the share of recession quarters so far. Open outcomes are NaN.
    """
    growth = data.gdp_growth().loc[START:]
    state = data.nber().indicator(growth.index)
    windows = [growth.loc[:origin] for origin in growth.loc[first_origin:].index]
    steps, freeze = max(HORIZONS), pd.Period(ENDS[3])
    frozen = MarkovSwitching(growth.loc[:freeze]).fit().params
    parts = []
    for known, fit in zip(windows, fit_markov_batch(windows, check_regimes=False), strict=True):
        held = fit if known.index[-1] <= freeze else fit.model.at(frozen)
        forecasters = {
            "markov": fit.forecast,
            "markov_frozen": held.forecast,
            "linear": wecker.Wecker(known).fit().forecast,
            "nonparametric": NonparametricForecaster(known).forecast,
        }
        part = pd.DataFrame({name: ahead(steps=steps) for name, ahead in forecasters.items()})
        parts.append(part.assign(constant=state.iloc[: len(known)].mean(), horizon=HORIZONS))
    table = pd.concat(parts)
    table["outcome"] = state.reindex(table.index).to_numpy()
    return table.reset_index().set_index(["horizon", "target"]).sort_index()
