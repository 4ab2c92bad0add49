"""Compares a student's answer with the right one, and with the likely wrong ones."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Any

import numpy as np
import pandas as pd


@dataclass(frozen=True, repr=False)
class Feedback:
    """What `check` says of an answer."""

    correct: bool
    message: str

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        colour = "#009e73" if self.correct else "#e69f00"
        style = f"border-left:4px solid {colour};background:{colour}22;padding:0.4em 0.8em"
        return f'<p style="{style}">{escape(self.message)}</p>'


def _values(answer: Any) -> list[Any]:
    """Every number or word in an answer, in order."""
    if isinstance(answer, Mapping):
        answer = list(answer.values())
    elif isinstance(answer, pd.Series | pd.DataFrame | pd.Index | np.ndarray):
        answer = np.ravel(np.asarray(answer, dtype=object)).tolist()
    if isinstance(answer, list | tuple | range):
        return [value for part in answer for value in _values(part)]
    return [answer]


def _in_order_of(model: Any, answer: Any) -> Any:
    """Put a labelled answer in the order of `model`, if the two have the same labels."""
    labelled = (Mapping, pd.Series)
    if isinstance(model, labelled) and isinstance(answer, labelled):
        labels = list(model.keys())
        if len(set(labels)) == len(answer) and set(labels) == set(answer.keys()):
            return [answer[label] for label in labels]
    return answer


@dataclass(frozen=True)
class Exercise:
    """One coding exercise.

    `wanted` describes the answer's form, as in "a list of three probabilities". `solve` computes
    the answer. `mistakes` maps advice to a function that computes the wrong answer which earns it.
    Numbers agree when they lie within `tolerance` of each other; anything else, when it reads the
    same.
    """

    wanted: str
    solve: Callable[[], Any]
    mistakes: Mapping[str, Callable[[], Any]] = field(default_factory=dict)
    tolerance: float = 1e-3

    def _same(self, given: Any, expected: Any) -> bool:
        try:
            return bool(
                np.isclose(float(given), float(expected), 0, self.tolerance, equal_nan=True)
            )
        except (TypeError, ValueError):
            return str(given).strip().lower() == str(expected).lower()

    def _agreement(self, answer: Any, model: Any) -> list[bool]:
        """Which values agree; empty if their numbers differ."""
        given, expected = _values(_in_order_of(model, answer)), _values(model)
        return list(map(self._same, given, expected)) if len(given) == len(expected) else []

    def mark(self, answer: Any) -> Feedback:
        """Judge `answer`, without giving the right one away."""
        given = _values(answer)
        if not given or any(value is Ellipsis or value is None for value in given):
            return Feedback(False, f"No answer yet. Replace each ... to get {self.wanted}.")
        right = self.solve()
        agreement = self._agreement(answer, right)
        if agreement and all(agreement):
            return Feedback(True, "Right.")
        for advice, mistake in self.mistakes.items():
            if all(self._agreement(answer, mistake()) or [False]):
                return Feedback(False, f"Not yet. {advice}")
        if not agreement:
            counts = f"The answer has {len(_values(right))} values, and yours has {len(given)}"
            return Feedback(False, f"Not yet. {counts}. It should be {self.wanted}.")
        partly = (
            f" {sum(agreement)} of your {len(given)} values are right." if any(agreement) else ""
        )
        return Feedback(
            False, f"Not yet.{partly} It should be {self.wanted}, unrounded. The hint may help."
        )
