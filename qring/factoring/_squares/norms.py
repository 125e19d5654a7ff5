"""The sieve as a source of smooth values of t^2 - D, for any discriminant. This is what class groups use of it."""

from __future__ import annotations

import bisect
import random
import threading
from collections.abc import Generator, Iterator, Sequence
from typing import TypeAlias

from polyff._runtime.threads import interleave
from qring.factoring._squares.siqs_plan import Family, Plan, Settings, interpolated
from qring.factoring._squares.siqs_portable import PortableSieve
from qring.factoring._squares.siqs_work import KERNELS, uses_kernels

__all__ = ["Norm", "NormSieve", "Settings", "interpolated"]

# (t, columns, cofactor): t^2 - D is the cofactor times the entries of those columns, from -1, 2 and the odd primes.
Norm: TypeAlias = tuple[int, Sequence[int], int]

_THREADS_FROM_BITS = 160
_FAMILIES_PER_PRIME = 200  # after which the search for its multiples is given up


class NormSieve:
    """D must be a square or 0 modulo each of the odd primes, which rise."""

    def __init__(self, discriminant: int, odd_primes: Sequence[int], settings: Settings, rng: random.Random) -> None:
        self._plan, self._compiled = Plan(discriminant, odd_primes, settings, rng), uses_kernels(discriminant)
        self._lock, self._own = threading.Lock(), threading.local()

    def finds(self, workers: int) -> Generator[list[Norm], None, None]:
        """Batches, from polynomials not used before, until those run out."""
        threaded = self._compiled and self._plan.discriminant.bit_length() >= _THREADS_FROM_BITS
        return interleave(lambda: map(self._sieve, iter(self._next_family, None)), workers if threaded else 1)

    def multiples_of(self, prime: int) -> Iterator[list[Norm]]:
        """Batches of values that this prime of the base divides."""
        index = bisect.bisect_left(self._plan.primes, prime)
        for _ in range(_FAMILIES_PER_PRIME):
            if family := self._plan.next_family(including=index):
                yield self._sieve(family)

    def _next_family(self) -> Family | None:
        with self._lock:
            return self._plan.next_family()

    def _sieve(self, family: Family) -> list[Norm]:
        if not hasattr(self._own, "engine"):
            self._own.engine = (KERNELS.compiled.CompiledSieve if self._compiled else PortableSieve)(self._plan)
        return [(root, columns, p * q) for root, columns, p, q in self._own.engine.sieve([family])]
