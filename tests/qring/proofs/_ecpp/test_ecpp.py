import flint
import gmpy2
import pytest

from qring import proofs
from qring.errors import UndecidedError
from qring.proofs._ecpp.discriminants import discriminants, genus_factor, j_invariant
from qring.proofs._ecpp.field import NotPrime, PrimeField
from qring.proofs._ecpp.prover import elliptic_chain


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


def test_each_j_is_a_root_of_the_class_polynomial(rng):
    large = rng.sample([entry for entry in discriminants(1 << 14) if entry.degree <= 24], 8)
    for entry in [*discriminants(600), *large]:
        start = rng.getrandbits(40)
        n = next(n for t in range(start, 2 * start) if gmpy2.is_prime(n := t * t - 4 * entry.value))
        field = PrimeField(n)
        j = j_invariant(entry, {prime: field.sqrt(prime) for prime in entry.primes}, field)
        assert flint.fmpz_poly.hilbert_class_poly(entry.value)(int(j)) % n == 0, entry


def test_the_precision_of_flint_is_left_alone(monkeypatch):
    genus_factor.cache_clear()
    monkeypatch.setattr(flint, "ctx", None)
    assert proofs.ecpp(10**100 + 267).certificate.verify()
