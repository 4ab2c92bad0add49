"""The student edition, the PDF, the launch buttons, and a notebook in a live JupyterLab."""

import json
import os
import shutil
import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from booktools import BOOK, browser, markup, pdf, site, students
from recessionlab.papers import PAPERS


def test_the_student_edition_keeps_exercises_and_drops_solutions(tmp_path):
    written = students.export(tmp_path)
    assert {path.stem for path in written} >= {*PAPERS, "primer", "race"}
    for path in written:
        full, short = (nbformat.read(file, 4) for file in (BOOK / path.name, path))
        nbformat.validate(short)
        solutions = markup.solutions(full.cells)
        kept = [cell.source for cell in short.cells]
        assert sum(text.startswith("### Exercise") for text in kept) == len(solutions)
        starters = sum("starter" in cell.metadata.get("tags", []) for cell in short.cells)
        assert starters + kept.count(markup.TEXT_ANSWER) == len(solutions)
        assert not {full.cells[j].source for span in solutions for j in span} & set(kept)
        assert not any("references.md" in text for text in kept)


def test_the_pdf_has_bookmarks_and_open_solutions(chromium, built_book, tmp_path):
    files = [site.page_file(built_book, name) for name in ("primer", "glossary")]
    pdf.print_pages(chromium, files, tmp_path / "book.pdf")
    printed = PdfReader(tmp_path / "book.pdf")
    assert [item.title for item in printed.outline] == ["A primer", "Notation and glossary"]
    assert "revised away" in " ".join(" ".join(p.extract_text() for p in printed.pages).split())


@pytest.mark.parametrize("repository", ["", "owner/name"])
def test_launch_buttons_need_a_real_repository(tmp_path, monkeypatch, repository):
    monkeypatch.setenv("GITHUB_REPOSITORY", repository)
    monkeypatch.setenv("GITHUB_REF_NAME", "main")
    html = site.page_file(site.build(tmp_path, execute=False, only="primer"), "primer")
    text = html.read_text("utf-8")
    assert ("mybinder.org" in text, "github.com" in text) == (bool(repository),) * 2
    if repository:
        assert "/v2/gh/owner/name/main?urlpath=lab/tree/book/primer.ipynb" in text


@pytest.fixture
def lab(tmp_path):
    """The address of a JupyterLab on loopback that serves a copy of one chapter."""
    folder, runtime = tmp_path / "book", tmp_path / "runtime"
    folder.mkdir()
    for name in ("jupytext.toml", "kauppi_saikkonen.md", "kauppi_saikkonen.ipynb"):
        shutil.copy(BOOK / name, folder)
    os.utime(folder / "kauppi_saikkonen.md", (0, 0))  # older than its twin, as after a refresh
    places = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTERLAB_WORKSPACES_DIR")
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--expose-app-in-browser",
        "--LabApp.news_url=",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    server = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", str(folder), *options],
        env=os.environ
        | {name: str(tmp_path / name) for name in places}
        | {"JUPYTER_RUNTIME_DIR": str(runtime)},
    )
    try:
        while not list(runtime.glob("jpserver-*.html")):
            assert server.poll() is None, "JupyterLab did not start"
            time.sleep(0.2)
        started = json.loads(next(runtime.glob("jpserver-*.json")).read_text())
        yield f"{started['url']}lab/tree/kauppi_saikkonen.ipynb?token={started['token']}"
    finally:
        server.terminate()
        server.wait()


def test_an_explorer_works_in_jupyterlab_with_a_live_kernel(chromium, lab):
    page, _ = browser.visit(chromium, lab)
    page.set_default_timeout(180_000)
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    page.evaluate("""() => {
        const notebook = jupyterapp.shell.currentWidget.content;
        const isExplorer = (cell) => cell.model.sharedModel.source.includes("display.Explorer(");
        return notebook.scrollToCell(notebook.widgets.find(isExplorer));
    }""")
    picture = page.locator(".jupyter-widgets img")
    before = picture.get_attribute("data-checksum")
    page.locator(".jupyter-widgets .noUi-handle").first.press("ArrowRight")
    expect(picture).not_to_have_attribute("data-checksum", before, timeout=60_000)
    page.close()
