"""Primality of ring elements, and random prime elements."""

from __future__ import annotations

import dataclasses
import itertools
import random
from collections.abc import Callable, Iterable
from math import isqrt
from typing import TYPE_CHECKING, Any, SupportsIndex

import gmpy2

from polyff._runtime.arguments import Rng, as_integer, as_rng
from polyff._runtime.progress import Progress
from qring import primality
from qring._arith.limits import RANDOM_PRIME
from qring.errors import NoSolutionError, UndecidedError
from qring.primality import Status, Verdict
from qring.primality._rounds import first_witness, run_test
from qring.quadratic._quotients.moduli import modulus_of

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing

_LISTED_NORM_BITS = 12  # so few norms may hold no prime element, and only trying them all can tell
_DRAWS_PER_BIT = 5000


def named_test(
    method: str, z: QuadraticInteger, rounds: SupportsIndex, bases: Iterable[Any] | None, rng: Rng, force: bool
) -> Verdict:
    ideal = z._ring.ideal(z)
    return run_test(method, modulus_of(ideal) if ideal.norm() > 1 else None, rounds, bases, rng, force)


def through_norm(z: QuadraticInteger, decide: Callable[[int], Verdict], force: bool = False) -> Verdict:
    """An element is prime when its norm is, or when it is an associate of a rational prime that stays prime.

    ``decide`` tests that one integer. The witness of a composite is a base that fails the strong test in the ring.
    """
    ring, norm = z._ring, abs(z.norm())
    if norm < 2:
        return Verdict(Status.NEITHER, "norm")
    content = int(gmpy2.gcd(z._a, z._b))
    if content == 1:
        verdict = decide(norm)
        if verdict:
            return verdict
    elif content * content != norm:
        return Verdict(Status.COMPOSITE, "norm", witness=ring(content), factor=ring(content))
    elif gmpy2.kronecker(ring.discriminant, content) < 0:
        verdict = decide(content)
        if verdict:
            return verdict
    else:
        verdict = primality.is_prime(content, force=force)
        if verdict:
            splits = "splits" if ring.discriminant % content else "ramifies"
            splits = splits if ring.conductor % content else "divides the conductor"
            zero_divisor = ring.primes_above(content)[0]._numerators()[1]
            return Verdict(Status.COMPOSITE, "norm", witness=zero_divisor, reason=f"a rational prime that {splits}")
    if content == 1:  # the residues are the integers modulo the norm, so an integer's witness carries over
        verdict = verdict if verdict.method in ("bpsw", "trial division") else _with_strong_witness(verdict, z)
        return dataclasses.replace(verdict, witness=ring(verdict.witness), factor=None, reason="the norm is composite")
    if verdict.factor is not None:
        return dataclasses.replace(verdict, witness=ring(verdict.factor), factor=ring(verdict.factor))
    return _with_strong_witness(verdict, z)


def _with_strong_witness(verdict: Verdict, z: QuadraticInteger) -> Verdict:
    modulus, source = modulus_of(z._ring.ideal(z)), random.Random(0)
    if modulus.size % 2 == 0:
        return dataclasses.replace(verdict, witness=modulus.lift(modulus.even_zero_divisor()))
    bases = (modulus.residue(source.randrange(1, int(modulus.size))) for _ in itertools.count())
    return dataclasses.replace(verdict, witness=first_witness("miller-rabin", modulus, bases))


def random_prime(ring: QuadraticRing, bits: SupportsIndex, rng: Rng, force: bool) -> QuadraticInteger:
    bits, source = as_integer(bits, "bits", minimum=2), as_rng(rng)
    RANDOM_PRIME.check(bits, force)
    if bits <= _LISTED_NORM_BITS:
        return _small_prime(ring, bits, source)
    # Four times the norm of (u + v sqrt(D))/2 is u^2 - D v^2.
    reach, height = isqrt(4 << bits), isqrt((4 << bits) // abs(ring.discriminant))
    with Progress("random prime", unit="candidate") as progress:
        for _ in range(_DRAWS_PER_BIT * bits):
            u, v = source.randint(-reach, reach), source.randint(-height, height)
            z = ring((u - ring._t * v) // 2, v)
            if z.norm().bit_length() == bits and _is_prime_quickly(z, force):
                return z
            progress.update()
    raise UndecidedError(f"no prime with a norm of {bits} bits was found in {ring}; ask for more bits")


def _is_prime_quickly(z: QuadraticInteger, force: bool) -> bool:
    return bool(primality.is_prime(abs(z.norm()), force=force) if z._b else z.is_prime(force=force))


def _small_prime(ring: QuadraticRing, bits: int, source: random.Random) -> QuadraticInteger:
    norms = [sign * norm for norm in range(1 << (bits - 1), 1 << bits) for sign in (1, -1)]
    for norm in source.sample(norms, len(norms)):
        if primality.is_prime(abs(norm)) or gmpy2.is_square(norm):
            primes = [z for z in ring.elements_of_norm(norm) if z.is_prime()]
            if primes:
                return source.choice(primes) * source.choice(ring.roots_of_unity())
    raise NoSolutionError(f"{ring} has no prime element with a norm of {bits} bits")
