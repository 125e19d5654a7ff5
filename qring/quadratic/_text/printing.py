"""Numbers as text and LaTeX. Both forms show the root itself, not w, and the parser reads both."""

from __future__ import annotations

import re
import sys

import gmpy2
from sympy.printing.precedence import PRECEDENCE

from polyff._runtime.arguments import brief, decimal
from qring.quadratic._integers import surds
from qring.quadratic._integers.surds import Triple

_SPECIFICATION = re.compile(
    r"(?P<align>.?[<>^=])?(?P<flags>[-+ ]?z?#?0?)(?P<width>\d*)(?P<groups>[,_]?)(?:\.(?P<precision>\d+))?(?P<kind>.?)",
    re.DOTALL,
)
_DEFAULT_PRECISION = 6  # that of a float


def _lowest_terms(surd: Triple) -> Triple:
    p, q, n = surd
    common = gmpy2.gcd(p, q, n)
    return p // common, q // common, n // common


def _sum(p: int, q: int, root: str, times: str) -> str:
    if not q:
        return decimal(p)
    term = root if abs(q) == 1 else f"{decimal(abs(q))}{times}{root}"
    if not p:
        return ("-" if q < 0 else "") + term
    return f"{decimal(p)} {'-' if q < 0 else '+'} {term}"


def text(surd: Triple, d: int) -> str:
    p, q, n = _lowest_terms(surd)
    body = _sum(p, q, "I" if d == -1 else f"sqrt({decimal(d)})", "*")
    if n == 1:
        return body
    return f"({body})/{decimal(n)}" if p and q else f"{body}/{decimal(n)}"


def latex(surd: Triple, d: int) -> str:
    p, q, n = _lowest_terms(surd)
    body = _sum(p, q, "i" if d == -1 else rf"\sqrt{{{decimal(d)}}}", " ")
    if n == 1:
        return body
    sign = "-" if body.startswith("-") and not (p and q) else ""
    return rf"{sign}\frac{{{body.removeprefix(sign)}}}{{{decimal(n)}}}"


def precedence(surd: Triple) -> int:
    """Tells SymPy's printers when the element needs brackets."""
    p, q, n = _lowest_terms(surd)
    is_sum = n == 1 and p and q
    is_negated = not (p and q) and p + q < 0
    if is_sum or is_negated:
        return int(PRECEDENCE["Add"])
    return int(PRECEDENCE["Mul" if q or n > 1 else "Atom"])


def formatted(surd: Triple, d: int, specification: str) -> str:
    """The exact text, padded; or, given a precision or a type, what a Python number of the same value would show."""
    parts = _SPECIFICATION.fullmatch(specification)
    if parts is None:
        raise ValueError(f"{specification!r} is not a format specification")
    (p, q, n), kind, precision = _lowest_terms(surd), parts["kind"], parts["precision"]
    if kind == "s":
        return format(text(surd, d), specification)
    if kind in ("e", "E", "f", "F", "g", "G", "%") or (precision and not kind):
        if q and d < 0:
            return format(surds.to_complex(surd, d), specification)
        return _in_decimal(surd, d, specification, kind.lower(), int(precision or _DEFAULT_PRECISION))
    if not (kind or parts["flags"] or parts["groups"] or (parts["align"] or "").endswith("=")):
        return format(text(surd, d), (parts["align"] or ">") + parts["width"])
    if q or n > 1:
        shown = brief(text(surd, d)).strip("'")
        raise ValueError(f"the format {specification!r} is for integers, and {shown} is not a rational integer")
    return format(int(p), specification)


def _in_decimal(surd: Triple, d: int, specification: str, kind: str, precision: int) -> str:
    if kind in ("f", "%"):
        value = surds.to_places(surd, d, precision + 2 * (kind == "%"))
    else:
        value = surds.to_digits(surd, d, max(precision + (kind == "e"), 1))
    fits = len(value.as_tuple().digits) <= sys.float_info.dig and abs(value.adjusted()) < -sys.float_info.min_10_exp
    return format(float(value) if fits else value, specification)
