"""What "primitive" rests on."""

import pytest

from polyff import BinaryPoly, UndecidedError
from polyff._arith import bounded
from polyff._gf2 import assumptions
from polyff._gf2.report import examine
from polyff.errors import TimeLimitError

# The two primes of 2^2048 + 1 that lie between its small ones and its largest.
MIDDLE_PRIMES = (167988556341760475137, 3560841906445833920513)


@pytest.fixture(autouse=True)
def nothing_proved_yet(monkeypatch):
    monkeypatch.setattr(assumptions, "_proved", set())


def unproved_bits(text, known=(), **options):
    report = examine(int(BinaryPoly.Str(text)), known, factor_fully=True, **options)
    return report.primitive, [prime.bit_length() for prime in report.unproved]


def test_only_a_large_probable_prime_is_assumed():
    assert unproved_bits("x^1063 + x^168 + 1") == (True, [1033])
    assert unproved_bits("(x^1063 + x^168 + 1) (x + 1)") == (False, [1033])
    assert unproved_bits("x^137 + x^21 + 1") == unproved_bits("x^1279 + x^216 + 1") == (True, [])


def test_a_last_part_that_is_prime_is_used(pari):
    group = bounded.factor_group_order(4096, MIDDLE_PRIMES)
    assert (group.rest, max(group.primes).bit_length()) == (1, 1872)
    assert all(pari.ispseudoprime(prime) for prime in group.primes)
    assert unproved_bits("x^4096 + x^4095 + x^4081 + x^4069 + 1", MIDDLE_PRIMES) == (True, [835, 1872])
    assert bounded.factor_group_order(1277).rest == 2**1277 - 1  # composite, though it passes the strong test to base 2


def test_a_proof_runs_in_a_child_that_can_be_stopped(monkeypatch):
    with pytest.raises(TimeLimitError):
        BinaryPoly.trinomial(1063, 168).is_primitive(proof=True, timeout=0.2)
    monkeypatch.setattr(assumptions, "PROOF_BITS", 64)
    assert unproved_bits("x^137 + x^21 + 1") == (True, [65, 73])
    assert unproved_bits("x^137 + x^21 + 1", proof=True) == (True, [])


def test_a_proof_exposes_a_composite_that_passed(monkeypatch):
    monkeypatch.setattr(assumptions, "factor_group_order", lambda r, known: bounded.Factored((2**137 - 1,), 1))
    assert BinaryPoly.trinomial(137, 21).is_primitive()
    with pytest.raises(UndecidedError, match="composite"):
        BinaryPoly.trinomial(137, 21).is_primitive(proof=True)


def test_a_proof_of_an_order_exposes_it_too(monkeypatch):
    monkeypatch.setattr(assumptions, "factor_group_order", lambda r, known: bounded.Factored((2**137 - 1,), 1))
    f = BinaryPoly.Str("(x^137 + x^21 + 1) (x + 1)")
    assert f.order() == 2**137 - 1
    with pytest.raises(UndecidedError, match="composite"):
        f.order(proof=True)


def test_galois_proves_nothing():
    with pytest.raises(ValueError, match="galois"):
        BinaryPoly.Int(7).is_primitive(method="galois", proof=True)


@pytest.mark.slow
def test_a_proof_of_1033_bits():
    assert unproved_bits("x^1063 + x^168 + 1", proof=True) == (True, [])
