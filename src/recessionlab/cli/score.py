"""``recessionlab score``: scores of a user's own forecasts."""

import argparse
import math
import warnings
from typing import Any

from recessionlab.cli import output, reading
from recessionlab.errors import RecessionlabWarning

_ERRORS = ("qps", "brier", "lps")
_AREAS = ("auroc", "auprc", "average_precision")


def register(commands: Any) -> None:
    """Add the command to the parser."""
    parser = commands.add_parser(
        "score",
        help="score your own forecasts",
        description="Score probability forecasts against 0/1 outcomes in the same rows. "
        "Lower is better for qps, brier, lps and gsb; higher for the three areas.",
    )
    parser.add_argument("file", metavar="FILE", help="a CSV, TSV, .xlsx or .xls file")
    parser.add_argument("--forecast", metavar="COL", required=True, help="the probabilities")
    parser.add_argument("--outcome", metavar="COL", required=True, help="1 in recession, else 0")
    parser.add_argument(
        "--scale", choices=("percent", "fraction"), help="of probabilities without a percent sign"
    )
    output.add_format(parser)
    reading.add_options(parser)
    parser.set_defaults(run=run)


def _warn(message: str) -> None:
    warnings.warn(message, RecessionlabWarning, stacklevel=2)


def run(arguments: argparse.Namespace) -> None:
    """Print one record of scores."""
    import pandas as pd

    from recessionlab import scores
    from recessionlab.reading import read_forecasts

    rows = read_forecasts(
        arguments.file,
        arguments.forecast,
        arguments.outcome,
        scale=arguments.scale,
        **reading.options(arguments),
    )
    y, p = rows["outcome"], rows["probability"]
    record = dict.fromkeys(("n", *_ERRORS, *_AREAS, "gsb", "events"), math.nan)
    record.update(n=len(y), events=int(y.sum()))
    both_outcomes = y.nunique() == 2
    for name in (*_ERRORS, "gsb", *(_AREAS if both_outcomes else ())):
        record[name] = getattr(scores, name)(y, p)
    if not both_outcomes:
        absent = "expansion" if y.any() else "recession"
        _warn(f"{', '.join(_AREAS)} are undefined: there is no {absent} among the outcomes")
    if math.isinf(record["lps"]):
        _warn(f"lps is infinite: the forecast in row {(p == 1 - y).idxmax()} is certain and wrong")
    output.write(pd.DataFrame([record]), arguments.format)
