"""Every cure that a message offers works when pasted into a shell, and one of them is right.

Each trial draws awkward names, a layout and a way to write dates, then does what the messages
say, down every choice that they offer, until the reader has nothing more to ask.
"""

import csv
import io
import json
import random
import re
import shlex

import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("always::recessionlab.errors.RecessionlabWarning")

LONG = "Market yield on government securities, quoted on an investment basis, at a maturity of"
NAMES = [
    *("Moody's Aaa", 'The "long" rate', 'Bob\'s "$" rate', "geo\\TIME", "Index 2015=100"),
    *(f"{LONG} 3 months", f"{LONG} 10 years", "Côte d’Ivoire", "two\nlines", "no\xa0break"),
]
SPELLINGS = {
    "plain": lambda day: f"{day:%Y-%m}",
    "year first": lambda day: f"{day:%y/%m/%d}",
    "day first": lambda day: f"{day:%d/%m/%Y}",
    "Stata": lambda day: (day - pd.Timestamp("1960")).days,
    "R": lambda day: (day - pd.Timestamp("1970")).days,
    "UTC": lambda day: f"{day - pd.Timedelta(hours=1):%Y-%m-%dT%H:%M:%SZ}",
}


def awkward_file(rng):
    """The text of a file with two series, and what each of them truly is."""
    days = pd.date_range(f"{rng.randint(2002, 2011)}-01", periods=rng.randint(3, 14), freq="MS")
    key, *names = rng.sample(NAMES, 3)
    columns = [[100 * j + i + 0.5 for i in range(len(days))] for j in (1, 2)]
    truths = [dict(zip(days.strftime("%Y-%m"), column, strict=True)) for column in columns]
    if rng.random() < 0.5:
        columns[0][1] = rng.choice(["shut", "-x-", "didn't say", -999])
        del truths[0][f"{days[1]:%Y-%m}"]
    layout = rng.choice(["wide", "long", "side by side", "grouped", "across"])
    spell = SPELLINGS["plain" if layout == "across" else rng.choice(list(SPELLINGS))]
    body = list(zip(map(spell, days), *columns, strict=True))
    rows = {
        "wide": [["date", *names], *body],
        "long": [
            [key, "unit", "date", "value"],
            *([name, "percent", row[0], row[j]] for j, name in enumerate(names, 1) for row in body),
        ],
        "side by side": [["date", key, "", "date", key], *([d, a, "", d, b] for d, a, b in body)],
        "grouped": [["", *names], ["date", key, key], *body],
        "across": zip(["Country", "Chile", "Chile"], [key, *names], *body, strict=True),
    }[layout]
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue(), truths


def cures(message):
    """The alternatives in a message, each split as a shell would split it."""
    if listing := re.search(r"series: (.*); choose one with --column NAME", message):
        return [["--column", name.removesuffix(",")] for name in shlex.split(listing[1])]
    offer = re.search(r" (--(?!earliest-year)[a-z-]+[ =].*?) \(\w+= in Python\)", message)
    if offer is None:
        return []
    flag, _, choices = offer[1].partition(" ")
    if re.fullmatch(r"\w+(, \w+)*( or \w+)+", choices):
        return [[flag, choice] for choice in re.split(", | or ", choices)]
    return [shlex.split(offer[1])]


def readings(command, path, flags=()):
    """Every result that following the messages leads to."""
    status, out, err = command("data", "show", path, "--format", "json", *flags)
    if status == 0:
        yield {row["period"]: row["value"] for row in json.loads(out)}
    offered = next(filter(None, map(cures, err.splitlines())), [])
    assert offered or status == 0, f"{flags} led to: {err}"
    for cure in offered:
        assert shlex.join(cure) not in shlex.join(flags), f"offered again: {err}"
        yield from readings(command, path, (*flags, *cure))


@pytest.mark.parametrize("seed", range(40))
def test_pasted_cures_work_and_lead_to_the_truth(seed, command, text_file):
    content, truths = awkward_file(random.Random(seed))
    found = list(readings(command, text_file(content)))
    # A long table's message gives one series as its example.
    for truth in truths[: 1 if ",unit," in content else 2]:
        assert truth in found
