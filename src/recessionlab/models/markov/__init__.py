"""Hamilton's two-state Markov-switching autoregression.

`hamilton` has the formula and the filter, and `model` the classes that users call. `regimes`
judges a fit and `cures` mends it. `batched`, `moments` and `search` estimate many models at once.
"""

from recessionlab.models.markov.model import MarkovResult, MarkovSwitching, fit_markov_batch

__all__ = ["MarkovResult", "MarkovSwitching", "fit_markov_batch"]
