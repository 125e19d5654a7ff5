"""Euclid's algorithm, stopped part of the way. Long forms, Cornacchia's algorithm and the ring gcd all rest on it."""

from __future__ import annotations

from typing import Any, TypeAlias

import gmpy2
from gmpy2 import mpz

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.policy import Kernels

KERNELS = Kernels("Euclid's algorithm", "qring._arith.euclid_kernel", 0.7, in_loops=True)

_WORD_BITS = 62
_HALVED_BITS = 4096  # longer numbers are cut in halves
_LEAST_GAIN = 12  # fewer bits are removed sooner by single steps
_PACKED_GAIN = 128  # from so many bits, packing repays its gcd
_SECONDS_PER_BIT = 1.2e-7  # of single steps

_State: TypeAlias = tuple[Any, Any, Any, Any]


def partial_euclid(a: Any, b: Any, bound: Any) -> _State:
    """(r0, r1, v0, v1): the first remainder r1 <= bound of Euclid's algorithm on a > b >= 0, and the one before it.

    Each r is v*b modulo a, and r0*v1 - r1*v0 is a with the sign of v1. The results are of type int or mpz.

    >>> partial_euclid(89, 34, 9)
    (13, 8, 3, -5)
    """
    bits = bound.bit_length()
    if a.bit_length() > _HALVED_BITS:
        (r0, _, v0), (r1, _, v1) = _by_halves(mpz(a), mpz(b), bits)
    else:
        r0, r1, v0, v1 = _by_words(a, b, bits)
    while r1 > bound:
        quotient, remainder = divmod(r0, r1)
        r0, r1, v0, v1 = r1, remainder, v1, v0 - quotient * v1
    return r0, r1, v0, v1


def _by_words(a: Any, b: Any, bits: int) -> _State:
    """The state when r1 is first below 2^bits."""
    r0, r1, v0, v1 = a, b, 0, 1
    gain = b.bit_length() - bits
    if gain >= _LEAST_GAIN and KERNELS.repays(gain * _SECONDS_PER_BIT):
        if a.bit_length() <= _WORD_BITS:
            return KERNELS.compiled.word_steps(int(a), int(b), bits)
        r0, r1, v0, v1 = _lehmer(a, b, bits)
        while r1.bit_length() >= bits + _LEAST_GAIN:  # the leading words could not tell a quotient
            quotient, remainder = divmod(r0, r1)
            r0, r1, v0, v1 = r1, remainder, v1, v0 - quotient * v1
            s0, s1, w0, w1 = _lehmer(r0, r1, bits)
            u0, u1 = (s0 - w0 * r1) // r0, (s1 - w1 * r1) // r0
            r0, r1, v0, v1 = s0, s1, u0 * v0 + w0 * v1, u1 * v0 + w1 * v1
    elif gain >= _PACKED_GAIN and gmpy2.gcd(a, b).bit_length() <= bits:
        return _packed(a, b, bits)
    least = 1 << bits
    while r1 >= least:
        quotient, remainder = divmod(r0, r1)
        r0, r1, v0, v1 = r1, remainder, v1, v0 - quotient * v1
    return r0, r1, v0, v1


def _packed(a: Any, b: Any, bits: int) -> _State:
    """``_by_words`` with each cofactor in the low bits of its remainder, so that a step is one operation.

    Every |v| is at most a / 2^bits, which keeps it from changing a quotient. No remainder may be 0.
    """
    shift = a.bit_length() - bits + 2
    half = mpz(1) << shift - 1
    first, second, least = mpz(a) << shift, (mpz(b) << shift) + 1, (mpz(1) << bits + shift) - half
    while second >= least:
        first, second = second, first % second
    r0, r1 = first + half >> shift, second + half >> shift
    return r0, r1, first - (r0 << shift), second - (r1 << shift)


def _lehmer(a: Any, b: Any, bits: int) -> _State:
    """The state after the steps that the kernel is sure of."""
    size = a.bit_length() // 32 * 4 + 12  # in bytes, with two limbs to spare
    rows = bytearray(a.to_bytes(size, "little") + b.to_bytes(size, "little") + bytes(size) + b"\1".ljust(size, b"\0"))
    sign = KERNELS.compiled.lehmer(rows, bits)
    r0, r1, v0, v1 = gmpy2.unpack(mpz.from_bytes(rows, "little"), 8 * size)
    return (r0, r1, -v0, v1) if sign > 0 else (r0, r1, v0, -v1)


def _by_halves(a: mpz, b: mpz, bits: int) -> tuple[tuple[Any, Any, Any], tuple[Any, Any, Any]]:
    """Two rows (r, u, v) with r = ua + vb: the first remainder below 2^bits, after the one before it.

    To remove k bits it takes only the leading 2k, as long as both numbers stay well above their cofactors. They are
    then positive whatever the lower bits are, and that makes each subtraction so far one that Euclid makes too.
    """
    length = a.bit_length()
    if length <= _HALVED_BITS:
        r0, r1, v0, v1 = _by_words(a, b, bits)
        return (r0, (r0 - v0 * b) // a, v0), (r1, (r1 - v1 * b) // a, v1)
    u0, v0, u1, v1 = 1, 0, 0, 1
    while b.bit_length() > bits:
        checkpoint()
        gain = min(a.bit_length() - bits, length // 4, a.bit_length() // 2) - 2
        shift = a.bit_length() - 2 * gain - 2
        top_a, top_b = a >> shift, b >> shift
        if gain >= _LEAST_GAIN and top_a > top_b and top_b.bit_length() > gain + 2:
            (r0, p, q), (r1, r, s) = _by_halves(top_a, top_b, gain + 2)
            r1, r, s = r1 + r0, r + p, s + q  # the last subtraction went too far
            low_a, low_b = gmpy2.f_mod_2exp(a, shift), gmpy2.f_mod_2exp(b, shift)
            a, b = (r0 << shift) + p * low_a + q * low_b, (r1 << shift) + r * low_a + s * low_b
            u0, v0, u1, v1 = p * u0 + q * u1, p * v0 + q * v1, r * u0 + s * u1, r * v0 + s * v1
            if (a, abs(v0)) < (b, abs(v1)):  # of two equal numbers, the later one is still being divided
                a, b, u0, v0, u1, v1 = b, a, u1, v1, u0, v0
        quotient, remainder = divmod(a, b)
        a, b, u0, v0, u1, v1 = b, remainder, u1, v1, u0 - quotient * u1, v0 - quotient * v1
    return (a, u0, v0), (b, u1, v1)
