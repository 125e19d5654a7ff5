"""galois's copy of the Cunningham tables. Only this module knows where galois keeps it, and in what form.

The file is read directly: galois is slow to import, and ``galois.factors`` attacks an unfactored part without bound.
"""

from __future__ import annotations

import functools
import importlib.util
import sqlite3
import warnings
from contextlib import closing
from pathlib import Path

from polyff._runtime.isolation import WorkerLostError, run_isolated
from polyff._runtime.lazy import load

_EXPONENTS = range(33, 2401)
_SAMPLE = 67, [193707721, 761838257287]
_EASY_EXPONENT = 120  # up to here, factoring is quicker than importing galois
_ASKING_SECONDS = 30


def _file() -> Path:
    package = importlib.util.find_spec("galois")
    if package is None or package.origin is None:
        raise FileNotFoundError("galois is not on disk")
    return Path(package.origin).with_name("_databases") / "prime_factors.db"


def _read(d: int) -> list[int]:
    with closing(sqlite3.connect(f"{_file().as_uri()}?mode=ro&immutable=1", uri=True)) as connection:
        row = connection.execute("SELECT factors FROM factorizations WHERE value = ?", [str(2**d - 1)]).fetchone()
    return [int(entry) for entry in str(row[0]).split(",") if entry] if row else []


@functools.cache
def _is_as_known() -> bool:
    try:
        if _read(_SAMPLE[0]) == _SAMPLE[1]:
            return True
    except (sqlite3.Error, OSError, ValueError):
        pass
    message = "galois keeps its table of factors in a new way, so finding those of 2^r - 1 is slower"
    warnings.warn(message, RuntimeWarning, stacklevel=1)
    return False


def _by_public_function(d: int) -> list[int]:
    return [int(prime) for prime in load("galois").factors(2**d - 1)[0]]


def listed_factors(d: int) -> list[int]:
    """What galois lists as primes of 2^d - 1, which may be only some of them. The caller must check each."""
    if d not in _EXPONENTS:
        return []
    if _is_as_known():
        return _read(d)
    if d <= _EASY_EXPONENT:
        return []
    try:
        return run_isolated(_by_public_function, d, timeout=_ASKING_SECONDS, description="asking galois for factors")
    except (TimeoutError, WorkerLostError):
        return []
