"""Downloading, from a loopback server."""

import socket
import urllib.request
from datetime import date

import pytest

from recessionlab import __version__
from recessionlab.data import downloads
from recessionlab.data.fetch import DownloadError, Server, download
from recessionlab.errors import InputError

HELD = b"DATE,GS10\n2000-01-01,6.66\n2000-02-01,.\n2000-03-01,6.26\n"
NEWER = b"observation_date,GS10\n2000-01-01,6.66\n2000-02-01,\n2000-03-01,6.26\n2000-04-01,5.99\n"
VINTAGE = b"observation_date,GS10_20000215\n2000-01-01,6.66\n"
DAY = date(2000, 2, 15)
CHUNKED = {"Transfer-Encoding": "chunked"}


def fetch(fred, vintage=None, **limits):
    return download("GS10", vintage=vintage, server=Server(base_url=fred.url, **limits))


def in_chunks(handler):
    handler.answer(b"%x\r\n%s\r\n0\r\n\r\n" % (len(NEWER), NEWER), CHUNKED)


def without_length(handler):
    handler.answer(NEWER, {})


def short_of_its_length(handler):
    handler.answer(NEWER[:-2], {"Content-Length": len(NEWER)})


def short_of_its_last_chunk(handler):
    handler.answer(b"%x\r\n%s\r\n" % (len(NEWER), NEWER), CHUNKED)


def cut_inside_a_number(handler):
    handler.answer(NEWER[:-2], {})


def cut_between_lines(handler):
    handler.answer(NEWER[: NEWER.index(b"2000-03")], {})


def closed_at_once(handler):
    pass


def endless(handler):
    handler.answer(NEWER, {})
    while not handler.server.finished.is_set():
        handler.wfile.write(b"2000-05-01,1\n" * 10_000)


def silent(handler):
    handler.server.finished.wait()


def stalled(handler):
    handler.answer(NEWER[:30], {"Content-Length": len(NEWER)})
    handler.server.finished.wait()


def trickling(handler):
    handler.answer(NEWER, {})
    while not handler.server.finished.wait(0.01):
        handler.wfile.write(b"\n")


@pytest.mark.parametrize(
    ("reply", "body"), [(HELD, HELD), (NEWER, NEWER), (in_chunks, NEWER), (without_length, NEWER)]
)
def test_a_good_reply_is_saved_as_sent(fred, folder, reply, body):
    fred.replies["GS10"] = [reply]
    series = fetch(fred)
    assert (folder / "GS10.csv").read_bytes() == body
    assert series.equals(downloads.load("GS10"))
    assert series["2000-03"] == 6.26
    (request,) = fred.requests
    assert request.path == "/graph/fredgraph.csv?id=GS10"
    pythons_own = dict(urllib.request.build_opener().addheaders)["User-agent"]
    assert request.headers["User-Agent"] == f"{pythons_own} recessionlab/{__version__}"


@pytest.mark.parametrize("held", [HELD, b"<html>"])
def test_a_good_reply_replaces_an_older_or_damaged_copy(fred, folder, held):
    (folder / "GS10.csv").write_bytes(held)
    fred.replies["GS10"] = [NEWER]
    fetch(fred)
    assert (folder / "GS10.csv").read_bytes() == NEWER


