"""Diebold and Rudebusch (1989), "Scoring the Leading Indicators".

The bundled index is a later vintage than the paper's, so rows that use it are not expected to
match digit for digit.
"""

from recessionlab.papers.diebold_rudebusch.cells import cells, needs_index, tolerance
from recessionlab.papers.diebold_rudebusch.claims import verdicts
from recessionlab.papers.diebold_rudebusch.recent import recent_forecasts
from recessionlab.papers.diebold_rudebusch.sample import (
    HORIZONS,
    fitted,
    outcome,
    probabilities,
    sample,
    turning_points,
)
from recessionlab.papers.diebold_rudebusch.tables import (
    METHODS,
    SCORES,
    best_prior,
    forecasts,
    reliability,
    score_column,
)

__all__ = [
    "HORIZONS",
    "METHODS",
    "SCORES",
    "best_prior",
    "cells",
    "fitted",
    "forecasts",
    "needs_index",
    "outcome",
    "probabilities",
    "recent_forecasts",
    "reliability",
    "sample",
    "score_column",
    "tolerance",
    "turning_points",
    "verdicts",
]
