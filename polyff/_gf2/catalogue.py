"""Lines of the catalogue of CRCs, such as ``width=16 poly=0x1021 init=0xffff name="CRC-16/IBM-3740"``."""

from __future__ import annotations

import re

from polyff._gf2.grammar import read_numeral
from polyff._gf2.plain import check_degree
from polyff._runtime.arguments import brief

_FIELD = re.compile(r"""\b(\w++)\s*+=\s*+("[^"]*+"|“[^”]*+”|[^\s,;"']*+)""")


def _values(line: str, name: str) -> list[str]:
    return [value.strip('"') for key, value in _FIELD.findall(line) if key.lower() == name]


def is_catalogue_line(text: str) -> bool:
    return "=" in text and bool(_values(text, "width") and _values(text, "poly"))


def from_catalogue(line: str) -> int:
    """The line states the degree, and gives the polynomial in the normal notation."""
    widths, polys = _values(line, "width"), _values(line, "poly")
    if len(widths) > 1 or len(polys) > 1:
        raise ValueError(f"{brief(line.strip())} must give one width and one poly")
    if not re.fullmatch("0*+[0-9]+", widths[0]) or not re.fullmatch("(0[xX])?[0-9a-fA-F]+", polys[0]):
        raise ValueError(f"{brief(line.strip())} must give a positive width in decimal, and its poly in hex")
    width, low_terms = check_degree(read_numeral(widths[0])), int(polys[0], 16)
    if low_terms >> width:
        raise ValueError(f"the poly of width {width} has at most {width} bits, not {low_terms.bit_length()}")
    return 1 << width | low_terms
