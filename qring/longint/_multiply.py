"""Schoolbook and Karatsuba multiplication."""

from __future__ import annotations

import math
from typing import SupportsIndex

from polyff._runtime.arguments import as_integer
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring.longint._words import (
    Words,
    add_into,
    add_multiple,
    as_word_bits,
    check_work,
    from_words,
    to_words,
    word_count,
)

KARATSUBA_CROSSOVER = 32  # words, checked by ``python -m benchmarks.longint``


def schoolbook(
    a: SupportsIndex,
    b: SupportsIndex,
    *,
    word_bits: SupportsIndex = 64,
    timeout: float | None = None,
    force: bool = False,
) -> int:
    """The product of two integers, by multiplying every word of one with every word of the other.

    Args:
        a: An integer of either sign.
        b: Another.
        word_bits: The length of a word.
        force: Go past 2^36 products of words.

    >>> schoolbook(-(2**64 + 1), 2**64 - 1) == 1 - 2**128
    True
    """
    with within(timeout, "the multiplication"):
        return _multiply(a, b, math.inf, word_bits, force)


def karatsuba(
    a: SupportsIndex,
    b: SupportsIndex,
    *,
    crossover: SupportsIndex = KARATSUBA_CROSSOVER,
    word_bits: SupportsIndex = 64,
    timeout: float | None = None,
    force: bool = False,
) -> int:
    """The product of two integers, by three products of half the length.

    Args:
        a: An integer of either sign.
        b: Another.
        crossover: Factors of at most so many words go to the schoolbook method.
        word_bits: The length of a word.
        force: Go past 2^36 products of words.

    >>> karatsuba(1234, 5678, crossover=1, word_bits=4)
    7006652
    """
    with within(timeout, "the multiplication"):
        return _multiply(a, b, as_integer(crossover, "crossover", minimum=1), word_bits, force)


def _multiply(a: SupportsIndex, b: SupportsIndex, crossover: float, word_bits: SupportsIndex, force: bool) -> int:
    a, b, bits = as_integer(a, "a"), as_integer(b, "b"), as_word_bits(word_bits)
    short, long = sorted((word_count(a, bits), word_count(b, bits)))
    saving = min(1.0, crossover / max(short, 1)) ** (2 - math.log2(3))
    check_work(long * short * saving, force)
    with Progress("multiplying", unit="product") as progress:
        words = _product(to_words(abs(a), bits), to_words(abs(b), bits), crossover, bits, progress)
    product = from_words(words, bits)
    return product if (a < 0) == (b < 0) else -product


def _product(a: Words, b: Words, crossover: float, bits: int, progress: Progress) -> Words:
    """The product, in ``len(a) + len(b)`` words."""
    if len(a) < len(b):
        a, b = b, a
    total = [0] * (len(a) + len(b))
    if len(b) <= crossover:
        for offset, word in enumerate(b):
            add_multiple(total, a, word, offset, bits)
            progress.update(len(a))
        return total
    half = (len(a) + 1) // 2
    if len(b) <= half:  # only a is long enough to cut
        add_into(total, _product(a[:half], b, crossover, bits, progress), 0, bits)
        add_into(total, _product(a[half:], b, crossover, bits, progress), half, bits)
        return total
    low = _product(a[:half], b[:half], crossover, bits, progress)
    high = _product(a[half:], b[half:], crossover, bits, progress)
    # a0*b1 + a1*b0 = low + high - (a0 - a1)(b0 - b1). Differences, unlike sums, never grow by a word.
    (a_sign, a_gap), (b_sign, b_gap) = _difference(a, half, bits), _difference(b, half, bits)
    middle = [*low, 0]
    add_into(middle, high, 0, bits)
    add_into(middle, _product(a_gap, b_gap, crossover, bits, progress), 0, bits, -a_sign * b_sign)
    total = low + high
    add_into(total, middle, half, bits)
    return total


def _difference(words: Words, half: int, bits: int) -> tuple[int, Words]:
    """The sign and the size of the low half minus the high half."""
    larger, smaller, sign = words[:half], words[half:] + [0] * (2 * half - len(words)), 1
    if larger[::-1] < smaller[::-1]:
        larger, smaller, sign = smaller, larger, -1
    add_into(larger, smaller, 0, bits, -1)
    return sign, larger
