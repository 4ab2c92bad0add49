"""Builds the book's HTML pages."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml

from booktools import BOOK, BUILD, EXECUTED_VARIABLE, ROOT, notebooks


def _settings(name: str) -> Any:
    return yaml.safe_load((ROOT / name).read_text("utf-8"))


def pages() -> list[str]:
    """The pages' names, in reading order."""
    contents = _settings("_toc.yml")
    chapters = [chapter for part in contents["parts"] for chapter in part["chapters"]]
    files = [
        page["file"] for chapter in chapters for page in [chapter, *chapter.get("sections", [])]
    ]
    return [Path(file).stem for file in [contents["root"], *files]]


def page_file(html: Path, name: str) -> Path:
    """Where a page lies in a built book."""
    return html / "book" / f"{name}.html"


def _contents_of(names: Sequence[str]) -> dict[str, Any]:
    suffix = {name: "ipynb" if (BOOK / f"{name}.ipynb").exists() else "md" for name in names}
    first, *rest = (f"book/{name}.{suffix[name]}" for name in names)
    return {"format": "jb-book", "root": first, "chapters": [{"file": file} for file in rest]}


def build(folder: Path = ROOT, *, execute: bool = True, only: str | None = None) -> Path:
    """Build the book afresh under `folder`, with warnings as errors, and return its HTML folder.

    Without `execute`, pages show the committed outputs. `only` builds one page and the
    bibliography, and lets warnings pass, since links to other pages must then fail.
    """
    output = folder / BUILD.name
    for stale in ("html", ".doctrees", "jupyter_execute", "executed"):
        shutil.rmtree(output / stale, ignore_errors=True)
    output.mkdir(parents=True, exist_ok=True)
    # Jupyter Book would run the notebooks one at a time, so we run them and it only renders.
    if execute:
        notebooks.run_all(BOOK.glob("*.ipynb"), output / "executed")
    settings = _settings("_config.yml") | {"execute": {"execute_notebooks": "off"}}
    (output / "_config.yml").write_text(yaml.safe_dump(settings), "utf-8")
    command = ["build", str(ROOT), "--path-output", str(folder), "--keep-going", "--quiet"]
    command += ["--config", str(output / "_config.yml")]
    if only:
        (output / "_toc.yml").write_text(
            yaml.safe_dump(_contents_of([only, "references"])), "utf-8"
        )
        command += ["--toc", str(output / "_toc.yml")]
    else:
        command += ["--warningiserror"]
    environment = os.environ | {EXECUTED_VARIABLE: str(output / "executed") if execute else ""}
    launcher = "from jupyter_book.cli.main import main; main()"
    subprocess.run(
        [sys.executable, "-c", launcher, *command], check=True, cwd=ROOT, env=environment
    )
    return output / "html"
