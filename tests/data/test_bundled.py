"""The bundled series and the targets built from chronologies."""

import pandas as pd
import pytest

from recessionlab import data
from recessionlab.errors import InputError, OutsideRecordWarning
from recessionlab.files import DATA_FOLDER

MONTHS = pd.period_range("1947-01", "2026-07", freq="M")


def test_every_bundled_file_has_its_source_and_rights():
    sources = data.sources()
    assert set(sources.index) == {path.name for path in (DATA_FOLDER / "series").iterdir()}
    assert sources.notna().all(axis=None)


def test_real_gaps_stay_visible():
    assert data.monthly().loc["2025-10", ["CPIAUCSL", "UNRATE"]].isna().all()


@pytest.mark.parametrize(("include_peak", "first"), [(False, "2008-01"), (True, "2007-12")])
def test_the_peak_month_is_in_or_out(include_peak, first):
    state = data.nber().indicator(MONTHS, include_peak=include_peak)["2005-01":"2012-12"]
    assert state.index[state == 1].equals(pd.period_range(first, "2009-06", freq="M"))


def test_onset_targets_end_at_the_peak_and_stay_open_at_the_end():
    target = data.nber().onset_within(MONTHS, 3, known_through="2026-07")
    assert target["2007-09":"2008-01"].tolist() == [0, 1, 1, 1, 0]
    assert target.index[target.isna()].astype(str).tolist() == ["2026-05", "2026-06", "2026-07"]


def test_only_announced_turning_points_are_known():
    assert data.nber().announced_by("2008-11-30").peaks[-1] == pd.Period("2001-03")
    known = data.nber().announced_by("2008-12-01").episodes[-1]
    assert (known.peak, known.trough, known.trough_announced) == (pd.Period("2007-12"), None, None)


def test_a_turning_point_dated_by_the_day_is_still_announced_months_later():
    cycle = data.Chronology((data.Episode(pd.Period("2020-02-14"), None),))
    assert cycle.announced_by("2021-02-27").peaks == []
    assert cycle.announced_by("2021-02-28").peaks == cycle.peaks


def test_turning_points_must_be_in_order():
    with pytest.raises(InputError, match="2000-01 follows 2001-01"):
        data.Chronology((data.Episode(pd.Period("2001-01"), pd.Period("2000-01")),))


def test_an_unknown_vintage_lists_the_choices():
    with pytest.raises(InputError, match="2022-10, 2026-08"):
        data.monthly("2020-01")


@pytest.mark.parametrize(("first", "last"), [("1929Q1", "1950Q4"), ("2020Q1", "2030Q4")])
def test_the_nber_list_warns_outside_its_record(first, last):
    quarters = pd.period_range(first, last, freq="Q")
    with pytest.warns(OutsideRecordWarning, match="covers 1945-01 to 2026-08"):
        state = data.nber().indicator(quarters)
    with pytest.warns(OutsideRecordWarning):
        data.nber().onset_within(quarters, 2)
    inside = state.loc["1945-01":"2026-08"]
    assert data.nber().indicator(inside.index).equals(inside)
