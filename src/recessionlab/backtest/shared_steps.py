"""Steps that several entries share at one origin, or that are faster for many origins at once.

An entry is always a plain function of one origin. A batch only supplies, ahead of time, the value
that a step would have reached by itself, and the tests hold each batch to that.
"""

import functools
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from recessionlab.backtest.information import Information
from recessionlab.errors import InputError

Step = TypeVar("Step", bound=Callable[..., Any])
Batch = Callable[..., Iterable[Any]]

_results: WeakKeyDictionary[Information, dict[tuple[Any, ...], Any]] = WeakKeyDictionary()
_batches: dict[Callable[..., Any], Batch] = {}


def once_an_origin(step: Step) -> Step:
    """Remember ``step(known, *arguments)`` for as long as `known` lives."""

    @functools.wraps(step)
    def remembered(known: Information, *arguments: Any) -> Any:
        results = _results.setdefault(known, {})
        if (remembered, arguments) not in results:
            results[remembered, arguments] = step(known, *arguments)
        return results[remembered, arguments]

    return cast(Step, remembered)


def batch_for(step: Callable[..., Any]) -> Callable[[Batch], Batch]:
    """Register a function that does `step` for a list of origins.

    It gives None for an origin that had trouble, which the step then meets, and reports, alone.
    """
    return lambda batch: _batches.setdefault(step, batch)


def work_ahead(first: Information, later: Sequence[Information]) -> None:
    """Do for the `later` origins each step that the entries took at the `first`."""
    for step, arguments in _results.get(first, {}):
        if step in _batches and later:
            with warnings.catch_warnings(), suppress(InputError):
                warnings.simplefilter("ignore")
                for known, result in zip(later, _batches[step](later, *arguments), strict=True):
                    if result is not None:
                        _results.setdefault(known, {})[step, arguments] = result


def _extends(longer: pd.Series, shorter: pd.Series) -> bool:
    same_start = longer.index[0] == shorter.index[0]
    return same_start and np.array_equal(longer.to_numpy()[: len(shorter)], shorter.to_numpy())


def unrevised_runs(origins: Sequence[Information], *inputs: str) -> Iterator[list[Information]]:
    """Split `origins` wherever one of the named `inputs` is revised, and does not merely grow."""
    run = [origins[0]]
    for known in origins[1:]:
        if not all(_extends(getattr(known, name), getattr(run[-1], name)) for name in inputs):
            yield run
            run = []
        run.append(known)
    yield run
