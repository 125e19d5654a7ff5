"""Hooks on domains: joining two, telling two apart, converting between them, and reading one's name."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from sympy import CC, GF, QQ, RR, ZZ, Dummy, Expr, Poly, Symbol, sqrt
from sympy.polys.domains import ComplexField
from sympy.polys.domains.algebraicfield import AlgebraicField
from sympy.polys.domains.domain import Domain
from sympy.polys.polyclasses import DMP
from sympy.polys.polyerrors import CoercionFailed, UnificationFailed
from sympy.polys.rings import PolyRing

from qring.parsing import parse_integer
from qring.quadratic._element import QuadraticInteger
from qring.quadratic._field import QuadraticField
from qring.quadratic._quotients.field import ResidueField
from qring.quadratic._quotients.field_element import ResidueFieldElement
from qring.quadratic._quotients.residues import QuadraticResidues
from qring.quadratic._rational import QuadraticRational
from qring.quadratic._ring import QuadraticRing
from qring.quadratic.sympy_bridge._hooks import Function, Hooks, as_domain, finding, ground
from qring.quadratic.sympy_bridge._samples import field, four, x, y

hooks = Hooks()


@hooks.add(
    "mixing domains",
    "polys.domains.domain:Domain.unify",
    proof=lambda: (
        ZZ.unify(K := QuadraticRing(-7)) is K
        and QQ.unify(K) is field(-7)
        and K.unify(RR) == CC
        and K.unify(ZZ[x]) == K[x]
        and ZZ[x].unify(four()) == four()[x]
    ),
)
def _unify(original: Function, K0: Domain, K1: Domain, symbols: Sequence[Symbol] | None = None) -> Domain:
    """``ZZ.unify(K)`` would give ZZ."""
    if symbols is not None:
        return original(K0, K1, symbols)
    if isinstance(ground(K0), ResidueField) or isinstance(ground(K1), ResidueField):
        return _unify_modulo_prime(K0, K1)
    if K0.is_Composite or K1.is_Composite:
        return original(K0, K1)
    ours, other = (K0, K1) if ground(K0) is not None else (K1, K0)
    ring = ours.get_ring()
    if other.is_RR and ring.d < 0:
        return ComplexField(prec=other.precision)
    if ground(other) is not None:
        joined = ring._join(other.get_ring())
        if joined is None:
            first, second = sorted((ring, other.get_ring()), key=lambda domain: domain.d)
            return original(first.get_field(), second.get_field())
    elif other.is_ZZ or other.is_QQ or (other.is_Algebraic and other == ring.get_field()):
        joined = ring
    elif (other.is_ZZ_I or other.is_QQ_I) and ring.d == -1:
        joined = ring.maximal_order()
    elif other.is_Algebraic or other.is_ZZ_I or other.is_QQ_I:
        return original(ring.get_field(), other)
    else:
        return original(K0, K1)
    return joined.get_field() if ours.is_Field or other.is_Field else joined


def _unify_modulo_prime(K0: Domain, K1: Domain) -> Domain:
    """The residue field absorbs the domains whose numbers it can reduce."""
    if K0.is_Composite or K1.is_Composite:
        return K0.unify_composite(K1)
    ours, other = (K0, K1) if isinstance(K0, ResidueField) else (K1, K0)
    scalars = ours._ring.get_field()
    if other.has_CharacteristicZero:
        is_absorbed = scalars.unify(other) == scalars
    else:
        is_absorbed = other == ours or (other.is_FiniteField and other.mod == ours._p)
    if not is_absorbed:
        raise UnificationFailed(f"Cannot unify {K0} with {K1}")
    return ours


@hooks.add(
    "conversion to SymPy's domains",
    "+polys.domains.domain:Domain.from_QuadraticRing",
    proof=lambda: QQ.convert((K := QuadraticRing(2))(3), K) == 3 and K.omega == K[x].convert(K.omega, K).LC,
)
def _from_quadratic_ring(original: Function, target: Domain, z: QuadraticInteger, ring: QuadraticRing) -> object:
    """Converting out of K would raise AttributeError."""
    if target.is_Composite:
        return target.one * target.dom.convert(z, ring)
    if not z._b:
        return target.convert(z.a)
    if target.is_Algebraic and target == ring.get_field():
        return target.new(ring.get_field()(z).to_list())
    return target.from_sympy(z.as_expr())


@hooks.add(
    "conversion out of a residue field",
    "+polys.domains.domain:Domain.from_ResidueField",
    proof=lambda: GF(2).convert((k := four()).one, k) == 1 and k[x].convert(k.one, k) == 1,
)
def _from_residue_field(original: Function, target: Domain, a: ResidueFieldElement, k: ResidueField) -> object:
    """Converting out of k would raise AttributeError. An element is never lifted unasked."""
    if target.is_Composite:
        return target.one * target.dom.convert(a, k)
    if target.is_FiniteField and target.mod == k._p and not a._b:
        return target(a._a)
    raise CoercionFailed(f"{a} of {k} is not in {target}; as_expr() lifts it")


def _has_field_element(arguments: Sequence[object], options: Mapping[str, object]) -> bool:
    return type(arguments[-1]) is QuadraticRational


@hooks.add(
    "an element of the field in another number field",
    "polys.domains.algebraicfield:AlgebraicField.of_type",
    proof=lambda: (L := QQ.algebraic_field(-sqrt(2))).convert(field(2)(sqrt(2))).to_list() == (-L.unit).to_list(),
    entrances=["polys.domains.algebraicfield:AlgebraicField.convert"],
    applies=_has_field_element,
)
def _is_own(original: Function, self: AlgebraicField, element: QuadraticRational) -> bool:
    """Any number field would take it for its own, and read its coordinates on another generator."""
    return self == element.parent()


@hooks.add(
    "the value of an element of the field in another number field",
    "polys.domains.algebraicfield:AlgebraicField.to_sympy",
    proof=lambda: QQ.algebraic_field(-sqrt(2)).to_sympy(field(2)(sqrt(2))) == sqrt(2),
    applies=_has_field_element,
)
def _value(original: Function, self: AlgebraicField, a: QuadraticRational) -> Expr:
    """One that came in unconverted, as the entries of a DomainMatrix do, would be misread on its way out."""
    return a.as_expr()


# Our field equals SymPy's and those of the other orders, so a cache would give out one for another. Domains reach
# SymPy's caches in two ways: as a part of a sparse ring, in ``_clone``, and as a part of a Poly, in any cache.


def _proves_separate_rings() -> bool:
    domains, (s, t) = (field(2), QuadraticRing(2, conductor=3).get_field()), (Dummy(), Dummy())
    rings = [PolyRing([s, t], domain).clone(symbols=[t]) for domain in domains]
    polys = [Poly(s, s, domain=domain).subs(s, t) for domain in domains]
    return rings[1].domain is polys[1].domain is domains[1]


@hooks.add(
    "telling equal fields apart in caches",
    "polys.rings:PolyRing._clone",
    "polys.polytools:Poly._subs",
    proof=_proves_separate_rings,
    entrances=["polys.rings:PolyRing.clone"],
    applies=finding(QuadraticField),
)
def _uncached(original: Function, *arguments: object, **options: object) -> object:
    """What is made over our field is neither looked up nor stored. With the cache switched off there is no wrapper."""
    return getattr(original, "__wrapped__", original)(*arguments, **options)


@hooks.add(
    "telling a Poly over the field from SymPy's in caches",
    "polys.polyclasses:DMP.__hash__",
    proof=lambda: hash(Poly(0, x, domain=field(2))) != hash(Poly(0, x, domain=QQ.algebraic_field(sqrt(2)))),
    applies=finding(QuadraticField),
)
def _hash(original: Function, f: DMP) -> int:
    """The coefficients of the two fields hash differently, but a polynomial may have none."""
    return hash((QuadraticField.__name__, original(f)))


_RING = r"QuadraticRing\((?P<d>-?\d+)(?:, ?conductor=(?P<conductor>\d+))?\)"
_FIELD = r"QQ<(?:I|sqrt\((?P<size>\d+)\)(?:\*I)?)>(?=.)"  # SymPy reads it when nothing follows
_PRIME = r"""\.residue_field\("?(?P<prime>(?<=")[^"]+(?=")|\d+)"?\)"""
_SYMBOLS = r"\[(\w+(?:, ?\w+)*)\]|\((\w+(?:, ?\w+)*)\)"
_NAME = re.compile(rf"(?:{_RING}(?:{_PRIME})?|(?P<field>{_FIELD}))(?P<symbols>(?:{_SYMBOLS})*)")


