"""Prints the built pages in Chromium, and joins them behind a title page and the contents."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from html import escape
from itertools import accumulate
from pathlib import Path

from playwright.sync_api import Browser, Page, PdfMargins
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Link

from booktools import browser, site
from recessionlab import __version__

_TEXT_WIDTH = 790  # A4 less its margins, in pixels at the scale below
_SCALE = 0.84
_STYLE = (Path(__file__).parent / "pdf.css").read_text("utf-8")
_SUBTITLE = "A course in five papers, with their replications"
_PAGE_LINK = "page:"  # stands in for a link to a page until the parts are joined

# Links between pages would point into the build folder, and folded tables would print empty.
_PREPARE = """() => {
    for (const link of document.querySelectorAll("a[href]"))
        if (link.protocol !== "https:") link.removeAttribute("href");
    for (const fold of document.querySelectorAll("details.hide"))
        fold.open = fold.querySelector(".cell_output") !== null;
    return new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
}"""


@dataclass(frozen=True)
class _Chapter:
    entry: site.Entry
    title: str
    printed: PdfReader


def _printed(page: Page) -> PdfReader:
    margin: PdfMargins = {"top": "18mm", "bottom": "18mm", "left": "17mm", "right": "17mm"}
    content = page.pdf(format="A4", scale=_SCALE, print_background=True, margin=margin)
    page.close()
    return PdfReader(io.BytesIO(content))


def _chapter(chromium: Browser, html: Path, entry: site.Entry) -> _Chapter:
    viewport = {"width": _TEXT_WIDTH, "height": 1100}
    page, _ = browser.visit(chromium, site.page_file(html, entry.name), viewport=viewport)
    page.emulate_media(media="print")
    browser.open_solutions(page)
    page.evaluate(_PREPARE)
    return _Chapter(entry, page.title().split(" — ")[0], _printed(page))


def _sheets(chromium: Browser, sheets: Sequence[str]) -> PdfReader:
    """One whole page for each piece of HTML."""
    page = chromium.new_page()
    page.set_content(f"<style>{_STYLE}</style>" + "".join(f"<main>{s}</main>" for s in sheets))
    content = page.pdf(prefer_css_page_size=True)
    page.close()
    return PdfReader(io.BytesIO(content))


def _title_page(title: str, author: str) -> str:
    return (
        f"<header><h1>{escape(title)}</h1><p>{_SUBTITLE}</p><address>{escape(author)}<br>"
        f"Version {__version__}, printed in {date.today():%B %Y}</address></header>"
        "<aside>On paper, each control is fixed at its first setting. In the web edition, it moves."
        "</aside>"
    )


def _contents(chapters: Sequence[_Chapter], starts: Sequence[int]) -> str:
    rows, part = [], ""
    for chapter, start in zip(chapters, starts, strict=False):
        if chapter.entry.part != part:
            part = chapter.entry.part
            rows.append(f"<h3>{escape(part)}</h3>")
        kind = "section" if chapter.entry.is_section else "chapter"
        link = f'<a class="{kind}" href="{_PAGE_LINK}{start}">'
        rows.append(f"{link}{escape(chapter.title)}<i></i>{start}</a>")
    return f"<nav><h2>Contents</h2>{''.join(rows)}</nav>"


def print_book(chromium: Browser, html: Path, entries: Sequence[site.Entry], target: Path) -> None:
    """Write pages of the built book to `target`, with bookmarks and with the solutions open."""
    settings = site.settings("_config.yml")
    chapters = [_chapter(chromium, html, entry) for entry in entries]
    # The title and the contents count as pages, so that a PDF reader's numbers are ours.
    starts = list(accumulate((len(chapter.printed.pages) for chapter in chapters), initial=3))
    titles = [chapter.title for chapter in chapters for _ in chapter.printed.pages]
    front = [_title_page(settings["title"], settings["author"]), _contents(chapters, starts)]
    footers = [f"<footer>{escape(t)} · {number}</footer>" for number, t in enumerate(titles, 3)]
    title_page, contents, *numbers = _sheets(chromium, [*front, *footers]).pages

    writer = PdfWriter()
    writer.add_page(title_page)
    writer.add_page(contents, excluded_keys=["/Annots"])
    for chapter in chapters:
        writer.append(chapter.printed, outline_item=chapter.title)
    for page, number in zip(writer.pages[2:], numbers, strict=True):
        page.merge_page(number)
        page.compress_content_streams()
    for link in contents.annotations or []:
        start = int(link.get_object()["/A"]["/URI"].removeprefix(_PAGE_LINK))
        writer.add_annotation(1, Link(rect=link.get_object()["/Rect"], target_page_index=start - 1))
    writer.add_metadata({"/Title": settings["title"], "/Author": settings["author"]})
    writer.write(target)
