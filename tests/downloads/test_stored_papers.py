"""The papers' stored results against their code. Set RECESSIONLAB_DOWNLOADS to recompute them."""

import pytest
from pandas.testing import assert_frame_equal

from booktools.stored import declared
from recessionlab.backtest import harder_tests
from recessionlab.papers import PAPERS
from recessionlab.stored import STORED_FOLDER

RESULTS = [result for paper in PAPERS for result in declared(paper)]


def test_the_stored_files_are_those_that_the_papers_and_the_race_declare():
    results = [*RESULTS, *harder_tests.STORED]
    expected = [f"{result.name}.{kind}" for result in results for kind in ("csv", "json")]
    assert sorted(file.name for file in STORED_FOLDER.glob("[!.]*")) == sorted(expected)


# A download that is damaged or too short is the reader's, not a fault in the code.
@pytest.mark.filterwarnings("default:.*using the stored result")
@pytest.mark.parametrize("result", RESULTS, ids=lambda result: result.name)
def test_the_code_still_gives_the_stored_result(result):
    if (state := result.state()) != "matches":
        pytest.skip(f"{result.name} was not recomputed; downloads: {state}")
    table, source = result.get(use_downloads=True)
    assert source == "computed"
    # Counts and labels must be equal; the last digits of an estimate vary between platforms.
    assert_frame_equal(table, result.get()[0], rtol=1e-6, atol=1e-9)
