"""The class group of an order: that of its forms, in the words of ideals."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, SupportsIndex

from qring.forms import ClassGroup, QuadraticForm
from qring.quadratic import _pickling
from qring.quadratic._ideals import Ideal, as_ideal

if TYPE_CHECKING:
    from qring.quadratic._ring import QuadraticRing


class IdealClassGroup:
    """The invertible ideals of an order, modulo the principal ones. ``K.class_group()`` makes it.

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

    def log(self, ideal: object, *, timeout: float | None = None) -> tuple[int, ...]:
        """The exponents of the generators whose product is in the class of an invertible ideal, number or form.

        All are 0 exactly when the ideal is principal. The answer assumes what the group does.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-14)
        >>> G = K.class_group()
        >>> G.log(K.ideal(2, "w")), G.log(K.ideal("1 + w"))
        ((2,), (0,))
        """
        own = self._ring.ideal(ideal) if isinstance(ideal, QuadraticForm) else as_ideal(self._ring, ideal)
        own._check_invertible("it has no class")
        return self._forms.log(own.to_form(), timeout=timeout)

    def exp(self, exponents: Iterable[SupportsIndex]) -> Ideal:
        """A reduced ideal in the class of the product of the generators to these powers. It undoes ``log``.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-14).class_group().exp([2])
        <2, sqrt(-14)>
        """
        return self._ring.ideal(self._forms.exp(exponents))

    def ideals(self, *, force: bool = False) -> list[Ideal]:
        """One reduced ideal from each class, in the order of their logarithms. ``force`` lifts the limit of 2^20.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).class_group().ideals()
        [<1>, <2, 1 + sqrt(-5)>]
        """
        return list(map(self._ring.ideal, self._forms.forms(force=force)))

    def __eq__(self, other: object) -> bool:
        return self._forms == other._forms if isinstance(other, IdealClassGroup) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._forms)

    def __reduce__(self) -> tuple[object, ...]:
        return _pickling.restore_class_group, (_pickling.VERSION, self._ring, self._forms)

    def __repr__(self) -> str:
        shape = repr(self._forms).partition(": ")[2]
        return f"<{'narrow ' if self.narrow else ''}class group of {self._ring}: {shape}"
