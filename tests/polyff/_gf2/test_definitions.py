"""Irreducibility and primitivity against their definitions. These are quick, since each mutant runs them."""

import functools
import itertools
import math
from types import SimpleNamespace

import pytest

from polyff import BinaryPoly, UndecidedError, _listing, kernel_paths
from polyff._arith.bounded import Factored, factor_group_order
from polyff._gf2 import assumptions, factoring, order, paths, plain
from tests.polyff.gf2 import order_by_stepping

uncompiled = pytest.mark.parametrize("path", ["python"], indirect=True)


def times(*factors):
    product = 1
    for factor in factors:
        product = functools.reduce(
            int.__xor__, (product << k for k in range(factor.bit_length()) if factor >> k & 1), 0
        )
    return product


def rest(a, f):
    for shift in range(a.bit_length(), -1, -1):
        a = min(a, a ^ f << shift)
    return a


def sparse(*degrees):
    return sum(1 << degree for degree in degrees)


REDUCIBLE = {times(a, b) for a in range(2, 32) for b in range(2, 1 << 10 - a.bit_length())}
IRREDUCIBLE = [f for f in range(2, 512) if f not in REDUCIBLE]
ORDERS = {f: order_by_stepping(f) for f in range(3, 512, 2)}
PRIMITIVE = [f for f, e in ORDERS.items() if e == (1 << f.bit_length() - 1) - 1]
# Primitive ones, from the usual tables of registers, and those of AES-GCM and CRC-64/ISO.
P20, P32, P63, P64 = sparse(20, 3, 0), sparse(32, 22, 2, 1, 0), sparse(63, 1, 0), sparse(64, 4, 3, 1, 0)
P65, P127, P128, P129 = sparse(65, 18, 0), sparse(127, 1, 0), sparse(128, 7, 2, 1, 0), sparse(129, 5, 0)
QUARTICS = times(0x13, 0x19, 0x1F)  # x^(2^12) = x modulo it, and only x^(2^4) + x shares a factor with it


def mirrored(f):
    return int(f"{f:b}"[::-1], 2)


def test_plain_arithmetic(rng):
    for bits in (1, 2, 3, 8, 9, 40, 255, 256, 300):
        a, b, c = rng.getrandbits(bits), 1 << bits - 1 | rng.getrandbits(bits - 1), (1 << bits) - 1
        assert [plain.multiply(*pair) for pair in ((a, b), (c, c), (b, 0))] == [times(a, b), times(c, c), 0]
        assert (plain.square(a), plain.remainder(times(a, c), b)) == (times(a, a), rest(times(a, c), b))
        assert (plain.reverse(b), sparse(*plain.degrees(a)), plain.degree(b)) == (mirrored(b), a, bits - 1)
        assert plain.degrees(c) == list(range(bits))[::-1]
        assert plain.gcd(times(b, 7), times(b, 11)) == b
    assert plain.multiply(c << 300, c) == times(c, c) << 300
    assert plain.reverse(0b110, 5) == 0b01100
    moduli = [2, 3, 7, 8, 0x13, 0x19, 0x11B, P20, mirrored(P20), P128, 2**129 - 1]
    for kind, f in itertools.product((plain.PlainModulus, plain.SpreadModulus), moduli):
        modulus = kind(f)
        for a in (rest(rng.getrandbits(200), f), rest(2, f)):
            powers = list(itertools.accumulate([a] * 13, lambda b, c, f=f: rest(times(b, c), f), initial=1))
            assert [modulus.square(a), modulus.square(a, 2), modulus.square(a, 3)] == [powers[k] for k in (2, 4, 8)]
            assert [modulus.power(a, k) for k in (0, 5, 13)] == [powers[k] for k in (0, 5, 13)]


def test_plain_scans():
    scan = plain.PlainModulus(times(0xB, 0x13, 0x43)).scan(1, singly=False)
    assert [(scan.advance(target), scan.done) for target in (2, 9, 9, 5)] == [(1, 2), (0xB, 3), (0x13, 4), (1, 5)]


@uncompiled
def test_irreducible_means_no_product(path):
    assert [f for f in range(512) if factoring.is_irreducible(f)] == IRREDUCIBLE
    assert all(map(factoring.is_irreducible, (P20, mirrored(P20), P65)))
    assert not any(factoring.is_irreducible(times(f, mirrored(f))) for f in (P20, P32))
    assert not factoring.is_irreducible(times(P20, P32))


