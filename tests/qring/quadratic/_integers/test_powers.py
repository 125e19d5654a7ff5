import pytest
from gmpy2 import mpz

from qring import QuadraticRing
from qring.quadratic._integers import lattices, powers
from tests.oracle import pari
from tests.qring.quadratic.rings import draw, over

MODULI = [
    2,
    3,
    8,
    2**31 - 1,
    2**49 - 1,
    2**49,
    2**49 + 1,
    2**62 + 1,
    *(powers.WORD_MODULUS + k for k in (-2, -1, 0, 1)),
]


@pytest.mark.parametrize("D", [-4, -3, 5, 8, -(2**70) + 1, 2**72 + 4])
def test_powers_agree_with_pari_on_both_sides_of_each_bound(D, path, rng):
    for n in MODULI:
        for exponent in (0, 1, 2, n + 1, (n * n - 1) // 2, 2**62 - 1, 2**62, 2**63, rng.getrandbits(200)):
            for a, b in ((n - 1, n - 1), (rng.randrange(-(n**2), n**2), rng.randrange(n))):
                found = powers.power_modulo(D, (mpz(a), mpz(b)), exponent, (mpz(n), mpz(1), mpz(0)))
                expected = pari(f"lift(lift(Mod(Mod(1, {n}) * ({a} + {b}*x), quadpoly({D}))^{exponent}))")
                assert found == (int(expected.polcoef(0)) % n, int(expected.polcoef(1)) % n)


@over([-1, -5, 5, 10, (-3, 2), (2, 7)])
def test_powers_modulo_any_ideal(K, path, rng):
    for ideal in (ideal for norm in (1, 2, 4, 18, 28, 49, 63, 98) for ideal in K.ideals_of_norm(norm)):
        z = draw(K, rng, 70)
        for exponent in (0, 1, 5, 24):
            assert pow(z, exponent, ideal)._pair == lattices.reduce(ideal._lattice, (z**exponent)._pair)


def test_a_power_builds_no_residue_ring(monkeypatch):
    K = QuadraticRing(2)
    monkeypatch.delattr(QuadraticRing, "residues")
    assert [p for p in (7, 11, 13, 17, 31) if pow(K(1, 1), p * p - 1, p * p) == 1] == [13, 31]
    with pytest.raises(ValueError, match="must not be zero"):
        pow(K(1, 1), 2, 0)
