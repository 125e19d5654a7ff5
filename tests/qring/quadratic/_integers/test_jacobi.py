"""The Jacobi symbol and primality modulo ideals, against their definitions."""

import itertools
import math

import gmpy2
import pytest

from qring import QuadraticRing, proofs
from qring.errors import NotInRingError, RingMismatchError
from tests.qring.quadratic.rings import box, draw, over, pari_field

SOME = [-1, -3, -5, -7, 5, 10, 17, (-1, 3), (5, 3)]


def residues(ideal):
    first, second = ideal.basis()
    return [ideal.ring(a, b) for a in range(first.a) for b in range(second.b)]


def legendre(z, prime):
    return 0 if z in prime else 1 if any(x * x - z in prime for x in residues(prime)) else -1


@over(SOME)
def test_the_symbol_is_the_product_over_the_primes(K, rng):
    for norm in (1, 3, 7, 9, 15, 25, 27, 35, 45, 63, 125, 147):
        for ideal in K.ideals_of_norm(norm) if math.gcd(norm, K.conductor) == 1 else []:
            for z in (draw(K, rng, 6) for _ in range(4)):
                assert z.jacobi(ideal) == math.prod(legendre(z, P) ** e for P, e in ideal.factor().items())


@over(SOME)
def test_an_element_its_ideal_and_the_reduction_agree(K, rng):
    for n in [*box(K, 3), 9 * K(2, 1), 15 * K(1, 2), draw(K, rng, 90)]:
        for z in (draw(K, rng, 5), draw(K, rng, 70)):
            if n.norm() % 2 == 0:
                for attempt in (z.jacobi, z.jacobi_reduction, lambda n, z=z: z.jacobi(K.ideal(n or 2))):
                    with pytest.raises(ValueError, match="odd norm"):
                        attempt(n)
            else:
                (A, g), (C, B) = z.jacobi_reduction(n)
                assert (A, g, g * g * B) == (z.norm(), math.gcd(n.a, n.b), abs(n.norm()))
                assert {type(k) for k in (A, g, C, B)} == {int}
                assert z.jacobi(n) == z.jacobi(K.ideal(n)) == gmpy2.jacobi(A, g) * gmpy2.jacobi(C, B)


@over([-23, 79])
def test_the_reduction_agrees_with_pari(K, rng):
    for z, n in ((draw(K, rng, 20), 2 * draw(K, rng, 12) + 1) for _ in range(20)):
        assert math.prod(gmpy2.jacobi(*pair) for pair in z.jacobi_reduction(n)) == pari_field(K).symbol(z, n)


@over([(-1, 3), (5, 3), (2, 5)])
def test_a_prime_above_the_conductor_is_a_modulus(K):
    (prime,) = K.primes_above(K.conductor)
    assert all(z.jacobi(prime) == legendre(z, prime) for z in box(K, 3))


def test_the_power_symbols_take_an_ideal(rng):
    for K, symbol in ((QuadraticRing(-3), "cubic_symbol"), (QuadraticRing(-1), "quartic_symbol")):
        for n in (6 * draw(K, rng, 20) + 1 for _ in range(10)):
            method = getattr(draw(K, rng, 30), symbol)
            assert method(K.ideal(n)) == method(n)
        with pytest.raises(ValueError, match="prime to"):
            method(K.ideal(6))


def test_an_ideal_that_is_no_modulus_is_refused():
    K = QuadraticRing(-1)
    for symbol in (K(2).jacobi, K(2).quartic_symbol):
        for ideal, error in [(K.ideal(0), ValueError), (K.ideal("1/3"), NotInRingError)]:
            with pytest.raises(error, match="modulus"):
                symbol(ideal)
        with pytest.raises(RingMismatchError):
            symbol(QuadraticRing(2).ideal(3))


@over([*SOME, (-3, 2)])
def test_an_ideal_is_prime_when_its_quotient_is_a_field(K):
    for norm in (*range(1, 19), 25, 27):
        for ideal in K.ideals_of_norm(norm):
            pairs = itertools.combinations_with_replacement(residues(ideal)[1:], 2)
            is_field = norm > 1 and not any(x * y in ideal for x, y in pairs)
            assert ideal.is_prime() is ideal.is_prime(proof=True) is is_field
            assert (ideal / 19).is_prime() is False
    assert K.ideal(0).is_prime() is False


def test_a_probable_prime_ideal_is_proved_on_request(monkeypatch):
    P, asked, prove = QuadraticRing(-1).ideal(2**89 - 1), [], proofs.prove
    monkeypatch.setattr(proofs, "prove", lambda n, **options: asked.append(n) or prove(n, **options))
    assert P.is_prime() is True
    assert asked == []
    assert P.is_prime(proof=True) is True
    assert asked == [2**89 - 1]
