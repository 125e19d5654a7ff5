"""The notations of tables of CRCs and shift registers. Each leaves out a term that is always there.

For x^16 + x^12 + x^5 + 1:

    normal    0x1021     without x^16; bit i is x^i
    reversed  0x8408     the 16 bits of the normal value in the opposite order
    koopman   0x8810     without 1; bit i is x^(i + 1)
    taps      16, 12, 5  the degrees, without 0
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Literal, SupportsIndex, TypeAlias

from polyff._gf2.catalogue import from_catalogue, is_catalogue_line
from polyff._gf2.grammar import from_distinct_degrees
from polyff._gf2.plain import check_degree, degree, degrees, reverse
from polyff._gf2.text import listed_numbers
from polyff._runtime.advice import Argument, Message
from polyff._runtime.arguments import as_choice, as_integer, brief
from polyff._runtime.text import clean, note_ambiguity

Notation: TypeAlias = Literal["normal", "reversed", "koopman"]

HEX = re.compile(r"(?:0[xX])?([0-9a-fA-F]+(?:[_ ][0-9a-fA-F]{2,})*)")

# As ``qring poly`` labels each.
_LABELS = {"normal": "crc:", "reversed": "reversed:", "koopman": "koopman:"}
_WIDTH = Argument("width")


def _check_positive_degree(f: int) -> None:
    if f < 2:
        raise ValueError(f"only a polynomial of positive degree has such a notation, not the constant {f}")


def _read_hex(text: str, notation: Notation) -> tuple[int, int | None]:
    """The value, and its bits if the digits fill whole bytes."""
    match = HEX.fullmatch(clean(text).removeprefix(_LABELS[notation]).strip())
    if match is None:
        raise ValueError(f"{brief(text.strip())} is not a hexadecimal number such as 0x1021")
    digits = re.sub("[_ ]", "", match[1])
    return int(digits, 16), None if len(digits) % 2 else 4 * len(digits)


def _from_line(line: str, width: SupportsIndex | None) -> int:
    f = from_catalogue(line)
    if width is not None and as_integer(width, "width") != degree(f):
        raise ValueError(f"{brief(line.strip())} has degree {degree(f)}, not {brief(width)}")
    return f


def from_crc(value: SupportsIndex | str, width: SupportsIndex | None, notation: Notation) -> int:
    as_choice(notation, "notation", _LABELS)
    if not isinstance(value, str):
        bits, typed = as_integer(value, "value", minimum=0), None
    elif is_catalogue_line(value):
        return _from_line(value, width)
    else:
        bits, typed = _read_hex(value, notation)
    if width is None and notation == "normal":
        if typed is None:
            raise ValueError(Message("the normal notation does not show the degree; give it with ", _WIDTH))
        note_ambiguity(Message("the degree is taken to be four for each hex digit; for another, give ", _WIDTH))
        width = typed
    if width is None and not bits:
        raise ValueError(f"the {notation} notation has its top bit set, unlike 0")
    width = check_degree(bits.bit_length() if width is None else as_integer(width, "width", minimum=1))
    if bits.bit_length() > width or (notation == "koopman" and bits.bit_length() < width):
        bound = "exactly" if notation == "koopman" else "at most"
        raise ValueError(f"the {notation} notation of degree {width} has {bound} {width} bits, not {bits.bit_length()}")
    if notation == "koopman":
        return bits << 1 | 1
    f = 1 << width | (bits if notation == "normal" else reverse(bits, width))
    if f % 2 == 0:
        note_ambiguity("this CRC polynomial has no term 1, which is unusual; check its notation and its width")
    return f


def to_crc(f: int, notation: Notation) -> int:
    as_choice(notation, "notation", _LABELS)
    _check_positive_degree(f)
    if notation == "koopman":
        if f % 2 == 0:
            raise ValueError("only a polynomial with the term 1 has the koopman notation")
        return f >> 1
    low = f ^ 1 << degree(f)
    return low if notation == "normal" else reverse(low, degree(f))


def from_taps(taps: Iterable[SupportsIndex] | str) -> int:
    listed = listed_numbers(clean(taps).removeprefix("taps:").strip()) if isinstance(taps, str) else taps
    if not isinstance(listed, Iterable) or isinstance(listed, bytes):
        error = ValueError if isinstance(taps, str) else TypeError
        raise error(f"taps must be a list of integers such as 16,14,13,11, not {brief(taps)}")
    f = from_distinct_degrees([as_integer(tap, "each tap", minimum=0) for tap in listed]) | 1
    if f == 1:
        raise ValueError("taps must hold a positive number: the largest is the length of the register")
    return f


def to_taps(f: int) -> list[int]:
    _check_positive_degree(f)
    if f % 2 == 0:
        raise ValueError("only a polynomial with the term 1 has taps")
    return degrees(f)[:-1]
