"""Kauppi and Saikkonen, "Predicting U.S. Recessions with Dynamic Binary Response Models".

The targets are the six tables of the working paper, not those of the 2008 article.
"""

from recessionlab.papers.kauppi_saikkonen.cells import cells, tolerance
from recessionlab.papers.kauppi_saikkonen.claims import (
    appendix_forecast,
    frozen_interaction_forecasts,
    interaction_ratios,
    literal_variances,
    printed_hitting_probabilities,
    unweighted_forecasts,
)
from recessionlab.papers.kauppi_saikkonen.sample import HORIZONS, MODELS, Conventions, model, sample
from recessionlab.papers.kauppi_saikkonen.tables import (
    fixed_index_scores,
    forecast_record,
    forecast_table,
    full_sample_forecasts,
    printed_errors,
    pseudo_r2,
    recursive_forecasts,
    table_values,
)
from recessionlab.papers.kauppi_saikkonen.verdicts import verdicts

__all__ = [
    "HORIZONS",
    "MODELS",
    "Conventions",
    "appendix_forecast",
    "cells",
    "fixed_index_scores",
    "forecast_record",
    "forecast_table",
    "frozen_interaction_forecasts",
    "full_sample_forecasts",
    "interaction_ratios",
    "literal_variances",
    "model",
    "printed_errors",
    "printed_hitting_probabilities",
    "pseudo_r2",
    "recursive_forecasts",
    "sample",
    "table_values",
    "tolerance",
    "unweighted_forecasts",
    "verdicts",
]
