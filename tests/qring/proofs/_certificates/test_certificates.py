import ast
import copy
import dataclasses
import itertools
import pickle
import random
from pathlib import Path

import pytest

from qring.errors import LimitError, TimeLimitError
from qring.proofs import Certificate, ecpp, pocklington
from qring.proofs._certificates import checker
from qring.proofs._certificates.steps import (
    Bls5Step,
    EllipticStep,
    KummerStep,
    MinusOneStep,
    MorrisonStep,
    PlusOneStep,
    PocklingtonStep,
)

N = 10**59 + 19
CHAIN = ecpp(N).certificate


def random_prime(pari, digits):
    return int(pari.nextprime(random.Random(digits).randrange(10 ** (digits - 1), 10**digits)))


def pari_accepts(pari, text):
    try:
        return bool(pari.primecertisvalid(pari(text)))
    except Exception as error:
        assert type(error).__name__ == "PariError"
        return False


@pytest.mark.parametrize("digits", [25, 26, 40, 60, 100, 150, pytest.param(300, marks=pytest.mark.slow)])
def test_pari_accepts_ours_and_we_accept_paris(pari, digits):
    n = random_prime(pari, digits)
    ours, theirs = ecpp(n).certificate, pari.primecert(n)
    assert pari_accepts(pari, ours.to_pari())
    assert pari_accepts(pari, Certificate.parse(ours.to_primo()).to_pari())
    assert Certificate.parse(ours.to_pari()) == Certificate.parse(ours.to_json()) == ours
    for text in (str(theirs), *(str(pari.primecertexport(theirs, kind)) for kind in (0, 1))):
        certificate = Certificate.parse(text)
        assert (certificate.n, certificate.check()) == (n, None)


@pytest.mark.parametrize("digits", [25, 30, 40, 45, 50])
def test_n_minus_one_certificates_both_ways(pari, digits):
    n = random_prime(pari, digits)
    ours = pocklington(n).certificate
    assert pari_accepts(pari, ours.to_pari())
    assert Certificate.parse(ours.to_json()) == ours
    assert Certificate.parse(ours.to_pari()).verify()
    assert Certificate.parse(str(pari.primecert(n, 1))).verify()


def fields_of(tree, place=()):
    for index, entry in enumerate(tree):
        yield from fields_of(entry, (*place, index)) if isinstance(entry, list) else [((*place, index), entry)]


