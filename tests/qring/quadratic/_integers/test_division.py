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
    check_division(QuadraticRing(d)(z), QuadraticRing(d)(y))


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
    with pytest.raises(ZeroDivisionError):
        z / 0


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
