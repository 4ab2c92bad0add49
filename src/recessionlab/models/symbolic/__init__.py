"""Ordinal patterns, and the nonparametric forecast that weights past histories by them.

`forecast` has the method, `patterns` the weights, and `batched` the same for simulations.
"""

from recessionlab.models.symbolic.forecast import NonparametricForecaster
from recessionlab.models.symbolic.patterns import ordinal_patterns, pattern_probabilities

__all__ = ["NonparametricForecaster", "ordinal_patterns", "pattern_probabilities"]
