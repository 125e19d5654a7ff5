"""Factoring in one variable over a quadratic field, from the factors of the norm over Q (Trager's method).

A polynomial is held as the pair (A, B) of A + B*sqrt(d), in FLINT's integer polynomials, and only up to a constant.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import TypeAlias

import gmpy2
from flint import fmpz_poly, nmod, nmod_poly

from polyff._runtime.cancelling import checkpoint

Pair: TypeAlias = tuple[fmpz_poly, fmpz_poly]

_FIRST_MODULUS = 1 << 62  # FLINT's polynomials modulo a word
# Within both bounds the hardest case takes about a third of a second. That of Swinnerton-Dyer limits the degree.
_QUICK_DEGREE = 100
_QUICK_BITS = 1 << 16  # of all the coefficients, with those that a shift by sqrt(d) adds


def is_quick(a: Sequence[int], b: Sequence[int], d: int) -> bool:
    """Whether ``factor`` will have ended before a Ctrl-C is missed."""
    degree = len(a) - 1
    bits = max(c.bit_length() for c in (*a, *b)) + degree * d.bit_length()
    return degree <= _QUICK_DEGREE and degree * bits <= _QUICK_BITS


def factor(a: Sequence[int], b: Sequence[int], d: int) -> list[tuple[list[int], list[int], int]]:
    """The irreducible factors and their exponents. Coefficients run from the constant term, in lists of one length.

    Each factor has a rational leading coefficient.
    """
    A, B = fmpz_poly(list(a)), fmpz_poly(list(b))
    rational = A.gcd(B)
    found = list(_without_rational_factor((A // rational, B // rational), d))
    for g, exponent in rational.factor()[1]:
        found += [(part, exponent) for part in _split(g, d)]
    exponents: dict[tuple[tuple[int, ...], tuple[int, ...]], int] = {}
    for (P, Q), exponent in found:
        scale = P.content().gcd(Q.content()) * (1 if P.leading_coefficient() > 0 else -1)
        p, q = (tuple(int(half[i] // scale) for i in range(len(P))) for half in (P, Q))
        exponents[p, q] = exponents.get((p, q), 0) + exponent
    return [(list(p), list(q), exponent) for (p, q), exponent in exponents.items()]


def _without_rational_factor(f: Pair, d: int) -> Iterator[tuple[Pair, int]]:
    """No factor of f comes with its conjugate, so each prime factor of the norm is the norm of one of them."""
    A, B = f
    if max(A.degree(), B.degree()) > 0:
        factors = (A * A - d * B * B).factor()[1]
        for g, exponent in factors:
            yield _half_of(g, f, d), exponent


def _split(g: fmpz_poly, d: int) -> list[Pair]:
    """A polynomial that is irreducible over Q stays so, or has two conjugate factors."""
    whole = (g, fmpz_poly())
    if g.degree() % 2 == 0:
        for step in itertools.count(1):
            A, B = moved = _shifted(whole, step, d)
            if A.gcd(B).degree() == 0:
                parts = [part for part, _ in _without_rational_factor(moved, d)]
                return [_shifted(part, -step, d) for part in parts] if len(parts) > 1 else [whole]
    return [whole]


def _shifted(f: Pair, step: int, d: int) -> Pair:
    """f(x + step*sqrt(d))."""
    P = Q = fmpz_poly()
    for i in reversed(range(max(map(len, f)))):
        P, Q = P.left_shift(1) + step * d * Q + f[0][i], Q.left_shift(1) + step * P + f[1][i]
    return P, Q


def _split_primes(d: int) -> Iterator[tuple[int, int]]:
    """Primes of one word, each with a square root of d."""
    p = _FIRST_MODULUS
    while True:
        p = int(gmpy2.next_prime(p))
        if gmpy2.jacobi(d, p) == 1:
            yield p, int(nmod(d, p).sqrt())


def _half_of(g: fmpz_poly, f: Pair, d: int) -> Pair:
    """The gcd h of g and f, whose norm is g, from its images modulo primes.

    If h is monic and c leads g, then c*h is integral by Gauss's lemma for ideals, so 2*c*h = P + Q*sqrt(d) has integer
    coordinates. An image of the right degree is that of h, and the norm shows when there have been enough.
    """
    degree, lead = g.degree() // 2, g.leading_coefficient()
    P = Q = fmpz_poly()
    modulus = 1
    for p, root in _split_primes(d):
        checkpoint()
        G, A, B = (nmod_poly(whole, p) for whole in (g, *f))
        plus, minus = G.gcd(A + root * B), G.gcd(A - root * B)
        if lead % p == 0 or plus.degree() != degree or minus.degree() != degree:
            continue
        P = _lifted(P, modulus, (plus + minus) * nmod(lead, p))
        Q = _lifted(Q, modulus, (plus - minus) * (nmod(lead, p) / root))
        modulus *= p
        if P * P - d * Q * Q == 4 * lead * g:
            break
    return P, Q


def _lifted(known: fmpz_poly, modulus: int, image: nmod_poly) -> fmpz_poly:
    """The polynomial of least coefficients that is ``known`` modulo ``modulus``, and has the image too."""
    p = image.modulus()
    digits = map(int, ((image - nmod_poly(known, p)) * pow(modulus, -1, p)).coeffs())
    return known + modulus * fmpz_poly([digit - p if 2 * digit > p else digit for digit in digits])
