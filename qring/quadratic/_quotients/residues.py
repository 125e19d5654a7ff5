"""The quotients of a quadratic ring, and its Chinese remainder theorem."""

from __future__ import annotations

import itertools
import numbers
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import gmpy2
from sympy import Expr

from qring._arith.moduli import Modulus
from qring._arith.remainders import inconsistent, paired
from qring.errors import LimitError
from qring.factoring import factor
from qring.modular import Residues
from qring.modular._residue import Component
from qring.modular._roots import Roots, check_root_count, cyclic_roots, prime_power_roots
from qring.quadratic import _pickling
from qring.quadratic._ideals import Ideal, as_modulus
from qring.quadratic._integers.division import divide
from qring.quadratic._integers.hermite import cofactor, express
from qring.quadratic._quotients.moduli import modulus_of

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing


class QuadraticResidues(Residues):
    """The quotient of a quadratic ring by an element or an ideal."""

    def __init__(self, ring: QuadraticRing, modulus: Any) -> None:
        self._domain = ring
        self._modulus = modulus if isinstance(modulus, Ideal) else ring(modulus)
        self._key = self._ideal = as_modulus(ring, self._modulus)
        self._arithmetic = modulus_of(self._ideal)

    @property
    def modulus(self) -> QuadraticInteger | Ideal:
        return self._modulus

    def __repr__(self) -> str:
        return f"{self._domain}.residues({self._modulus})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickling.restore_residues, (_pickling.VERSION, self._domain, self._modulus)

    def _accepts(self, value: Any) -> bool:
        return isinstance(value, self._domain.dtype | numbers.Number | Expr) or (
            hasattr(value, "__index__") and not hasattr(value, "__len__")
        )

    def _lift(self, value: Any) -> QuadraticInteger:
        z = self._arithmetic.lift(value)
        return z if isinstance(self._modulus, Ideal) else divide(z, self._modulus)[1]

    def _factor_modulus(self) -> list[Component]:
        ring, components = self._domain, []
        for prime, exponent in self._ideal._factors(factor).items():
            p = int(prime._content * prime._index)
            if ring.conductor % p == 0:
                # This part of the modulus is no power of its prime, so the exponent is that of p in its norm. If p
                # divides it and it is not (p), it lies in prime^2, and the units then have a quotient (Z/p)^2.
                exponent, divisible = gmpy2.remove(self.size, p)[1], self._ideal._content % p == 0
                degree, cyclic = 1, exponent <= 2 or (p > 2 and not divisible)
            elif prime.norm() != p:
                degree, cyclic = 2, exponent == 1
            elif ring.discriminant % p:
                degree, cyclic = 1, p > 2 or exponent <= 2
            else:
                degree, cyclic = 1, exponent <= (3 if p == 2 else 2)
            components.append(Component(prime, exponent, p, degree, cyclic))
        return components

    def _primary_part(self, component: Component) -> Ideal:
        return self._ideal + component.prime**component.exponent

    def _residue_field(self, component: Component) -> Modulus:
        return modulus_of(component.prime)

    def _inverse(self, value: Any) -> Any:
        inverse = cofactor(self._arithmetic.lift(value), self._ideal._numerators())
        return None if inverse is None else self._arithmetic.reduce(inverse)

    def _search_order(self) -> Iterator[Any]:
        """Rational residues lie in a proper subgroup, unless all residues are rational; so they come last."""
        start = int(self._ideal._content * self._ideal._index)
        return map(self._arithmetic.residue, itertools.chain(range(start, self.size), range(start)))

    def _idempotent(self, component: Component) -> QuadraticInteger:
        ring, part = self._domain, self._primary_part(component)
        return _solve(ring, [(ring.one, part), (ring.zero, self._ideal.colon(part) & 1)])[0]

    def _local_roots(self, value: Any, k: int, component: Component) -> Roots:
        return _primary_roots(self._arithmetic.lift(value), k, component, self._primary_part(component))


def _primary_roots(a: QuadraticInteger, k: int, component: Component, modulus: Ideal) -> Roots:
    """The k-th roots modulo an ideal that lies in only one prime, through a chain of larger ones."""
    prime, exponent, p, _, _ = component
    local = QuadraticResidues(a._ring, modulus)
    arithmetic = local._arithmetic
    if modulus._content == 1:
        return prime_power_roots(arithmetic.reduce(a), k, p, exponent)
    if exponent > 1:
        larger = _next_larger(modulus, prime, p)
        lower = _primary_roots(a, k, component._replace(exponent=exponent - 1), larger)
        check_root_count(lower.total, force=False)
        return _lift_roots(local, prime, larger, a, k, lower.values)
    if a in prime:
        return Roots(1, iter([0]))
    members = (member for member in local._search_order() if member != arithmetic.zero)
    roots = cyclic_roots(arithmetic, local.size - 1, members, arithmetic.reduce(a), k)
    return Roots(roots.total, map(arithmetic.lift, roots.values))


def _next_larger(modulus: Ideal, prime: Ideal, p: int) -> Ideal:
    """An ideal that exceeds the modulus by one copy of the residue field."""
    if prime.is_invertible():
        return modulus / prime
    if modulus._index > 1:
        return modulus + modulus._content * modulus._index // p
    return prime * (modulus._content // p)


def _lift_roots(
    local: QuadraticResidues, prime: Ideal, larger: Ideal, a: QuadraticInteger, k: int, lower: Iterable[Any]
) -> Roots:
    """Hensel's step. A simple root lifts in one way; a multiple root in every way or in none."""
    simple, multiple = [], []
    for x in map(local, lower):
        slope, error = k * x ** (k - 1), x**k - a
        if slope.is_unit():
            simple.append((x - error / slope).lift())
        elif not error:
            multiple.append(x.lift())
    step = next(z for z in larger._numerators() if z not in local._ideal)
    digits = QuadraticResidues(local._domain, prime)
    spread = (x + step * digit.lift() for x in multiple for digit in digits)
    return Roots(len(simple) + len(multiple) * digits.size, itertools.chain(simple, spread))


def _solve(ring: QuadraticRing, congruences: list[tuple[QuadraticInteger, Any]]) -> tuple[QuadraticInteger, Ideal]:
    x, lcm = ring.zero, ring.ideal(1)
    for residue, modulus in congruences:
        ideal = as_modulus(ring, modulus)
        first, second = lcm._numerators()
        coefficients = express(residue - x, (first, second, *ideal._numerators()))
        if coefficients is None:
            raise inconsistent(residue, modulus)
        x += coefficients[0] * first + coefficients[1] * second
        lcm &= ideal
        x = x._like(*lcm._reduce(x._a, x._b))
    return x, lcm


def crt(ring: QuadraticRing, residues: Iterable[Any], moduli: Iterable[Any]) -> QuadraticInteger:
    x, lcm = _solve(ring, [(ring(residue), modulus) for residue, modulus in paired(residues, moduli)])
    try:
        generator = lcm._generator()
    except LimitError:  # the generator would only make the answer shorter
        generator = None
    return x if generator is None else divide(x, generator)[1]
