import copy
import itertools
import operator
import pickle
from fractions import Fraction

import flint
import gmpy2
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import I, Integer, Rational, sqrt
from sympy.polys.domains.domainelement import DomainElement
from sympy.polys.domains.ring import Ring

from qring import QuadraticRing
from qring.errors import LimitError, NotInRingError, NotInvertibleError, RingMismatchError, TimeLimitError
from qring.primality import Status
from tests.qring.quadratic.rings import EUCLIDEAN, EVERY, box, draw, over, pari_field, ring_of, some_unit


@over(EVERY)
def test_arithmetic_agrees_with_pari(K, rng):
    to_pari = pari_field(K).element
    for bits in (2, 63, 64, 65, 200):
        z, y = draw(K, rng, bits), draw(K, rng, bits)
        assert to_pari(z + y) == to_pari(z) + to_pari(y)
        assert to_pari(z - y) == to_pari(z) - to_pari(y)
        assert to_pari(z * y) == to_pari(z) * to_pari(y)
        assert to_pari(z**37) == to_pari(z) ** 37
        assert (z.norm(), z.trace()) == (to_pari(z).norm(), to_pari(z).trace())
        assert z * z.conjugate() == z.norm()
        assert K.exsqrt(z * z) in (z, -z)
    assert K.discriminant == pari_field(K).polynomial.nfdisc() * K.conductor**2
    assert K.is_norm_euclidean == (K.d in EUCLIDEAN and K.is_maximal)


@given(st.sampled_from(EVERY), st.lists(st.integers(), min_size=6, max_size=6))
def test_ring_axioms(name, coordinates):
    K = ring_of(name)
    x, y, z = (K(a, b) for a, b in zip(coordinates[::2], coordinates[1::2], strict=True))
    assert (x * y) * z == x * (y * z)
    assert x * (y + z) == y * x + z * x
    assert x - y == -(y - x)
    assert (x * y).norm() == x.norm() * y.norm()


@over(EVERY)
def test_every_printed_form_reads_back(K, rng):
    for z in [*box(K, 2), draw(K, rng, 90)]:
        expression = z.as_expr()
        assert K(expression) == K(sympy.sympify(z)) == z
        for text in (str(z), repr(z), sympy.latex(z), str(expression), sympy.latex(expression)):
            assert K(text) == z


@over(EVERY)
def test_units_have_inverses(K, rng):
    unit = some_unit(K, rng)
    assert K.is_unit(unit)
    assert unit * unit**-1 == 1
    with pytest.raises(NotInvertibleError, match="not a unit"):
        K(2) ** -1


@over([2, 5, 94])
def test_real_elements_sort_by_value(K):
    elements = box(K, 4)
    assert sorted(elements) == sorted(elements, key=lambda z: complex(z).real)


def test_types_are_sympys():
    K = QuadraticRing(-7)
    assert isinstance(K, Ring)
    assert isinstance(K(3, 2), DomainElement)
    assert K(3, 2).parent() is K is QuadraticRing(np.int64(-7))
    assert QuadraticRing(5) != K
    assert K.omega == K("(1 + sqrt(-7))/2")


def test_defaults_are_not_inherited_from_sympy():
    K = QuadraticRing(-1)
    assert K(1) == 1
    assert hash(K(1)) == hash(1)
    assert K.is_unit(K.omega)
    assert {K(2**70): "found"}[2**70] == "found"


@pytest.mark.parametrize("kind", [int, np.int64, gmpy2.mpz, flint.fmpz, Integer, Fraction])
def test_elements_mix_with_every_integer_type(kind):
    K = QuadraticRing(5)
    z, two = K(3, 2), kind(2)
    results = [z + two, two + z, z - two, two - z, z * two, two * z, K(two)]
    assert results == [K(5, 2), K(5, 2), K(1, 2), K(-1, -2), K(6, 4), K(6, 4), K(2, 0)]
    assert all(K.of_type(result) for result in results)
    assert type(z.a) is type(z.norm()) is type(z.trace()) is int


def test_elements_mix_with_sympy_numbers_and_symbols():
    K, x = QuadraticRing(-7), sympy.Symbol("x")
    assert K.of_type(sqrt(7) * I * K(3, 2))
    assert K(3, 2) + x == x + K(3, 2) == x + 4 + sqrt(-7)
    assert QuadraticRing(5)(sympy.GoldenRatio) == QuadraticRing(5).omega
    assert QuadraticRing(2)(1 / (1 + sqrt(2))) == QuadraticRing(2)(-1, 1)


def test_elements_are_immutable_and_copy():
    z = QuadraticRing(19)(3, 2)
    with pytest.raises(AttributeError):
        z.a = 4
    assert copy.deepcopy(z) == pickle.loads(pickle.dumps(z)) == z


def test_numbers_of_5000_digits_print_and_parse():
    K = QuadraticRing(2)
    z = K(10**5000 + 1, -(10**5000))
    assert K(str(z)) == K(sympy.latex(z)) == z
    assert "composite" in str((z * z).is_prime())