@pytest.mark.parametrize(
    ("reply", "cause", "tries"),
    [
        (404, "404 Not Found", 1),
        (403, "403 Forbidden", 1),
        (429, r"429 Too Many Requests \(3 tries\)", 3),
        (504, "504 Gateway Timeout", 3),
        (b"<!DOCTYPE html>\n<title>Maintenance</title>\n", "web page", 1),
        (b"", "empty", 1),
        (NEWER.replace(b"GS10", b"GS1"), "header should be", 1),
        (NEWER.replace(b"GS10", b"GS10_20000515"), "header should be", 1),
        (short_of_its_length, "broke off", 3),
        (short_of_its_last_chunk, "broke off", 3),
        (cut_inside_a_number, "broke off", 3),
        (cut_between_lines, "ends in 2000-01 but the copy on disk runs to 2000-03", 1),
        (closed_at_once, "connection to 127.0.0.1:[0-9]+ failed", 3),
        (endless, "over the limit of 10,000,000 bytes", 1),
    ],
)
def test_a_bad_reply_is_named_and_loses_nothing(fred, folder, reply, cause, tries):
    (folder / "GS10.csv").write_bytes(HELD)
    fred.replies["GS10"] = [reply]
    with pytest.raises(DownloadError, match=cause):
        fetch(fred)
    assert len(fred.requests) == tries
    assert {file.name: file.read_bytes() for file in folder.iterdir()} == {"GS10.csv": HELD}


@pytest.mark.parametrize("reply", [silent, stalled, trickling])
def test_a_hang_times_out(fred, folder, reply):
    fred.replies["GS10"] = [reply]
    with pytest.raises(DownloadError, match=r"timed out after 0\.1 s \(2 tries\)"):
        fetch(fred, timeout=0.1, retries=1)
    assert not list(folder.iterdir())


def test_an_unreachable_server_fails_at_once(fred):
    # Closed first: while it is bound, macOS lets a connection hang and does not refuse it.
    with socket.create_server(("127.0.0.1", 0)) as closed:
        address = f"127.0.0.1:{closed.getsockname()[1]}"
    with pytest.raises(DownloadError, match=f"cannot reach {address}"):
        download("GS10", server=Server(base_url=f"http://{address}"))
    assert fred.pauses == []


def test_the_size_limit_is_inclusive(fred):
    fred.replies["GS10"] = [NEWER]
    with pytest.raises(DownloadError, match="over the limit"):
        fetch(fred, max_bytes=len(NEWER) - 1)
    assert len(fetch(fred, max_bytes=len(NEWER))) == 4


def test_retries_wait_longer_each_time_and_can_succeed(fred):
    fred.replies["GS10"] = [504, short_of_its_length, 429, NEWER]
    assert fetch(fred, retries=3)["2000-04"] == 5.99
    assert fred.pauses == [1, 2, 4]


@pytest.mark.parametrize(("asked", "waited"), [("7", 7), ("86400", 60), ("soon", 1)])
def test_retry_after_is_honoured_up_to_a_minute(fred, asked, waited):
    fred.replies["GS10"] = [lambda handler: handler.answer(b"", {"Retry-After": asked}, 429), NEWER]
    fetch(fred)
    assert fred.pauses == [waited]


def test_a_vintage_is_kept_apart_from_the_latest(fred, folder):
    (folder / "GS10.csv").write_bytes(HELD)
    fred.replies["GS10"] = [VINTAGE]
    fetch(fred, DAY)
    assert fred.requests[0].path == "/graph/alfredgraph.csv?id=GS10&vintage_date=2000-02-15"
    assert (folder / "GS10.csv").read_bytes() == HELD
    assert (folder / "vintages" / "2000-02-15" / "GS10.csv").read_bytes() == VINTAGE
    assert downloads.load("GS10", DAY).tolist() == [6.66]
    assert downloads.vintages() == ["2000-02-15"]


@pytest.mark.parametrize("reply", [NEWER, VINTAGE.replace(b"0215", b"0315")])
def test_another_vintage_cannot_pass_for_the_one_asked(fred, folder, reply):
    fred.replies["GS10"] = [reply]
    with pytest.raises(DownloadError, match="header should be observation_date,GS10_20000215"):
        fetch(fred, DAY)
    assert not list(folder.iterdir())


def test_a_full_disk_loses_nothing(fred, folder, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    (folder / "GS10.csv").write_bytes(HELD)
    fred.replies["GS10"] = [NEWER]
    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(InputError, match=r"cannot write .*GS10\.csv: No space left"):
        fetch(fred)
    assert {file.name: file.read_bytes() for file in folder.iterdir()} == {"GS10.csv": HELD}
