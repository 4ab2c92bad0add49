"""Bundled series and chronologies with their provenance, and the reader for users' files."""

from recessionlab.data.bundled import (
    bond_equivalent,
    g7,
    g7_dates,
    gdp_growth,
    leading_index_cycles,
    leading_index_growth,
    log_growth,
    monthly,
    nber,
    quarter_end,
    real_gdp,
    sources,
    stock_return,
    term_spread,
)
from recessionlab.data.chronology import Chronology, Episode
from recessionlab.data.leading import open_leading_index_components, open_leading_index_growth
from recessionlab.data.recessions import Recessions, read_recessions
from recessionlab.reading import (
    ReadingWarning,
    read_forecasts,
    read_series,
    read_table,
)

__all__ = [
    "Chronology",
    "Episode",
    "ReadingWarning",
    "Recessions",
    "bond_equivalent",
    "g7",
    "g7_dates",
    "gdp_growth",
    "leading_index_cycles",
    "leading_index_growth",
    "log_growth",
    "monthly",
    "nber",
    "open_leading_index_components",
    "open_leading_index_growth",
    "quarter_end",
    "read_forecasts",
    "read_recessions",
    "read_series",
    "read_table",
    "real_gdp",
    "sources",
    "stock_return",
    "term_spread",
]
