"""Mersenne numbers: trial factoring, and the Lucas-Lehmer test."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import SupportsIndex

import gmpy2
from gmpy2 import mpz

from polyff._arith.primes import primes
from polyff._arith.words import factor_word
from polyff._runtime.arguments import as_choice, as_integer
from polyff._runtime.limits import Limit
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring._arith.limits import LUCAS_LEHMER, MERSENNE_CANDIDATES
from qring.primality import Status, Verdict
from qring.proofs._mersenne.sequence import MULTIPLICATIONS, State, advance

EXPONENT = Limit("the exponent of a Mersenne number", (1 << 32) - 1, lifts=False)

_METHOD = "lucas-lehmer"
_SIEVE_LENGTH = 1 << 17
_CANDIDATES_PER_SIEVE_PRIME = 16  # the sieve goes up to the number of candidates over this


@dataclass(frozen=True, slots=True, repr=False, eq=False)
class MersenneVerdict(Verdict):
    """A ``Verdict`` on 2^p - 1.

    Attributes:
        residue: The low 64 bits of the last term, which GIMPS reports as ``f"{residue:016X}"``. It is 0 for a
            prime, and None if the sequence was not run.
    """

    residue: int | None = None


def lucas_lehmer(
    p: SupportsIndex,
    *,
    trial_bits: SupportsIndex = 0,
    multiplication: str = "auto",
    timeout: float | None = None,
    force: bool = False,
) -> MersenneVerdict:
    """Decide whether 2^p - 1 is prime.

    Args:
        p: The exponent, below 2^32. A composite p gives a factor at once.
        trial_bits: First look for a factor below 2^trial_bits, as ``mersenne_factor`` does.
        multiplication: ``"exact"`` squares with GMP. ``"transform"`` squares by a weighted floating-point transform,
            whose round-off is checked at every step; it gives the same residue several times sooner. ``"auto"``
            takes the faster. With ``NUMBA_DISABLE_JIT`` set, all three are exact.
        force: Run the sequence even for p above 15000000, and lift the limit of ``mersenne_factor``.

    The theorem of Lucas and Lehmer: for an odd prime p, 2^p - 1 is prime if and only if p - 2 steps s -> s^2 - 2
    take 4 to 0 modulo 2^p - 1.

    >>> lucas_lehmer(127).status
    Status.PRIME
    >>> print(lucas_lehmer(11))
    composite (lucas-lehmer; residue 00000000000006C8)
    >>> lucas_lehmer(11, trial_bits=10).factor
    23
    >>> lucas_lehmer(4421, multiplication="transform") == lucas_lehmer(4421, multiplication="exact")
    True
    """
    p, trial_bits = _exponent(p), as_integer(trial_bits, "trial_bits", minimum=0)
    multiplication = as_choice(multiplication, "multiplication", MULTIPLICATIONS)
    with within(timeout, f"the Lucas-Lehmer test of 2^{p} - 1"):
        return _decide(p, trial_bits, multiplication, force)


def _decide(p: int, trial_bits: int, multiplication: str, force: bool) -> MersenneVerdict:
    if p < 2:
        return MersenneVerdict(Status.NEITHER, _METHOD)
    if p == 2:
        return MersenneVerdict(Status.PRIME, _METHOD, reason="3 is prime; the sequence serves odd p only")
    divisor = min(factor_word(p))
    if divisor < p:
        return _factored((1 << divisor) - 1, f"the exponent is a multiple of {divisor}")
    factor = mersenne_factor(p, trial_bits, force=force)
    if factor is not None:
        return _factored(factor, "trial factoring")
    LUCAS_LEHMER.check(p, force)
    return conclude(advance(State(p), p - 2, multiplication))


def conclude(last: State) -> MersenneVerdict:
    """The verdict that the last state of the sequence gives."""
    if last.steps_left:
        raise ValueError(f"the sequence has {last.steps_left} steps left")
    residue = last.term & ((1 << 64) - 1)
    status = Status.COMPOSITE if last.term else Status.PRIME
    return MersenneVerdict(status, _METHOD, reason=f"residue {residue:016X}", residue=residue)


def _exponent(p: SupportsIndex) -> int:
    p = as_integer(p, "p", minimum=0)
    EXPONENT.check(p)
    return p


def _factored(factor: int, reason: str) -> MersenneVerdict:
    return MersenneVerdict(Status.COMPOSITE, _METHOD, witness=factor, factor=factor, reason=reason)


def mersenne_factor(
    p: SupportsIndex, bits: SupportsIndex, *, timeout: float | None = None, force: bool = False
) -> int | None:
    """The least proper factor of 2^p - 1, for a prime p, if it is below 2^bits. Otherwise None.

    Raises:
        ValueError: p is not prime.
        LimitError: There are more than 2^40 values of k to try, and ``force`` is false.

    By Fermat and Euler each factor is 2kp + 1, and is 1 or 7 modulo 8.

    >>> mersenne_factor(67, 30), mersenne_factor(67, 27)
    (193707721, None)
    """
    p, bits = _exponent(p), as_integer(bits, "bits", minimum=0)
    if p < 2 or min(factor_word(p)) < p:
        raise ValueError(f"p must be prime, not {p}")
    bits = min(bits, (p + 1) // 2)  # the least factor is at most the square root
    step = 2 * p
    last = ((1 << bits) - 2) // step
    most_bits = (MERSENNE_CANDIDATES.most * step).bit_length() - 1
    MERSENNE_CANDIDATES.check(last, force, f"for p = {p} that allows factors of {most_bits} bits")
    with within(timeout, f"trial factoring of 2^{p} - 1"):
        return _least_factor(p, last)


def _least_factor(p: int, last: int) -> int | None:
    """Among the 2kp + 1 with k up to ``last``."""
    step = 2 * p
    # Each class of k that is struck out: (a modulus, k modulo it).
    classes = [(4, k) for k in range(4) if (k * step + 1) % 8 in (3, 5)]
    sieve_bound = min(step, min(last, _SIEVE_LENGTH) // _CANDIDATES_PER_SIEVE_PRIME)
    classes += [(prime, pow(-step, -1, prime)) for prime in primes(2, sieve_bound) if step % prime]
    two, exponent = mpz(2), mpz(p)
    with Progress("trial factoring", min(last, 1 << 62), "k") as progress:
        for first in range(1, last + 1, _SIEVE_LENGTH):
            length = min(_SIEVE_LENGTH, last + 1 - first)
            alive = bytearray([1]) * length
            for modulus, k in classes:
                start = (k - first) % modulus
                alive[start::modulus] = bytes(len(range(start, length, modulus)))
            for candidate in itertools.compress(itertools.count(first * step + 1, step), alive):
                if gmpy2.powmod(two, exponent, candidate) == 1:
                    return candidate
            progress.update(length)
    return None
