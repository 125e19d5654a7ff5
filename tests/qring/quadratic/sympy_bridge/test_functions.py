"""SymPy's functions of expressions use the ring that ``domain=`` or an operand names."""

import pytest
import sympy
from sympy import Poly, Rational, cancel, factor_list, gcd, lcm, sqf_list, sqrt
from sympy.abc import x, y
from sympy.polys.polyerrors import CoercionFailed, NotInvertible

from qring import QuadraticRing
from qring.errors import NotPrincipalError, RingMismatchError
from tests.qring.quadratic.rings import draw, over

K2 = QuadraticRing(2)


@over([-1, -3, -7, 2, 5, -19, 14])
def test_constants_get_the_rings_own_answer(K, rng):
    common = draw(K, rng, 2)
    for z, c in ((common * draw(K, rng, 3), common * draw(K, rng, 3)), (2 * common, -3 * common), (K(4), K(6))):
        s, t = z.as_expr(), c.as_expr()
        for operands, options in (((z, c), {}), ((s, c), {}), ((s, t), {"domain": K})):
            for name in ("gcd", "lcm", "gcdex", "half_gcdex", "cofactors", "div", "quo", "rem"):
                assert getattr(sympy, name)(*operands, **options) == getattr(K, name)(z, c), name
            assert gcd(list(operands), **options) == sympy.gcd_list(operands, **options) == K.gcd(z, c)
            assert lcm(list(operands), **options) == sympy.lcm_list(operands, **options) == K.lcm(z, c)
        assert sympy.exquo(z * c, c) == z
        assert factor_list(z) == sqf_list(z) == factor_list(s, domain=K) == (z, [])
        assert sympy.content(z) == z.canonical()


def test_known_answers():
    root = sqrt(2)
    assert (gcd(2, root, domain=K2), lcm(2, root, domain=K2)) == (root, 2)
    assert (sympy.gcdex(2, root, domain=K2), sympy.cofactors(2, root, domain=K2)) == ((0, 1, root), (root, root, 1))
    assert abs(K2(gcd(K2(7), K2(3, 1))).norm()) == 7
    assert sympy.invert(K2(1, 1), K2(3)) == sympy.invert(1 + root, 3, domain=K2) == root - 1
    assert factor_list((1 + root) * x, domain=K2) == (1 + root, [(x, 1)])
    with pytest.raises(NotInvertible):
        sympy.invert(K2.omega, 2)


def test_neighbours_on_constants():
    assert K2(sympy.mod_inverse(K2(3, 1), 5)) * K2(3, 1) % 5 == K2(sympy.S(3).invert(K2(5))) * 3 % 5 == 1
    assert (sympy.degree(K2.omega), sympy.degree(K2.zero), sympy.total_degree(K2.omega, x)) == (0, -sympy.oo, 0)
    assert (gcd(K2(4), 6, domain=sympy.ZZ), gcd([], domain=K2), gcd([-K2.omega])) == (2, 0, sqrt(2))


def test_the_root_of_a_negative_number_stays_one_number():
    assert gcd(x**2 + 2 * y**2, x + sqrt(-2) * y, domain=QuadraticRing(-2)[y]) == x + sqrt(-2) * y
    F = QuadraticRing(-5).get_field()
    assert factor_list(x**2 - 2 * sqrt(-5) * x - 5, domain=F) == (1, [(x - sqrt(-5), 2)])
    K = QuadraticRing(-3)
    for domain in (K[y], K.frac_field(y), K.get_field()[y], K.get_field().frac_field(y)):
        f = Poly(x + y * (1 + sqrt(-3)) / 2, domain=domain)
        assert (f.gens, f.rep.to_list()) == ((x,), [domain.one, domain.gens[0] * K.omega])
    assert cancel((5 * x**2 + 25) / (sqrt(-5) * x + 5), domain=F).expand() == -sqrt(-5) * x + 5


def test_an_operand_names_the_ring_for_polynomials_too():
    root, f = sqrt(2), Poly(x**2 - 2, x, domain=K2)
    assert gcd(K2(2), root * x + 2) == root
    assert gcd(f, x + root) == gcd([f, f * f, x + root]) == Poly(x + root, x, domain=K2)
    assert gcd(f, x / 2 + root / 2) == Poly(x + root, x, domain=K2.get_field())
    assert sympy.div(x * root, K2(2)) == (x * root / 2, 0)
    assert sympy.groebner([f, f * f, Poly(x + root, x, domain=K2)]).polys == [Poly(x + root, x, domain=K2)]
    assert cancel((f, Poly(x + root, x, domain=K2)))[1:] == (x - root, 1)
    assert gcd(f, x - 1.5).is_ground


def test_elements_of_the_field_and_of_several_orders():
    F, order = K2.get_field(), QuadraticRing(2, conductor=3)
    assert sympy.div(F(1), K2.omega) == (sqrt(2) / 2, 0)
    assert gcd(K2(0, 1), Rational(2, 3)) == sqrt(2) / 3
    assert gcd(order(0, 1), K2(2)) == sqrt(2)


def test_what_has_no_answer_in_the_ring_is_refused():
    K = QuadraticRing(-5)
    with pytest.raises(NotPrincipalError):
        gcd(2, K(1, 1))
    assert gcd([2, K(1, 1), 3]) == 1
    with pytest.raises(NotPrincipalError):
        gcd(2, 1 + sqrt(5), domain=QuadraticRing(5, conductor=2))
    with pytest.raises(RingMismatchError):
        gcd(K2.omega, K.omega)
    for attempt in (lambda: gcd(K2.omega, sqrt(3)), lambda: gcd(2, Rational(1, 2), domain=K2)):
        with pytest.raises(CoercionFailed):
            attempt()


def test_an_element_as_a_poly():
    assert Poly(K2.omega, x, y) == Poly(sqrt(2), x, y, domain=K2) == K2.omega
    assert Poly(K2.zero, x).is_zero
    assert Poly(x, x, y, domain=K2) != K2.omega
