"""Every change that qring makes to SymPy's own classes and functions.

SymPy 1.14 chooses by a closed list of domains, and is silently wrong for one that it does not know. Each hook below
says what it mends. A hook acts only when a quadratic ring is involved, and otherwise calls SymPy's own code. Before
anything is changed, ``install`` checks that every target exists with the parameters that its hook expects.
"""

from __future__ import annotations

import functools
import importlib
import inspect
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import sympy
from sympy import Poly, SympifyError
from sympy.polys.domains import ComplexField
from sympy.polys.domains.domain import Domain
from sympy.polys.domains.fractionfield import FractionField
from sympy.polys.domains.polynomialring import PolynomialRing
from sympy.polys.fields import FracElement, FracField
from sympy.polys.polyerrors import CoercionFailed, PolynomialError
from sympy.polys.rings import PolyElement, PolyRing

from qring.quadratic import _conversion, _pickling, _polynomials
from qring.quadratic._division import exact_quotient
from qring.quadratic._element import QuadraticInteger
from qring.quadratic._ring import QuadraticRing

__all__: list[str] = []

_SUPPORTED_SYMPY = "1.14"


class _Hook(NamedTuple):
    module: str
    path: str  # a function, or Class.method
    parameters: str
    replacement: Callable[..., Any]  # takes the original first
    everywhere: bool  # also in the modules that imported the function by name


_HOOKS: list[_Hook] = []


def _hook(module: str, path: str, parameters: str, everywhere: bool = True) -> Callable[[Any], Any]:
    def register(replacement: Any) -> Any:
        _HOOKS.append(_Hook(f"sympy.{module}", path, parameters, replacement, everywhere))
        return replacement

    return register


def _is_ours(domain: Any) -> bool:
    return isinstance(domain, QuadraticRing)


# Domains


@_hook("polys.domains.domain", "Domain.unify", "K0 K1 symbols")
def _unify(original: Any, K0: Any, K1: Any, symbols: Any = None) -> Any:
    """``ZZ.unify(K)`` would give ZZ."""
    if not (_is_ours(K0) or _is_ours(K1)) or symbols is not None or K0 is K1:
        return original(K0, K1, symbols)
    ring, other = (K0, K1) if _is_ours(K0) else (K1, K0)
    if other.is_ZZ or (other.is_ZZ_I and ring.d == -1):
        return ring
    if other.is_RR and ring.d < 0:
        return ComplexField(prec=other.precision)
    if _is_ours(other):
        first, second = sorted((ring, other), key=lambda domain: domain.d)
        return original(first.get_field(), second.get_field())
    if other.is_QQ or other.is_Algebraic or other.is_ZZ_I or other.is_QQ_I:
        return original(ring.get_field(), other)
    return original(K0, K1)


def _from_quadratic_ring(target: Any, z: QuadraticInteger, ring: QuadraticRing) -> Any:
    """Added to ``Domain``: converting out of K would raise AttributeError."""
    if target.is_Composite:
        return target.one * target.dom.convert(z, ring)
    if not z._b:
        return target.convert(z.a)
    if target.is_Algebraic and target == ring.get_field():
        return _conversion.to_field(z)
    return target.from_sympy(z.as_expr())


@_hook("core.decorators", "sympify", "a locals convert_xor strict rational evaluate", everywhere=False)
def _keep_operand(original: Any, a: Any, *arguments: Any, **options: Any) -> Any:
    """``Integer(2) * z`` would leave the ring. SymPy's operators call this copy of sympify; now they defer to z."""
    if type(a) is QuadraticInteger:
        raise SympifyError("a ring element does its own arithmetic")
    return original(a, *arguments, **options)


# Expressions into polynomials


class _AlgebraicNumbers:
    def __contains__(self, expression: Any) -> bool:
        return bool(expression.is_number and expression.is_algebraic)


@_hook("polys.polyutils", "_parallel_dict_from_expr_no_gens", "exprs opt")
def _find_generators(original: Any, exprs: Any, opt: Any) -> Any:
    """sqrt(7) and I would become variables, because only their product is in the ring."""
    return original(exprs, opt.clone({"domain": _AlgebraicNumbers()}) if _is_ours(opt.domain) else opt)


