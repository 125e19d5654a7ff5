import binascii
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from polyff import LFSR, AmbiguousInputWarning, BinaryPoly, LimitError
from tests.notes import mutated, noted


def test_the_three_notations_of_crc_32():
    f = BinaryPoly.from_crc(0x04C11DB7, 32)
    assert f == BinaryPoly.from_crc(0xEDB88320, 32, "reversed") == BinaryPoly.from_crc(0x82608EDB, 32, "koopman")
    assert (f.degree, f.is_primitive()) == (32, True)
    # The CRC of the byte whose last bit sent is 1, from the state 0, is the reversed polynomial itself.
    assert zlib.crc32(b"\x80", 0xFFFFFFFF) ^ 0xFFFFFFFF == f.to_crc("reversed")


def test_crc_16_is_a_galois_register():
    f = BinaryPoly.from_crc(0x1021, 16)
    register = LFSR.from_characteristic(f, 0xBEEF, "galois")
    register.jump(80)
    assert (f.order(), register.state_integer) == (32767, binascii.crc_hqx(bytes(10), 0xBEEF))


def test_taps():
    assert BinaryPoly.from_taps([16, 14, 13, 11]).order() == 65535
    assert BinaryPoly.from_taps("[16, 14, 13, 11, 0]") == BinaryPoly.from_taps((11, 13, 14, 16))


@given(st.integers(1, 2**90))
def test_round_trips(half):
    f = BinaryPoly.Int(2 * half + 1)
    assert BinaryPoly.from_taps(f.to_taps()) == f
    assert f.to_crc("reversed") == f.reverse().to_crc("koopman")
    for notation in ("normal", "reversed", "koopman"):
        value = f.to_crc(notation)
        assert (
            BinaryPoly.from_crc(value, f.degree, notation) == BinaryPoly.from_crc(hex(value), f.degree, notation) == f
        )
    assert BinaryPoly.from_crc(f.to_crc("reversed"), notation="reversed") == f


def test_what_is_guessed_or_odd_gets_a_note():
    with pytest.warns(AmbiguousInputWarning, match="width="):
        assert BinaryPoly.from_crc("0x04C11DB7").degree == 32
    with pytest.warns(AmbiguousInputWarning, match="no term 1"):
        assert BinaryPoly.from_crc(0xEDB88320, 32) == 0x1EDB88320


@pytest.mark.parametrize(
    ("attempt", "error", "cause"),
    [
        (lambda: BinaryPoly.from_crc(0x1021), ValueError, "width="),
        (lambda: BinaryPoly.from_crc("0x80F"), ValueError, "width="),
        (lambda: BinaryPoly.from_crc(0x11021, 16), ValueError, "at most 16 bits"),
        (lambda: BinaryPoly.from_crc(0x1021, 16, "koopman"), ValueError, "exactly 16 bits"),
        (lambda: BinaryPoly.from_crc(0, notation="reversed"), ValueError, "top bit"),
        (lambda: BinaryPoly.from_crc(7, 8, "reflected"), ValueError, "notation must be one of"),
        (lambda: BinaryPoly.from_crc(7, 10**12), LimitError, r"2\^28"),
        (lambda: BinaryPoly.from_crc(7.0, 8), TypeError, "float"),
        (lambda: BinaryPoly.Int(6).to_crc("koopman"), ValueError, "term 1"),
        (lambda: BinaryPoly.Int(6).to_taps(), ValueError, "term 1"),
        (lambda: BinaryPoly.One().to_crc(), ValueError, "positive degree"),
        (lambda: BinaryPoly.from_taps([]), ValueError, "positive"),
        (lambda: BinaryPoly.from_taps([4, 4]), ValueError, "twice"),
        (lambda: BinaryPoly.from_taps([10**12]), LimitError, r"2\^28"),
        (lambda: BinaryPoly.from_taps(16), TypeError, "list"),
    ],
)
def test_bad_input(attempt, error, cause):
    with pytest.raises(error, match=cause):
        attempt()


def test_mutated_table_entries_give_their_value_or_a_clear_error(rng):
    for _ in range(500):
        value, taps = (mutated(rng, text, "0F1,x-g.") for text in ("0x04C11DB7", "16,14,13,11"))
        try:
            assert noted(BinaryPoly.from_crc, value, 32)[0] == 1 << 32 | int(value, 16)
        except ValueError as error:
            assert "hexadecimal number" in str(error) or "at most 32 bits" in str(error)
        try:
            assert BinaryPoly.from_taps(taps) == sum(1 << k for k in {0, *map(int, filter(None, taps.split(",")))})
        except ValueError as error:
            assert "taps must" in str(error) or "twice" in str(error)


@pytest.mark.parametrize(
    "line",
    [
        'width=5 poly=0x05 init=0x1f name="A"',
        ' width=5  poly=0x05  init=0x1f  refin=true  refout=true  xorout=0x1f  check=0x19  name="CRC-5/USB"\r\n',
        'name="poly=0x07 width=3",\tPoly = 05, WIDTH = 5;',
        "\ufeffwidth=5 poly=0x05 name=“x^2 + 1, width=9”",
    ],
)
def test_a_line_of_the_catalogue_is_read_whole(line):
    readers = [BinaryPoly.Str, BinaryPoly.from_crc, lambda text: BinaryPoly.from_crc(text, 5, "koopman")]
    assert {noted(read, line) for read in readers} == {(BinaryPoly.Str("x^5 + x^2 + 1"), "")}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("width=5 poly=0x25", "at most 5 bits"),
        ("width=0 poly=0x0", "positive width"),
        ("width=five poly=0x05", "in decimal"),
        ("width=5 poly=", "in hex"),
        ("width=5 poly=0x05 width=3 poly=0x3", "one width"),
        ("width=6 poly=0x05", "degree 6, not 5"),
        (f"width={10**12} poly=0x05", r"2\^28"),
    ],
)
def test_a_damaged_line_of_the_catalogue(line, cause):
    with pytest.raises(ValueError, match=cause):
        BinaryPoly.from_crc(line, 5)


@given(st.integers(1, 2**90))
def test_the_lines_of_the_command_are_read(half):
    f = BinaryPoly.Int(2 * half + 1)
    assert BinaryPoly.from_taps(f"  taps: {','.join(map(str, f.to_taps()))}") == f
    assert BinaryPoly.from_taps(str(f.to_taps())) == f
    for label, notation in (("crc", "normal"), ("reversed", "reversed"), ("koopman", "koopman")):
        assert BinaryPoly.from_crc(f"  {label}: 0x{f.to_crc(notation):X}", f.degree, notation) == f
    with pytest.raises(ValueError, match="hexadecimal"):
        BinaryPoly.from_crc("koopman: 0x8810", 16)
