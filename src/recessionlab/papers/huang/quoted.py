"""The probabilities that the text quotes from Figures 3-11."""

import pandas as pd

from recessionlab.papers.huang.sample import FULL, NULL

# The months are the text's own. It dates only Figure 8's rebound, and we use that date for all.
# Figure 5 is said to fall to zero in June 2009, so its last high month is May, like the others'.
_PLATEAU = {"rise": "2007-12", "last": "2009-05"}
_WITH_DIP = _PLATEAU | {"before_dip": "2008-05", "dip": "2008-11", "rebound": "2009-01"}
MONTHS = {
    FULL: _WITH_DIP,
    "w_m_st": _WITH_DIP,
    "w_m": _WITH_DIP | {"rise": "2008-01"},
    "w": _PLATEAU,
    "dw_m_st_dspd": _WITH_DIP | {"before_dip": "2008-04", "dip": "2008-09"},
    "dw_m": _PLATEAU | {"dip": "2008-09", "rebound": "2009-01"},
    "dw": _PLATEAU,
    "m": _WITH_DIP,
    NULL: {"before_rise": "2007-11", "rise": "2007-12"},
}


def percentages(name: str, by_origin: pd.Series, months_later: int) -> dict[str, float]:
    """A model's forecasts, in percent, from origins `months_later` than the text's months."""
    months = MONTHS.get(name, {})
    return {key: 100 * by_origin[pd.Period(month) + months_later] for key, month in months.items()}
