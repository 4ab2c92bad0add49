"""``recessionlab data list`` and ``data download``."""

import io
import json
import ssl
import subprocess
import sys
from urllib.error import URLError

import pandas as pd
import pytest

from recessionlab.data.downloads import CATALOGUE
from recessionlab.data.workbooks import WORKBOOKS


def body(column):
    return f"observation_date,{column}\n2000-01-01,1.5\n".encode()


@pytest.fixture
def download(command, fred):
    return lambda *arguments: command("data", "download", "--base-url", fred.url, *arguments)


def listed(command, *arguments):
    status, out, err = command("data", "list", "--format", "json", *arguments)
    assert status == 0
    return {row["id"]: row for row in json.loads(out)}, err


def test_download_takes_the_whole_catalogue_by_default(download, fred, folder):
    folder.rmdir()
    fred.replies.update({series_id: [body(series_id)] for series_id in CATALOGUE})
    status, _, err = download()
    assert status == 0
    assert {file.stem for file in folder.iterdir()} == set(CATALOGUE)
    assert err == f"Saved {len(CATALOGUE)} of {len(CATALOGUE)} series in {folder}\n"


def test_one_failure_does_not_stop_the_rest(download, fred):
    fred.replies.update(GS10=[body("GS10")], GDPC1=[body("GDPC1")])
    status, out, err = download("gs10", "CD6M", "GDPC1", "GS10", "--format", "csv")
    assert status == 1
    assert out.splitlines() == [
        "id,status,first,last",
        "GS10,downloaded,2000-01,2000-01",
        "CD6M,failed,,",
        "GDPC1,downloaded,2000Q1,2000Q1",
    ]
    assert "error: CD6M: the server answered 404 Not Found" in err
    assert "Saved 2 of 3" in err


def test_the_limits_reach_the_request(download, fred):
    fred.replies["GS10"] = [lambda handler: handler.server.finished.wait()]
    status, _, err = download("GS10", "--timeout", "0.05", "--retries", "3")
    assert status == 1
    assert "GS10: timed out after 0.05 s (4 tries)" in err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["GS10", "GS1O"], "unknown series 'GS1O'"),
        (["--vintage", "2008-02-30"], "not a date like 2008-01-31"),
        (["--vintage", "2999-01-01"], "in the future"),
        (["SPF", "--vintage", "2008-01-31"], "only FRED's series take a vintage"),
        (["--timeout", "0"], "timeout must be above 0"),
        (["--timeout", "nan"], "timeout must be above 0"),
        (["--retries", "-1"], "retries must be a whole number"),
        (["--base-url", "mirror"], "must be an http(s) address"),
    ],
)
def test_bad_input_stops_before_any_request(download, fred, arguments, cause):
    status, out, err = download(*arguments)
    assert (status, out, len(err.splitlines()), fred.requests) == (2, "", 1, [])
    assert cause in err


def test_a_folder_that_cannot_be_written_is_bad_input(download, fred, folder):
    folder.rmdir()
    folder.write_text("a file")
    fred.replies["GS10"] = [body("GS10")]
    status, _, err = download("GS10")
    assert status == 2
    assert "cannot write" in err
    assert "RECESSIONLAB_DOWNLOADS" in err


def test_list_tells_downloaded_damaged_and_absent_apart(command, folder):
    (folder / "ICSA.csv").write_bytes(body("ICSA"))
    (folder / "DTB3.csv").write_bytes(b"<html>")
    rows, err = listed(command)
    assert list(rows) == [*CATALOGUE, *WORKBOOKS]
    assert rows["ICSA"] == {
        "id": "ICSA",
        "title": "Initial jobless claims",
        "frequency": "weekly",
        "used_by": "forecast",
        "bundled_to": "2026-07",
        "status": "downloaded",
        "first": "2000-01-01",
        "last": "2000-01-01",
    }
    assert rows["DTB3"]["status"] == "damaged"
    assert (rows["DGS10"]["status"], rows["DGS10"]["last"]) == ("absent", None)
    assert "DTB3.csv is damaged" in err
    assert f"Downloads folder: {folder}" in err


def test_a_vintage_is_listed_only_as_a_vintage(command, download, fred):
    fred.replies["GS10"] = [body("GS10_20000215")]
    assert download("GS10", "--vintage", "2000-02-15")[0] == 0
    rows, err = listed(command)
    assert rows["GS10"]["status"] == "absent"
    assert "2000-02-15" in err
    assert listed(command, "--vintage", "2000-02-15")[0]["GS10"]["status"] == "downloaded"


