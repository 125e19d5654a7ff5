"""The class number and regulator of one field: each kernel and its twin, against PARI."""

import math
from types import SimpleNamespace

import pytest

from polyff._arith.primes import primes
from polyff._runtime import policy
from qring.errors import UndecidedError
from qring.forms import class_number, regulator
from qring.forms._counted import interval_kernel, kernel, period, single
from qring.forms._discriminants import forms_beginning
from qring.forms._prime_forms import has_prime_form
from tests.qring._arith.paths import path  # noqa: F401
from tests.qring.forms.oracles import discriminants, is_discriminant


def numbers(pari, D):
    h, _, _, length = pari.quadclassunit(D)[:4]
    return h, pytest.approx(float(length), rel=1e-13), pari("quadunitnorm")(D) if D > 0 else 1


def fields(pari, start, count):
    """The first few from the start on, away from 0."""
    step = 1 if start > 0 else -1
    return [D for D in range(start, start + 20 * count * step, step) if pari.isfundamental(D)][:count]


def portably():
    return policy._ruled_by(lambda family, saving: False)


def test_the_twin(pari):
    with portably():
        for D in [*fields(pari, -3, 70), *fields(pari, 5, 70), *fields(pari, -(10**5), 2), *fields(pari, 10**5, 2)]:
            assert single.field_numbers(D) == numbers(pari, D)


def test_the_kernel_in_one_call(pari):
    small = kernel.small_field
    for D in discriminants(3, 500):
        assert small(D) == numbers(pari, D) if pari.isfundamental(D) else small(D)[0] == 0
    for D in [*fields(pari, -(10**7), 6), *fields(pari, 10**7, 6), *fields(pari, -(2**32) + 99, 2)]:
        assert small(D) == numbers(pari, D)


def test_the_kernel_in_slices(pari, monkeypatch):
    """The large ones have squares of primes past the tables of roots and inverses."""
    with policy.eagerly():
        for D in -(10**12) - 39, 10**12 + 61, -(2**42) - 15:
            assert single.field_numbers(D) == numbers(pari, D)
        monkeypatch.setattr(single, "_SLICE", 7)
        for D in [*fields(pari, -(10**4), 20), *fields(pari, 10**4, 20)]:
            assert single.field_numbers(D) == numbers(pari, D)


def test_the_interval_and_the_orders_decide_nearly_always(pari, rng):
    """The first ones have many genera, or a large 3-rank or 5-rank."""
    count = interval_kernel.class_number
    cases = [-4 * 3 * 5 * 7 * 11 * 13 * 17 * 19, -3321607, -11203620, -18397407, -(2**32) + 5, -(2**32) + 1]
    cases += [D for start in (2**20, 2**20 + rng.randrange(10**6), 10**8) for D in range(-start - 400, -start)]
    found = {D: count(D) for D in filter(is_discriminant, cases)}
    assert not any(h for D, h in found.items() if not pari.isfundamental(D))
    assert all(h in (0, pari.quadclassunit(D)[0]) for D, h in found.items())
    assert sum(not h for D, h in found.items() if pari.isfundamental(D)) < 9


@pytest.mark.parametrize("bound", [-(2**20), -(2**32), 2**32])
def test_both_sides_of_a_kernels_bound(bound, pari):
    for D in filter(is_discriminant, range(bound - 8, bound + 9)):
        with policy.eagerly():
            compiled = class_number(D), class_number(D, narrow=True), regulator(D)
        with portably():
            assert compiled == (class_number(D), class_number(D, narrow=True), regulator(D))
        assert compiled[::2] == numbers(pari, D)[:2]


def test_the_largest_forms_of_the_kernel_do_not_overflow():
    """At 2^60 a whole count is too long, so the share of a few primes is compared with the twin's."""
    p = 2**29 - 3
    for D in -(2**60) + 93, 2**60 - 107:
        bound = math.isqrt(-D // 3 if D < 0 else D // 4)
        largest = [q for q in primes(p // 4 - 300, p // 4) if has_prime_form(D, q)]
        firsts = [{q: 1} | rest for q in largest for rest in ({}, {2: 1}, {3: 1}, {2: 2})]
        forms = [form for first in firsts for form in forms_beginning(D, 1, first, False) if form[0] <= bound]
        expected = sum(single._share(D, math.isqrt(abs(D)), a, b) for a, b, _ in forms)
        assert kernel.share(D, bound, p // 4 - 300, p // 4) == pytest.approx(expected, rel=1e-12)


def test_a_short_cycle_on_both_sides_of_the_kernels_bound(path):  # noqa: F811
    for n in 2**30 - 1, 2**30 + 1, 2**31 + 1, 2**40 + 1, 3**700:
        assert single.period(n * n + 4) == (pytest.approx(math.log(n), rel=1e-14), -1)
        assert single.period(n * n - 4) == (pytest.approx(math.log(n), rel=1e-14), 1)


def test_a_cycle_of_many_strides(pari, path):  # noqa: F811
    D = 10**10 + 33
    assert single.period(D) == numbers(pari, D)[1:]


def test_short_cycles_in_python(pari, monkeypatch):
    monkeypatch.setattr(period, "STRIDE", 3)
    monkeypatch.setattr(period, "LARGE", 9.0)
    with portably():
        assert [single.period(D) for D in (409, 376, 1201)] == [numbers(pari, D)[1:] for D in (409, 376, 1201)]


def test_short_cycles_whose_unit_is_past_a_float(pari):
    with portably():
        assert single.period(2000209) == numbers(pari, 2000209)[1:] and single.period(2000209)[0] > 1500


def test_long_cycles_and_counts_never_reach_a_kernel(monkeypatch):
    monkeypatch.setattr(single, "KERNELS", SimpleNamespace(repays=lambda saving: True))
    monkeypatch.setattr(single, "_shares", lambda *given: [7.0])
    assert single.field_numbers(-(2**60) - 3) == (7, 1.0, 1) and single.period(2**60 + 1)[1] == -1


def test_long_cycles_in_python(pari, monkeypatch):
    monkeypatch.setattr(single, "_KERNEL_BITS", 0)
    monkeypatch.setattr(single, "STRIDE", 5)
    with portably():
        assert [single.period(D) for D in (409, 376)] == [numbers(pari, D)[1:] for D in (409, 376)]
        assert next(single.strides(409))[1] == 0


def test_a_quotient_that_is_no_integer_is_refused(monkeypatch):
    monkeypatch.setattr(single.KERNELS, "repays", lambda saving: False)
    length, norm = single.period(229)
    for wrong in length * (1 + 1e-9), length * 2.0**-40:
        monkeypatch.setattr(single, "period", lambda D, wrong=wrong: (wrong, norm))
        with pytest.raises(UndecidedError, match="floats cannot tell"):
            single.field_numbers(229)


@pytest.mark.slow
@pytest.mark.parametrize("D", [-(2**52) + 173, 2**52 - 47])
def test_at_the_limit(D, pari):
    assert class_number(D) == pari.quadclassunit(D)[0]
