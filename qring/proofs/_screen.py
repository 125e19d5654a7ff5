"""What the provers do first and last: turn composites away, refuse what is too large, check their own work."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import gmpy2

from polyff._arith.primes import primes
from polyff._runtime.advice import Call, Message
from polyff._runtime.arguments import brief
from polyff._runtime.limits import Limit
from qring._arith.moduli import power_mod
from qring.errors import UndecidedError
from qring.primality import Status, Verdict, is_prime
from qring.proofs._certificates.certificate import Certificate
from qring.proofs._certificates.steps import Step
from qring.proofs._smooth import primorial

USE_PROVE = Message(Call("proofs.prove(n)"), " is far faster")
AT_BEST = Message("no prime of this size takes less, and ", USE_PROVE)

# Before a refusal a composite is given about half a second to show itself.
_QUICK_BPSW_BITS = 5000
_QUICK_POWER_BITS = 15_000
_QUICK_TRIAL_BITS = 20

_FAILS_BPSW = "fails the BPSW test"


def divisible(method: str, factor: Any, reason: str) -> Verdict:
    """The verdict on a number with this proper divisor."""
    return Verdict(Status.COMPOSITE, method, witness=int(factor), factor=int(factor), reason=reason)


def rejection(n: int, method: str) -> Verdict | None:
    """The verdict of trial division and BPSW on a number that is no prime. None for a probable prime."""
    if n < 2:
        return Verdict(Status.NEITHER, method)
    if verdict := is_prime(n, force=True):
        return None
    reason = "trial division" if verdict.method == "trial division" else _FAILS_BPSW
    return replace(verdict, method=method, reason=reason)


def quick_rejection(n: int, method: str) -> Verdict | None:
    """As ``rejection``, as far as that takes a moment. None proves nothing."""
    if n < 2 or n.bit_length() <= _QUICK_BPSW_BITS:
        return rejection(n, method)
    if (common := gmpy2.gcd(n, primorial(_QUICK_TRIAL_BITS))) > 1:
        return divisible(method, next(prime for prime in primes(2) if common % prime == 0), "trial division")
    if n.bit_length() <= _QUICK_POWER_BITS and power_mod(2, n - 1, gmpy2.mpz(n)) != 1:
        return Verdict(Status.COMPOSITE, method, witness=2, reason=_FAILS_BPSW)
    return None


def screen(n: int, method: str, size: Limit, force: bool) -> Verdict | None:
    """None for a probable prime whose bits are within the limit, and the verdict for a number that is no prime."""
    if force or n.bit_length() <= size.most:
        return rejection(n, method)
    return past_limit(n, method, size, n.bit_length(), force)


def past_limit(n: int, method: str, limit: Limit, amount: float, force: bool, instead: str = "") -> Verdict | None:
    """None if the limit holds or is lifted. Otherwise n is refused unless it is plainly composite."""
    verdict = quick_rejection(n, method) if amount > limit.most and not force else None
    if verdict is None:
        limit.check(amount, force, instead)
    return verdict


def undecided(problem: str) -> UndecidedError:
    return UndecidedError(Message(problem, "; ", Call("proofs.aprcl(n)"), " can decide it"))


def certified(n: int, steps: Iterable[Step], method: str, workers: int = 1, reason: str | None = None) -> Verdict:
    """PRIME, on the word of the checker alone."""
    certificate = Certificate(n, tuple(steps))
    failure = certificate.check(workers=workers, force=True)
    if failure is not None:
        raise undecided(f"the {method} proof of {brief(n)} is not valid ({failure})")
    reason = reason if certificate.steps else "below 2^64, where strong tests decide"
    return Verdict(Status.PRIME, method, certificate=certificate, reason=reason)
