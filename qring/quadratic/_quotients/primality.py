"""Primality of ring elements, and random prime elements."""

from __future__ import annotations

import dataclasses
import functools
import itertools
import random
from collections.abc import Callable, Iterable
from math import isqrt
from typing import TYPE_CHECKING, Any, SupportsIndex

import gmpy2

from polyff._runtime.arguments import Rng, as_integer, as_rng, brief
from polyff._runtime.lazy import load
from polyff._runtime.policy import Kernels
from polyff._runtime.progress import Progress
from qring import primality
from qring._arith.limits import RANDOM_PRIME
from qring.errors import NoSolutionError, UndecidedError
from qring.primality import Status, Verdict
from qring.primality._rounds import first_witness, run_test
from qring.quadratic._integers import lattices, prime_ideals
from qring.quadratic._quotients import aks
from qring.quadratic._quotients.moduli import modulus_of

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ideals import Ideal
    from qring.quadratic._ring import QuadraticRing

_LISTED_NORM_BITS = 12  # so few norms may hold no prime element, and only trying them all can tell
_DRAWS_PER_BIT = 5000
_WITH_STRONG_WITNESS = "trial division", "bpsw"  # a composite's witness fails the strong test
_COMPOSITE_NORM = "the norm is composite"
_KEPT_WITNESSES = 100  # the verdicts with a smaller witness are nearly all, so a ring makes each of them once

_KERNELS = Kernels("primality of a small element", "qring.quadratic._quotients.prime_kernel", 2.0, in_loops=True)
_KERNEL_BITS = 32  # of a coordinate: the kernel takes none that is longer
_KERNEL_SAVING = 2e-6  # seconds


def named_test(
    method: str, n: QuadraticInteger | Ideal, rounds: SupportsIndex, bases: Iterable[Any] | None, rng: Rng, force: bool
) -> Verdict:
    modulus = modulus_of(n.ring._modulus(n)) if n else None
    return run_test(method, modulus if modulus and modulus.size > 1 else None, rounds, bases, rng, force)


def aks_congruence(n: QuadraticInteger, r: SupportsIndex, a: object, force: bool) -> bool:
    ring = n.ring
    if abs(n.norm()) < 2:
        raise ValueError(f"the modulus of the congruence must be neither zero nor a unit, but it is {brief(n)}")
    return aks.congruence_holds(ring.discriminant, ring._modulus(n)._lattice, r, ring(a)._pair, force)


def is_prime(z: QuadraticInteger) -> Verdict:
    """To make a small element's verdict takes longer than to test it, so the ring keeps one of each kind."""
    ring = z._ring
    if z._a.bit_length() < _KERNEL_BITS and _KERNELS.repays(_KERNEL_SAVING):
        try:
            kind = _kind_of_verdict()(ring._discriminant, z._a, z._b)
        except OverflowError:  # an argument is past a word
            kind = 0
        kept = ring._verdicts.get(kind)
        if kept is not None:
            return kept
        if kind:
            return ring._verdicts.setdefault(kind, through_norm(z, primality.is_prime))
    return through_norm(z, primality.is_prime)


@functools.cache
def _kind_of_verdict() -> Callable[[int, int, int], int]:
    """The one compiled version, which takes an mpz too. Without numba's choice of a version, a call is quicker."""
    kernel = _KERNELS.compiled.kind_of_verdict
    direct = kernel.compile("(int64, int64, int64)")  # numba does not document this result
    return direct if callable(direct) else lambda D, a, b: kernel(*map(load("numpy").int64, (D, int(a), int(b))))


def through_norm(z: QuadraticInteger, decide: Callable[[int], Verdict], force: bool = False) -> Verdict:
    """An element is prime when its norm is, or when it is an associate of a rational prime that stays prime.

    ``decide`` tests that one integer. The witness of a composite is a base that fails the strong test in the ring.
    """
    ring, norm, content = z._ring, abs(z.norm()), int(gmpy2.gcd(z._a, z._b))
    if norm < 2:
        return Verdict(Status.NEITHER, "norm")
    if content * content == norm:
        return _of_rational(z, content, decide, force)
    if content > 1:
        return _composite(ring, "norm", content)
    verdict = decide(norm)
    if verdict:
        return verdict
    if verdict.method in _WITH_STRONG_WITNESS:  # the residues are the integers modulo the norm, so it carries over
        return _composite(ring, verdict.method, verdict.witness)
    return dataclasses.replace(_with_strong_witness(verdict, z), factor=None, reason=_COMPOSITE_NORM)


def _composite(ring: QuadraticRing, method: str, integer: Any) -> Verdict:
    """The integer divides the element if the method is "norm", and otherwise shows its norm to be composite."""
    verdict = ring._verdicts.get((method, integer))
    if verdict is None:
        witness = ring(integer)
        if method == "norm":
            verdict = Verdict(Status.COMPOSITE, method, witness=witness, factor=witness)
        else:
            verdict = Verdict(Status.COMPOSITE, method, witness=witness, reason=_COMPOSITE_NORM)
        if integer < _KEPT_WITNESSES:
            ring._verdicts[method, integer] = verdict
    return verdict


def _of_rational(z: QuadraticInteger, n: int, decide: Callable[[int], Verdict], force: bool) -> Verdict:
    """For an associate of the integer n."""
    ring = z.ring
    is_inert = gmpy2.kronecker(ring.discriminant, n) < 0
    verdict = decide(n) if is_inert else primality.is_prime(n, force=force)
    if verdict and is_inert:
        return verdict
    if verdict:
        if ring.conductor % n == 0:
            fault = "divides the conductor"
        else:
            fault = "splits" if ring.discriminant % n else "ramifies"
        zero_divisor = ring._element(lattices.basis(prime_ideals.above(ring.discriminant, n)[0])[1])
        return Verdict(Status.COMPOSITE, "norm", witness=zero_divisor, reason=f"a rational prime that {fault}")
    if verdict.factor is not None:
        return dataclasses.replace(verdict, witness=ring(verdict.factor), factor=ring(verdict.factor))
    return _with_strong_witness(verdict, z)


def _with_strong_witness(verdict: Verdict, z: QuadraticInteger) -> Verdict:
    modulus, source = modulus_of(z.ring._modulus(z)), random.Random(0)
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
            z = ring((u - ring.discriminant % 2 * v) // 2, v)
            if z.norm().bit_length() == bits and _is_prime_quickly(z, force):
                return z
            progress.update()
    raise UndecidedError(f"no prime with a norm of {bits} bits was found in {ring}; ask for more bits")


def _is_prime_quickly(z: QuadraticInteger, force: bool) -> bool:
    return bool(primality.is_prime(abs(z.norm()), force=force) if z.b else z.is_prime(force=force))


def _small_prime(ring: QuadraticRing, bits: int, source: random.Random) -> QuadraticInteger:
    norms = [sign * norm for norm in range(1 << (bits - 1), 1 << bits) for sign in (1, -1)]
    for norm in source.sample(norms, len(norms)):
        if primality.is_prime(abs(norm)) or gmpy2.is_square(norm):
            primes = [z for z in ring.elements_of_norm(norm) if z.is_prime()]
            if primes:
                return source.choice(primes) * source.choice(ring.roots_of_unity())
    raise NoSolutionError(f"{ring} has no prime element with a norm of {bits} bits")
