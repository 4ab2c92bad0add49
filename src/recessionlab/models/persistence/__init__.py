"""Huang's persistence model: the state repeats with a probability that covariates move."""

from recessionlab.models.persistence.chain import simulate_persistence
from recessionlab.models.persistence.model import PersistenceModel, PersistenceResult
from recessionlab.models.persistence.selection import persistence_backward, persistence_subsets

__all__ = [
    "PersistenceModel",
    "PersistenceResult",
    "persistence_backward",
    "persistence_subsets",
    "simulate_persistence",
]
