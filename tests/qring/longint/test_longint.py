import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qring.errors import LimitError, NotInvertibleError
from qring.longint import Montgomery, ResidueSystem, karatsuba, measure_crossovers, schoolbook

numbers = st.integers(-(2**700), 2**700)
word_sizes = st.sampled_from([1, 3, 8, 32, 64])
EDGES = [0, *(2**bits + step for bits in (0, 63, 64, 128, 192, 320) for step in (-1, 0, 1))]


@given(numbers, numbers, word_sizes, st.integers(1, 9))
def test_products_agree_with_python(a, b, bits, crossover):
    assert schoolbook(a, b, word_bits=bits) == karatsuba(a, b, crossover=crossover, word_bits=bits) == a * b


def test_carries_at_word_boundaries():
    for a in EDGES:
        for b in EDGES:
            assert schoolbook(a, -b) == karatsuba(-a, b, crossover=1) == -a * b


def test_all_small_products_on_short_words():
    assert all(karatsuba(a, b, crossover=1, word_bits=2) == a * b for a in range(0, 1100, 7) for b in range(130))


def test_long_and_lopsided_factors():
    a, b = 3**12_000, 7**900
    assert karatsuba(a, b) == a * b
    assert karatsuba(a, a) == a * a
    assert type(schoolbook(np.int64(2**62), np.int64(8))) is int


@given(numbers, numbers, st.integers(0, 2**300), st.integers(0, 500), word_sizes.filter(lambda bits: bits > 3))
def test_montgomery_agrees_with_python(a, b, half, exponent, bits):
    n = 2 * half + 1
    m = Montgomery(n, word_bits=bits)
    assert m.to_montgomery(a) == a * m.radix % n
    assert m.from_montgomery(m.to_montgomery(a)) == a % n
    assert m.product(a, b) == a * b * pow(m.radix, -1, n) % n
    assert m.multiply(a, b) == a * b % n
    assert m.power(a, exponent) == pow(a, exponent, n)


@pytest.mark.parametrize("n", [n for n in EDGES if n % 2])
def test_montgomery_at_word_boundaries(n):
    m = Montgomery(n)
    assert m.multiply(n - 1, n - 1) == 1 % n
    assert m.power(2, -5) == pow(2, -5, n)


@given(st.integers(0, 10**9), st.integers(0, 10**9))
def test_residue_system_is_exact_or_overflows(a, b):
    moduli = [2**16, 3**9, 1009]
    system = ResidueSystem(moduli)
    for method, exact in ((system.add, a + b), (system.subtract, a - b), (system.multiply, a * b)):
        assert system.reconstruct(method(a, b, wrap=True)) == exact % math.prod(moduli)
        if 0 <= exact < math.prod(moduli):
            assert method(system.residues(a), b) == tuple(exact % m for m in moduli)
        else:
            with pytest.raises(OverflowError):
                method(system.residues(a), system.residues(b))


def test_overflow_starts_exactly_at_the_product_of_the_moduli():
    system = ResidueSystem([9, 20])
    assert system.reconstruct(system.add(178, 1)) == 179
    for overflowing in (lambda: system.add(179, 1), lambda: system.multiply(9, 20), lambda: system.residues(180)):
        with pytest.raises(OverflowError, match="0 to 179"):
            overflowing()


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: schoolbook(1.0, 2), TypeError, "a must be an integer"),
        (lambda: karatsuba(1, 2, crossover=0), ValueError, "crossover"),
        (lambda: karatsuba(1, 2, word_bits=0), ValueError, "word_bits"),
        (lambda: schoolbook(1 << 2**26, 1 << 2**26), LimitError, "force=True"),
        (lambda: Montgomery(10), ValueError, "odd"),
        (lambda: Montgomery(9).power(3, -1), NotInvertibleError, "no inverse"),
        (lambda: ResidueSystem([4, 9, 6]), ValueError, "4 and 6"),
        (lambda: ResidueSystem([]), ValueError, "at least one"),
        (lambda: ResidueSystem([4, 9]).reconstruct([1]), ValueError, "each of 2 moduli"),
        (lambda: measure_crossovers([10**6]), LimitError, "16384 words"),
    ],
)
def test_bad_input(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_crossovers_follow_from_the_timings(seed):
    measured = measure_crossovers([16, 2, 64], rng=seed)
    assert [timing.words for timing in measured.timings] == [2, 16, 64]
    assert all(seconds > 0 for timing in measured.timings for seconds in timing[2:])
    later = [timing for timing in measured.timings if timing.words >= (measured.karatsuba or math.inf)]
    assert all(timing.one_split < timing.schoolbook for timing in later)
