"""The class number and regulator of one discriminant: by the kernels, or by their twins here."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import TypeAlias

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.policy import Kernels
from polyff._runtime.progress import Progress
from qring._arith.forms import principal_form, steps
from qring.errors import UndecidedError
from qring.forms._counted.period import RELATIVE_ERROR, STRIDE, stride
from qring.forms._prime_forms import prime_form, primes_with_forms

# The class number, the regulator and the norm of the fundamental unit. The last two are 1.0 and 1 if D < 0.
Numbers: TypeAlias = tuple[int, float, int]

SMALL = 1 << 32  # a discriminant below this takes a millisecond at most
KERNELS = Kernels("class numbers", "qring.forms._counted.kernel", 3.5, in_loops=True)
_INTERVAL_KERNELS = Kernels(
    "class numbers from an interval", "qring.forms._counted.interval_kernel", 3.5, in_loops=True
)

_KERNEL_BITS = 60
_INTERVAL_FROM = 1 << 20
_INTERVAL_SAVING = 1e-8  # seconds, for each unit of sqrt |D|
_SLICE = 1 << 19  # of primes, in one call
_CALL_SECONDS = 1e-5  # what Python takes to start
_FORM_SECONDS = 2e-7  # and for each unit of sqrt |D|
_STEP_SECONDS = 3e-7


def at_once(discriminant: int) -> Numbers | None:
    """The numbers of a small field in one call of a kernel. None if D is anything else, or compiling would not pay."""
    if -SMALL < discriminant < SMALL and KERNELS.repays(_CALL_SECONDS):
        if discriminant <= -_INTERVAL_FROM and _INTERVAL_KERNELS.repays(math.sqrt(-discriminant) * _INTERVAL_SAVING):
            number = _INTERVAL_KERNELS.compiled.class_number(discriminant)
            if number:
                return number, 1.0, 1
        numbers: Numbers = KERNELS.compiled.small_field(discriminant)
        if numbers[0]:
            return numbers
    return None


def field_numbers(discriminant: int) -> Numbers:
    """For a fundamental discriminant. The time goes as its square root."""
    bound = math.isqrt(-discriminant // 3 if discriminant < 0 else discriminant // 4)
    is_compiled = discriminant.bit_length() <= _KERNEL_BITS and KERNELS.repays(2 * bound * _FORM_SECONDS)
    with Progress("class number", bound, "") as progress:
        total = math.fsum((_compiled_shares if is_compiled else _shares)(discriminant, bound, progress))
    if discriminant < 0:
        return round(total), 1.0, 1
    regulator, norm = period(discriminant)
    ratio = total / regulator
    if not abs(ratio - round(ratio)) <= ratio * RELATIVE_ERROR < 0.5:
        raise UndecidedError(f"floats cannot tell the class number of {discriminant} from {ratio}")
    return round(ratio), regulator, norm


def _compiled_shares(discriminant: int, bound: int, progress: Progress) -> Iterator[float]:
    """The work between two primes goes by their ratio, so the slices begin short."""
    low = 2
    while True:
        length = _SLICE if bound <= _SLICE else min(_SLICE, 1 + 8 * _SLICE * low // bound)
        high = min(low + length, bound + 1)
        yield KERNELS.compiled.share(discriminant, bound, low, high)
        if high > bound:
            return
        progress.update(high - low)
        low = high


def _shares(discriminant: int, bound: int, progress: Progress) -> Iterator[float]:
    """That of the forms with 0 < a <= bound, by the largest prime of a. The kernel's module tells of their tree."""
    parity, root = discriminant % 2, math.isqrt(abs(discriminant))
    sure = root // 2 if discriminant < 0 else 0  # up to this a, every form is reduced
    ideals: list[tuple[int, int]] = []

    def tree(a: int, x: int, p: int, is_split: bool) -> float:
        """If the largest prime is split, each form stands for its inverse too."""
        checkpoint()
        if a <= sure:
            total = 1.0 + is_split
        else:
            total = _share(discriminant, root, a, 2 * x + parity)
            if is_split:
                total += _share(discriminant, root, a, -2 * x - parity)
        for q, y in ideals:
            if q >= p or a * q > bound:
                break
            total += tree(a * q, x + a * ((y - x) * pow(a, -1, q) % q), q, is_split)
        if a * p <= bound and discriminant % p:
            excess = (discriminant // 4 - x * (x + parity)) // a
            total += tree(a * p, x + a * (excess * pow(2 * x + parity, -1, p) % p), p, is_split)
        return total

    yield tree(1, 0, 1, False)
    last = 0
    for p in primes_with_forms(discriminant, bound + 1):
        x = prime_form(discriminant, p)[1] // 2
        yield tree(p, x, p, discriminant % p != 0)
        if p * p <= bound:
            ideals += {(p, x), (p, (-x - parity) % p)}
        progress.update(p - last)
        last = p


def _share(discriminant: int, root: int, a: int, b: int) -> float:
    if discriminant < 0:
        b = a - (a - b) % (2 * a)
        c = (b * b - discriminant) // (4 * a)
        return float(a < c or (a == c and b >= 0))
    b = root - (root - b) % (2 * a)
    c = (discriminant - b * b) // (4 * a)
    if a > c:
        return 0.0
    half = (b + math.sqrt(discriminant)) / 2
    return math.log(half / a if a == c else half * half / (a * c))


def period(discriminant: int) -> tuple[float, int]:
    """The regulator of any positive discriminant, and the norm of its unit."""
    if discriminant < SMALL and KERNELS.repays(_CALL_SECONDS):
        found: tuple[float, int] = KERNELS.compiled.short_period(discriminant)
        return found
    regulator, norm = 0.0, 0
    with Progress("regulator", unit="form") as progress:
        for length, norm in strides(discriminant):
            regulator += length
            if not norm:
                progress.update(STRIDE)
    return regulator, norm


def strides(discriminant: int) -> Iterator[tuple[float, int]]:
    """Shares of the regulator, of ``STRIDE`` steps each. The last has the norm of the unit, and the others 0."""
    if discriminant.bit_length() > _KERNEL_BITS:
        yield from _long_strides(discriminant)
        return
    root, (a, b, c) = math.isqrt(discriminant), principal_form(discriminant)
    c, norm = -c, 0
    while not norm:
        walk = KERNELS.compiled.stride if KERNELS.repays(min(root, STRIDE) * _STEP_SECONDS) else stride
        length, norm, a, b, c = walk(root, math.sqrt(discriminant), a, b, c)
        yield length, norm


def _long_strides(discriminant: int) -> Iterator[tuple[float, int]]:
    """The whole cycle, where the coefficients need not fit a float."""
    bits = 64  # of the square root, after the point
    root, walk = math.isqrt(discriminant << 2 * bits), steps(*principal_form(discriminant))
    while True:
        lengths = []
        for _, a, b, _ in itertools.islice(walk, STRIDE):
            checkpoint()
            lengths.append(math.log((b << bits) + root) - math.log(abs(a) << bits + 1))
            if abs(a) == 1:
                yield math.fsum(lengths), a
                return
        yield math.fsum(lengths), 0
