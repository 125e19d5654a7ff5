import importlib
import json
import os

import pytest
import sympy

import qring
from polyff import BinaryPoly
from polyff._runtime.isolation import Worker
from qring import QuadraticRing
from qring.crosscheck import _numbers, _polynomials
from qring.crosscheck._question import Method
from qring.crosscheck._run import _question, put

LIAR = 3825123056546413051


@pytest.fixture(scope="module")
def worker():
    with Worker() as worker:
        yield worker


def test_it_exposes_galois(worker, pari):
    check = put(_question(LIAR), worker, 60)
    assert not check
    assert [(answer.system, answer.method) for answer in check.wrong] == [("galois", "is_prime")]
    assert {answer.system for answer in check.answers} == {"qring", "SymPy", "galois", "FLINT", "PARI"}
    assert "probable prime (WRONG)" in str(check)
    assert check._repr_html_().count("<tr>") == len(check.answers) + 1
    assert json.loads(json.dumps(check.to_dict()))["truth"] is False


@pytest.mark.parametrize(
    ("x", "truth"),
    [
        (2**61 - 1, True),
        (2**67 - 1, False),
        (2, True),
        (1, False),
        (-7, False),
        (QuadraticRing(-1)(3), True),
        (QuadraticRing(-1)(5), False),
        (QuadraticRing(-3)(2), True),
        (QuadraticRing(-5)(2), False),
        (QuadraticRing(2)(1, 2), True),
        (QuadraticRing(2)(1, 1), False),
        (QuadraticRing(5, conductor=2)(2), False),  # prime in the maximal order
        (QuadraticRing(5, conductor=2)(3), True),
        (QuadraticRing(-1, conductor=3)(3), False),
        (BinaryPoly.trinomial(127, 1), True),
        (BinaryPoly.Int(2), True),
        (BinaryPoly.Int(0b10101).to_galois(), False),
        (sympy.Poly([1, 1, 1], sympy.Symbol("x"), modulus=2), True),
    ],
    ids=str,
)
def test_all_systems_agree_and_the_evidence_does_too(x, truth, worker, pari):
    question = _question(x)
    check = put(question, worker, 60)
    assert check
    assert {answer.value for answer in check.answers if answer.method != "fermat"} == {truth}
    assert question.settle(question.subject).truth is truth


def deny(subject):
    return "no", False


def hang(subject):
    while subject != _numbers._SAMPLE:
        pass


def crash(subject):
    os._exit(3)


def absent(subject):
    importlib.import_module("no_such_system")


def test_slow_broken_and_missing_systems_are_shown_as_such(worker):
    question = _numbers.about_integer(97)
    methods = [Method("other", ask.__name__, ask) for ask in (hang, crash, absent)] + question.methods[:2]
    check = put(question._replace(methods=methods), worker, 1)
    assert [answer.answer.split()[0] for answer in check.answers[:4]] == ["cut", "failed:", "not", "prime"]
    assert check.agree


def test_a_prime_is_settled_by_a_certificate_that_pari_accepts(worker, pari):
    question = _numbers.about_integer(10**30 + 57)
    check = put(question._replace(methods=[question.methods[0], Method("other", "deny", deny)]), worker, 60)
    assert [answer.system for answer in check.wrong] == ["other"]
    assert pari(f"primecertisvalid({check.certificate.to_pari()})")


def test_a_reducible_polynomial_is_settled_by_a_factor():
    assert "x^2 + x + 1 divides" in _polynomials.settle_polynomial(0b100011).evidence


@pytest.mark.parametrize(
    ("x", "options", "error"),
    [(7.0, {}, TypeError), ("7", {}, TypeError), (7, {"timeout": -1}, ValueError), (BinaryPoly.One(), {}, ValueError)],
    ids=str,
)
def test_bad_input(x, options, error):
    with pytest.raises(error):
        qring.crosscheck(x, **options)
