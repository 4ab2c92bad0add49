"""Made-up workbooks in the layouts of the downloads. They test the code, and give no result."""

import numpy as np
import pandas as pd
import pytest

from recessionlab import data


def vintage_sheet(series, releases, heading, lag):
    """Each release stops `lag` periods short of its date, and has revisions of its own."""
    rng, sheet = np.random.default_rng(0), {}
    for release in releases:
        published = series.loc[: release.asfreq(series.index.freq, "start") - lag]
        sheet[release.strftime(heading).replace("M0", "M")] = published * rng.uniform(
            0.998, 1.002, len(published)
        )
    table = pd.DataFrame(sheet)
    dates = table.index.strftime("%Y:Q%q" if series.index.freqstr != "M" else "%Y:%m")
    return table.set_axis(dates.rename("DATE")).reset_index()


def country_sheet(shift):
    quarters = pd.period_range("1979Q2", "2019Q4", freq="Q")
    short = np.full(len(quarters), 5.0)
    long = short + data.term_spread("Q")[quarters - shift].to_numpy()
    return pd.DataFrame(
        {
            "date": quarters.astype(str),
            "y": np.log(data.real_gdp()[quarters - shift].to_numpy()),
            "r": np.log1p(short / 100) / 4,
            "lr": np.log1p(long / 100) / 4,
        }
    )


@pytest.fixture(scope="session")
def workbook_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    bank, monthly = folder / "philadelphia", data.monthly()
    bank.mkdir()
    months = pd.period_range("2007-01", "2009-05", freq="M")
    sheets = {
        "routputMvQd": vintage_sheet(data.real_gdp(), months, "ROUTPUT%yM%m", 1),
        "rucQvMd": vintage_sheet(monthly["UNRATE"], months.asfreq("Q").unique(), "RUC%yQ%q", 0),
        "iptMvMd": vintage_sheet(monthly["INDPRO"], months, "IPT%yM%m", 1),
    }
    for name, sheet in sheets.items():
        sheet.to_excel(bank / f"{name}.xlsx", index=False, na_rep="#N/A")

    surveys = pd.period_range("1968Q4", "2009Q2", freq="Q")
    percent = np.random.default_rng(1).uniform(0, 60, (len(surveys), 5)).round(2)
    survey = pd.DataFrame(percent, columns=[f"RECESS{n}" for n in range(1, 6)])
    survey = survey.assign(YEAR=surveys.year, QUARTER=surveys.quarter)
    survey.to_excel(bank / "prob.xlsx", sheet_name="RECESS", index=False)

    (folder / "gvar").mkdir()
    with pd.ExcelWriter(folder / "gvar" / "Country Data (made up).xlsx") as book:
        for shift, name in enumerate(["USA", "NEW ZEALAND", "UNITED KINGDOM"]):
            country_sheet(2 * shift).to_excel(book, sheet_name=name, index=False)
        country_sheet(0).drop(columns="lr").to_excel(book, sheet_name="PERU", index=False)
    return folder


@pytest.fixture
def workbooks(workbook_folder, monkeypatch):
    monkeypatch.setenv("RECESSIONLAB_DOWNLOADS", str(workbook_folder))
    return workbook_folder
