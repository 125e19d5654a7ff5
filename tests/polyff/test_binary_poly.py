import math
import pickle

import galois
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from polyff import BinaryPoly, LimitError, UndecidedError, least_weight_primitive
from tests.polyff.gf2 import from_pari, order_by_stepping, pari_factors, pari_order, to_pari

polynomials = st.integers(0, 2**200).map(BinaryPoly.Int)


def test_every_small_polynomial(path):
    for value in range(2, 512):
        f, expected = BinaryPoly.Int(value), pari_factors(value)
        assert f.is_irreducible() == (expected == [(value, 1)])
        assert int(f.smallest_factor()) == expected[0][0]
        assert [(int(factor), count) for factor, count in zip(*f.factors(), strict=True)] == expected
        if value % 2:
            assert f.order() == order_by_stepping(value)
        assert f.is_primitive() == (value % 2 == 1 and order_by_stepping(value) == 2**f.degree - 1)


def test_dense_polynomials_agree_with_pari(path, pari, rng):
    for degree in (63, 64, 65, 127, 128, 300, 513, 1100):
        g = BinaryPoly.Random(degree, rng=rng)
        for f in (g, g * BinaryPoly.Random(40, rng=rng) ** 6):
            expected = pari_factors(f)
            assert [(int(factor), count) for factor, count in zip(*f.factors(), strict=True)] == expected
            assert int(f.smallest_factor()) == expected[0][0]
            assert f.is_irreducible() == (expected == [(int(f), 1)])
        largest = BinaryPoly.Int(expected[-1][0])
        assert largest.is_irreducible()
        assert not (largest * largest.reverse()).is_irreducible()
        if largest.degree < 130:
            assert largest.order() == pari_order(largest)


