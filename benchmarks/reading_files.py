"""Time and memory of the reader at 16,000 and 160,000 rows, beside pandas' own readers.

pandas is told the layout and the date format, which the reader has to find out. Times are
processor seconds, the best of two; memory is the peak that tracemalloc sees in a further run.
"""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from recessionlab.reading import read_forecasts, read_series

SIZES = (16_000, 160_000)
Reader = Callable[[], object]


def cases(folder: Path, rows: int) -> dict[str, tuple[Reader, Reader]]:
    """Write one table in three forms; give our reader and the baseline for each job."""
    rng = np.random.default_rng(0)
    days = pd.date_range("1700-01-01", periods=rows, name="date")
    table = pd.DataFrame({"p": rng.random(rows).round(4), "y": rng.integers(0, 2, rows)}, days)
    plain, german, book = folder / "plain.csv", folder / "german.csv", folder / "book.xlsx"
    dialect = {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y", "encoding": "utf-16"}
    table.to_csv(plain)
    table.to_csv(german, **dialect)
    table.set_axis(days.strftime("%Y-%m-%d")).to_excel(book)
    dated = {"index_col": 0, "parse_dates": True}
    return {
        "CSV": (partial(read_series, plain, "p"), partial(pd.read_csv, plain, **dated)),
        "German CSV": (
            partial(read_series, german, "p"),
            partial(pd.read_csv, german, **dated, **dialect),
        ),
        ".xlsx": (
            partial(read_series, book, "p"),
            partial(pd.read_excel, book, engine="openpyxl", **dated),
        ),
        "forecasts": (partial(read_forecasts, plain, "p", "y"), partial(pd.read_csv, plain)),
    }


def seconds(read: Reader) -> float:
    """The least processor time of two runs."""
    times = []
    for _ in range(2):
        began = time.process_time()
        read()
        times.append(time.process_time() - began)
    return min(times)


def megabytes(read: Reader) -> float:
    """The most memory held at once."""
    tracemalloc.start()
    read()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> None:
    """Print the measurements, and how each grows with ten times the rows."""
    records = {}
    with tempfile.TemporaryDirectory() as folder:
        for rows in SIZES:
            for name, (ours, baseline) in cases(Path(folder), rows).items():
                records[rows, name] = seconds(ours), megabytes(ours), seconds(baseline)
    results = pd.DataFrame(records, index=["seconds", "MB", "pandas seconds"]).T
    print(results.round(3).to_string())
    print(f"\nRatio of {SIZES[1]:,} rows to {SIZES[0]:,}")
    print((results.loc[SIZES[1]] / results.loc[SIZES[0]]).round(1).to_string())


if __name__ == "__main__":
    main()
