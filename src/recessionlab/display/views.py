"""What an explorer shows at one setting of its controls, and its picture in Matplotlib."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from recessionlab import checks
from recessionlab.display.figures import COLOURS, STYLE, picture
from recessionlab.display.text import format_value
from recessionlab.errors import InputError
from recessionlab.plotting import SHADE, spans, years

_LINE_STYLES: dict[str, dict[str, Any]] = {
    "solid": {},
    "dashed": {"linestyle": "--"},
    "dotted": {"linestyle": ":"},
    "points": {"linestyle": "", "marker": "o"},
}
_AREA_OPACITY = 0.3


def _rounded(values: Any) -> list[float | None]:
    """Enough digits to draw with, and None for a gap."""
    array = np.asarray(values, dtype=float)
    finite = np.isfinite(array)
    largest = np.abs(array[finite]).max(initial=0.0)
    digits = 3 if largest == 0 else max(3, 2 - int(np.floor(np.log10(largest))))
    rounded = (array.round(digits) + 0.0).tolist()  # adding zero turns -0.0 into 0.0
    return (
        rounded
        if finite.all()
        else [v if ok else None for v, ok in zip(rounded, finite, strict=True)]
    )


@dataclass(frozen=True)
class Line:
    """A line or a set of points. Without `x`, `y` is a series drawn against its index.

    An empty label keeps it out of the legend. `colour` names one of `COLOURS`; by default the
    lines of a panel take them in turn. An ``area`` is filled down to zero, a ``shape`` is a
    filled polygon, and ``bars`` rise from zero. `width` is a line's thickness or a point's diameter
    as a multiple of the usual one, or the width of bars in the units of `x`.
    """

    label: str
    y: Any
    x: Any = None
    _: KW_ONLY
    style: Literal["solid", "dashed", "dotted", "points", "area", "shape", "bars"] = "solid"
    colour: str | None = None
    width: float | None = None

    def drawing(self, position: int) -> dict[str, Any]:
        """The line as plain data."""
        checks.one_of(self.style, "style", [*_LINE_STYLES, "area", "shape", "bars"])
        colour = self.colour or list(COLOURS)[position % len(COLOURS)]
        checks.one_of(colour, "colour", COLOURS)
        x, y = _rounded(years(self.y.index if self.x is None else self.x)), _rounded(self.y)
        if len(x) != len(y):
            raise InputError(f"line {self.label!r} has {len(x)} x values and {len(y)} y values")
        if self.style == "area" and x:
            x, y = [x[0], *x, x[-1]], [0, *y, 0]
        width = (
            round(self.width, 3) if self.width is not None else 0.8 if self.style == "bars" else 1
        )
        look = {"style": self.style, "colour": COLOURS[colour], "width": width}
        return {"label": self.label, "x": x, "y": y, **look}


@dataclass(frozen=True)
class Text:
    """Words placed in a panel at `x` and `y`. A line break starts a new line."""

    text: str
    x: float
    y: float
    _: KW_ONLY
    colour: str = "black"
    align: Literal["left", "center", "right"] = "center"

    def drawing(self) -> dict[str, Any]:
        """The text as plain data."""
        checks.one_of(self.colour, "colour", COLOURS)
        checks.one_of(self.align, "align", ("left", "center", "right"))
        x, y = _rounded([self.x, self.y])
        return {
            "text": self.text,
            "x": x,
            "y": y,
            "colour": COLOURS[self.colour],
            "align": self.align,
        }


def _limits(lines: list[dict[str, Any]], axis: str, margin: float) -> list[float | None]:
    values = [value for line in lines for value in line[axis] if value is not None] or [0]
    for bars in (line for line in lines if line["style"] == "bars"):
        centres = [value for value in bars["x"] if value is not None]
        sides = [centre + side * bars["width"] for centre in centres for side in (-0.6, 0.6)]
        values += sides if axis == "x" else [0]
    pad = margin * (max(values) - min(values)) or 1
    return _rounded([min(values) - pad, max(values) + pad])


@dataclass(frozen=True)
class Panel:
    """One pair of axes. `level` adds a horizontal rule, and `recessions` shades a 0/1 series.

    Two `half` panels share a row where the page is wide enough. `cut` adds a vertical rule,
    `x_ticks` names the places on the horizontal axis, and `bare` hides both axes, for a diagram.
    """

    lines: Sequence[Line]
    x_label: str
    y_label: str
    _: KW_ONLY
    title: str = ""
    recessions: pd.Series | None = None
    level: float | None = None
    x_limits: tuple[float, float] | None = None
    y_limits: tuple[float, float] | None = None
    half: bool = False
    texts: Sequence[Text] = ()
    cut: float | None = None
    x_ticks: Mapping[float, str] | None = None
    bare: bool = False

    def drawing(self) -> dict[str, Any]:
        """The panel as plain data."""
        lines = [line.drawing(position) for position, line in enumerate(self.lines)]
        shaded = [] if self.recessions is None else spans(self.recessions)
        frame = {"title": self.title, "x": self.x_label, "y": self.y_label}
        ticks = [[float(place), name] for place, name in (self.x_ticks or {}).items()]
        return {
            "frame": frame | {"half": self.half, "bare": self.bare, "ticks": ticks},
            "texts": [text.drawing() for text in self.texts],
            "cut": None if self.cut is None else _rounded([self.cut])[0],
            "lines": lines,
            "spans": [_rounded(span) for span in shaded],
            "level": None if self.level is None else _rounded([self.level])[0],
            "x": _rounded(self.x_limits) if self.x_limits else _limits(lines, "x", 0.01),
            "y": _rounded(self.y_limits) if self.y_limits else _limits(lines, "y", 0.05),
        }


@dataclass(frozen=True)
class View:
    """One or more panels, and a small table whose numbers get `digits` decimals."""

    panels: Panel | Sequence[Panel]
    table: pd.DataFrame | None = None
    digits: int = 2

    def drawing(self) -> dict[str, Any]:
        """The view as plain data, which feeds both Matplotlib and the page's script."""
        panels = [self.panels] if isinstance(self.panels, Panel) else self.panels
        rows = []
        if self.table is not None:
            rows = [[str(self.table.index.name or ""), *map(str, self.table.columns)]]
            for label, *values in self.table.itertuples():
                rows.append([str(label), *(format_value(value, self.digits) for value in values)])
        return {"panels": [panel.drawing() for panel in panels], "table": rows}


