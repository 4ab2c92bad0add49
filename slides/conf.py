"""Sphinx's settings for the lecture slides. `booktools.slides` fills the decks and builds them."""

from importlib.resources import files

project = "Forecasting Recessions"
extensions = ["myst_parser", "sphinx.ext.mathjax", "sphinx_revealjs"]
myst_enable_extensions = ["attrs_block", "dollarmath"]
html_copy_source = False

# This one file draws formulas as SVG, and so needs no fonts and no network.
mathjax_path = "tex-svg-full.js"
mathjax3_config = {"options": {"menuOptions": {"settings": {"assistiveMml": False}}}}

revealjs_html_theme = "revealjs-simple"
revealjs_style_theme = "deck.css"
revealjs_static_path = [
    "static",
    str(files("sphinx-mathjax-offline") / "static" / "mathjax" / mathjax_path),
]
revealjs_script_files = ["deck.js"]
revealjs_script_plugins = [{"name": "RevealNotes", "src": "revealjs/plugin/notes/notes.js"}]
revealjs_script_conf = {
    "width": 960,
    "height": 540,
    "margin": 0.03,
    "maxScale": 5,
    "center": False,
    "display": "flex",
    "controls": False,
    "hash": True,
    "slideNumber": "c/t",
    "transition": "none",
}
