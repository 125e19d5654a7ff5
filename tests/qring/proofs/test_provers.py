import random

import pytest

from qring import Status, proofs
from qring.errors import LimitError, UndecidedError
from qring.proofs._discriminants import discriminants
from qring.proofs._ecpp import elliptic_chain
from qring.proofs._field import NotPrime, PrimeField
from tests.processes import interrupt
from tests.qring.proofs.numbers import COMPOSITES

CERTIFYING = [proofs.prove, proofs.ecpp, proofs.pocklington]
PROVERS = [*CERTIFYING, proofs.aprcl, proofs.aks, proofs.agrawal]


@pytest.mark.parametrize("prover", PROVERS)
def test_provers_agree_with_pari(prover, pari):
    rng = random.Random(1)
    sizes = (20, 33, 63, 64, 65) if prover is proofs.aks else (20, 33, 63, 64, 65, 66, 100, 128, 150)
    drawn = [1 << bits - 1 | rng.getrandbits(bits - 1) for bits in sizes]
    for n in [*range(-2, 200), *COMPOSITES, *drawn, *(int(pari.nextprime(n)) for n in drawn)]:
        passed = Status.CONDITIONAL_PRIME if prover is proofs.agrawal else Status.PRIME
        verdict = prover(n)
        assert verdict.status is (Status.NEITHER if n < 2 else passed if pari.isprime(n) else Status.COMPOSITE)
        assert verdict.factor is None or (1 < verdict.factor < n and n % verdict.factor == 0)
        if verdict and prover in CERTIFYING:
            assert verdict.certificate.n == n
            assert verdict.certificate.verify()


@pytest.mark.parametrize("prover", PROVERS)
def test_a_large_composite_comes_back(prover):
    assert prover((2**521 - 1) * (2**607 - 1)).status is Status.COMPOSITE


@pytest.mark.parametrize("prover", PROVERS)
def test_what_is_too_large_is_refused(prover):
    with pytest.raises(LimitError, match="force=True"):
        prover(2**756839 - 1)


def test_many_primes_get_a_chain(pari):
    for n in pari.primes([2**70, 2**70 + 4000]):
        assert pari.primecertisvalid(pari(proofs.ecpp(int(n)).certificate.to_pari()))


def test_the_chain_ends_on_a_composite_that_slipped_through():
    for n in (318665857834031151167461, 3317044064679887385961981):
        with pytest.raises((NotPrime, UndecidedError)):
            proofs._screen.certified(n, elliptic_chain(n), "ecpp")


def test_class_numbers_of_the_discriminant_table(pari):
    table = discriminants(1000)
    assert sorted(entry.value for entry in table) == [d for d in range(-999, 0) if pari.isfundamental(d)]
    assert all(entry.degree << len(entry.primes) - 1 == pari.qfbclassno(entry.value) for entry in table)


@pytest.mark.parametrize("n", [2**127 - 1, 2**255 - 19, 3 * 2**189 + 1])
def test_roots_modulo_a_prime(n):
    assert PrimeField(n).sqrt(3**150 % n) in (3**75 % n, -(3**75) % n)
    assert PrimeField(n).root([-30, 31, -10, 1]) in (2, 3, 5)


def test_aprcl_in_a_process_of_its_own():
    assert proofs.aprcl(10**200 + 357).status is Status.PRIME


def test_pocklington_takes_hints_and_gives_up(pari):
    p, q = 2**127 - 1, 2**521 - 1
    n = next(k * p * q + 1 for k in range(2, 10**4, 2) if pari.ispseudoprime(k * p * q + 1))
    with pytest.raises(UndecidedError, match="prove needs no factors"):
        proofs.pocklington(n, timeout=0.2)
    assert proofs.pocklington(n, factors=[q]).certificate.verify()


def test_mersenne_numbers(pari):
    for p in [*range(130), 521, 523, 607, 1277, 1279]:
        verdict = proofs.lucas_lehmer(p)
        assert bool(verdict) == bool(proofs.lucas_lehmer(p, trial_bits=20)) == bool(pari.ispseudoprime(2**p - 1))
        if p > 2 and pari.isprime(p):
            last = pari(f"my(s = Mod(4, 2^{p} - 1)); for(i = 1, {p} - 2, s = s^2 - 2); lift(s)")
            assert verdict.residue == int(last) % 2**64
        elif p > 2:
            assert (2**p - 1) % verdict.factor == 0


def test_trial_factoring_finds_the_least_factor(pari):
    for p in map(int, pari.primes([2, 140])):
        least = int(pari.factor(2**p - 1)[0][0])
        assert proofs.mersenne_factor(p, 28) == (least if least < min(2**28, 2**p - 1) else None)
    with pytest.raises(LimitError):
        proofs.lucas_lehmer(2**127 - 1)


@pytest.mark.parametrize(
    "statement", ["aks(2**255 - 19)", "ecpp(10**999 + 7)", "aprcl(10**999 + 7)", "lucas_lehmer(859433)"]
)
def test_ctrl_c(statement):
    assert interrupt("from qring.proofs import *", statement) == "KeyboardInterrupt"
