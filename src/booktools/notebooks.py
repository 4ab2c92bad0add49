"""Runs the notebooks: for their committed twins, and afresh for every build."""

import time
from collections.abc import Iterable
from pathlib import Path

import jupytext
import nbformat
from joblib import Parallel, cpu_count, delayed
from nbclient import NotebookClient
from nbformat import NotebookNode

from booktools import BOOK, RARELY_COLLECT, markup
from recessionlab import backtest, ledger
from recessionlab.papers import PAPERS

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_SUMMARIES = ("index", "ledger")
_MOST_KERNELS = 4


def text_notebooks() -> list[Path]:
    """The book's Markdown files that are notebooks, not plain pages."""
    pages = sorted(BOOK.glob("*.md"))
    return [page for page in pages if page.read_text("utf-8").startswith("---\njupytext:")]


def contents(path: Path) -> list[tuple[str, str, list[str]]]:
    """What must agree between twins: each cell's type, text and tags."""
    cells = jupytext.read(path).cells
    return [(cell.cell_type, cell.source, cell.metadata.get("tags", [])) for cell in cells]


def _tidy(notebook: NotebookNode) -> None:
    """Drop all that varies between runs, and fold in JupyterLab what the book folds."""
    notebook.metadata.pop("language_info", None)
    notebook.metadata.jupytext = {"formats": "ipynb,md:myst"}
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        if {"hide-input", "remove-input"} & set(cell.metadata.get("tags", [])):
            cell.metadata["jupyter"] = {"source_hidden": True}
        for output in cell.get("outputs", []):
            # Without its kernel a widget shows "model not found"; the HTML twin works anywhere.
            output.get("data", {}).pop(_WIDGET_VIEW, None)
    for span in markup.solutions(notebook.cells):
        notebook.cells[span.start].metadata["jp-MarkdownHeadingCollapsed"] = True


def run(source: Path, target: Path) -> None:
    """Run a notebook, text or not, in a fresh kernel, and write the result to `target`."""
    started = time.perf_counter()
    notebook = jupytext.read(source)
    NotebookClient(
        notebook,
        timeout=600,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        shutdown_kernel="immediate",
        extra_arguments=["--log-level=ERROR", f"--IPKernelApp.exec_lines={RARELY_COLLECT}"],
        resources={"metadata": {"path": str(source.parent)}},
    ).execute()
    _tidy(notebook)
    target.write_text(nbformat.writes(notebook) + "\n", "utf-8", newline="\n")
    print(f"Ran {source.stem} in {time.perf_counter() - started:.0f} s", flush=True)


def refresh(text: Path) -> None:
    """Run the text notebook and write the result beside it."""
    run(text, text.with_suffix(".ipynb"))


def _turn(source: Path) -> int:
    """Pages that fill the result cache run first, and those that read all of it run last."""
    return 0 if source.stem.endswith("_replication") else 2 if source.stem in _SUMMARIES else 1


def fill_cache() -> None:
    """Compute the slow results that several pages share, so that no two pages do it at once."""
    print("Running the race and the simulations", flush=True)
    for information in ("announced", "hindsight"):
        backtest.us_race(information)
    ledger.prepared(PAPERS)


def run_all(sources: Iterable[Path], folder: Path) -> None:
    """Run notebooks side by side, each in a fresh kernel, and write the results to `folder`."""
    folder.mkdir(parents=True, exist_ok=True)
    queue = sorted(sources, key=_turn)
    if any(source.stem in _SUMMARIES for source in queue):
        fill_cache()
    kernels = Parallel(min(cpu_count(), _MOST_KERNELS, len(queue)), batch_size=1)
    kernels(delayed(run)(source, folder / f"{source.stem}.ipynb") for source in queue)
