"""The picture that ``recessionlab forecast --plot`` saves."""

import argparse
import io
from pathlib import Path
from typing import TYPE_CHECKING

from recessionlab.errors import InputError
from recessionlab.files import write_atomically

if TYPE_CHECKING:
    import pandas as pd

_TITLES = {"state": "In recession in this quarter", "onset": "A recession starts by this quarter"}


def picture_file(text: str) -> Path:
    """Check a picture's name before any forecast is computed."""
    path = Path(text)
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise argparse.ArgumentTypeError(f"{text} must end in .png, .svg or .pdf")
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {path.parent}")
    return path


def save(answer: "pd.DataFrame", origin: "pd.Period", method: str, path: Path) -> None:
    """Draw the columns headline, rate, lowest and highest, whose rows are targets and horizons."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import PercentFormatter

    figure = Figure(figsize=(8, 4), dpi=150, layout="constrained")
    for axes, (target, title) in zip(
        figure.subplots(1, 2, sharey=True), _TITLES.items(), strict=True
    ):
        rows = answer.loc[target]
        quarters = [str(origin + horizon) for horizon in rows.index]
        axes.plot(quarters, rows["headline"], "o-", label=method)
        axes.plot(quarters, rows["rate"], "k--", linewidth=1, label="Historical rate")
        if (answer["lowest"] < answer["highest"]).any():
            band = {"alpha": 0.15, "linewidth": 0, "label": "Range across methods"}
            axes.fill_between(quarters, rows["lowest"], rows["highest"], **band)
        axes.set(title=title, ylim=(0, 1), xmargin=0.1)
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        axes.spines[["top", "right"]].set_visible(False)
    figure.suptitle(f"The chance of recession, as seen at the end of {origin}")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    picture = io.BytesIO()
    figure.savefig(picture, format=path.suffix[1:].lower())
    try:
        write_atomically(path, picture.getvalue())
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
