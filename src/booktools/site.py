"""Builds the book's HTML pages."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from booktools import (
    BOOK,
    BUILD,
    EXECUTED_VARIABLE,
    RARELY_COLLECT,
    ROOT,
    downloads,
    editions,
    hosting,
    notebooks,
    slides,
)


class Entry(NamedTuple):
    """A page in the table of contents. A section is a page under a chapter."""

    name: str
    part: str = ""
    is_section: bool = False


def settings(name: str) -> Any:
    """The contents of one of the book's YAML files."""
    return yaml.safe_load((ROOT / name).read_text("utf-8"))


def entries() -> list[Entry]:
    """The pages, in reading order."""
    contents = settings("_toc.yml")
    return [Entry(Path(contents["root"]).stem)] + [
        Entry(Path(page["file"]).stem, part["caption"], page is not chapter)
        for part in contents["parts"]
        for chapter in part["chapters"]
        for page in [chapter, *chapter.get("sections", [])]
    ]


def pages() -> list[str]:
    """The pages' names, in reading order."""
    return [entry.name for entry in entries()]


def page_file(html: Path, name: str) -> Path:
    """Where a page lies in a built book."""
    return html / "book" / f"{name}.html"


def _contents_of(names: Sequence[str]) -> dict[str, Any]:
    suffix = {name: "ipynb" if (BOOK / f"{name}.ipynb").exists() else "md" for name in names}
    first, *rest = (f"book/{name}.{suffix[name]}" for name in names)
    return {"format": "jb-book", "root": first, "chapters": [{"file": file} for file in rest]}


def _render(output: Path, executed: Path, only: str | None) -> None:
    config = settings("_config.yml") | {"execute": {"execute_notebooks": "off"}}
    (output / "_config.yml").write_text(yaml.safe_dump(config), "utf-8")
    command = ["build", str(ROOT), "--path-output", str(output.parent), "--keep-going", "--quiet"]
    command += ["--config", str(output / "_config.yml")]
    if only:
        (output / "_toc.yml").write_text(
            yaml.safe_dump(_contents_of([only, "references"])), "utf-8"
        )
        command += ["--toc", str(output / "_toc.yml")]
    else:
        command += ["--warningiserror"]
    environment = os.environ | {EXECUTED_VARIABLE: str(executed)}
    launcher = f"{RARELY_COLLECT}; from jupyter_book.cli.main import main; main()"
    subprocess.run(
        [sys.executable, "-c", launcher, *command], check=True, cwd=ROOT, env=environment
    )


def _add_kit(output: Path, executed: Path) -> None:
    """Add the decks and the downloads to the book, and write the notebooks for Colab."""
    html = output / "html"
    slides.build(executed, html / "slides")
    downloads.offer_student_edition(executed, html)
    downloads.offer_pdf(None, html)
    if repository := hosting.repository():
        editions.for_colab(executed, output / "colab", repository)


def build(folder: Path = ROOT, *, execute: bool = True, only: str | None = None) -> Path:
    """Build the book afresh under `folder`, with warnings as errors, and return its HTML folder.

    Without `execute`, pages show the committed outputs. `only` builds one page and the
    bibliography, and lets warnings pass, since links to other pages must then fail.
    """
    output = folder / BUILD.name
    for stale in ("html", ".doctrees", "jupyter_execute", "executed"):
        shutil.rmtree(output / stale, ignore_errors=True)
    (output / "html").mkdir(parents=True)
    executed = output / "executed" if execute else BOOK
    # Jupyter Book would run the notebooks one at a time, so we run them and it only renders.
    if execute:
        notebooks.run_all(BOOK.glob("*.ipynb"), executed)
    with ThreadPoolExecutor(1) as spare_core:
        rendering = spare_core.submit(_render, output, executed, only)
        if not only:
            _add_kit(output, executed)
        rendering.result()
    return output / "html"
