"""The moduli and the verdicts of a ring against their definitions. They are quick, for the mutation check."""

import itertools
import random
from fractions import Fraction

import pytest

from qring import QuadraticRing, Status, Verdict, primality
from qring.errors import LimitError
from qring.quadratic._quotients.moduli import modulus_of
from qring.quadratic._quotients.primality import through_norm
from tests.qring.quadratic._quotients.test_primality import aks_by_definition

G, E, K, ORDER = QuadraticRing(-1), QuadraticRing(-3), QuadraticRing(-7), QuadraticRing(-1, conductor=3)
MODULI = [
    QuadraticRing(2)(2),
    K(2, -2),
    K(0, 2),
    G(5, 5),
    G(2, 1),
    G(3),
    G(6, 3),
    G(2),
    G(1, 1),
    G(3, 1),
    G(3, 3),
    E(2),
    E(4),
    E(6, 3),
    K(2),
    K(3, 3),
    K(3, 2),
    ORDER(3),
]


@pytest.mark.parametrize("n", MODULI, ids=str)
def test_the_arithmetic_is_that_of_the_ring(n):
    ring, modulus = n.ring, modulus_of(n.ring.ideal(n))
    residues = [modulus.residue(index) for index in range(modulus.size)]
    lifts = list(map(modulus.lift, residues))
    assert len(set(residues)) == abs(n.norm())
    assert sorted(modulus.search_order()) == sorted(residues)
    assert [modulus.reduce(z + n * ring(2, 1)) for z in lifts] == residues
    assert [modulus.from_pair(modulus.to_pair(x)) for x in residues] == residues
    assert (modulus.zero, modulus.one, modulus.minus_one) == (residues[0], modulus.reduce(1), modulus.reduce(-1))
    assert lifts[0] == 0
    for (x, z), (y, w) in itertools.product(list(zip(residues, lifts, strict=True))[-7:], repeat=2):
        found = modulus.add(x, y), modulus.subtract(x, y), modulus.multiply(x, y), modulus.power(x, 5)
        assert found == tuple(map(modulus.reduce, (z + w, z - w, z * w, z**5)))
    inverses = {x: next((y for y in residues if modulus.multiply(x, y) == modulus.one), None) for x in residues}
    assert {x: modulus.inverse(x) for x in residues} == inverses
    if modulus.size % 2 == 0:
        zero_divisors = [x for x in residues[1:] if inverses[x] is None]
        assert modulus.even_zero_divisor() in (zero_divisors or [None])


@pytest.mark.parametrize("n", [G(2, 1), G(3), G(6, 3), G(9), G(5), E(6, 3), K(9, 6)], ids=str)
def test_the_symbol_is_a_product_of_counts_of_square_roots(n):
    modulus, primes = modulus_of(n.ring.ideal(n)), n.ring.ideal(n).factor()
    squares = {p: [x * x for x in n.ring.residues(p)] for p in primes}
    for residue in map(modulus.residue, range(min(modulus.size, 70))):
        expected = 1
        for p, exponent in primes.items():
            expected *= (squares[p].count(n.ring.residues(p)(modulus.lift(residue))) - 1) ** exponent
        assert modulus.symbol(residue) == expected


def test_named_tests_of_elements_and_ideals():
    assert G(6, 3).solovay_strassen(bases=[G(6, 2)])  # its power and its symbol are both -1
    for n in (G(3), G(2, 1), G.ideal(7)):
        assert n.miller_rabin(3).error_bound == Fraction(1, 8)
    assert [n.fermat().status for n in (G(0), G(0, 1), G(1, 1))] == [Status.NEITHER, Status.NEITHER, Status.PRIME]


def test_each_kind_of_verdict():
    def composite(method, witness, **fields):
        return Verdict(Status.COMPOSITE, method, witness=witness, **fields)

    by_norm, R = {"reason": "the norm is composite"}, QuadraticRing(2)
    expected = {
        G(0): Verdict(Status.NEITHER, "norm"),
        G(0, 1): Verdict(Status.NEITHER, "norm"),
        G(1, 1): Verdict(Status.PRIME, "trial division"),
        R(1, 2): Verdict(Status.PRIME, "trial division"),
        G(0, 3): Verdict(Status.PRIME, "trial division"),
        G(4, 2): composite("norm", 2, factor=2),
        G(8, 1): composite("trial division", 5, **by_norm),
        G(1009 * 1013): composite("bpsw", G(1009 * 1013).is_prime().witness),
        G(15): composite("trial division", 3, factor=3),
        G(21): composite("trial division", 3, factor=3),
        G(5): composite("norm", G(2, 1), reason="a rational prime that splits"),
        G(2): composite("norm", G(1, 1), reason="a rational prime that ramifies"),
        ORDER(3): composite("norm", ORDER(0, 1), reason="a rational prime that divides the conductor"),
    }
    for z, verdict in expected.items():
        found = through_norm(z, primality.is_prime)
        assert found == verdict
        assert all(value is None or value.ring is z.ring for value in (found.witness, found.factor))


def test_the_witness_of_any_test_fails_in_the_ring():
    def refuse(n):
        return Verdict(Status.COMPOSITE, "mine", witness=1)

    for z in (G(8, 1), G(3, 1), G(15), G(7 * 13), E(8), G(1009 * 1013), G(3 * 7 * 11)):
        verdict = z.is_prime(test=refuse)
        assert not verdict
        assert not z.miller_rabin(bases=[verdict.witness])
        assert z.norm() % 2 or (z.ring.ideal(z, verdict.witness).norm() > 1 and not z.divides(verdict.witness))
    assert (G(3).is_prime(test=primality.miller).method, G(5).is_prime(test=refuse).method) == ("miller", "norm")
    assert G(8, 1).is_prime(test=primality.is_prime).factor is None


def test_the_least_draw_gives_no_witness_of_zero(monkeypatch):
    offsets = itertools.count()
    monkeypatch.setattr(random.Random, "randrange", lambda self, low, high: low + next(offsets))
    assert G(8, 1).is_prime(test=lambda n: Verdict(Status.COMPOSITE, "mine")).witness == 2


def test_the_aks_congruence():
    for n in [*MODULI, G(5), G(7), E(5), K(3), K(5), QuadraticRing(5)(7)]:
        for r, a in ((1, n.ring(1, 1)), (3, n.ring(2, 1)), (4, n.ring(1, 2)), (2, n.ring.one)):
            assert n.aks_congruence(r, a) == aks_by_definition(n, r, a)
    with pytest.raises(ValueError, match="neither zero nor a unit"):
        G(0, 1).aks_congruence(3, 1)
    with pytest.raises(LimitError):
        G(3).aks_congruence(2**40, 1)
