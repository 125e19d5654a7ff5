import itertools
import math

import pytest

from polyff._arith.orders import multiplicative_order
from polyff._arith.primes import primes, product_of
from polyff._arith.words import factor_word


@pytest.mark.parametrize("edge", [0, 1 << 10, 1 << 16, (1 << 16) + 512, 257**2, 1 << 32])
def test_primes_across_each_edge(edge, pari, rng):
    for start, stop in [(edge - rng.randrange(900), edge + rng.randrange(6000)), (edge, edge), (edge - 9, edge + 1)]:
        expected = [int(p) for p in pari(f"primes([{start}, {stop - 1}])")]
        assert list(primes(start, stop)) == expected == list(itertools.islice(primes(start), len(expected)))


def test_words_are_factored_as_pari_does(pari, rng):
    drawn = [rng.getrandbits(bits) + 1 for bits in range(12, 65) for _ in range(4)]
    for n in [*range(1, 1100), *range(65500, 65560), 251**2, 257**2, 2**64 - 1, 2063**2 * 4127 * 4129, *drawn]:
        assert list(factor_word(n).items()) == [(int(p), int(e)) for p, e in zip(*pari(n).factor(), strict=True)]


def test_orders_agree_with_pari(pari, rng):
    for _ in range(200):
        n, a = rng.randrange(1, 1 << rng.randrange(2, 50)), rng.getrandbits(50)
        if math.gcd(a, n) == 1:
            totient = factor_word(int(pari(f"eulerphi({n})")))
            assert multiplicative_order(a, n, totient) == pari(f"znorder(Mod({a}, {n}))")


@pytest.mark.parametrize("length", [0, 64, 65, 300])
def test_products(length):
    assert product_of(range(1, length + 1)) == math.factorial(length)
