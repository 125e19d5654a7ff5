"""Each round against its definition, and each field of the verdicts. They are quick, for the mutation check."""

import math
import random
from fractions import Fraction

import pytest

from qring import Status, Verdict
from qring._arith.moduli import IntegerModulus
from qring.errors import LimitError
from qring.primality import _rounds, fermat, is_prime, miller, miller_rabin, solovay_strassen

TESTS = {"fermat": fermat, "solovay-strassen": solovay_strassen, "miller-rabin": miller_rabin}


def liars_by_definition(n, pari):
    twos = int(pari.valuation(n - 1, 2))
    odd = (n - 1) >> twos
    units = [a for a in range(n) if math.gcd(a, n) == 1]
    return len(units), {
        "fermat": [a for a in units if pow(a, n - 1, n) == 1],
        "solovay-strassen": [a for a in units if pow(a, n // 2, n) == int(pari.kronecker(a, n)) % n],
        "miller-rabin": [
            a for a in units if pow(a, odd, n) == 1 or any(pow(a, odd << i, n) == n - 1 for i in range(twos))
        ],
    }


def test_every_base_of_small_odd_numbers(pari):
    for n in [*range(3, 36, 2), 45, 65, 85, 91, 97]:
        units, liars = liars_by_definition(n, pari)
        assert _rounds.count_liars(IntegerModulus(n)) == (units, {name: len(liars[name]) for name in TESTS})
        for name, test in TESTS.items():
            passed = Verdict(Status.PROBABLE_PRIME, name)
            for a in range(1, n):
                failed = Verdict(Status.COMPOSITE, name, witness=a)
                assert test(n, bases=[n, 1, a - n]) == (passed if a in liars[name] else failed)


@pytest.mark.parametrize("name", TESTS)
def test_even_numbers_and_those_below_two(name):
    test = TESTS[name]
    assert [test(n).status for n in (-3, 0, 1, 2)] == [Status.NEITHER] * 3 + [Status.PRIME]
    if name == "fermat":
        assert (test(286, bases=[3]).status, test(4, bases=[3]).witness) == (Status.PROBABLE_PRIME, 3)
    else:
        assert test(286, bases=[3]) == test(4) == Verdict(Status.COMPOSITE, name, witness=2, reason="even")


class Recorder(random.Random):
    def randrange(self, *bounds):
        self.draws.append(bounds)
        return 2


@pytest.mark.parametrize(("name", "share"), [*zip(TESTS, [None, Fraction(1, 2), Fraction(1, 4)], strict=True)])
def test_the_error_bound_counts_the_bases_that_were_drawn(name, share):
    for options, rounds in (({"rounds": 1}, 1), ({"rounds": 3}, 3), ({}, 40)):
        source = Recorder()
        source.draws = []
        verdict = TESTS[name](101, **options, rng=source)
        assert verdict == Verdict(Status.PROBABLE_PRIME, name, error_bound=share and share**rounds)
        assert source.draws == [(1, 101)] * rounds


def test_the_ring_of_one_element():
    assert IntegerModulus(1).one == IntegerModulus(1).zero


def test_bases_that_test_nothing():
    assert "nothing was tested" in miller_rabin(9, bases=[0, 18]).reason
    assert miller_rabin(9, bases=iter([2])).witness == 2
    for bases, error in (("23", TypeError), (b"23", TypeError), (2, TypeError), ([], ValueError)):
        with pytest.raises(error, match="bases must"):
            fermat(7, bases=bases)
    with pytest.raises(ValueError, match="rounds must be at least 1"):
        fermat(7, 0)


def test_the_limit_is_lifted_by_force(monkeypatch):
    monkeypatch.setattr(_rounds.TEST_SIZE, "most", 20)
    for test in (fermat, is_prime):
        with pytest.raises(LimitError):
            test(2**89 - 1)
        assert test(2**89 - 1, force=True)
        assert test(2**89 - 1, force=True, timeout=60)


def test_miller_tries_every_prime_up_to_the_square_of_the_length(monkeypatch):
    assert [miller(n).status for n in (1, 2, 3)] == [Status.NEITHER, Status.PRIME, Status.CONDITIONAL_PRIME]
    assert [miller(n).witness for n in (4, 9, 2047)] == [2, 2, 3]
    tried = []
    monkeypatch.setitem(_rounds.ROUNDS, "miller-rabin", lambda modulus, base: not tried.append(base))
    assert miller(131)
    with pytest.raises(LimitError):
        miller(2**4096 + 1)
    assert tried == [p for p in range(64) if is_prime(p)]


def test_trial_division_names_the_least_prime(pari):
    for n in [*range(-2, 1100), 997**2, 991 * 997, 2 * 3 * 997, 29 * 31 * 10**9 + 29, 997 * (2**89 - 1), 999983]:
        p = int(pari.factor(n)[0][0]) if n > 1 else None
        status = Status.NEITHER if n < 2 else Status.PRIME if p == n else Status.COMPOSITE
        factor = p if status is Status.COMPOSITE else None
        assert is_prime(n) == Verdict(status, "trial division", witness=factor, factor=factor)
    assert (is_prime(1009**2).method, is_prime(1000003).method, is_prime(1000003).certificate) == ("bpsw", "bpsw", None)
    assert is_prime(7, proof=True).certificate.n == 7
    with pytest.raises(TypeError, match="n must be an integer"):
        is_prime(True)
    with pytest.raises(ValueError, match="timeout must be"):
        is_prime(7, timeout=-1)
