import contextlib
import math
import time
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polyff._runtime import huge
from qring.errors import LimitError, NotInRingError, ParseError
from qring.parsing import parse_coordinates, parse_integer, parse_integers, parse_surd
from tests.notes import noted
from tests.processes import interrupt
from tests.randomness import MULTIPLIER


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2^127-1", 2**127 - 1),
        ("2**89 - 1", 2**89 - 1),
        ("2¹²⁷ − 1", 2**127 - 1),
        ("$2^{61}-1$", 2**61 - 1),
        ("0xFF", 255),
        ("0b101", 5),
        ("007", 7),
        ("1_000_003", 1000003),
        ("1,000,003", 1000003),
        ("1\u202f000\u202f003", 1000003),
        ("１７", 17),
        ("−7", -7),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2-3-4", -5),
        ("(10^19-1)/9", (10**19 - 1) // 9),
        ("11!+1", 39916801),
        ("3×2^5·7", 672),
        ("13#+1", 30031),
        ("31#+1", 200560490131),
        (r"31\#+1", 200560490131),
        ("0# + 10#/5#^0", 211),
        ("2^(3#)", 64),
        ("2³#", 210),
        ("2³!+1", 40321),
        ("2^{3}!", 40320),
        ("2^3!", 64),
        ("3!²", 36),
        ("2³⁺¹", 16),
        ("2²^3", 256),
        ("M127", 2**127 - 1),
        ("M2e1", 2**20 - 1),
        ("M_{61} + M(5) - M₇", 2**61 - 1 + 31 - 127),
        ("F5", 2**32 + 1),
        ("F_0^2", 9),
        ("R23", (10**23 - 1) // 9),
        ("1e9+7", 10**9 + 7),
        ("25E30", 25 * 10**30),
        ("(1<<127)-1", 2**127 - 1),
        ("1<<8-1>>2", 32),
        ("(10^23-1)//9", (10**23 - 1) // 9),
        ("10 - 7//2", 7),
        ("-7//2*3", -12),
        ("%1 = 97", 97),
        ("\x1b[0;35m97\x1b[0m", 97),
        ("Out[3]= 97", 97),
        ("p = 2^7-1;", 127),
        (r"\(2^{127}-1\)", 2**127 - 1),
        (r"\[ \dfrac{10^{19}-1}{9} \]", (10**19 - 1) // 9),
        (r"$\frac12 \left( 3^{7} - 1 \right)$", 1093),
        (r"2\,147\,483\,647", 2**31 - 1),
        ("2{,}147{,}483{,}647", 2**31 - 1),
        ("2.147.483.647", 2**31 - 1),
        ('"999,983"', 999983),
        ("1,00,00,019", 10000019),
        ("1 0000 0007", 10**8 + 7),
        ("2^{19,937} - 2^19937 + 1,000", 1000),
        ("21474\\\n83647", 2**31 - 1),
        pytest.param("1" + "0" * 5000, 10**5000, id="5001 digits"),
        pytest.param("+".join("1" * 5000), 5000, id="5000 terms"),
    ],
)
def test_integers(text, value):
    assert noted(parse_integer, text) == (value, "")


@pytest.mark.parametrize(
    ("text", "d", "coordinates"),
    [
        ("3+2i", -1, (3, 2)),
        ("2j+3", -1, (3, 2)),
        ("(3+2j)", -1, (3, 2)),
        ("3 + 2*I", -1, (3, 2)),
        ("−3+2i", -1, (-3, 2)),
        ("(1+i)^2", -1, (0, 2)),
        ("5/(2+i)", -1, (2, -1)),
        ("(1+√-7)/2", -7, (0, 1)),
        ("1/2 + sqrt(7)*I/2", -7, (0, 1)),
        ("i√7", -7, (-1, 2)),
        ("3+sqrt(2)", 2, (3, 1)),
        ("sqrt(8)", 2, (0, 2)),
        ("1+2w", 5, (1, 2)),
        ("ω", -7, (0, 1)),
        ("1-ζ3", -3, (2, -1)),
        ("1-zeta3", -3, (2, -1)),
        (r"2\zeta_{3}^2 + ζ₆", -3, (0, -1)),
        ("ζ4", -1, (0, 1)),
        (r"\frac12(1+\sqrt5)", 5, (0, 1)),
        (r"\frac{1 + \sqrt{5}}{2}", 5, (0, 1)),
    ],
)
def test_ring_elements(text, d, coordinates):
    assert parse_coordinates(text, d) == coordinates


@pytest.mark.parametrize(
    ("text", "error", "cause"),
    [
        ("", ParseError, "no number"),
        ("2.5", ParseError, "floating-point"),
        ("1e-6", ParseError, "floating-point"),
        ("7/2", NotInRingError, "not an integer"),
        ("3+2i", NotInRingError, "name a quadratic ring"),
        ("1/0", ParseError, "division by zero"),
        ("(1+2", ParseError, r"expected '\)'"),
        ("12 34", ParseError, "expected an operator"),
        ("2,3,5", ParseError, "write a list"),
        ("__import__('os')", ParseError, "unexpected"),
        ("1.23457E+11", ParseError, "spreadsheet rounds"),
        ("#N/A", ParseError, "spreadsheet's error"),
        ("1 1093", ParseError, "write a list"),
        ("2^7-1,127", ParseError, "write a list"),
        ("12345 678 12345", ParseError, "write a list"),
        ("97,00", ParseError, "unexpected"),
        ("1234\\", ParseError, "backslash"),
        ("7!!", ParseError, "parentheses"),
        ("(-3)#", ParseError, "not negative"),
        ("1<<-1", ParseError, "not negative"),
        ("7//0", ParseError, "division by zero"),
        ("7/2//1", ParseError, "not an integer"),
        ("2F5", ParseError, "operator"),
        ("M", ParseError, "index"),
        ("zeta(3)", ParseError, "index"),
        ("ζ5", NotInRingError, "no quadratic ring"),
        ("ζ3", NotInRingError, "name a quadratic ring"),
        (r"\sqrt[4]{16}", ParseError, "square roots"),
        ("2ⁱ", ParseError, "unexpected"),
        ("1½", ParseError, "unexpected"),
        ("9^9^9", LimitError, r"2\^28 bits"),
        ("1000000000!", LimitError, r"2\^28 bits"),
        ("(" * 101 + "1" + ")" * 101, LimitError, "100 levels"),
        ("1^" * 500 + "1", LimitError, "100 levels"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_errors_name_the_cause(text, error, cause):
    with pytest.raises(error, match=cause):
        parse_integer(text)


@pytest.mark.parametrize(("text", "d"), [("(1+i)/2", -1), ("sqrt(3)", 2), ("i", 2), ("(1+sqrt(3))/2", 3)])
def test_numbers_outside_the_ring(text, d):
    with pytest.raises(NotInRingError):
        parse_coordinates(text, d)


@settings(max_examples=400 * MULTIPLIER)
@given(st.text("0127+-*/^()!iwxb_ .,√²{}[]#MFRζ<\\", max_size=7))
def test_any_text_gives_a_number_or_one_of_our_errors(text):
    with contextlib.suppress(ParseError, NotInRingError, LimitError):
        assert all(type(value) is int for value in noted(parse_coordinates, text, -7)[0])


@pytest.mark.parametrize(
    ("text", "value", "other"),
    [
        ("97,101,103", 97101103, "[97, 101, 103]"),
        ("97 101 103", 97101103, "[97, 101, 103]"),
        ("999,983", 999983, "[97, 101, 103]"),
        ("21474 83647", 2**31 - 1, "list"),
        ("2^3#", 210, "a^(b#)"),
        ("1E+20", 10**20, "rounded"),
    ],
)
def test_a_form_with_two_readings_gets_a_note(text, value, other):
    read, note = noted(parse_integer, text)
    assert (read, other in note) == (value, True)


def test_omega_is_w_with_a_note_where_it_could_be_the_cube_root():
    assert noted(parse_coordinates, "1-w", -3) == noted(parse_coordinates, "1-ω", -7) == ((1, -1), "")
    value, note = noted(parse_coordinates, "1-ω", -3)
    assert (value, "ζ3" in note) == ((1, -1), True)


@pytest.mark.parametrize("width", [3, 4, 5, 6, 10, 68])
@pytest.mark.parametrize("gap", [" ", "\n", "\u2009", "\\\r\n", r"\ "])
def test_digits_in_blocks(width, gap, rng):
    digits = str(rng.randrange(10**210, 10 ** rng.randint(211, 230)))
    from_left = [digits[k : k + width] for k in range(0, len(digits), width)]
    from_right = [digits[max(k - width, 0) : k] for k in range(len(digits), 0, -width)][::-1]
    for blocks in (from_left, from_right):
        assert noted(parse_integer, gap.join(blocks))[0] == int(digits)


@pytest.mark.parametrize(
    "text",
    ["[2, 3, 5]", "%2 = [2, 3, 5]~", "{2,3,5}", "(2, 3, 5,)", "[2 3 5]", "2, 3, 5", r"\left[ 2, \  M2, \  F1\right]"],
)
def test_lists(text):
    assert parse_integers(text) == [2, 3, 5]


def test_what_is_no_list():
    assert [parse_integers(text) for text in ("[]", "[7]", "[2 -3]", "[1+2]*[3+4]", "(7)")] == [
        [],
        [7],
        [-1],
        [21],
        [7],
    ]
    with pytest.raises(ParseError):
        parse_integers("[1,000,003, 7]")


@pytest.mark.parametrize(("d", "conductor"), [(5, 1), (5, 2), (5, 3), (-3, 2), (-3, 7), (-1, 3), (2, 6)])
def test_w_in_an_order(d, conductor):
    discriminant = conductor**2 * (d if d % 4 == 1 else 4 * d)
    w = f"(1 + sqrt({discriminant}))/2" if discriminant % 2 else f"sqrt({discriminant}/4)"
    assert parse_coordinates(f"3 + 4*{w} + w", d, conductor=conductor) == (3, 5)
    assert parse_surd(f"w/3 - {w}/3 + 1/2", d, conductor=conductor) == (Fraction(1, 2), 0)
    if conductor > 1:
        with pytest.raises(NotInRingError, match=f"conductor {conductor}"):
            parse_coordinates(f"(1 + sqrt({d}))/2" if d % 4 == 1 else f"sqrt({d})", d, conductor=conductor)


@pytest.mark.parametrize(
    "text",
    ["F40", "F28", "10^9#", "M(10^9)", "R(10^8)", "R(10^400)", "1e99999999", "1e" + "9" * 50, "1<<2^28", "(2^24)!"],
)
def test_past_the_limit_the_refusal_is_immediate(text):
    started = time.process_time()
    with pytest.raises(LimitError, match=r"2\^28 bits"):
        parse_integer(text)
    assert time.process_time() - started < 0.5


def test_named_numbers_that_are_built_in_pieces(monkeypatch, pari):
    monkeypatch.setattr(huge, "QUICK_BITS", 2000)
    assert parse_integer("5001!") == math.factorial(5001)
    assert parse_integer("50021#") == int(pari("vecprod(primes([2, 50021]))"))
    assert parse_integer("sqrt(9^3000) - (6/2)^3000 + R1000*9 - 1e1000") == -1


def test_a_long_product(rng):
    factors = [rng.randrange(1, 10**12) for _ in range(3000)]
    assert parse_integer("*".join(map(str, factors)) + "/" + "/".join(map(str, factors[1:]))) == factors[0]


@pytest.mark.parametrize("statement", ["parse_integer('10^8#')", "decimal(1 << 136279841)"])
def test_ctrl_c_while_a_huge_number_is_built_or_printed(statement):
    setup = "from qring.parsing import parse_integer; from polyff._runtime.arguments import decimal"
    assert interrupt(setup, statement, after=0.3) == "KeyboardInterrupt"
