"""The book's figure style, and figures as captioned output."""

import base64
import io
from html import escape
from typing import Any, cast

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from PIL import Image

from recessionlab.display.text import Html
from recessionlab.moved import forwarded

__getattr__ = forwarded("plotting")

# Okabe and Ito's palette, which stays distinct under the common forms of colour blindness.
COLOURS = {
    "blue": "#0072b2",
    "red": "#d55e00",
    "green": "#009e73",
    "purple": "#cc79a7",
    "orange": "#e69f00",
    "sky": "#56b4e9",
    "black": "#222222",
    "grey": "#777777",
}

STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=list(COLOURS.values())),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "axes.xmargin": 0.01,
    "grid.color": "#ebebeb",
    "figure.constrained_layout.use": True,
    "figure.facecolor": "white",
    "figure.figsize": (7.4, 3.4),
    "font.size": 10.5,
    "legend.frameon": False,
    "legend.fontsize": 10,
    "lines.linewidth": 1.5,
}


def use_style() -> None:
    """Give all later Matplotlib figures the book's size and colours."""
    # The inline back end resets the style when it first loads, so it must load before.
    pyplot.close(pyplot.figure())
    mpl.rcParams.update(STYLE)


def _checksum(figure: Figure) -> str:
    """A weighted sum of all plotted numbers. nbval ignores pictures, but it compares this."""
    parts: list[Any] = [[]]
    for axes in figure.axes:
        parts += [line.get_ydata(orig=False) for line in axes.lines]
        parts += [points.get_offsets() for points in axes.collections]
        parts += [image.get_array() for image in axes.images]
        parts += [[p.get_width(), p.get_height()] for p in axes.patches if isinstance(p, Rectangle)]
    values = np.concatenate([np.ravel(np.asarray(part, dtype=float)) for part in parts])
    values = np.abs(values[np.isfinite(values)])
    return f"{len(values)}:{np.log1p(values) @ np.linspace(1, 2, len(values)):.6g}"


def picture(figure: Figure, alt: str) -> str:
    """The figure as an HTML image. A palette of 256 colours cuts its size to a third."""
    figure.set_dpi(150)
    canvas, small = FigureCanvasAgg(figure), io.BytesIO()
    canvas.draw()  # savefig would draw it twice
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE).save(small, format="png")
    return (
        f'<img alt="{escape(alt)}" width="{round(100 * figure.get_figwidth())}" '
        f'data-checksum="{_checksum(figure)}" '
        f'src="data:image/png;base64,{base64.b64encode(small.getvalue()).decode()}">'
    )


def show(figure: Figure | Axes, caption: str, *, alt: str) -> Html:
    """Close `figure` and return it with a caption, and with `alt` for readers who cannot see it.

    Axes, such as a fit's `plot` returns, stand for their figure.
    """
    figure = cast(Figure, figure.figure)
    pyplot.close(figure)
    image = picture(figure, alt)
    body = f"<figure>{image}<figcaption>{escape(caption)}</figcaption></figure>"
    return Html(body, f"Figure: {caption}")
