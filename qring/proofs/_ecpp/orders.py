"""The search for curve orders s*q with a smooth s and a probably prime q."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import isqrt, mpz

from polyff._runtime.cancelling import checkpoint
from qring.primality import bpsw
from qring.proofs._ecpp.discriminants import Discriminant
from qring.proofs._ecpp.field import PrimeField
from qring.proofs._smooth import primorial

# Checked by ``python -m benchmarks.tuning ecpp``.
_BITS_PER_ORDER = 40  # a batch has one order for this many bits of n, which is about one prime q
_MOST_SMOOTH_BITS = 24


class Order(NamedTuple):
    """Some curve with this discriminant has n + 1 - trace = s*q points."""

    discriminant: Discriminant
    trace: Any
    s: Any
    q: Any


class OrderSearch:
    """The orders that would reduce the primality of n to that of a smaller q, the most promising first."""

    def __init__(self, n: Any, table: Iterable[Discriminant], tick: Callable[[], None]) -> None:
        self.field = PrimeField(n)
        self.roots: dict[int, Any] = {}
        self.orders = self._search(table, tick)

    def _search(self, table: Iterable[Discriminant], tick: Callable[[], None]) -> Iterator[Order]:
        n = self.field.n
        least = (gmpy2.iroot(n, 4)[0] + 2) ** 2
        traces = self._traces(table)
        while batch := list(itertools.islice(traces, n.bit_length() // _BITS_PER_ORDER + 4)):
            rough = _rough_parts([n + 1 - trace for _, trace in batch], _smooth_bits(n.bit_length()))
            for q, (discriminant, trace) in sorted(zip(rough, batch, strict=True), key=lambda pair: pair[0]):
                tick()
                s = (n + 1 - trace) // q
                if s > 1 and q >= least and bpsw(q, force=True):
                    yield Order(discriminant, trace, s, q)

    def _traces(self, table: Iterable[Discriminant]) -> Iterator[tuple[Discriminant, Any]]:
        n = self.field.n
        is_square = functools.cache(lambda prime: gmpy2.jacobi(prime, n) == 1)
        for discriminant in table:
            if not all(map(is_square, discriminant.primes)):
                continue
            checkpoint()
            for prime in discriminant.primes:
                if prime not in self.roots:
                    self.roots[prime] = self.field.sqrt(prime)
            root = math.prod(self.roots[prime] for prime in discriminant.primes) % n
            for trace in cornacchia_traces(n, discriminant.value, root):
                yield discriminant, trace
                yield discriminant, -trace


def cornacchia_traces(n: Any, discriminant: int, root: Any) -> list[Any]:
    """Up to sign, each t with 4n = t^2 - D v^2. ``root`` is a square root of D modulo n."""
    previous, t = 2 * n, root if root % 2 == discriminant % 2 else n - root
    limit = isqrt(4 * n)
    while t > limit:  # ``partial_euclid`` also finds cofactors, and takes four times as long until it is compiled
        previous, t = t, previous % t
    square, remainder = divmod(4 * n - t * t, -discriminant)
    if remainder or not gmpy2.is_square(square):
        return []
    v = isqrt(square)
    if discriminant == -3:
        return [t, (t + 3 * v) // 2, (t - 3 * v) // 2]
    return [t, 2 * v] if discriminant == -4 else [t]


def _smooth_bits(bits: int) -> int:
    """Small factors are removed up to 2 to this power: about as costly as the tests that they save."""
    return min(_MOST_SMOOTH_BITS, max(12, round(3 * math.log2(bits)) - 10))


def _rough_parts(orders: list[Any], smooth_bits: int) -> list[Any]:
    """Each order without its prime factors below 2^smooth_bits. One long division serves them all."""
    remainder = primorial(smooth_bits) % math.prod(orders, start=mpz(1))
    parts = []
    for order in orders:
        common = gmpy2.gcd(remainder, order)
        while common > 1:
            order //= common
            common = gmpy2.gcd(common, order)
        parts.append(order)
    return parts
