"""Polynomials in one variable over GF(p) and GF(p^2), by FLINT. The number p must be prime, or FLINT may abort.

A field is (p, D): it is GF(p) if D is None, and otherwise GF(p)[w] for the w of the discriminant D. A polynomial is a
list of the pairs (a, b) of a + b*w, from the constant term up, with no leading zero.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator
from typing import TypeAlias

from flint import fmpz_mod_poly_ctx, fq_default_ctx, fq_default_poly, fq_default_poly_ctx

Field: TypeAlias = tuple[int, int | None]
Pairs: TypeAlias = list[tuple[int, int]]
Factors: TypeAlias = list[tuple[Pairs, int]]

_QUICK_SECONDS = 0.3


def is_quick(field: Field, length: int, *, factoring: bool) -> bool:
    """Whether FLINT will have ended before a Ctrl-C is missed. The estimates are generous."""
    p, discriminant = field
    size = length if discriminant is None else 2 * length
    words = (p.bit_length() + 63) // 64
    if factoring:
        seconds = 1e-6 * size * (size + 50) * (1 if words == 1 else 2 * words**2.3)
    else:
        seconds = 3e-5 * size * (1 if words == 1 else 3 * words**1.2)
    return seconds + 1e-7 * words**3 < _QUICK_SECONDS  # FLINT tests p too


@functools.lru_cache(maxsize=16)
def _ring(field: Field) -> fq_default_poly_ctx:
    p, discriminant = field
    modulus = [0, 1] if discriminant is None else [-(discriminant >> 2), -(discriminant & 1), 1]
    scalars = fq_default_ctx(modulus=fmpz_mod_poly_ctx(p)(modulus), check_prime=False, check_modulus=False)
    return fq_default_poly_ctx(scalars)


def _load(field: Field, f: Pairs) -> fq_default_poly:
    ring = _ring(field)
    if field[1] is None:
        return ring([a for a, _ in f])
    scalars = ring.base_field()
    return ring([scalars([a, b]) for a, b in f])


def _store(f: fq_default_poly) -> Pairs:
    coordinates = ([*c.to_list(), 0] for c in f.coeffs())
    return [(int(c[0]), int(c[1])) for c in coordinates]


def divide(field: Field, f: Pairs, g: Pairs) -> list[Pairs]:
    """The quotient and the remainder, for g other than zero."""
    return [_store(part) for part in divmod(_load(field, f), _load(field, g))]


def cofactors(field: Field, f: Pairs, g: Pairs) -> list[Pairs]:
    """The monic gcd and the two quotients, for f and g other than zero."""
    first, second = _load(field, f), _load(field, g)
    common = first.gcd(second)
    return [_store(part) for part in (common, first // common, second // common)]


def squarefree(field: Field, f: Pairs) -> Factors:
    """Monic, coprime and squarefree parts, by ascending exponent, of an f that is not constant."""
    parts: dict[int, fq_default_poly] = {}
    for part, exponent in _load(field, f).factor_squarefree()[1]:
        parts[exponent] = part * parts.get(exponent, 1)
    return [(_store(parts[exponent].monic()), exponent) for exponent in sorted(parts)]


def linear_factors(field: Field, f: Pairs) -> Factors:
    """The factors x - r of an f that is not constant."""
    x = _ring(field).gen()
    return [(_store(x - root), exponent) for root, exponent in _load(field, f).roots()]


def factor(field: Field, f: Pairs) -> Factors:
    """The monic irreducible factors of an f that is not constant."""
    whole = _load(field, f)
    if field[1] is None:
        return [(_store(part), exponent) for part, exponent in whole.factor()[1]]
    parts = whole.factor_squarefree()[1]
    return [(_store(g), exponent) for part, exponent in parts for g in _by_norm(field, part)]


def _by_norm(field: Field, f: fq_default_poly) -> Iterator[fq_default_poly]:
    """The factors of a squarefree f over GF(p^2), from those of its norm over GF(p), where FLINT is far quicker.

    A prime g of GF(p)[x] stays prime if its degree is odd. Otherwise it is h times the conjugate of h.
    """
    conjugate = _ring(field)([c.frobenius() for c in f.coeffs()])
    for g, _ in _load((field[0], None), _store(f * conjugate)).factor()[1]:
        common = f.gcd(_load(field, _store(g)))
        if common.degree() % 2 or common.degree() < g.degree():
            yield common
        else:
            half = common.gcd(_vanishing_on_half(field, g))
            yield from (half, common // half)


def _vanishing_on_half(field: Field, g: fq_default_poly) -> fq_default_poly:
    """A multiple of just one of the two factors over GF(p^2) of a prime g of GF(p)[x].

    The field GF(p)[x]/g holds a copy of GF(p^2), and the trace of some power of x generates that copy. Modulo the two
    factors, this trace is the two roots of its minimal polynomial.
    """
    x = g.context().gen()
    frobenius = x.pow_mod(field[0] ** 2, g)
    traces = (_trace(x**power, frobenius, g) for power in range(1, g.degree()))
    trace = next(trace for trace in traces if trace.degree() > 0)
    slope, constant = divmod(trace * trace % g, trace)
    root = _load(field, _store(x * x - slope * x - constant)).roots()[0][0]
    return _load(field, _store(trace)) - root


def _trace(r: fq_default_poly, frobenius: fq_default_poly, g: fq_default_poly) -> fq_default_poly:
    """The sum of the conjugates of r over GF(p^2), modulo g. Each step doubles the number of its terms."""
    total, shift = r, frobenius  # with k terms in the total, the shift is the k-th power of the Frobenius map
    for bit in f"{g.degree() // 2:b}"[1:]:
        total, shift = total + total.compose_mod(shift, g), shift.compose_mod(shift, g)
        if bit == "1":
            total, shift = r + total.compose_mod(frobenius, g), shift.compose_mod(frobenius, g)
    return total
