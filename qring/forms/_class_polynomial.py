"""The class polynomial of an imaginary order, by FLINT."""

from __future__ import annotations

from typing import TYPE_CHECKING, SupportsIndex

import flint

from polyff._runtime.arguments import brief
from polyff._runtime.isolation import run_isolated
from polyff._runtime.lazy import load
from polyff._runtime.limits import Limit
from polyff._runtime.timeouts import within
from qring.forms._discriminants import as_discriminant
from qring.forms._invariants import class_number

if TYPE_CHECKING:
    import sympy

DEGREE = Limit("the degree of a class polynomial", 2000)  # some minutes; the time grows as the cube of the degree
SIZE = Limit("the discriminant of a class polynomial", 40, "{} bits", lifts=False)  # then it takes tens of gigabytes

_QUICK = 20_000  # up to this -D, FLINT takes a fraction of a second, and so need not be interrupted


def class_polynomial(discriminant: SupportsIndex, *, timeout: float | None = None, force: bool = False) -> sympy.Poly:
    """The class polynomial of a negative discriminant, fundamental or not.

    Its roots are the values of j at (-b + sqrt(D))/2a for the reduced primitive forms (a, b, c), and each generates the
    ring class field. FLINT computes it with proved error bounds.

    Returns:
        A monic SymPy ``Poly`` in x over ZZ, whose degree is the class number.

    Raises:
        ValueError: The discriminant is not negative, or is 2 or 3 modulo 4.
        LimitError: The degree is past 2000, which ``force`` allows, or the discriminant is past 40 bits.

    >>> class_polynomial(-23)
    Poly(x**3 + 3491750*x**2 - 5151296875*x + 12771880859375, x, domain='ZZ')
    """
    discriminant = as_discriminant(discriminant)
    if discriminant > 0:
        raise ValueError(f"only a negative discriminant has a class polynomial, not {brief(discriminant)}")
    SIZE.check(discriminant.bit_length())
    with within(timeout, "the class polynomial"):
        if -discriminant <= _QUICK:
            coefficients = _coefficients(discriminant)
        else:
            DEGREE.check(class_number(discriminant, force=force), force)
            coefficients = run_isolated(_coefficients, discriminant, description="class polynomial")
    sympy = load("sympy")
    return sympy.Poly.from_list(coefficients, sympy.Symbol("x"), domain=sympy.ZZ)


def _coefficients(discriminant: int) -> list[int]:
    """From the leading one down."""
    return [int(coefficient) for coefficient in reversed(flint.fmpz_poly.hilbert_class_poly(discriminant).coeffs())]
