"""No cache may hide a change in the package or its data."""

import os
from functools import partial

import pytest

from recessionlab import cache


@pytest.mark.parametrize("changed", ["model.py", "data/series.csv"])
def test_the_disk_cache_holds_until_a_file_changes(tmp_path, monkeypatch, changed):
    (tmp_path / "data").mkdir()
    for name in ("model.py", "data/series.csv"):
        (tmp_path / name).write_text("1")
    monkeypatch.setenv("RECESSIONLAB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(cache, "PACKAGE_FOLDER", tmp_path)
    monkeypatch.setattr(cache, "DATA_FOLDER", tmp_path / "data")
    monkeypatch.setattr(cache, "package_fingerprint", cache.package_fingerprint.__wrapped__)
    runs = []

    def study():
        runs.append("run")
        return len(runs)

    # Each wrapping starts with an empty memory, as a new process would.
    assert [cache.cached(study)(), cache.cached(study)()] == [1, 1]
    (tmp_path / changed).write_text("2")
    assert cache.cached(study)() == 2


def test_editing_a_result_does_not_change_the_next():
    numbers = cache.cached(lambda: [1, 2])
    numbers().append(3)
    assert numbers() == [1, 2]


def test_calls_made_side_by_side_are_not_made_again(monkeypatch):
    monkeypatch.delenv("RECESSIONLAB_CACHE", raising=False)
    tagged = cache.cached(lambda number: (number, os.getpid()))
    monkeypatch.setattr(cache, "cpu_count", lambda: 2)
    cache.side_by_side([partial(tagged, number) for number in range(3)], "Test")
    numbers, processes = zip(*map(tagged, range(3)), strict=True)
    assert numbers == (0, 1, 2)
    assert os.getpid() not in processes
