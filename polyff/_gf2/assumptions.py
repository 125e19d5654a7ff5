"""Which primes of 2^r - 1 are only probable, and their proofs."""

from __future__ import annotations

from collections.abc import Iterable

from polyff._arith.bounded import PROOF_BITS, factor_group_order, is_mersenne_exponent
from polyff._arith.words import WORD
from polyff._runtime.advice import FACTORS, Message
from polyff._runtime.arguments import brief
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.isolation import run_isolated
from polyff._runtime.lazy import loading
from polyff.errors import UndecidedError

_proved: set[int] = set()


def _flint_proves(n: int) -> bool:
    with loading():
        from flint import fmpz

    return bool(fmpz(n).is_prime())


def unproved_primes(order: int, degrees: Iterable[int], known: tuple[int, ...], *, proof: bool) -> list[int]:
    """The primes of an order, which divides the 2^d - 1, that have only passed BPSW.

    Those that FLINT proves within about a second are proved first, and with ``proof``, all are.
    """
    left = []
    for prime in sorted({prime for d in degrees for prime in factor_group_order(d, known).primes}):
        bits = prime.bit_length()
        if prime < WORD or prime in _proved or order % prime:
            continue
        if prime.bit_count() == bits and is_mersenne_exponent(bits):
            continue
        if bits > PROOF_BITS and not proof:
            left.append(prime)
            continue
        checkpoint()
        is_quick = bits <= PROOF_BITS
        if not (_flint_proves(prime) if is_quick else run_isolated(_flint_proves, prime, description="proving")):
            raise UndecidedError(Message(f"{brief(prime)} passes BPSW, but is composite; give its primes as ", FACTORS))
        _proved.add(prime)
    return left
