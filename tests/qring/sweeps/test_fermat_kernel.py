"""The kernel's arithmetic, which leans on floats, at the greatest modulus that a search allows."""

import numpy as np
import pytest

from qring.sweeps._fermat_filter import BITS
from qring.sweeps._fermat_kernel import _multiply, _surviving


@pytest.mark.parametrize("bits", [2, 31, 32, 33, BITS.most - 1, BITS.most])
def test_products_whose_quotient_is_nearly_whole(bits, pari, rng):
    for p in {int(pari.precprime(rng.randrange(3 << bits - 2, 1 << bits))) for _ in range(8)}:
        for _ in range(60):
            a = rng.choice([p - 1, rng.randrange(1, p), p - 1 - rng.randrange(p // 99 + 1)])
            for b in (p - 1, rng.randrange(p), *(rest * pow(a, -1, p) % p for rest in (0, 1, 2, -1, -2))):
                assert _multiply(a, b, p, 1.0 / p) == a * b % p


@pytest.mark.parametrize("bits", [2, 5, 32, BITS.most])
def test_every_bit_of_a_mask(bits, pari, rng):
    p = int(pari.precprime(1 << bits))
    for exponent in (0, 1, 2, 3, 6, (p - 1) // 2, p - 1, 5 * (p - 1) // 2):
        bases = [rng.choice([1, p - 1, p, p + 1, rng.randrange(2, 2**62)]) for _ in range(62)]
        mask = rng.getrandbits(62) | 1 << 61 | 1
        expected = sum(1 << bit for bit, base in enumerate(bases) if base % p and pow(base, exponent, p) == 1)
        assert _surviving(mask, np.array(bases, np.int64), exponent, p) == expected & mask
