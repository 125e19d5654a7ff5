import gmpy2
import pytest

from qring import QuadraticRing
from qring.errors import LimitError
from qring.quadratic._integers.radicand import split_discriminant
from tests.oracle import pari


def test_the_field_and_the_conductor_are_paris():
    near = [127, 131, 137, 9973, 10007, 10009]
    sizes = [*range(2, 600), *(p * q * r for p in near for q in near for r in (1, *near))]
    for D in (sign * scale * size for size in sizes for sign in (1, -1) for scale in (1, 4, 16)):
        if D % 4 < 2 and not gmpy2.is_square(D):
            assert split_discriminant(D) == (pari.core(D), pari.coredisc(D, 1)[1])


def test_known_factors_open_a_large_discriminant():
    p, q, r = (int(gmpy2.next_prime(k * 2**254)) for k in (2, 3, 5))
    with pytest.raises(LimitError, match=r"factors=\[\.\.\.\]"):
        QuadraticRing.from_discriminant(-4 * p * q * q)
    for known in ([p], [q], [p * q], [7, q * q]):
        K = QuadraticRing.from_discriminant(-4 * p * q * q, factors=known)
        assert (K.d, K.conductor) == (-p, q * (2 if p % 4 == 3 else 1))
    assert QuadraticRing(p * q * r, factors=[p * q, q * r]).d == p * q * r
    with pytest.raises(ValueError, match="squarefree"):
        QuadraticRing(p * q * q, factors=[q])


def test_an_order_in_use_does_not_make_its_radicand_squarefree():
    order = QuadraticRing.from_discriminant(45)
    with pytest.raises(ValueError, match="squarefree"):
        QuadraticRing(order.discriminant)
