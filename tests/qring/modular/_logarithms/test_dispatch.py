import pickle

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from polyff._arith.groups import Group
from qring import QuadraticRing
from qring.errors import LimitError, NoSolutionError, TimeLimitError
from qring.modular import ResidueRing
from qring.modular._logarithms import cycle, rho
from qring.modular._logarithms.index import table
from tests.processes import interrupt, python
from tests.qring.modular.fields import check_planted, of_order, prime_above, prime_of, safe_prime

SAFE_200 = 2**200 + 184207
SAFE_1024 = 2**1024 + 1657867


def forbid(monkeypatch, owner, name):
    monkeypatch.setattr(owner, name, lambda *_, **__: pytest.fail(f"{name} was called"))


def random_unit(R, rng):
    while not (x := R(rng.randrange(R.size))).is_unit():
        pass
    return x


def test_hard_cases():
    assert ResidueRing(265390227570863)(184500076053622).log(2) == 17835221372061
    assert ResidueRing(2417851639229258349415043)(1007149824486452497234736).log(3) == 8237482734837493287
    p = 2**64 + 13
    assert ResidueRing(p**2)(1 + 123456789 * p).log(1 + p) == 123456789


@pytest.mark.parametrize("bits", [18, 24, 31, 33, 40, 48, 56, 63, 64, 65, 72, 90])
def test_safe_primes(bits, rng):
    p = safe_prime(bits, rng)
    check_planted(p, p - 1, rng)


@pytest.mark.parametrize("exponent", [2, 3, 4, 7, 40])
@pytest.mark.parametrize("p", [2, 3, 65537, 2**64 + 13, 2**127 - 1])
def test_prime_powers_need_no_search(p, exponent, rng, monkeypatch):
    forbid(monkeypatch, cycle, "factor")
    if p > 3:
        forbid(monkeypatch, Group, "_prime_log")
    depth = rng.randrange(1, exponent) + (p == 2)
    base, order = ResidueRing(p**exponent)(1 + (p * rng.randrange(p**exponent) - 1) * p**depth), p ** (exponent - depth)
    x = rng.randrange(order)
    assert (base**x).log(base) == x
    with pytest.raises(NoSolutionError):
        (base.ring(1 + p ** (depth - 1)) * base**x).log(base)


@pytest.mark.parametrize("method", cycle.METHODS)
def test_random_moduli_agree_with_pari(method, pari, rng):
    outcomes = set()
    for _ in range(60):
        n = rng.choice([1, 1, 2, 8, 9])
        for _ in range(rng.choice([1, 1, 2, 3])):
            n *= prime_of(rng.randrange(3, 37), rng) ** rng.choice([1, 1, 2])
        R = ResidueRing(n)
        base, other = random_unit(R, rng), random_unit(R, rng)
        base **= rng.choice([1, 1, 2, 6])
        target = rng.choice([other, base ** rng.randrange(n)])
        expected = pari.znlog(target.lift(), pari.Mod(base.lift(), n))
        outcomes.add(exists := expected.type() == "t_INT")
        if exists and pow(base.lift(), int(expected), n) != target.lift():  # znlog can err modulo a composite
            try:
                assert pow(base.lift(), target.log(base, method=method, rng=rng), n) == target.lift()
            except NoSolutionError:
                assert target is other, "a planted target has a logarithm"
        elif exists:
            assert target.log(base, method=method, rng=rng) == int(expected) % base.order()
        else:
            with pytest.raises(NoSolutionError):
                target.log(base, method=method, rng=rng)
    assert outcomes == {True, False}


@pytest.mark.parametrize("method", cycle.METHODS)
@pytest.mark.parametrize(
    ("n", "base", "x"), [(849760857, 360402838, 19081), (3146959732397337, 2164501611617224, 2549023333)]
)
def test_where_pari_2_15_errs(n, base, x, method):
    assert ResidueRing(n)(pow(base, x, n)).log(base, method=method) == x


@given(st.integers(2, 2**40), st.integers(1, 3), st.integers(), st.integers(0, 2**130))
def test_planted_for_units_and_others(n, exponent, value, x):
    base = ResidueRing(n**exponent)(value)
    log = (base**x).log(base, rng=0)
    assert log <= x
    assert base**log == base**x


