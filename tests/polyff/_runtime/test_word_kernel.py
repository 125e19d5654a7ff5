"""The compiled arithmetic on a word, against Python's integers and gmpy2."""

import math

import gmpy2
import numpy as np
import pytest

from polyff._runtime import llvm
from polyff._runtime import word_kernel as words
from polyff._runtime.jit import entry

EDGES = [2**bits + step for bits in (1, 31, 32, 49, 50, 53, 62, 63) for step in (-3, -2, -1, 0, 1)]
EDGES = [n for n in EDGES if 0 < n < 2**63]


@entry
def modular(a, b, n):
    return words.plus_mod(a, b, n), words.minus_mod(a, b, n), words.times_mod(a, b, n), words.power_mod(a, b, n)


@entry
def plain(a, n):
    return words.extended_gcd(abs(a), n), words.isqrt(n), words.kronecker(a, n)


@entry
def root(a, p):
    return words.sqrt_mod(a, p)


def residues(n, rng):
    return {0, n // 2, n - 1, *(edge for edge in EDGES[::2] if edge < n), *(rng.randrange(n) for _ in range(6))}


def test_sums_products_and_powers(rng):
    for n in [*EDGES, *(rng.randrange(1, 2**bits) for bits in range(1, 64))]:
        for a in residues(n, rng):
            for b in residues(n, rng):
                assert modular(a, b, n) == ((a + b) % n, (a - b) % n, a * b % n, gmpy2.powmod(a, b, n))


def test_gcds_roots_and_symbols(rng):
    squares = [k * k + step for k in (2, 2**26 + 1, 94906267, 2**31, math.isqrt(2**63)) for step in (-1, 0, 1)]
    for n in [*range(1, 40), *EDGES, *squares, *(rng.randrange(1, 2**63) for _ in range(50))]:
        for a in [*range(-20, 20), *EDGES, *(rng.randrange(1 - 2**63, 2**63) for _ in range(10))]:
            (g, u, v), floor, symbol = plain(a, n)
            assert g == math.gcd(a, n) == u * abs(a) + v * n
            assert (floor, symbol) == (math.isqrt(n), gmpy2.kronecker(a, n))


@pytest.mark.parametrize("p", [2, 3, 5, 17, 73, 257, 65537, 3 * 2**30 + 1, 29 * 2**57 + 1, 2**61 - 1, 2**63 - 25])
def test_square_roots_modulo_a_prime(p, rng):
    for a in {*range(min(p, 300)), *residues(p, rng)}:
        if p > 2 and gmpy2.legendre(a, p) < 0:
            assert root(a, p) == -1
        else:
            assert 0 <= root(a, p) < p
            assert root(a, p) ** 2 % p == a


@pytest.mark.parametrize("kind", [np.uint8, np.int32, np.float64])
def test_an_aligned_array_is_zeros_from_the_start_of_a_line(kind):
    for length in range(1, 30):
        array = llvm.aligned((2, length), kind)
        assert (array.ctypes.data % 64, array.dtype, array.tolist()) == (0, kind, [[0] * length] * 2)
