"""ECM's second stage by polynomials, whose time grows with little more than the square root of the bound.

It multiplies together giant - baby over all pairs of steps. With F the polynomial whose roots are the babies, the
polynomials of blocks of giants are multiplied modulo F, and the result is evaluated at every root of F at once.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from typing import TypeAlias

import flint

from polyff._runtime.cancelling import checkpoint

Polynomial: TypeAlias = flint.fmpz_mod_poly

_WHEELS = (2, 6, 30, 210, 630, 2310, 4620, 9240, 18480, 30030, 60060, 120120, 240240, 510510)
_MAX_BITS = 1 << 24  # of a polynomial: FLINT cannot be interrupted, and a product this long takes about 0.3 s
_TESTED_BITS = 2000
_BLOCKS = 2  # the fewest blocks of giants for which a larger wheel pays


def wheel_for(n: int, bound: int, second_bound: int) -> int:
    def suits(wheel: int) -> bool:
        degree = int(flint.fmpz(wheel).euler_phi()) // 2
        coprime = max(int(prime) for prime, _ in flint.fmpz(wheel).factor()) <= bound
        return coprime and degree * n.bit_length() <= _MAX_BITS and _BLOCKS * degree * wheel <= second_bound

    return max(filter(suits, _WHEELS), default=2)


def all_differences(n: int, giants: Iterable[int], babies: Iterable[int]) -> list[int]:
    """For each baby, the product modulo n of baby - giant over the giants."""
    # FLINT tests its modulus for primality, which cannot be interrupted. Twice a long one fails that test at once.
    ring = flint.fmpz_mod_poly_ctx(int(n) if n.bit_length() <= _TESTED_BITS else 2 * int(n))
    tree = _product_tree(ring, babies)
    (modulus,) = tree[-1]
    degree = modulus.degree()
    # 1 / F as a series in 1 / x, with which every quotient by F is a product. F is monic, so n need not be prime.
    reciprocal = _inverse_series(modulus.reverse(degree), degree + 1).reverse(degree)
    product, giants = ring.one(), iter(giants)
    checkpoint()
    while block := list(itertools.islice(giants, degree)):
        product *= _product_tree(ring, block)[-1][0]
        checkpoint()
        quotient = (product.right_shift(degree) * reciprocal).right_shift(degree)
        checkpoint()
        product = product.truncate(degree) - quotient.mul_low(modulus, degree)
        checkpoint()
    # Bernstein's scaled remainders: at a node P go the first deg P terms of the fractional part of product / P.
    fractions = [(product * reciprocal).right_shift(degree)]
    checkpoint()
    for level in reversed(tree[:-1]):
        above, fractions = fractions, []
        for fraction, left, right in itertools.zip_longest(above, level[::2], level[1::2]):
            if right is None:
                fractions.append(fraction)
                continue
            length = left.degree() + right.degree()
            for sibling in (right, left):
                fractions.append(fraction.mul_low(sibling, length).right_shift(sibling.degree()))
                checkpoint()
    return [int(fraction[0]) % n for fraction in fractions]


def _product_tree(ring: flint.fmpz_mod_poly_ctx, roots: Iterable[int]) -> list[list[Polynomial]]:
    x = ring.gen()
    levels = [[x - int(root) for root in roots]]
    while len(level := levels[-1]) > 1:
        levels.append([])
        for start in range(0, len(level), 2):
            levels[-1].append(math.prod(level[start + 1 : start + 2], start=level[start]))
            checkpoint()
    return levels


def _inverse_series(series: Polynomial, length: int) -> Polynomial:
    """By Newton's iteration, for a constant term of 1."""
    if length == 1:
        return series.truncate(1)
    half = _inverse_series(series, (length + 1) // 2)
    checkpoint()
    correction = 2 - half.mul_low(series, length)
    checkpoint()
    return half.mul_low(correction, length)
