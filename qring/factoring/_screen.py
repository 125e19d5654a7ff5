"""What every method does first: settle the inputs that it is not meant for, and refuse those that are too large."""

from __future__ import annotations

from typing import SupportsIndex

import gmpy2

from polyff._arith.primes import primes
from polyff._runtime.advice import Call, Message
from polyff._runtime.arguments import as_integer, decimal
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.huge import QUICK_BITS
from polyff._runtime.isolation import run_isolated
from polyff._runtime.limits import Limit

# Past these sizes a balanced semiprime takes hours. The other methods cost by the factor that they find, not by n.
SIZES = {
    "lehman": Limit("factoring by lehman", 30, "{} digits"),
    "squfof": Limit("factoring by squfof", 40, "{} digits"),
    "dixon": Limit("factoring by dixon", 35, "{} digits"),
    "cfrac": Limit("factoring by cfrac", 60, "{} digits"),
    "quadratic_sieve": Limit("factoring by quadratic_sieve", 60, "{} digits"),
    "siqs": Limit("factoring by siqs", 100, "{} digits"),
}
USE_ECM = Message("use ", Call("factoring.ecm(n)"), ", which finds small factors of any number")
_USE_SIQS = Message("use ", Call("factoring.siqs(n)"))
# Past this size one call of GMP's test could hold off Ctrl-C for a third of a second.
_DIRECT_TEST_BITS = 8000


def magnitude(n: SupportsIndex) -> int:
    return abs(as_integer(n, "n"))


def _passes_bpsw(n: int) -> bool:
    return bool(gmpy2.is_strong_bpsw_prp(n))


def is_prime(n: int) -> bool:
    """The Baillie-PSW test, in a way that Ctrl-C and the deadline can stop."""
    if n < 4 or n % 2 == 0:
        return n in (2, 3)
    if n.bit_length() <= _DIRECT_TEST_BITS:
        return _passes_bpsw(n)
    if gmpy2.gcd(n, gmpy2.primorial(_DIRECT_TEST_BITS)) > 1:
        return False
    return run_isolated(_passes_bpsw, n, description="primality test")


def perfect_power(n: int) -> tuple[int, int]:
    """(m, k) with m^k = n, for the least prime k that has one, and otherwise (n, 1). n is at least 2."""
    if gmpy2.is_power(n):
        for exponent in primes(2, n.bit_length() + 1):
            root, exact = gmpy2.iroot(n, exponent)
            if exact:
                return int(root), exponent
            checkpoint()
    return n, 1


def exceeds_limit(n: int, method: str) -> bool:
    return method in SIZES and n >= 10 ** SIZES[method].most


def digits(n: int) -> int:
    """For a message. Of millions of digits, the count may be one too many."""
    return len(decimal(n)) if n.bit_length() <= QUICK_BITS else int(gmpy2.num_digits(n))


def screen(n: int, method: str, force: bool = False) -> tuple[str | None, int | None]:
    """(Why the method need not run, the answer). (None, None) means an odd composite that is no perfect power."""
    if n < 4:
        return "n has no proper divisor", None
    if n % 2 == 0:
        return "n is even", 2
    refused = exceeds_limit(n, method) and not force  # then only what takes a moment is tried
    root, exponent = (n, 1) if refused and n.bit_length() > QUICK_BITS else perfect_power(n)
    if exponent > 1:
        return "n is a perfect power", root
    if not (refused and n.bit_length() > _DIRECT_TEST_BITS) and is_prime(n):
        return "n is prime", None
    if refused:
        SIZES[method].check(digits(n), instead=USE_ECM if exceeds_limit(n, "siqs") else _USE_SIQS)
    return None, None


def proper(candidate: int, n: int) -> int | None:
    """gcd(candidate, n), if that is a proper divisor."""
    divisor = gmpy2.gcd(candidate, n)
    return int(divisor) if 1 < divisor < n else None
