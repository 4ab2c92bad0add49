"""Keep slow results, so that a build runs each Monte Carlo study once.

Results live in memory, and also on disk when ``RECESSIONLAB_CACHE`` names a folder. The key
covers every source file of the package, its data and the numerical libraries' versions, so no
change can hide behind an old result.
"""

import copy
import functools
import hashlib
import os
import pickle
from collections.abc import Callable, Iterable
from importlib.metadata import version
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from joblib import Parallel, cpu_count, delayed

from recessionlab.files import DATA_FOLDER, PACKAGE_FOLDER, write_atomically
from recessionlab.progress import progress

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


@functools.cache
def package_fingerprint() -> str:
    """Hash the package's source, its data and the versions of NumPy, SciPy and pandas."""
    digest = hashlib.sha256()
    for path in [*sorted(PACKAGE_FOLDER.rglob("*.py")), *sorted(DATA_FOLDER.rglob("*.*"))]:
        digest.update(path.name.encode() + path.read_bytes())
    digest.update(" ".join(map(version, ("numpy", "scipy", "pandas"))).encode())
    return digest.hexdigest()[:16]


def _file(key: str) -> Path | None:
    folder = os.environ.get("RECESSIONLAB_CACHE")
    name = hashlib.sha256(key.encode()).hexdigest()[:24]
    return Path(folder) / package_fingerprint() / name if folder else None


def _key(call: functools.partial[Any]) -> str:
    name = call.func.__module__, call.func.__qualname__
    return repr((*name, call.args, sorted(call.keywords.items())))


def _recall(memory: dict[str, Any], key: str) -> bool:
    """Bring a result from disk into memory if need be, and say whether it is there now."""
    if key not in memory and (file := _file(key)) and file.exists():
        memory[key] = pickle.loads(file.read_bytes())
    return key in memory


def cached(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Cache a function of bundled data whose arguments are plain numbers, strings or tuples."""
    memory: dict[str, Result] = {}

    @functools.wraps(function)
    def wrapper(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        key = _key(functools.partial(function, *args, **kwargs))
        if not _recall(memory, key):
            memory[key] = function(*args, **kwargs)
            if file := _file(key):
                write_atomically(file, pickle.dumps(memory[key]))
        # A copy, so that a reader who edits a result cannot change the next one.
        return copy.deepcopy(memory[key])

    wrapper.__dict__["memory"] = memory
    return wrapper


def side_by_side(calls: Iterable[functools.partial[Any]], label: str) -> None:
    """Make these calls of cached functions on every core, so that later ones return at once."""
    waiting = [call for call in calls if not _recall(call.func.__dict__["memory"], _key(call))]
    workers = Parallel(min(cpu_count(), len(waiting)) or 1, return_as="generator", batch_size=1)
    results = workers(delayed(call)() for call in waiting)
    for result, call in zip(progress(results, label, len(waiting)), waiting, strict=True):
        call.func.__dict__["memory"][_key(call)] = result