@_hook("polys.rings", "PolyRing.from_expr", "self expr")
def _sparse_from_expression(original: Any, self: Any, expr: Any) -> Any:
    """The halves of (1 + sqrt(5))/2 would be converted one by one."""
    if not _is_ours(self.domain) or not self.symbols:
        return original(self, expr)
    try:
        return self.from_dict(Poly(expr, *self.symbols, domain=self.domain).as_dict(native=True))
    except (CoercionFailed, PolynomialError) as error:
        raise ValueError(f"expected an expression convertible to a polynomial in {self}: {error}") from None


@_hook("polys.fields", "FracField.from_expr", "self expr")
def _fraction_from_expression(original: Any, self: Any, expr: Any) -> Any:
    """As for polynomials."""
    if not _is_ours(self.domain):
        return original(self, expr)
    numerator, denominator = sympy.sympify(expr, strict=True).as_numer_denom()
    return self.new(self.ring.from_expr(numerator), self.ring.from_expr(denominator))


@_hook("polys.polytools", "_sympify", "a", everywhere=False)
def _defer_to_element(original: Any, a: Any) -> Any:
    """``f * z`` would fall to the domain EX. Poly's operators call this copy of _sympify; now they defer to z."""
    return a if type(a) is QuadraticInteger else original(a)


# Factors and roots


@_hook("polys.factortools", "dup_factor_list", "f K0")
@_hook("polys.sqfreetools", "dup_sqf_list", "f K all")
def _decompose_univariate(original: Any, f: Any, domain: Any, *arguments: Any, **options: Any) -> Any:
    """``factor_list`` would return the polynomial unfactored, and ``sqf_list`` would be wrong by a unit."""
    if not _is_ours(domain):
        return original(f, domain, *arguments, **options)
    return _polynomials.decompose(f, 0, domain, lambda g, field: original(g, field, *arguments, **options))


@_hook("polys.factortools", "dmp_factor_list", "f u K0")
@_hook("polys.sqfreetools", "dmp_sqf_list", "f u K all")
def _decompose_multivariate(original: Any, f: Any, u: int, domain: Any, *arguments: Any, **options: Any) -> Any:
    """As in one variable."""
    if not _is_ours(domain):
        return original(f, u, domain, *arguments, **options)
    return _polynomials.decompose(f, u, domain, lambda g, field: original(g, u, field, *arguments, **options))


@_hook("polys.rootoftools", "ComplexRootOf._get_roots", "cls method poly radicals")
def _roots(original: Any, cls: Any, method: Any, poly: Any, radicals: Any) -> Any:
    """``all_roots`` and ``real_roots`` would be refused."""
    return original(cls, method, poly.to_field() if _is_ours(poly.domain) else poly, radicals)


@_hook("polys.matrices.normalforms", "_smith_normal_decomp", "m domain shape full")
def _smith_form(original: Any, m: Any, domain: Any, shape: Any, full: bool) -> Any:
    """The invariant factors would not all be canonical."""
    result = original(m, domain, shape, full)
    if not _is_ours(domain):
        return result
    invariants = result[0] if full else result
    units = [domain.canonical_unit(z) for z in invariants]
    invariants = tuple(unit * z for unit, z in zip(units, invariants, strict=True))
    if not full:
        return invariants
    left, right = ([[domain(z) for z in row] for row in matrix] for matrix in result[1:])
    left[: len(units)] = [[unit * z for z in row] for unit, row in zip(units, left, strict=False)]
    return invariants, left, right


# SymPy asks "does b divide a?" by a % b, which a ring that is not norm-Euclidean refuses.


@_hook("polys.densearith", "dup_rr_div", "f g K")
def _dense_division(original: Any, f: Any, g: Any, K: Any) -> Any:
    return _polynomials.divide(f, g, K) if _is_ours(K) else original(f, g, K)


@_hook("polys.rings", "PolyElement._term_div", "self")
def _term_division(original: Any, self: Any) -> Any:
    if not _is_ours(self.ring.domain):
        return original(self)

    def divide_terms(top: Any, bottom: Any) -> Any:
        monomial, coefficient = self.ring.monomial_div(top[0], bottom[0]), exact_quotient(top[1], bottom[1])
        return None if monomial is None or coefficient is None else (monomial, coefficient)

    return divide_terms


