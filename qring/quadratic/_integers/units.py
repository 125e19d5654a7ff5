"""Roots of unity, the fundamental unit, and the canonical associate."""

from __future__ import annotations

from collections.abc import Callable
from math import isqrt
from typing import TypeAlias

from gmpy2 import mpz

from polyff._runtime.advice import Call, Message
from qring._arith import cycles
from qring._arith.forms import principal_form
from qring.quadratic._integers import elements
from qring.quadratic._integers.elements import OMEGA, ONE, Pair, multiply, times
from qring.quadratic._integers.words import KERNELS

# From a positive discriminant to its fundamental unit. The rings keep theirs, so what may need one is given this.
UnitOf: TypeAlias = Callable[[int], Pair]

SHORT_CYCLES = 1 << 24  # below this discriminant a cycle needs no limit, no progress and no tree of products

_STEPPED_BITS = 16  # an associate that is further than this from the canonical one gets there by a power
_SECONDS_PER_UNIT = 2e-5  # without the kernel
_FURTHER = Message(Call("K.class_group()"), " goes further for the regulator and for principality, and assumes GRH")
_MINUS_ONE = times(-1, ONE)


def roots_of_unity(D: int) -> list[Pair]:
    """From 1, anticlockwise."""
    half = [ONE, OMEGA, elements.subtract(OMEGA, ONE)][: {-4: 2, -3: 3}.get(D, 1)]
    return half + [times(-1, root) for root in half]


def inverse(D: int, unit: Pair) -> Pair:
    return times(elements.norm(D, unit), elements.conjugate(D, unit))


def fundamental_unit(D: int, force: bool = False) -> Pair:
    """The least unit above 1. One turn of the principal cycle leads from 1 to it, up to sign and conjugation."""
    if D < SHORT_CYCLES and KERNELS.repays(_SECONDS_PER_UNIT):
        return _by_half_a_cycle(D)
    form = principal_form(D)
    length = cycles.distance(form, form, force, signed=False, instead=_FURTHER)
    assert length is not None
    p, q, _, _ = cycles.basis_after(form, length)
    u, v = mpz(abs(2 * p + q * form[1])), mpz(abs(q))  # the unit is (u + v sqrt(D))/2
    return u - (D & 1) * v >> 1, v


def _by_half_a_cycle(D: int) -> Pair:
    """The convergents of w are elements x_0 = 1, x_1, ... whose norms have the sizes a_0 = 1, a_1, ...

    Their period is symmetric. At its middle the unit is x_i x_(i+1) / a_i if a_(i+1) = a_i, and otherwise x_i^2 / a_i.
    """
    root, stretch = isqrt(D), KERNELS.compiled.stretch_of_cycle
    b = root - (root - D & 1)
    x, y, before, a = (1, 0), (b >> 1, 1), 1, (D - b * b) >> 2
    ended = a == 1
    while not ended:
        p, q, r, s, before, b, a, ended = stretch(before, b, a, root)
        x, y = (p * x[0] + q * y[0], p * x[1] + q * y[1]), (r * x[0] + s * y[0], r * x[1] + s * y[1])
    top = multiply(D, x, y if a == before else x)
    return mpz(top[0] // before), mpz(top[1] // before)


def canonical(D: int, z: Pair, unit_of: UnitOf) -> Pair:
    """The canonical associate."""
    a, b = z
    if not b:
        return abs(a), b
    if D > 0:
        return _balanced(D, z, unit_of)[0]
    if D < -4:
        return z if b > 0 else (-a, -b)
    return _turned_into_sector(D, z)[0]


def _turned_into_sector(D: int, z: Pair) -> tuple[Pair, int]:
    """The canonical z * w^k, and k. Here w is the first root of unity, so the sector is a > 0, b >= 0."""
    (a, b), turns = z, 0
    while a <= 0 or b < 0:
        a, b, turns = -b, a + b if D & 1 else a, turns + 1
    return (a, b), turns


def canonical_unit(D: int, z: Pair, unit_of: UnitOf) -> Pair:
    """The unit that takes z to its canonical associate; 1 for zero."""
    a, b = z
    if not b:
        return _MINUS_ONE if a < 0 else ONE
    if D < -4:
        return _MINUS_ONE if b < 0 else ONE
    if D < 0:
        return roots_of_unity(D)[_turned_into_sector(D, z)[1]]
    return _balanced(D, z, unit_of)[1]


def _balanced(D: int, z: Pair, unit_of: UnitOf) -> tuple[Pair, Pair]:
    """The associate y > 0 whose ratio r = y / |conj y| has 1/eps < r <= eps, and the unit that leads to it.

    It is decided in integers: r + 1/r is Tr(y^2) / |N|, and for eps = (u + v sqrt(D))/2 the square of eps + 1/eps is
    the larger of u^2 and D v^2.
    """
    norm = elements.norm(D, z)
    if abs(norm) == 1:
        return ONE, inverse(D, z)
    up, unit = unit_of(D), ONE
    u_squared, v_squared = elements.trace(D, up) ** 2, D * up[1] ** 2
    bound = norm * norm * max(u_squared, v_squared)
    while True:
        trace = elements.trace(D, z)
        spread = (trace * trace - 2 * norm) ** 2
        is_large = (trace > 0) == (z[1] > 0)  # whether r >= 1
        if spread < bound or (spread == bound and is_large):
            break
        step = inverse(D, up) if is_large else up
        if (excess := spread.bit_length() - bound.bit_length()) > _STEPPED_BITS:
            step = elements.power(D, step, max(1, int(excess / 4 / elements.log_size(D, up))))
        z, unit = multiply(D, z, step), multiply(D, unit, step)
        norm = elements.norm(D, z)
    is_positive = trace > 0 if norm > 0 else z[1] > 0
    return (z, unit) if is_positive else (times(-1, z), times(-1, unit))