def _draw_line(axes: Any, line: dict[str, Any]) -> Any:
    x, y = (np.array(line[axis], dtype=float) for axis in "xy")
    colour, width = line["colour"], line["width"]
    if line["style"] == "bars":
        return axes.bar(x, y, width, color=colour)
    if line["style"] in ("area", "shape"):
        return axes.fill(x, y, color=colour, alpha=_AREA_OPACITY, linewidth=0)[0]
    sizes = {"linewidth": 1.5 * width, "markersize": (3.5 if len(x) > 30 else 6) * width}
    return axes.plot(x, y, color=colour, **sizes, **_LINE_STYLES[line["style"]])[0]


def _draw_panel(axes: Any, panel: dict[str, Any]) -> None:
    for start, end in panel["spans"]:
        axes.axvspan(start, end, color=SHADE, linewidth=0, zorder=0)
    if panel["level"] is not None:
        axes.axhline(panel["level"], color=COLOURS["black"], linestyle="--", linewidth=1)
    labelled = {}
    for line in panel["lines"]:
        drawn = _draw_line(axes, line)
        if line["label"]:
            labelled[line["label"]] = drawn
    if panel["cut"] is not None:
        axes.axvline(panel["cut"], color=COLOURS["black"], linestyle="--", linewidth=1)
    for text in panel["texts"]:
        look = {"color": text["colour"], "ha": text["align"], "va": "center", "fontsize": 9.5}
        axes.text(text["x"], text["y"], text["text"], **look)
    frame = panel["frame"]
    if frame["ticks"]:
        axes.set_xticks(*zip(*frame["ticks"], strict=True))
    if frame["bare"]:
        axes.set_axis_off()
    axes.set(title=frame["title"], xlabel=frame["x"], ylabel=frame["y"])
    axes.set(xlim=panel["x"], ylim=panel["y"])
    if labelled:
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.2)}
        axes.legend(labelled.values(), labelled, ncols=1 if frame["half"] else 3, **place)


def view_picture(drawing: dict[str, Any], alt: str) -> str:
    """The panels of a drawing as one HTML image."""
    rows: list[list[int]] = []
    for number, panel in enumerate(drawing["panels"]):
        if panel["frame"]["half"] and rows and rows[-1][1] < 0:
            rows[-1][1] = number
        else:
            rows.append([number, -1 if panel["frame"]["half"] else number])
    # Labels may be a user's column names, in which a dollar sign is only a dollar sign.
    with mpl.rc_context({**STYLE, "text.parse_math": False}):
        figure = Figure(figsize=(7.4, 3.6 * len(rows)))
        mosaic: Any = rows
        for number, axes in figure.subplot_mosaic(mosaic, empty_sentinel=-1).items():
            _draw_panel(axes, drawing["panels"][number])
        return picture(figure, alt)