@pytest.mark.parametrize(
    ("d", "cause"), [(0, "other than 0 and 1"), (1, "other than 0 and 1"), (12, r"2\^2"), (-4, "-1")]
)
def test_d_must_be_squarefree(d, cause):
    with pytest.raises(ValueError, match=cause):
        QuadraticRing(d)


def test_large_d():
    with pytest.raises(ValueError, match=r"1000003\^2"):
        QuadraticRing(1000003**2 * 1000033)
    with pytest.raises(LimitError, match="limit"):
        QuadraticRing((2**521 - 1) * (2**607 - 1))
    assert QuadraticRing(2**521 - 1).omega ** 2 == 2**521 - 1


@pytest.mark.parametrize("value", [Rational(1, 2), Fraction(1, 2), sqrt(3), I, sympy.pi, "(1+sqrt(2))/2", sympy.oo])
def test_numbers_outside_the_ring_are_refused(value):
    with pytest.raises((NotInRingError, ValueError), match=r"not in|unexpected"):
        QuadraticRing(2)(value)


@pytest.mark.parametrize("value", [2.0, 1j, True, sympy.Float(2), np.float64(2)])
def test_inexact_numbers_are_refused(value):
    K = QuadraticRing(-1)
    for attempt in (lambda: K(value), lambda: K(1, value), lambda: K.omega * value, lambda: QuadraticRing(value)):
        with pytest.raises(TypeError, match=r"(?i)float|bool|complex"):
            attempt()


def test_two_rings_do_not_mix():
    z, y = QuadraticRing(2)(1, 1), QuadraticRing(3)(1, 1)
    assert z != y
    for attempt in (lambda: z + y, lambda: divmod(z, y), lambda: z.jacobi(y), lambda: z.parent().gcd(z, y)):
        with pytest.raises(RingMismatchError, match="rings differ"):
            attempt()


def test_a_power_past_memory_is_refused():
    K = QuadraticRing(-3)
    with pytest.raises(LimitError):
        K(2, 1) ** 10**12
    assert K.omega ** (6 * 10**30 + 1) == K.omega


@over([5, -1, -7, (2, 3)])
def test_an_expression_outside_the_ring_gives_an_expression(K):
    x, n = sympy.symbols("x n")
    for z in (K(3, 1), K.get_field()(K(3, 1)) / 2):
        value, outside = z.as_expr(), [sympy.pi, sqrt(11), x / 2, *([Rational(1, 2)] if K.of_type(z) else [])]
        for other, operation in itertools.product(
            outside, (operator.add, operator.sub, operator.mul, operator.truediv)
        ):
            assert isinstance(operation(z, other), sympy.Expr)
            assert (operation(z, other), operation(other, z)) == (operation(value, other), operation(other, value))
        assert (z**n, z ** Rational(1, 2), x**z) == (value**n, sqrt(value), x**value)
        assert type(z ** Integer(2)) is type(z)
        if K.d > 0:
            assert (x > z, x <= z, z > x, z <= x) == (x > value, x <= value, x < value, x >= value)
    assert x ** K(2) == x**2
    for attempt in (lambda: K(3, 1) / Integer(2), lambda: K(3, 1) / 2, lambda: K(3, 1) * Fraction(1, 2)):
        with pytest.raises(ValueError, match=r"does not divide|is not in"):
            attempt()


@over([2, 94, -1, -7, (5, 2)])
def test_evalf_gives_right_digits(K, rng):
    tiny = some_unit(K, rng) if K.d < 0 else K.fundamental_unit() ** -60
    for z in (K.zero, K(7), draw(K, rng, 5), draw(K, rng, 300), tiny, K.get_field()(tiny) / 7):
        for digits in (1, 15, 60):
            exact = z.as_expr().evalf(digits + 10, maxn=5000)
            assert abs(z.evalf(digits) - exact) <= abs(exact) * Rational(5, 10**digits)
        assert z.ring is K
    with pytest.raises(ValueError, match="n must be at least 1"):
        K.one.evalf(0)


def test_a_proof_is_asked_for_as_of_an_integer():
    K = QuadraticRing(-1)
    z, P = K(2**89 - 1), K.ideal(2**89 - 1)
    assert (z.is_prime().status, P.is_prime()) == (Status.PROBABLE_PRIME, True)
    assert z.is_prime(proof=True).certificate.verify()
    assert P.is_prime(proof=True) is K.ideal(2**61 - 1).is_prime() is True
    assert P.is_prime() == True  # noqa: E712
    assert z.prove_prime(method="aprcl", timeout=60).method == "aprcl"
    with pytest.raises(ValueError, match="method must be"):
        K(4).prove_prime(method="guess")
    with pytest.raises(ValueError, match="not both"):
        z.is_prime(proof=True, test=bool)
    with pytest.raises(TimeLimitError):
        K(2**521 - 1).prove_prime(method="ecpp", timeout=0)
