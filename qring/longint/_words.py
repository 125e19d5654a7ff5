"""Non-negative integers as lists of words, the least significant first."""

from __future__ import annotations

from typing import SupportsIndex

import gmpy2

from polyff._runtime.arguments import as_integer
from polyff._runtime.limits import Limit

_WORD = Limit("a word in classical long arithmetic", 1 << 16, "{} bits", lifts=False)
_WORK = Limit("classical long arithmetic", 1 << 36, "{} products of words")  # some hours

Words = list[int]


def as_word_bits(word_bits: SupportsIndex) -> int:
    word_bits = as_integer(word_bits, "word_bits", minimum=1)
    _WORD.check(word_bits)
    return word_bits


def check_work(products: float, force: bool) -> None:
    _WORK.check(products, force, "Python's own operators are far faster")


def word_count(n: int, bits: int) -> int:
    return -(-n.bit_length() // bits)


def to_words(n: int, bits: int, length: int = 0) -> Words:
    """The words of n, padded with zeros to ``length``."""
    words = [int(word) for word in gmpy2.unpack(gmpy2.mpz(n), bits)] if n else []
    return words + [0] * (length - len(words))


def from_words(words: Words, bits: int) -> int:
    return int(gmpy2.pack(words, bits)) if words else 0


def add_into(total: Words, addend: Words, offset: int, bits: int, sign: int = 1) -> None:
    """Add ``sign * addend``, shifted up by ``offset`` words. The result must fit, and must not be negative."""
    mask, carry = (1 << bits) - 1, 0
    for word in addend[: len(total) - offset]:
        carry += total[offset] + sign * word
        total[offset], carry, offset = carry & mask, carry >> bits, offset + 1
    while carry:
        carry += total[offset]
        total[offset], carry, offset = carry & mask, carry >> bits, offset + 1


def add_multiple(total: Words, row: Words, factor: int, offset: int, bits: int) -> None:
    """Add the word ``factor`` times ``row``, shifted up by ``offset`` words. The result must fit."""
    mask, carry = (1 << bits) - 1, 0
    for word in row:
        carry += total[offset] + factor * word
        total[offset], carry, offset = carry & mask, carry >> bits, offset + 1
    if carry:
        add_into(total, [carry], offset, bits)
