"""GF(2) polynomials as people and programs write them, and as we print them. Nothing here evaluates its input."""

from __future__ import annotations

import re

from polyff._gf2.catalogue import from_catalogue, is_catalogue_line
from polyff._gf2.factoring import is_irreducible
from polyff._gf2.grammar import FORMS, Reader, from_distinct_degrees, read_numeral
from polyff._gf2.plain import check_degree, degrees
from polyff._runtime.advice import Call, Message
from polyff._runtime.arguments import brief
from polyff._runtime.text import clean, note_ambiguity

# The Poly(...) of galois, and that of SymPy, also in LaTeX.
_WRAPPER = re.compile(
    r"""(?:(?:Binary)?Poly|\\operatorname\{Poly\}\{)\s*\((?P<terms>[^,]*(?:,[0-9]{3}[^,]*)*)
    (?:,\s*(?P<variable>[^\W\d]))?
    (?:,\s*(?P<domain>(?:GF|modulus|domain)[^,]*?))?\s*\)\s*\}?""",
    re.VERBOSE,
)
_DOMAIN = re.compile(r"""modulus=2|(?:domain=)?['"]?(?:GF\(2\)|ZZ|\\mathbb\{Z\}|\\mathbb\{F\}_\{2\})['"]?""")
_ENDING = re.compile(r"(?:\(mod 2\)|\bmod 2|\\[pb]mod ?(?:2|\{2\})|(?<=[^\W\d])\.|(?<=\+ 1)\.|(?<=\+1)\.)$")
_LIST = re.compile(r"[\[({]?[\s,;]*+(?P<items>[0-9][0-9\s,;]*+)[\])}]?")
_ONE_DEGREE = re.compile(r"^([\s$\[({]*+[0-9]++)\s*+;")  # a list, whose ; is not the end of a statement
_NTL = re.compile(r"\[\s*+((?:[01]\s++)*1|)\s*+\]")
_HEX = re.compile(r"0[xX]([0-9a-fA-F_]+)")
_WIDEST_CRC_DIGITS = 16

_WHOLE_HEX = Message(
    "hex is read whole, with bit i for x^i, but a table of CRCs leaves a term out; for its notations, use ",
    Call("BinaryPoly.from_crc"),
)
_ALL_DEGREES = Message(
    "a list without 0 is read as the degrees of all terms, but a register's taps leave the term 1 out; for those, use ",
    Call("BinaryPoly.from_taps"),
)


def listed_numbers(cleaned: str) -> list[int] | None:
    """The degrees or taps of a text that is nothing but a list of numerals."""
    listed = _LIST.fullmatch(cleaned)
    return listed and [check_degree(read_numeral(item)) for item in re.findall("[0-9]+", listed["items"])]


def parse(text: str) -> int:
    """The polynomial in an expression, in hex, octal or binary with its prefix, in a list, or in a CRC's entry."""
    if is_catalogue_line(text):
        return from_catalogue(text)
    text = clean(_ONE_DEGREE.sub(r"\1,", text))
    if not text:
        raise ValueError(f"the polynomial is empty; {FORMS}")
    if wrapped := _WRAPPER.fullmatch(text):
        return _unwrapped(wrapped)
    if text not in ("0", "1") and (listed := listed_numbers(text)) is not None:
        return _from_list(text, listed)
    if _NTL.fullmatch(text):
        return 0
    if text[:2].lower() == "0x" and text.isalnum() and not _HEX.fullmatch(text):
        raise ValueError(f"{brief(text)} is not a hexadecimal number")
    value = Reader(_ENDING.sub("", text)).read()
    if (digits := _HEX.fullmatch(text)) and _looks_like_crc(digits[1].replace("_", ""), value):
        note_ambiguity(_WHOLE_HEX)
    return value


def _unwrapped(wrapped: re.Match[str]) -> int:
    if wrapped["domain"] and not _DOMAIN.fullmatch(wrapped["domain"].replace(" ", "")):
        raise ValueError(f"the polynomial must be over GF(2), not {brief(wrapped['domain'])}")
    if not wrapped["variable"] and "Poly" not in wrapped["terms"]:
        return parse(wrapped["terms"])
    reader = Reader(wrapped["terms"])
    value = reader.read()
    if reader.variable not in (None, wrapped["variable"]):
        raise ValueError(f"the polynomial must have one variable, not {reader.variable} and {wrapped['variable']}")
    return value


def _from_list(text: str, listed: list[int]) -> int:
    if text.isdigit():
        raise ValueError(f"a bare number such as {brief(text)} could mean several polynomials; {FORMS}")
    is_ntl = _NTL.fullmatch(text)
    if max(listed) <= 1 and len(set(listed)) < len(listed):
        if not is_ntl:
            raise ValueError(
                f"the coefficients {brief(text)} could rise or fall; write them rising as NTL does, [1 1 0 0 1], "
                "or falling as 0b10011"
            )
        return int("".join(map(str, reversed(listed))), 2)
    if is_ntl:
        note_ambiguity("[1] and [0 1] are read as lists of degrees; for NTL's meaning, write 1 and x")
    elif 0 not in listed and len(listed) > 1:
        note_ambiguity(_ALL_DEGREES)
    return from_distinct_degrees(listed)


def _looks_like_crc(digits: str, value: int) -> bool:
    """Tables fill whole bytes, or pad with zeros. 0x11B and 0x11021 show their top term, and 0x13 is irreducible."""
    if not 1 < len(digits) <= _WIDEST_CRC_DIGITS:
        return False
    if digits[0] == "0" or value % 2 == 0:
        return True
    if digits[0] == "1" and len(digits) == 2:
        return not is_irreducible(value)
    return len(digits) % 2 == 0 or (len(digits) == 3 and digits[0] >= "8")


def _written(f: int, power: str, rising: bool) -> str:
    lowest = {0: "1", 1: "x"}
    terms = [lowest.get(term) or power.format(term) for term in degrees(f)]
    return " + ".join(reversed(terms) if rising else terms) or "0"


def to_text(f: int, rising: bool = False) -> str:
    """The polynomial as galois prints it."""
    return _written(f, "x^{}", rising)


def to_latex(f: int, rising: bool = False) -> str:
    return _written(f, "x^{{{}}}", rising)
