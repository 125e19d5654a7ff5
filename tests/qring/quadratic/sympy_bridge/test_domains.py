"""Our field among SymPy's domains: no cache takes one for another, and an element keeps its value in each."""

import itertools

import pytest
import sympy
from sympy import CC, EX, GF, QQ, QQ_I, RR, ZZ, ZZ_I, Function, I, Poly, Tuple, ring, sqrt
from sympy.abc import x, y, z
from sympy.core.cache import CACHE, clear_cache
from sympy.polys.agca.extensions import FiniteExtension
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyerrors import CoercionFailed

from qring import QuadraticRing
from qring.quadratic.sympy_bridge._hooks import TESTED_SYMPY
from tests.qring.quadratic.rings import over

K = QuadraticRing(2)
F, PLAIN, OF_ORDER = K.get_field(), QQ.algebraic_field(sqrt(2)), QuadraticRing(2, conductor=3).get_field()


def bottom(domain):
    return bottom(domain.dom) if domain.is_Composite else domain


def derived(domain):
    """The domains of what SymPy makes, by way of a cache, from things over this one."""
    R, X, Y = ring("x, y", domain)
    yield from (R.clone(symbols=[y]).domain, R[1:].domain, R.drop_to_ground(X).domain, R.add_gens([z]).domain)
    yield from ((X * Y).evaluate(X, 1).ring.domain, (X * Y).resultant(X + 1).ring.domain)
    yield from (ring("x", QQ)[0].clone(domain=domain).domain, ring("x", QQ)[0].clone(domain=domain[y]).domain)
    yield ring("x, y", domain[z])[0].drop(0).domain
    for f in (Poly(0, x, domain=domain), Poly(x + 1, x, domain=domain), Poly(0, x, domain=domain[z])):
        yield f.subs(x, y).domain


@pytest.mark.parametrize("domains", list(itertools.permutations([F, PLAIN, OF_ORDER], 2)))
def test_no_cache_gives_one_field_for_an_equal_one(domains):
    clear_cache()
    for domain in (*domains, *domains):
        for found in map(bottom, derived(domain)):
            assert type(found) is type(PLAIN) if domain is PLAIN else found is domain


@pytest.mark.parametrize("domains", [(F, PLAIN), (PLAIN, F)], ids=["ours first", "SymPy's first"])
def test_the_answers_are_each_fields_own(domains):
    clear_cache()
    for domain in domains:
        _, X, Y = ring("x, y", domain)
        assert (4 * X * Y + 6).evaluate(X, 1).primitive()[0] == (2 if domain is F else PLAIN.one)
        if domain is F:
            assert str((X * Y + F(1 - sqrt(2))).evaluate(X, 1)) == "y + 1 - sqrt(2)"
        for f in (Poly(0, x, domain=domain), Poly(x, x, domain=domain)):
            assert type(Tuple(f).subs(x, y)[0].domain) is type(Function("g")(f).args[0].domain) is type(domain)


@pytest.mark.skipif(not sympy.__version__.startswith(TESTED_SYMPY), reason="a later SymPy may have other caches")
def test_only_one_cache_of_the_polynomial_modules_takes_a_domain():
    cached = {f.__qualname__ for f in CACHE if f.__module__.startswith("sympy.polys")}
    by_integers = {name for name in cached if name.startswith(("MonomialOps.", "ComplexRootOf."))}
    assert cached - by_integers == {"PolyRing._clone"}


@over([2, 5, -1, -3, (-7, 2)])
def test_a_field_element_keeps_its_value_in_every_domain(K):
    root, field = sqrt(K.d), K.get_field()
    holding = [QQ.algebraic_field(g) for g in (root, -root, 1 + root, 2 * root)]
    holding += [K.unify(QuadraticRing(3)), EX, CC, K.maximal_order().get_field()]
    holding += [holding[1][y], holding[4].frac_field(y)]
    others = [ZZ, QQ, RR, ZZ_I, QQ_I, GF(7), QQ[y], QQ.algebraic_field(sqrt(11)), QuadraticRing(11)]
    others += [QuadraticRing(11).get_field(), QuadraticRing(11).get_field()[y], holding[2].old_poly_ring(y)]
    others += [FiniteExtension(Poly(y**3 - 2, y, domain=holding[1]))]
    for a, domain in itertools.product((field(K(1, 1)) / 2, field(3)), holding + others):
        for base in (None, field):
            try:
                value = domain.to_sympy(domain.convert(a, base))
            except CoercionFailed:
                assert domain in others
            else:
                assert abs(complex(value - a.as_expr())) < 1e-12, domain


def test_a_field_element_in_polynomials_and_matrices_over_another_field():
    a, L = F(K(1, 1)), K.unify(QuadraticRing(3))
    with pytest.raises(CoercionFailed):
        Poly([1, a], x, extension=sqrt(3))
    t = ring("t", L)[1]
    assert Poly([1, a], x, domain=L).as_expr() == x + 1 + sqrt(2)
    assert Poly(x, x, domain=L).eval(a) == L.to_sympy((t + a).coeff(1)) == L.to_sympy((t * a).LC) == 1 + sqrt(2)
    assert DomainMatrix([[a]], (1, 1), F).convert_to(L).to_Matrix()[0] == 1 + sqrt(2)
    assert DomainMatrix([[a]], (1, 1), L).to_Matrix()[0] == 1 + sqrt(2)
    assert QQ_I.to_sympy(QQ_I.convert(QuadraticRing(-1).get_field()(1 + I))) == 1 + I
