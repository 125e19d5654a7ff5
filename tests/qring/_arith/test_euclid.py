"""The partial Euclid, against the plain loop."""

import itertools

import gmpy2
import pytest
from gmpy2 import mpz

from polyff._runtime.policy import eagerly
from qring._arith import euclid
from qring._arith.euclid import partial_euclid
from tests.qring._arith.paths import interpret, portable  # noqa: F401

pytestmark = pytest.mark.usefixtures("portable")


def plainly(a, b, bound):
    r0, r1, v0, v1 = a, b, 0, 1
    while r1 > bound:
        r0, r1, v0, v1 = r1, r0 % r1, v1, v0 - r0 // r1 * v1
    return r0, r1, v0, v1


def with_quotients(rng, bits):
    """Runs of ones, quotients around the limits of a limb and a word, and a common factor."""
    a, b = rng.choice([1, 1, rng.getrandbits(bits // 2) + 1]), 0
    while a.bit_length() < bits or a == b:
        size = rng.choice([0, 0, 0, 1, 2, 3, 5, rng.choice([29, 30, 31, 32, 61, 62, 63, bits // 3])])
        a, b = (rng.getrandbits(size) + 1) * a + b, a
    return a, b


def check(rng, a, b):
    bound = rng.getrandbits(rng.randrange(a.bit_length() + 2))
    remainder = plainly(a, b, bound)[1]
    for each in (0, bound, remainder, max(remainder - 1, 0)):
        kind = rng.choice([int, mpz])
        assert partial_euclid(kind(a), kind(b), kind(each)) == plainly(a, b, each), (a, b, each)


def test_short_numbers(rng):
    for bits in [3, 14, 32, 61, 62, 63, 64, 65, 95, 96, 97, 128, 500] * 12:
        a = rng.getrandbits(bits) | 1 << bits - 1
        check(rng, a, rng.choice([rng.randrange(a), rng.randrange(a), a - 1, a // 2, 0, 1]))
        check(rng, *with_quotients(rng, bits))
        check(rng, 2**bits - 1, rng.randrange(2**bits - 1))
        check(rng, *map(int, gmpy2.fib2(3 * bits // 2 + 3)))


def test_by_halves_at_every_depth(rng, monkeypatch):
    monkeypatch.setattr(euclid, "_HALVED_BITS", 70)
    for _ in range(60):
        check(rng, *with_quotients(rng, rng.randrange(60, 900)))
        a = rng.getrandbits(400) + 2
        check(rng, a, rng.choice([rng.randrange(a), a - 1]))


def test_leading_parts_at_their_edges(rng, monkeypatch):
    monkeypatch.setattr(euclid, "_HALVED_BITS", 16)
    monkeypatch.setattr(euclid, "_LEAST_GAIN", 1)
    for _ in range(4000):
        a = 2**24 - 1 - rng.getrandbits(20)
        b = rng.choice([rng.randrange(a), rng.randrange(a), 2 ** rng.randrange(23) + rng.getrandbits(3)])
        bound = 2 ** rng.randrange(14, 23) - 1
        assert partial_euclid(a, b, bound) == plainly(a, b, bound), (a, b, bound)


def test_long_numbers(rng):
    for bits in (4096, 4097, 9000):
        a = mpz(rng.getrandbits(bits) | 1 << bits - 1)
        check(rng, a, mpz(rng.randrange(a)))


def test_the_kernels(rng, monkeypatch):
    with eagerly():
        test_short_numbers(rng)
        test_long_numbers(rng)
        test_by_halves_at_every_depth(rng, monkeypatch)


def test_the_source_of_the_kernels(rng, monkeypatch):
    interpret(euclid.KERNELS, monkeypatch)
    for bits in [14, 62, 63, 64, 95, 96, 200] * 4:
        check(rng, *with_quotients(rng, bits))
        check(rng, 2**bits - 1, b := rng.randrange(2**bits - 1))
        r0, r1, v0, v1 = euclid._lehmer(2**bits - 1, b, bits // 2 + 4)
        assert (r0, r1, v0, v1) == plainly(2**bits - 1, b, r1) and r1.bit_length() <= bits // 2 + 12


def test_a_sure_step_is_right_whatever_the_lower_bits_are(monkeypatch):
    sure_steps, scale = interpret(euclid.KERNELS, monkeypatch)._sure_steps, 1000
    for x, y, least in itertools.product(range(100, 140), range(20, 100, 3), (1, 11, 20)):
        p, q, r, s = sure_steps(x, y, least)
        for low_a, low_b in itertools.product((0, scale - 1), repeat=2):
            a, b = x * scale + low_a, y * scale + low_b
            assert 0 <= r * a + s * b < p * a + q * b >= least * scale


def test_the_source_takes_the_leading_62_bits(monkeypatch):
    kernels, calls = interpret(euclid.KERNELS, monkeypatch), []
    monkeypatch.setattr(kernels, "_sure_steps", lambda *arguments: calls.append(arguments) or (1, 0, 0, 1))
    for a, bits in itertools.product((3**20, 3**39, 3**40, 3**90, 2**130 + 5), (0, 30)):
        euclid._lehmer(a, a // 3, bits)
        shift = max(a.bit_length() - 62, 0)
        assert calls.pop() == (a >> shift, a // 3 >> shift, 2 ** max(bits - shift, 0))
    assert kernels.word_steps(89, 34, 3) == plainly(89, 34, 7)
