"""Polynomials and matrices over residue fields, against PARI, galois, SymPy's GF(p) and their definitions."""

import itertools
import math
import pickle

import pytest
import sympy
from sympy import GF, I, Poly, factor, factor_list, ring, sqf_list, sqrt
from sympy.abc import x, y
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.exceptions import DMNonInvertibleMatrixError
from sympy.polys.polyclasses import DMP
from sympy.polys.polyerrors import CoercionFailed, DomainError

from qring import QuadraticRing
from qring.quadratic.sympy_bridge import _galois
from tests.qring.quadratic._quotients.test_field import residue_fields
from tests.qring.quadratic.rings import EVERY, draw, over

G, FIVE = QuadraticRing(-1), QuadraticRing(5)
SOME = [-1, -3, -23, 5, 10, (-3, 2), (13, 3)]


def drawn(k, rng, degree, rational=False):
    K = k.modulus.ring
    coefficients = [k(draw(K, rng, 100).a if rational else draw(K, rng, 100)) for _ in range(degree + 1)]
    return Poly([coefficients[0] or 1, *coefficients[1:]], x, domain=k)


def to_pari(f, pari):
    """Over PARI's finite field, which is made from the minimal polynomial of w."""
    k = f.domain
    p, D = k.characteristic(), k.modulus.ring.discriminant
    w = (pari.quadpoly(D, "y") * pari.Mod(1, p)).ffgen() if k.size > p else pari.ffgen(p, "y")
    return pari.Pol([c.lift().a + c.lift().b * w for c in f.rep.to_list()])


@over(SOME)
def test_factors_and_roots_agree_with_pari(K, pari, rng):
    for k in residue_fields(K, 2, 3, 5, 7, 1009, 2**61 - 1, 2**89 - 1):
        power = min(k.characteristic(), 4)
        f = drawn(k, rng, 5) * drawn(k, rng, 2) ** power * drawn(k, rng, 8, rational=True) * drawn(k, rng, 1) ** 2
        theirs = to_pari(f, pari)
        expected = [(g / g.pollead(), e) for g, e in zip(*theirs.factor(), strict=True)]
        constant, factors = f.factor_list()
        assert (constant, len(factors)) == (f.LC(), len(expected))
        assert all((to_pari(g, pari), e) in expected for g, e in factors)
        assert f.ground_roots() == {(-g.rep.TC()).as_expr(): e for g, e in factors if g.degree() == 1}
        parts = {e: math.prod(g for g, other in factors if other == e) for _, e in factors}
        assert f.sqf_list() == (constant, [(parts[e], e) for e in sorted(parts)])
        assert f.sqf_part() == math.prod(parts.values())
        assert (f.is_sqf, f.sqf_part().is_sqf, factors[-1][0].is_irreducible) == (False, True, True)


@over(SOME)
def test_division_gcds_and_discriminants_agree_with_pari(K, pari, rng):
    for k in residue_fields(K, 2, 3, 5, 2**89 - 1):
        common = drawn(k, rng, 2)
        f, g = drawn(k, rng, 4) * common, drawn(k, rng, 3) * common
        F, H = to_pari(f, pari), to_pari(g, pari)
        assert [to_pari(part, pari) for part in f.div(g)] == list(F.divrem(H))
        assert to_pari(f.gcd(g), pari) == F.gcd(H) / F.gcd(H).pollead()
        s, t, h = f.gcdex(g)
        assert (s * f + t * g, h * f.cofactors(g)[1]) == (f.gcd(g), f)
        for h in (f, g, common, drawn(k, rng, 3)):
            assert to_pari(Poly(h.discriminant(), x, domain=k), pari) == to_pari(h, pari).poldisc()


