"""What the built book offers beside its pages, at addresses that are never dead."""

import re
import shutil
import tempfile
from pathlib import Path

from booktools import editions

PDF = "forecasting-recessions.pdf"
STUDENTS = "forecasting-recessions-students"
_PDF_PAGE = "pdf.html"
_ADDRESSES = {"student edition": f"{STUDENTS}.zip", "PDF": _PDF_PAGE}
_DECK_LINK = re.compile(r"\[([^\[\]]+)\]\(\.\./slides/(\w+)\.md\)")
_DOWNLOAD_LINK = re.compile(r'\[([^\[\]]+)\]\(\.\./README\.md\s+"(student\s+edition|PDF)"\)')
_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8">{head}
<meta name="viewport" content="width=device-width"><title>Forecasting Recessions as a PDF</title>
<body style="font: 1.1rem/1.5 sans-serif; max-width: 36em; margin: 3em auto; padding: 0 1em">
<h1>The book as a PDF</h1><p>{message}</p><p><a href="index.html">Back to the book</a></p>"""
_NO_PDF = """This copy of the book was built without its PDF, which takes a browser to print.
Install Chromium or Chrome, and run <code>python reproduce.py pdf</code> in the book's repository.
The link that you followed will then open the PDF."""


def linked(text: str) -> str:
    """Point a page's links to a deck's source, or to a download, at what the build makes."""
    text = _DECK_LINK.sub(r'<a href="../slides/\2.html">\1</a>', text)
    return _DOWNLOAD_LINK.sub(
        lambda link: f'<a href="../{_ADDRESSES[" ".join(link[2].split())]}">{link[1]}</a>', text
    )


def offer_student_edition(executed: Path, html: Path) -> None:
    """Put the student edition of the notebooks in `executed` in the built book, as one archive."""
    with tempfile.TemporaryDirectory() as scratch:
        editions.for_students(executed, Path(scratch, STUDENTS))
        shutil.make_archive(str(html / STUDENTS), "zip", scratch, STUDENTS)


def offer_pdf(pdf: Path | None, html: Path) -> None:
    """Make the book's link to its PDF open `pdf`, or, without one, say how to make it."""
    head, message = "", _NO_PDF
    if pdf:
        shutil.copy(pdf, html / PDF)
        head = f'<meta http-equiv="refresh" content="0; url={PDF}">'
        message = f'<a href="{PDF}">Download the whole book</a>, solutions included.'
    (html / _PDF_PAGE).write_text(_PAGE.format(head=head, message=message), "utf-8")
