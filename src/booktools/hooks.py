"""The Sphinx extension that keeps the book offline and promotes its plain Markdown."""

import csv
import json
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinxcontrib.bibtex.plugin import register_plugin
from sphinxcontrib.bibtex.style.referencing import BracketStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle

from booktools import BOOK, EXECUTED_VARIABLE, downloads, hosting, markup

_ARRAY_TYPE = re.compile(r"ndarray\[.*?dtype\[.*?\]\]")
_FORWARD = """for (const link of document.querySelectorAll("#moved a"))
  if (location.hash === `#${link.id}`) location.replace(link.href);"""


@dataclass
class _RoundBrackets(AuthorYearReferenceStyle):
    """Cites as economists do, and as the notebooks' plain links read: Author (Year)."""

    bracket_textual: BracketStyle = field(default_factory=lambda: BracketStyle("(", ")"))


def _link_repository(app: Sphinx, config: Any) -> None:
    """Switch on the launch and source buttons, but only for a repository that exists."""
    if repository := hosting.repository():
        options = config.html_theme_options
        options["repository_url"] = repository.url
        options["repository_branch"] = repository.branch
        options["use_repository_button"] = True
        options["launch_buttons"] = {
            "binderhub_url": "https://mybinder.org",
            "colab_url": hosting.COLAB,
            "notebook_interface": "jupyterlab",
        }


def _redirect_colab(app: Sphinx, page: str, template: str, context: Any, doctree: Any) -> None:
    """The theme's button would open the committed notebook, which cannot install the package."""
    if repository := hosting.repository():
        for group in context.get("header_buttons", []):
            for button in group.get("buttons", []):
                if button.get("text") == "Colab":
                    button["url"] = repository.colab_address(Path(page).name)


def _promote_markdown(app: Sphinx, docname: str, text: list[str]) -> None:
    if str(app.env.doc2path(docname)).endswith(".ipynb"):
        if executed := os.environ.get(EXECUTED_VARIABLE):
            text[0] = (Path(executed) / f"{Path(docname).name}.ipynb").read_text("utf-8")
        notebook = json.loads(text[0])
        cells = markup.for_book(notebook["cells"])
        for cell in cells:
            if cell["cell_type"] == "markdown":
                cell["source"] = downloads.linked(cell["source"])
        text[0] = json.dumps(notebook | {"cells": cells})
    else:
        text[0] = downloads.linked(markup.promoted(text[0]))


def _drop_widget_scripts(app: Sphinx, env: Any) -> None:
    """Pages with widgets would otherwise load a widget manager from the network."""
    for metadata in getattr(env, "nb_metadata", {}).values():
        metadata.pop("js_files", None)


def _drop_thebe(app: Sphinx, page: str, template: str, context: Any, doctree: Any) -> None:
    """The theme adds Thebe's settings twice, which throws an error on every page."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes.get('body', '')}".lower()
    ]


def _forward_old_links(app: Sphinx, page: str, template: str, context: Any, doctree: Any) -> None:
    """Send a link to a section that has moved on to where that section is now."""
    with (BOOK / "moved.csv").open(encoding="utf-8") as file:
        moved = [row for row in csv.DictReader(file) if f"book/{row['page']}" == page]
    if moved:
        links = "".join(f'<a id="{row["anchor"]}" href="{row["now"]}" hidden></a>' for row in moved)
        context["body"] += f'<div id="moved">{links}</div><script>{_FORWARD}</script>'


def _plain_signature(
    app: Sphinx, kind: str, name: str, thing: Any, options: Any, *parts: str | None
) -> tuple[str | None, ...]:
    """Shorten NumPy's array type, and show no arguments for results, which only `fit` builds."""
    if kind == "class" and name.endswith("Result"):
        return "", None
    return tuple(part and _ARRAY_TYPE.sub("ndarray", part) for part in parts)


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the hooks."""
    register_plugin("sphinxcontrib.bibtex.style.referencing", "round_brackets", _RoundBrackets)
    app.connect("config-inited", _link_repository)
    app.connect("source-read", _promote_markdown)
    app.setup_extension("sphinx.ext.autodoc")
    app.connect("autodoc-process-signature", _plain_signature)
    app.connect("env-updated", _drop_widget_scripts)
    app.connect("html-page-context", _forward_old_links)
    app.connect("html-page-context", _redirect_colab, priority=900)
    app.connect("html-page-context", _drop_thebe, priority=900)
    return {"parallel_read_safe": True}
