"""The search for a counterexample to Agrawal's conjecture."""

from __future__ import annotations

from typing import Any, NamedTuple, SupportsIndex

import gmpy2

from polyff import CyclicRing
from polyff._arith.primes import primes
from polyff._runtime.arguments import as_integer
from polyff._runtime.limits import Limit
from qring._support.database import FilePath
from qring.sweeps._engine.runner import run
from qring.sweeps._engine.search import Audit, Record, Search, checked_span
from qring.sweeps._fermat_filter import BITS, fermat_pseudoprimes, is_pseudoprime

_R_BOUND = Limit("the bound on r in the agrawal search", 1 << 16, lifts=False)

_CHUNK_WORK = 400_000_000  # numbers times the bound on r


class AgrawalSearch(Search):
    """A record is [n, r, whether the congruence holds], for each pseudoprime n to base r with n^2 != 1 modulo r."""

    kind = "agrawal"
    position = "n"
    is_sparse = True

    def __init__(self, start: SupportsIndex, stop: SupportsIndex, r_below: SupportsIndex) -> None:
        self.span = checked_span(start, stop, BITS)
        self._r_below = as_integer(r_below, "r_below", minimum=3)
        _R_BOUND.check(self._r_below)

    def parameters(self) -> dict[str, Any]:
        return {"start": self.span.start, "stop": self.span.stop, "r_below": self._r_below}

    def chunk_length(self, start: int) -> int:
        return _CHUNK_WORK // max(self._r_below, 100)

    def run(self, chunk: range) -> list[Record]:
        bases = list(primes(5, self._r_below))  # every unit modulo 2 or 3 has the square 1
        return [[n, r, _holds(n, r)] for n, r in fermat_pseudoprimes(chunk, bases) if n * n % r != 1]

    def is_well_formed(self, record: Record) -> bool:
        return len(record) == 3 and type(record[1]) is int and 3 < record[1] < self._r_below and type(record[2]) is bool

    def is_found(self, record: Record) -> bool:
        return bool(record[2])

    def finding(self, record: Record) -> tuple[int, int]:
        return record[0], record[1]

    def audit(self, chunk: range, records: list[Record], recompute: bool) -> Audit:
        audit = Audit()
        for n, r, holds in records:
            right = gmpy2.is_prime(r) and is_pseudoprime(n, r) and n * n % r != 1 and _holds(n, r) == holds
            audit.check("congruences", right, f"n = {n}: the record for r = {r} is wrong")
        return self.audit_absences(audit, "numbers that the filter ruled out", chunk, records, recompute)


def _holds(n: int, r: int) -> bool:
    return CyclicRing(n, r, force=True).aks_congruence(1)


def agrawal(
    start: SupportsIndex,
    stop: SupportsIndex | None = None,
    *,
    r_below: SupportsIndex = 100,
    journal: FilePath | None = None,
    executor: Any = None,
    workers: SupportsIndex | None = None,
    timeout: float | None = None,
) -> list[tuple[int, int]]:
    """The counterexamples to Agrawal's conjecture in a range.

    Args:
        start: The least n. If it is the only argument, it is the stop.
        stop: One past the greatest n.
        r_below: The primes r below this are tried.

    Returns:
        The pairs (n, r) where n is composite, r divides neither n nor n^2 - 1, and (x - 1)^n = x^n - 1 modulo n and
        x^r - 1.

    Taking norms turns the congruence into r^n = r modulo n, so it is tried only on the Fermat pseudoprimes to base r.

    >>> agrawal(3000, r_below=20)
    []
    """
    return agrawal_report(
        start, stop, r_below=r_below, journal=journal, executor=executor, workers=workers, timeout=timeout
    ).found


class AgrawalReport(NamedTuple):
    """The counterexamples ``found``, and how many ``congruences`` passed the filter and were tried."""

    found: list[tuple[int, int]]
    congruences: int


def agrawal_report(
    start: SupportsIndex,
    stop: SupportsIndex | None = None,
    *,
    r_below: SupportsIndex = 100,
    journal: FilePath | None = None,
    executor: Any = None,
    workers: SupportsIndex | None = None,
    timeout: float | None = None,
) -> AgrawalReport:
    """The counterexamples to Agrawal's conjecture in a range, and the number of congruences that were tried.

    The arguments are those of ``agrawal``.

    >>> agrawal_report(3000, r_below=20)
    AgrawalReport(found=[], congruences=...)
    """
    search = AgrawalSearch(0, start, r_below) if stop is None else AgrawalSearch(start, stop, r_below)
    return AgrawalReport(*run(search, journal, executor, workers, timeout))
