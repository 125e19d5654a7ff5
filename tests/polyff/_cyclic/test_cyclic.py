import pickle

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from polyff import CyclicElement, CyclicRing, LimitError
from polyff._cyclic import congruences, products
from polyff._cyclic.congruences import flint_congruence
from polyff._cyclic.kernel import first_failure
from polyff._cyclic.products import Packing

NAMES = ("auto", "plain", "packed", "factors")
WORD_EDGES = [3, 9, 561, 2**32 - 5, 2**32 + 1, 2**61 - 1, 2**63 - 25, 2**63 + 29, 2**64 - 59, 2**64 - 1]


def pari_congruence(pari, n, r, a):
    return bool(pari(f"my(x = Mod(Mod(1, {n}) * 'x, 'x^{r} - 1)); (x - ({a}))^{n} == x^{n} - ({a})"))


@given(st.integers(2, 2**140) | st.integers(2, 40), st.integers(1, 18), st.randoms())
def test_the_multiplications_agree_with_pari(pari, n, r, rng):
    f, g = ([rng.choice([n - 1, rng.randrange(n)]) for _ in range(r)] for _ in range(2))
    expected = pari.Polrev(f) ** 3 * pari.Polrev(g) % pari(f"x^{r} - 1")
    for name in NAMES:
        ring = CyclicRing(n, r, name)
        assert (ring(f) ** 3 * ring(g)).coefficients == tuple(int(expected.polcoef(k)) % n for k in range(r))


@pytest.mark.parametrize("n", [2, 4, 6, *WORD_EDGES, 2**64 + 13, 2**67 - 1, 2**89 - 1])
def test_every_way_to_a_congruence(pari, n):
    for r in (1, 2, 3, 4, 5, 9, 23):
        for a in (0, 1, 2, -3, n - 1, n + 5):
            expected = pari_congruence(pari, n, r, a)
            assert {CyclicRing(n, r, name).aks_congruence(a) for name in NAMES} == {expected}
            assert Packing.of(n, r).aks_congruence(a, lambda: None) == expected
            if n < 2**64 and r > 1:
                assert flint_congruence(n, r, a, lambda: None) == expected
            if n < 2**64 and n % 2 and r % 2 and r > 1:
                assert (first_failure(n, r, [a]) is None) == expected


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize(("n", "r"), [(2**61 - 1, 53), (2**89 - 1, 97)])
def test_many_bases(n, r, workers):
    assert CyclicRing(n, r).first_failing_base(range(60), workers=workers) is None
    assert CyclicRing(n + 2, r).first_failing_base([0] * 300 + [7, 5], workers=workers) == 7


def test_elements(rng):
    ring, x = CyclicRing(6, 3), sympy.Symbol("x")
    f = ring(rng.choices(range(6), k=3))
    assert ring(f.to_sympy()) == ring(f.as_expr()) == pickle.loads(pickle.dumps(f)) == f
    assert ring(x**4 - 1) == ring.x - 1 == -(1 - ring.x)
    with pytest.raises(ValueError, match="not in"):
        f + CyclicRing(7, 3).x
    with pytest.raises(ValueError, match="multiplication must be one of"):
        CyclicRing(7, 3, "fast")
    with pytest.raises(LimitError):
        CyclicRing(7, 10**10)


def test_a_ring_reads_what_it_prints(rng):
    for n in (2, 10, 2**70, 10**5000):
        ring = CyclicRing(n, 12)
        for element in (ring.zero, ring.x, *(ring([rng.randrange(-1, 3) for _ in range(12)]) for _ in range(5))):
            assert ring(str(element)) == ring(element._repr_latex_()) == element
    assert CyclicRing(7, 3)("-x⁴ + 2x − 1") == CyclicRing(7, 3)([6, 1])


@pytest.mark.parametrize("text", ["", "x x", "2 3", "x +", "y", "x^-1", "x^{2", "1/2", "*x", "2*"])
def test_other_text_is_refused(text):
    with pytest.raises(ValueError, match="sum of terms"):
        CyclicRing(7, 3)(text)


def test_no_element_is_empty():
    with pytest.raises(ValueError, match="3 coefficients"):
        CyclicElement(CyclicRing(7, 3), [])


def test_long_products_take_the_ways_that_can_be_stopped(monkeypatch, rng):
    a, b = ([rng.randrange(10**9) for _ in range(12)] for _ in range(2))
    monkeypatch.setattr(products, "_QUICK_FLINT_BITS", 0)
    monkeypatch.setattr(products, "_QUICK_PACKED_BITS", 0)
    expected = products.plain_product(a, b, 10**9)
    assert products.product_by_factors(a, b, 10**9) == products.packed_product(a, b, 10**9) == expected
    assert products.Packing(2**89 - 1, 7).aks_congruence(2, lambda: None)
    assert congruences._suits_flint(64, 1000) and not congruences._suits_flint(64, 2**21)