def _names_ours(arguments: Sequence[object], options: Mapping[str, object]) -> bool:
    value = arguments[-1]
    return bool(_NAME.fullmatch(value)) if isinstance(value, str) else isinstance(value, QuadraticResidues)


@hooks.add(
    "naming a domain by text or by its residues",
    "polys.polyoptions:Domain.preprocess",
    proof=lambda: Poly(x, x, domain="QuadraticRing(2)[y]").domain == QuadraticRing(2)[y],
    applies=_names_ours,
)
def _read_name(original: Function, cls: type, domain: str | QuadraticResidues) -> Domain:
    """A Poly prints its domain as text, which would be refused, as would ``K.residues(P)``. No text is evaluated."""
    if not isinstance(domain, str):
        return as_domain(domain)
    name = _NAME.fullmatch(domain)
    assert name is not None
    if name["field"]:
        result = field(parse_integer(name["size"] or "1") * (-1 if name["field"].endswith("I>") else 1))
    else:
        result = QuadraticRing(parse_integer(name["d"]), conductor=parse_integer(name["conductor"] or "1"))
    if name["prime"]:
        result = ResidueField(result, name["prime"])
    for polynomial, rational in re.findall(_SYMBOLS, name["symbols"]):
        symbols = map(Symbol, re.findall(r"\w+", polynomial or rational))
        result = result.poly_ring(*symbols) if polynomial else result.frac_field(*symbols)
    return result
