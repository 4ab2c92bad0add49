"""Lahiri and Yang, "ROC and PRC Approaches to Evaluate Recession Forecasts" (2023).

The paper's numbers need daily rates, which are a download. Their counts by threshold are stored.
"""

from recessionlab.papers.lahiri_yang.cells import cells, tolerance
from recessionlab.papers.lahiri_yang.counts import COUNTS, near, paper_counts
from recessionlab.papers.lahiri_yang.formulae import (
    bootstrap_ks_error,
    identity_gaps,
    printed_auroc,
)
from recessionlab.papers.lahiri_yang.recent import (
    KNOWN_THROUGH,
    RECENT,
    known_outcomes,
    recent_counts,
)
from recessionlab.papers.lahiri_yang.sample import HORIZONS, SAMPLES, bundled_sample
from recessionlab.papers.lahiri_yang.tables import (
    MATRICES,
    VARIANT_VALUES,
    matrix_table,
    optimum_table,
    variant_values,
)
from recessionlab.papers.lahiri_yang.verdicts import verdicts

STORED = (COUNTS, VARIANT_VALUES, RECENT)

__all__ = [
    "HORIZONS",
    "KNOWN_THROUGH",
    "MATRICES",
    "SAMPLES",
    "STORED",
    "bootstrap_ks_error",
    "bundled_sample",
    "cells",
    "identity_gaps",
    "known_outcomes",
    "matrix_table",
    "near",
    "optimum_table",
    "paper_counts",
    "printed_auroc",
    "recent_counts",
    "tolerance",
    "variant_values",
    "verdicts",
]
