"""An empty downloads folder, and a loopback server that answers as FRED would."""

import contextlib
import dataclasses
import threading
from collections import defaultdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import pytest

from recessionlab.data import server
from recessionlab.data.workbooks import WORKBOOKS


@pytest.fixture
def folder(tmp_path, monkeypatch):
    path = tmp_path / "downloads"
    path.mkdir()
    monkeypatch.setenv("RECESSIONLAB_DOWNLOADS", str(path))
    return path


@pytest.fixture
def save(folder):
    """Write a series as FRED does: a week under its last day, other periods under their first."""

    def write(series_id, series):
        weekly = series.index.freqstr.startswith("W")
        days = series.index.asfreq("D", "end" if weekly else "start").rename("observation_date")
        series.set_axis(days).rename(series_id).to_csv(folder / f"{series_id}.csv")

    return write


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(SimpleNamespace(path=self.path, headers=self.headers))
        url = urlsplit(self.path)
        (name,) = parse_qs(url.query).get("id", [url.path.rpartition("/")[2]])
        replies = self.server.replies[name] or [404]
        reply = replies.pop(0) if len(replies) > 1 else replies[0]
        with contextlib.suppress(ConnectionError):
            if isinstance(reply, int):
                self.send_error(reply)
            elif isinstance(reply, bytes):
                self.answer(reply, {"Content-Length": len(reply)})
            else:
                reply(self)

    def answer(self, body, headers, status=200):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def fred(folder, monkeypatch):
    """A server whose `replies[id or file name]` are given in turn, the last for ever.

    A reply is a status, a body or a function of the handler. The client's waits between tries
    are recorded in `pauses`, not served.
    """
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as loopback:
        loopback.replies, loopback.requests, loopback.pauses = defaultdict(list), [], []
        loopback.finished = threading.Event()
        loopback.url = f"http://127.0.0.1:{loopback.server_port}"
        monkeypatch.setattr(server, "sleep", loopback.pauses.append)
        # Even a test that loses its base URL must stay on loopback.
        monkeypatch.setattr(server, "FRED", loopback.url + "/fred")
        monkeypatch.setattr(server, "ALFRED", loopback.url + "/alfred")
        for name, workbook in WORKBOOKS.items():
            address = workbook.address and f"{loopback.url}/{workbook.file}"
            monkeypatch.setitem(WORKBOOKS, name, dataclasses.replace(workbook, address=address))
        threading.Thread(target=loopback.serve_forever, args=(0.005,), daemon=True).start()
        yield loopback
        loopback.finished.set()
        loopback.shutdown()
