import itertools
import time

import galois
import pytest
import sympy

from polyff import BinaryPoly, TimeLimitError, UndecidedError, irreducible_polys, kernel_paths, primitive_polys
from tests.polyff.gf2 import pari_order, pari_trinomials, to_pari

each_way = pytest.mark.parametrize("path", [kernel_paths()[0], "python"], indirect=True)


def integers(polys, count=None):
    return [int(f) for f in itertools.islice(polys, count)]


@each_way
@pytest.mark.parametrize(
    ("ours", "theirs"), [(irreducible_polys, galois.irreducible_polys), (primitive_polys, galois.primitive_polys)]
)
def test_the_lists_are_galoiss(path, ours, theirs):
    for n in (1, 2, 3, 4, 6, 8):
        for terms in (None, "min", *range(2 if n > 1 else 1, n + 2)):
            assert integers(ours(n, terms)) == integers(theirs(2, n, terms)), (n, terms)
    assert integers(ours(0)) == integers(ours(0, "min")) == integers(ours(5, 1)) == []


@pytest.mark.parametrize("path", kernel_paths()[:1], indirect=True)
@pytest.mark.parametrize("n", [12, 15, 18])
def test_their_numbers_are_those_of_the_formulas(path, n):
    irreducible, primitive = integers(irreducible_polys(n)), integers(primitive_polys(n))
    assert len(irreducible) * n == sum(sympy.mobius(d) * 2 ** (n // d) for d in sympy.divisors(n))
    assert len(primitive) * n == sympy.totient(2**n - 1)
    assert irreducible == sorted(set(irreducible))
    assert primitive == [f for f in irreducible if BinaryPoly.Int(f).is_primitive()]


@each_way
@pytest.mark.parametrize("n", [63, 64, 65, 128, 129])
def test_the_first_of_a_long_list_agree_with_pari(path, pari, n):
    irreducible = integers(irreducible_polys(n), 4)
    assert irreducible == [f for f in range(1 << n, irreducible[-1] + 1) if to_pari(f).polisirreducible()]
    primitive = [f for f in irreducible if pari_order(f) == 2**n - 1]
    assert integers(primitive_polys(n), len(primitive)) == primitive


@pytest.mark.parametrize("r", [127, 129, 130, 162])
def test_trinomials_come_with_their_reciprocals(r):
    def rising(low):
        return [BinaryPoly.trinomial(r, s) for s in sorted({*low, *(r - s for s in low)})]

    irreducible, primitive = pari_trinomials(r)
    assert list(irreducible_polys(r, 3)) == list(irreducible_polys(r, "min")) == rising(irreducible)
    assert primitive is None or list(primitive_polys(r, 3)) == rising(primitive)


def test_nothing_is_done_until_it_is_asked_for():
    polys = irreducible_polys(10**7, timeout=0)
    assert integers(irreducible_polys(10**7, 4)) == []
    with pytest.raises(TimeLimitError, match="within 0 s"):
        next(polys)


def test_the_timeout_counts_the_search_and_not_the_caller():
    with pytest.raises(TimeLimitError, match=r"within 0\.1 s"):
        for _ in irreducible_polys(64, timeout=0.1):
            pass
    clock, polys = time.monotonic, irreducible_polys(5, timeout=100)
    first = next(polys)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(time, "monotonic", lambda: clock() + 1000)
        assert len([first, *polys]) == 6


@pytest.mark.parametrize(
    ("attempt", "error", "cause"),
    [
        (lambda: irreducible_polys(-1), ValueError, "at least 0"),
        (lambda: irreducible_polys(8.0), TypeError, "float"),
        (lambda: irreducible_polys(8, 10), ValueError, "at most 9 terms"),
        (lambda: irreducible_polys(8, 0), ValueError, "at least 1"),
        (lambda: irreducible_polys(8, timeout=-1), ValueError, "timeout"),
        (lambda: primitive_polys(8, "max"), ValueError, "'min'"),
        (lambda: primitive_polys(1277), UndecidedError, "factors="),
    ],
)
def test_bad_input_is_refused_by_the_call(attempt, error, cause):
    with pytest.raises(error, match=cause):
        attempt()
