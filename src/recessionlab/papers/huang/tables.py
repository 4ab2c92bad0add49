"""The numbers of Tables 6-17, by each of three methods."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from recessionlab.cache import cached
from recessionlab.files import DATA_FOLDER
from recessionlab.models.persistence import PersistenceResult
from recessionlab.papers.huang import probit, quoted, sample
from recessionlab.papers.huang.optimiser import STABLE_STOPS, barrier_search
from recessionlab.papers.huang.sample import ESTIMATE_TABLES, FULL, MODELS, NULL
from recessionlab.stored import StoredResult

KEY = ["model", "method", "quantity"]
MOVES = 347
PENALTY_SIZE = 346  # the n that gives Table 17's BIC and AICc

Numbers = dict[str, float]


@cached
def printed() -> pd.Series:
    """The printed numbers, by table (as text), row and column."""
    path = DATA_FOLDER / "published" / "huang.csv"
    table = pd.read_csv(path, dtype=str, index_col=["table", "row", "column"])
    return table["published"].astype(float).sort_index()


def printed_params(name: str) -> pd.Series:
    """The printed estimates of a model in `ESTIMATE_TABLES`, named as the package names them."""
    column = printed()[str(ESTIMATE_TABLES[name])].xs("hmm", level="column")
    return column.set_axis(["constant", *sample.covariates_of(name), "pi"])


def printed_errors(name: str, fit: PersistenceResult) -> pd.Series:
    """Standard errors by the recipe that matches the print, which is not a valid one."""
    errors = fit.standard_errors()
    if ESTIMATE_TABLES.get(name) in (14, 15, 16):
        errors[:] = (-np.diag(fit.model.hessian(fit.params))) ** -0.5
    return errors / math.sqrt(10_000 if name == "w" else MOVES)


def _numbers(estimates: Any, errors: Any, sse: float, count: int) -> Numbers:
    """A fit's estimates under the tables' row names, with its squared errors."""
    rows = [f"beta{j}" for j in range(len(estimates))]
    if isinstance(estimates, pd.Series) and "pi" in estimates:
        rows[-1] = "pi"
    return {
        **dict(zip(rows, estimates, strict=True)),
        **{f"{row}_se": error for row, error in zip(rows, errors, strict=True)},
        "sse": sse,
        "mse": sse / count,
    }


def _scored(name: str, fit: PersistenceResult, ahead: pd.DataFrame, method: str) -> Numbers:
    """What every method reports of one persistence model."""
    errors = {
        "printed": lambda: printed_errors(name, fit),
        "written": lambda: fit.standard_errors() / math.sqrt(MOVES),
        "described": fit.standard_errors,
    }[method]()
    sse = ((ahead["probability"] - ahead["outcome"]) ** 2).sum()
    count = len(ahead) if method == "described" else len(ahead) - 1
    by_origin = ahead.set_index("origin")["probability"]
    return (
        _numbers(fit.params, errors, sse, count)
        | {"neg2loglik": -2 * fit.loglik, "bic": fit.bic, "aicc": fit.aicc}
        | quoted.percentages(name, by_origin, months_later=0 if method == "written" else 1)
    )


def _printed(name: str, table: pd.DataFrame) -> Numbers:
    fit = sample.model(name, table, as_printed=True).fit()
    k, deviance = len(fit.params) - 1, -2 * fit.loglik
    numbers = _scored(name, fit, sample.forecasts(name, fit.params, table), "printed") | {
        "bic": deviance + k * math.log(PENALTY_SIZE),
        "aicc": deviance + 2 * k + 2 * k * (k + 1) / (PENALTY_SIZE - k - 1),
    }
    if name in ESTIMATE_TABLES:
        numbers["shortfall"] = 2 * (fit.loglik - fit.model.loglik(printed_params(name)))
    return numbers


def _written(name: str, table: pd.DataFrame) -> Numbers:
    fit = sample.model(name, table, as_printed=True, text_dates=True).fit()
    return _scored(name, fit, sample.forecasts(name, fit.params, table, text_dates=True), "written")


def _described(name: str, table: pd.DataFrame) -> Numbers:
    fit = sample.model(name, table).fit()
    numbers = _scored(name, fit, sample.forecasts(name, fit.params, table), "described")
    late = sample.forecasts(name, fit.params, table, announced=True)["probability"]
    if name != NULL:
        numbers["p_value"] = fit.likelihood_ratio(fit.model.keeping([]).fit()).p_value
    return numbers | {"announced_sse": sample.sse(late)}


def _program_probit(table: pd.DataFrame, text_dates: bool) -> Numbers:
    coefficients, errors = probit.printed_probit(table, text_dates=text_dates)
    index = probit.probit_index(coefficients, table)
    logistic, normal = (
        sample.sse(link(index), text_dates=text_dates) for link in (special.expit, special.ndtr)
    )
    from_peak = special.expit(index.loc[index.idxmax() :])
    extras = {"normal_sse": normal, "months_of_alarm_from_peak": (from_peak < 0.25).argmax()}
    return _numbers(coefficients, errors, logistic, len(index) - 1) | extras


def _probits(table: pd.DataFrame) -> dict[tuple[str, str], Numbers]:
    fit, ahead = probit.forecasting_probit(table)
    return {
        ("probit", "printed"): _program_probit(table, text_dates=False),
        ("probit", "written"): _program_probit(table, text_dates=True),
        ("probit", "described"): _numbers(
            fit.params, fit.standard_errors("classical"), sample.sse(ahead), len(ahead)
        ),
        ("dynamic_probit", "described"): {
            quantity: sample.sse(probit.forecasting_probit(table, 1, announced=announced)[1])
            for quantity, announced in {"sse": False, "announced_sse": True}.items()
        },
    }


def _timing_evidence(table: pd.DataFrame) -> dict[tuple[str, str], Numbers]:
    """The error of SPD's coefficient at the printed estimates, with and without its lag."""
    found = {}
    for timing, spread in {"lagged": table["spd"], "same_month": table["spd"].shift(-1)}.items():
        model = sample.model(FULL, table.assign(spd=spread), as_printed=True)
        errors = printed_errors(FULL, model.at(printed_params(FULL)))
        found["spd_timing", timing] = {"beta4_se": errors["spd"]}
    return found


