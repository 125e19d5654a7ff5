"""Arithmetic modulo a packed GF(2) polynomial."""

from __future__ import annotations

from typing import NamedTuple

from numba import int64  # a bare literal as an argument would compile the callee once more

from polyff._gf2.gcd_kernel import euclid
from polyff._gf2.multiply_kernel import (
    Path,
    add,
    add_raised,
    add_shifted,
    clear,
    copy,
    copy_shifted,
    multiply,
    square,
)
from polyff._gf2.vectors import interleave, load, read, store, truncated, width, window, write, xor
from polyff._runtime.jit import entry, routine

TRINOMIAL, FEW_TERMS, GENERAL = range(3)


class Layout(NamedTuple):
    """A modulus f and its working space. From ``terms`` on, the fields are addresses."""

    method: int
    degree: int
    words: int  # of a residue: whole vectors, with room for f itself
    term_count: int
    terms: int  # the degrees below f's own, falling; unused by GENERAL
    polynomial: int
    inverse: int  # x^(2 degree) // f; only for GENERAL
    quotient: int
    other: int
    wide: int  # twice as long as a residue
    product: int  # twice as long as a residue
    scratch: int


@routine
def _truncate(path: Path, address: int, start: int, bits: int) -> None:
    store(path, address + start, truncated(path, load(path, address + start), bits - 64 * start))


@routine
def _reduce_few_terms(path: Path, f: Layout, target: int) -> None:
    """With f = x^degree (1 + g), 1/(1 + g) = (1 + g)(1 + g^2)(1 + g^4)..., and each factor is as sparse as f."""
    scale = 1
    while f.term_count and (f.degree - read(f.terms)) * scale < f.degree:
        source = f.quotient
        if f.term_count > 1 and (f.degree - read(f.terms + 1)) * scale < f.degree:
            source = f.other
            copy(path, source, f.quotient, f.words)
        for index in range(f.term_count):
            bit = (f.degree - read(f.terms + index)) * scale
            add_shifted(path, f.quotient, source, bit, (f.degree - bit + 63) >> 6)
        scale *= 2
    for index in range(f.term_count):
        add_raised(path, f.wide, f.quotient, read(f.terms + index), f.words)
    copy(path, target, f.wide, f.words)
    _truncate(path, target, f.words - width(path), f.degree)


@routine
def _reduce(path: Path, f: Layout, target: int) -> None:
    """target = wide mod f, where wide has less than twice the degree of f."""
    copy_shifted(path, f.quotient, f.wide, f.degree, f.words)
    if f.method != GENERAL:
        _reduce_few_terms(path, f, target)
        return
    multiply(path, f.product, f.quotient, f.inverse, f.words, f.scratch)  # Barrett's method, exact over GF(2)
    copy_shifted(path, f.quotient, f.product, f.degree, f.words)
    multiply(path, f.product, f.quotient, f.polynomial, f.words, f.scratch)
    add(path, target, f.wide, f.product, f.words)


@routine
def _square_trinomial(path: Path, f: Layout, a: int, times: int) -> None:
    """Square modulo x^r + x^s + 1, for odd r and s < r/2, folding before the bits are spread.

    This is the idea of Brent, Larvala and Zimmermann: the odd coefficients of a square are zero, so the reduction works
    on half as many bits. With a = L + x^h H and h = (r + 1)/2, the result is E(x^2) + x O(x^2), cut to r bits, where

    - for odd s: O = H + (H >> (r - s)/2) and E = L + (O << (s + 1)/2);
    - for even s, which they avoid: O = H + (H << s/2) and E = L + V + (V << s/2), with V = H >> (r - s - 1)/2.
    """
    step, r, s, high = width(path), f.degree, read(f.terms), f.quotient
    half, shift = (r + 1) >> 1, (s + 1) >> 1
    last = ((half - 1) >> 6) & -step
    first = (shift >> 6) & -step
    short = (shift + 63) >> 6
    clear(path, f.other, min(2 * short + 2 * step, f.words))
    for _ in range(times):
        for index in range(last, -1, -step):
            store(path, high + index, window(path, a + index, half))
        if s & 1:
            add_shifted(path, high, a, half + ((r - s) >> 1), short)
            for index in range(last, first - 1, -step):
                even = xor(path, load(path, a + index), window(path, high + index, -shift))
                low, upper = interleave(path, even, load(path, high + index))
                store(path, a + 2 * index, low)
                store(path, a + 2 * index + step, upper)
        else:
            copy_shifted(path, f.other, a, half + ((r - s) >> 1), short)
            add(path, a, a, f.other, short)
            add_raised(path, a, f.other, shift, (s + 63) >> 6)
            for index in range(last, first - 1, -step):
                odd = xor(path, load(path, high + index), window(path, high + index, -shift))
                low, upper = interleave(path, load(path, a + index), odd)
                store(path, a + 2 * index, low)
                store(path, a + 2 * index + step, upper)
        for index in range(first - step, -1, -step):
            low, upper = interleave(path, load(path, a + index), load(path, high + index))
            store(path, a + 2 * index, low)
            store(path, a + 2 * index + step, upper)
        _truncate(path, a, 2 * last, r)
        _truncate(path, a, 2 * last + step, r)


