"""What Z/n and the quotients of a quadratic ring share: their elements, and the algorithms on them."""

from __future__ import annotations

import abc
import math
from collections.abc import Callable, Iterator
from typing import Any, Generic, SupportsIndex, TypeVar

from polyff._runtime.arguments import Divisors, Rng, as_choice, as_divisors, as_integer, as_rng, brief, decimal
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.policy import Kernels
from polyff._runtime.timeouts import within
from qring._arith.moduli import Modulus
from qring.errors import NoSolutionError, NotInvertibleError, RingMismatchError
from qring.modular._logarithms.cycle import METHODS, Memory, Request
from qring.modular._logarithms.dispatch import as_bounds, bounded_logarithm, logarithm, order_of
from qring.modular._roots import LISTED_ROOTS, Roots, joined, listed
from qring.modular._structure import Compiled, Component, Factoring, Layer
from qring.modular._units import UnitGroup

_T = TypeVar("_T")

_COMPARED_SQUARE_ROOTS = 1 << 12

_KERNELS = Kernels("residues modulo a word", "qring.modular._kernel", 6.0, in_loops=True)
_KERNEL_SAVING = 2e-5  # seconds, for an order or a root


class Residues(abc.ABC, Generic[_T]):
    """A residue ring. Call it to make an element; iterate over it to get them all.

    It takes a number, its text, or the text of one of its residues. Its parameter is the type of ``Residue.lift``.
    """

    # The methods that a subclass gives take and return raw residues, which are those of ``_arithmetic``.
    _arithmetic: Modulus
    _key: Any  # equal for equal rings
    _word_size = 0  # n, if the raw residues are the integers modulo an n that the kernels take

    # What is found on first use.
    _word: Compiled | None = None
    _memory: Memory | None = None
    _known_components: list[Component] | None = None
    _known_totient_factors: dict[int, int] | None = None

    @property
    @abc.abstractmethod
    def modulus(self) -> object:
        """What the ring was made from."""

    @abc.abstractmethod
    def _latex(self, printer: object = None) -> str: ...

    @abc.abstractmethod
    def _accepts(self, value: Any) -> bool:
        """Whether an operator should try to reduce the value."""

    @abc.abstractmethod
    def _reduce(self, value: Any) -> Any:
        """The residue of a caller's number, or of its text."""

    @abc.abstractmethod
    def _with_modulus(self, text: str) -> Residues[_T]:
        """The quotient of the same ring by the modulus that prints so."""

    @abc.abstractmethod
    def _factor_modulus(self, factoring: Factoring) -> list[Component]: ...

    @abc.abstractmethod
    def _modulo_prime(self, component: Component) -> Residues[_T]: ...

    @abc.abstractmethod
    def _idempotent(self, component: Component) -> Any:
        """The residue that is 1 modulo this prime power, and 0 modulo the others."""

    @abc.abstractmethod
    def _local_roots(self, value: Any, k: int, component: Component, most: float) -> Roots:
        """Residues that are the k-th roots modulo one prime power. They need not be counted past ``most``."""

    @abc.abstractmethod
    def _layers(self, component: Component) -> Iterator[Layer]:
        """Their steps, and what their digits are taken of, are numbers of the ring."""

    @abc.abstractmethod
    def _lift(self, value: Any) -> _T: ...

    def _search_order(self) -> Iterator[Any]:
        return map(self._arithmetic.residue, range(self.size))

    def _residue(self, value: Any) -> Residue[_T]:
        return Residue(self, value)

    def _compiled(self, saving: float) -> Compiled | None:
        if self._word is None and self._word_size and _KERNELS.repays(saving):
            self._word = _KERNELS.compiled.Word(self._word_size)
        return self._word

    def _components(self, factoring: Factoring) -> list[Component]:
        if self._known_components is None:
            self._known_components = self._factor_modulus(factoring)
        return self._known_components

    def _residue_field(self, component: Component) -> Residues[_T]:
        field = self._modulo_prime(component)
        field._known_components = [component._replace(exponent=1, is_cyclic=True)]
        return field

    def _totient(self, factoring: Factoring) -> int:
        return math.prod([component.totient for component in self._components(factoring)])

    def _totient_factors(self, factoring: Factoring) -> dict[int, int]:
        if self._known_totient_factors is None:
            factors: dict[int, int] = {}
            for _, exponent, p, degree, _ in self._components(factoring):
                parts = [factoring.primes_of(n) for n in (p - 1, p + 1)[:degree]]
                if exponent > 1:
                    parts.append({p: degree * (exponent - 1)})
                for part in parts:
                    for prime, count in part.items():
                        factors[prime] = factors.get(prime, 0) + count
            self._known_totient_factors = factors
        return self._known_totient_factors

    @property
    def size(self) -> int:
        """The number of residues."""
        return int(self._arithmetic.size)

    def __call__(self, value: object) -> Residue[_T]:
        if isinstance(value, Residue):
            if value._ring is not self and value._ring != self:
                raise self._mismatch(value)
            return value
        if isinstance(value, str):
            value = self._without_modulus(value)
        return Residue(self, self._reduce(value))

    def _without_modulus(self, text: str) -> str:
        number, marked, modulus = text.strip().partition("(mod")
        if not marked or not modulus.endswith(")"):
            return text
        if self._with_modulus(modulus[:-1]) != self:
            raise self._mismatch(text)
        return number

    def _mismatch(self, value: object) -> RingMismatchError:
        return RingMismatchError(f"{brief(value)} is not a residue modulo {brief(self.modulus)}")

    def __iter__(self) -> Iterator[Residue[_T]]:
        return (Residue(self, self._arithmetic.residue(index)) for index in range(self.size))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Residues) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def totient(self, *, factors: Divisors = None, timeout: float | None = None, force: bool = False) -> int:
        """The number of units.

        Args:
            factors: Known divisors of the number of residues.

        >>> from qring.modular import ResidueRing
        >>> ResidueRing(160).totient()
        64
        """
        with within(timeout, "the totient"):
            return self._totient(Factoring(as_divisors(factors), force))

    def generator(self, *, factors: Divisors = None, timeout: float | None = None, force: bool = False) -> Residue[_T]:
        """A residue whose powers are all the units: in Z/n, the least primitive root.

        Args:
            factors: Known divisors of the number of residues, or of the number of units.

        Raises:
            NoSolutionError: The units are not cyclic.

        >>> from qring.modular import ResidueRing
        >>> ResidueRing(41).generator()
        6 (mod 41)
        """
        with within(timeout, "the search for a generator"):
            return Residue(self, self._generator(Factoring(as_divisors(factors), force)))

    def _generator(self, factoring: Factoring) -> Any:
        if (word := self._compiled(_KERNEL_SAVING)) and (generator := word.generator()):
            return generator
        arithmetic, components, totient = self._arithmetic, self._components(factoring), self._totient(factoring)
        cyclic = all(component.is_cyclic for component in components)
        if not cyclic or math.lcm(*(component.totient for component in components)) != totient:
            raise NoSolutionError(f"there is no generator: the units modulo {brief(self.modulus)} are not cyclic")
        exponents = [totient // prime for prime in sorted(self._totient_factors(factoring))]
        for candidate in self._search_order():
            checkpoint()
            is_primitive = all(arithmetic.power(candidate, exponent) != arithmetic.one for exponent in exponents)
            if is_primitive and arithmetic.inverse(candidate) is not None:
                return candidate
        raise AssertionError("a cyclic group has a generator")

    def unit_group(
        self, *, factors: Divisors = None, timeout: float | None = None, force: bool = False
    ) -> UnitGroup[_T]:
        """The group of units, with its invariants, generators and logarithms.

        Args:
            factors: Known divisors of the number of residues, or of the number of units.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1).residues(25).unit_group().invariants
        (20, 20)
        """
        with within(timeout, "the unit group"):
            return UnitGroup._of(self, Factoring(as_divisors(factors), force))

    def _roots(self, value: Any, k: int, factoring: Factoring, most: float) -> Roots:
        components = self._components(factoring)
        local = [self._local_roots(value, k, component, most) for component in components]
        return joined(self._arithmetic, local, map(self._idempotent, components))


class Residue(Generic[_T]):
    """An immutable element of a residue ring. It mixes with the numbers that the ring reduces."""

    __slots__ = ("_ring", "_value")

    def __init__(self, ring: Residues[_T], value: Any) -> None:
        self._ring = ring
        self._value = value

    @property
    def ring(self) -> Residues[_T]:
        """The residue ring."""
        return self._ring

    def lift(self) -> _T:
        """The representative: in Z/n an integer from 0 to n - 1, and otherwise a ring element.

        Modulo an element it is the remainder, as ``pow`` gives it. Modulo an ideal it lies in the box of its basis.

        >>> from qring.modular import ResidueRing
        >>> ResidueRing(7)(-1).lift()
        6
        """
        return self._ring._lift(self._value)

    def __int__(self) -> int:
        return int(self._number())

    def __bool__(self) -> bool:
        return bool(self._value != self._ring._arithmetic.zero)

    def _texts(self, show: Callable[[Any], str]) -> list[str]:
        return [decimal(x) if isinstance(x, int) else show(x) for x in (self.lift(), self._ring.modulus)]

    def __repr__(self) -> str:
        value, modulus = self._texts(str)
        return f"{value} (mod {modulus})"

    def _latex(self, printer: object = None) -> str:
        value, modulus = self._texts(lambda x: x._latex())
        return rf"{value} \pmod{{{modulus}}}"

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._ring, (self._number(),)

    def __eq__(self, other: object) -> bool:
        try:
            value = self._ring._reduce(other) if type(other) is int else self._operand(other)
        except (TypeError, ValueError):
            return False
        return NotImplemented if value is None else bool(self._value == value)

    def __hash__(self) -> int:
        return hash(self._number())  # not of the lift, which differs between associate moduli

    def _number(self) -> Any:
        return self._ring._arithmetic.lift(self._value)

    def _operand(self, other: Any) -> Any:
        """Its raw residue, or None if it is no number."""
        ring = self._ring
        if isinstance(other, Residue):
            return other._value if other._ring is ring else ring(other)._value
        return ring._reduce(other) if type(other) is int or ring._accepts(other) else None

    def __pos__(self) -> Residue[_T]:
        return self

    def __neg__(self) -> Residue[_T]:
        arithmetic = self._ring._arithmetic
        return Residue(self._ring, arithmetic.subtract(arithmetic.zero, self._value))

    def __add__(self, other: object) -> Residue[_T]:
        ring, value = self._ring, self._operand(other)
        return NotImplemented if value is None else Residue(ring, ring._arithmetic.add(self._value, value))

    __radd__ = __add__

    def __sub__(self, other: object) -> Residue[_T]:
        ring, value = self._ring, self._operand(other)
        return NotImplemented if value is None else Residue(ring, ring._arithmetic.subtract(self._value, value))

    def __rsub__(self, other: object) -> Residue[_T]:
        return (-self).__add__(other)

    def __mul__(self, other: object) -> Residue[_T]:
        ring, value = self._ring, self._operand(other)
        return NotImplemented if value is None else Residue(ring, ring._arithmetic.multiply(self._value, value))

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Residue[_T]:
        value = self._operand(other)
        return NotImplemented if value is None else self * Residue(self._ring, value).inverse()

    def __rtruediv__(self, other: object) -> Residue[_T]:
        value = self._operand(other)
        return NotImplemented if value is None else Residue(self._ring, value) * self.inverse()

    def __pow__(self, exponent: SupportsIndex) -> Residue[_T]:
        if type(exponent) is not int:
            exponent = as_integer(exponent, "the exponent")
        if exponent < 0:
            return self.inverse() ** -exponent
        return Residue(self._ring, self._ring._arithmetic.power(self._value, exponent))

    def is_unit(self) -> bool:
        """Whether it has an inverse: that is, whether it is coprime to the modulus.

        >>> from qring.modular import ResidueRing
        >>> ResidueRing(10)(3).is_unit(), ResidueRing(10)(4).is_unit()
        (True, False)
        """
        return self._ring._arithmetic.inverse(self._value) is not None

    def inverse(self) -> Residue[_T]:
        """The residue whose product with this one is 1.

        Raises:
            NotInvertibleError: It is no unit.

        >>> from qring.modular import ResidueRing
        >>> ResidueRing(160)(9).inverse()
        89 (mod 160)
        """
        value = self._ring._arithmetic.inverse(self._value)
        if value is None:
            raise NotInvertibleError(f"{self._brief()} has no inverse: it shares a factor with the modulus")
        return Residue(self._ring, value)

    def order(self, *, factors: Divisors = None, timeout: float | None = None, force: bool = False) -> int:
        """The least k > 0 for which the k-th power is 1.

        Args:
            factors: Known divisors of the order, or of the number of residues.

        Raises:
            NotInvertibleError: It is no unit.

        >>> from qring.modular import ResidueRing
        >>> ResidueRing(13)(5).order()
        4
        """
        word = self._ring._compiled(_KERNEL_SAVING) if timeout is factors is None else None
        if word and (order := word.order(self._value)):
            return order
        if not self.is_unit():
            raise NotInvertibleError(f"{self._brief()} has no order: it shares a factor with the modulus")
        with within(timeout, "the search for the order"):
            return order_of(self._ring, self._value, Factoring(as_divisors(factors), force))

    def _word_roots(self, k: int) -> list[Any] | None:
        word = self._ring._compiled(_KERNEL_SAVING)
        return word.roots(self._value, k) if word else None

    def nth_roots(
        self, k: SupportsIndex, *, factors: Divisors = None, timeout: float | None = None, force: bool = False
    ) -> list[Residue[_T]]:
        """Every k-th root, in a fixed order (ascending, in Z/n). The list is empty if there is none.

        Args:
            k: The exponent, from 1 up.
            factors: Known divisors of the number of residues.
            force: Lifts the limit of 2^20 roots, and those of factoring.

        >>> from qring.modular import ResidueRing
        >>> ResidueRing(13)(8).nth_roots(3), ResidueRing(13)(2).nth_roots(3)
        ([2 (mod 13), 5 (mod 13), 6 (mod 13)], [])
        """
        ring, k = self._ring, as_integer(k, "k", minimum=1)
        if timeout is factors is None and (found := self._word_roots(k)) is not None:
            return [Residue(ring, root) for root in found]
        with within(timeout, "the search for roots"):
            most = math.inf if force else LISTED_ROOTS.most
            roots = ring._roots(self._value, k, Factoring(as_divisors(factors), force), most)
            return [Residue(ring, value) for value in listed(roots, force)]

    def sqrt(self, *, factors: Divisors = None, timeout: float | None = None, force: bool = False) -> Residue[_T]:
        """A square root: the first of ``nth_roots(2)``, unless there are more than 4096.

        Args:
            factors: Known divisors of the number of residues.

        Raises:
            NoSolutionError: It is no square.

        >>> from qring.modular import ResidueRing
        >>> ResidueRing(13)(3).sqrt()
        4 (mod 13)
        """
        if timeout is factors is None and (found := self._word_roots(2)):
            return Residue(self._ring, found[0])
        with within(timeout, "the search for a root"):
            roots = self._ring._roots(self._value, 2, Factoring(as_divisors(factors), force), _COMPARED_SQUARE_ROOTS)
            if not roots.total:
                raise NoSolutionError(f"{self._brief()} has no square root")
            root = min(roots.values) if roots.total <= _COMPARED_SQUARE_ROOTS else next(roots.values)
        return Residue(self._ring, root)

    def log(
        self,
        base: object,
        *,
        bounds: tuple[SupportsIndex, SupportsIndex] | None = None,
        method: str = "auto",
        factors: Divisors = None,
        timeout: float | None = None,
        force: bool = False,
        rng: Rng = None,
    ) -> int:
        """The least x >= 0 with base^x equal to this residue. It is checked by a power.

        Args:
            base: A residue, or anything that the ring reduces. Neither it nor this residue needs to be a unit.
            bounds: A pair (low, high), to ask for the least x with low <= x < high instead. The time then goes by the
                square root of high - low, whatever the modulus. For a base that is a unit, low may be negative.
            method: ``"auto"`` takes the fastest for each prime q in the order of the base. ``"pohlig-hellman"`` takes
                no index calculus, and ``"index-calculus"`` takes it for every q above 2^16.
            factors: Known divisors of the order of the base, or of the number of residues.
            force: Go on although it would take more than about a day.

        Raises:
            NoSolutionError: There is no such x.

        Small exponents are tried first. Then Pohlig and Hellman's reduction leaves one problem for each q, which goes
        to Pollard's rho or to index calculus. The ring keeps what the second has solved, so its later logarithms are
        quick.

        >>> from qring.modular import ResidueRing
        >>> ResidueRing(13)(7).log(2), ResidueRing(6)(4).log(2), ResidueRing(13)(7).log(2, bounds=(100, 200))
        (11, 2, 107)
        >>> ResidueRing(265390227570863)(184500076053622).log(2, method="index-calculus")
        17835221372061
        """
        ring, root = self._ring, self._ring(base)
        request = Request(as_choice(method, "method", METHODS), Factoring(as_divisors(factors), force), as_rng(rng))
        interval = None if bounds is None else as_bounds(bounds)
        with within(timeout, "the logarithm"):
            if interval is None:
                log = logarithm(ring, self._value, root._value, request)
            else:
                log = bounded_logarithm(ring, self._value, root._value, *interval, request)
            if log is not None and (root**log)._value != self._value:
                raise AssertionError(f"the logarithm found for {self._brief()} failed its check")
        if log is None:
            claim = f"{self._brief()} is not a power of {brief(root.lift())}"
            if interval is not None:
                claim += f" with an exponent from {brief(interval[0])} to {brief(interval[1] - 1)}"
            raise NoSolutionError(f"there is no logarithm: {claim}")
        return log

    def _brief(self) -> str:
        return f"{brief(self.lift())} modulo {brief(self._ring.modulus)}"
