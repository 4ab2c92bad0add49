"""Checks that every score applies to its outcomes and forecasts."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from recessionlab.checks import Array, as_periods
from recessionlab.errors import InputError, RecessionlabWarning

_KEEP_KNOWN = '; to score the periods whose outcome is known, use table.dropna(subset="outcome")'
# Outcomes that look ahead from their date, as a forecast dated by origin does.
_FORWARD_LOOKING = (None, "outcome", "onset")


def _refuse(values: Any, bad: Array, problem: str, cure: str = "") -> None:
    if bad.any():
        position = int(bad.argmax())
        place = values.index[position] if isinstance(values, pd.Series) else f"row {position}"
        raise InputError(f"{problem} at {place}{cure}")


def numbers(values: Any, name: str, cure: str = "") -> Array:
    """Return `values` as a flat array of finite floats. `cure` ends the message if some are not."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold numbers: {error}") from error
    if array.ndim != 1 or not array.size:
        raise InputError(f"{name} must be one non-empty series, but has shape {array.shape}")
    _refuse(values, ~np.isfinite(array), f"{name} is missing or infinite", cure)
    return array


def outcomes(values: Any, cure: str = "") -> Array:
    """Return `values` as an array of zeros and ones."""
    array = numbers(values, "outcome", cure)
    _refuse(values, (array != 0) & (array != 1), "outcome must be 0 or 1, but is not")
    return array


def _warn_if_scored_at_origin(outcome: pd.Series, forecast: pd.Series, name: str) -> None:
    # Only the names can tell: a state that the user has shifted has the same dates.
    if forecast.index.name == "origin" and outcome.name not in _FORWARD_LOOKING:
        warnings.warn(
            f"{name} is dated by its origin, so {outcome.name!r} at the same dates may not be "
            'what it forecasts. Score it against its table\'s "outcome" column; or, if you have '
            'lined the two up already, say so with .rename("outcome")',
            RecessionlabWarning,
            stacklevel=5,
        )


def _cure_for_lengths(outcome: Any, forecast: Any, name: str) -> str:
    if not (isinstance(outcome, pd.Series) and isinstance(forecast, pd.Series)):
        return ""
    if forecast.index.name == "origin":
        return '; score forecasts dated by origin against their table\'s "outcome" column'
    if isinstance(forecast.index, pd.PeriodIndex) and forecast.index.isin(outcome.index).all():
        return f"; if each is dated by the period it is about, use outcome.loc[{name}.index]"
    return ""


def paired(outcome: Any, forecast: Any, name: str) -> tuple[Array, Array]:
    """Return outcomes and forecasts of the same length and, if both are dated, the same dates."""
    y, x = outcomes(outcome, _KEEP_KNOWN), numbers(forecast, name)
    if len(y) != len(x):
        cure = _cure_for_lengths(outcome, forecast, name)
        raise InputError(f"outcome has {len(y)} values but {name} has {len(x)}{cure}")
    if isinstance(outcome, pd.Series) and isinstance(forecast, pd.Series):
        ours, theirs = as_periods(outcome.index), as_periods(forecast.index)
        if not ours.equals(theirs):
            position = int(np.argmax(ours.astype(str) != theirs.astype(str)))
            raise InputError(
                f"outcome and {name} are not aligned: outcome has {ours[position]} where "
                f"{name} has {theirs[position]}"
            )
        _warn_if_scored_at_origin(outcome, forecast, name)
    return y, x


def with_probabilities(
    outcome: Any, probability: Any, name: str = "probability"
) -> tuple[Array, Array]:
    """As `paired`, for forecasts that must lie in [0, 1]."""
    y, p = paired(outcome, probability, name)
    _refuse(probability, (p < 0) | (p > 1), f"{name} must lie in [0, 1], but does not")
    return y, p