@given(polynomials, polynomials.filter(int))
def test_arithmetic_stays_in_the_class_and_agrees_with_galois(f, g):
    F, G = f.to_galois(), g.to_galois()
    ours = [f + g, f - G, F + g, f * g, F * g, f // g, f % g, F % g, f**3, -f, pow(f, 77, g), f.gcd(g)]
    theirs = [F + G, F - G, F + G, F * G, F * G, F // G, F % G, F % G, F**3, -F, F**77 % G, galois.gcd(F, G)]
    assert ours == theirs
    assert all(type(value) is BinaryPoly for value in ours)
    assert (str(f), hash(f), f.coeffs.tolist()) == (str(F), hash(F), F.coeffs.tolist())


@given(polynomials)
def test_conversions(f):
    assert BinaryPoly.Str(str(f)) == BinaryPoly.Str(repr(f)) == BinaryPoly.Str(bin(int(f))) == f
    assert BinaryPoly.from_sympy(f.to_sympy()) == BinaryPoly.from_sympy(f.to_sympy().as_expr()) == f
    assert BinaryPoly(f.coeffs) == pickle.loads(pickle.dumps(f)) == f
    assert from_pari(to_pari(f)) == int(f)


def test_factors_by_degree(pari, rng):
    for degree in (1, 9, 40, 200):
        factors = [BinaryPoly.Int(factor) for factor, _ in pari_factors(BinaryPoly.Random(degree, rng=rng))]
        products, degrees = math.prod(factors).distinct_degree_factors()
        assert degrees == sorted({factor.degree for factor in factors})
        assert [
            f for product, d in zip(products, degrees, strict=True) for f in product.equal_degree_factors(d)
        ] == factors


def test_galois_takes_it():
    f = BinaryPoly.Degrees([8, 4, 3, 2, 0])
    assert isinstance(f, galois.Poly)
    assert galois.GF(2**8, irreducible_poly=f).irreducible_poly == f
    assert galois.FLFSR(f).step(20).tolist() == galois.FLFSR(f.to_galois()).step(20).tolist()


@pytest.mark.parametrize("value", [0x13, 0x1F, 0x4003, 0x11B * 2, 0b10101])
def test_galois_gives_a_second_opinion(value):
    f = BinaryPoly.Int(value)
    for name in ("is_irreducible", "is_primitive", "order", "smallest_factor", "factors"):
        assert getattr(f, name)(method="galois") == getattr(f, name)()


@pytest.mark.parametrize(
    "text", ["x^4+x+1", "1 + x + x**4", "X⁴ + X + 1", "x^{4} − x − 1", "f(x) = x^4+x+1", "0x13", "4,1,0", "[4 1 0]"]
)
def test_text_as_people_type_it(text):
    assert int(BinaryPoly.Str(text)) == 0x13


def test_hard_cases():
    assert BinaryPoly.Degrees(np.array([233, 74, 0])).is_irreducible()
    assert BinaryPoly.trinomial(np.int64(233), np.int64(74)).is_primitive()
    assert BinaryPoly.Degrees([256, 10, 5, 2, 0]).is_primitive()
    assert BinaryPoly.trinomial(14, 1).order() == 11811
    assert str(BinaryPoly.trinomial(6972593, 3037958)) == "x^6972593 + x^3037958 + 1"


def test_primitivity_is_not_guessed(pari):
    with pytest.raises(UndecidedError, match=r"2\^1277 - 1"):
        least_weight_primitive(1277)
    irreducible = BinaryPoly.Int(from_pari(pari.ffinit(2, 1277)))
    with pytest.raises(UndecidedError, match="factors="):
        irreducible.is_primitive()


def test_factors_from_the_caller(monkeypatch):
    from polyff._arith import bounded

    monkeypatch.setattr(bounded, "_table_primes", lambda d: [])
    bounded.factor_group_order.cache_clear()
    primes = [32032215596496435569, 5439042183600204290159]  # of 2^137 - 1
    monkeypatch.setattr(bounded, "_search", lambda n: ())
    try:
        with pytest.raises(UndecidedError):
            BinaryPoly.trinomial(137, 21).is_primitive()
        assert BinaryPoly.trinomial(137, 21).is_primitive(factors=primes)
    finally:
        bounded.factor_group_order.cache_clear()


def test_least_weight():
    for r in range(1, 13):
        primitive = (f for f in range(2**r + 1, 2 ** (r + 1), 2) if order_by_stepping(f) == 2**r - 1)
        assert int(least_weight_primitive(r)) == min(primitive, key=lambda f: (f.bit_count(), f))


@pytest.mark.parametrize(
    ("attempt", "error", "cause"),
    [
        (lambda: BinaryPoly(galois.Poly([1, 2], galois.GF(3))), TypeError, r"over GF\(2\), not GF\(3\)"),
        (lambda: BinaryPoly.from_sympy(sympy.Poly(sympy.Symbol("x"), modulus=3)), TypeError, r"GF\(3\)"),
        (lambda: BinaryPoly.trinomial(7, 7), ValueError, "0 < s < r"),
        (lambda: BinaryPoly.trinomial(7.0, 1), TypeError, "float"),
        (lambda: BinaryPoly.trinomial(10**12, 1), LimitError, r"2\^28"),
        (lambda: BinaryPoly.Str("x^999999999999 + 1"), LimitError, r"2\^28"),
        (lambda: BinaryPoly.Str("2x + 1"), ValueError, "0 or 1"),
        (lambda: BinaryPoly.Str("19"), ValueError, "several"),
        (lambda: BinaryPoly.Str("x + y"), ValueError, "one variable"),
        (lambda: BinaryPoly.One().factors(), ValueError, "positive degree"),
        (lambda: BinaryPoly.Int(5).distinct_degree_factors(), ValueError, "square-free"),
        (lambda: BinaryPoly.Int(9).equal_degree_factors(1), ValueError, "one has degree 2"),
        (lambda: BinaryPoly.Int(-1), ValueError, "at least 0"),
        (lambda: BinaryPoly.Int(True), TypeError, "bool"),
        (lambda: BinaryPoly.Int(3, galois.GF(3)), TypeError, r"GF\(3\)"),
        (lambda: BinaryPoly.One() % 0, ZeroDivisionError, "zero"),
    ],
)
def test_bad_input(attempt, error, cause):
    with pytest.raises(error, match=cause):
        attempt()
