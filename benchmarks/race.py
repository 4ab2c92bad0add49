"""Time the race's sixteen original entries beside an earlier commit, and compare their forecasts.

Each side runs in a process of its own, on one core. Times are processor times, without imports.
The earlier commit is unpacked from this repository's history.
"""

import argparse
import io
import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
from baseline import RELEASE, REPOSITORY, unpacked

PROGRAM = """
import sys, time, warnings
from recessionlab import backtest
warnings.simplefilter("ignore")
dataset, began = backtest.us_data(), time.process_time()
forecasts = backtest.run(list(backtest.METHODS)[:16], dataset)
print(time.process_time() - began)
forecasts.to_csv(sys.stdout, index=False)
"""


def race(checkout: Path) -> tuple[float, pd.DataFrame]:
    """The seconds that the code in `checkout` takes, and its forecasts."""
    settings = {"PYTHONPATH": str(checkout / "src"), "OPENBLAS_NUM_THREADS": "1"}
    text = subprocess.check_output(
        [sys.executable, "-c", PROGRAM], env=os.environ | settings, text=True
    )
    seconds, table = text.split("\n", 1)
    return float(seconds), pd.read_csv(io.StringIO(table))


def main() -> None:
    """Print both times, their ratio, and each entry's largest change in a probability."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default=RELEASE, help="the baseline")
    with unpacked(parser.parse_args().commit) as folder:
        # The machine's speed drifts, so ours is timed on both sides of the baseline.
        before, _ = race(REPOSITORY)
        baseline_seconds, baseline = race(folder)
        after, ours = race(REPOSITORY)

    seconds = (before + after) / 2
    print(f"now {seconds:.1f} s, baseline {baseline_seconds:.1f} s")
    print(f"speed-up {baseline_seconds / seconds:.2f} times")
    ours["gap"] = (ours["probability"] - baseline["probability"]).abs()
    for method, rows in ours.groupby("method", sort=False):
        moved = rows.loc[rows["gap"] > 1e-6, "origin"].nunique()
        print(f"{method:22} largest change {rows['gap'].max():.0e}; {moved} origins move by 1e-6")


if __name__ == "__main__":
    main()
