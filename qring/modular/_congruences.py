"""The extended Euclidean algorithm as a table, Chinese remainders, Jacobi's symbol and Korselt's criterion."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple, SupportsIndex

import gmpy2
from gmpy2 import mpz

from polyff._arith.primes import primes
from polyff._arith.words import WORD, factor_word
from polyff._runtime.arguments import Divisors, as_divisors, as_integer, brief, decimal
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.limits import Limit
from polyff._runtime.timeouts import within
from qring._arith.moduli import power_mod
from qring._arith.remainders import inconsistent, paired
from qring.primality import is_prime
from qring.primality._rounds import TEST_SIZE

_TABLE_SIZE = Limit("a table of Euclid's algorithm", 1 << 15, "{} bits")  # it grows with the square: 100 MB here


class EuclidRow(NamedTuple):
    """remainder = s*a + t*b. The quotient is the one that left this remainder; the first two rows have none."""

    quotient: int | None
    remainder: int
    s: int
    t: int


class EuclidTable(tuple[EuclidRow, ...]):
    """The rows of the extended Euclidean algorithm, down to the remainder 0."""

    __slots__ = ()

    @property
    def gcd(self) -> int:
        """The last remainder that is not 0, without its sign."""
        return abs(self[-2].remainder)

    @property
    def bezout(self) -> tuple[int, int]:
        """The (s, t) with s*a + t*b = gcd."""
        _, remainder, s, t = self[-2]
        return (-s, -t) if remainder < 0 else (s, t)

    def __repr__(self) -> str:
        cells = [EuclidRow._fields, *(["" if value is None else decimal(value) for value in row] for row in self)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in cells)


def euclid_table(
    a: SupportsIndex, b: SupportsIndex, *, timeout: float | None = None, force: bool = False
) -> EuclidTable:
    """Every step of the extended Euclidean algorithm.

    >>> euclid_table(160, 9)
    quotient  remainder   s    t
                    160   1    0
                      9   0    1
          17          7   1  -17
           1          2  -1   18
           3          1   4  -71
           2          0  -9  160
    """
    a, b = as_integer(a, "a"), as_integer(b, "b")
    _TABLE_SIZE.check(min(a.bit_length(), b.bit_length()), force)
    rows = [EuclidRow(None, a, 1, 0), EuclidRow(None, b, 0, 1)]
    with within(timeout, "the table"):
        while rows[-1].remainder:
            checkpoint()
            old, new = rows[-2:]
            quotient, remainder = divmod(old.remainder, new.remainder)
            rows.append(EuclidRow(quotient, remainder, old.s - quotient * new.s, old.t - quotient * new.t))
    return EuclidTable(rows)


def crt(residues: Iterable[SupportsIndex], moduli: Iterable[SupportsIndex]) -> int:
    """The least x >= 0 with the given remainders. It is unique modulo the lcm of the moduli.

    Args:
        residues: The remainders.
        moduli: One for each, from 1 up. They may share factors.

    Raises:
        NoSolutionError: The congruences contradict each other.

    >>> crt([2, 3, 2], [3, 5, 7])
    23
    """
    x, lcm = mpz(0), mpz(1)
    for residue, modulus in paired(residues, moduli):
        residue, modulus = as_integer(residue, "a residue"), as_integer(modulus, "a modulus", minimum=1)
        common, inverse, _ = gmpy2.gcdext(lcm, modulus)
        if (residue - x) % common:
            raise inconsistent(residue, modulus)
        x += lcm * ((residue - x) // common * inverse % (modulus // common))
        lcm *= modulus // common
    return int(x)


def jacobi(a: SupportsIndex, n: SupportsIndex) -> int:
    """The Jacobi symbol (a/n). For a prime n it is Legendre's.

    Raises:
        ValueError: n is even or negative. ``kronecker`` takes those too.

    >>> jacobi(3, 11), jacobi(2, 11)
    (1, -1)
    """
    a, n = as_integer(a, "a"), as_integer(n, "n")
    if n < 1 or n % 2 == 0:
        fault = "even" if n % 2 == 0 else "negative"
        raise ValueError(f"the Jacobi symbol needs a positive odd modulus, but {brief(n)} is {fault}")
    return gmpy2.jacobi(a, n)


def kronecker(a: SupportsIndex, n: SupportsIndex) -> int:
    """The Kronecker symbol (a/n), which extends Jacobi's to every integer n.

    It is multiplicative in n. (a/2) is 0 for even a, 1 for a = 1 or 7 modulo 8, and -1 otherwise. (a/-1) is -1 just for
    a < 0, and (a/0) is 1 for a = 1 or -1, and 0 otherwise. For a discriminant D and a prime p, (D/p) is 1 if p splits,
    and -1 if it is inert.

    >>> [kronecker(-7, p) for p in (2, 3, 7)]
    [1, -1, 0]
    """
    return gmpy2.kronecker(as_integer(a, "a"), as_integer(n, "n"))


def is_carmichael(
    n: SupportsIndex, *, factors: Divisors = None, timeout: float | None = None, force: bool = False
) -> bool:
    """Whether n is composite and a^n = a modulo n for every a.

    Args:
        n: Any integer.
        factors: Known divisors of n.

    By Korselt's criterion, that is so when n is squarefree and p - 1 divides n - 1 for each of its primes p.
    The bases that n passes also split it, so large Carmichael numbers need no general factoring.

    >>> [n for n in range(2000) if is_carmichael(n)]
    [561, 1105, 1729]
    """
    n, divisors = as_integer(n, "n"), as_divisors(factors)
    with within(timeout, "Korselt's criterion"):
        if n < 3 or n % 2 == 0:
            return False
        TEST_SIZE.check(n.bit_length(), force)
        if power_mod(2, n - 1, n) != 1 or is_prime(n, force=force):
            return False
        found, pending = [], [mpz(n)]
        while pending:
            part = pending.pop()
            if part < WORD:
                found += [prime for prime, exponent in factor_word(int(part)).items() for _ in range(exponent)]
            elif is_prime(part, force=force):
                found.append(part)
            elif (divisor := _split_if_carmichael(part, n, divisors)) is None:
                return False
            else:
                pending += [divisor, part // divisor]
    return len(set(found)) == len(found) and all((n - 1) % (prime - 1) == 0 for prime in found)


def _split_if_carmichael(part: Any, n: int, divisors: tuple[int, ...]) -> Any:
    """A proper divisor of a composite part of n, or None on finding that n is no Carmichael number."""
    for known in divisors:
        if 1 < (divisor := gmpy2.gcd(known, part)) < part:
            return divisor
    if gmpy2.is_power(part):
        return None
    twos = gmpy2.bit_scan1(n - 1)
    for base in primes(2):
        if part % base == 0:
            return base
        value = power_mod(base, (n - 1) >> twos, part)
        for _ in range(twos):
            checkpoint()
            if 1 < (divisor := gmpy2.gcd(value - 1, part)) < part:
                return divisor
            value = value * value % part
        if value != 1:
            break
    return None
