"""Growth and term spreads from the GVAR data of Mohaddes and Raissi (2020), a download."""

import numpy as np
import pandas as pd

from recessionlab.data import workbooks

__all__ = ["countries"]

_SHORT_NAMES = {"USA": "us", "UNITED KINGDOM": "uk"}


def _annual_percent(rate: pd.Series) -> pd.Series:
    """Undo the file's 0.25 ln(1 + R / 100)."""
    return 100 * np.expm1(4 * rate)


def _country(sheet: pd.DataFrame) -> pd.DataFrame:
    quarters = pd.PeriodIndex(sheet["date"].astype(str), freq="Q", name="quarter")
    values = sheet[["y", "r", "lr"]].astype(float).set_axis(quarters)
    spread = _annual_percent(values["lr"]) - _annual_percent(values["r"])
    return pd.DataFrame({"growth": 100 * values["y"].diff(), "spread": spread}).iloc[1:]


def countries() -> pd.DataFrame:
    """Quarterly ``growth`` of real GDP and the long rate less the short one, ``spread``.

    Both are in percent. The columns are (country, series), for each country that has both rates,
    under names such as ``us``, ``uk`` and ``new_zealand``.
    """
    sheets = workbooks.read("GVAR", None)
    try:
        tables = {
            _SHORT_NAMES.get(name, name.lower().replace(" ", "_")): _country(sheet)
            for name, sheet in sheets.items()
            if {"date", "y", "r", "lr"} <= set(sheet)
        }
    except ValueError as error:
        raise workbooks.damaged("GVAR", error) from error
    if not tables:
        raise workbooks.damaged("GVAR", "no sheet has the columns date, y, r and lr")
    return pd.concat(tables, axis=1, names=["country", "series"])
