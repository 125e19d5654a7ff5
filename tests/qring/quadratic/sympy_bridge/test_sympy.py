"""The rings as SymPy domains."""

import pickle

import pytest
import sympy
from sympy import CC, EX, QQ, QQ_I, RR, ZZ, ZZ_I, I, Matrix, Poly, Rational, ring, sqrt
from sympy.abc import x, y
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.normalforms import invariant_factors, smith_normal_decomp, smith_normal_form
from sympy.polys.polyerrors import CoercionFailed

from qring import QuadraticRing
from qring.errors import NotPrincipalError
from tests.qring.quadratic.rings import ALL, PRINCIPAL, draw, over, pari_field

SOME = [-1, -3, -7, 2, 5, 19, -19, -163, 14, 94]


def random_poly(K, rng, degree, *variables):
    exponents = [(k,) for k in range(degree + 1)] if len(variables) == 1 else [(1, 0), (0, 1), (1, 1), (0, 0)]
    return Poly.from_dict({monomial: draw(K, rng, 2) for monomial in exponents}, *variables, domain=K)


def to_pari(f, pari):
    element = pari_field(f.domain).element
    return pari.Pol([element(z) for z in f.rep.to_list()])


def expanded(constant, factors, like):
    product = Poly(constant, *like.gens, domain=like.domain)
    for factor, exponent in factors:
        product *= factor**exponent
    return product


def random_matrix(K, rng, height, width):
    return DomainMatrix([[draw(K, rng, 2) for _ in range(width)] for _ in range(height)], (height, width), K)


@over(PRINCIPAL)
def test_polynomials_in_one_variable(K, pari, rng):
    f, g, h = (random_poly(K, rng, degree, x) for degree in (2, 1, 2))
    assert (f * g).domain == (f + 1).domain == (f * K.omega).domain == K
    assert to_pari(f * g - h, pari) == to_pari(f, pari) * to_pari(g, pari) - to_pari(h, pari)
    assert (f - K.omega, K.omega - f) == (f + -K.omega, -f + K.omega)
    assert (f * g).div(g) == (f, Poly(0, x, domain=K))
    assert K((f.lcm(g) * f.gcd(g)).exquo(f * g).as_expr()).is_unit()
    quotient, remainder = h.div(g)
    assert (quotient * g + remainder).as_expr().expand() == h.as_expr().expand()
    assert remainder.degree() < 1
    assert pari_field(K).element(K(f.resultant(h))) == pari.polresultant(to_pari(f, pari), to_pari(h, pari))
    common = (f * g).gcd(h * g)
    assert common.domain == K
    assert common.exquo(g, auto=False).is_ground
    assert K(common.exquo(g, auto=False).LC()).canonical() == K.gcd(*f.rep.to_list(), *h.rep.to_list())


@over(PRINCIPAL)
def test_factors_in_one_variable_agree_with_pari(K, pari, rng):
    f = random_poly(K, rng, 1, x) ** 2 * random_poly(K, rng, 2, x) * Poly(6 * x**2 - 6 * K.d, x, domain=K)
    constant, factors = f.factor_list()
    assert expanded(constant, factors, f) == expanded(*f.sqf_list(), f) == f
    monic = to_pari(f, pari) / to_pari(f, pari).pollead()
    expected = zip(*pari_field(K).bnf.nffactor(monic), strict=True)
    assert sorted((g.degree(), e) for g, e in factors) == sorted((int(g.poldegree()), int(e)) for g, e in expected)
    assert all(g.domain == K and K.gcd(0, *g.rep.to_list()) == 1 for g, _ in factors)


@over(SOME)
def test_polynomials_in_several_variables(K, rng):
    f, g, h = (random_poly(K, rng, 1, x, y) for _ in range(3))
    product = f**2 * g
    assert product.div(g) == (f**2, 0 * f)
    assert (f * g).gcd(f * h).exquo(f, auto=False).is_ground
    assert sorted(exponent for factor, exponent in product.factor_list()[1] if factor.degree(x)) == [1, 2]
    assert expanded(*product.factor_list(), f) == expanded(*product.sqf_list(), f) == product
    assert f.resultant(g).as_expr().expand() == sympy.resultant(f.as_expr(), g.as_expr(), x).expand()


@over(SOME)
def test_sparse_polynomials(K):
    R, X, Y = ring("x, y", K)
    w = K.omega
    f, g = X * Y + w, w * X - 2 * Y + 1
    assert R(f.as_expr()) == f
    assert (f * g).div(g) == (f, 0)
    assert (f * g).gcd(f * (X + 1)) == f
    assert (f * g)(1, w) == f(1, w) * g(1, w)
    assert f.resultant(g).as_expr().expand() == sympy.resultant(f.as_expr(), g.as_expr(), x).expand()
    for constant, factors in ((f**2 * g).factor_list(), (f**2 * g).sqf_list()):
        assert sympy.prod([factor**exponent for factor, exponent in factors]) * constant == f**2 * g
        assert (f, 2) in factors


def test_the_functions_take_a_domain():
    K = QuadraticRing(2)
    assert Poly(x**2 - 2, domain=K).factor_list()[1] == [(Poly(x + sign * sqrt(2), x, domain=K), 1) for sign in (-1, 1)]
    assert sympy.factor(x**2 - 2 * y**2, domain=K) == (x - sqrt(2) * y) * (x + sqrt(2) * y)
    assert sympy.gcd(x**2 - 2, x**2 + 2 * sqrt(2) * x + 2, domain=K) == x + sqrt(2)
    assert sympy.factor(x**2 + x + 2, domain=QuadraticRing(-7)).expand() == x**2 + x + 2
    assert len(sympy.factor_list(x**2 + x + 2, domain=QuadraticRing(-7))[1]) == 2
    assert Poly(x - sqrt(2), x, domain=K).real_roots() == [sqrt(2)]


