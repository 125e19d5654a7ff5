"""FLINT's quadratic sieve, in a process of its own. It cannot be interrupted, and aborts if it cannot write a file."""

from __future__ import annotations

import contextlib
import os
import tempfile

from polyff._runtime.isolation import Worker, WorkerLostError
from polyff._runtime.lazy import load

_POSIX_FILES = "/tmp/siqs*"  # FLINT has no setting for this


def sieved_primes(n: int) -> list[int]:
    """The probable primes of n, rising. The list is empty if the sieve cannot run here."""
    with (
        contextlib.suppress(OSError, WorkerLostError),
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        Worker(litter=_POSIX_FILES) as worker,
    ):
        return worker.call(_primes, n, folder, description="FLINT's sieve")
    return []


def _primes(n: int, folder: str) -> list[int]:
    os.environ["TMP"] = folder  # where it writes on Windows
    return sorted(int(prime) for prime, _ in load("flint").fmpz(n).factor())
