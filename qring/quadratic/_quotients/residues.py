"""The quotients of a quadratic ring, and its Chinese remainder theorem."""

from __future__ import annotations

import functools
import numbers
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import gmpy2
from gmpy2 import mpz
from sympy import Expr

from polyff._runtime.policy import Kernels
from qring._arith.moduli import KERNEL_BOUND
from qring._arith.remainders import inconsistent, paired
from qring.errors import LimitError
from qring.modular import Residues
from qring.modular._roots import Roots, prime_power_roots
from qring.modular._structure import Compiled, Component, Factoring, Layer
from qring.quadratic import _pickling
from qring.quadratic._ideals import Ideal
from qring.quadratic._integers import division, lattices, prime_ideals
from qring.quadratic._integers.elements import ZERO
from qring.quadratic._integers.lattices import WHOLE, Lattice
from qring.quadratic._quotients.congruences import Coset, meet
from qring.quadratic._quotients.moduli import CyclicModulus, PairModulus, quotient
from qring.quadratic._quotients.roots import primary_roots

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing

_ZERO, _ONE = mpz(0), mpz(1)

_KERNELS = Kernels("residues of a ring modulo an integer", "qring.quadratic._quotients.kernel", 4.0, in_loops=True)
_PAIR_BOUND = 1 << 31


