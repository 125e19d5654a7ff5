"""Powers modulo an ideal."""

from __future__ import annotations

import gmpy2
from gmpy2 import mpz

from polyff._runtime.cancelling import checkpoint
from qring._arith.moduli import UNINTERRUPTED_BITS, power_mod, windowed_power
from qring.quadratic._integers import lattices
from qring.quadratic._integers.elements import Pair, multiply, quick_power
from qring.quadratic._integers.lattices import Lattice
from qring.quadratic._integers.words import KERNELS

WORD_MODULUS = 1 << 63
_CHUNK_BITS = 62
_SECONDS_PER_BIT = 8e-7  # without the kernel

_ZERO = mpz(0)


def power_modulo(D: int, z: Pair, exponent: int, lattice: Lattice) -> Pair:
    """The reduced z^exponent modulo an ideal that is not zero, for an exponent of 0 or more."""
    content, index, _ = lattice
    n = content * index
    if content == 1:  # the quotient is Z/n
        return power_mod(z[0] - z[1] * lattice[2], exponent, n), _ZERO
    a, b = z = z[0] % n, z[1] % n
    if b and n < WORD_MODULUS and KERNELS.repays(exponent.bit_length() * _SECONDS_PER_BIT):
        power = _word_power(D, int(a), int(b), exponent, int(n))
    elif index == 1:
        power = _power_through_norm(D, z, exponent, n)
    else:
        power = _plain_power(D, z, exponent, n)
    return power if index == 1 else lattices.reduce(lattice, power)


def _word_power(D: int, a: int, b: int, exponent: int, n: int) -> Pair:
    step, t, m, bits = KERNELS.compiled.power, D & 1, (D >> 2) % n, exponent.bit_length()
    if bits <= _CHUNK_BITS:
        x, y = step(t, m, n, 1, 0, a, b, int(exponent), bits)
    else:
        x, y = 1, 0
        for chunk in reversed(gmpy2.unpack(mpz(exponent), _CHUNK_BITS)):
            checkpoint()
            x, y = step(t, m, n, x, y, a, b, int(chunk), _CHUNK_BITS)
    return mpz(x), mpz(y)


def _power_through_norm(D: int, z: Pair, exponent: int, n: int) -> Pair:
    """Modulo an inert prime n, every (n + 1)-th power is rational, and GMP can raise it further.

    Whether it is rational is looked at, not assumed, so the result is right for every n.
    """
    twos = gmpy2.bit_scan1(n + 1)
    odd = (n + 1) >> twos
    if exponent % odd:
        return _plain_power(D, z, exponent, n)
    high, low = divmod(exponent // odd, 1 << twos)
    first = _plain_power(D, z, odd, n)
    rest = _plain_power(D, first, low, n)
    if not high:
        return rest
    rational = _plain_power(D, first, 1 << twos, n)
    a, b = multiply(D, _plain_power(D, rational, high, n), rest)
    return a % n, b % n


def _plain_power(D: int, z: Pair, exponent: int, n: int) -> Pair:
    if not z[1] or not exponent:
        return power_mod(z[0], exponent, n), _ZERO
    t, m = D & 1, mpz(D >> 2)

    def square(x: Pair) -> Pair:
        a, b = x
        ab = a * b
        if t:
            bb = b * b
            return (a * a + m * bb) % n, (ab + ab + bb) % n
        return ((a + b) * (a + m * b) - (m + 1) * ab) % n, (ab + ab) % n

    def product(x: Pair, y: Pair) -> Pair:
        a, b = multiply(D, x, y)
        return a % n, b % n

    is_quick = exponent.bit_length() <= _CHUNK_BITS and n.bit_length() <= UNINTERRUPTED_BITS
    return (quick_power if is_quick else windowed_power)(z, exponent, square, product)
