"""The kernels for a word or two against Python's integers, on both sides of each bound."""

import os
import re
from unittest import mock

import pytest

from polyff import BinaryPoly, kernel_paths
from polyff._arith.bounded import factor_group_order
from polyff._gf2 import arithmetic, factoring, order, paths, plain
from tests.processes import python

DEGREES = [1, 2, 3, 31, 62, 63, 64, 65, 126, 127, 128, 129]
# All widths of vector share one set of short kernels.
compiled = pytest.mark.parametrize("path", sorted({kernel_paths()[0], *kernel_paths()[-2:-1]}), indirect=True)


def twin(function, *arguments):
    with mock.patch.dict(os.environ, {paths.SETTING: "python"}):
        return function(*arguments)


def polynomial(rng, degree):
    return 1 << degree | rng.getrandbits(degree)


def irreducible(rng, degree):
    return next(filter(factoring.is_irreducible, iter(lambda: polynomial(rng, degree), None)))


@compiled
def test_quotients_and_gcds(path, rng):
    sizes = [0, 1, 61, 62, 63, 64, 127, 128, 254, 255]
    for first in sizes:
        for second in sizes:
            a, b, c = polynomial(rng, first), polynomial(rng, second), polynomial(rng, rng.randrange(70))
            assert arithmetic.divide(a, b) == plain.divide(a, b)
            assert arithmetic.gcd(a, b) == plain.gcd(a, b)
            a, b = (plain.multiply(value >> plain.degree(c), c) for value in (a, b))
            assert arithmetic.gcd(a, b) == plain.gcd(a, b)
    assert [arithmetic.gcd(0, b) for b in (0, 7, 1 << 63, 1 << 255)] == [0, 7, 1 << 63, 1 << 255]


@compiled
def test_powers(path, rng):
    for r in DEGREES[:-1]:
        for f in (polynomial(rng, r), 1 << r, (2 << r) - 1):
            for exponent in (0, 1, 2**64, 2**256 - 1):
                for base in (rng.getrandbits(r), (1 << r) - 1):
                    assert arithmetic.power_modulo(base, exponent, f) == plain.PlainModulus(f).power(base, exponent)


