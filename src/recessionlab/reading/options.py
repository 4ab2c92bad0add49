"""The options that settle what a file leaves open, and the wording of messages about them."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from recessionlab.checks import name_periods, one_of, whole_number
from recessionlab.errors import InputError, RecessionlabWarning

FREQUENCIES = {"D": "daily", "M": "monthly", "Q": "quarterly", "Y": "annual"}
_CHOICES = {
    "date_order": ("dmy", "mdy", "ymd"),
    "decimal": (".", ","),
    "duplicates": ("first", "last"),
    "frequency": tuple(FREQUENCIES),
}


class ReadingWarning(RecessionlabWarning):
    """The reader made a choice or left something out. The message says what."""


class NotFoundError(InputError):
    """A sheet lacks the table or the column sought, which another sheet may hold."""


@dataclass(frozen=True)
class Options:
    """What the user said about a file. docs/file-formats.md describes each field."""

    sheet: str | int | None = None
    where: Mapping[str, object] = field(default_factory=dict)
    date_column: str | int | None = None
    date_order: str | None = None
    earliest_year: int | None = None
    frequency: str | None = None
    duplicates: str | None = None
    decimal: str | None = None
    missing: Sequence[str] = ()
    separator: str | None = None
    encoding: str | None = None

    @classmethod
    def checked(cls, given: Mapping[str, Any]) -> "Options":
        """Options from keyword arguments, among which None means "find out"."""
        for name in given:
            one_of(name, "a reading option", [known.name for known in fields(cls)])
        stated = {name: value for name, value in given.items() if value is not None}
        for name in stated.keys() & _CHOICES.keys():
            one_of(stated[name], name, _CHOICES[name])
        if "earliest_year" in stated:
            whole_number(stated["earliest_year"], "earliest_year", 1000)
        if not isinstance(stated.get("where", {}), Mapping):
            raise InputError("where must map columns to values, as in {'country': 'Chile'}")
        separator = stated.get("separator", ",")
        if len(separator) != 1 or separator in '"\r\n':
            raise InputError(f"separator must be one character between cells, not {separator!r}")
        marks = stated.get("missing", ())
        stated["missing"] = [
            str(m) for m in (marks if isinstance(marks, list | tuple) else [marks])
        ]
        return cls(**stated)


def option(name: str, values: str) -> str:
    """Name an option for users of the command line and of Python alike."""
    return f"--{name.replace('_', '-')} {values} ({name}= in Python)"


def quoted(text: object) -> str:
    """A user's text for a message: short, and with control characters spelt out."""
    plain = str(text)
    return repr(plain if len(plain) <= 60 else f"{plain[:57]}...")


def listed(texts: Iterable[object], most: int = 12) -> str:
    """A user's names for a message."""
    return name_periods(map(quoted, texts), most)


def folded(text: object) -> str:
    """Text as it is compared: letter case, spacing and Unicode form do not count."""
    return " ".join(unicodedata.normalize("NFKC", str(text)).casefold().split())
