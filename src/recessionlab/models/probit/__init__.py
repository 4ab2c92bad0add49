"""Static, dynamic and autoregressive probits and logits.

Read `equations` first, then `model`. `design` lines up the lags and `paths` looks several steps
ahead; `batched` and `search` fit many samples at once.
"""

from recessionlab.models.probit.model import DynamicProbit, ProbitResult

__all__ = ["DynamicProbit", "ProbitResult"]