@compiled
@pytest.mark.parametrize("r", DEGREES[:-1])
def test_tests_factors_and_orders(path, r, rng):
    half = irreducible(rng, max(r // 2, 1))
    whole = irreducible(rng, r)
    cases = [polynomial(rng, r), whole, 1 << r, 1 << r | 1, (2 << r) - 1, plain.square(half)]
    for f in [*cases, plain.multiply(half, plain.reverse(half))]:
        factors = twin(factoring.factors, f)
        assert factoring.factors(f) == factors
        assert factoring.smallest_factor(f) == factors[0][0]
        assert factoring.is_irreducible(f) == (factors == [(f, 1)])
    assert order.order(whole) == twin(order.order, whole)


def test_just_past_each_bound_the_other_code_answers(monkeypatch, rng):
    kernels = paths._short_kernels("")
    for module in (arithmetic, factoring, order):
        monkeypatch.setattr(module, "choose_short", lambda seconds: kernels)
    a, b, f = polynomial(rng, 256), polynomial(rng, 9), plain.trinomial(129, 5)
    for pair in ((a, b), (b, a)):
        assert (arithmetic.divide(*pair), arithmetic.gcd(*pair)) == (plain.divide(*pair), plain.gcd(*pair))
    for base, exponent, modulus in ((3, a, b), (a >> 128, 1000, f)):
        assert arithmetic.power_modulo(base, exponent, modulus) == plain.PlainModulus(modulus).power(base, exponent)
    assert (factoring.factors(f), factoring.smallest_factor(f), order.order(f)) == ([(f, 1)], f, 2**129 - 1)


def test_the_twins_product_on_both_sides_of_a_full_byte():
    for bits in (254, 255, 256, 257):
        assert plain.multiply((1 << bits) - 1, (1 << bits) - 1) == plain.square((1 << bits) - 1)
        assert plain.multiply((1 << bits) - 1, 0b1111) == plain.multiply(0b101, 1 << bits | 1)


def test_every_short_degree_has_all_the_primes_of_its_group():
    assert [r for r in range(1, 129) if factor_group_order(r).rest > 1] == []


def test_a_few_small_tests_load_no_kernel_and_no_sympy():
    program = """
import sys, polyff
f = polyff.BinaryPoly.Int(0x11D)
assert f.is_primitive() and (f * f).order() == 510 and len(list(polyff.primitive_polys(6))) == 6 and f._repr_latex_()
print([name for name in ("polyff._gf2.short", "polyff._gf2.packed", "sympy") if name in sys.modules])
"""
    assert python("-c", program, POLYFF_KERNELS="") == "[]\n"


def test_a_change_of_the_setting_is_seen_at_once(monkeypatch):
    monkeypatch.setenv(paths.SETTING, "quantum")
    with pytest.raises(ValueError, match=paths.SETTING):
        BinaryPoly.Int(0x13).is_irreducible()
    monkeypatch.delenv(paths.SETTING)
    assert BinaryPoly.Int(0x13).is_irreducible()


@pytest.mark.parametrize(
    ("triple", "processor", "features", "expected"),
    [
        ("aarch64-unknown-linux-gnu", "neoverse-n1", {"+neon", "+aes"}, True),
        ("aarch64-unknown-linux-gnu", "neoverse-n1", {"+neon", "+crypto"}, True),
        ("aarch64-unknown-linux-gnu", "cortex-a72", {"+neon", "-aes"}, False),
        ("aarch64-unknown-linux-gnu", "generic", {""}, False),
        ("arm64-apple-darwin24.0.0", "apple-m1", {""}, True),
        ("arm64-apple-darwin24.0.0", "apple-m1", {"-aes"}, False),
        ("x86_64-unknown-linux-gnu", "znver3", {"+aes"}, False),
    ],
)
def test_who_has_pmull(triple, processor, features, expected):
    assert paths._has_pmull(triple, processor, features) == expected


@pytest.mark.parametrize(
    ("triple", "processor", "features"),
    [("aarch64-unknown-linux-gnu", "generic", "+aes"), ("arm64-apple-darwin24.0.0", "apple-m1", "")],
)
def test_a_product_for_arm64_compiles_to_pmull(triple, processor, features):
    from llvmlite import binding, ir

    from polyff._gf2.vectors import Emitter

    binding.initialize_all_targets()
    binding.initialize_all_asmprinters()
    try:
        machine = binding.Target.from_triple(triple).create_target_machine(processor, features)
    except RuntimeError:
        pytest.skip("this llvmlite cannot compile for arm64")
    module, pair = ir.Module(), ir.VectorType(ir.IntType(64), 2)
    module.triple = triple
    function = ir.Function(module, ir.FunctionType(pair, [pair, pair]), "both_halves")
    code = Emitter(ir.IRBuilder(function.append_basic_block()), (0, 0))
    code.builder.ret(code.xor(*(code.carryless(*function.args, half) for half in (0, 1))))
    assembly = machine.emit_assembly(binding.parse_assembly(str(module)))
    assert sorted(re.findall(r"\bpmull2?\b", assembly)) == ["pmull", "pmull2"]


@pytest.mark.skipif("pmull" not in kernel_paths(), reason="it needs an arm64 processor with PMULL")
def test_pmull_agrees_with_the_portable_path(monkeypatch, rng):
    def answers(name, a, b):
        monkeypatch.setenv(paths.SETTING, name)
        product, short = arithmetic.multiply(a, b), a & (2**129 - 1) | 2
        power = arithmetic.power_modulo(b, 999, a)
        return product, arithmetic.gcd(product, a ^ b), power, factoring.factors(short)

    for r in (24, 64, 65, 128, 129, 300, 1100):
        a, b = polynomial(rng, r), polynomial(rng, r - 1)
        assert answers("pmull", a, b) == answers("portable", a, b) == answers("python", a, b)