def _stopping_points(table: pd.DataFrame, names: list[str]) -> dict[tuple[str, str], Numbers]:
    """Where the thesis's search stops, for the models in which that point is stable."""
    found = {}
    for name in (name for name in names if name in STABLE_STOPS):
        stop = barrier_search(sample.model(name, table, as_printed=True))
        sse = sample.sse(sample.forecasts(name, stop.params, table)["probability"])
        found[name, "stopped"] = {"neg2loglik": -2 * stop.loglik, "sse": sse}
    return found


def _compute(table: pd.DataFrame, *, with_spread: bool) -> pd.DataFrame:
    """The numbers that involve the credit spread, or all the others."""
    names = [name for name in MODELS if ("spd" in name) == with_spread]
    methods = {"printed": _printed, "written": _written, "described": _described}
    found = {(name, key): method(name, table) for name in names for key, method in methods.items()}
    found |= _stopping_points(table, names)
    if with_spread:
        found |= _probits(table) | _timing_evidence(table)
    rows = [(*key, *item) for key, numbers in found.items() for item in numbers.items()]
    return pd.DataFrame(rows, columns=[*KEY, "value"])


def _with_cd_rate(inputs: Mapping[str, pd.Series]) -> pd.DataFrame:
    return _compute(sample.covariates(inputs["CD6M"]), with_spread=True)


CD_RATE = StoredResult("huang_cd_rate", ("CD6M",), _with_cd_rate, sample.START, sample.END)
STORED = (CD_RATE,)


@cached
def _bundled(with_spread: bool) -> pd.DataFrame:
    return _compute(sample.covariates(), with_spread=with_spread).assign(source="computed")


# Each simulation takes a tenth of a second, too little to be worth another process.
EXPERIMENTS = [partial(_bundled, False)]


def stand_in_results() -> pd.DataFrame:
    """As `results`, but from bundled data alone, with the stand-in for SPD."""
    return pd.concat([_bundled(True), _bundled(False)]).set_index(KEY).sort_index()


def results(use_downloads: bool = False) -> pd.DataFrame:
    """The `value` and `source` of every estimate and score, by model, method and quantity.

    The method ``"written"`` is Appendix B's program with the text's recession dates;
    ``"printed"`` adds the conventions found to match the tables; ``"described"`` is the model
    as Chapter 3 defines it, with valid standard errors. A ``shortfall`` is how far -2 log L at
    the printed estimates lies above its minimum. Whatever involves SPD uses the CD rate, and so
    a stored result or the download.
    """
    table, source = CD_RATE.get(use_downloads)
    return pd.concat([table.assign(source=source), _bundled(False)]).set_index(KEY).sort_index()
