"""Time `replicate` or a cold build by the clock, for the last commit and for an earlier one.

Each runs in a fresh copy with an empty cache. Memory is the peak over all its processes.
"""

import argparse
import contextlib
import os
import subprocess
import sys
import time

import psutil
from baseline import RELEASE, unpacked

COMMANDS = {"replicate": ["recessionlab", "replicate"], "build": ["booktools", "build"]}


def resident_bytes(process: psutil.Process) -> int:
    """The memory of a process and its descendants, or 0 if one has just ended."""
    with contextlib.suppress(psutil.NoSuchProcess):
        return sum(each.memory_info().rss for each in [process, *process.children(recursive=True)])
    return 0


def measure(commit: str, command: str) -> float:
    """Print the seconds and the memory that `command` takes at `commit`, and return the seconds."""
    with unpacked(commit) as folder:
        settings = {
            "PYTHONPATH": str(folder / "src"),
            "RECESSIONLAB_CACHE": str(folder / "_build" / "cache"),
            "RECESSIONLAB_DOWNLOADS": str(folder / "no-downloads"),
        }
        began, peak = time.perf_counter(), 0
        process = psutil.Popen(
            [sys.executable, "-m", *COMMANDS[command]],
            cwd=folder,
            env=os.environ | settings,
            stdout=subprocess.DEVNULL,
        )
        while process.poll() is None:
            peak = max(peak, resident_bytes(process))
            time.sleep(0.5)
        seconds = time.perf_counter() - began
    if process.returncode:
        sys.exit(f"{command} failed at {commit}")
    print(f"{commit}: {seconds:.0f} s, {peak / 1e6:.0f} MB", flush=True)
    return seconds


def main() -> None:
    """Print both times and their ratio."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", choices=COMMANDS)
    parser.add_argument("commit", nargs="?", default=RELEASE, help="the baseline")
    arguments = parser.parse_args()
    before, now = (measure(commit, arguments.command) for commit in (arguments.commit, "HEAD"))
    print(f"speed-up {before / now:.2f} times")


if __name__ == "__main__":
    main()