@entry
def square_repeatedly(path: Path, f: Layout, a: int, times: int) -> None:
    """a = a^(2^times) mod f."""
    if f.method == TRINOMIAL:
        _square_trinomial(path, f, a, times)
        return
    for _ in range(times):
        square(path, f.wide, a, f.words)
        _reduce(path, f, a)


@entry
def square_each(path: Path, f: Layout, first: int, stride: int, count: int, times: int) -> None:
    """``square_repeatedly`` on ``count`` residues that lie ``stride`` apart."""
    for index in range(count):
        square_repeatedly(path, f, first + index * stride, times)


@entry
def multiply_by(path: Path, f: Layout, a: int, b: int) -> None:
    """a = a b mod f."""
    multiply(path, f.wide, a, b, f.words, f.scratch)
    _reduce(path, f, a)


@entry
def continue_power(path: Path, f: Layout, a: int, base: int, exponent: int, start: int, stop: int) -> None:
    """Square a and multiply it by the base, as the exponent's bits from start - 1 down to stop say. Base 0 is x."""
    for bit in range(start - 1, stop - 1, -1):
        square_repeatedly(path, f, a, int64(1))
        if (read(exponent + (bit >> 6)) >> (bit & 63)) & 1:
            if base:
                multiply_by(path, f, a, base)
            else:
                copy_shifted(path, f.wide, a, int64(-1), f.words)
                if (read(f.wide + (f.degree >> 6)) >> (f.degree & 63)) & 1:
                    add(path, f.wide, f.wide, f.polynomial, f.words)
                copy(path, a, f.wide, f.words)


@entry
def scan_degrees(path: Path, f: Layout, total: int, term: int, sums: int, stride: int, count: int, steps: int) -> None:
    """Multiply ``total`` by x^(2^d) + x for the next count * steps values of d, with one product for each ``count``.

    The residues at ``sums``, ``stride`` apart, are the elementary symmetric functions of the last ``count`` powers
    x^(2^d). They are the coefficients of the product of the X + x^(2^d), and squaring them moves d on by one.
    """
    for _ in range(steps):
        square_each(path, f, sums, stride, count, count)  # first, because squaring overwrites f.wide
        clear(path, f.wide, 2 * f.words)
        write(f.wide, 1 << count)
        for index in range(count):
            add_shifted(path, f.wide, sums + index * stride, index + 1 - count, f.words + 1)
        if count > 1:
            _reduce(path, f, term)
        else:
            copy(path, term, f.wide, f.words)
        multiply_by(path, f, total, term)


@entry
def step_to_factor(path: Path, f: Layout, power: int, a: int, b: int, steps: int) -> tuple[int, int]:
    """Square ``power`` until power + x shares a factor with f. Returns the steps taken, and the gcd's address or 0."""
    for taken in range(1, steps + 1):
        square_repeatedly(path, f, power, int64(1))
        copy(path, a, f.polynomial, f.words)
        copy(path, b, power, f.words)
        write(b, read(b) ^ 2)
        common, _, degree, _ = euclid(path, a, b, f.degree, f.degree * f.degree + 4096)
        if degree > 0:
            return taken, common
    return steps, 0
