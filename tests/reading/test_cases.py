"""Small made-up files in the manner of real downloads; `cases/expected.json` has the answers."""

import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "cases"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.filterwarnings("always::recessionlab.errors.RecessionlabWarning")
@pytest.mark.parametrize("name", CASES)
def test_a_file_gives_the_right_values_and_says_what_was_guessed(name, command, monkeypatch):
    case = CASES[name]
    monkeypatch.chdir(FOLDER)
    _, out, err = command(*case["args"], "--format", "json")
    assert case["says"] in err if case["says"] else not err
    if case["values"]:
        assert {row["period"]: row["value"] for row in json.loads(out)} == case["values"]
