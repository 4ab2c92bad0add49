"""The student edition: the teaching notebooks with their exercises and without the solutions."""

import re
from pathlib import Path

import nbformat

from booktools import BOOK, markup, site

_LOCAL_LINK = re.compile(r"\[([^\[\]]+)\]\((\w+\.(?:md|ipynb))(?:#[\w-]*)?\)")
_GLOSSARY = "glossary.md"


def _without_dead_links(text: str, files: set[str]) -> str:
    return _LOCAL_LINK.sub(lambda link: link[0] if link[2] in files else link[1], text)


def export(folder: Path) -> list[Path]:
    """Write each notebook that has exercises to `folder`, less its solutions."""
    twins = (BOOK / f"{name}.ipynb" for name in site.pages())
    notebooks = {path.name: nbformat.read(path, 4) for path in twins if path.exists()}
    chapters = {name: book for name, book in notebooks.items() if markup.solutions(book.cells)}
    files = {*chapters, _GLOSSARY}
    folder.mkdir(parents=True, exist_ok=True)
    for name, notebook in chapters.items():
        notebook.metadata.pop("jupytext")  # students get no text twin
        for span in reversed(markup.solutions(notebook.cells)):
            del notebook.cells[span.start : span.stop]
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = _without_dead_links(cell.source, files)
        nbformat.write(notebook, folder / name)
    glossary = _without_dead_links((BOOK / _GLOSSARY).read_text("utf-8"), files)
    (folder / _GLOSSARY).write_text(glossary, "utf-8")
    return [folder / name for name in chapters]
