"""Elements as text and LaTeX. Both forms show the root itself, not w, and the parser reads both."""

from __future__ import annotations

import re
import sys
from typing import TYPE_CHECKING

import gmpy2
from sympy.printing.precedence import PRECEDENCE

from polyff._runtime.arguments import brief, decimal
from qring.quadratic._integers import surds as _surds

if TYPE_CHECKING:
    from qring.quadratic._number import Surd

_SPECIFICATION = re.compile(
    r"(?P<align>.?[<>^=])?(?P<flags>[-+ ]?z?#?0?)(?P<width>\d*)(?P<groups>[,_]?)(?:\.(?P<precision>\d+))?(?P<kind>.?)",
    re.DOTALL,
)
_DEFAULT_PRECISION = 6  # that of a float


def _lowest_terms(z: Surd) -> _surds.Triple:
    p, q, n = z._surd()
    common = gmpy2.gcd(p, q, n)
    return p // common, q // common, n // common


def _sum(p: int, q: int, root: str, times: str) -> str:
    if not q:
        return decimal(p)
    term = root if abs(q) == 1 else f"{decimal(abs(q))}{times}{root}"
    if not p:
        return ("-" if q < 0 else "") + term
    return f"{decimal(p)} {'-' if q < 0 else '+'} {term}"


def text(z: Surd) -> str:
    p, q, n = _lowest_terms(z)
    body = _sum(p, q, "I" if z._ring.d == -1 else f"sqrt({decimal(z._ring.d)})", "*")
    if n == 1:
        return body
    return f"({body})/{decimal(n)}" if p and q else f"{body}/{decimal(n)}"


def latex(z: Surd) -> str:
    p, q, n = _lowest_terms(z)
    body = _sum(p, q, "i" if z._ring.d == -1 else rf"\sqrt{{{decimal(z._ring.d)}}}", " ")
    if n == 1:
        return body
    sign = "-" if body.startswith("-") and not (p and q) else ""
    return rf"{sign}\frac{{{body.removeprefix(sign)}}}{{{decimal(n)}}}"


def precedence(z: Surd) -> int:
    """Tells SymPy's printers when the element needs brackets."""
    p, q, n = _lowest_terms(z)
    if n == 1 if p and q else p + q < 0:
        return int(PRECEDENCE["Add"])
    return int(PRECEDENCE["Mul" if q or n > 1 else "Atom"])


def formatted(z: Surd, specification: str) -> str:
    """The exact text, padded; or, given a precision or a type, what a Python number of the same value would show."""
    parts = _SPECIFICATION.fullmatch(specification)
    if parts is None:
        raise ValueError(f"{specification!r} is not a format specification")
    (p, q, n), kind, precision = _lowest_terms(z), parts["kind"], parts["precision"]
    if kind == "s":
        return format(text(z), specification)
    if kind in ("e", "E", "f", "F", "g", "G", "%") or (precision and not kind):
        if q and z._ring.d < 0:
            return format(complex(z), specification)
        return _in_decimal(z, specification, kind.lower(), int(precision or _DEFAULT_PRECISION))
    if not (kind or parts["flags"] or parts["groups"] or (parts["align"] or "").endswith("=")):
        return format(text(z), (parts["align"] or ">") + parts["width"])
    if q or n > 1:
        raise ValueError(f"the format {specification!r} is for integers, and {brief(z)} is not a rational integer")
    return format(int(p), specification)


def _in_decimal(z: Surd, specification: str, kind: str, precision: int) -> str:
    if kind in ("f", "%"):
        value = _surds.to_places(z._surd(), z._ring.d, precision + 2 * (kind == "%"))
    else:
        value = _surds.to_digits(z._surd(), z._ring.d, max(precision + (kind == "e"), 1))
    fits = len(value.as_tuple().digits) <= sys.float_info.dig and abs(value.adjusted()) < -sys.float_info.min_10_exp
    return format(float(value) if fits else value, specification)
