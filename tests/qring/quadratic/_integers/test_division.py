import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import ZZ_I

from qring import QuadraticRing
from qring.errors import NoSolutionError, NotEuclideanError, NotInvertibleError
from tests.qring.quadratic.rings import (
    EUCLIDEAN,
    EVERY,
    NOT_PRINCIPAL,
    ORDERS,
    OTHER_PRINCIPAL,
    box,
    draw,
    over,
    some_unit,
)


def check_division(z, y):
    quotient, remainder = divmod(z, y)
    assert quotient * y + remainder == z
    assert abs(remainder.norm()) < abs(y.norm())
    return remainder


@over(EUCLIDEAN)
def test_every_fraction_with_a_small_denominator(K):
    for n in range(1, 21):
        for a in range(n):
            for b in range(n):
                check_division(K(a, b), K(n))


@over(EUCLIDEAN)
def test_the_remainder_depends_only_on_the_class(K, rng):
    for bits in [1, 2, 3, 8, 64, 300] * 20:
        z, y, shift = draw(K, rng, 2 * bits), draw(K, rng, bits) * some_unit(K, rng), draw(K, rng, 70)
        assert check_division(z, y) == (z + shift * y) % y == z - z // y * y


@given(st.sampled_from(EUCLIDEAN), st.integers(), st.integers(), st.integers(), st.integers(min_value=1))
def test_division_of_any_elements(d, a, b, c, e):
    check_division(QuadraticRing(d)(a, b), QuadraticRing(d)(c, e))


@pytest.mark.parametrize(
    ("d", "z", "y"), [(7, "1+w", 2), (11, "w", 2), (19, "13w", 37), (57, "4+2w", 5), (73, "5+8w", 18)]
)
def test_the_nearest_point_is_not_always_a_quotient(d, z, y):
    K = QuadraticRing(d)
    z = K(z)
    corners = [K(a, b) for a in (z.a // y, -(-z.a // y)) for b in (z.b // y, -(-z.b // y))]
    distances = {point: abs(y * point.a - z.a) + abs(y * point.b - z.b) for point in corners}
    nearest = [point for point in corners if distances[point] == min(distances.values())]
    assert all(abs((z - point * y).norm()) >= y * y for point in nearest)
    check_division(z, K(y))


@over(EVERY)
def test_the_classes_of_one_and_minus_one_have_those_remainders(K, rng):
    moduli = [*box(K, 3), *(draw(K, rng, bits) * some_unit(K, rng) for bits in (1, 2, 3, 70))]
    for n in (n for n in moduli if abs(n.norm()) > 1 and not (K.discriminant == -4 and n.divides(2))):
        for sign in (1, -1):
            z, expected = sign + n * draw(K, rng, 8), 1 if n.divides(2) else sign
            quotient, remainder = K.div(z, n)
            assert remainder == pow(z, 3, n) == pow(z, -1, n) == expected
            assert quotient * n + remainder == z
            if K.is_norm_euclidean:
                assert (z // n, z % n) == divmod(z, n) == (quotient, remainder)
    assert K.rem(1, some_unit(K, rng)) == pow(K.one, 0, some_unit(K, rng)) == 0


def test_powers_can_be_compared_with_one():
    assert pow(QuadraticRing(5).omega, 3, 2) == 1
    assert pow(QuadraticRing(14)(2), 4, QuadraticRing(14)(-3, 1)) == 1
    assert QuadraticRing(19)(1) % QuadraticRing(19)(4, 1) == 1
    K = QuadraticRing(94)
    assert all(pow(K(3, 1), abs(p.norm()) - 1, p) == 1 for p in K.primes(2000) if not p.divides(K(3, 1)))


def test_gaussian_division_is_sympys():
    K = QuadraticRing(-1)
    for z in box(K, 4):
        for y in filter(None, box(K, 2)):
            assert [(x.a, x.b) for x in divmod(z, y)] == [(x.x, x.y) for x in divmod(ZZ_I(z.a, z.b), ZZ_I(y.a, y.b))]


@over(OTHER_PRINCIPAL + NOT_PRINCIPAL + ORDERS)
def test_other_rings_say_what_works(K):
    for attempt in (lambda: divmod(K(7, 2), 3), lambda: K(7, 2) % 3, lambda: K(7, 2) // 3):
        with pytest.raises(NotEuclideanError, match=r"exquo.*divides.*pow"):
            attempt()


@over(EVERY)
def test_exact_division(K, rng):
    z, y = draw(K, rng, 80), 2 * draw(K, rng, 80)
    assert K.exquo(z * y, y) == z * y / y == z * y // y == z
    assert y.divides(z * y)
    assert not y.divides(z * y + 1)
    assert (K.zero.divides(0), K.zero.divides(1)) == (True, False)
    with pytest.raises(NoSolutionError, match="does not divide"):
        K.exquo(z * y + 1, y)
    for attempt in (lambda: z / 0, lambda: K.div(z, 0)):
        with pytest.raises(ZeroDivisionError, match="division by zero in QuadraticRing"):
            attempt()


@over(EVERY)
def test_modular_powers(K, rng):
    for n in (draw(K, rng, 20), K(7), K(15), K(31), 6 * draw(K, rng, 5), K.one):
        z = draw(K, rng, 10)
        for exponent in (0, 1, 2, 24, 32, 48, 97):
            assert n.divides(pow(z, exponent, n) - z**exponent)
            if K.is_norm_euclidean:
                assert pow(z, exponent, n) == z**exponent % n
        if K.ideal(z, n).norm() == 1:
            assert n.divides(pow(z, -3, n) * z**3 - 1)
        else:
            with pytest.raises(NotInvertibleError):
                pow(z, -1, n)
