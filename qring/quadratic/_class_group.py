"""The class group of an order: that of its forms, in the words of ideals."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, SupportsIndex

from polyff._runtime.arguments import Divisors
from qring.forms import ClassGroup, QuadraticForm
from qring.quadratic import _pickling
from qring.quadratic._ideals import Ideal, as_ideal

if TYPE_CHECKING:
    from qring.quadratic._ring import QuadraticRing


class IdealClassGroup:
    """The invertible ideals of an order, modulo the principal ones. ``K.class_group()`` makes it.

    ``len`` gives its order, and iterating gives a reduced ideal of each class, one at a time.

    Attributes:
        ring: The order.
        narrow: Whether only the ideals with a generator of positive norm count as principal.
        order: The class number.
        invariants: The orders of the cyclic factors, each a multiple of the next, as in PARI.
        generators: A reduced ideal for each factor.
        regulator: The logarithm of the fundamental unit, as a float. It is 1.0 in an imaginary ring.
        unit_norm: The norm of that unit. It is 1 in an imaginary ring.
        assumes: None if all this is proved, and otherwise "GRH".

    >>> from qring import QuadraticRing
    >>> G = QuadraticRing(-21).class_group()
    >>> G, G.order, G.assumes
    (<class group of QuadraticRing(-21): C2 x C2>, 4, None)
    """

    __slots__ = ("_forms", "_ring")

    def __init__(self, ring: QuadraticRing, forms: ClassGroup) -> None:
        self._ring, self._forms = ring, forms

    @property
    def ring(self) -> QuadraticRing:
        return self._ring

    @property
    def narrow(self) -> bool:
        return self._forms.narrow

    @property
    def order(self) -> int:
        return self._forms.order

    @property
    def invariants(self) -> tuple[int, ...]:
        return self._forms.invariants

    @property
    def generators(self) -> tuple[Ideal, ...]:
        return tuple(map(self._ring.ideal, self._forms.generators))

    @property
    def regulator(self) -> float:
        return self._forms.regulator

    @property
    def unit_norm(self) -> int:
        return self._forms.unit_norm

    @property
    def assumes(self) -> str | None:
        return self._forms.assumes

    def _form(self, ideal: object) -> QuadraticForm:
        own = self._ring.ideal(ideal) if isinstance(ideal, QuadraticForm) else as_ideal(self._ring, ideal)
        own._check_invertible("it has no class")
        return own.to_form()

    def log(self, ideal: object, *, timeout: float | None = None) -> tuple[int, ...]:
        """The exponents of the generators whose product is in the class of an ideal.

        All are 0 exactly when the ideal is principal. The answer assumes what the group does.

        Args:
            ideal: An invertible ideal, a number or a form.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-14)
        >>> G = K.class_group()
        >>> G.log(K.ideal(2, "w")), G.log(K.ideal("1 + w"))
        ((2,), (0,))
        """
        return self._forms.log(self._form(ideal), timeout=timeout)

    def exp(self, exponents: Iterable[SupportsIndex], *, timeout: float | None = None) -> Ideal:
        """A reduced ideal in the class of the product of the generators to these powers. It undoes ``log``.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-14).class_group().exp([2])
        <2, sqrt(-14)>
        """
        return self._ring.ideal(self._forms.exp(exponents, timeout=timeout))

    def order_of(
        self, ideal: object, *, factors: Divisors = None, timeout: float | None = None, force: bool = False
    ) -> int:
        """The least positive power of an ideal that is principal. The options are those of ``ClassGroup.order_of``.

        Args:
            ideal: An invertible ideal, a number or a form.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-14)
        >>> [K.class_group().order_of(P) for P in K.prime_ideals(3)]
        [2, 4, 4]
        """
        return self._forms.order_of(self._form(ideal), factors=factors, timeout=timeout, force=force)

    def ideals(self, *, timeout: float | None = None, force: bool = False) -> list[Ideal]:
        """One reduced ideal from each class, in the order of their logarithms.

        Args:
            force: Lifts the limit of 2^20 classes.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).class_group().ideals()
        [<1>, <2, 1 + sqrt(-5)>]
        """
        return list(map(self._ring.ideal, self._forms.forms(timeout=timeout, force=force)))

    def genera(self, *, timeout: float | None = None, force: bool = False) -> dict[tuple[int, ...], list[Ideal]]:
        """One reduced ideal from each class, sorted by genus, as ``ClassGroup.genera`` sorts the forms.

        Returns:
            For the values of the genus characters, the ideals that have them. The principal genus comes first.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).class_group().genera()
        {(1, 1): [<1>], (-1, -1): [<2, 1 + sqrt(-5)>]}
        """
        genera = self._forms.genera(timeout=timeout, force=force)
        return {values: list(map(self._ring.ideal, forms)) for values, forms in genera.items()}

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> int:
        return len(self._forms)

    def __iter__(self) -> Iterator[Ideal]:
        return map(self._ring.ideal, self._forms)

    def __contains__(self, ideal: object) -> bool:
        """Whether it is an ideal that has a class here."""
        return isinstance(ideal, Ideal) and ideal.ring is self._ring and ideal.is_invertible()

    def __eq__(self, other: object) -> bool:
        return self._forms == other._forms if isinstance(other, IdealClassGroup) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._forms)

    def __reduce__(self) -> tuple[object, ...]:
        return _pickling.restore_class_group, (_pickling.VERSION, self._ring, self._forms)

    def __repr__(self) -> str:
        shape = repr(self._forms).partition(": ")[2]
        return f"<{'narrow ' if self.narrow else ''}class group of {self._ring}: {shape}"

    def _latex(self, printer: object = None) -> str:
        name = r"\operatorname{Cl}" + ("^{+}" if self.narrow else "")
        shape = self._forms._latex().partition(r" \cong ")[2]
        return rf"{name}\left({self._ring._latex()}\right) \cong {shape}"

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"
