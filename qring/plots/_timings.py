"""Pictures of times measured on this machine."""

from __future__ import annotations

import itertools
import random
import statistics
import time
from collections.abc import Iterable
from typing import TYPE_CHECKING, SupportsIndex

import gmpy2

from polyff._runtime.arguments import Rng, as_choice, as_rng, as_timeout
from polyff._runtime.limits import Limit
from polyff._runtime.policy import eagerly
from polyff._runtime.timeouts import within
from qring import factoring, longint
from qring.plots._axes import BLACK, BLUE, GREEN, ORANGE, PURPLE, RED, SKY, axes, bounded, legend_below

if TYPE_CHECKING:
    from matplotlib.axes import Axes

DIGITS = Limit("a picture of factoring times", 100, "{} digits", lifts=False)

_PRODUCTS = {
    "schoolbook": ("schoolbook", ORANGE),
    "karatsuba": ("Karatsuba", BLUE),
    "residues": ("residue classes", GREEN),
    "python": ("Python's int", PURPLE),
    "gmp": ("GMP", BLACK),
    "montgomery": ("Montgomery, with its reduction", RED),
}
_METHODS = ("pollard_rho", "ecm", "dixon", "cfrac", "quadratic_sieve", "siqs")
_SAMPLES = 3
_DIGIT_STEP = 5


def crossovers(
    measured: longint.Crossovers | None = None, *, ax: Axes | None = None, timeout: float | None = None
) -> Axes:
    """The time of each multiplication against size.

    Args:
        measured: What ``longint.measure_crossovers`` gave; by default it is run now.
        ax: The axes to draw on; by default those of a new figure.

    >>> from qring.longint import measure_crossovers
    >>> [line.get_label() for line in crossovers(measure_crossovers([2, 4])).lines[:6]]
    ['schoolbook', 'Karatsuba', 'residue classes', "Python's int", 'GMP', 'Montgomery, with its reduction']
    """
    with within(timeout, "the measurement"):
        measured = longint.measure_crossovers() if measured is None else measured
    ax = axes(ax)
    digits = [timing.digits for timing in measured.timings]
    for name, (label, colour) in _PRODUCTS.items():
        if None not in (times := [getattr(timing, name) for timing in measured.timings]):
            ax.loglog(digits, times, ".-", color=colour, label=label)
    for timing in measured.timings:
        if timing.words == measured.karatsuba:
            label = f"one split pays from {timing.digits} digits"
            ax.axvline(timing.digits, color=BLUE, linestyle=":", label=label)
    ax.set(title="Multiplication on this machine", xlabel="decimal digits of each factor", ylabel="seconds")
    ax.grid(alpha=0.3)
    legend_below(ax, 3)
    return ax


def factoring_times(
    max_digits: SupportsIndex = 50,
    *,
    methods: Iterable[str] = _METHODS,
    timeout: float | None = 1.0,
    rng: Rng = None,
    ax: Axes | None = None,
) -> Axes:
    """The median time of ``factor`` with each method on three balanced semiprimes of 10, 15, 20, ... digits.

    Args:
        max_digits: The last size, up to 100.
        methods: Some of ``factoring.METHODS``.
        timeout: A method's line ends where one number takes longer than this, or where the method reaches its bound.
        ax: The axes to draw on; by default those of a new figure.

    >>> factoring_times(15, methods=["pollard_rho"], timeout=60, rng=1).lines[0].get_xdata().tolist()
    [10, 15]
    """
    sizes, source = range(10, bounded(max_digits, "max_digits", 10, DIGITS) + 1, _DIGIT_STEP), as_rng(rng)
    timeout = as_timeout(timeout)
    given = [methods] if isinstance(methods, str) else methods
    names = [as_choice(name, "each method", factoring.METHODS) for name in given]
    ax = axes(ax)
    samples = [[_semiprime(digits, source) for _ in range(_SAMPLES)] for digits in sizes]
    if {"auto", "siqs", "ecm"} & set(names):  # loading the kernels is no part of any size's time
        with eagerly():
            factoring.factor(_semiprime(46, random.Random(0)))
            factoring.ecm(_semiprime(32, random.Random(0)))
    for name, colour in zip(names, itertools.cycle((ORANGE, RED, PURPLE, GREEN, SKY, BLUE, BLACK))):
        times = []
        try:
            for numbers in samples:
                times.append(statistics.median(_seconds(n, name, timeout) for n in numbers))
        except factoring.IncompleteFactorization as stop:
            if isinstance(stop, KeyboardInterrupt):
                raise
        ax.semilogy(sizes[: len(times)], times, ".-", color=colour, label=name)
    ax.set(title="Factoring balanced semiprimes on this machine", xlabel="decimal digits", ylabel="seconds")
    ax.grid(alpha=0.3)
    legend_below(ax, 3)
    return ax


def _semiprime(digits: int, source: random.Random) -> int:
    root = gmpy2.isqrt(10**digits)
    p, q = (gmpy2.next_prime(source.randrange(root * low // 10, root * (low + 2) // 10)) for low in (4, 7))
    return int(p * q)


def _seconds(n: int, method: str, timeout: float) -> float:
    start = time.perf_counter()
    factoring.factor(n, method=method, timeout=timeout)
    return time.perf_counter() - start
