"""The two stages that p - 1, p + 1 and the elliptic curve method share. They differ in the group."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol, SupportsIndex, TypeAlias

import gmpy2
import numpy as np

from polyff._arith.primes import prime_flags, primes, product_of
from polyff._runtime.arguments import as_integer
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.limits import Limit
from polyff._runtime.progress import Progress

STAGE_BOUND = Limit("a bound of ecm, pollard_pm1 or williams_pp1", 10**14, lifts=False)  # no run gets this far
_WHEELS = (2310, 1260, 630, 210, 90, 30, 6, 2)
_GIANT_COST = 6  # of a giant step, over that of a unit of the wheel in baby steps
SEGMENT_ROWS = 512
MAX_BABIES = 256

# A second stage over all of range(low, high) at once, for (element, low, high).
WholeStage: TypeAlias = Callable[[int, int, int], int]


class Segment(NamedTuple):
    """Primes written as g wheel +- j. Row i has g = first + i, and j = ``babies[pairs[starts[i]:starts[i + 1]]]``."""

    wheel: int
    first: int
    babies: np.ndarray[Any, Any]
    starts: np.ndarray[Any, Any]
    pairs: np.ndarray[Any, Any]


class Group(Protocol):
    """A group modulo n, whose elements are each given by one residue."""

    n: int
    chunk_bits: int  # of an exponent that takes some milliseconds

    def power(self, element: int, exponent: int) -> tuple[int, int]:
        """The power, and a residue that is 0 modulo each prime at which the power is the identity."""

    def second_stage(self, element: int, segment: Segment) -> int:
        """A residue that is 0 modulo each prime at which the element's order is in the segment."""


def checked_bounds(bound: SupportsIndex, second_bound: SupportsIndex | None, ratio: int) -> tuple[int, int]:
    first = as_integer(bound, "bound", minimum=2)
    second = first * ratio if second_bound is None else as_integer(second_bound, "second_bound", minimum=0)
    STAGE_BOUND.check(max(first, second))
    return first, second


def attempt(group: Group, start: int, bound: int, second_bound: int, whole: WholeStage | None = None) -> Iterator[int]:
    """Yield 1 as the work goes on. The last item is a proper divisor, if the order of ``start`` gives one.

    When every factor of n appears at the same prime, that prime is taken first and the work repeated, so that a
    difference elsewhere in the orders separates them. The last item is n itself if the orders are equal.
    """
    while True:
        divisor, prime = yield from _both_stages(group, start, bound, second_bound, whole)
        if divisor == group.n:
            start, witness = group.power(start, prime)
            divisor = int(gmpy2.gcd(witness, group.n))
            if divisor == 1:
                continue
        yield divisor
        return


def _both_stages(
    group: Group, element: int, bound: int, second_bound: int, whole: WholeStage | None
) -> Generator[int, None, tuple[int, int]]:
    element, divisor, prime = yield from _raise(group, element, prime_powers(bound, 2, bound + 1))
    if divisor > 1:
        return divisor, prime
    if whole and second_bound > bound:
        divisor = int(gmpy2.gcd(whole(element, bound + 1, second_bound + 1), group.n))
        if divisor < group.n:
            return divisor, 1
    for wheel, low, high in segments(bound, second_bound):
        divisor = int(gmpy2.gcd(group.second_stage(element, segment_of(wheel, low, high)), group.n))
        if divisor == group.n:
            _, divisor, prime = yield from _raise(group, element, primes(low, high))
        if divisor > 1:
            return divisor, prime
        yield 1
    return 1, 1


def segments(bound: int, second_bound: int) -> Iterator[tuple[int, int, int]]:
    """The second stage as (wheel, low, high). Each range begins at the giant step after the last one's."""
    wheel = min((w for w in _WHEELS if w // 2 <= bound), key=lambda w: w + _GIANT_COST * second_bound / w)
    low = bound + 1
    while low <= second_bound:
        high = min(((low + wheel // 2) // wheel + SEGMENT_ROWS) * wheel - wheel // 2, second_bound + 1)
        yield wheel, low, high
        low = high


def babies_of(wheel: int) -> list[int]:
    return [j for j in range(1, wheel // 2 + 1, 2) if math.gcd(j, wheel) == 1]


def prime_powers(bound: int, low: int, high: int) -> Iterator[int]:
    """Each prime of ``range(low, high)``, once for each of its powers up to the bound."""
    root = math.isqrt(bound)
    for prime in primes(low, min(root + 1, high)):
        power = prime
        while power <= bound:
            yield prime
            power *= prime
    yield from primes(max(root + 1, low), min(bound + 1, high))


def _raise(group: Group, element: int, factors: Iterable[int]) -> Generator[int, None, tuple[int, int, int]]:
    """(The element to the product of the factors, 1, 1), or the first gcd above 1 and the factor that gave it."""
    factors, size = iter(factors), max(1, group.chunk_bits // 20)
    while chunk := list(itertools.islice(factors, size)):
        power, witness = group.power(element, product_of(chunk))
        divisor = int(gmpy2.gcd(witness, group.n))
        if 1 < divisor < group.n:
            return element, divisor, 1
        if divisor == 1:
            element = power
        else:
            for factor in chunk:
                element, witness = group.power(element, factor)
                if (divisor := int(gmpy2.gcd(witness, group.n))) > 1:
                    return element, divisor, factor
        yield 1
    return element, 1, 1


@functools.lru_cache(maxsize=512)  # each is under 100 kB, and every curve needs the same ones
def segment_of(wheel: int, low: int, high: int) -> Segment:
    half = wheel // 2
    first, last = (low + half) // wheel, (high - 1 + half) // wheel
    origin = first * wheel - half
    flags = np.frombuffer(prime_flags(origin, last * wheel + half + 1), np.bool_)
    flags[: low - origin] = flags[high - origin :] = False
    babies = np.array(babies_of(wheel))
    centres = half + wheel * np.arange(last - first + 1)[:, None]
    rows, pairs = np.nonzero(flags[centres + babies] | flags[centres - babies])
    return Segment(wheel, first, babies, np.searchsorted(rows, np.arange(last - first + 2)), pairs.astype(np.uint8))


def paired_differences(n: int, giants: Iterable[int], babies: Sequence[int], segment: Segment) -> int:
    """The product of giant - baby over the pairs of a segment. One difference serves g wheel + j and g wheel - j."""
    product, pairs = gmpy2.mpz(1), segment.pairs.tolist()
    for (start, stop), giant in zip(itertools.pairwise(segment.starts.tolist()), giants, strict=False):
        for index in pairs[start:stop]:
            product = product * (giant - babies[index]) % n
        checkpoint()
    return product


def last_gcd(gcds: Iterable[int], progress: Progress) -> int:
    """The end of an attempt."""
    divisor = 1
    for divisor in gcds:  # noqa: B007
        progress.update()
    return divisor