@_hook("polys.rings", "PolyElement.quo_ground", "f x")
def _ground_division(original: Any, f: Any, x: Any) -> Any:
    ring = f.ring.domain
    if not _is_ours(ring) or not x:
        return original(f, x)
    quotients = ((monomial, exact_quotient(z, ring(x))) for monomial, z in f.iterterms())
    return f.new([term for term in quotients if term[1] is not None])


# Pickles: a Poly would lose its domain, and a sparse ring would fail.

_PICKLED: dict[type, Callable[[Any], tuple[Any, Any]]] = {
    Poly: lambda f: (
        f.domain,
        (_pickling.restore_poly, (_pickling.VERSION, type(f), f.rep.to_dict(), f.gens, f.domain)),
    ),
    PolyRing: lambda ring: (ring.domain, (PolyRing, (ring.symbols, ring.domain, ring.order))),
    FracField: lambda field: (field.domain, (FracField, (field.symbols, field.domain, field.order))),
    PolynomialRing: lambda domain: (domain.dom, (PolynomialRing, (domain.ring,))),
    FractionField: lambda domain: (domain.dom, (FractionField, (domain.field,))),
    PolyElement: lambda f: (f.ring.domain, (f.ring, (dict(f),))),
    FracElement: lambda f: (f.field.domain, (f.field, ((f.numer, f.denom),))),
}


def _rests_on_ours(domain: Any) -> bool:
    while domain.is_Composite:
        domain = domain.dom
    return isinstance(domain, QuadraticRing | _conversion.QuadraticField)


def _reducer(original: Any, describe: Callable[[Any], tuple[Any, Any]]) -> Any:
    def __reduce_ex__(self: Any, protocol: int) -> Any:
        domain, recipe = describe(self)
        return recipe if _rests_on_ours(domain) else original(self, protocol)

    return __reduce_ex__


# Installation


def _misfit(detail: str) -> ImportError:
    return ImportError(
        f"qring's hooks fit SymPy {_SUPPORTED_SYMPY}, and not this SymPy {sympy.__version__}: {detail}. "
        f"Upgrade qring, or install 'sympy=={_SUPPORTED_SYMPY}.*'"
    )


def _locate(hook: _Hook) -> tuple[Any, str, Any]:
    """The owner, the name and the present value of a hook's target."""
    try:
        *classes, name = hook.path.split(".")
        owner = functools.reduce(getattr, classes, importlib.import_module(hook.module))
        target = vars(owner)[name]
    except (ImportError, AttributeError, KeyError):
        raise _misfit(f"{hook.module}.{hook.path} is missing") from None
    if list(inspect.signature(getattr(target, "__func__", target)).parameters) != hook.parameters.split():
        raise _misfit(f"{hook.module}.{hook.path} has other parameters")
    return owner, name, target


def _wrap(target: Any, replacement: Callable[..., Any]) -> Any:
    if isinstance(target, classmethod):
        return classmethod(_wrap(target.__func__, replacement))

    @functools.wraps(target)
    def hooked(*arguments: Any, **options: Any) -> Any:
        return replacement(target, *arguments, **options)

    return hooked


def install() -> None:
    """Put the hooks in place, once. Raises ImportError, with nothing changed, on a SymPy that they do not fit."""
    if "from_QuadraticRing" in vars(Domain):
        return
    if sympy.__version__.split(".")[:2] != _SUPPORTED_SYMPY.split("."):
        raise _misfit("the version differs")
    targets = [_locate(hook) for hook in _HOOKS]
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("sympy.")]
    for hook, (owner, name, target) in zip(_HOOKS, targets, strict=True):
        hooked = _wrap(target, hook.replacement)
        for holder in [owner, *(modules if hook.everywhere else [])]:
            if getattr(holder, "__dict__", {}).get(name) is target:
                setattr(holder, name, hooked)
    for kind, describe in _PICKLED.items():
        kind.__reduce_ex__ = _reducer(kind.__reduce_ex__, describe)  # type: ignore[method-assign]
    Domain.from_QuadraticRing = _from_quadratic_ring
