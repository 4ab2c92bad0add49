"""Checks for the book's coding exercises: ``check("primer.2", answer)``.

Each lesson has a module here, whose ``EXERCISES`` maps a number to an `Exercise`. The modules
compute the right answers, so reading them spoils the exercises.
"""

import pkgutil
from importlib import import_module
from typing import Any

from recessionlab import checks
from recessionlab.exercises.marking import Exercise, Feedback

__all__ = ["check"]


def lessons() -> list[str]:
    """The pages that have coding exercises."""
    return [module.name for module in pkgutil.iter_modules(__path__) if module.name != "marking"]


def of_lesson(lesson: str) -> dict[int, Exercise]:
    """A page's coding exercises, by number."""
    checks.one_of(lesson, "the lesson", lessons())
    return import_module(f"{__name__}.{lesson}").EXERCISES


def check(exercise: str, answer: Any) -> Feedback:
    """Say whether `answer` is right and, if it is a common mistake, what went wrong.

    Parameters
    ----------
    exercise
        The lesson and the exercise's number, such as ``"primer.2"``.
    answer
        What the exercise asks for: a number, a word, or a list, dictionary, series or table.

    Returns
    -------
    Feedback that shows as a sentence, and is true only for a right answer.
    """
    lesson, _, number = str(exercise).partition(".")
    numbered = {str(key): value for key, value in of_lesson(lesson).items()}
    checks.one_of(number, f"the number of a coding exercise in {lesson}", numbered)
    return numbered[number].mark(answer)
