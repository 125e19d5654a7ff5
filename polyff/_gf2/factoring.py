"""Irreducibility and factors of GF(2) polynomials, given as integers."""

from __future__ import annotations

import random
from collections.abc import Iterator
from math import isqrt

from polyff._arith.words import factor_word
from polyff._gf2 import arithmetic
from polyff._gf2.paths import SHORT_DEGREE, choose_short
from polyff._gf2.plain import X, degree, degrees, derivative, reverse, square_root
from polyff._runtime.cancelling import checkpoint

# ``python -m benchmarks.tuning gf2`` checks the growth, and ``sieve_depth``.
# Each block of degrees, which costs one gcd, ends this many times higher than it starts.
BLOCK_GROWTH = 3
_FIRST_BLOCK = 12
# A block that holds several factors is cut into this many parts,
_PARTS = 8
# unless it is this short, or their product has at most this degree: then it is searched one degree at a time.
_SHORT_BLOCK = 64
_SMALL_DEGREE = 1024
# Times the degree, what Python's integers take on average for a short polynomial.
TEST_SECONDS = 2e-6
_FACTORING_SECONDS = 1e-5


def sieve_depth(r: int) -> int:
    """The degree to which it pays to look for factors of a trinomial before the r squarings of the full test.

    Trying degree d removes one candidate in d, and costs about 2 sqrt(S M), where S is the time of a squaring and M of
    a product. So the search should stop near r S / (2 sqrt(S M)). M/S grows as r^0.585, which gives r^0.71; the
    exponent is rounded to 3/4 so that every machine computes the same integer.
    """
    return min(r // 2, max(_FIRST_BLOCK, isqrt(isqrt(r**3)) // 3))


def rabin_residue(modulus: arithmetic.Modulus) -> int | None:
    """None if the modulus, of degree r >= 2, is irreducible. Otherwise x^(2^r) + x modulo it, which may be zero.

    f is irreducible when it divides x^(2^r) + x, and is coprime to x^(2^(r/q)) + x for each prime q dividing r.
    """
    f = modulus.polynomial
    r = degree(f)
    power, done, earlier = X, 0, []
    for prime in reversed(factor_word(r)):
        power, done = modulus.square(power, r // prime - done), r // prime
        earlier.append(power)
    if residue := modulus.square(power, r - done) ^ X:
        return residue
    return None if all(arithmetic.gcd(f, power ^ X) == 1 for power in earlier) else 0


def swan_excludes(r: int, s: int) -> bool:
    """Whether x^r + x^s + 1 has an even number of irreducible factors, counted with multiplicity (Swan's theorem)."""
    if r % 2 == 0:
        return s % 2 == 0 or (r != 2 * s and r * s // 2 % 4 in (0, 1))
    even = r - s if s % 2 else s
    return (r % 8 in (3, 5)) != (2 * r % even == 0)


def with_low_terms(f: int) -> int:
    """f or its reciprocal, whichever reduces faster. They are irreducible together, and have the same order."""
    return min(f, reverse(f))


def is_irreducible(f: int) -> bool:
    r = degree(f)
    if r < 2:
        return r == 1
    weight = f.bit_count()
    if f % 2 == 0 or weight % 2 == 0:
        return False
    if r <= SHORT_DEGREE and (kernels := choose_short(TEST_SECONDS * r)):
        return kernels.is_irreducible(f)
    if weight == 3 and swan_excludes(r, degrees(f)[1]):
        return False
    modulus = arithmetic.modulus(with_low_terms(f), r)
    # One gcd costs a few per cent of the test, and most polynomials have a small factor.
    depth = min(r // 2, r.bit_length() if r <= SHORT_DEGREE else 2 * r.bit_length())
    scan = modulus.scan(0, singly=False)
    if scan.advance(depth) != 1 and scan.done < r:  # from r on, f itself may be what it has found
        return False
    return rabin_residue(modulus) is None


def _equal_degree_factors(f: int, size: int) -> list[int]:
    """The factors of a product of distinct irreducible polynomials of one degree, by Cantor and Zassenhaus's method."""
    rng, pending, found = random.Random(0), [f], []
    while pending:
        f = pending.pop()
        if degree(f) == size:
            found.append(f)
            continue
        modulus, common = arithmetic.modulus(f, size), 1
        while common in (1, f):
            checkpoint()
            element = trace = rng.getrandbits(degree(f))
            length = 1
            for bit in f"{size:b}"[1:]:  # the trace is the sum of the first `length` conjugates
                trace, length = trace ^ modulus.square(trace, length), 2 * length
                if bit == "1":
                    trace, length = element ^ modulus.square(trace), length + 1
            common = arithmetic.gcd(f, trace)
        pending += [common, arithmetic.divide(f, common)[0]]
    return sorted(found)


def _rising_factors(f: int, done: int, limit: int, block: int = 0, terms: list[int] | None = None) -> Iterator[int]:
    """The irreducible factors of f, rising, at least as far as the degree ``limit``.

    f has no factor of degree ``done`` or less. If it is not square-free, only the first result counts. Blocks of
    degrees have the length ``block``, or grow if that is 0.
    """
    rest, scan = f, None
    while 2 * (done + 1) <= degree(rest):
        if done >= limit:
            return
        checkpoint()
        end = min(limit, degree(rest) // 2)
        scan = scan or arithmetic.modulus(f, end, terms).scan(done, singly=block == 1)
        if block != 1:
            end = min(end, done + block if block else max(_FIRST_BLOCK, BLOCK_GROWTH * done))
        common = scan.advance(end)
        start, done = done, scan.done
        if common != 1 and rest is not f:
            common = arithmetic.gcd(common, rest)
        if common == 1:
            continue
        if block == 1 or done == start + 1:
            yield from _equal_degree_factors(common, done)
        else:
            singly = done - start <= _SHORT_BLOCK or degree(common) <= _SMALL_DEGREE
            yield from _rising_factors(common, start, done, 1 if singly else (done - start) // _PARTS)
        rest = arithmetic.divide(rest, common)[0]
    if rest != 1:
        yield rest


def small_factor(f: int, done: int, limit: int, terms: list[int] | None = None) -> int | None:
    """The least irreducible factor of f, if its degree is at most ``limit``. f has none of degree ``done`` or less."""
    factor = next(_rising_factors(f, done, limit, terms=terms), None)
    return factor if factor is not None and degree(factor) <= limit else None


def smallest_factor(f: int) -> int:
    """The least irreducible factor of a polynomial of positive degree: of least degree, then least as an integer."""
    if f % 2 == 0:
        return X
    if f.bit_count() % 2 == 0:
        return X ^ 1
    if degree(f) <= SHORT_DEGREE and (kernels := choose_short(TEST_SECONDS * degree(f))):
        return kernels.factors(f)[0][0]
    depth = sieve_depth(degree(f))
    if factor := small_factor(f, 1, depth):
        return factor
    return f if is_irreducible(f) else next(_rising_factors(f, max(depth, 1), degree(f)))


def square_free_parts(f: int) -> Iterator[tuple[int, int]]:
    """Coprime square-free polynomials of positive degree, with the multiplicities that make their product f."""
    if power_of_x := degree(f & -f):
        yield X, power_of_x
        f >>= power_of_x
    scale = 1
    while f != 1:
        if slope := derivative(f):
            repeated = arithmetic.gcd(f, slope)
            # `odd` holds once each factor whose multiplicity is odd and at least `count`; `f` keeps what is left.
            odd, f, count = arithmetic.divide(f, repeated)[0], repeated, 1
            while odd != 1:
                checkpoint()
                further = arithmetic.gcd(odd, f) if f != 1 else 1
                if further != odd:
                    yield arithmetic.divide(odd, further)[0], count * scale
                odd, f, count = further, arithmetic.divide(f, arithmetic.multiply(further, further))[0], count + 2
        f, scale = square_root(f), 2 * scale


def factors(f: int) -> list[tuple[int, int]]:
    """The irreducible factors of a non-zero polynomial, rising, each with its multiplicity."""
    if 0 < degree(f) <= SHORT_DEGREE and (kernels := choose_short(_FACTORING_SECONDS * degree(f))):
        return kernels.factors(f)
    found: list[tuple[int, int]] = []
    for part, multiplicity in square_free_parts(f):
        if is_irreducible(part):
            found.append((part, multiplicity))
        else:
            found += [(factor, multiplicity) for factor in _rising_factors(part, 0, degree(part))]
    return sorted(found)
