import math

import pytest

from polyff._runtime import policy
from qring import QuadraticRing, primality
from qring.quadratic._quotients.primality import _kind_of_verdict, through_norm

pytestmark = pytest.mark.skipif(policy.is_jit_disabled(), reason="numba is switched off")


def coordinates(D):
    """Small ones; then on both sides of the trial bound, of its square, and of each size."""
    yield from ((a, b) for a in range(-6, 7) for b in range(-6, 7))
    yield from ((g * a, g) for g in range(995, 1005) for a in (0, 2))
    for centre in (1000, 2**16, 2**31 - 40, math.isqrt(2**63) - 40, 2**32, 2**63 - 40, 2**64):
        yield from ((sign * (centre + k), 1) for k in range(-10, 60) for sign in (1, -1))
    for norm in (2**62, 2**63, 2**64, 2**70):
        yield from ((k, sign * (math.isqrt(4 * norm // abs(D)) + k % 3 - 1)) for k in range(40) for sign in (1, -1))
    yield from ((a, 2**30 - a) for a in (-(2**32) - 1, -(2**31) - 1, 2**31 + 1, 2**33 + 1))
    yield -(2**63), 1


@pytest.mark.parametrize("D", [-4, -3, 5, 8, -36, 4 * 997, -(2**61) + 1, -(2**63), 2**63 + 1, -(2**89) + 1])
def test_the_verdicts_are_those_of_the_twin(D):
    K = QuadraticRing.from_discriminant(D)
    K._verdicts.clear()
    with policy.eagerly():
        for a, b in coordinates(D):
            assert K(a, b).is_prime() == through_norm(K(a, b), primality.is_prime), (a, b)
    assert len(K._verdicts) < 1200


def test_each_kind():
    """1678541 = 1013 * 1657 passes to base 2, and 1009 * 1013 does not."""
    G = QuadraticRing(-1)
    elements = [G.elements_of_norm(n)[0] for n in (5, 10**6 + 33, 5 * 13, 1009 * 1013, 1678541, 9 * 5, 9, 1)]
    assert [_kind_of_verdict()(-4, z.a, z.b) for z in elements] == [1, -1, -5, -1000, 0, 3, 0, 0]
