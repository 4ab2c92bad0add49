"""The flags that ``forecast`` and ``backtest`` share: methods, information and data."""

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from recessionlab.cli import methods, output, reading
from recessionlab.errors import InputError

if TYPE_CHECKING:
    from recessionlab.backtest import Dataset


def add_options(parser: argparse.ArgumentParser) -> None:
    """Give a command the shared flags."""
    methods.add_option(parser)
    parser.add_argument(
        "--information",
        choices=("announced", "hindsight", "real_time"),
        default="announced",
        help="announced (default): only what had been published; hindsight: no delays; "
        "real_time: as announced, with GDP, unemployment and production as they then stood "
        "(needs downloads)",
    )
    parser.add_argument(
        "--current", action="store_true", help="update the US data from `data download`"
    )
    output.add_format(parser)
    own = parser.add_argument_group("your own data")
    own.add_argument("--predictor", metavar="FILE", help="a term spread or other predictor")
    own.add_argument("--column", metavar="NAME", help="its column; with no predictor, growth's")
    own.add_argument("--minus", metavar="NAME", help="a second column, to subtract from that one")
    own.add_argument(
        "--recessions", metavar="FILE", help="a 0/1 series, peak and trough rows, or `nber`"
    )
    own.add_argument("--recessions-column", metavar="NAME", help="the column of a 0/1 series")
    own.add_argument(
        "--recessions-where",
        metavar="COLUMN=VALUE",
        type=reading.condition,
        help="its rows to keep",
    )
    own.add_argument("--growth", metavar="FILE", help="quarterly real GDP growth")
    own.add_argument("--growth-column", metavar="NAME", help="its column")
    own.add_argument("--levels", action="store_true", help="the growth file holds GDP levels")
    own.add_argument("--fill-gaps", action="store_true", help="a gap repeats the value before")
    reading.add_options(parser)


def _read_other(reader: Callable[..., Any], name: str, arguments: argparse.Namespace) -> Any:
    """Read the file of --recessions or --growth, which the reading flags do not describe."""
    path, column = getattr(arguments, name), getattr(arguments, f"{name}_column")
    where = getattr(arguments, f"{name}_where", None)

    def read(**options: Any) -> Any:
        return reader(path, column, **options | ({"where": dict([where])} if where else {}))

    try:
        return reading.read_second(read, arguments, f"--{name}-column")
    except InputError as error:
        if name != "recessions":
            raise
        raise InputError(str(error).replace("--where", "--recessions-where")) from error


def dataset(arguments: argparse.Namespace) -> "Dataset":
    """The data that the flags name."""
    from recessionlab import backtest, data

    needs = {
        "--column": (arguments.column, arguments.predictor or arguments.growth),
        "--minus": (arguments.minus, arguments.predictor or arguments.growth),
        "--recessions-column": (arguments.recessions_column, arguments.recessions),
        "--recessions-where": (arguments.recessions_where, arguments.recessions),
        "--fill-gaps": (arguments.fill_gaps, arguments.predictor or arguments.growth),
        "--growth-column": (arguments.growth_column, arguments.growth),
        "--levels": (arguments.levels, arguments.growth),
    }
    for flag, (given, file) in needs.items():
        if given and not file:
            raise InputError(f"{flag} describes a file that was not given")
    if not (arguments.predictor or arguments.recessions or arguments.growth):
        return backtest.us_data(
            current=arguments.current,
            vintages=arguments.information == "real_time",
            survey="spf" in [*(arguments.method or ()), getattr(arguments, "benchmark", None)],
        )
    if arguments.information == "real_time":
        raise InputError("--information real_time has vintages for the US data, not for your files")
    if arguments.current:
        raise InputError("--current updates the US data, and cannot be used with your own files")

    options = reading.options(arguments) | ({"minus": arguments.minus} if arguments.minus else {})
    predictor = growth = None
    recessions: data.Recessions | data.Chronology | None = None
    if arguments.predictor:
        predictor = data.read_series(arguments.predictor, arguments.column, **options)
    if str(arguments.recessions).lower() == "nber":
        recessions = data.nber()
    elif arguments.recessions:
        recessions = _read_other(data.read_recessions, "recessions", arguments)
    if arguments.growth and arguments.predictor:
        growth = _read_other(data.read_series, "growth", arguments)
    elif arguments.growth:
        column = arguments.growth_column or arguments.column
        growth = data.read_series(arguments.growth, column, **options)
    if arguments.levels:
        growth = data.log_growth(growth)
    return backtest.own_data(predictor, recessions, growth, fill_gaps=arguments.fill_gaps)
