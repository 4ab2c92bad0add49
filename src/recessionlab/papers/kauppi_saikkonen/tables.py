"""Tables 1-6, under the conventions that reproduce the print."""

import warnings

import numpy as np
import pandas as pd

from recessionlab import scores
from recessionlab.checks import Array
from recessionlab.errors import SeparationWarning
from recessionlab.models import ProbitResult, inference
from recessionlab.models.probit.batched import lagged
from recessionlab.papers.kauppi_saikkonen.sample import (
    END,
    FIRST_ORIGIN,
    HORIZONS,
    MODELS,
    model,
)
from recessionlab.scores.accuracy import constant_loglik, estrella

# The paper gives no date for Table 6. This one fits best among the models without a lagged index.
TABLE_6_FIRST_ORIGIN = "1956Q2"


def fixed_index_scores(fit: ProbitResult) -> pd.DataFrame:
    """Scores that treat last quarter's index as data, although it moves with the parameters."""
    likelihood, index = fit.model.likelihood, fit.index.to_numpy()
    sign = 2 * likelihood.outcome - 1
    residual = sign * likelihood.link.log_terms(sign * index)[1]
    columns = [np.ones(len(index)), *likelihood.regressors, *[lagged(index, 1)] * likelihood.order]
    table = pd.DataFrame((np.array(columns) * residual).T, fit.index.index, fit.params.index)
    return table.iloc[likelihood.hold_back :]


def printed_errors(fit: ProbitResult) -> pd.Series:
    """HAC errors from `fixed_index_scores`. Without a lagged index they are the right ones."""
    covariance = inference.sandwich(fit.model.hessian(fit.params), fixed_index_scores(fit).values)
    return pd.Series(np.sqrt(np.diag(covariance)), fit.params.index)


def in_sample_column(fit: ProbitResult, errors: pd.Series) -> pd.Series:
    """One column of Tables 1-3. The paper's criteria are half the usual size."""
    outcome = fit.model.design.outcome
    periods, parameters = len(outcome), len(fit.params)
    column = {}
    for name, estimate in fit.params.drop("constant").items():
        row = name.replace("state", "recession")
        column[row], column[f"{row}_se"] = estimate, errors[name]
    column["loglik"] = fit.loglik
    column["pseudo_r2"] = estrella(fit.loglik, constant_loglik(outcome), periods)
    column["aic"] = parameters - fit.loglik
    column["sbc"] = parameters * np.log(periods) / 2 - fit.loglik
    return pd.Series(column)


def _by_target(forecasts: pd.DataFrame, benchmark: Array | float) -> pd.DataFrame:
    columns = {name: column.array for name, column in forecasts.items()}
    targets = pd.PeriodIndex(columns.pop("target"), name="target")
    extra = {"benchmark": benchmark, "outcome": np.asarray(columns.pop("outcome"), dtype=int)}
    return pd.DataFrame({"origin": forecasts.index.array} | columns | extra, targets)


def recursive_forecasts(name: str, horizon: int, end: str = END, **changes: int) -> pd.DataFrame:
    """Expanding-window forecasts from 1978Q1, by target quarter, with their outcomes.

    The `benchmark` is the recession frequency up to each origin. Origins with no finite
    estimate, which the direct model has at six quarters, show as not `converged`.
    """
    chosen = model(name, horizon, end, **changes)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SeparationWarning)
        forecasts = chosen.expanding_forecasts(FIRST_ORIGIN, chosen.design.periods[-1 - horizon])
    so_far = chosen.design.outcome[:-horizon]
    frequency = so_far.cumsum() / np.arange(1, len(so_far) + 1)
    return _by_target(forecasts, frequency[-len(forecasts) :])


def full_sample_forecasts(
    name: str, horizon: int, first_origin: str, **changes: int
) -> pd.DataFrame:
    """The paper's "as if" forecasts: unknown future states, but estimates from the whole sample."""
    fit = model(name, horizon, END, **changes).fit()
    forecasts = fit.forecasts(first_origin, pd.Period(END) - horizon)
    return _by_target(forecasts, fit.model.design.outcome.mean())


def pseudo_r2(forecasts: pd.DataFrame) -> float:
    """The out-of-sample pseudo R2 of a table of forecasts against its benchmark."""
    return scores.pseudo_r2(
        forecasts["outcome"], forecasts["probability"], benchmark=forecasts["benchmark"]
    )


def forecast_table(number: int, **changes: int) -> pd.DataFrame:
    """Table 4, 5 or 6: the pseudo R2 of each model at each horizon."""

    def cell(name: str, horizon: int) -> float:
        if number == 4:
            return pseudo_r2(recursive_forecasts(name, horizon, END, **changes))
        first_origin = {5: FIRST_ORIGIN, 6: TABLE_6_FIRST_ORIGIN}[number]
        return pseudo_r2(full_sample_forecasts(name, horizon, first_origin, **changes))

    return pd.DataFrame({f"h{h}": {name: cell(name, h) for name in MODELS} for h in HORIZONS})