def test_two_fields_that_share_a_prime_must_agree(rng):
    q = prime_of(30, rng)
    p, r = prime_above(q, 45, rng), prime_above(q, 50, rng)
    R, x = ResidueRing(p * r), rng.randrange(1000, q - 1)
    first, second = (R(of_order(q, a, rng) * b * pow(b, -1, a) + a * pow(a, -1, b)) for a, b in ((p, r), (r, p)))
    assert ((first * second) ** x).log(first * second) == x
    for target in (first**x * second ** (x + 1), first**x, second**x):
        with pytest.raises(NoSolutionError):
            target.log(first * second)


def test_a_prime_that_is_in_the_modulus_and_in_another_field(rng):
    p = safe_prime(40, rng)
    base = ResidueRing(p * (p // 2) ** 3)(rng.randrange(p**4))
    x = rng.randrange(base.order())
    assert (base**x).log(base) == x


@pytest.mark.parametrize("d", [-1, -3, -5, -163, 2, 5, 10])
def test_quadratic_rings(d, rng):
    K = QuadraticRing(d)
    candidates = iter(lambda: prime_above(prime_of(44, rng), 56, rng), None)
    p = next(p for p in candidates if gmpy2.kronecker(K.discriminant, p) == 1)
    first, second = K.primes_above(p)
    for modulus in (first, second**3, first * second, first**2 * second * K.ideal(6)):
        base = K.residues(modulus)(K(rng.randrange(p**2), rng.randrange(p**2)))
        x = rng.randrange(p**4)
        log = (base**x).log(base, method="index-calculus", rng=rng)
        assert log <= x
        assert base**log == base**x


@pytest.mark.parametrize("exponent", [2, 3, 4, 5, 8])
def test_ramified_and_inert_powers_need_no_search(exponent, rng):
    p = 2**61 - 1
    for K, step in ((QuadraticRing(-1), p), (QuadraticRing(-p), 2 * QuadraticRing(-p)(0, 1) - 1)):
        R = K.residues(K(step) ** exponent)
        base = R(1 + step * K(rng.randrange(1, p), rng.randrange(1, p)))
        x = rng.randrange(p ** (exponent - 1 if step == p else exponent // 2))
        assert (base**x).log(base) == x
    R = QuadraticRing(-1).residues(p**exponent)
    with pytest.raises(NoSolutionError):
        R(1 + p * QuadraticRing(-1)(0, 1)).log(1 + p)


@pytest.mark.parametrize("exponent", [1, 2, 3, 5])
def test_a_prime_of_the_conductor_needs_no_search(exponent, rng):
    p = 2**61 - 1
    K = QuadraticRing(-1, conductor=p)
    base = K.residues(p**exponent)(K(1 + p * rng.randrange(p), rng.randrange(1, p)))
    x = rng.randrange(p**exponent)
    assert (base**x).log(base) == x


def test_an_inert_prime(rng):
    K = QuadraticRing(-1)
    q = next(q for q in iter(lambda: prime_of(29, rng), None) if gmpy2.is_prime(4 * q - 1))
    base, x = K.residues(4 * q - 1)(K(2, 1)) ** (4 * (4 * q - 2)), rng.randrange(100, q)
    assert (base**x).log(base, rng=rng) == x
    with pytest.raises(ValueError, match="needs a prime field"):
        (base**x).log(base, method="index-calculus")
    p = safe_prime(60, rng)
    rational, x = K.residues(p)(4), rng.randrange(p // 2)
    assert (rational**x).log(4, method="index-calculus", rng=rng) == x


def test_each_method_is_the_one_named(rng, monkeypatch):
    p = safe_prime(32, rng)
    for method, owner, name in (("index-calculus", rho, "log"), ("pohlig-hellman", table.Table, "log")):
        with monkeypatch.context() as patch:
            forbid(patch, owner, name)
            check_planted(p, p - 1, rng, method=method)


def test_a_small_order_in_a_large_field_takes_rho(rng, monkeypatch):
    forbid(monkeypatch, table.Table, "log")
    q = prime_of(30, rng)
    check_planted(prime_above(q, 150, rng), q, rng)


def test_known_factors_save_factoring(rng):
    q, hard = prime_of(28, rng), prime_of(250, rng) * prime_of(250, rng)
    p = prime_above(q * hard, 560, rng)
    check_planted(p, q, rng, factors=[q], timeout=60)
    n, x = p * prime_of(500, rng), rng.randrange(2**1000)
    assert ResidueRing(n * n)(1 + x * n).log(1 + n, factors=[p], timeout=60) == x


def test_the_solved_base_stays_with_the_ring(rng, monkeypatch):
    R = ResidueRing(p := safe_prime(60, rng))
    (R(4) ** (p // 3)).log(4)
    forbid(monkeypatch, table.System, "collect")
    forbid(monkeypatch, table.System, "solve")
    assert (R(9) ** (p // 5)).log(9) == p // 5
    assert len(pickle.dumps(R(9))) < 200


def test_limits_come_before_the_work(rng, monkeypatch):
    forbid(monkeypatch, rho, "log")
    forbid(monkeypatch, table.Table, "log")
    middle = prime_of(40, rng)
    for p in (SAFE_1024, safe_prime(320, rng), prime_above(middle * prime_of(300, rng), 380, rng)):
        with pytest.raises(LimitError, match=r"a logarithm is about a day.*force=True"):
            (ResidueRing(p)(4) ** 3**200).log(4, factors=[middle])
    with pytest.raises(LimitError, match="prime factor of 200 bits, in a field of 201"):
        ResidueRing(SAFE_200)(9).log(4, method="pohlig-hellman")
    with pytest.raises(LimitError, match="index calculus is a prime of 350 bits"):
        ResidueRing(SAFE_1024)(9).log(4, method="index-calculus", force=True)
    with pytest.raises(NoSolutionError):
        ResidueRing(SAFE_1024)(-9).log(4)


def test_small_exponents_come_before_a_long_search_or_a_refusal(rng):
    unfactored = prime_of(600, rng) * prime_of(600, rng)
    for n, x in [(2**255 - 19, 1000), (2**255 - 19, 10**9), (SAFE_200, 10**9), (SAFE_1024, 10**7), (unfactored, 5000)]:
        assert (ResidueRing(n)(3) ** x).log(3, timeout=30) == x
    assert (ResidueRing(6 * unfactored)(6) ** 5000).log(6, timeout=30) == 5000


@pytest.mark.parametrize("method", ["pohlig_hellman", "index_calculus"])
def test_a_method_may_be_spelt_with_an_underscore(method):
    assert ResidueRing(13)(7).log(2, method=method) == 11


def test_force_lifts_the_limit():
    with pytest.raises(TimeLimitError, match=r"within 0\.2 s"):
        ResidueRing(SAFE_1024)(9).log(4, force=True, timeout=0.2)


def test_a_wrong_answer_is_never_returned(rng, monkeypatch):
    p = safe_prime(32, rng)
    monkeypatch.setattr(rho, "log", lambda *_, **__: 5)
    with pytest.raises(AssertionError, match="failed its check"):
        check_planted(p, p - 1, rng, method="pohlig-hellman")
    monkeypatch.setattr("qring.modular._residue.logarithm", lambda *_: 5)
    with pytest.raises(AssertionError, match="failed its check"):
        ResidueRing(13)(7).log(2)


def test_bad_arguments():
    x = ResidueRing(13)(1)
    with pytest.raises(ValueError, match="method must be one of 'auto', 'pohlig-hellman', 'index-calculus'"):
        x.log(2, method="rho")
    with pytest.raises(ValueError, match="timeout"):
        x.log(2, timeout=-1)
    for bad in ({"rng": 1.5}, {"factors": 3}, {"timeout": "1"}):
        with pytest.raises(TypeError, match=next(iter(bad))):
            x.log(2, **bad)


@pytest.mark.parametrize("method", ["pohlig-hellman", "index-calculus"])
def test_ctrl_c(method):
    statement = f"ResidueRing({SAFE_200})(9).log(4, method={method!r}, force=True)"
    assert interrupt("from qring.modular import ResidueRing", statement, after=0.5) == "KeyboardInterrupt"


def test_a_small_logarithm_loads_neither_the_compiler_nor_sympy():
    program = """
import sys
from qring.modular import ResidueRing
for p in (265390227570863, 2**40 + 667, 2**44 + 2011):
    assert (ResidueRing(p)(4) ** (p // 3)).log(4) == p // 3
print({"numba", "sympy"} & set(sys.modules))
"""
    assert python("-c", program) == "set()\n"