def test_gaussian_polynomials_behave_as_over_zz_i(rng):
    K = QuadraticRing(-1)
    for _ in range(10):
        f, g, h = (random_poly(K, rng, degree, x) for degree in (2, 1, 1))
        pairs = [(f * g**2, g * h), [Poly(p.as_expr(), x, domain=ZZ_I) for p in (f * g**2, g * h)]]
        for name in ("gcd", "prem", "add", "mul", "quo", "rem"):
            ours, theirs = (getattr(first, name)(second).as_expr().expand() for first, second in pairs)
            assert ours == theirs
        assert len({first.discriminant() for first, _ in pairs}) == len({first.content() for first, _ in pairs}) == 1


def test_without_unique_factorisation_the_error_points_to_the_field():
    with pytest.raises(NotPrincipalError, match="get_field"):
        Poly(2 * x**2 + 2 * x + 3, x, domain=QuadraticRing(-5)).factor_list()


@over(ALL)
def test_matrices_agree_with_pari(K, pari, rng):
    A, element = random_matrix(K, rng, 4, 4), pari_field(K).element
    theirs = pari.matrix(4, 4, [element(z) for z in A.to_list_flat()])
    assert element(A.det()) == theirs.matdet()
    assert [element(z) for z in A.charpoly()] == list(theirs.charpoly().Vec())
    assert (A.to_field().inv() * A.to_field()).to_Matrix() == sympy.eye(4)
    assert A.to_sparse().det() == A.det()


@over(PRINCIPAL)
def test_smith_forms(K, rng):
    planted = [K.one, K(2, 1), 6 * K(2, 1)]
    left, right = (DomainMatrix.eye(size, K).to_dense() for size in (3, 4))
    for matrix in (left, right):
        rows = matrix.rep
        for _ in range(6):
            (i, j), scale = rng.sample(range(len(rows)), 2), draw(K, rng, 1)
            rows[i] = [a + scale * b for a, b in zip(rows[i], rows[j], strict=True)]
    A = left * DomainMatrix.diag(planted, K, (3, 4)).to_dense() * right
    assert list(invariant_factors(A)) == [z.canonical() for z in planted]
    D, U, V = smith_normal_decomp(A)
    assert D.to_dense() == smith_normal_form(A).to_dense() == (U * A * V).to_dense()
    assert U.det().is_unit()
    assert V.det().is_unit()
    B = random_matrix(K, rng, 3, 3)
    assert sympy.prod(invariant_factors(B)).canonical() == B.det().canonical()


@over(SOME)
def test_the_field_and_the_way_back(K):
    field, z = K.get_field(), K(3, 5)
    plain = QQ.algebraic_field(sqrt(K.d))
    assert field == plain
    assert hash(field) == hash(plain)
    assert field.get_ring() is QuadraticRing.from_field(plain) is K
    for domain in (field, plain, EX, K[x], K.frac_field(x)):
        assert K.convert(domain.convert(z, K), domain) == K.convert(domain.convert(z), domain) == z
    for domain in (ZZ, QQ, ZZ_I, QQ_I, QuadraticRing(7)):
        assert K.convert(domain.convert(K(4), K), domain) == 4
    for attempt in (lambda: ZZ.convert(z, K), lambda: QQ.convert(z), lambda: K.convert(QQ(1, 2), QQ)):
        with pytest.raises(CoercionFailed):
            attempt()
    assert (z.as_expr() in K, Rational(1, 3) in K) == (True, False)


def test_gaussian_integers_convert_both_ways():
    K = QuadraticRing(-1)
    assert ZZ_I.convert(K(3, 2), K) == ZZ_I(3, 2)
    assert K.convert(ZZ_I(3, 2), ZZ_I) == K(3 + 2 * I) == K(3, 2)


def test_unification():
    K, L = QuadraticRing(2), QuadraticRing(-7)
    for other, expected in ((ZZ, K), (QQ, K.get_field()), (RR, RR), (ZZ[x], K[x]), (EX, EX)):
        assert K.unify(other) == other.unify(K) == expected
    assert L.unify(RR) == CC
    both = K.unify(L)
    assert both == L.unify(K)
    assert both.is_Field
    assert both.to_sympy(both.convert(K.omega, K) ** 2 + both.convert(2 * L.omega - 1, L) ** 2) == -5
    product = Poly(x + sqrt(2), x, domain=K) * Poly(x + sqrt(3), x, domain=QuadraticRing(3))
    assert product.as_expr().expand() == ((x + sqrt(2)) * (x + sqrt(3))).expand()


def test_printing():
    K = QuadraticRing(-7)
    z = K(1, 1)
    assert (str(z), z._repr_latex_()) == ("(3 + sqrt(-7))/2", r"$\frac{3 + \sqrt{-7}}{2}$")
    assert sympy.pretty(z) == sympy.pretty(z.as_expr())
    assert Matrix([z]) == Matrix([z.as_expr()])
    assert str(K(3, 2) * ring("x", K)[1]) == "(4 + sqrt(-7))*x"
    assert r"\mathbb{Z}" in sympy.latex(Poly(x, domain=K))


@over([-7, 2])
def test_polynomials_pickle(K):
    R, X = ring("x", K)
    values = [Poly(x**2, domain=K) + K.omega, R, X + K.omega, K[x], K.get_field(), DomainMatrix.eye(2, K)]
    for value in values:
        assert pickle.loads(pickle.dumps(value)) == value
    assert pickle.loads(pickle.dumps(values[0])).domain is K
