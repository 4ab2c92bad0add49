"""The flags that settle how a user's file is read, for every command that reads one."""

import argparse
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from recessionlab.errors import InputError

_DECIMAL_MARKS = {"point": ".", "comma": ","}
_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def condition(text: str) -> tuple[str, str]:
    """Split COLUMN=VALUE."""
    column, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"write COLUMN=VALUE, not {text!r}")
    return column, value


_FLAGS: dict[str, dict[str, Any]] = {
    "sheet": {"metavar": "NAME", "help": "the sheet of a workbook, by name or number"},
    "where": {
        "metavar": "COLUMN=VALUE",
        "type": condition,
        "action": "append",
        "help": "keep only these rows of a long table; may be repeated",
    },
    "date_column": {"metavar": "NAME", "help": "the column that holds the dates"},
    "date_order": {"choices": ("dmy", "mdy", "ymd"), "help": "how to read 01/02/03"},
    "earliest_year": {
        "metavar": "YEAR",
        "type": int,
        "help": "two-digit years lie in the century from this year (default: 1940)",
    },
    "day_numbers": {
        "choices": ("spreadsheet", "stata", "r"),
        "type": str.lower,
        "help": "whose count of days a bare number such as 15706 is",
    },
    "time_zone": {"metavar": "ZONE", "help": "where times in UTC were local, as Europe/Paris"},
    "frequency": {
        "choices": ("D", "M", "Q", "Y"),
        "type": str.upper,
        "help": "whether the rows are days, months, quarters or years",
    },
    "duplicates": {"choices": ("first", "last"), "help": "the row to keep of a repeated period"},
    "decimal": {
        "metavar": "{point,comma}",
        "type": lambda word: _DECIMAL_MARKS.get(word, word),
        "help": "the decimal mark",
    },
    "missing": {
        "metavar": "MARK",
        "action": "append",
        "help": "a further mark for missing values; may be repeated",
    },
    "separator": {
        "metavar": "MARK",
        "type": lambda word: _SEPARATORS.get(word, word),
        "help": "the character between cells, or tab or space",
    },
    "encoding": {"metavar": "NAME", "help": "the encoding of a text file, such as cp1251"},
}


def add_options(parser: argparse.ArgumentParser) -> None:
    """Give a command the reading flags."""
    group = parser.add_argument_group("reading files", "Needed only when a message asks for one.")
    for name, settings in _FLAGS.items():
        group.add_argument(f"--{name.replace('_', '-')}", **settings)


def options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The flags that were given, as keyword arguments for the readers."""
    given = {name: value for name in _FLAGS if (value := getattr(arguments, name)) is not None}
    if "where" in given:
        given["where"] = dict(given["where"])
        if len(given["where"]) < len(arguments.where):
            raise InputError("--where names a column twice; a row holds one value a column")
    return given


def read_second(read: Callable[..., Any], arguments: argparse.Namespace, flag: str) -> Any:
    """Call `read` on a command's second file, whose column is chosen with `flag`.

    The flags describe the first file. This one gets those that settle a guess about dates, and
    the rest only if it cannot be read without them.
    """
    given = options(arguments)
    guesses = ("date_order", "earliest_year", "day_numbers", "time_zone")
    for names in (guesses, ()):
        with suppress(InputError):
            return read(**{name: given[name] for name in names if name in given})
    try:
        return read(**given)
    except InputError as error:
        raise InputError(str(error).replace("--column", flag)) from None
