"""Bounded factoring of the integers that orders and periods depend on."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from typing import NamedTuple

import gmpy2

from polyff._arith.flint_sieve import sieved_primes
from polyff._arith.galois_table import listed_factors
from polyff._arith.primes import primes
from polyff._arith.words import WORD, factor_word
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.isolation import run_isolated
from polyff._runtime.lazy import load

_COMPLETE_BITS = 150  # numbers up to this size are factored completely
_SMOOTH_BITS = 2500  # up to this size, they are searched for factors of about _FACTOR_BITS
_FACTOR_BITS = 40
# FLINT cannot be interrupted, so these keep each call in this process to about half a second.
_IN_PROCESS_BITS = 1000  # for that search
_CURVES_BITS = 120  # up to this size, curves split any composite sooner than a process starts
PROOF_BITS = 700  # a prime that we find is proved up to this size
_COFACTOR_BITS = 12_000  # what is left of 2^r - 1 is tested up to this size, and used as a prime if it passes
_TRIAL_BOUND = 1 << 16
_TRIAL_MULTIPLES = 1 << 15  # of d, in the candidates k d + 1 for a factor of 2^d - 1
_TESTED_EXPONENTS = 2300  # below this, Lucas and Lehmer's test takes far less time than importing SymPy


class Factored(NamedTuple):
    """Primes that divide a number, and what is left of it without them."""

    primes: tuple[int, ...]
    rest: int

    def exponents(self, n: int) -> dict[int, int]:
        return {prime: gmpy2.remove(n, prime)[1] for prime in self.primes}


def _passes_bpsw(n: int) -> bool:
    return n > 1 and gmpy2.is_strong_bpsw_prp(n)


def _without(n: int, candidates: Iterable[int]) -> Factored:
    dividing = []
    for prime in sorted(set(candidates)):
        rest, count = gmpy2.remove(n, prime)
        if count:
            dividing.append(prime)
            n = int(rest)
    return Factored(tuple(dividing), n)


@functools.lru_cache(maxsize=256)
def _search(n: int) -> tuple[int, ...]:
    """The primes of n that a bounded effort finds and proves."""
    if n < WORD:
        return tuple(factor_word(n))
    checkpoint()
    if n.bit_length() <= PROOF_BITS and load("flint").fmpz(n).is_prime():
        return (n,)
    return tuple(prime for part in _parts(n) if part < n for prime in _search(part))


def _parts(n: int) -> list[int]:
    """Divisors that hold every prime of n among them. n itself says that the effort found none smaller."""
    bits = n.bit_length()
    if bits <= _COMPLETE_BITS:
        parts = _by_curves(n, bits // 2 + 2 if bits <= _CURVES_BITS else _FACTOR_BITS)
        if parts == [n]:
            parts = sieved_primes(n) or parts
        factor_bits = bits // 2
        while parts == [n]:  # the sieve cannot run here, and curves need no file
            parts = run_isolated(_by_curves, n, factor_bits, description="factoring")
            factor_bits += 5
        return parts
    if bits <= _IN_PROCESS_BITS:
        return _by_curves(n, _FACTOR_BITS)
    if (common := gmpy2.gcd(n, gmpy2.primorial(_TRIAL_BOUND))) > 1:
        small = [prime for prime in primes(2, _TRIAL_BOUND) if common % prime == 0]
        return [*small, _without(n, small).rest]
    if bits > _SMOOTH_BITS or _passes_bpsw(n):
        return [n]
    return run_isolated(_by_curves, n, _FACTOR_BITS, description="factoring")


def _by_curves(n: int, factor_bits: int) -> list[int]:
    return [int(part) for part, _ in load("flint").fmpz(n).factor_smooth(factor_bits, 0)]


def _given(n: int, known: tuple[int, ...]) -> list[int]:
    """The primes of n that the known divisors lead to. One that the caller gave, and that passes BPSW, is trusted."""
    found = [divisor for divisor in known if n % divisor == 0 and _passes_bpsw(divisor)]
    rest = _without(n, found).rest
    parts = _split_by(rest, known)
    return found if parts == [rest] else found + [prime for part in parts for prime in _search(part)]


def _split_by(n: int, known: tuple[int, ...]) -> list[int]:
    """Numbers whose product is n, which no known divisor splits further."""
    common = next((g for divisor in known if 1 < (g := int(gmpy2.gcd(divisor, n))) < n), None)
    if common is None:
        return [n]
    rest, count = gmpy2.remove(n, common)
    return _split_by(common, known) * count + (_split_by(int(rest), known) if rest > 1 else [])


def factor_bounded(n: int, known: tuple[int, ...] = ()) -> Factored:
    """Factor a positive integer as far as the known divisors and a bounded effort go."""
    given = _without(n, _given(n, known))
    return _without(n, given.primes + _search(given.rest))


@functools.lru_cache(maxsize=256)
def is_mersenne_exponent(r: int) -> bool:
    """Whether 2^r - 1 is prime. For a large r, whether it is in SymPy's list of the known ones."""
    if r < 64:
        return _passes_bpsw((1 << r) - 1)  # a proof at this size
    if not gmpy2.is_prime(r):
        return False
    if r < _TESTED_EXPONENTS:
        n, term = gmpy2.bit_mask(r), gmpy2.mpz(4)
        for _ in range(r - 2):
            term = (term * term - 2) % n
        return bool(term == 0)
    return r in load("sympy.ntheory.primetest").MERSENNE_PRIME_EXPONENTS


def _table_primes(d: int) -> list[int]:
    """The entries for 2^d - 1 in galois's copy of the Cunningham tables that pass our own test."""
    return [entry for entry in listed_factors(d) if _passes_bpsw(entry)]


@functools.lru_cache(maxsize=1024)
def factor_group_order(r: int, known: tuple[int, ...] = ()) -> Factored:
    """Factor 2^r - 1, as far as the table, the known divisors and a bounded effort go."""
    n = (1 << r) - 1
    if is_mersenne_exponent(r):
        return Factored((n,), 1)
    found = _without(n, _table_primes(r))
    found = _without(n, [*found.primes, *_given(found.rest, known)])
    if found.rest == 1:
        return found
    listed, new = list(found.primes), gmpy2.mpz(found.rest)
    for prime in factor_word(r):
        checkpoint()
        part = factor_group_order(r // prime, known)
        listed += part.primes
        while (shared := gmpy2.gcd(new, (1 << r // prime) - 1)) > 1:
            new //= shared
    if new > 1 and r > 64:  # each prime that is left is 1 modulo r
        candidates = range(r + 1, r * _TRIAL_MULTIPLES, r)
        listed += [q for q in candidates if q % 2 and gmpy2.powmod(2, r, q) == 1 and _passes_bpsw(q)]
    listed += _search(_without(int(new), listed).rest)
    last = _without(int(new), listed).rest
    # Every divisor of this part passes the strong test to base 2, so base 3 takes its place beside BPSW.
    if PROOF_BITS < last.bit_length() <= _COFACTOR_BITS and gmpy2.is_strong_prp(last, 3) and _passes_bpsw(last):
        listed.append(last)
    return _without(n, listed)
