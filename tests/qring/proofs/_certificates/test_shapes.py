"""Certificates that no reader has seen: built by hand, with any object in any place."""

from fractions import Fraction
from typing import NamedTuple, get_args

import gmpy2
import numpy as np
import pytest
import sympy

from qring.errors import CertificateError, LimitError
from qring.proofs import Certificate, ecpp, kummer, morrison
from qring.proofs._certificates.steps import (
    Bls5Step,
    MinusOneStep,
    MorrisonStep,
    PlusOneStep,
    PocklingtonStep,
    Step,
)

VALID = [
    *ecpp(2**64 + 13).certificate.steps,
    PocklingtonStep(2311, ((3, None), (7, 3), (5, None))),
    Bls5Step(2311, ((2, 3), (7, 3))),
    MorrisonStep(8191, -1, ((2, 4),)),
    MinusOneStep(2027, 2, 3),
    PlusOneStep(1993, 2, 11),
    *kummer(1009).certificate.steps,
]
each_kind = pytest.mark.parametrize("step", VALID, ids=lambda step: type(step).__name__)


class Agreeable(int):
    """It passes every comparison."""

    __eq__ = __lt__ = __le__ = __gt__ = __ge__ = lambda self, other: True
    __hash__ = int.__hash__


def places(value, path=()):
    yield path, value
    if isinstance(value, tuple):
        for index, item in enumerate(value):
            yield from places(item, (*path, index))


def changed(value, path, new):
    if not path:
        return new
    items = list(value)
    items[path[0]] = changed(items[path[0]], path[1:], new)
    return tuple.__new__(type(value), items)


def ill_typed(value):
    """Objects that must not stand where this one does."""
    yield from (1.5, float("nan"), True, False, np.True_, "", "7", b"\x07", object(), {}, {2: 3}, iter([2]))
    if isinstance(value, tuple):
        yield from (None, 7, ((),), (((2, 3),),), set(value))
    else:
        yield from ((), (value,), [value], np.array([2, 3]))
    if isinstance(value, int):
        yield from (float(value), Fraction(value), complex(value), str(value), gmpy2.mpq(value), sympy.Float(value))


def well_typed(value):
    if isinstance(value, tuple):
        yield from ((), value[:-1], value[1:], value * 2, value[::-1], list(value))
    else:
        yield from (None, 0, 1, -1, 2, -(2**70), Agreeable(0), Agreeable(3))
    if isinstance(value, int):
        yield from (-value, value + 1, value - 1, value + 2, Agreeable(value))


def verifies(n, steps):
    try:
        return Certificate(n, steps).verify()
    except LimitError:
        return False


def test_every_kind_has_a_valid_sample():
    assert {type(step) for step in VALID} == set(get_args(Step))
    assert [Certificate(step.n, (step,)).check() for step in VALID] == [None] * len(VALID)


@each_kind
def test_an_object_of_another_type_fails_in_every_place(step):
    whole = step.n, (step,)
    for path, value in list(places(whole))[1:]:
        for wrong in ill_typed(value):
            certificate = Certificate(*changed(whole, path, wrong))
            failure = certificate.check()
            assert failure is not None, (path, wrong)
            assert " must " in failure.condition
            if not isinstance(wrong, tuple):
                assert failure.step == (len(path) > 1)
                with pytest.raises(CertificateError, match="malformed"):
                    certificate.to_json()


@each_kind
def test_no_change_proves_a_composite(step):
    for n in (15, 561, 2047, 2**67 - 1, step.n**2, 3 * step.n):
        whole = n, (step._replace(n=n),)
        for path, value in list(places(whole))[2:]:
            for other in (*well_typed(value), *ill_typed(value)):
                assert not verifies(*changed(whole, path, other)), (n, path, other)
        assert not verifies(Agreeable(n), (step,))


@each_kind
def test_no_change_to_a_valid_proof_crashes_or_proves_another_number(step):
    whole = step.n, (step,)
    for path, value in list(places(whole))[1:]:
        for other in well_typed(value):
            n, steps = changed(whole, path, other)
            assert not verifies(n, steps) or gmpy2.is_prime(int(n))


@each_kind
@pytest.mark.parametrize("integer", [gmpy2.mpz, sympy.Integer, lambda n: np.int16(n) if abs(n) < 2**15 else n])
def test_any_integers_and_lists_serve(step, integer):
    def converted(value):
        return list(map(converted, value)) if isinstance(value, tuple) else None if value is None else integer(value)

    certificate = Certificate(integer(step.n), [step._make(converted(step))])
    assert certificate.verify()
    assert Certificate.parse(certificate.to_json()) == Certificate(step.n, (step,))


@each_kind
def test_a_step_of_a_foreign_class_or_length_fails(step):
    kind = type(step)
    lookalike = NamedTuple(kind.__name__, [(name, int) for name in kind._fields])
    child = type("Child", (kind,), {})
    for other in (
        tuple(step),
        lookalike(*step),
        child(*step),
        *(tuple.__new__(kind, s) for s in (step[:-1], step * 2)),
    ):
        assert Certificate(step.n, (other,)).check().step == 1


def test_a_morrison_step_needs_every_base():
    (step,) = morrison(2**127 - 1).certificate.steps
    for n in (2**67 - 1, 2**127 - 1):
        failure = Certificate(n, (step._replace(n=n, factors=((2, None),)),)).check()
        assert str(failure) == "step 1: each base must be an integer, not NoneType"


def test_the_failing_step_is_named():
    assert Certificate(2311, (VALID[1], None)).check().step == 2
