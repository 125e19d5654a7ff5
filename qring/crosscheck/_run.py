"""Ask each method in a process that can be cut off."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable
from typing import Any, Self

import polyff
import qring
from polyff._gf2.text import parse
from polyff._runtime.arguments import as_integer, as_timeout, brief
from polyff._runtime.isolation import Worker
from polyff._runtime.lazy import loading
from qring.crosscheck._class_groups import about_class_group
from qring.crosscheck._numbers import about_element, about_integer
from qring.crosscheck._polynomials import about_polynomial
from qring.crosscheck._question import Method, Question, Reply, Settlement
from qring.crosscheck._report import Answer, CrossCheck
from qring.forms import ClassGroup

_LOADING_SECONDS = 120  # for imports and first compilation, which are not timed
_SETTLING_SECONDS = 60  # or the timeout, if that is longer


def crosscheck(x: Any, *, timeout: float | None = 10.0) -> CrossCheck:
    """Ask our methods, SymPy, galois, FLINT and PARI whether x is prime, or irreducible.

    Args:
        x: An integer, an element of a ``QuadraticRing``, or a galois or SymPy polynomial over GF(2). It may also be a
            class group, of forms or of ideals: its invariants and regulator are then put to PARI.
        timeout: The seconds for each method. One that takes longer is listed as cut off.

    Returns:
        The answers. PARI is asked if cypari is installed. A disagreement is settled by a witness or a certificate.

    >>> check = crosscheck(3825123056546413051)
    >>> check.agree, [(answer.system, answer.method) for answer in check.wrong]
    (False, [('galois', 'is_prime')])
    >>> check.evidence
    'It is composite: it fails the strong test to base 37.'
    >>> check = crosscheck(qring.forms.class_group(-3299))
    >>> check.question, check.agree
    ('C9 x C3', True)
    """
    with CrossChecker(timeout=timeout) as checker:
        return checker.check(x)


class CrossChecker:
    """A context manager for many cross-checks, between which the other systems stay loaded in one child process.

    Args:
        timeout: The seconds for each method.

    >>> CrossChecker(timeout=5), CrossChecker(timeout=None)
    (CrossChecker(timeout=5.0), CrossChecker(timeout=None))
    """

    def __init__(self, *, timeout: float | None = 10.0) -> None:
        self._timeout, self._worker = as_timeout(timeout), Worker()

    def __repr__(self) -> str:
        return f"CrossChecker(timeout={None if self._timeout == math.inf else self._timeout})"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._worker.stop()

    def check(self, x: Any) -> CrossCheck:
        """Cross-check an integer, an element, a polynomial or a class group, as ``crosscheck`` does.

        >>> with CrossChecker() as checker:
        ...     [checker.check(n).agree for n in (91, 97)]
        [True, True]
        """
        return put(_question(x), self._worker, self._timeout)

    def check_polynomial(self, text: str) -> CrossCheck:
        """Cross-check whether a polynomial over GF(2) is irreducible.

        Args:
            text: An expression, a hexadecimal number or a list of degrees, as ``qring poly`` reads them.

        >>> with CrossChecker() as checker:
        ...     checker.check_polynomial("0x13").subject
        'x^4 + x + 1'
        """
        return put(about_polynomial(parse(text)), self._worker, self._timeout)


def _question(x: Any) -> Question:
    if isinstance(x, ClassGroup):
        return about_class_group(x.discriminant, x)
    if "qring.quadratic" in sys.modules and isinstance(x, qring.quadratic.IdealClassGroup):
        return about_class_group(x.ring.discriminant, x)
    if "qring.quadratic" in sys.modules and isinstance(x, qring.QuadraticInteger):
        return about_element(x)
    if "galois" in sys.modules and isinstance(x, sys.modules["galois"].Poly):
        return about_polynomial(int(polyff.BinaryPoly.Like(x)))
    if getattr(x, "is_Poly", False) or getattr(x, "free_symbols", None):
        with loading():
            from polyff._gf2.symbolic import from_sympy

        return about_polynomial(from_sympy(x))
    try:
        return about_integer(as_integer(x, "x"))
    except TypeError:
        raise TypeError(
            "x must be an integer, a ring element, a polynomial over GF(2) or a class group, "
            f"not the {type(x).__name__} {brief(x)}"
        ) from None


def put(question: Question, worker: Worker, timeout: float) -> CrossCheck:
    answers = tuple(_answer(question, method, worker, timeout) for method in question.methods)
    check = CrossCheck(question.text, question.adjective, answers)
    if check.agree:
        return check
    seconds = max(timeout, _SETTLING_SECONDS)
    try:
        settlement = worker.call(question.settle, question.subject, timeout=seconds, description="settling")
    except (TimeoutError, ValueError, ArithmeticError) as error:
        settlement = Settlement(None, f"Nothing is settled ({error}).")
    return CrossCheck(question.text, question.adjective, answers, *settlement)


def _answer(question: Question, method: Method, worker: Worker, timeout: float) -> Answer:
    system, name, ask = method
    try:
        worker.call(ask, question.sample, timeout=_LOADING_SECONDS, description=f"loading {system}")
        reply, seconds = worker.call(_timed, ask, question.subject, timeout=timeout, description=f"{system} {name}")
    except TimeoutError:
        return Answer(system, name, f"cut off after {timeout:g} s", None, None)
    except ImportError:
        return Answer(system, name, "not installed", None, None)
    except Exception as error:  # whatever another system raises
        cause = " ".join(str(error).split())[:70] or type(error).__name__
        return Answer(system, name, f"failed: {cause}", None, None)
    return Answer(system, name, *reply, seconds)


def _timed(ask: Callable[[Any], Reply], subject: Any) -> tuple[Reply, float]:
    start = time.perf_counter()
    return ask(subject), time.perf_counter() - start
