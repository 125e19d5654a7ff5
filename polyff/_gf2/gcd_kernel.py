"""The greatest common divisor of packed GF(2) polynomials, by Lehmer's method."""

from __future__ import annotations

from polyff._gf2.multiply_kernel import Path
from polyff._gf2.vectors import broadcast, combine, load, read, shifted_pair, store, width, zeros
from polyff._runtime.jit import entry, routine
from polyff._runtime.llvm import bit_length


@routine
def _degree(address: int, bound: int) -> int:
    """The degree, which is at most ``bound``; that of zero is -1."""
    for index in range(bound >> 6, -1, -1):
        word = read(address + index)
        if word:
            return 64 * index + bit_length(word) - 1
    return -1


@routine
def _leading_bits(address: int, degree: int) -> tuple[int, int]:
    top, count = address + (degree >> 6), 63 - (degree & 63)
    return shifted_pair(read(top), read(top - 1), count), shifted_pair(read(top - 1), read(top - 2), count)


@routine
def _cofactors(a: int, a_degree: int, b: int, b_degree: int, gap: int) -> tuple[int, int, int, int]:
    """The matrix of Euclid's algorithm on the leading 128 bits, as far as its entries fit in a word.

    b is taken to lie ``gap`` < 64 degrees below a. If it really lies lower, the matrix makes one division only.
    """
    a_high, a_low = _leading_bits(a, a_degree)
    b_high, b_low = _leading_bits(b, b_degree)
    floor = 64 if gap == a_degree - b_degree else 127 - gap
    a_top, b_top = 127, 127 - gap
    aa, ab, ba, bb = 1, 0, 0, 1
    while True:
        aa ^= ba << (a_top - b_top)
        ab ^= bb << (a_top - b_top)
        high, low = a_high ^ b_high, a_low ^ b_low
        drop = 64 - bit_length(high)
        a_top -= drop
        if a_top < floor:
            return aa, ab, ba, bb
        a_high, a_low = shifted_pair(high, low, drop), low << drop
        # Swap by masks, since no processor can predict this branch. Only the sum of the two windows and the lower
        # one are used again, so the swap of the windows is off the critical path.
        swap = (a_top - b_top) >> 63
        high, low, top = (a_high ^ b_high) & swap, (a_low ^ b_low) & swap, (a_top ^ b_top) & swap
        first, second = (aa ^ ba) & swap, (ab ^ bb) & swap
        a_high, a_low, a_top, aa, ab = a_high ^ high, a_low ^ low, a_top ^ top, aa ^ first, ab ^ second
        b_high, b_low, b_top, ba, bb = b_high ^ high, b_low ^ low, b_top ^ top, ba ^ first, bb ^ second


@entry
def euclid(path: Path, a: int, b: int, bound: int, budget: int) -> tuple[int, int, int, bool]:
    """Work on two polynomials of degree at most ``bound``, in place, for about ``budget`` words.

    Returns the address of the larger, that of the smaller, the degree of the larger, and whether the smaller is zero.
    The larger is then the gcd.
    """
    a_degree, b_degree = _degree(a, bound), _degree(b, bound)
    while True:
        if a_degree < b_degree:
            a, b, a_degree, b_degree = b, a, b_degree, a_degree
        if b_degree < 0 or budget < 0:
            return a, b, a_degree, b_degree < 0
        gap = a_degree - b_degree
        aa, ab, ba, bb = _cofactors(a, a_degree, b, b_degree, gap & 63)
        upper, words = a + (gap >> 6), (a_degree >> 6) - (gap >> 6) + 1
        u, v, w, z = broadcast(path, aa), broadcast(path, ab), broadcast(path, ba), broadcast(path, bb)
        a_carry, b_carry = zeros(path), zeros(path)
        for index in range(0, words, width(path)):
            first, second = load(path, upper + index), load(path, b + index)
            result, a_carry = combine(path, first, u, second, v, a_carry)
            store(path, upper + index, result)
            result, b_carry = combine(path, first, w, second, z, b_carry)
            store(path, b + index, result)
        budget -= words + 64
        a_degree, b_degree = _degree(a, a_degree), _degree(b, b_degree)
