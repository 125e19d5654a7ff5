"""Numbers that are typed by a name or a sign: n!, n#, Mn, Fn and Rn. Each is refused at once past the limit."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator

import gmpy2
from gmpy2 import mpz

from polyff._arith.primes import primes, product_of
from polyff._runtime import huge
from polyff._runtime.progress import Progress
from qring.parsing._surds import MAX_BITS, too_large

_BATCH = 1 << 12


def _bits(estimate: float) -> float:
    if estimate > MAX_BITS:
        raise too_large()
    return estimate


def _product(factors: Iterable[int], bits: float) -> mpz:
    def batches(rest: Iterator[int]) -> Iterator[mpz]:
        yield mpz(1)
        while batch := list(itertools.islice(rest, _BATCH)):
            yield (part := product_of(batch))
            progress.update(part.bit_length())

    with Progress("multiplying", round(bits), "bit") as progress:
        return huge.Balanced(huge.multiply, mpz.bit_length, batches(iter(factors))).total()


def _factorial(n: int) -> mpz:
    """n! is the square of (n // 2)! times the primes p, each as often as n // p^k is odd."""
    if _bits(math.lgamma(n + 1) / math.log(2)) <= huge.QUICK_BITS:
        return gmpy2.fac(n)

    def swing() -> Iterator[int]:
        for prime in primes(2, n + 1):
            quotient = n
            while quotient := quotient // prime:
                if quotient % 2:
                    yield prime

    return huge.multiply(huge.power(_factorial(n // 2), 2), _product(swing(), n))


def _primorial(n: int) -> mpz:
    """The product of the primes up to n, which is about e^n."""
    bits = _bits(n / math.log(2))
    return gmpy2.primorial(n) if bits <= huge.QUICK_BITS else _product(primes(2, n + 1), bits)


def _fermat(n: int) -> mpz:
    if n >= MAX_BITS.bit_length() - 1:
        raise too_large("Fn is the Fermat number 2^2^n + 1")
    return (mpz(1) << (1 << n)) + 1


def _repunit(n: int) -> mpz:
    _bits((n - 1) * math.log2(10))
    return huge.power(mpz(10), n) // 9


NAMED: dict[str, tuple[str, Callable[[int], mpz]]] = {
    "!": ("a factorial", _factorial),
    "#": ("a primorial", _primorial),
    "M": ("a Mersenne number", gmpy2.bit_mask),
    "F": ("a Fermat number", _fermat),
    "R": ("a repunit", _repunit),
}