@pytest.mark.parametrize(("d", "p", "degree"), [(5, 2, 8), (-1, 3, 6), (2, 5, 4)])
def test_every_small_rational_polynomial_splits_as_its_degree_says(d, p, degree):
    """Over GF(p^2) a prime of GF(p)[x] stays prime if its degree is odd, and otherwise has two halves."""
    field = p, QuadraticRing(d).discriminant
    for tail in itertools.product(range(p), repeat=degree):
        f = [(c, 0) for c in (*tail, 1)]
        sizes = [(len(g) - 1, e) for g, e in _galois.factor((p, None), f)]
        expected = [part for n, e in sizes for part in ([(n, e)] if n % 2 else [(n // 2, e)] * 2)]
        assert sorted((len(g) - 1, e) for g, e in _galois.factor(field, f)) == sorted(expected)


@pytest.mark.parametrize(("d", "p"), [(5, 2), (-1, 3)])
def test_galois_agrees_in_a_field_of_p_squared_elements(d, p, rng):
    import galois

    K = QuadraticRing(d)
    k, modulus = K.residue_field(p), [1, -K.omega.trace() % p, K.omega.norm() % p]
    prime_field = galois.GF(p, compile="python-calculate")
    theirs = galois.GF(p**2, irreducible_poly=galois.Poly(modulus, prime_field), compile="python-calculate")

    def array(values):
        return theirs([c.lift().a + p * c.lift().b for c in values])

    for _ in range(5):
        f = (drawn(k, rng, 4) * drawn(k, rng, 1) ** p).monic()
        expected = set(zip(*galois.Poly(array(f.rep.to_list())).factors(), strict=True))
        assert {(galois.Poly(array(g.rep.to_list())), e) for g, e in f.factor_list()[1]} == expected
        entries = rng.choices(list(k), k=12)
        reduced = DomainMatrix.from_list_flat(entries, (3, 4), k).rref()[0]
        assert (array(reduced.to_list_flat()) == array(entries).reshape(3, 4).row_reduce().ravel()).all()


def test_the_degree_of_the_factors_is_the_order_of_the_class():
    K = QuadraticRing(-23)
    for k in residue_fields(K, 2, 3, 5, 7, 13, 59, 101):
        degrees = {g.degree() for g, _ in Poly(x**3 - x - 1, x, domain=k).factor_list()[1]}
        assert degrees == {1 if k.modulus.is_principal() else 3}


@over(EVERY)
def test_polynomials_of_the_ring_convert_print_and_pickle(K, rng):
    f, g = (Poly([draw(K, rng, 5) for _ in range(3)], x, domain=K) for _ in range(2))
    for k in residue_fields(K, 2, 3):
        h = f.set_domain(k)
        assert h == Poly(f, domain=k) == Poly(f.as_expr(), x, domain=k) == Poly(f, domain=K.residues(k.modulus))
        assert h * g == g * h == (f * g).set_domain(k)
        assert h * k(K.omega) == K.omega * h == (f * K.omega).set_domain(k)
        assert h.eval(k(K.omega)) == k(f.eval(K.omega)).as_expr()
        assert eval(repr(h), {"Poly": Poly, "x": x, "sqrt": sqrt, "I": I}) == h == pickle.loads(pickle.dumps(h))
        sparse = ring("x", k)[0](f.as_expr())
        assert sparse.ring(sympy.parse_expr(str(sparse))) == sparse == pickle.loads(pickle.dumps(sparse))


@over([5, -3, -7, -1])
def test_expressions_modulo_two_keep_their_halves(K):
    w = K.omega.as_expr()
    for k in residue_fields(K, 2):
        f, g = (x + w) ** 2 * (x + 1), x**3 + w * x + 1
        for domain in (k, K.residues(k.modulus), str(k)):
            assert Poly(factor(f.expand(), domain=domain), x, domain=k) == Poly(f, x, domain=k)
            constant, factors = Poly(f, x, domain=k).factor_list()
            assert factor_list(f, domain=domain) == (constant, [(h.as_expr(), e) for h, e in factors])
        field = k.frac_field(x)
        expected = field.field.new(*(field.field.ring(part) for part in (f, g)))
        for result in (f / g, factor(f / g, domain=k), sympy.cancel(f / g, domain=k)):
            assert field.from_sympy(result) == expected


def test_known_answers_for_expressions():
    k, nine = G.residue_field("2 + i"), G.residues(3)
    assert factor(x**4 - 1, domain=k) == factor(x**4 - 1, modulus=5)
    assert (factor(x**2 + 1, domain=nine), factor(3 * x + 3, domain=nine)) == ((x - I) * (x + I), 0)
    assert (factor(7, domain=k), factor_list(7, domain=k), factor_list(0, domain=k)) == (2, (2, []), (0, []))
    assert factor_list((x + 1) / (2 * x**2 + 2), domain=k, frac=True) == (-2, [(x + 1, 1)], [(x + 2, 1), (x - 2, 1)])
    assert (sqf_list(x**3 - I, domain=nine), sympy.sqf(x**3 - I, domain=nine)) == ((1, [(x + I, 3)]), (x + I) ** 3)
    assert [e for _, e in Poly(x**3 - I, x, domain=nine).sqf_list(all=True)[1]] == [1, 2, 3]
    assert (sympy.gcd(x**2 + 1, x + I, domain=k), sympy.gcd(2, 3, domain=k), sympy.div(k(1), 2)) == (x - 2, 1, (-2, 0))
    assert sympy.roots(x**2 + 1, domain=nine) == sympy.ground_roots(x**2 + 1, domain=nine) == {I: 1, -I: 1}
    assert sympy.roots(x**3 - 1, x, domain=nine, multiple=True) == [1, 1, 1]
    assert sympy.groebner([x**3 + y**3, x + y], x, y, domain=nine).exprs == [x + y]
    assert sympy.discriminant(y * x**3 + x + 1, x, y, domain=nine) == -y
    assert sympy.discriminant(y * x**3 + x + 1, x, domain=G.residue_field(3)[y]) == -y
    assert [Poly(f, x, y, domain=nine).is_sqf for f in (x**3 + y**3, x**3 + y, x * (x**3 + y))] == [False, True, True]


def test_equal_rational_functions_are_equal():
    k = G.residue_field(3)
    t = sympy.field("t", k)[1]
    assert (k(0, 1) * t) ** -1 == k(0, -1) / t == (2 * t) / (k(0, 2) * t**2)


def test_what_cannot_be_right_refuses():
    k = G.residue_field(3)
    f = Poly(x**3 - x, x, domain=k)
    attempts = [f.sturm, f.nroots, f.real_roots, f.count_roots, f.gff_list, f.dispersion, f.intervals]
    attempts += [lambda: sympy.CRootOf(f, 0), lambda: sympy.solve_poly_system([x**2 + 1, y], x, y, domain=k)]
    attempts += [lambda: sympy.solve(f), lambda: sympy.solve(x**2 + 1, domain=k), lambda: sympy.solveset(f, x)]
    for attempt in [*attempts, DomainMatrix([[1], [1], [1]], (3, 1), k).qr]:
        with pytest.raises(DomainError):
            attempt()
    for g in (
        Poly(x**3 + y**3, x, y, domain=k),
        Poly(x**3 + y**3, x, domain=k[y]),
        Poly(x**3 + y, x, domain=k.frac_field(y)),
    ):
        for attempt in (g.factor_list, g.sqf_list, g.sqf_part, g.sqf_list_include, g.ground_roots):
            with pytest.raises(NotImplementedError, match="one variable"):
                attempt()
    for attempt in (Poly(x**2, x, domain=k).integrate, lambda: f.div(0 * f)):
        with pytest.raises(ZeroDivisionError):
            attempt()
    with pytest.raises(CoercionFailed, match="denominator"):
        factor(x / 3 + 1, domain=k)


def test_residues_that_are_no_field_never_reach_flint(monkeypatch):
    monkeypatch.setattr(_galois, "_ring", None)
    R = G.residues(5)
    attempts = [lambda: Poly(x, x, domain=R), lambda: factor(x**2 + 1, domain=R), lambda: sympy.gcd(x, x**2, domain=R)]
    attempts += [lambda: ring("x", R), lambda: DomainMatrix([[1]], (1, 1), R), lambda: DomainMatrix.eye(2, R)]
    for attempt in [*attempts, lambda: Poly(x, x, domain="QuadraticRing(-1).residue_field(5)")]:
        with pytest.raises(ValueError, match=r"5'? is not prime"):
            attempt()


def test_a_zero_that_was_not_stripped_never_reaches_flint():
    k = G.residue_field(7)
    zero, f = Poly.new(DMP([k.zero, k.zero], k, 0), x), Poly(x + 1, x, domain=k)
    assert (zero.ground_roots(), zero.factor_list(), zero.sqf_part().is_zero, zero.gcd(f)) == ({}, (0, []), True, f)


@over(EVERY)
def test_rank_inverse_and_null_space(K, rng):
    rows = [[draw(K, rng, 3) for _ in range(3)] for _ in range(3)]
    over_ring = DomainMatrix(rows, (3, 3), K)
    for k in residue_fields(K, 2, 3):
        R = K.residues(k.modulus)
        A = DomainMatrix(rows, (3, 3), k)
        assert A == over_ring.convert_to(k) == over_ring.convert_to(R) == DomainMatrix.from_list(rows, R)
        assert A.det() == k(over_ring.det())
        for M in (A, DomainMatrix(over_ring.to_dod(), (3, 3), R)):
            kernel = M.nullspace()
            assert (M * kernel.transpose()).is_zero_matrix
            assert M.rank() == 3 - kernel.shape[0] == 3 - kernel.rank()
            if M.det():
                assert (M.inv() * M).to_sparse() == DomainMatrix.eye(3, R)
            else:
                with pytest.raises(DMNonInvertibleMatrixError):
                    M.inv()
        if k.size == k.characteristic():
            assert A.rank() == A.convert_to(GF(k.size)).rank()
