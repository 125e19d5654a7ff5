"""The search for smooth pairs (c, d), line by line in a lattice. Only the rational side is sieved."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.lazy import load
from polyff._runtime.policy import Kernels
from qring.modular._logarithms.index.factor_base import FactorBase, Integers, Pair, Relation

KERNELS = Kernels("sieve for logarithms", "qring.modular._logarithms.index.sieve_kernel", 1.0)

_FIRST_SIEVED = 23
_UNSIEVED = 2**6 * 3**4 * 5**2 * 7**2 * 11 * 13 * 17 * 19  # a gcd finds these, in the cells that come near
_UNSIEVED_BITS = 11  # allowed for them until then
_ROUNDING_BITS = 2
_RUN = 32  # so many cells share a threshold; a line is a multiple of it
_BLOCK_CELLS = 1 << 20
_TRIALS_AT_ONCE = 1 << 19
_SAVED_SECONDS = 8e-9  # by the kernels, on a cell


def fill(cells: NDArray[np.uint8], first: int, primes: Integers, roots: Integers, logs: NDArray[np.uint8]) -> None:
    """Row r of the cells is the line j = first + r, with i = 0 in its middle. Add each log where i = root*j."""
    height, width = cells.shape
    lines = np.arange(height)
    edges = np.searchsorted(primes, 2 ** np.arange(32, dtype=np.int64))
    for low, high in itertools.pairwise(np.unique(edges)):
        checkpoint()
        prime = primes[low:high, None, None]
        starts = (roots[low:high, None, None] * (first + lines[:, None]) + width // 2) % prime
        places = starts + prime * np.arange(-(-width // primes[low]))
        amounts = logs[low:high, None, None] * (places < width)
        np.add.at(cells.reshape(-1), (np.minimum(places, width - 1) + width * lines[:, None]).ravel(), amounts.ravel())


def divisors(c: Integers, d: Integers, base: FactorBase) -> Integers:
    """pair * entries + entry, rising, wherever an entry of the factor base divides a pair."""
    u, v, most = base.divisibility
    return np.flatnonzero(c.view(np.uint64)[:, None] * u + d.view(np.uint64)[:, None] * v + most <= most + most)


class Sieve:
    """Over the pairs i*x + j*y, for the basis (x, y), with |i| up to half the width and j = 1, 2, ...

    The ``special`` prime divides the rational side throughout this lattice.
    """

    def __init__(self, base: FactorBase, basis: tuple[Pair, Pair], width: int, special: int = 1) -> None:
        self._base, self._basis, self._special = base, basis, special
        self._width = -(-width // _RUN) * _RUN
        self._form = [(c * base.V - d * base.T) // special for c, d in basis]
        sieved = slice(np.searchsorted(base.primes[: base.rational_count], _FIRST_SIEVED), base.rational_count)
        primes = base.primes[sieved]
        a, b = ((base.u[sieved] * (c % primes) + base.v[sieved] * (d % primes)) % primes for c, d in basis)
        self._primes = primes = primes[a != 0]  # the others divide whole lines or nothing
        self._roots = -b[a != 0] * _inverses(a[a != 0], primes) % primes
        self._logs = np.rint(np.log2(primes)).astype(np.uint8)
        self.lines = 0

    def relations(self, lines: int, large_bound: int) -> Iterator[Relation]:
        """Those on so many more lines."""
        height = max(1, _BLOCK_CELLS // (self._width + len(self._primes)))
        compiled = KERNELS.repays(lines * (self._width + len(self._primes)) * _SAVED_SECONDS)
        fill_, divisors_ = (load(KERNELS.module).fill, load(KERNELS.module).divisors) if compiled else (fill, divisors)
        batch = max(1, _TRIALS_AT_ONCE // len(self._base.primes))
        first, self.lines = self.lines + 1, self.lines + lines
        for line in range(first, first + lines, height):
            checkpoint()
            cells = np.zeros((min(height, first + lines - line), self._width), np.uint8)
            fill_(cells, line, self._primes, self._roots, self._logs)
            spare = math.log2(large_bound) if large_bound > self._base.bound else 0
            c, d = self._candidates(cells, line, spare + _ROUNDING_BITS)
            for start in range(0, len(c), batch):
                checkpoint()
                part = c[start : start + batch], d[start : start + batch]
                yield from self._factored(*part, divisors_(*part, self._base), large_bound)

    def _candidates(self, cells: NDArray[np.uint8], first: int, spare: float) -> tuple[Integers, Integers]:
        """The coprime pairs whose rational side is smooth but for about ``spare`` bits."""
        (height, width), (a, b) = cells.shape, self._form
        middles = np.arange(_RUN // 2 - width // 2, width // 2, _RUN)
        sizes = np.log2(1 + np.abs(float(a) * middles + float(b) * np.arange(first, first + height)[:, None]))
        least = np.maximum(sizes - spare - _UNSIEVED_BITS, 0).astype(np.uint8)
        places = np.flatnonzero(cells.reshape(-1, _RUN) >= least.reshape(-1, 1))
        i, j = places % width - width // 2, places // width + first
        unsieved = np.gcd((i * (a % _UNSIEVED) % _UNSIEVED + j * (b % _UNSIEVED)) % _UNSIEVED, _UNSIEVED)
        near = cells.reshape(-1)[places] + np.log2(unsieved) + spare >= np.log2(1 + np.abs(float(a) * i + float(b) * j))
        c, d = (x * i[near] + y * j[near] for x, y in zip(*self._basis, strict=True))
        coprime = np.gcd(c, d) == 1
        return c[coprime], d[coprime]

    def _factored(self, c: Integers, d: Integers, found: Integers, large_bound: int) -> Iterator[Relation]:
        owners, entries = np.divmod(found, len(self._base.primes))
        ends, listed = np.searchsorted(owners, np.arange(len(c) + 1)).tolist(), entries.tolist()
        for x, y, (start, end) in zip(c.tolist(), d.tolist(), itertools.pairwise(ends), strict=True):
            if (relation := self._base.relation(x, y, listed[start:end], large_bound, self._special)) is not None:
                yield relation


def _inverses(values: Integers, primes: Integers) -> Integers:
    """By Fermat's theorem, for primes below 2^31."""
    result, exponents = np.ones_like(values), primes - 2
    while exponents.any():
        checkpoint()
        result = np.where(exponents & 1, result * values % primes, result)
        values, exponents = values * values % primes, exponents >> 1
    return result
