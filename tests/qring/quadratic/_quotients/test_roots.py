"""Roots modulo deep powers of one prime, of units and of the others."""

import collections
import itertools

import pytest

from qring import QuadraticRing
from qring.errors import LimitError, NoSolutionError
from tests.qring.quadratic.rings import draw, over


def primary_ideals(K, p, most):
    """Every ideal whose norm is a power of p up to ``most``."""
    powers = [p**e for e in range(most.bit_length()) if p**e <= most]
    shapes = [(g, n) for g in powers[1:] for n in powers if g * g * n <= most]
    return [g * K.ideal(n, K(r, 1)) for g, n in shapes for r in range(n) if K(r, 1).norm() % n == 0]


def check_roots(R, k, rng, count):
    roots = collections.defaultdict(list)
    for x in R:
        roots[x**k].append(x)
    others = [x for x in R if not x.is_unit()]
    powers = [x**k for x in rng.choices(others, k=count)]
    for a in {R(0), R(1), *powers, *rng.choices(list(roots), k=count), *rng.choices(others, k=count)}:
        assert collections.Counter(a.nth_roots(k)) == collections.Counter(roots[a]), (a, k)


CASES = [
    *[(d, 1, p) for d, p in [(-1, 2), (2, 2), (-3, 2), (-3, 3), (3, 3), (-1, 3), (5, 5)]],
    *[(d, f, p) for d in (-1, -3, -7) for f, p in [(2, 2), (12, 2), (3, 3), (9, 3)]],
    *[(-1, 16, 2), (-1, 5, 5), (2, 5, 5), (5, 5, 5), (-1, 25, 5)],
]


@pytest.mark.parametrize(("d", "conductor", "p"), CASES)
@pytest.mark.parametrize(("most", "tries"), [(729, 2), pytest.param(20_000, 8, marks=pytest.mark.slow)])
def test_by_brute_force(d, conductor, p, most, tries, rng):
    K = QuadraticRing(d, conductor=conductor)
    deep = sorted(primary_ideals(K, p, most), key=lambda ideal: -ideal.norm())[:16]
    for ideal in rng.choices(deep, k=tries):
        for k in (2, rng.choice([3, 4, 5, 6, 8])):
            check_roots(K.residues(ideal), k, rng, 3 * tries)


def test_roots_that_are_too_many_to_list():
    G = QuadraticRing(-1)
    assert G.residues(1031**3)(1031**2).sqrt() ** 2 == 1031**2
    assert G.residues(1031**4)(1031**3).nth_roots(2, force=True) == []
    assert G.residues(2**20)(0).sqrt() ** 2 == 0
    assert G.residues(2**200 * 3)(2**200 * G(1, 1)).nth_roots(2) == []  # there are none modulo 3
    with pytest.raises(LimitError, match=r"not about 2\^200 roots"):
        G.residues(2**200)(0).nth_roots(2)
    with pytest.raises(LimitError, match=r"not about 2\^60 roots"):
        G.residues((2**61 - 1) ** 2)(1).nth_roots(2**61 - 2)
    safe = 2**200 + 184207
    with pytest.raises(LimitError, match=r"not about 2\^199 roots"):
        G.residues(safe**2)(1 + safe).nth_roots(safe // 2, timeout=60)


P = 2**61 - 1


@over([(-1, 1), (-P, 1), (-1, P), (2, P), (-P, P), (-1, P * P), (2, P * P), (-1, 2**20), (-7, 2**9), (-3, 3**9)])
def test_planted_roots_at_large_primes(K, rng):
    p = next(p for p in (2, 3, P) if K.conductor % p == 0 or p == P)
    generators = K.primes_above(p)[0].basis()

    def non_unit(depth):
        return (
            K.one if not depth else non_unit(depth - 1) * rng.choice([*generators, sum(generators) * draw(K, rng, 64)])
        )

    for _ in range(25):
        R = K.residues(K.ideal(non_unit(rng.randint(1, 9)), non_unit(rng.randint(1, 9)), p**40))
        x = R(non_unit(rng.randint(0, 3)) * draw(K, rng, 200))
        assert (x * x).sqrt(timeout=20) ** 2 == x * x
        other = x * x + non_unit(rng.randint(1, 8))
        try:
            assert other.sqrt(timeout=20) ** 2 == other
        except NoSolutionError:
            assert other != x * x


@pytest.mark.parametrize(("d", "depth"), [(-1, 2), (2, 3), (-P, 2)])
def test_the_digit_that_decides_a_root_is_tried_first(d, depth):
    """A root has free digits, with P values each. A dead end must show before they are tried."""
    K = QuadraticRing(d, conductor=P**depth)
    for content, index, power in itertools.product(range(4, 9), (2, 4), range(2, 6)):
        R = K.residues(P**content * K.ideal(P**index, P ** (index - 1) + K(1, 2) - K(1, 2).trace() // 2))
        square = R(3 * P**power) ** 2
        assert square.sqrt(timeout=20) ** 2 == square