def test_the_command_module_does_not_import_pandas():
    check = "import sys, recessionlab.cli.data; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0


def test_show_reads_a_download(command, folder):
    (folder / "GS10.csv").write_bytes(body("GS10") + b"2000-02-01,2.5\n2000-03-01,\n")
    status, out, _ = command("data", "show", folder / "GS10.csv", "--format", "csv")
    assert (status, out.splitlines()) == (0, ["period,value", "2000-01,1.5", "2000-02,2.5"])


def silent(handler):
    handler.server.finished.wait()


def workbook(columns, sheet="Sheet1"):
    content = io.BytesIO()
    pd.DataFrame(columns).to_excel(content, sheet_name=sheet, index=False)
    return content.getvalue()


def vintages(*headings):
    return workbook({"DATE": ["1999:01"], **{heading: [4.0] for heading in headings}})


HELD, NEWER = vintages("RUC99Q2", "RUC99Q3"), vintages("RUC99Q2", "RUC99Q3", "RUC99Q4")


@pytest.mark.parametrize("stall", [silent, 504])
def test_two_time_outs_stop_one_publisher_and_not_the_other(command, fred, folder, stall):
    fred.replies.update({name: [stall] for name in CATALOGUE} | {"rucQvMd.xlsx": [NEWER]})
    status, out, err = command("data", "download", "--timeout", 1, "--retries", 0, "--format=csv")
    assert status == 1
    assert sum("fredgraph" in request.path for request in fred.requests) == 2
    assert err.count("not tried, after 2 others timed out") == len(CATALOGUE) - 2
    assert all(f"save it as {folder / name}.csv" in err for name in CATALOGUE)
    assert "RUC,downloaded,1999-05,1999-11" in out
    assert "GVAR must be saved by hand" in err


def test_a_refusal_says_what_to_save_and_where_and_that_works(command, download, fred, folder):
    fred.replies.update({"GS10": [403], "prob.xlsx": [403]})
    status, _, err = download("GS10", "SPF", "GVAR")
    assert status == 1
    assert f"open {fred.url}/graph/fredgraph.csv?id=GS10 in a browser" in err
    assert f"put it in {folder / 'gvar'}" in err
    survey = {"YEAR": [2000], "QUARTER": [1]} | {f"RECESS{n}": [10] for n in range(1, 6)}
    files = {"GS10.csv": body("GS10"), "philadelphia/prob.xlsx": workbook(survey, "RECESS")}
    for name, content in files.items():
        assert f"save it as {folder / name}" in err
        (folder / name).write_bytes(content)
    country = {"date": ["2000Q1", "2000Q2"], "y": [1, 2], "r": [0, 0], "lr": [0, 0]}
    (folder / "gvar" / "Country Data (2023).xlsx").write_bytes(workbook(country, "USA"))
    rows, _ = listed(command)
    lasts = [rows[name]["last"] for name in ("GS10", "SPF", "GVAR")]
    assert lasts == ["2000-01", "2000Q1", "2000Q2"]


def test_an_untrusted_certificate_is_named_and_not_retried(download, fred, folder, monkeypatch):
    def refuse(*_, **__):
        raise URLError(ssl.SSLCertVerificationError(1, "self-signed certificate"))

    monkeypatch.setattr("urllib.request.urlopen", refuse)
    status, _, err = download("GS10")
    assert (status, fred.pauses) == (1, [])
    assert "is not trusted: self-signed certificate" in err
    assert f"save it as {folder / 'GS10.csv'}" in err


@pytest.mark.parametrize(
    ("reply", "kept", "said"),
    [
        (NEWER, NEWER, "Saved 1 of 1"),
        (lambda handler: handler.answer(NEWER, {}), NEWER, "Saved 1 of 1"),
        (lambda handler: handler.answer(NEWER[:-99], {}), HELD, "not a readable rucQvMd.xlsx"),
        (b"<html>Moved</html>", HELD, "not a readable"),
        (b"", HELD, "not a readable"),
        (vintages("IPT99M5"), HELD, "not a readable"),
        (vintages("RUC99Q2"), HELD, "ends in 1999-05 but the copy on disk runs to 1999-08"),
    ],
    ids=["whole", "no length", "cut", "web page", "empty", "another series", "older"],
)
def test_only_a_good_workbook_replaces_the_copy(download, fred, folder, reply, kept, said):
    file = folder / "philadelphia" / "rucQvMd.xlsx"
    file.parent.mkdir()
    file.write_bytes(HELD)
    fred.replies[file.name] = [reply]
    assert said in download("ruc")[2]
    assert [held.read_bytes() for held in file.parent.iterdir()] == [kept]
