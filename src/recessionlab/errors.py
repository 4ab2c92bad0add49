"""The package's error and warning classes."""

__all__ = [
    "ConvergenceWarning",
    "InputError",
    "OutsideRecordWarning",
    "RecessionlabWarning",
    "RegimeWarning",
    "SeparationWarning",
    "UndefinedScoreWarning",
]


class InputError(ValueError):
    """An argument or a file cannot be used. The message names the cause."""


class RecessionlabWarning(UserWarning):
    """Base class of every warning that the package gives."""


class ConvergenceWarning(RecessionlabWarning):
    """An optimiser stopped before it reached a maximum."""


class SeparationWarning(ConvergenceWarning):
    """The predictors classify some periods perfectly, so no finite estimate exists."""


class OutsideRecordWarning(RecessionlabWarning):
    """A chronology was asked about periods that it does not cover."""


class RegimeWarning(RecessionlabWarning):
    """A Markov-switching fit has a regime captured by outliers, or is no business cycle."""


class UndefinedScoreWarning(RecessionlabWarning):
    """A score has no value on these outcomes, so it is NaN."""
