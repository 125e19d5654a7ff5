"""The group of units of a residue ring."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, SupportsIndex, TypeVar

import gmpy2

from polyff._arith.orders import expand
from polyff._runtime.arguments import Rng, as_integer, brief, decimal
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.pickling import Versioned
from polyff._runtime.timeouts import within
from qring.errors import NotInvertibleError
from qring.modular._structure import Component, Factoring

if TYPE_CHECKING:
    from qring.modular._residue import Residue, Residues

_T = TypeVar("_T")


class _Cyclic(NamedTuple):
    """A cyclic factor: a raw residue, and its factored order."""

    generator: Any
    order: dict[int, int]


class _LocalUnits:
    """The units that are 1 at every component but one: those of its residue field, times a p-group.

    The p-group has a generator for each layer. Their relations are brought to Smith's form.
    """

    def __init__(self, ring: Residues[Any], component: Component, factoring: Factoring) -> None:
        self._arithmetic = arithmetic = ring._arithmetic
        self._idempotent = ring._idempotent(component)
        self._field = field = ring._residue_field(component)
        p, size = component.characteristic, field.size ** (component.exponent - 1)
        primitive = field._generator(factoring)
        generator = arithmetic.power(self._one_plus(field._arithmetic.lift(primitive) - 1), size)
        self._base = field(arithmetic.lift(generator))
        self.factors = [_Cyclic(generator, field._totient_factors(factoring))]
        self._layers = [layer for layer in ring._layers(component) if layer.order > 1]
        self._generators = [self._one_plus(layer.step) for layer in self._layers]
        self._inverses = list(map(arithmetic.inverse, self._generators))
        self._forms: list[list[int]] = []
        if self._layers:
            self._diagonalise(p, size)

    def _one_plus(self, number: Any) -> Any:
        arithmetic = self._arithmetic
        return arithmetic.add(arithmetic.one, arithmetic.multiply(arithmetic.reduce(number), self._idempotent))

    def _digits(self, unit: Any) -> list[int]:
        """The exponents of the layers' generators in a unit that is 1 in the residue field."""
        arithmetic, digits = self._arithmetic, []
        for layer, inverse in zip(self._layers, self._inverses, strict=True):
            checkpoint()
            digits.append(int(layer.digit(arithmetic.lift(unit) - 1)))
            unit = arithmetic.multiply(unit, arithmetic.power(inverse, digits[-1]))
        return digits

    def _diagonalise(self, p: int, size: int) -> None:
        """Add the p-group's cyclic factors, each with the linear form that gives its exponent from the digits."""
        arithmetic, generators, rows = self._arithmetic, dict(enumerate(self._generators)), []
        for place, layer in enumerate(self._layers):
            rows.append(self._digits(arithmetic.power(generators[place], layer.order)))
            rows[-1][place] = -layer.order % size
        forms = {column: [int(column == place) for place in generators] for column in generators}
        while rows:
            order, place, column = min((math.gcd(row[j], size), i, j) for i, row in enumerate(rows) for j in forms)
            row, generator, form = rows.pop(place), generators.pop(column), forms.pop(column)
            scale = pow(row[column] // order or 1, -1, size)
            pivot = [entry * scale % size for entry in row]
            rows = [_less(row, row[column] // order, pivot, size) for row in rows]
            for other, other_generator in generators.items():
                checkpoint()
                generator = arithmetic.multiply(generator, arithmetic.power(other_generator, pivot[other] // order))
                forms[other] = _less(forms[other], pivot[other] // order, form, size)
            if order > 1:
                self.factors.append(_Cyclic(generator, {p: gmpy2.remove(order, p)[1]}))
                self._forms.append(form)

    def exponents(self, unit: Any, factoring: Factoring, rng: Rng) -> list[int]:
        """One for each of the factors. They are not reduced."""
        arithmetic, image = self._arithmetic, self._field(self._arithmetic.lift(unit))
        x = image.log(self._base, factors=factoring.divisors, force=factoring.force, rng=rng)
        if not self._forms:
            return [x]
        rest = arithmetic.multiply(unit, arithmetic.power(self.factors[0].generator, self._field.size - 1 - x))
        digits = self._digits(rest)
        return [x, *(sum(map(int.__mul__, form, digits)) for form in self._forms)]


def _less(row: list[int], multiple: int, pivot: list[int], modulus: int) -> list[int]:
    return [(entry - multiple * other) % modulus for entry, other in zip(row, pivot, strict=True)]


class UnitGroup(Versioned, Generic[_T]):
    """The units of a residue ring, as a product of cyclic groups. ``R.unit_group()`` makes it.

    Attributes:
        ring: The residue ring.
        order: The number of units.
        invariants: The orders of the cyclic factors, each a multiple of the next, as in PARI.
        generators: A residue for each factor. They are the same in every run.

    >>> from qring.modular import ResidueRing
    >>> U = ResidueRing(160).unit_group()
    >>> U, U.order
    (<unit group of ResidueRing(160): C8 x C4 x C2>, 64)
    """

    _ATTRIBUTES = ("_ring", "_primes", "_locals", "_parts", "_invariants", "_generators")

    def __init__(self, *arguments: object) -> None:
        raise TypeError("a UnitGroup is made by R.unit_group()")

    @classmethod
    def _of(cls, ring: Residues[_T], factoring: Factoring) -> UnitGroup[_T]:
        group = object.__new__(cls)
        group._build(ring, factoring)
        return group

    def _build(self, ring: Residues[_T], factoring: Factoring) -> None:
        """Invariant i is made of the i-th largest power of each prime among the orders of the cyclic factors."""
        self._ring, arithmetic, components = ring, ring._arithmetic, ring._components(factoring)
        self._locals = [_LocalUnits(ring, component, factoring) for component in components]
        factors = [factor for local in self._locals for factor in local.factors]
        powers = defaultdict(list)
        for place, factor in enumerate(factors):
            for prime, exponent in factor.order.items():
                powers[prime].append((prime**exponent, place))
        self._primes = tuple(sorted({*powers, *(component.characteristic for component in components)}))
        # For each invariant: the part of it that a cyclic factor gives, by the place of that factor.
        self._parts: list[dict[int, int]] = [{} for _ in range(max(map(len, powers.values()), default=0))]
        for listed in powers.values():
            for parts, (power, place) in zip(self._parts, sorted(listed, reverse=True), strict=False):
                parts[place] = parts.get(place, 1) * power
        self._invariants = tuple(math.prod(parts.values()) for parts in self._parts)
        self._generators = []
        for parts in self._parts:
            generator = arithmetic.one
            for place, part in parts.items():
                checkpoint()
                whole, order = factors[place]
                generator = arithmetic.multiply(generator, arithmetic.power(whole, _selector(part, expand(order))))
            self._generators.append(generator)

    @property
    def ring(self) -> Residues[_T]:
        return self._ring

    @property
    def order(self) -> int:
        return math.prod(self._invariants)

    @property
    def invariants(self) -> tuple[int, ...]:
        return self._invariants

    @property
    def generators(self) -> tuple[Residue[_T], ...]:
        return tuple(map(self._ring._residue, self._generators))

    def log(
        self, unit: object, *, timeout: float | None = None, force: bool = False, rng: Rng = None
    ) -> tuple[int, ...]:
        """The exponents of the generators whose product is the unit. They are checked by that product.

        It takes one logarithm in each residue field, as ``Residue.log`` does.

        Args:
            unit: A residue, or anything that the ring reduces.
            force: Go on although a logarithm would take more than about a day.

        Raises:
            NotInvertibleError: It is no unit.

        >>> from qring.modular import ResidueRing
        >>> U = ResidueRing(41).unit_group()
        >>> U.generators, U.log(36)
        ((6 (mod 41),), (2,))
        """
        residue, factoring = self._ring(unit), Factoring(self._primes, force)
        if not residue.is_unit():
            raise NotInvertibleError(f"{residue._brief()} is no unit: it shares a factor with the modulus")
        with within(timeout, "the logarithm"):
            found = [x for local in self._locals for x in local.exponents(residue._value, factoring, rng)]
            exponents = tuple(
                sum(found[place] * _selector(part, invariant) for place, part in parts.items()) % invariant
                for parts, invariant in zip(self._parts, self._invariants, strict=True)
            )
            if self.exp(exponents) != residue:
                raise AssertionError(f"the logarithm found for {residue._brief()} failed its check")
        return exponents

    def exp(self, exponents: Iterable[SupportsIndex]) -> Residue[_T]:
        """The product of the generators to these powers. It undoes ``log``.

        >>> from qring.modular import ResidueRing
        >>> ResidueRing(41).unit_group().exp([2])
        36 (mod 41)
        """
        if not isinstance(exponents, Iterable):
            raise TypeError(f"exponents must be a list of integers, not {brief(exponents)}")
        vector = [as_integer(exponent, "each exponent") for exponent in exponents]
        if len(vector) != len(self._invariants):
            raise ValueError(
                f"there must be one exponent for each generator: {len(self._invariants)}, not {len(vector)}"
            )
        powers = (g ** (x % n) for g, x, n in zip(self.generators, vector, self._invariants, strict=True))
        return math.prod(powers, start=self._ring(1))

    def __eq__(self, other: object) -> bool:
        return self._ring == other._ring if isinstance(other, UnitGroup) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._ring)

    def __repr__(self) -> str:
        shape = " x ".join(f"C{decimal(n)}" for n in self._invariants) or "trivial"
        return f"<unit group of {self._ring}: {shape}>"

    def _latex(self, printer: object = None) -> str:
        shape = r" \times ".join(f"C_{{{decimal(n)}}}" for n in self._invariants) or "1"
        return rf"\left({self._ring._latex()}\right)^\times \cong {shape}"

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def _stored(self) -> dict[str, Any]:
        """With the primes, nothing needs to be factored again."""
        return {"ring": self._ring, "primes": self._primes}

    def _restore(self, **stored: Any) -> None:
        self._build(stored["ring"], Factoring(stored["primes"]))


def _selector(part: int, whole: int) -> int:
    """The number that is 1 modulo a part of the whole, and 0 modulo the rest, which is prime to it."""
    rest = whole // part
    return rest * pow(rest, -1, part)
