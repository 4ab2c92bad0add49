"""Seeded random series in random layouts come back whole; random bytes give no traceback."""

import contextlib
import csv
import io
import math
import random
import warnings

import pandas as pd
import pytest

from recessionlab import data
from recessionlab.errors import InputError
from recessionlab.reading import ReadingWarning

SPELLINGS = {
    "D": ["%Y-%m-%d", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y", "%d %b %Y", "%Y%m%d"],
    "M": ["%Y-%m", "%Y-%m-01", "%m/1/%Y", "%d.%m.%Y", "%b %Y", "%YM%m", "%Y:%m", "%Y%m"],
    "Q": ["%YQ%q", "%Y Q%q", "%Y-Q%q", "Q%q %Y", "%Y:%q", "%Y-%m-%d", "1/%m/%Y"],
    "Y": ["%Y", "%Y-01-01", "%d/%m/%Y"],
}
ABOVE = [[], [["A title"], []], [["Source:", "An office"], ["Updated", "2024-05-01"], []]]
BELOW = [[], [[], ["Note: figures for 2024 are provisional"]], [["", ""], ["", ""]]]


def random_series(rng):
    frequency = rng.choice("DMQY")
    start = f"{rng.randint(1900, 2010)}-{rng.randint(1, 12):02}-01"
    index = pd.period_range(start, periods=rng.randint(24, 60), freq=frequency, name="period")
    size, digits = 10 ** rng.randint(0, 6), rng.choice([1, 2, 4])
    values = [round(rng.uniform(-size, size), digits) for _ in index]
    for row in rng.sample(range(1, len(index) - 1), rng.randint(0, 4)):
        values[row] = math.nan
    return pd.Series(values, index), digits


def random_file(rng, series, digits):
    """The bytes of a file that holds the series as "Spread", beside another."""
    spelling, missing = (
        rng.choice(SPELLINGS[series.index.freqstr[0]]),
        rng.choice([".", "", "NA", ":"]),
    )
    marks = str.maketrans(",.", rng.choice([",.", ".,", "\xa0,"]))
    form = f"{rng.choice(['', ','])}.{digits}f"

    def number(value):
        flag = rng.choice(["", "", "", " p"])
        return missing if math.isnan(value) else format(value, form).translate(marks) + flag

    rows = [[p.strftime(spelling), number(x), number(rng.random())] for p, x in series.items()]
    rows = rows[:: rng.choice([1, -1])]
    shape = rng.choice(["tall", "tall", "long", "across"])
    if shape == "long":
        pairs = (("Spread", 1), ("Other", 2))
        rows = [[row[0], name, row[j]] for name, j in pairs for row in rows]
    names = (
        ["Series", "Value"] if shape == "long" else [rng.choice(["SPREAD", " spread "]), "Other"]
    )
    rows.insert(0, [rng.choice(["DATE", "Time Period", "observation_date"]), *names])
    if shape == "across":
        rows = [list(column) for column in zip(*rows, strict=True)]
    else:
        order = rng.sample(range(3), 3)
        rows = [[row[j] for j in order] for row in rows]
    rows.insert(rng.randrange(len(rows)), [])
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=rng.choice(",;\t"),
        lineterminator=rng.choice(["\n", "\r\n"]),
        quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ).writerows(rng.choice(ABOVE) + rows + rng.choice(BELOW))
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("seed", range(4))
def test_random_series_in_random_layouts_come_back(seed, text_file):
    rng = random.Random(seed)
    for _ in range(40):
        series, digits = random_series(rng)
        path = text_file(random_file(rng, series, digits))
        found = data.read_series(path, "Spread")
        pd.testing.assert_series_equal(found, series, check_names=False, rtol=0, obj=str(path))


def damaged(rng, content):
    changed = bytearray(content)
    for _ in range(rng.randint(1, 8)):
        at = rng.randrange(len(changed))
        changed[at : at + rng.randint(0, 3)] = rng.choice(
            [rng.randbytes(1), b'"', b"\n", b"0", b","]
        )
    return bytes(changed)


def survives(path):
    """Whether any reader takes the file. An error other than InputError fails the test."""
    results = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ReadingWarning)
        for read, names in [
            (data.read_table, ()),
            (data.read_recessions, ()),
            (data.read_forecasts, ("Spread", "Other")),
        ]:
            with contextlib.suppress(InputError):
                results.append(read(path, *names))
    return bool(results)


def test_random_bytes_are_refused(text_file):
    rng = random.Random(0)
    for opening in (b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", b"\xff\xfe") * 25:
        assert not survives(text_file(opening + rng.randbytes(rng.randint(1, 2000))))


def test_damaged_text_is_read_or_refused(text_file):
    rng = random.Random(0)
    files = (text_file(damaged(rng, random_file(rng, *random_series(rng)))) for _ in range(80))
    assert set(map(survives, files)) == {True, False}


def test_damaged_workbooks_are_read_or_refused(workbook, text_file):
    rng = random.Random(0)
    content = workbook({"A": [["year", "x"], [2000, 1], [2001, 2]]}).read_bytes()
    assert not all([survives(text_file(damaged(rng, content))) for _ in range(30)])  # noqa: C419
