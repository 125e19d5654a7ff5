import inspect

import pytest

from qring import QuadraticRing
from qring.errors import NoSolutionError
from tests.qring.quadratic.rings import draw, over


@over([2, 5, -1, -3, -5, (5, 2), (-3, 3)])
def test_square_roots(K, rng):
    F = K.get_field()
    for z in (K.zero, K(3), K.omega, draw(K, rng, 70)):
        a = F(z) / draw(K, rng, 8)
        assert K.sqrt(z * z) in (z, -z)
        assert F.sqrt(a * a) == F.exsqrt(a * a) in (a, -a)
        assert F.is_square(a * a)
        assert F.is_square(7 * a * a) == K.is_square(7 * z * z) == (not z)
    assert F.is_square(K.d) and F.is_square(K.maximal_order().omega ** 2)
    for domain in (K, F):
        with pytest.raises(NoSolutionError, match="7 is not a square"):
            domain.sqrt(7)


def test_latex():
    K = QuadraticRing(5)
    assert K._repr_latex_() == r"$\mathbb{Z}\left[\frac{1 + \sqrt{5}}{2}\right]$"
    assert K.get_field()._repr_latex_() == r"$\mathbb{Q}\left(\sqrt{5}\right)$"


def test_a_logarithm_is_a_floor():
    K = QuadraticRing(2)
    for domain, base in ((K, K(1, 1)), (K.get_field(), K.get_field()("3/2"))):
        for exponent in (-9, -1, 0, 1, 2, 7, 64):
            power = base**exponent
            assert domain.log(power, base) == exponent
            assert domain.log(power * (1 + K(-1, 1) ** 20), base) == exponent
            assert domain.log(power * (1 - K(-1, 1) ** 20), base) == exponent - 1
    for domain, a, b in ((K, 0, 2), (K, 2, 1), (K, -1, 2), (QuadraticRing(-1), "i", 2)):
        with pytest.raises(ValueError, match="logarithm needs"):
            domain.log(a, b)


@over([2, -1, (5, 2)])
def test_no_method_raises_a_bare_not_implemented_error(K):
    F, called = K.get_field(), 0
    for owner, value in ((K, K(3, 2)), (F, F(K(3, 2))), (K(3, 2), K(3)), (F(3), F(2))):
        for name, method in inspect.getmembers(type(owner), inspect.isfunction):
            for count in range(3 if name[0] != "_" else 0):
                try:
                    method(owner, *[value] * count)
                    called += 1
                except NotImplementedError as error:
                    assert str(error), name
                except Exception:  # these arguments do not suit every method
                    pass
    assert called > 200
