"""The probit that the thesis uses as its rival."""

import numpy as np
import pandas as pd
from scipy import special

from recessionlab.checks import Array
from recessionlab.errors import InputError
from recessionlab.models import DynamicProbit, ProbitResult, newton
from recessionlab.papers.huang.sample import (
    FIRST_ORIGIN,
    LEVELS,
    TRAINING_END,
    announced_state,
    recession,
)


def _ratios(index: Array) -> tuple[Array, Array, Array, Array]:
    """log Phi(z), log Phi(-z), and the normal density divided by Phi(z) and by Phi(-z)."""
    log_density = -(index**2 + np.log(2 * np.pi)) / 2
    log_one, log_zero = special.log_ndtr(index), special.log_ndtr(-index)
    return log_one, log_zero, np.exp(log_density - log_one), np.exp(log_density - log_zero)


def fit_probits(responses: Array, covariates: Array) -> tuple[Array, Array]:
    """A static probit's coefficients for each row of `responses`, and whether they converged.

    Unlike `DynamicProbit` it fits many histories in step and accepts fractions as the response.
    Tables 1-5 need both.
    """
    regressors = np.column_stack([np.ones(len(covariates)), covariates])

    def evaluate(beta: Array, rows: Array) -> tuple[Array, Array, Array]:
        y, index = responses[rows], beta @ regressors.T
        log_one, log_zero, up, down = _ratios(index)
        curvature = y * up * (up + index) + (1 - y) * down * (down - index)
        return (
            (y * log_one + (1 - y) * log_zero).sum(axis=1),
            (y * up - (1 - y) * down) @ regressors,
            regressors.T * curvature[:, None, :] @ regressors,
        )

    top = newton.climb(evaluate, np.zeros((len(responses), regressors.shape[1])))
    drift = np.abs(top.next_step @ regressors.T).max(axis=1)
    return top.points + top.next_step, top.flat & (drift < newton.DRIFT_TOLERANCE)


def scoring_probit(response: Array, covariates: Array) -> tuple[Array, Array]:
    """A probit's coefficients and expected-information errors, as R's ``glm`` gives them.

    `response` holds states or fractions, and `covariates` a row for each, with no constant.
    """
    (beta,), (converged,) = fit_probits(np.asarray(response)[None], covariates)
    if not converged:
        raise InputError("the probit has no finite estimate on these data")
    regressors = np.column_stack([np.ones(len(covariates)), covariates])
    *_, up, down = _ratios(regressors @ beta)
    return beta, np.sqrt(np.diag(np.linalg.inv(regressors.T * (up * down) @ regressors)))


def printed_probit(table: pd.DataFrame, *, text_dates: bool = False) -> tuple[Array, Array]:
    """Table 6's coefficients and errors: the state on the same month's covariates."""
    training = table.loc[:TRAINING_END, list(LEVELS)].iloc[1:]
    state = recession(text_dates=text_dates).loc[training.index]
    return scoring_probit(state.to_numpy(), training.to_numpy())


def probit_index(coefficients: Array, table: pd.DataFrame) -> pd.Series:
    """The same-month index in the 79 months that are forecast."""
    tested = table.loc[FIRST_ORIGIN:, list(LEVELS)].iloc[1:]
    return coefficients[0] + tested @ coefficients[1:]


def forecasting_probit(
    table: pd.DataFrame, state_lag: int | None = None, *, announced: bool = False
) -> tuple[ProbitResult, pd.Series]:
    """The probit on last month's covariates: its training fit and its test forecasts.

    With `announced`, the forecasts take the lagged state as it had been announced.
    """
    predictors = table[list(LEVELS)].iloc[1:]
    fit = DynamicProbit(recession().loc[:TRAINING_END], predictors, state_lag=state_lag).fit()
    known = announced_state() if announced else recession()
    tested = DynamicProbit(known, predictors, state_lag=state_lag).at(fit.params)
    return fit, tested.fitted.loc[pd.Period(FIRST_ORIGIN) + 1 :]
