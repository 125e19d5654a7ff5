"""Sums, shifts and products of packed GF(2) polynomials. Lengths are in words and round up to whole vectors."""

from __future__ import annotations

from polyff._gf2.vectors import (
    add_product,
    empty_sum,
    finish_sum,
    interleave,
    load,
    read,
    store,
    width,
    window,
    write,
    xor,
    zeros,
)
from polyff._runtime.jit import entry, routine

Path = tuple[int, ...]

# Karatsuba's method takes over above this many vectors. Its effect shows in ``python -m benchmarks.gf2``.
SCHOOLBOOK_VECTORS = 6
_FRAME = 6
_STACK = 32 * _FRAME


def scratch_words(words: int) -> int:
    """The scratch space that ``multiply`` needs: its stack, and four halves, each rounded up, at every level."""
    return _STACK + 4 * words + 32 * words.bit_length()


@routine
def clear(path: Path, target: int, words: int) -> None:
    for index in range(0, words, width(path)):
        store(path, target + index, zeros(path))


@routine
def add(path: Path, target: int, a: int, b: int, words: int) -> None:
    for index in range(0, words, width(path)):
        store(path, target + index, xor(path, load(path, a + index), load(path, b + index)))


@routine
def copy(path: Path, target: int, source: int, words: int) -> None:
    for index in range(0, words, width(path)):
        store(path, target + index, load(path, source + index))


@routine
def copy_shifted(path: Path, target: int, source: int, bit: int, words: int) -> None:
    """target = source >> bit."""
    for index in range(0, words, width(path)):
        store(path, target + index, window(path, source + index, bit))


@routine
def add_shifted(path: Path, target: int, source: int, bit: int, words: int) -> None:
    """target += source >> bit. The two may be one buffer when bit is positive."""
    for index in range(0, words, width(path)):
        store(path, target + index, xor(path, load(path, target + index), window(path, source + index, bit)))


@routine
def add_raised(path: Path, target: int, source: int, bit: int, words: int) -> None:
    """target += source << bit, in the first ``words`` of target."""
    start = (bit >> 6) & -width(path)
    add_shifted(path, target + start, source + start, -bit, words - start)


@routine
def square(path: Path, target: int, source: int, words: int) -> None:
    for index in range(0, words, width(path)):
        low, high = interleave(path, load(path, source + index), zeros(path))
        store(path, target + 2 * index, low)
        store(path, target + 2 * index + width(path), high)


@routine
def _schoolbook(path: Path, target: int, a: int, b: int, words: int) -> None:
    step = width(path)
    carry = zeros(path)
    for column in range(0, 2 * words - step, step):
        parts = empty_sum(path)
        for index in range(max(0, column - words + step), min(column + step, words), step):
            parts = add_product(path, parts, a + index, b + column - index)
        low, high = finish_sum(path, parts)
        store(path, target + column, xor(path, low, carry))
        carry = high
    store(path, target + 2 * words - step, carry)


@routine
def _push(frame: int, target: int, a: int, b: int, words: int, spare: int) -> None:
    write(frame, target)
    write(frame + 1, a)
    write(frame + 2, b)
    write(frame + 3, words)
    write(frame + 4, spare)
    write(frame + 5, 0)


@routine
def multiply(path: Path, target: int, a: int, b: int, words: int, scratch: int) -> None:
    """target = a b, by Karatsuba's method. It keeps its own stack, since numba's cache is unsafe with recursion."""
    step = width(path)
    frame = scratch
    _push(frame, target, a, b, words, scratch + _STACK)
    while frame >= scratch:
        target, a, b, words = read(frame), read(frame + 1), read(frame + 2), read(frame + 3)
        if words <= (SCHOOLBOOK_VECTORS * step if len(path) else step):
            _schoolbook(path, target, a, b, words)
            frame -= _FRAME
            continue
        spare, stage = read(frame + 4), read(frame + 5)
        write(frame + 5, stage + 1)
        low = (words // 2 + step - 1) & -step
        high = words - low
        middle = spare + 2 * low
        if stage == 0:
            _push(frame + _FRAME, target, a, b, low, spare)
        elif stage == 1:
            _push(frame + _FRAME, target + 2 * low, a + low, b + low, high, spare)
        elif stage == 2:
            add(path, spare, a, a + low, high)
            add(path, spare + low, b, b + low, high)
            if high < low:
                store(path, spare + high, load(path, a + high))
                store(path, spare + low + high, load(path, b + high))
            _push(frame + _FRAME, middle, spare, spare + low, low, spare + 4 * low)
        else:
            add(path, middle, middle, target, words)
            add(path, middle, middle, target + 2 * low, 2 * high)
            add(path, target + low, target + low, middle, words)
        frame += _FRAME if stage < 3 else -_FRAME


@entry
def multiply_long(path: Path, target: int, a: int, pieces: int, b: int, words: int, part: int, scratch: int) -> None:
    """target += a b, where a is ``pieces`` times as long as b. ``part`` has room for one product."""
    for start in range(0, pieces * words, words):
        multiply(path, part, a + start, b, words, scratch)
        add(path, target + start, target + start, part, 2 * words)