class QuadraticResidues(Residues["QuadraticInteger"]):
    """The quotient of a quadratic ring by an element or an ideal. The prime of each component is a lattice."""

    _arithmetic: CyclicModulus | PairModulus

    def __init__(self, ring: QuadraticRing, modulus: Any) -> None:
        self._domain = ring
        self._modulus = modulus = modulus if isinstance(modulus, Ideal) else ring(modulus)
        if isinstance(modulus, Ideal) or not modulus or modulus._b:
            lattice = ring._modulus(modulus)._lattice
        else:
            lattice = abs(modulus._a), _ONE, _ZERO
        self._lattice, self._key = lattice, (ring._discriminant, lattice)
        self._arithmetic = quotient(ring, lattice)
        if lattice[0] == 1 < lattice[1] < KERNEL_BOUND:
            self._word_size = int(lattice[1])

    @property
    def modulus(self) -> QuadraticInteger | Ideal:
        """The element or ideal that the ring was made from."""
        return self._modulus

    @property
    def _ideal(self) -> Ideal:
        return Ideal._of(self._domain, self._lattice)

    def __repr__(self) -> str:
        return f"{self._domain}.residues({self._modulus})"

    def _latex(self, printer: object = None) -> str:
        modulus = self._modulus._latex()
        ideal = modulus if isinstance(self._modulus, Ideal) else rf"\left({modulus}\right)"
        return f"{self._domain._latex()}/{ideal}"

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickling.restore_residues, (_pickling.VERSION, self._domain, self._modulus)

    def _accepts(self, value: Any) -> bool:
        is_integer = hasattr(value, "__index__") and not hasattr(value, "__len__")
        return is_integer or isinstance(value, self._domain.dtype | numbers.Number | Expr)

    def _reduce(self, value: Any) -> Any:
        return self._arithmetic.from_pair((value, _ZERO) if type(value) is int else self._domain(value)._pair)

    def _with_modulus(self, text: str) -> QuadraticResidues:
        return QuadraticResidues(self._domain, self._domain.ideal(text))

    def _lift(self, value: Any) -> QuadraticInteger:
        z = self._arithmetic.to_pair(value)
        if not isinstance(self._modulus, Ideal):
            z = division.div(self._domain._discriminant, z, self._modulus._pair)[1]
        return self._domain(*z)

    def _compiled(self, saving: float) -> Compiled | None:
        content, index, _ = self._lattice
        if index == 1 < content < _PAIR_BOUND and _KERNELS.repays(saving):
            return _KERNELS.compiled.PairWord(self._domain._discriminant, int(content))
        return super()._compiled(saving)

    def _search_order(self) -> Iterator[Any]:
        return self._arithmetic.search_order()

    def _factor_modulus(self, factoring: Factoring) -> list[Component]:
        ring, components = self._domain, []
        for prime, exponent in prime_ideals.factor(ring._discriminant, self._lattice, factoring.primes_of).items():
            p = int(prime[0] * prime[1])
            if ring.conductor % p == 0:
                # This part of the modulus is no power of its prime, so the exponent is that of p in its norm. If p
                # divides it and it is not (p), it lies in prime^2, and the units then have a quotient (Z/p)^2.
                exponent, divisible = gmpy2.remove(self.size, p)[1], self._lattice[0] % p == 0
                degree, cyclic = 1, exponent <= 2 or (p > 2 and not divisible)
            elif prime[0] == p:
                degree, cyclic = 2, exponent == 1
            elif ring._discriminant % p:
                degree, cyclic = 1, p > 2 or exponent <= 2
            else:
                degree, cyclic = 1, exponent <= (3 if p == 2 else 2)
            components.append(Component(prime, exponent, p, degree, cyclic))
        return components

    def _splits(self, component: Component) -> bool:
        return gmpy2.kronecker(self._domain._discriminant, component.characteristic) == 1

    def _primary_part(self, component: Component) -> Lattice:
        """The part of the modulus that lies in this prime."""
        if self._splits(component):
            return lattices.power(self._domain._discriminant, component.prime, component.exponent)
        content, index = (n // gmpy2.remove(n, component.characteristic)[0] for n in self._lattice[:2])
        return content, index, self._lattice[2] % index

    def _modulo_prime(self, component: Component) -> QuadraticResidues:
        return QuadraticResidues(self._domain, Ideal._of(self._domain, component.prime))

    def _idempotent(self, component: Component) -> Any:
        """An integer parts the primes above p from the others. Of two above p, r + w lies in just one."""
        D, p, (content, index, _) = self._domain._discriminant, component.characteristic, self._lattice
        rest, depth = gmpy2.remove(content * index, p)
        power = mpz(p) ** depth
        if content % p or not self._splits(component):
            return self._arithmetic.from_pair((rest * pow(rest, -1, power), _ZERO))
        own = lattices.power(D, component.prime, depth)
        other = lattices.conjugate(D, own)[2]
        scale = rest * pow(rest * (other - own[2]), -1, power)
        return self._arithmetic.from_pair((scale * other, scale))

    def _local_roots(self, value: Any, k: int, component: Component, most: float) -> Roots:
        a, part = self._arithmetic.to_pair(value), self._primary_part(component)
        if part[0] == 1:
            roots = prime_power_roots(lattices.reduce(part, a)[0], k, component.characteristic, component.exponent)
            pairs: Iterator[Any] = ((root, _ZERO) for root in roots.values)
        else:
            roots = primary_roots(self._domain, lattices.reduce(part, a), k, part, component.prime, most)
            pairs = roots.values
        return Roots(roots.total, map(self._arithmetic.from_pair, pairs))

    def _layers(self, component: Component) -> Iterator[Layer]:
        """If the ideal B holds A^2, then (1 + A)/(1 + B) is A/B, whose Hermite bases give two layers."""
        if component.exponent == 1:
            return
        D, upper, part = self._domain._discriminant, component.prime, self._primary_part(component)
        while upper != part:
            lower = lattices.total(D, lattices.product(D, upper, upper), part)
            (width, _), slanted = lattices.basis(upper)
            yield Layer(
                self._domain._element(slanted), int(lower[0] // upper[0]), functools.partial(_digit, lower, 1, upper[0])
            )
            yield Layer(width, int(lower[0] * lower[1] // width), functools.partial(_digit, lower, 0, width))
            upper = lower


def _digit(lattice: Lattice, coordinate: int, step: int, z: QuadraticInteger) -> int:
    return lattices.reduce(lattice, z._pair)[coordinate] // step


def crt(ring: QuadraticRing, residues: Iterable[Any], moduli: Iterable[Any]) -> QuadraticInteger:
    solutions: Coset = ZERO, WHOLE
    for residue, modulus in [(ring(residue), modulus) for residue, modulus in paired(residues, moduli)]:
        common = meet(ring.discriminant, solutions, (residue._pair, ring._modulus(modulus)._lattice))
        if common is None:
            raise inconsistent(residue, modulus)
        solutions = common
    x, lcm = solutions
    try:
        generator = Ideal._of(ring, lcm)._generator()
    except LimitError:  # the generator would only make the answer shorter
        generator = None
    return ring(*(x if generator is None else division.div(ring.discriminant, x, generator._pair)[1]))
