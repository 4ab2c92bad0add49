"""``python -m booktools``: the steps that ``reproduce.py`` runs inside its environment."""

import argparse
import os
import shutil
import subprocess
import sys

from nbclient.exceptions import CellExecutionError

from booktools import BOOK, BUILD, browser, downloads, editions, notebooks, pdf, site, slides


def _build(arguments: argparse.Namespace) -> None:
    print(f"\nThe book is at {site.page_file(site.build(), site.pages()[0])}")


def _refresh(arguments: argparse.Namespace) -> None:
    known = {text.stem: text for text in notebooks.text_notebooks()}
    if unknown := set(arguments.names) - set(known):
        sys.exit(f"no notebook named {', '.join(unknown)}; choose from {', '.join(known)}")
    notebooks.run_all([known[name] for name in arguments.names or known], BOOK)


def _preview(arguments: argparse.Namespace) -> None:
    name = arguments.name
    if not (BOOK / f"{name}.md").exists():
        sys.exit(f"no page named {name} in {BOOK}")
    folder = BUILD / "preview" / name
    shutil.rmtree(folder, ignore_errors=True)
    file = site.page_file(site.build(folder, execute=False, only=name), name)
    screen, scheme = ("phone", "dark") if arguments.phone else ("wide", "light")
    for problem in browser.screenshots(file, folder, screen, scheme):
        print(problem, file=sys.stderr)
    print(f"The page is {file} ({file.stat().st_size / 1e6:.2f} MB); screenshots are in {folder}")


def _students(arguments: argparse.Namespace) -> None:
    written = editions.for_students(BOOK, BUILD / "students")
    print(f"The student edition, {len(written)} notebooks, is in {written[0].parent}")


def _slides(arguments: argparse.Namespace) -> None:
    executed = BOOK if arguments.no_run else BUILD / "executed"
    if not arguments.no_run:
        notebooks.run_all(slides.lessons(), executed)
    written = slides.build(executed, BUILD / "slides")
    print(f"The {len(written)} decks are listed in {BUILD / 'slides' / 'index.html'}")


def _pdf(arguments: argparse.Namespace) -> None:
    target = BUILD / downloads.PDF
    with browser.chromium() as chromium:
        html = site.build(BUILD / "print", execute=False)
        pdf.print_book(chromium, html, site.entries(), target)
    if (BUILD / "html").exists():
        downloads.offer_pdf(target, BUILD / "html")
    print(f"The PDF is at {target}")


def main() -> None:
    """Run one step."""
    parser = argparse.ArgumentParser(prog="python -m booktools")
    steps = parser.add_subparsers(required=True)
    steps.add_parser("build").set_defaults(run=_build)
    steps.add_parser("students").set_defaults(run=_students)
    steps.add_parser("pdf").set_defaults(run=_pdf)
    decks = steps.add_parser("slides")
    decks.add_argument("--no-run", action="store_true", help="use the lessons' committed outputs")
    decks.set_defaults(run=_slides)
    refresh = steps.add_parser("refresh")
    refresh.add_argument("names", nargs="*")
    refresh.set_defaults(run=_refresh)
    preview = steps.add_parser("preview")
    preview.add_argument("name")
    preview.add_argument("--phone", action="store_true", help="a narrow screen, in the dark theme")
    preview.set_defaults(run=_preview)
    arguments = parser.parse_args()
    os.environ.setdefault("RECESSIONLAB_CACHE", str(BUILD / "cache"))
    try:
        arguments.run(arguments)
    except (browser.NoBrowserError, CellExecutionError, slides.DeckError) as error:
        sys.exit(str(error))
    except subprocess.CalledProcessError:
        sys.exit("The build failed; the messages above say why.")


if __name__ == "__main__":
    main()
