"""What a check would cost, by the sizes alone, and the limits on that."""

from __future__ import annotations

from collections.abc import Sequence

from polyff._runtime.limits import DAY, Limit, duration
from qring.proofs._certificates.steps import EllipticStep, FactoredStep, KummerStep, MorrisonStep, PlusOneStep, Step

CHECK_TIME = Limit("checking a certificate on one core", DAY, duration)
POLYNOMIAL_SIZE = Limit("a polynomial of a Kummer step", 1 << 30, "{} bits")  # its square then takes about 2 GB
EXPANDED_SIZE = Limit("the steps of a certificate times the size of its number", 1 << 30, "{} bits", lifts=False)

_LEAST_COUNTED_BITS = 256  # what Python's own record of a number weighs
_HUGE = 1 << 100  # keeps a float from overflowing

# The models are checked by ``python -m benchmarks.proofs --models``.
_PRODUCTS_PER_CURVE_BIT = 9
_PRODUCTS_PER_LUCAS_BIT = 4
_SEARCHED_BASES = 4  # the usual number of tries, for primes that come without a base
_SQUARING_SECONDS = 10e-6  # of the interpreter, for a polynomial of any length


def product_seconds(bits: int) -> float:
    """One product modulo a number of this size."""
    return 0.15e-6 + 0.7e-6 * (bits / 1000) ** 1.5


def square_seconds(bits: int) -> float:
    """One square of a long integer."""
    return 2.2e-9 * bits * (bits / 2e6) ** 0.15


def kummer_step_seconds(bits: int, d: int, e: int, bases: int, terms: int = 2) -> float:
    """``terms`` counts the coefficients of f that are not 0, beside the leading one."""
    product = product_seconds(bits)

    def squaring(length: int) -> float:
        return (
            _SQUARING_SECONDS + 2 * square_seconds(length * (bits + 8)) + length * (0.3e-6 + (1 + terms) * product / 3)
        )

    congruences = bases * max(1, bits - (d * e).bit_length() + 2) * squaring(d * e)
    side_conditions = d * bits * (e.bit_length() // 4 + 1 + terms) * (squaring(d) + d * terms * 1e-6)
    return congruences + side_conditions + 4 * (bases**2 + d * d * e.bit_length() + d * bases) * product


def step_seconds(step: Step) -> float:
    bits = step.n.bit_length()
    if isinstance(step, KummerStep):
        return kummer_step_seconds(bits, len(step.f), min(abs(step.e), _HUGE), len(step.bases), sum(map(bool, step.f)))
    products = _PRODUCTS_PER_CURVE_BIT if isinstance(step, EllipticStep) else 1
    if isinstance(step, FactoredStep):
        bases = {base for _, base in step.factors}
        products = len(bases) + _SEARCHED_BASES * (None in bases) + len(step.factors).bit_length() // 2
    if isinstance(step, MorrisonStep | PlusOneStep):
        products *= _PRODUCTS_PER_LUCAS_BIT
    return products * bits * product_seconds(bits)


def polynomial_bits(bits: int, d: int, e: int) -> int:
    return d * max(abs(e), 1) * max(bits, _LEAST_COUNTED_BITS)


def check_work(steps: Sequence[Step]) -> None:
    CHECK_TIME.check(sum(map(step_seconds, steps)))
    for step in steps:
        if isinstance(step, KummerStep):
            POLYNOMIAL_SIZE.check(polynomial_bits(step.n.bit_length(), len(step.f), step.e))


def check_expansion(bits: int, steps: int) -> None:
    """A short file can stand for very many long steps, where each n is implied or a proof is used again and again."""
    EXPANDED_SIZE.check(max(bits, 16 * _LEAST_COUNTED_BITS) * steps)