@pytest.mark.parametrize("kind", ["ours", "pari", "n - 1"])
def test_a_changed_field_that_pari_rejects_is_rejected(pari, kind):
    nested = pocklington(10**45 + 9).certificate
    text = {"ours": CHAIN.to_pari(), "pari": str(pari.primecert(N)), "n - 1": nested.to_pari()}[kind]
    tree, rejected = ast.literal_eval(text), 0
    for place, value in fields_of(tree):
        for wrong in {value + 1, value - 1, value + 2, -value, 2 * value, value // 2, 0, 1} - {value}:
            holder = changed = copy.deepcopy(tree)
            for index in place[:-1]:
                holder = holder[index]
            holder[place[-1]] = wrong
            if not pari_accepts(pari, str(changed)):
                rejected += 1
                assert not Certificate.parse(str(changed)).verify(), (place, wrong)
    assert rejected > 15


def test_a_shortened_or_reordered_chain_never_verifies():
    steps = CHAIN.steps
    chains = [steps[:k] + steps[k + 1 :] for k in range(len(steps))] + [steps[:k] for k in range(len(steps))]
    chains += [steps + steps[-1:], *itertools.islice(itertools.permutations(steps), 1, 30)]
    assert not any(dataclasses.replace(CHAIN, steps=chain).verify() for chain in chains)
    failure = dataclasses.replace(CHAIN, steps=(steps[0], steps[1]._replace(x=5), *steps[2:])).check()
    assert (failure.step, failure.condition) == (2, "(n + 1 - t)P must be the point at infinity")


def test_no_step_proves_a_small_composite(pari):
    proved = set()
    for n in range(3, 400, 2):
        steps = [MinusOneStep(n, s, base) for s in range(2, 20, 2) for base in (2, 3, n - 1)]
        steps += [PlusOneStep(n, s, q) for s in range(2, 30, 2) for q in range(-4, 9)]
        primes = [int(p) for p in pari.factor(n - 1)[0]]
        steps += [PocklingtonStep(n, tuple((p, None) for p in primes[:count])) for count in (1, 2, 3)]
        proved |= {(n, type(step)) for step in steps if Certificate(n, (step,)).verify()}
    assert all(pari.isprime(n) for n, _ in proved)
    assert {kind for _, kind in proved} == {MinusOneStep, PlusOneStep, PocklingtonStep}
    assert not Certificate(3825123056546413051).verify()
    assert not Certificate(2**89 - 1).verify()


def test_the_order_of_a_tree_of_steps():
    first, second = PocklingtonStep(7, ((2, 3), (3, 3))), PocklingtonStep(11, ((5, 2),))
    top = PocklingtonStep(2311, ((3, None), (7, None), (5, None), (11, None)))
    assert all(Certificate(2311, (top, *rest)).verify() for rest in ((), (first,), (second,), (first, second)))
    assert str(Certificate(2311, (top, second, first)).check()).startswith("step 3: a number must be left")
    assert Certificate(91).check().step == 0
    two_faults = Certificate(2311, (PocklingtonStep(2311, ((3, None), (10, None), (77, None))),))
    assert str(two_faults.check()).startswith("step 1: 10 must be a prime below")
    passed_over = PocklingtonStep(2311, ((10, None), (11, None), (3, None)))
    assert str(Certificate(2311, (passed_over, second)).check()).startswith("step 2: n must be 10")
    assert str(Certificate(21, (PocklingtonStep(21, ((2, 2),)),)).check()).startswith("step 1: ")


def test_a_long_chain_is_checked_in_processes(monkeypatch):
    monkeypatch.setattr(checker, "_SHARED_SECONDS", 0)
    steps = CHAIN.steps
    broken = Certificate(N, (steps[0], steps[1]._replace(x=5), steps[2]._replace(t=0), *steps[3:]))
    assert (CHAIN.check(workers=2), broken.check(workers=2)) == (None, broken.check(workers=1))


HUGE = 3**2_000_000 + 2


@pytest.mark.parametrize(
    "step",
    [
        EllipticStep(HUGE, 1, 1, 1, 1, 1),
        MinusOneStep(HUGE, 2, 3),
        PlusOneStep(HUGE, 2, 3),
        PocklingtonStep(HUGE, ((2, None),)),
        Bls5Step(2**200_000 + 1, tuple((2, base) for base in range(9999))),
        MorrisonStep(HUGE, 5, ((2, 1),)),
        KummerStep(2**127 - 1, 2**126 - 1, 5, 3, (-3,), (1,)),
        KummerStep(101, -(10**400), 5, 3, (-3,), (1,)),
        KummerStep(101, 101**4 - 1, 5, 3, (1, 1, 0, 0), (1,)),
        KummerStep(2**127 - 1, 2, 1, 1, (-3,), (1,) * 10**6),
        KummerStep(2**127 - 1, 2, 1, 1, (1,) * 10**4, (1,)),
    ],
    ids=range(11),
)
def test_too_much_work_is_refused_at_once(step):
    with pytest.raises(LimitError, match=r"(a day|2\^30 bits), not .*; force=True"):
        Certificate(step.n, (step,)).verify(timeout=5)


def test_the_limit_is_on_the_whole_and_can_be_lifted():
    n = 2**50_000 + 1
    long = Certificate(n, (EllipticStep(n, 1, 1, 1, 1, 1),) * 10**4)
    with pytest.raises(LimitError):
        long.check()
    assert "must exceed" in Certificate(HUGE, (MinusOneStep(HUGE, HUGE // 2, 3),)).check(force=True).condition


@pytest.mark.parametrize(
    "step",
    [
        EllipticStep(2**44497 - 1, 0, 1, 1, 1, 1),
        MinusOneStep(2**216091 - 1, 2, 3),
        MorrisonStep(2**110503 - 1, -1, ((2, 2),)),
    ],
    ids=range(3),
)
def test_a_check_takes_a_timeout(step):
    with pytest.raises(TimeLimitError, match=r"0\.05 s"):
        Certificate(step.n, (step,)).verify(timeout=0.05)


def test_the_checker_imports_nothing_of_the_provers():
    for path in Path(checker.__file__).parent.glob("check*.py"):
        modules = {node.module for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.ImportFrom)}
        allowed = ("qring.proofs._certificates.", "qring._support.", "polyff._runtime.")
        assert all(name.startswith(allowed) for name in modules if name.startswith(("qring", "polyff")))


def test_a_verdict_pickles_with_its_certificate():
    assert pickle.loads(pickle.dumps(ecpp(N))).certificate == CHAIN
