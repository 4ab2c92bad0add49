"""The student edition, the PDF, the launch buttons, and a notebook in a live JupyterLab."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
import zipfile
from pathlib import Path
from unittest.mock import Mock

import nbformat
import pytest
from IPython.core.inputtransformer2 import TransformerManager
from playwright.sync_api import expect
from pypdf import PdfReader

from booktools import BOOK, browser, downloads, editions, hosting, markup, pdf, site
from recessionlab.papers import PAPERS


def test_the_student_edition_keeps_exercises_and_drops_solutions(tmp_path, monkeypatch):
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)
    written = editions.for_students(BOOK, tmp_path)
    setting = {p.stem for p in BOOK.glob("*.md") if "\n### Exercise" in p.read_text("utf-8")}
    assert {path.stem for path in written} == setting >= {*PAPERS, "primer", "race"}
    for path in written:
        full, short = (nbformat.read(file, 4) for file in (BOOK / path.name, path))
        nbformat.validate(short)
        solutions = markup.solutions(full.cells)
        kept = [cell.source for cell in short.cells]
        assert sum(text.startswith("### Exercise") for text in kept) == len(solutions)
        starters = sum("starter" in cell.metadata.get("tags", []) for cell in short.cells)
        assert starters + kept.count(markup.TEXT_ANSWER) == len(solutions)
        assert not {full.cells[j].source for span in solutions for j in span} & set(kept)
        prose = " ".join(cell.source for cell in short.cells if cell.cell_type == "markdown")
        for linked in re.findall(r"\]\(([\w./]+\.(?:md|ipynb))", prose):
            assert (tmp_path / linked).exists()
        assert "pip install" not in kept[0]


def test_every_build_offers_the_student_edition(built_book):
    link = downloads.linked('[notebooks](../README.md "student edition")')
    address = re.fullmatch(r'<a href="(.*)">notebooks</a>', link)[1]
    with zipfile.ZipFile(built_book / "book" / address) as archive:
        names = {Path(name).name for name in archive.namelist()}
    assert names >= {"README.md", "glossary.md", "primer.ipynb", "race.ipynb"}


def test_the_link_to_the_pdf_says_how_to_make_it_until_it_is_made(built_book, tmp_path):
    address = re.search(r'href="\.\./(.*)"', downloads.linked('[it](../README.md "PDF")'))[1]
    assert "python reproduce.py pdf" in (built_book / address).read_text("utf-8")
    (tmp_path / "printed").write_bytes(b"%PDF")
    downloads.offer_pdf(tmp_path / "printed", tmp_path)
    offered = re.search(r'url=(.*?)"', (tmp_path / address).read_text("utf-8"))[1]
    assert (tmp_path / offered).read_bytes() == b"%PDF"


def test_the_pdf_has_a_title_contents_and_running_numbers(chromium, built_book, tmp_path):
    entries = [entry for entry in site.entries() if entry.name in ("primer", "glossary")]
    pdf.print_book(chromium, built_book, entries, tmp_path / "book.pdf")
    printed = PdfReader(tmp_path / "book.pdf")
    title, contents, *body = (" ".join(page.extract_text().split()) for page in printed.pages)
    assert title.startswith("Forecasting Recessions")
    assert [item.title for item in printed.outline] == ["A primer", "Notation and glossary"]
    for item, link in zip(printed.outline, printed.pages[1].annotations, strict=True):
        start = printed.get_destination_page_number(item)
        assert f"{item.title} {start + 1}" in contents
        assert body[start - 2].startswith(item.title)
        assert link.get_object()["/Dest"][0] == printed.pages[start].indirect_reference
    for number, text in enumerate(body, start=3):
        assert text.endswith(f"· {number}")
    assert "revised away" in " ".join(body), "solutions are printed open"


def test_a_folded_table_is_printed_without_fading_in(chromium, built_book):
    page, _ = browser.visit(chromium, site.page_file(built_book, "ledger"))
    page.emulate_media(media="print")
    fold = page.locator("details.hide:has(.cell_output)").first
    animation = fold.evaluate(
        "fold => (fold.open = true, getComputedStyle(fold.lastElementChild).animationName)"
    )
    page.close()
    assert animation == "none"


@pytest.mark.parametrize("repository", ["", "owner/name"])
def test_launch_buttons_need_a_real_repository(tmp_path, monkeypatch, repository):
    monkeypatch.setenv("GITHUB_REPOSITORY", repository)
    monkeypatch.setenv("GITHUB_REF_NAME", "main")
    html = site.page_file(site.build(tmp_path, execute=False, only="primer"), "primer")
    text = html.read_text("utf-8")
    for host in ("mybinder.org", "colab.research.google.com", "github.com"):
        assert (host in text) == bool(repository)
    if repository:
        assert "/v2/gh/owner/name/main?urlpath=lab/tree/book/primer.ipynb" in text
        assert "/github/owner/name/blob/colab-notebooks/primer.ipynb" in text


def test_every_notebook_for_colab_starts_by_installing_the_built_commit(tmp_path, monkeypatch):
    monkeypatch.setenv("GITHUB_REPOSITORY", "owner/name")
    monkeypatch.setenv("GITHUB_SHA", "abc123")
    editions.for_colab(BOOK, tmp_path, hosting.repository())
    for original in BOOK.glob("*.ipynb"):
        first, *rest = nbformat.read(tmp_path / original.name, 4).cells
        assert "git+https://github.com/owner/name@abc123" in first.source
        assert len(rest) == len(nbformat.read(original, 4).cells)


@pytest.mark.parametrize("missing", [[], ["recessionlab"], ["recessionlab", "ipywidgets"]])
def test_the_first_cell_installs_only_what_is_missing(monkeypatch, missing):
    cell = hosting.Repository("file:///recessionlab", "main", "abc123").install_cell()
    code, shell = TransformerManager().transform_cell(cell), Mock()
    with monkeypatch.context() as patch:
        patch.setattr("importlib.util.find_spec", lambda name: None if name in missing else name)
        exec(code, {"get_ipython": lambda: shell})
    for name, call in zip(missing, shell.run_line_magic.call_args_list, strict=True):
        assert call.args[0] == "pip" and name in call.args[1]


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
    picture = page.locator(".jupyter-widgets img").first
    before = picture.get_attribute("data-checksum")
    page.locator(".jupyter-widgets .noUi-handle").first.press("ArrowRight")
    expect(picture).not_to_have_attribute("data-checksum", before, timeout=60_000)
    page.close()
