import math
import pickle

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qring.errors import LimitError, NoSolutionError, ParseError, RingMismatchError, TimeLimitError
from qring.modular import ResidueRing, crt, euclid_table, is_carmichael, jacobi, kronecker
from tests.qring.modular.brute_force import check_residue_ring
from tests.qring.modular.fields import prime_above, prime_of


@pytest.mark.parametrize("n", [*range(1, 41), 48, 54, 64, 72, 81, 100])
def test_small_moduli_by_brute_force(n):
    check_residue_ring(ResidueRing(n))


def test_hard_cases():
    assert ResidueRing(6)(4).log(2) == 2
    assert [x.lift() for x in ResidueRing(1024)(-7).nth_roots(2)] == [181, 331, 693, 843]
    assert [x.lift() for x in ResidueRing(14)(11).nth_roots(4)] == [3, 11]
    assert crt([899, 66, 15], [935, 867, 61]) == 883539


@given(st.integers(2, 10**12), st.integers(), st.integers(1, 12))
def test_planted_roots_and_logarithms(n, value, k):
    x = ResidueRing(n)(value)
    assert (x * x).sqrt() ** 2 == x * x
    assert x ** (x**987654).log(x) == x**987654
    if x.is_unit():
        assert x in (x**k).nth_roots(k)


@pytest.mark.parametrize("n", [2**61 - 1, 2 * 3**40, 10**18 + 9])
def test_large_moduli_agree_with_pari(n, pari):
    R = ResidueRing(n)
    assert R.totient() == pari.eulerphi(n)
    assert R(1001 * 10**6 + 3).order() == pari.Mod(1001 * 10**6 + 3, n).znorder()
    assert pari.Mod(R.generator().lift(), n).znorder() == R.totient()


def test_limits_and_missing_answers():
    with pytest.raises(LimitError, match=r"roots is about 2\^20 roots, not about 2\^50 roots; force=True"):
        ResidueRing(2**100)(0).nth_roots(2)
    with pytest.raises(NoSolutionError, match="no square root"):
        ResidueRing(11)(2).sqrt()
    with pytest.raises(ValueError, match="at least 1"):
        ResidueRing(0)
    with pytest.raises(TypeError, match="float"):
        ResidueRing(7)(2.0)


def test_residues_mix_with_integers_and_pickle():
    x = ResidueRing(np.int64(7))(np.int64(10))
    assert [x + 5, 5 - x, 2 * x, 1 / x, x**-2] == [1, 2, 6, 5, 4]
    assert type(x.lift()) is int
    assert pickle.loads(pickle.dumps(x)) == x


@given(st.integers(0, 10**30), st.lists(st.integers(1, 10**6), max_size=6))
def test_chinese_remainders(x, moduli):
    assert crt([x % n for n in moduli], moduli) == x % math.lcm(*moduli)


@given(st.integers(1, 10**40), st.integers())
def test_a_residue_reads_what_it_prints(n, value):
    x = ResidueRing(n)(value)
    assert x.ring(str(x)) == x.ring(f" {value} ") == x


def test_text_that_is_no_residue_of_the_ring():
    R = ResidueRing(7)
    assert R("2^5 (mod 2^3 - 1)") == 4
    with pytest.raises(RingMismatchError, match="not a residue modulo 7"):
        R("3 (mod 11)")
    for text in ("3 (mod 7", "(mod 7)", "x"):
        with pytest.raises(ParseError):
            R(text)
    assert R(3) != "3"


def test_latex():
    R = ResidueRing(8)
    assert (sympy.latex(R(3)), R._repr_latex_()) == (r"3 \pmod{8}", r"$\mathbb{Z}/8\mathbb{Z}$")
    assert R.unit_group()._repr_latex_().endswith(r"\cong C_{2} \times C_{2}$")


FACTORING = {
    "totient": lambda R, **options: R.totient(**options) == R.totient(),
    "unit group": lambda R, **options: R.unit_group(**options).order == R.totient(),
    "order": lambda R, **options: R(3) ** R(3).order(**options) == 1,
    "sqrt": lambda R, **options: R(9).sqrt(**options) == 3,
    "roots": lambda R, **options: R(3) in R(27).nth_roots(3, **options),
    "log": lambda R, **options: R(-1).log(-1, bounds=(2, 9), **options) == 3,
}


@pytest.mark.parametrize("name", FACTORING)
def test_what_factors_takes_known_factors_and_a_timeout(name, rng):
    q, r = prime_of(140, rng), prime_of(140, rng)
    p = prime_above(q * r, 300, rng)
    n = p * prime_above(q * r, 302, rng)
    assert FACTORING[name](ResidueRing(n), factors=[p, q, r], timeout=60)
    if name != "log":
        with pytest.raises(TimeLimitError, match=r"within 0\.02 s"):
            FACTORING[name](ResidueRing(n), timeout=0.02)


def test_a_generator_and_an_order_with_known_factors(rng):
    q, r, small = prime_of(200, rng), prime_of(200, rng), prime_of(80, rng)
    R = ResidueRing(p := prime_above(q * r * small, 500, rng))
    assert (R(3) ** ((p - 1) // small)).order(factors=[small], timeout=60) == small
    with pytest.raises(TimeLimitError):
        R.generator(timeout=0.02)
    assert R.generator(factors=[q, r, small]).order() == p - 1


def test_inconsistent_congruences():
    with pytest.raises(NoSolutionError, match="inconsistent"):
        crt([0, 1], [4, 6])
    with pytest.raises(ValueError, match="as many"):
        crt([0], [4, 6])


@given(st.integers(), st.integers())
def test_euclids_table(a, b):
    table = euclid_table(a, b)
    assert all(row.remainder == row.s * a + row.t * b for row in table)
    assert table.gcd == math.gcd(a, b) == table.bezout[0] * a + table.bezout[1] * b


def test_a_long_table_ends_at_its_timeout():
    with pytest.raises(LimitError, match="force=True"):
        euclid_table(3**30000, 2**47000 + 1)
    with pytest.raises(TimeLimitError):
        euclid_table(3**30000, 2**47000 + 1, force=True, timeout=0.001)


def test_jacobi(pari):
    assert all(jacobi(a, n) == pari.kronecker(a, n) for a in range(-20, 20) for n in range(1, 40, 2))
    with pytest.raises(ValueError, match="even"):
        jacobi(3, 8)


def test_kronecker(pari):
    assert all(kronecker(a, n) == pari.kronecker(a, n) for a in range(-20, 20) for n in range(-20, 20))
    with pytest.raises(TypeError, match="n must be an integer"):
        kronecker(3, 2.0)


def test_carmichael_numbers(pari):
    by_definition = [n for n in range(4, 9000) if not pari.isprime(n) and all(pow(a, n, n) == a for a in range(n))]
    assert [n for n in range(-2, 9000) if is_carmichael(n)] == by_definition
    k = next(k for k in range(10**25, 10**26) if all(pari.ispseudoprime(c * k + 1) for c in (6, 12, 18)))
    assert is_carmichael((6 * k + 1) * (12 * k + 1) * (18 * k + 1))
    assert not is_carmichael((6 * k + 1) * (12 * k + 1))
    assert not is_carmichael(2**101 - 1)
    assert is_carmichael((6 * k + 1) * (12 * k + 1) * (18 * k + 1), factors=[12 * k + 1, 35], timeout=60)
    with pytest.raises(TimeLimitError):
        is_carmichael(2**86243 - 1, timeout=0.01)
