"""Camacho, Ramallo and Ruiz (2023), on forecasting recessions after the COVID-19 pandemic.

Most functions take `Conventions`: `PRINTED` reproduces the tables, `DESCRIBED` follows the text.
"""

from recessionlab.papers.camacho_ramallo_ruiz.appendices import (
    APPENDIX_B,
    appendix_a_means,
    appendix_b,
)
from recessionlab.papers.camacho_ramallo_ruiz.cells import cells, tolerance
from recessionlab.papers.camacho_ramallo_ruiz.claims import verdicts
from recessionlab.papers.camacho_ramallo_ruiz.conventions import (
    DESCRIBED,
    HORIZONS,
    METHODS,
    PRINTED,
    Conventions,
)
from recessionlab.papers.camacho_ramallo_ruiz.empirical import (
    COUNTRIES,
    G7,
    country_scores,
    expanding_forecasts,
    in_sample_forecasts,
    linear_fit,
    markov_fit,
    nber_persistence,
    us_sample,
    whole_sample_forecasts,
)
from recessionlab.papers.camacho_ramallo_ruiz.measures import MEASURES, measures
from recessionlab.papers.camacho_ramallo_ruiz.simulation import (
    BASELINE,
    EXPERIMENTS,
    PROBLEMS,
    Scenario,
    experiment,
    oracle_scores,
    simulate,
    simulation_table,
)

STORED = (G7,)

__all__ = [
    "APPENDIX_B",
    "BASELINE",
    "COUNTRIES",
    "DESCRIBED",
    "EXPERIMENTS",
    "HORIZONS",
    "MEASURES",
    "METHODS",
    "PRINTED",
    "PROBLEMS",
    "STORED",
    "Conventions",
    "Scenario",
    "appendix_a_means",
    "appendix_b",
    "cells",
    "country_scores",
    "expanding_forecasts",
    "experiment",
    "in_sample_forecasts",
    "linear_fit",
    "markov_fit",
    "measures",
    "nber_persistence",
    "oracle_scores",
    "simulate",
    "simulation_table",
    "tolerance",
    "us_sample",
    "verdicts",
    "whole_sample_forecasts",
]
