"""The folder of downloaded series. Nothing here uses the network."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from pathlib import Path

import pandas as pd
import platformdirs

from recessionlab.data import fred_csv
from recessionlab.data.catalogue import CATALOGUE, entry
from recessionlab.errors import InputError

__all__ = ["CATALOGUE", "folder", "is_present", "load", "path", "vintages"]

_TRIAL: ContextVar[str | None] = ContextVar("trial folder", default=None)


def folder(vintage: date | None = None) -> Path:
    """The folder that ``RECESSIONLAB_DOWNLOADS`` names, or else one in the user's cache.

    Each past `vintage` has a folder of its own inside it.
    """
    default = platformdirs.user_cache_path("recessionlab", appauthor=False) / "downloads"
    root = Path(_TRIAL.get() or os.environ.get("RECESSIONLAB_DOWNLOADS") or default).expanduser()
    return root if vintage is None else root / "vintages" / str(vintage)


@contextmanager
def trial_folder() -> Iterator[None]:
    """Put an empty folder in the place of the real one, so that a loader can try a new file."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as trial:
        token = _TRIAL.set(trial)
        try:
            yield
        finally:
            _TRIAL.reset(token)


def path(series_id: str, vintage: date | None = None) -> Path:
    """The file in which a series is kept."""
    return folder(vintage) / f"{entry(series_id).id}.csv"


def vintages() -> list[str]:
    """The dates of the past vintages that have been downloaded."""
    return sorted({file.parent.name for file in folder().glob("vintages/*/*.csv")})


def is_present(series_id: str, vintage: date | None = None) -> bool:
    """Whether the series has a file, readable or not."""
    return path(series_id, vintage).is_file()


def load(series_id: str, vintage: date | None = None) -> pd.Series:
    """A downloaded series, indexed by periods of its own frequency, with missing marks as NaN.

    A daily series has a row for each weekday, and holidays are NaN.
    """
    file = path(series_id, vintage)
    remedy = f"run `recessionlab data download {series_id}"
    remedy += "`" if vintage is None else f" --vintage {vintage}`"
    try:
        return fred_csv.parse(file.read_bytes(), entry(series_id))
    except FileNotFoundError:
        raise InputError(f"{series_id} is not in {file.parent}; {remedy}") from None
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from error
    except InputError as error:
        raise InputError(f"{file} is damaged: {error}; {remedy}") from error
