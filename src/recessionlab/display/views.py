"""What an explorer shows at one setting of its controls, and its picture in Matplotlib."""

from collections.abc import Sequence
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


def _rounded(values: Any) -> list[float | None]:
    """Enough digits to draw with, and None for a gap."""
    array = np.asarray(values, dtype=float)
    largest = np.abs(array[np.isfinite(array)]).max(initial=0.0)
    digits = 3 if largest == 0 else max(3, 2 - int(np.floor(np.log10(largest))))
    return [round(value, digits) + 0.0 if np.isfinite(value) else None for value in array.tolist()]


@dataclass(frozen=True)
class Line:
    """A line or a set of points. Without `x`, `y` is a series drawn against its index.

    An empty label keeps it out of the legend. `colour` names one of `COLOURS`; by default the
    lines of a panel take them in turn.
    """

    label: str
    y: Any
    x: Any = None
    _: KW_ONLY
    style: Literal["solid", "dashed", "dotted", "points"] = "solid"
    colour: str | None = None

    def drawing(self, position: int) -> dict[str, Any]:
        """The line as plain data."""
        checks.one_of(self.style, "style", _LINE_STYLES)
        colour = self.colour or list(COLOURS)[position % len(COLOURS)]
        checks.one_of(colour, "colour", COLOURS)
        x, y = _rounded(years(self.y.index if self.x is None else self.x)), _rounded(self.y)
        if len(x) != len(y):
            raise InputError(f"line {self.label!r} has {len(x)} x values and {len(y)} y values")
        return {"label": self.label, "x": x, "y": y, "style": self.style, "colour": COLOURS[colour]}


def _limits(lines: list[dict[str, Any]], axis: str, margin: float) -> list[float | None]:
    values = [value for line in lines for value in line[axis] if value is not None] or [0]
    pad = margin * (max(values) - min(values)) or 1
    return _rounded([min(values) - pad, max(values) + pad])


@dataclass(frozen=True)
class Panel:
    """One pair of axes. `level` adds a horizontal rule, and `recessions` shades a 0/1 series.

    Two `half` panels share a row where the page is wide enough.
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

    def drawing(self) -> dict[str, Any]:
        """The panel as plain data."""
        lines = [line.drawing(position) for position, line in enumerate(self.lines)]
        shaded = [] if self.recessions is None else spans(self.recessions)
        return {
            "frame": {"title": self.title, "x": self.x_label, "y": self.y_label, "half": self.half},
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


def _draw_panel(axes: Any, panel: dict[str, Any]) -> None:
    for start, end in panel["spans"]:
        axes.axvspan(start, end, color=SHADE, linewidth=0, zorder=0)
    if panel["level"] is not None:
        axes.axhline(panel["level"], color=COLOURS["black"], linestyle="--", linewidth=1)
    labelled = {}
    for line in panel["lines"]:
        x, y = (np.array(line[axis], dtype=float) for axis in "xy")
        (drawn,) = axes.plot(x, y, color=line["colour"], **_LINE_STYLES[line["style"]])
        if line["label"]:
            labelled[line["label"]] = drawn
    frame = panel["frame"]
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
