"""Windows writes redirected output in a code page that lacks Greek and the minus sign."""

import io

import pandas as pd
import pytest

from recessionlab.cli import data, main, output


@pytest.mark.parametrize("form", ["table", "csv"])
def test_a_letter_outside_the_code_page_is_escaped_and_not_fatal(monkeypatch, form):
    stream = io.TextIOWrapper(io.BytesIO(), "cp1252")
    table = pd.DataFrame({"parameter": ["é π"]})
    with monkeypatch.context() as patch:
        patch.setattr("sys.stdout", stream)
        patch.setattr(data, "run_list", lambda arguments: output.write(table, arguments.format))
        assert main(["data", "list", "--format", form]) == 0
    assert "é \\u03c0" in stream.buffer.getvalue().decode("cp1252")
