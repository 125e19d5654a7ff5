import functools
import re
import time

import galois
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from polyff import AmbiguousInputWarning, BinaryPoly, LimitError
from polyff._gf2 import plain
from polyff._gf2.text import parse, to_text
from tests.notes import mutated, noted
from tests.polyff.gf2 import from_pari, to_pari

polynomials = st.integers(0, 2**70)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("(x + 1) (x^2 + x + 1)", 0b1001),
        ("(x)^2 (x + 1)^3", 0b111100),
        ("x(x+1)+1", 0b111),
        ("(x+1)x^2", 0b1100),
        ("x^2*x^3 + 1", 0b100001),
        ("(x+1)² + (x+1)(x+1)", 0),
        ("x^(2^3) + x^{2^2-1}", 0x108),
        (r"\(g(x) = \left(x + 1\right)^{2} \cdot x\)", 0b1010),
        ("%3 = Mod(1, 2)*x^4 + Mod(1, 2)*x + Mod(1, 2)", 0x13),
        ("Mod(1,2)*(x^4+x+1)", 0x13),
        ("Mod(x^4+x+1, 2)", 0x13),
        ("Poly(x**4 + x + 1, x, modulus=2)", 0x13),
        ("Poly(t**4 + t + 1, t, domain='GF(2)')", 0x13),
        ("[1 1 0 0 1]", 0x13),
        ("[]", 0),
        ("x^4 + x + 1 (mod 2)", 0x13),
        ("x^4 + x + 1.", 0x13),
        ("x^4 + \\\n x + 1", 0x13),
        ("x4 + 0x3 + x + 1", 0x13),
        ("x^4 + 0x^3 + 1x + 1", 0x13),
        ("D⁴ ⊕ D ⊕ 1", 0x13),
        ("x^16 + 0x1021", 0x11021),
        ("0x11B", 0x11B),
        ("0x104C11DB7", 0x104C11DB7),
        ("521\u00a0168\u00a00", plain.trinomial(521, 168)),
        ("x^{19,937} + x^9 842 + 1", plain.trinomial(19937, 9842)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_forms(text, value):
    assert noted(parse, text) == (value, "")


@pytest.mark.parametrize(
    ("text", "value", "other"),
    [
        *((text, int(text, 0), "from_crc") for text in ("0x04C11DB7", "0xEDB88320", "0x82608EDB", "0x1021", "0x1D")),
        ("16,14,13,11", 0x16800, "from_taps"),
        ("[0 1]", 0b11, "NTL"),
    ],
)
def test_a_form_with_two_readings_keeps_its_own_and_names_the_other(text, value, other):
    with pytest.warns(AmbiguousInputWarning, match=other) as caught:
        assert BinaryPoly.Str(text) == value
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x^4 x + 1", r"expected \+"),
        ("(x+1)2", r"expected \+"),
        ("x^4 + x + x", "twice"),
        ("(x + 1", r"expected '\)'"),
        ("x^-1", "exponent"),
        ("x^(1-2)", "negative"),
        ("x₁ + x₂", "expected"),
        ("x4 = x + 1", "expected"),
        ("x4^2", "expected"),
        ("Mod(1, 3)*x + Mod(1, 3)", "modulus 2"),
        ("Poly(x**2 + 1, x, modulus=3)", r"over GF\(2\)"),
        ("Poly(x^2 + 1, GF(2^2))", r"over GF\(2\)"),
        ("Poly(y + 1, x, modulus=2)", "one variable"),
        ("[1, 0, 0, 1, 1]", "rise or fall"),
        ("[1 1 0]", "rise or fall"),
        ("0x1G", "hexadecimal"),
        ("x\ufffd + 1", "UTF-8"),
    ],
)
def test_errors_name_the_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    "text",
    ["(x+1)^(2^28+1)", "(x+1)^(2^27) (x+1)^(2^27) x", "x^(9^(9^9))", "x^" + "9" * 5000, "(" * 101 + "x" + ")" * 101],
    ids=lambda text: text[:12],
)
def test_past_a_limit_the_refusal_is_immediate(text):
    started = time.process_time()
    with pytest.raises(LimitError):
        parse(text)
    assert time.process_time() - started < 0.5


@given(polynomials)
def test_what_we_and_other_systems_print(f):
    poly = BinaryPoly.Int(f)
    theirs = poly.to_sympy()
    texts = [str(poly), repr(poly), to_text(f, rising=True), repr(galois.Poly.Int(f)), str(to_pari(f))]
    texts += [str(theirs), sympy.latex(theirs), str(theirs.as_expr()), sympy.latex(theirs.as_expr())]
    texts += [poly._repr_latex_(), sympy.latex(poly), sympy.srepr(poly), str(sympy.factor(poly))]
    if f > 3:
        texts.append(f"[{' '.join(f'{f:b}'[::-1])}]")
    assert {noted(parse, text) for text in texts} == {(f, "")}


def expression(rng, depth):
    if depth == 0:
        return rng.choice(["x", "1", f"x^{rng.randrange(2, 12)}"])
    a, b = expression(rng, depth - 1), expression(rng, rng.randrange(depth))
    return rng.choice([f"({a} + {b} + x^12)", f"({a})*({b})", f"({a} - x^13)^{rng.randrange(4)}"])


def test_mutated_expressions_give_paris_value_or_a_clear_error(pari, rng):
    read = 0
    for _ in range(1500):
        text = mutated(rng, expression(rng, 3), "x1+*^() 2")
        if re.search(r"(\^|\*\*) *\(|\d{3}|x\d|\d +\d", text):  # too large; or what PARI would read in another way
            continue
        try:
            value = noted(parse, text)[0]
        except ValueError:
            continue
        explicit = re.sub(r"(?<=[x\d)]) *(?=[x(])", "*", text.replace("**", "^"))
        assert value == from_pari(pari(f"Pol(Mod(1, 2) * ({explicit}))")), text
        read += 1
    assert read > 100


def test_mutations_of_every_form_give_a_polynomial_or_a_value_error(rng):
    forms = ["Poly(x**4 + x + 1, x, modulus=2)", "Mod(1, 2)*x^4 + Mod(1, 2)", "[1 1 0 1]", "0x11B", "4,1,0", "X⁴+1"]
    forms += [r"\(f(x) = \left(x + 1\right)^{2}\)", "Poly(x^4 + 1, GF(2))", "x^(2^3-1) + 0b11"]
    for _ in range(2000):
        text = mutated(rng, rng.choice(forms), [*"x01_,;.\\[]{}()^*-e²\0", "Mod", "Poly(", "0x"])
        try:
            value = noted(parse, text)[0]
        except ValueError as error:
            assert not re.search("literal|int\\(|unpack", str(error)), text
        else:
            assert parse(to_text(value)) == value


def test_a_long_product(rng):
    factors = [rng.randrange(2, 64) for _ in range(2000)]
    assert parse(" ".join(f"({to_text(f)})" for f in factors)) == functools.reduce(plain.multiply, factors)


def test_one_degree_before_a_semicolon_is_a_list():
    assert [int(BinaryPoly.Str(text)) for text in ("4;", " 1 ;", "0;;", "[4;]", "4;1;0;")] == [16, 2, 1, 16, 19]