@uncompiled
def test_irreducible_by_rabin_alone(path):
    for f in [*range(4, 256), QUARTICS]:
        power = 2
        for _ in range(f.bit_length() - 1):
            power = rest(times(power, power), f)
        assert factoring.rabin_residue(plain.PlainModulus(f)) == (None if f in IRREDUCIBLE else power ^ 2)
    assert factoring.rabin_residue(plain.PlainModulus(P20)) is None


@uncompiled
def test_irreducible_never_with_an_even_number_of_factors(path):
    for r in range(2, 22):
        for s in range(1, r):
            assert factoring.swan_excludes(r, s) == (factor_count(sparse(r, s, 0)) % 2 == 0), (r, s)


@uncompiled
@pytest.mark.parametrize("beyond", [0, 1])
def test_irreducible_though_a_scan_goes_past_the_degree(path, monkeypatch, beyond):
    scan = SimpleNamespace(advance=lambda target: 0x13, done=4 + beyond)
    monkeypatch.setattr(plain.PlainModulus, "scan", lambda *_, **__: scan)
    assert factoring.is_irreducible(0x13)


@functools.cache
def factor_count(f):
    divisor = next((d for d in range(2, 2 << f.bit_length() // 2) if d < f and rest(f, d) == 0), None)
    return 1 if divisor is None else 1 + factor_count(plain.divide(f, divisor)[0])


def test_irreducible_and_primitive_ask_the_kernels_up_to_their_bound(monkeypatch):
    kernels = SimpleNamespace(is_irreducible=lambda f: "kernel", order=lambda f, group: 3)
    for module in (factoring, order):
        monkeypatch.setattr(module, "choose_short", lambda seconds: kernels)
    monkeypatch.setenv(paths.SETTING, "python")
    assert [factoring.is_irreducible(f) for f in (7, P128, P129)] == ["kernel", "kernel", True]
    assert [order.order_from_factors([(f, 1)]) for f in (0x13, P128, P129)] == [3, 3, 2**129 - 1]
    assert order._order_and_doubt(0x13, Factored((5,), 3)) == (5, True)


@uncompiled
def test_primitive_means_the_full_order(path):
    assert [f for f in IRREDUCIBLE if order.irreducible_is_primitive(f)] == PRIMITIVE
    assert order.keep_primitive(6, [1, 3], ()) == [1]
    for f in range(3, 128, 2):
        assert order.order(f) == order.order(f << 2) == ORDERS[f]


@uncompiled
def test_primitive_is_decided_only_as_far_as_the_known_primes_go(path, monkeypatch):
    for r, primes in ((4, (3, 5)), (6, (3, 7)), (8, (3, 5, 17))):
        n = 2**r - 1
        for known in (known for size in range(len(primes)) for known in itertools.combinations(primes, size)):
            unknown = n // math.gcd(n, math.prod(known) ** r)
            group = Factored(known, unknown)
            monkeypatch.setattr(order, "factor_group_order", lambda *_, group=group: group)
            for f in (f for f in IRREDUCIBLE if f >> r == 1):
                needs_more = math.gcd(ORDERS[f], unknown) > 1
                if needs_more and ORDERS[f] % (n // unknown) == 0:
                    with pytest.raises(UndecidedError):
                        order.irreducible_is_primitive(f)
                else:
                    assert order.irreducible_is_primitive(f) is False
                if needs_more:
                    with pytest.raises(UndecidedError):
                        order.order_from_factors([(f, 1)])
                else:
                    assert order.order_from_factors([(f, 1)]) == ORDERS[f]


def test_primitive_at_once_where_the_group_has_no_proper_subgroup(monkeypatch):
    monkeypatch.setattr(order, "arithmetic", None)
    monkeypatch.setenv(paths.SETTING, "python")
    assert all(map(order.irreducible_is_primitive, (3, 7, P127)))


def test_one_known_prime_does_not_make_a_mersenne_prime():
    with pytest.raises(UndecidedError, match=r"2\^1193 - 1"):
        BinaryPoly.trinomial(1193, 173).is_primitive()


def test_assumed_primes(monkeypatch):
    small, mersenne, middle, large, other = 2**64 - 59, 2**89 - 1, 2**70 - 35, 2**70 + 25, 2**80 + 13
    all_ones, asked = 2**71 - 1, []
    primes = small, middle, large, all_ones, other, mersenne
    monkeypatch.setattr(assumptions, "factor_group_order", lambda d, known: Factored(primes, 1))
    monkeypatch.setattr(assumptions, "PROOF_BITS", 70)
    monkeypatch.setattr(assumptions, "_proved", set())
    monkeypatch.setattr(assumptions, "_flint_proves", lambda n: asked.append(n) or n != all_ones)
    monkeypatch.setattr(assumptions, "run_isolated", lambda prove, n, description: asked.append("child") or prove(n))
    assert assumptions.unproved_primes(math.prod(primes) // other, [1], (), proof=False) == [large, all_ones]
    for _ in range(2):
        with pytest.raises(UndecidedError, match="composite"):
            assumptions.unproved_primes(math.prod(primes), [1], (), proof=True)
    assert asked == [middle, "child", large, "child", all_ones, "child", all_ones]
    monkeypatch.setattr(assumptions, "factor_group_order", lambda d, known: Factored((2**89 - 31,), 1))
    assert assumptions.unproved_primes(2**89 - 31, [1], (), proof=False) == [2**89 - 31]


@uncompiled
def test_listed_are_all_and_only_those(path):
    for r in range(1, 7):
        for listing, every in ((_listing.irreducible_polys, IRREDUCIBLE), (_listing.primitive_polys, PRIMITIVE)):
            expected = [f for f in every if f >> r == 1]
            assert list(map(int, listing(r))) == expected
            for terms in range(1, r + 2):
                assert list(map(int, listing(r, terms))) == [f for f in expected if f.bit_count() == terms]
            fewest = min(map(int.bit_count, expected))
            assert list(map(int, listing(r, "min"))) == [f for f in expected if f.bit_count() == fewest]
    assert list(_listing.irreducible_polys(0)) == []


@uncompiled
def test_listed_by_the_ways_for_long_ones(path, monkeypatch):
    monkeypatch.setattr(_listing, "SHORT_DEGREE", 1)
    monkeypatch.setattr(_listing, "_TRINOMIAL_CHUNK", 2)
    test_listed_are_all_and_only_those(path)
    assert list(map(int, _listing.irreducible_polys(7, 3))) == [sparse(7, s, 0) for s in (1, 3, 4, 6)]
    monkeypatch.setattr(_listing, "sieve_depth", lambda r: 1)
    test_listed_are_all_and_only_those(path)


def test_listed_by_the_kernels_up_to_their_bound(monkeypatch):
    kernels = SimpleNamespace(sift=lambda block, group: list(block))
    monkeypatch.setattr(_listing, "choose_short", lambda seconds: kernels)
    monkeypatch.setenv(paths.SETTING, "python")
    assert list(map(int, _listing.irreducible_polys(15))) == list(range(2**15 + 1, 2**16, 2))
    assert [int(next(_listing.irreducible_polys(r))) for r in (128, 129)] == [2**128 + 1, P129]


@pytest.mark.parametrize("path", kernel_paths()[:-1][:1], indirect=True)
def test_the_kernels(path):
    kernels = paths.choose_short(1)
    assert [f for f in range(2, 512) if kernels.is_irreducible(f)] == IRREDUCIBLE
    halves = [times(f, mirrored(f)) for f in (P20, P32, P63, P64)]
    assert not any(map(kernels.is_irreducible, [*halves, QUARTICS, times(P63, 7), times(P127, 3), times(P64, P64)]))
    for f in (P20, P32, P63, P64, P65, P127, P128):
        r = f.bit_length() - 1
        assert kernels.is_irreducible(f) and kernels.is_irreducible(mirrored(f))
        assert kernels.order(mirrored(f), factor_group_order(r)) == 2**r - 1
    for f in IRREDUCIBLE[1:]:
        assert kernels.order(f, factor_group_order(f.bit_length() - 1)) == ORDERS[f]
    for p in (61, 67, 107):  # 2 is a primitive root of each, so the cyclotomic polynomial is irreducible
        assert kernels.is_irreducible(2**p - 1) and kernels.order(2**p - 1, factor_group_order(p - 1)) == p
    for r in range(2, 9):
        for block in (range(2**r + 1, 2 ** (r + 1), 2), range(3 * 2 ** (r - 1) + 1, 2 ** (r + 1), 2)):
            assert kernels.sift(block, None) == [f for f in IRREDUCIBLE if f in block]
            assert kernels.sift(block, factor_group_order(r)) == [f for f in PRIMITIVE if f in block]
