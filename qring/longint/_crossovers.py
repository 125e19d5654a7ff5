"""Where one way to multiply overtakes another, on this machine."""

from __future__ import annotations

import itertools
import math
import random
import sys
import time
import timeit
from collections.abc import Callable, Iterable
from typing import NamedTuple, Self, SupportsIndex

import gmpy2

from polyff._runtime.arguments import Rng, as_integer, as_rng
from polyff._runtime.limits import Limit
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring.longint._montgomery import Montgomery
from qring.longint._multiply import karatsuba, schoolbook
from qring.longint._residue_system import ResidueSystem

# One schoolbook product then takes about half a minute.
_MEASURED = Limit("timing a product", 1 << 14, "{} words", lifts=False)
_SIZES = (2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256)
_SAMPLE_SECONDS = 0.002
_REPEATS = 5
# Processor time, which other programs do not stretch. Windows counts that too coarsely.
_CLOCK = time.perf_counter if sys.platform == "win32" else time.thread_time


class _Fields(NamedTuple):
    words: int
    digits: int
    schoolbook: float
    one_split: float
    karatsuba: float
    residues: float
    python: float
    gmp: float


class Timing(_Fields):
    """The seconds for one product of two numbers of so many 64-bit words, or decimal digits.

    ``karatsuba`` is at its default crossover, and ``one_split`` cuts the factors once and then uses the schoolbook
    method. ``residues`` includes both conversions. ``python`` and ``gmp`` are the compiled products, for scale.

    ``montgomery`` is a product of two Montgomery forms, reduced modulo a number of the same size, or None if that
    was not timed. It is an attribute only: a ``Timing`` unpacks into the other eight.
    """

    montgomery: float | None = None

    def __new__(
        cls,
        words: int,
        digits: int,
        schoolbook: float,
        one_split: float,
        karatsuba: float,
        residues: float,
        python: float,
        gmp: float,
        montgomery: float | None = None,
    ) -> Self:
        timing = super().__new__(cls, words, digits, schoolbook, one_split, karatsuba, residues, python, gmp)
        timing.montgomery = montgomery
        return timing

    def _replace(self, /, **changes: float) -> Self:  # type: ignore[override]
        return type(self)(**self._asdict() | {"montgomery": self.montgomery} | changes)  # type: ignore[arg-type]

    __replace__ = _replace  # type: ignore[assignment]

    def __repr__(self) -> str:
        return super().__repr__()[:-1] + (")" if self.montgomery is None else f", montgomery={self.montgomery!r})")


class Crossovers(NamedTuple):
    """The timings, and the least measured size in words from which each method always beat the schoolbook's.

    None means that it was still behind at the largest size.
    """

    timings: list[Timing]
    karatsuba: int | None
    residues: int | None


def measure_crossovers(
    sizes: Iterable[SupportsIndex] = _SIZES, *, rng: Rng = None, timeout: float | None = None
) -> Crossovers:
    """Time each method of multiplication on random factors.

    Args:
        sizes: The lengths of the factors, in 64-bit words. The default takes a second or two.

    Raises:
        LimitError: For a size above 16384.

    >>> [timing.digits for timing in measure_crossovers([2, 8]).timings]
    [39, 155]
    """
    lengths, source = sorted({as_integer(size, "a size", minimum=1) for size in sizes}), as_rng(rng)
    _MEASURED.check(max(lengths, default=0))
    timings = []
    with within(timeout, "the timing"), Progress("timing", len(lengths), "size") as progress:
        for words in lengths:
            timings.append(_measure(words, source))
            progress.update()
    return Crossovers(timings, _ahead_from(timings, "one_split"), _ahead_from(timings, "residues"))


def _measure(words: int, source: random.Random) -> Timing:
    a, b = (source.getrandbits(64 * words) | 1 << (64 * words - 1) for _ in range(2))
    x, y = gmpy2.mpz(a), gmpy2.mpz(b)
    primes = itertools.accumulate(range(2 * words), lambda p, _: gmpy2.prev_prime(p), initial=gmpy2.prev_prime(1 << 64))
    system, montgomery = ResidueSystem(primes), Montgomery(a | b | 1)
    methods: list[Callable[[], object]] = [
        lambda: schoolbook(a, b),
        lambda: karatsuba(a, b, crossover=(words + 1) // 2),
        lambda: karatsuba(a, b),
        lambda: system.reconstruct(system.multiply(a, b, wrap=True)),
        lambda: a * b,
        lambda: x * y,
        lambda: montgomery.product(a, b),
    ]
    counts = [
        math.ceil(_SAMPLE_SECONDS / max(timeit.timeit(method, timer=_CLOCK, number=1), 1e-7)) for method in methods
    ]
    rounds = [
        [
            timeit.timeit(method, timer=_CLOCK, number=count) / count
            for method, count in zip(methods, counts, strict=True)
        ]
        for _ in range(_REPEATS)
    ]
    return Timing(words, math.ceil(64 * words * math.log10(2)), *map(min, zip(*rounds, strict=True)))


def _ahead_from(timings: list[Timing], method: str) -> int | None:
    ahead = itertools.takewhile(lambda timing: getattr(timing, method) < timing.schoolbook, reversed(timings))
    return min((timing.words for timing in ahead), default=None)
