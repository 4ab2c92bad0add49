"""An open composite leading index, built from five public series."""

import numpy as np
import pandas as pd

from recessionlab import checks
from recessionlab.data import bundled
from recessionlab.errors import InputError

__all__ = ["open_leading_index_components", "open_leading_index_growth"]

INPUTS = ["AWHMAN", "CLAIMSx", "PERMIT", "AMDMNOx", "M2SL", "CPIAUCSL"]
SHORTEST_HISTORY = 12
FEWEST_COMPONENTS = 3


def _log_levels(monthly: pd.DataFrame) -> pd.DataFrame:
    if not isinstance(monthly, pd.DataFrame):
        raise InputError(f"monthly must be a table with the columns {', '.join(INPUTS)}")
    absent = [name for name in INPUTS if name not in monthly]
    if absent:
        raise InputError(f"monthly lacks {', '.join(absent)}, which the leading index needs")
    levels = monthly[INPUTS]
    # Gaps are allowed here, so the shared check sees them filled.
    values, gaps = levels.to_numpy(), levels.isna().to_numpy()
    filled = checks.time_frame(
        pd.DataFrame(np.where(gaps, 1, values), levels.index, levels.columns), "monthly"
    )
    if filled.index.dtype != "period[M]":
        raise InputError(f"monthly must be indexed by months, not {filled.index.dtype}")
    for row, column in np.argwhere(filled.to_numpy() <= 0):
        raise InputError(f"{INPUTS[column]} must be positive, but is not at {filled.index[row]}")
    return pd.DataFrame(np.log(np.where(gaps, np.nan, filled.to_numpy())), filled.index, levels.columns)


def open_leading_index_components(monthly: pd.DataFrame | None = None) -> pd.DataFrame:
    """Each component's log change, divided by its standard deviation up to that month.

    Claims change sign, so that up is good. Orders and M2 are deflated by the CPI. A component is
    NaN until it has twelve changes, and whenever this month's or last month's level is missing.
    `monthly` is a table like `data.monthly()`, which is the default.

    >>> open_leading_index_components().loc["2025-10"].dropna().index.tolist()
    ['hours', 'claims', 'permits']
    """
    logs = _log_levels(bundled.monthly() if monthly is None else monthly)
    changes = pd.DataFrame(
        {
            "hours": logs["AWHMAN"],
            "claims": -logs["CLAIMSx"],
            "permits": logs["PERMIT"],
            "real_orders": logs["AMDMNOx"] - logs["CPIAUCSL"],
            "real_m2": logs["M2SL"] - logs["CPIAUCSL"],
        }
    ).diff()
    spread = changes.expanding(SHORTEST_HISTORY).std()
    return changes / spread.where(spread > 0)


def open_leading_index_growth(monthly: pd.DataFrame | None = None) -> pd.Series:
    """The mean of the `open_leading_index_components` at hand each month, in standard deviations.

    No value uses a later month. The series runs from the first month that has three of the five
    components to the last, so a last row with fewer is left out. Such a month inside the span is
    an error. Nothing is filled in.

    >>> growth = open_leading_index_growth()
    >>> str(growth.index[0]), str(growth.idxmin())
    ('1960-01', '2020-03')
    """
    components = open_leading_index_components(monthly)
    growth = components.mean(axis=1).where(components.count(axis=1) >= FEWEST_COMPONENTS)
    if growth.isna().all():
        raise InputError(
            f"the leading index needs {FEWEST_COMPONENTS} components with at least "
            f"{SHORTEST_HISTORY + 1} months of data"
        )
    growth = growth.loc[growth.first_valid_index() : growth.last_valid_index()]
    if growth.isna().any():
        raise InputError(
            f"fewer than {FEWEST_COMPONENTS} components of the leading index are known in "
            f"{checks.name_periods(growth.index[growth.isna()])}"
        )
    return growth.rename("open_index_growth")
