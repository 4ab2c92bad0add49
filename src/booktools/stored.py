"""``python -m booktools.stored [PAPER ...]``: rewrite ``data/stored`` from the downloads."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from recessionlab.checks import one_of
from recessionlab.errors import InputError
from recessionlab.papers import PAPERS
from recessionlab.stored import StoredResult

_MODULES = {paper: f"papers.{paper}" for paper in PAPERS} | {"race": "backtest.harder_tests"}


def declared(paper: str) -> tuple[StoredResult, ...]:
    """The stored results that a paper's module, or the race's, lists in ``STORED``."""
    one_of(paper, "paper", _MODULES)
    return getattr(import_module(f"recessionlab.{_MODULES[paper]}"), "STORED", ())


def main(argv: Sequence[str] | None = None) -> None:
    """Rewrite the stored results of the papers named, or of ``race``; by default of all."""
    parser = argparse.ArgumentParser(prog="python -m booktools.stored", description=main.__doc__)
    parser.add_argument("papers", nargs="*", metavar="PAPER")
    papers = parser.parse_args(argv).papers or _MODULES
    try:
        results = [result for paper in papers for result in declared(paper)]
        # Read every input first, so that a missing one does not leave a mixture of vintages.
        for result in results:
            result.inputs()
        for result in results:
            print(f"Writing {result.name}", flush=True)
            result.write()
    except InputError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
