"""The Philadelphia Fed's data vintages and its survey of forecasters, from the downloads folder."""

import re

import numpy as np
import pandas as pd

from recessionlab import checks
from recessionlab.data import workbooks
from recessionlab.errors import InputError

__all__ = ["as_published", "survey", "vintages"]

SERIES = ("ROUTPUT", "RUC", "IPT")
_FIRST_YEAR = 1960  # headings give the year in two digits, and no vintage is older


def _release_month(heading: str, series_id: str) -> pd.Period:
    match = re.fullmatch(rf"{series_id}(\d\d)(M(?:[1-9]|1[0-2])|Q[1-4])", str(heading))
    if not match:
        raise ValueError(f"the heading {heading!r} does not name a vintage of {series_id}")
    year, part = _FIRST_YEAR + (int(match[1]) - _FIRST_YEAR) % 100, int(match[2][1:])
    # A quarterly vintage holds what was known in the middle of the quarter.
    return pd.Period(year=year, month=part if match[2][0] == "M" else 3 * part - 1, freq="M")


def vintages(series_id: str) -> pd.DataFrame:
    """Every release of a series: a row for each period, a column for each release's month.

    `series_id` is ``"ROUTPUT"`` (real GDP, and GNP before 1992; quarterly), ``"RUC"`` (the
    unemployment rate) or ``"IPT"`` (industrial production). A column holds what was public in
    the middle of its month, and NaN elsewhere. Base years change, so compare growth, not levels.
    """
    checks.one_of(series_id, "series_id", SERIES)
    sheet = workbooks.read(series_id, 0)
    try:
        dates = sheet["DATE"].astype(str).str.replace(":", "-")
        periods = pd.PeriodIndex(dates, freq="Q" if series_id == "ROUTPUT" else "M", name="period")
        values = sheet.drop(columns="DATE").dropna(axis=1, how="all")
        releases = pd.PeriodIndex([_release_month(name, series_id) for name in values], freq="M")
        table = pd.DataFrame(values.to_numpy(dtype=float), periods, releases.rename("vintage"))
    except KeyError:
        raise workbooks.damaged(series_id, "it has no column DATE") from None
    except ValueError as error:
        raise workbooks.damaged(series_id, error) from error
    if table.empty:
        raise workbooks.damaged(series_id, "it holds no vintage")
    return table.sort_index().sort_index(axis=1)


def as_published(table: pd.DataFrame, month: pd.Period | str) -> pd.Series:
    """The series as it stood at the end of `month`, from a table like `vintages`.

    That is the last release by then. If it stops short of the one before, which happens when a
    revision is under way, the one before is used.
    """
    released = table.columns.searchsorted(pd.Period(month, "M"), side="right")
    if not released:
        raise InputError(f"the first vintage is from {table.columns[0]}, after {month}")
    recent = [table.iloc[:, column].dropna() for column in range(released)[:-3:-1]]
    return recent[np.argmax([series.index[-1].ordinal for series in recent])]


def survey() -> pd.DataFrame:
    """The forecasters' mean probability, from 0 to 1, that real output falls in a given quarter.

    A row is the quarter in whose middle the survey was taken. The columns, 0 to 4, count quarters
    ahead of it.
    """
    sheet = workbooks.read("SPF", "RECESS")
    try:
        quarters = pd.PeriodIndex.from_fields(
            year=sheet["YEAR"].astype(int), quarter=sheet["QUARTER"].astype(int), freq="Q"
        )
        percent = sheet[[f"RECESS{ahead + 1}" for ahead in range(5)]].to_numpy(dtype=float)
    except KeyError as error:
        raise workbooks.damaged("SPF", f"the sheet RECESS lacks a column ({error})") from None
    except ValueError as error:
        raise workbooks.damaged("SPF", error) from error
    if not len(percent) or (np.abs(percent - 50) > 50).any():
        raise workbooks.damaged("SPF", "the sheet RECESS does not hold percentages")
    return pd.DataFrame(percent / 100, quarters).rename_axis(index="survey", columns="ahead")
