"""The class group of a discriminant, once it has been found."""

from __future__ import annotations

import collections
import functools
import math
import random
import sys
from collections.abc import Iterable, Iterator
from typing import Any, SupportsIndex

from polyff._arith.orders import expand, factored_order
from polyff._runtime.advice import Call, Message
from polyff._runtime.arguments import Divisors, as_divisors, as_integer, brief, decimal
from polyff._runtime.lazy import load
from polyff._runtime.limits import Limit
from polyff._runtime.pickling import Versioned
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring._arith.forms import Form, compose, power, principal_form, reduce
from qring.errors import UndecidedError
from qring.forms import _shapes
from qring.forms._discriminants import proved_factors
from qring.forms._extension import SEARCHED, ConductorLogarithms, searched_primes
from qring.forms._form import QuadraticForm, as_form
from qring.forms._genera import characters, genus
from qring.forms._limits import SIEVED
from qring.forms._orders import Order
from qring.forms._presentation import PrimeLogarithms, Structure, positive, structure
from qring.forms._prime_forms import prime_form, primes_with_forms, product

_LISTED = Limit("a list of classes", 1 << 20, "{} classes")


class ClassGroup(Versioned):
    """The classes of primitive forms of one discriminant, under composition. ``class_group`` makes it.

    Iterating gives one form of each class, as ``forms`` lists them, and ``len`` counts them. A form is ``in`` the group
    if it has a class there. The generators and logarithms are found when they are first needed.

    Attributes:
        discriminant: That of the forms, and of the order whose invertible ideals they stand for.
        narrow: Whether (a, b, c) and (-a, b, -c) are kept apart, unless they are properly equivalent.
        order: The class number.
        invariants: The orders of the cyclic factors, each a multiple of the next, as in PARI.
        generators: A reduced form with a > 0 for each factor. They are the same in every run.
        regulator: The logarithm of the fundamental unit of the order, as a float. It is 1.0 if D < 0.
        unit_norm: The norm of that unit. It is 1 if D < 0.
        assumes: None if all this is proved, and otherwise "GRH".

    >>> from qring.forms import class_group
    >>> G = class_group(-3299)
    >>> G, G.order, G.assumes
    (<class group of discriminant -3299: C9 x C3>, 27, None)
    """

    _ATTRIBUTES = (
        *("_discriminant", "_narrow", "_invariants", "_regulator", "_unit_norm", "_assumes"),
        *("_above", "_found", "_logarithms", "_generators"),
    )

    _discriminant: int
    _narrow: bool
    _invariants: tuple[int, ...]
    _regulator: float
    _unit_norm: int
    _assumes: str | None
    _above: tuple[Order, ClassGroup] | None  # the order and its field's group, if it was found from those
    _found: Structure | None  # if the generators came with it

    def __init__(self, *arguments: object) -> None:
        raise TypeError("a ClassGroup is made by class_group(D)")

    @property
    def discriminant(self) -> int:
        return self._discriminant

    @property
    def narrow(self) -> bool:
        return self._narrow

    @property
    def order(self) -> int:
        return math.prod(self.invariants)

    @property
    def invariants(self) -> tuple[int, ...]:
        return self._invariants

    @property
    def generators(self) -> tuple[QuadraticForm, ...]:
        return tuple(map(QuadraticForm._of, self._generators))

    @property
    def regulator(self) -> float:
        return self._regulator

    @property
    def unit_norm(self) -> int:
        return self._unit_norm

    @property
    def assumes(self) -> str | None:
        return self._assumes

    def _key(self) -> tuple[object, ...]:
        return self._discriminant, self._narrow, self._invariants, self._assumes

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, ClassGroup) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        name = f"{'narrow ' if self._narrow else ''}class group of discriminant {decimal(self._discriminant)}"
        shape = " x ".join(f"C{decimal(n)}" for n in self.invariants) or "trivial"
        return f"<{name}: {shape}{f', assuming {self._assumes}' if self._assumes else ''}>"

    def _latex(self, printer: object = None) -> str:
        shape = r" \times ".join(f"C_{{{decimal(n)}}}" for n in self._invariants or (1,))
        name = r"\operatorname{Cl}" + ("^{+}" if self._narrow else "")
        condition = rf" \quad \text{{(assuming {self._assumes})}}" if self._assumes else ""
        return rf"{name}\left({decimal(self._discriminant)}\right) \cong {shape}{condition}"

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> int:
        if self.order > sys.maxsize:
            raise OverflowError(Message(f"{brief(self.order)} classes are too many for len; use ", Call("G.order")))
        return self.order

    def __contains__(self, form: object) -> bool:
        if not isinstance(form, QuadraticForm) or form.discriminant != self._discriminant:
            return False
        return form.is_primitive() and (form.a > 0 or self._discriminant > 0)

    def __iter__(self) -> Iterator[QuadraticForm]:
        """Each form is an earlier one times a generator, and only those that will serve again are kept."""
        recent = collections.deque([principal_form(self._discriminant)])
        yield QuadraticForm._of(recent[0])
        for place in reversed(range(len(self._invariants))):
            generator, size = self._generators[place], len(recent)
            for _ in range(size * (self._invariants[place] - 1)):
                if place:
                    recent.append(compose(recent[-size], generator))
                else:
                    recent.append(compose(recent.popleft(), generator))
                yield QuadraticForm._of(positive(recent[-1]))

    @functools.cached_property
    def _generators(self) -> tuple[Form, ...]:
        if not self._invariants:
            return ()
        if len(self._invariants) == 1 and self._discriminant < 0 and not self._found:  # this needs no logarithm
            multiple = self._factored_exponent((), False)
            forms = (reduce(prime_form(self._discriminant, p)) for p in primes_with_forms(self._discriminant))
            return (next(form for form in forms if self._order_by_powers(form, multiple) == self.order),)
        return self._logarithms.generators

    @functools.cached_property
    def _logarithms(self) -> PrimeLogarithms | ConductorLogarithms:
        if self._above is None:
            return PrimeLogarithms(self._discriminant, self._structure())
        order, field = self._above
        primes = searched_primes(order)
        if max(primes, default=1).bit_length() > SEARCHED.most and abs(self._discriminant) < 10**SIEVED.most:
            return PrimeLogarithms(self._discriminant, self._sieved_structure(order, field))
        return ConductorLogarithms(order, field, self._invariants, primes)

    def _structure(self) -> Structure:
        if self._found is None:
            doubled = self._discriminant > 0 and self._unit_norm > 0 and not self._narrow
            self._found = _shapes.structure_of(self._discriminant, self._narrow, self.order * (1 + doubled))
        return self._found

    def _sieved_structure(self, order: Order, field: ClassGroup) -> Structure:
        """It assumes no more than the field's group does: it reaches that one's generators, and has the known order."""
        rng = random.Random(0)
        relations = load("qring.forms._sieved.search").presentation(order, 1, rng, also=field._generators)
        found = structure(self._discriminant, relations, self._narrow, rng)
        if found.invariants != self._invariants:
            raise UndecidedError(
                f"the sieve's group for {brief(self._discriminant)} contradicts the conductor's formula"
            )
        return found

    def _log(self, form: Form) -> tuple[int, ...]:
        return self._logarithms.log(form) if self._invariants else ()

    def log(self, form: QuadraticForm, *, timeout: float | None = None) -> tuple[int, ...]:
        """The exponents of the generators whose product is in the class of a form.

        Args:
            form: A primitive form of the group's discriminant, which is not negative definite.

        Returns:
            One exponent for each invariant, and below it. All are 0 exactly when the form is principal.

        Raises:
            LimitError: D has more than 80 digits, and the conductor gives the class number a prime past 2^36.

        >>> from qring.forms import class_group
        >>> G = class_group(-56)
        >>> G.generators, G.log(QuadraticForm(2, 0, 7))
        ((QuadraticForm(3, 2, 5),), (2,))
        """
        coefficients = as_form(form, "form")._in_group(self._discriminant)
        with within(timeout, "the search for the logarithm"):
            return self._log(coefficients)

    def exp(self, exponents: Iterable[SupportsIndex], *, timeout: float | None = None) -> QuadraticForm:
        """The product of the generators to these powers, which undoes ``log``.

        Args:
            exponents: One integer for each generator.

        Returns:
            A reduced form with a > 0.

        >>> from qring.forms import class_group
        >>> class_group(-56).exp([2])
        QuadraticForm(2, 0, 7)
        """
        if not isinstance(exponents, Iterable):
            raise TypeError(f"exponents must be a list of integers, not {brief(exponents)}")
        vector = [as_integer(exponent, "each exponent") for exponent in exponents]
        if len(vector) != len(self.invariants):
            raise ValueError(
                f"there must be one exponent for each generator: {len(self.invariants)}, not {len(vector)}"
            )
        with within(timeout, "the product of the generators"):
            powers = zip(self._generators, map(int.__mod__, vector, self.invariants), strict=True)
            return QuadraticForm._of(positive(product(self._discriminant, powers)))

    def order_of(
        self, form: QuadraticForm, *, factors: Divisors = None, timeout: float | None = None, force: bool = False
    ) -> int:
        """The order of the class of a form.

        Args:
            form: As for ``log``.
            factors: Divisors of the class number, which is factored if D < 0.

        >>> from qring.forms import class_group
        >>> G = class_group(-56)
        >>> [G.order_of(f) for f in G]
        [1, 4, 2, 4]
        """
        coefficients, known = as_form(form, "form")._in_group(self._discriminant), as_divisors(factors)
        with within(timeout, "the search for the order of a class"):
            if self._discriminant < 0:
                return self._order_by_powers(reduce(coefficients), self._factored_exponent(known, force))
            pairs = zip(self._log(coefficients), self._invariants, strict=True)
            return math.lcm(*(invariant // math.gcd(exponent, invariant) for exponent, invariant in pairs))

    def _factored_exponent(self, known: tuple[int, ...], force: bool) -> dict[int, int]:
        if self._above:
            order, _ = self._above
            known += (*order.known, *order.conductor, *(group.order for group in order.local_groups()))
            force = force or order.force
        return proved_factors(max(self._invariants, default=1), factors=known, force=force)

    def _order_by_powers(self, form: Form, multiple: dict[int, int]) -> int:
        return expand(factored_order(form, multiple, power, principal_form(self._discriminant)))

    def forms(self, *, timeout: float | None = None, force: bool = False) -> list[QuadraticForm]:
        """One reduced form with a > 0 from each class, in the order of their logarithms.

        Raises:
            LimitError: There are more than 2^20 classes, and ``force`` is false.

        >>> from qring.forms import class_group
        >>> class_group(-23).forms()
        [QuadraticForm(1, 1, 6), QuadraticForm(2, 1, 3), QuadraticForm(2, -1, 3)]
        """
        _LISTED.check(self.order, force, "a loop over the group takes them one at a time")
        found = []
        with within(timeout, "the list of classes"), Progress("classes", self.order, "form") as progress:
            for form in self:
                found.append(form)
                progress.update()
        return found

    def genera(
        self, *, timeout: float | None = None, force: bool = False
    ) -> dict[tuple[int, ...], list[QuadraticForm]]:
        """The classes, sorted by genus.

        Returns:
            For the values of ``f.genus()``, as a tuple, one reduced form f of each class that has them. The principal
            genus comes first. It is the squares, and the others are its cosets.

        Raises:
            LimitError: There are more than 2^20 classes, and ``force`` is false.

        An ordinary real class holds both (a, b, c) and (-a, b, -c). If a character is negative, these differ in it, and
        the form is one on which the first such character is 1. The narrow group has every genus.

        >>> from qring.forms import class_group
        >>> for values, forms in class_group(-56).genera().items():
        ...     print(values, forms)
        (1, 1) [QuadraticForm(1, 0, 14), QuadraticForm(2, 0, 7)]
        (-1, -1) [QuadraticForm(3, 2, 5), QuadraticForm(3, -2, 5)]
        """
        found: dict[tuple[int, ...], list[QuadraticForm]] = {}
        with within(timeout, "the list of genera"):
            forms = self.forms(force=force)
            primes = self._above[0].primes if self._above else proved_factors(self._discriminant, force=True)
            every = characters(self._discriminant, primes)
            negative = [each for each in every if each < 0][:1] if self._discriminant > 0 and not self._narrow else []
            with Progress("genera", len(forms), "form") as progress:
                for a, b, c in forms:
                    form = positive((-a, b, -c)) if genus((a, b, c), negative) == (-1,) else (a, b, c)
                    found.setdefault(genus(form, every), []).append(QuadraticForm._of(form))
                    progress.update()
        return found

    def _stored(self) -> dict[str, Any]:
        names = ("discriminant", "narrow", "regulator", "unit_norm", "assumes", "invariants")
        facts = {name: getattr(self, name) for name in names}
        if self._above is None:
            return facts | self._structure()._asdict()
        order, field = self._above
        return facts | {"order": order._asdict(), "field": field}

    def _restore(self, **stored: Any) -> None:
        self._discriminant, self._narrow = stored["discriminant"], stored["narrow"]
        self._invariants, self._assumes = stored["invariants"], stored["assumes"]
        self._regulator, self._unit_norm = stored["regulator"], stored["unit_norm"]
        self._above = (Order(**stored["order"]), stored["field"]) if "field" in stored else None
        self._found = None if self._above else Structure(*(stored[name] for name in Structure._fields))


def group_of(
    discriminant: int,
    narrow: bool,
    invariants: tuple[int, ...],
    regulator: float,
    unit_norm: int,
    assumes: str | None,
    *,
    above: tuple[Order, ClassGroup] | None = None,
    found: Structure | None = None,
) -> ClassGroup:
    group = object.__new__(ClassGroup)
    group._discriminant, group._narrow, group._invariants, group._assumes = discriminant, narrow, invariants, assumes
    group._regulator, group._unit_norm, group._above, group._found = regulator, unit_norm, above, found
    return group
