"""Input checks shared by the models and the scores."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from recessionlab.errors import InputError

Array = NDArray[Any]
Params: TypeAlias = Mapping[str, float] | Sequence[float] | pd.Series | Array
Labelled = TypeVar("Labelled", pd.Series, pd.DataFrame)

_FREQUENCY_BY_MONTHS = {1: "M", 3: "Q", 12: "Y"}


def whole_number(value: object, name: str, minimum: int = 1) -> int:
    """Return `value` if it is an integer of at least `minimum`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{name} must be a whole number of at least {minimum}, not {value!r}")
    return int(value)


def one_of(value: object, name: str, allowed: Any) -> None:
    """Refuse a `value` that is not among `allowed`."""
    if value not in allowed:
        raise InputError(f"{name} must be one of {', '.join(map(str, allowed))}, not {value!r}")


def as_periods(index: pd.Index) -> pd.Index:
    """Read time stamps as months, quarters or years, whichever day of the period they name."""
    if not isinstance(index, pd.DatetimeIndex):
        return index
    steps = np.abs(np.diff(index.year * 12 + index.month))
    step = int(steps.min()) if len(steps) else 1
    return index.to_period("D" if step == 0 else _FREQUENCY_BY_MONTHS.get(step, "M"))


def _consecutive(values: Labelled, name: str) -> Labelled:
    index = as_periods(values.index)
    if isinstance(index, pd.PeriodIndex):
        steps = np.diff(index.asi8)
    elif pd.api.types.is_integer_dtype(index):
        steps = np.diff(index.to_numpy())
    else:
        raise InputError(f"{name} must be indexed by periods, dates or consecutive integers")
    if (steps < 1).any():
        period = index[int(np.argmax(steps < 1)) + 1]
        raise InputError(f"{name} repeats a period or is out of order at {period}")
    if (steps > 1).any():
        period = index[int(np.argmax(steps > 1))] + 1
        message = f"{name} skips {period}; a gap would shift every lag"
        if isinstance(values.index, pd.PeriodIndex):
            cure = f'.resample("{values.index.freqstr}").ffill()'
            message += f"; to carry the last value over it, add {cure}"
        raise InputError(message)
    return values.set_axis(index)


def time_frame(values: Any, name: str) -> pd.DataFrame:
    """Return `values` as finite floats over consecutive periods, one column a series."""
    if isinstance(values, pd.Series):
        values = values.to_frame(name if values.name is None else values.name)
    try:
        frame = pd.DataFrame(values).astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold numbers: {error}") from error
    if frame.empty:
        raise InputError(f"{name} is empty")
    if isinstance(frame.columns, pd.RangeIndex):
        count = frame.shape[1]
        frame.columns = [name] if count == 1 else [f"{name}{j + 1}" for j in range(count)]
    frame = _consecutive(frame, name)
    bad = np.argwhere(~np.isfinite(frame.to_numpy()))
    if len(bad):
        row, column = bad[0]
        where = name if frame.shape[1] == 1 else f"{name} column {frame.columns[column]!r}"
        raise InputError(missing_value(where, frame.iloc[:, column], row))
    return frame


def without_empty_ends(values: Any) -> Any:
    """A series or table cut to the periods in which every column has begun and none has ended.

    >>> without_empty_ends(pd.Series([np.nan, 1, np.nan, 2, np.nan])).index.tolist()
    [1, 2, 3]
    """
    if not isinstance(values, pd.Series | pd.DataFrame) or values.empty:
        return values
    observed = pd.notna(values.to_numpy()).reshape(len(values), -1)
    first, after = observed.argmax(axis=0).max(), len(values) - observed[::-1].argmax(axis=0).max()
    return values if after - first == len(values) else values.iloc[first:after]


def missing_value(name: str, series: pd.Series, row: int) -> str:
    """The message for a value of `series` that is not finite, with a cure where there is one."""
    message = f"{name} is missing or infinite at {series.index[row]}"
    if np.isinf(series.iloc[row]) or series.isna().all():
        return message
    if series.iloc[:row].isna().all() or series.iloc[row:].isna().all():
        return f"{message}; to cut off the empty ends, add .dropna()"
    return f'{message}; to carry the last value over gaps, add .ffill(limit_area="inside")'


def time_series(values: Any, name: str) -> pd.Series:
    """Return `values` as one finite series over consecutive periods."""
    if (
        isinstance(values, pd.Series | np.ndarray)
        and values.ndim == 1
        and values.dtype in (int, float)
    ):
        # The usual case skips the table, which costs more to build than a small model does to fit.
        series = pd.Series(values, dtype=float)
        if len(series) and np.isfinite(series.to_numpy()).all():
            series.name = name if series.name is None else series.name
            return _consecutive(series, name)
    frame = time_frame(values, name)
    if frame.shape[1] != 1:
        raise InputError(f"{name} must be one series, but has {frame.shape[1]} columns")
    return frame.iloc[:, 0]


def binary_series(values: Any, name: str) -> pd.Series:
    """Return `values` as a series of zeros and ones over consecutive periods."""
    series = time_series(values, name)
    is_other = ~np.isin(series.to_numpy(), (0, 1))
    if is_other.any():
        other = series[is_other]
        raise InputError(f"{name} must be 0 or 1, but is {other.iloc[0]:g} at {other.index[0]}")
    return series


def same_calendar(outcome: pd.Index, predictors: pd.Index) -> None:
    """Refuse an outcome and predictors whose periods cannot be matched."""
    if outcome.dtype != predictors.dtype:
        raise InputError(
            f"the outcome is indexed by {outcome.dtype} and the predictors by "
            f"{predictors.dtype}; give both the same kind of period "
            "(data.quarter_end turns a monthly series into a quarterly one)"
        )
    if not isinstance(outcome, pd.PeriodIndex) and len(outcome) > len(predictors):
        raise InputError(
            f"the outcome has {len(outcome)} values and the predictors {len(predictors)}"
        )


def parameter_vector(params: Params, names: list[str]) -> Array:
    """Parameters given by name or in order, as finite numbers in the order of `names`."""
    if isinstance(params, Mapping | pd.Series):
        if set(params.keys()) != set(names):
            raise InputError(f"params must name exactly: {', '.join(names)}")
        params = [params[name] for name in names]
    try:
        vector = np.array(params, dtype=float)
    except (TypeError, ValueError):
        vector = np.array([])
    if vector.shape != (len(names),) or not np.isfinite(vector).all():
        raise InputError(f"params must be {len(names)} finite numbers: {', '.join(names)}")
    return vector


def locate(periods: pd.Index, period: Any, name: str) -> int:
    """The position of `period` among `periods`."""
    try:
        return int(periods.get_loc(period))
    except (KeyError, TypeError, ValueError, pd.errors.InvalidIndexError):
        span = f"{periods[0]} to {periods[-1]}"
        raise InputError(f"{name} must be one period from {span}, not {period!r}") from None


def name_periods(periods: Any, most: int = 20) -> str:
    """List periods for a message, cutting a long list short."""
    names = [str(period) for period in periods]
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest
