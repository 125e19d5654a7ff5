import itertools
import math

import pytest

from polyff._runtime import policy
from qring import QuadraticRing, primality
from qring.quadratic._quotients import primality as twin
from qring.quadratic._quotients import prime_kernel
from tests.qring.primality.interpreted import interpret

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
            assert K(a, b).is_prime() == twin.through_norm(K(a, b), primality.is_prime), (a, b)
    assert len(K._verdicts) < 1200


def test_a_ring_keeps_only_the_verdicts_with_a_small_witness():
    K = QuadraticRing(-1)
    K._verdicts.clear()
    assert [twin.through_norm(K(g, g), primality.is_prime).factor for g in range(2, 500)] == list(range(2, 500))
    assert len(K._verdicts) < 100
    assert twin.through_norm(K(3, 1), primality.is_prime).factor is None  # its witness is 2 too


@pytest.fixture
def interpreted(monkeypatch):
    def kind_of_verdict(*arguments):
        if max(map(abs, arguments)) >= 2**63:
            raise OverflowError
        return prime_kernel.kind_of_verdict(*map(int, arguments))

    interpret(monkeypatch, prime_kernel)
    monkeypatch.setattr(twin._KERNELS, "repays", lambda saving: True)
    monkeypatch.setattr(twin, "_kind_of_verdict", lambda: kind_of_verdict)


def test_interpreted_each_kind(interpreted):
    """1678541 = 1013 * 1657 passes to base 2, and 1009 * 1013 does not."""
    G, norms = QuadraticRing(-1), (5, 999961, 10**6 + 33, 5 * 13, 1009 * 1013, 1678541, 4 * 5, 9, 1)
    elements = [*(G.elements_of_norm(n)[0] for n in norms), G(999, 999), G(1000, 1000)]
    assert [prime_kernel.kind_of_verdict(-4, z.a, z.b) for z in elements] == [1, 1, -1, -5, -1000, 0, 2, 0, 0, 999, 0]


@pytest.mark.parametrize("D", [-3, 8, -(2**89) + 1])
def test_interpreted_verdicts(D, interpreted):
    K = QuadraticRing.from_discriminant(D)
    K._verdicts.clear()
    for z in [*(K(a, b) for a in range(-4, 9) for b in range(5)), K(2000, 1000), K(2**32 - 1, 1), K(1, 2**64)]:
        assert z.is_prime() == twin.through_norm(z, primality.is_prime)


def test_interpreted_no_term_of_a_norm_that_is_taken_passes_a_word(interpreted):
    sizes = [sign * size for size in (1, 2**15, 2**30, 2**31 - 4, 1759 * 2**20, 2**32, 2**61) for sign in (1, -1)]
    for D, a, b in itertools.product((-3, -8, 13, 4 - 2**33, 2**62), sizes, sizes):
        if prime_kernel.kind_of_verdict(D, 2 * (a // 2), 2 * (b // 2 | 1)):
            assert a * a + abs(a * b) + abs(D >> 2) * b * b < 2**63
