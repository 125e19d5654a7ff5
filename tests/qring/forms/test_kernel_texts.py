"""The kernels' own texts, run by Python. That checks every index, and lets a mutant be tried without the compiler."""

import functools
import itertools
import math

import gmpy2
import numpy as np
import pytest

from qring._arith import forms
from qring.forms._counted import interval_kernel, kernel, single, window_kernel, windows
from tests.qring.forms.oracles import discriminants, is_discriminant


def sqrt_mod(a, p):
    return next(x for x in range(p) if x * x % p == a)


def compose(*given):
    assert given[6] == 0
    return forms.compose(tuple(map(int, given[:3])), tuple(map(int, given[3:6])))


def power(a, b, c, exponent, root):
    assert root == 0
    return forms.power((int(a), int(b), int(c)), int(exponent))


HELPERS = {
    "isqrt": math.isqrt,
    "kronecker": lambda a, n: gmpy2.kronecker(int(a), int(n)),
    "sqrt_mod": lambda a, p: sqrt_mod(int(a), int(p)),
    "extended_gcd": lambda a, b: tuple(map(int, gmpy2.gcdext(int(a), int(b)))),
    "compose": compose,
    "power": power,
}


@pytest.fixture(autouse=True)
def uncompiled(monkeypatch):
    for module in kernel, interval_kernel, window_kernel:
        for name, value in list(vars(module).items()):
            if name in HELPERS or hasattr(value, "py_func"):
                monkeypatch.setattr(module, name, HELPERS.get(name) or value.py_func)
    monkeypatch.setattr(np, "empty", lambda shape, kind=float: np.full(shape, 3, kind))  # what is not set, shows
    monkeypatch.setattr(forms.KERNELS, "repays", lambda saving: False)


@functools.cache
def numbers(D):
    from tests.oracle import pari

    h, _, _, length = pari.quadclassunit(D)[:4]
    return int(h), pytest.approx(float(length), rel=1e-13), int(pari("quadunitnorm")(D)) if D > 0 else 1


def test_small_fields(pari):
    for D in [*discriminants(3, 130), -195, -323, -399, 145, 325, 377, 481, 1105, 9949]:
        found = kernel.small_field(D)
        assert found == numbers(D) if pari.isfundamental(D) else found[0] == 0


def test_small_fields_whose_quotient_is_no_integer(monkeypatch):
    length, norm = kernel.short_period(229)
    monkeypatch.setattr(kernel, "short_period", lambda D: (length * (1 + 1e-9), norm))
    assert kernel.small_field(229)[0] == 0


def test_fields_past_the_tables(monkeypatch):
    monkeypatch.setattr(kernel, "_TABLED", 5)
    monkeypatch.setattr(kernel, "LARGE", 50.0)
    for D in (
        -319,
        -60359,
        -1151,
        -3 * 5 * 7 * 11 * 13,
        -4 * 97**2 + 1,
        -4 * 101,
        53881,
        4 * 11 * 13 * 19 * 3,
        4 * 97**2 + 1,
    ):
        assert kernel.small_field(D) == numbers(D)


