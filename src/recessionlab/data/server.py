"""Web requests, bounded in time, size and number. The package's only use of the network."""

import http.client
import math
import socket
import ssl
import sys
import urllib.error
import urllib.parse
import urllib.request
from dataclasses import dataclass
from datetime import date
from time import monotonic, sleep

from recessionlab import __version__
from recessionlab.checks import whole_number
from recessionlab.errors import InputError

__all__ = ["DownloadError", "Server"]

FRED = "https://fred.stlouisfed.org"
ALFRED = "https://alfred.stlouisfed.org"
LONGEST_PAUSE = 60.0

_WORTH_RETRYING = (408, 429, 500, 502, 503, 504)
# Not retried, so that a user who is offline does not wait through every series' pauses.
_UNREACHABLE = (socket.gaierror, ConnectionRefusedError)
# FRED is reported to hang on a User-Agent that does not begin with Python's own.
_HEADERS = {
    "User-Agent": "Python-urllib/{}.{} recessionlab/{}".format(*sys.version_info[:2], __version__)
}


class DownloadError(Exception):
    """A file could not be downloaded. Any copy on disk is as it was."""

    timed_out = False


class _PassingError(DownloadError):
    """A failure that another try may get past, after the `wait` that the server asked for."""

    def __init__(self, message: str, wait: float = 0, timed_out: bool = False) -> None:
        super().__init__(message)
        self.wait, self.timed_out = wait, timed_out


def _is_web_address(text: str) -> bool:
    if not text.isascii() or " " in text:
        return False
    try:
        parts = urllib.parse.urlsplit(text)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def _refusal(reply: urllib.error.HTTPError) -> DownloadError:
    message = f"the server answered {reply.code} {http.client.responses.get(reply.code, '')}"
    if reply.code not in _WORTH_RETRYING:
        return DownloadError(message.strip())
    wait = reply.headers.get("Retry-After", "").strip()
    return _PassingError(message, float(wait) if wait.isdecimal() else 0, reply.code in (408, 504))


@dataclass(frozen=True, kw_only=True)
class Server:
    """Where to ask, and how patiently. `base_url` stands in for every publisher.

    A try is given up after `timeout` seconds. The first retry waits `pause` seconds, and each
    later one twice as long.
    """

    base_url: str | None = None
    timeout: float = 30.0
    retries: int = 2
    pause: float = 1.0
    max_bytes: int = 10_000_000

    def __post_init__(self) -> None:
        if self.base_url is not None and not _is_web_address(self.base_url):
            raise InputError(f"the base URL must be an http(s) address, not {self.base_url!r}")
        if not 0 < self.timeout <= 3600:
            raise InputError(f"timeout must be above 0 and at most 3600 s, not {self.timeout:g}")
        if not 0 <= self.pause < math.inf:
            raise InputError(f"pause must be 0 or more seconds, not {self.pause:g}")
        whole_number(self.retries, "retries", minimum=0)
        whole_number(self.max_bytes, "max_bytes")

    def url(self, series_id: str, vintage: date | None = None) -> str:
        """The address of one series. Asked for several at once, FRED may send a zip file.

        >>> Server().url("GDPC1", date(2008, 1, 31))
        'https://alfred.stlouisfed.org/graph/alfredgraph.csv?id=GDPC1&vintage_date=2008-01-31'
        """
        base = (self.base_url or (FRED if vintage is None else ALFRED)).rstrip("/")
        if vintage is None:
            return f"{base}/graph/fredgraph.csv?id={series_id}"
        return f"{base}/graph/alfredgraph.csv?id={series_id}&vintage_date={vintage}"

    def mirrored(self, address: str) -> str:
        """`address`, or its path on the mirror if there is one."""
        path = urllib.parse.urlsplit(address).path
        return self.base_url.rstrip("/") + path if self.base_url else address

    def get(self, series_id: str, vintage: date | None = None) -> bytes:
        """One series, as the server sends it."""
        return self.get_url(self.url(series_id, vintage))

    def get_url(self, url: str) -> bytes:
        """The body of a complete reply, or a `DownloadError` that names the cause."""
        tries, pause = 0, self.pause
        while True:
            tries += 1
            try:
                return self._try(url)
            except _PassingError as error:
                if tries > self.retries:
                    count = f" ({tries} tries)" if tries > 1 else ""
                    failure = DownloadError(f"{error}{count}")
                    failure.timed_out = error.timed_out
                    raise failure from error
                sleep(min(max(pause, error.wait), LONGEST_PAUSE))
                pause *= 2

    def _try(self, url: str) -> bytes:
        deadline = monotonic() + self.timeout
        request = urllib.request.Request(url, headers=_HEADERS)
        try:
            with urllib.request.urlopen(request, timeout=self.timeout) as reply:
                return self._body(reply, deadline)
        except urllib.error.HTTPError as reply:
            with reply:
                raise _refusal(reply) from None
        except http.client.IncompleteRead as error:
            raise _PassingError("the reply broke off") from error
        except (OSError, http.client.HTTPException) as error:
            cause = error.reason if isinstance(error, urllib.error.URLError) else error
            if isinstance(cause, TimeoutError):
                raise _PassingError(
                    f"timed out after {self.timeout:g} s", timed_out=True
                ) from error
            if isinstance(cause, ssl.SSLCertVerificationError):
                raise DownloadError(
                    f"the certificate of {request.host} is not trusted: {cause} (on a Mac, run "
                    "Install Certificates.command in Python's folder under Applications)"
                ) from error
            if isinstance(cause, _UNREACHABLE):
                raise DownloadError(f"cannot reach {request.host}: {cause}") from error
            raise _PassingError(f"the connection to {request.host} failed: {cause}") from error

    def _body(self, reply: http.client.HTTPResponse, deadline: float) -> bytes:
        promised = reply.length
        body = bytearray()
        while piece := reply.read1(65536):
            body += piece
            if max(len(body), promised or 0) > self.max_bytes:
                raise DownloadError(f"the reply is over the limit of {self.max_bytes:,} bytes")
            # The socket's timeout restarts with every byte, so a trickle needs its own check.
            if monotonic() > deadline:
                raise TimeoutError
        # With no length and no chunks, only the end of a line or a tag shows a whole reply.
        # A workbook is a zip file, which does not open if it is cut.
        unmarked = promised is None and not reply.chunked and not body.startswith(b"PK")
        if len(body) < (promised or 0) or (unmarked and not body.endswith((b"\n", b">"))):
            raise http.client.IncompleteRead(bytes(body))
        return bytes(body)
