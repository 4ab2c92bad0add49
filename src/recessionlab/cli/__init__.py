"""The ``recessionlab`` command. Its modules import pandas only when a command runs."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from recessionlab import __version__
from recessionlab.cli import backtest, data, forecast, replicate, score
from recessionlab.errors import InputError

_COMMANDS = (replicate, forecast, backtest, score, data)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def build_parser() -> argparse.ArgumentParser:
    """The parser, with one subcommand from each command module."""
    parser = _Parser(
        prog="recessionlab", description="Replicate, compare and run recession forecasts."
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.register(commands)
    return parser


def _report(kind: str, message: object) -> None:
    print(f"recessionlab: {kind}: {' '.join(str(message).splitlines())}", file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status: 2 for bad input, 1 for a failure."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Windows redirects output in a code page that lacks Greek and the minus sign.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _report("warning", message)
            arguments = build_parser().parse_args(argv)
            status = arguments.run(arguments) or 0
            sys.stdout.flush()
            return status
    except InputError as error:
        _report("error", error)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has what it wanted; stop Python's last flush from failing.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