def test_fields_past_the_real_tables_and_a_product_past_a_float():
    for p in 509, 521:
        x = kernel.prime_root(-7 + 4 * p * 9, p)
        assert x < 0 if gmpy2.jacobi(-7, p) < 0 else (x * x + x + 2) % p == 0
        assert kernel._quotient(5, 7, p) * 7 % p == 5
    D = 1 + 8 * 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29
    assert 800 < kernel.share(D, math.isqrt(D // 4), 29, 30) < math.inf


@pytest.mark.parametrize("length", [1, 3])
def test_slices(length, monkeypatch):
    monkeypatch.setattr(single, "_SLICE", length)
    monkeypatch.setattr(single.KERNELS, "repays", lambda saving: True)
    for D in -3, -23, -35, -1151, -20011, 5, 229, 8761:
        assert single.field_numbers(D) == numbers(D)


def test_intervals(pari):
    """Smaller than in use, so that they are quick. All must be right, and nearly all decided."""
    cases = [*range(-20200, -20000), -3299, -4027, -5460, -15015, -4 * 97**2 + 1, -(10**6) - 3]
    found = {D: interval_kernel.class_number(D) for D in filter(is_discriminant, cases)}
    assert all(h in (0, numbers(D)[0] * pari.isfundamental(D)) for D, h in found.items())
    assert sum(not h for D, h in found.items() if pari.isfundamental(D)) <= 2


def test_intervals_with_many_genera_or_first_forms_of_small_order(pari):
    smooth = [-k * math.prod(some) for some in itertools.combinations((3, 5, 7, 11, 13, 17), 4) for k in (1, 4, 8)]
    for D in [*smooth, *(b * b - 2**k for b in (1, 3, 5) for k in range(12, 19))]:
        if pari.isfundamental(D):
            assert interval_kernel.class_number(D) == numbers(D)[0]


def test_intervals_that_decide_nothing(monkeypatch):
    for D in -3 * 47**2, -7 * 53**2, -4 * 59**2, -16 * 1001:
        assert interval_kernel._count_primes(D, np.empty(math.isqrt(-D // 3) + 1, np.uint16)) < 0
    lengths = []
    monkeypatch.setattr(interval_kernel, "_interval", lambda D, counts: lengths.append(len(counts)) or (5, 5))
    assert [interval_kernel.class_number(D) for D in (-3 * 47**2, -3 * 47**2 - 4)] == [0, 5] and lengths[0] > 47
    monkeypatch.setattr(interval_kernel, "_interval", lambda D, counts: (5, 99))
    monkeypatch.setattr(interval_kernel, "_divisor", lambda *given: 1)
    assert interval_kernel.class_number(-20003) == interval_kernel.class_number(-23) == 0


def test_intervals_at_the_largest_size():
    D, counts = 5 - 2**32, np.empty(interval_kernel._LENGTH, np.uint16)
    assert interval_kernel._count_primes(D, counts) == 0
    assert all(counts[p] == 1 + gmpy2.kronecker(D, p) for p in interval_kernel._PRIMES.tolist())
    interval_kernel._interval(D, counts)
    assert counts[-1] == counts[157] * counts[241]


def test_intervals_count_what_they_say(pari):
    for D in -20003, -20011, -20015, -20024, -5460, -4 * 47**2 + 1, -4 * 47**2 - 3, -3 * 47**2 - 4:
        counts = np.empty(math.isqrt(-D // 3) + 1, np.uint16)
        ramified, firsts = interval_kernel._count_primes(D, counts), range(1, len(counts))
        assert ramified == sum(D % p == 0 and gmpy2.is_prime(p) for p in firsts)
        roots = {a: sum((b * b - D) % (4 * a) == 0 for b in range(2 * a)) for a in firsts}
        sure = sum(count for a, count in roots.items() if 4 * a * a < -D)
        assert interval_kernel._interval(D, counts) == (sure, sum(roots.values()))


def test_intervals_and_the_order_of_a_form():
    """The form has the order 25."""
    for low in range(12, 52):
        for high in low + 1, low + 3, low + 8, low + 30, low + 700:
            multiples = [k for k in range(low, high + 1) if k % 25 == 0]
            assert interval_kernel._divisor(2, 1, 60, low, high) == (25 if len(multiples) > 1 else sum(multiples))


@pytest.mark.parametrize("fundamental", [True, False])
def test_windows(fundamental, pari, monkeypatch):
    monkeypatch.setattr(window_kernel, "LARGE", 50.0)
    monkeypatch.setattr(windows, "_STEPS_AT_ONCE", 40)
    narrow = [(start, start + width) for start in (*range(-38, -14), *range(2, 30)) for width in (1, 2, 6)]
    for start, stop in [*narrow, (-150, 0), (2, 150), (-420, -301), (1001, 1030)]:
        rows = zip(*(column.tolist() for column in windows.columns(range(start, stop), fundamental)), strict=True)
        listed = [D for D in range(start, stop) if is_discriminant(D) and (pari.isfundamental(D) or not fundamental)]
        assert list(rows) == [(D, *numbers(D)) for D in listed]


def test_windows_keep_their_products_small(monkeypatch):
    monkeypatch.setattr(window_kernel, "LARGE", 50.0)
    cells, logs = np.array([[20.0, 1.0]] * 20), np.zeros(20)
    window_kernel.add_indefinite(cells, logs, 400, 1, 11)
    assert logs.any() and cells[:, 1].max() <= 50


def test_windows_refuse_a_quotient_that_is_no_integer(monkeypatch):
    period = window_kernel.short_period
    monkeypatch.setattr(window_kernel, "short_period", lambda D: (period(D)[0] * (1 + 1e-9 * (D == 13)), 1))
    with pytest.raises(windows.UndecidedError, match="floats cannot tell"):
        windows.columns(range(5, 20), True)
