"""Tables of class numbers, against PARI, Hurwitz's relation and the loop over single discriminants."""

import math
import tracemalloc

import numpy as np
import pytest

from polyff._runtime import policy
from qring.errors import LimitError, TimeLimitError
from qring.forms import _table, class_table, is_fundamental
from tests.qring._arith.paths import path  # noqa: F401
from tests.qring.forms.oracles import is_discriminant


def windowed(start, stop, fundamental):
    """The rows of one window by the kernels, whatever the cost."""
    from qring.forms._counted import windows

    return list(zip(*(column.tolist() for column in windows.columns(range(start, stop), fundamental)), strict=True))


def from_pari(pari, start, stop, fundamental):
    rows = []
    for D in filter(is_discriminant, range(start, stop)):
        if pari.isfundamental(D) or not fundamental:
            h, _, _, regulator = pari.quadclassunit(D)[:4]
            norm = pari("quadunitnorm")(D) if D > 0 else 1
            rows.append((D, h, pytest.approx(float(regulator), rel=1e-13), norm))
    return rows


@pytest.mark.parametrize("fundamental", [True, False])
def test_both_signs_at_once(fundamental, pari, path):  # noqa: F811
    table = class_table(-400, 400, fundamental, invariants=True)
    assert table.dtype.names == ("discriminant", "class_number", "regulator", "unit_norm", "invariants")
    assert [row[:4] for row in table.tolist()] == from_pari(pari, -400, 400, fundamental)
    assert list(table["invariants"]) == [tuple(pari.quadclassunit(int(D))[1]) for D in table["discriminant"]]


@pytest.mark.parametrize("fundamental", [True, False])
def test_random_windows(fundamental, pari, rng):
    for digits in range(2, 9):
        for start in rng.randrange(2, 10**digits), -rng.randrange(40, 40 + 10**digits):
            assert windowed(start, start + 40, fundamental) == from_pari(pari, start, start + 40, fundamental)


@pytest.mark.parametrize("fundamental", [True, False])
def test_every_edge_of_a_window(fundamental):
    """Against the twin. The wide windows hold several periods of an a, and products that would overflow."""
    narrow = [(start, start + width) for start in (*range(-45, -8), *range(2, 40)) for width in (1, 2, 3, 9)]
    for start, stop in [*narrow, (-300, 0), (2, 300), (-2003, -1500), (2_000_001, 2_000_030)]:
        assert windowed(start, stop, fundamental) == list(_table._rows(range(start, stop), fundamental))


def hurwitz_holds(size):
    """For odd n, the sum of 12 H(n - t^2) over all t is 4 sigma(n) - 6 * (the sum of min(d, n/d) over d | n)."""
    table = class_table(-size, 0, fundamental=False)
    sizes = -table["discriminant"]
    weighted = table["class_number"] * np.select([sizes == 3, sizes == 4], [4, 6], 12)
    twelve_h, left, right = np.zeros((3, size + 1), np.int64)
    twelve_h[0] = -1
    for f in range(1, math.isqrt(size) + 1):
        fits = sizes * f * f <= size
        twelve_h[sizes[fits] * f * f] += weighted[fits]
    for t in range(math.isqrt(size) + 1):
        left[t * t :] += (2 if t else 1) * twelve_h[: size + 1 - t * t]
    for d in range(1, math.isqrt(size) + 1):
        others = np.arange(d, size // d + 1)
        right[d * others] += np.where(others == d, 4 * d - 6 * d, 4 * (d + others) - 12 * d)
    return np.array_equal(left[1::2], right[1::2])


def test_hurwitzs_relation_holds_throughout():
    with policy.eagerly():
        assert hurwitz_holds(200_000)


@pytest.mark.slow
def test_hurwitzs_relation_holds_to_ten_million():
    assert hurwitz_holds(10**7)


def test_published_totals():
    with policy.eagerly():
        negative, positive = class_table(-(10**6), -2), class_table(5, 10**5 + 1)
    assert (len(negative), negative["class_number"].sum()) == (303_968, 93_532_818)
    assert (len(positive), positive["class_number"].sum(), (positive["unit_norm"] < 0).sum()) == (30_394, 107_232, 8497)


@pytest.mark.parametrize("start", [-(10**12) - 12, 10**12])
def test_a_narrow_window_far_out_goes_one_by_one(start, pari):
    with policy.eagerly():
        assert class_table(start, start + 12, timeout=60).tolist() == from_pari(pari, start, start + 12, True)


def test_the_memory_is_the_result_and_a_constant():
    with policy.eagerly():
        class_table(-(10**5), 0)  # wide enough to compile the kernel now, and not while memory is traced
        tracemalloc.start()
        try:
            table = class_table(-4 * 10**6, 0)
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
    assert table.nbytes > 30e6 and peak < table.nbytes + 15e6


def test_refusals():
    assert len(class_table(7, 7)) == len(class_table(-2, 5)) == 0
    with pytest.raises(ValueError, match="ends before it starts"):
        class_table(-3, -100)
    with pytest.raises(TypeError, match="start must be an integer"):
        class_table(-1e6, 0)
    with pytest.raises(LimitError, match=r"2048 MiB.*qring classes"):
        class_table(-(10**9), 0)
    with pytest.raises(MemoryError, match=r"does not fit.*qring classes"):
        class_table(-(2**61), 0, force=True)
    with pytest.raises(LimitError, match="52 bits"):
        class_table(2**52, 2**52 + 9)
    with pytest.raises(LimitError, match="62 bits"):
        class_table(2**63, 2**63 + 9, force=True)
    with pytest.raises(TimeLimitError):
        class_table(10**11, 10**11 + 10**7, timeout=0.05)


def test_is_fundamental(pari):
    assert all(is_fundamental(D) == (D != 1 and pari.isfundamental(D)) for D in range(-2000, 2000))
    p, q = 2**521 - 1, 2**607 - 1
    assert is_fundamental(-(2**127 - 1)) and is_fundamental((2**89 - 1) * (2**107 - 1), factors=[2**89 - 1])
    assert not is_fundamental(-p * q * q, factors=[q]) and not is_fundamental(16 * p * q)
