"""Tools that build the book from a checkout. They are not part of the installed package."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BOOK = ROOT / "book"
BUILD = ROOT / "_build"
EXECUTED_VARIABLE = "BOOKTOOLS_EXECUTED"  # tells the Sphinx hooks where freshly run notebooks are
# Imports, figures and Sphinx make millions of objects, and Python would keep rescanning them.
RARELY_COLLECT = "import gc; gc.set_threshold(200_000)"
