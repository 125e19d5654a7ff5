"""Prime ideals, and the ideals that are built from them: factors, divisors, and the ideals of a norm."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from math import prod
from typing import TypeAlias

import flint
import gmpy2
from gmpy2 import mpz

from polyff._arith.primes import primes
from polyff._arith.words import WORD
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.limits import Limit
from polyff._runtime.progress import Progress
from qring.modular._roots import prime_power_roots
from qring.quadratic._integers import lattices
from qring.quadratic._integers.elements import norm
from qring.quadratic._integers.lattices import WHOLE, Lattice

Factoring: TypeAlias = Callable[[int], Mapping[int, int]]  # from a positive integer to its primes and their exponents

IDEALS = Limit("a search through ideals", 1 << 20, "{} ideals")
PRIME_NORM = Limit("a list of a ring's primes", 1 << 26, "a norm of {}")  # some four million primes

_ZERO, _ONE = mpz(0), mpz(1)
_NORMS_PER_UPDATE = 1024


def prime_below(D: int, lattice: Lattice) -> int | None:
    """The integer that is prime exactly when the ideal is. None if the ideal's shape shows that it is not."""
    content, index, _ = lattice
    if content == 1:
        return index
    if index == 1 and gmpy2.kronecker(D, content) < 0:
        return content
    return None


def above(D: int, p: int) -> list[Lattice]:
    """The prime ideals that contain the rational prime p."""
    index, t = mpz(p), D & 1
    if p == 2:
        offsets = [r for r in (_ZERO, _ONE) if norm(D, (r, 1)) % 2 == 0]
    elif gmpy2.jacobi(D, index) < 0:
        offsets = []
    elif p < WORD:  # FLINT needs a p that is surely prime
        offset = (int(flint.fmpz(int(D % p)).sqrtmod(int(p))) - t) * (index + 1 >> 1) % index
        offsets = sorted({offset, -(offset + t) % index})
    else:
        offsets = _offsets(D, p, 1)
    return [(_ONE, index, offset) for offset in offsets] or [(index, _ONE, _ZERO)]


def _offsets(D: int, p: int, exponent: int, force: bool = True) -> list[int]:
    """The r modulo p^exponent for which (p^exponent, r + w) is the basis of an ideal."""
    if not exponent:
        return [_ZERO]
    modulus, t = mpz(p) ** exponent, D & 1
    roots = prime_power_roots(D, 2, int(p), exponent + 2 if p == 2 else exponent)
    IDEALS.check(roots.total // 2 if p == 2 else roots.total, force)  # they are many only if p divides the conductor
    if p == 2:
        return sorted({(root - t) // 2 % modulus for root in roots.values})
    return sorted((root - t) * (modulus + 1 >> 1) % modulus for root in roots.values)


def rational_primes(max_norm: int, force: bool) -> Iterator[int]:
    """Those that lie below the ring's primes up to this norm. It applies the limit, and shows progress."""
    PRIME_NORM.check(max_norm, force)
    done = 0
    with Progress("primes", max_norm, "") as progress:
        for p in primes(2, max_norm + 1):
            yield p
            if p - done > _NORMS_PER_UPDATE:
                progress.update(p - done)
                done = p


def up_to(D: int, max_norm: int, force: bool) -> list[Lattice]:
    """The prime ideals of at most this norm, rising."""
    found = [prime for p in rational_primes(max_norm, force) for prime in above(D, p) if prime[0] * p <= max_norm]
    return sorted(found, key=lattices.size)


def valuation(D: int, prime: Lattice, lattice: Lattice) -> int:
    """The exponent of an invertible prime in an ideal that is not zero."""
    p, (content, index, offset) = prime[0] * prime[1], lattice
    in_content = gmpy2.remove(content, p)[1]
    in_rest = gmpy2.remove(index, p)[1] if offset % p == prime[2] else 0
    return in_rest + (in_content if D % p else 2 * in_content)


def factor(D: int, lattice: Lattice, primes_of: Factoring, denominator: int = 1) -> dict[Lattice, int]:
    """The primes of a non-zero ideal over a denominator, rising. The exponents mean nothing above the conductor."""
    content, index, offset = lattice
    factors = {(_ONE, mpz(p), offset % p): exponent for p, exponent in primes_of(int(index)).items()}
    if content == 1 == denominator:
        return factors
    for n, sign in ((content, 1), (denominator, -1)):
        for p, exponent in primes_of(int(n)).items():
            for prime in above(D, p):
                factors[prime] = factors.get(prime, 0) + sign * exponent * (1 if D % p else 2)
    return {prime: factors[prime] for prime in sorted(factors, key=lattices.by_size) if factors[prime]}


def is_carmichael(D: int, lattice: Lattice, primes_of: Factoring) -> bool:
    """Korselt's criterion: the quotient is a product of several fields, and each one's units divide N - 1 in number."""
    size = lattices.size(lattice)
    fields = [lattices.size(prime) for prime in factor(D, lattice, primes_of)]
    return len(fields) > 1 and prod(fields) == size and all((size - 1) % (field - 1) == 0 for field in fields)


def products(D: int, choices: Sequence[Sequence[Lattice]], force: bool) -> Iterator[Lattice]:
    """Each product that takes one ideal from each list."""
    count = prod(map(len, choices))
    IDEALS.check(count, force)
    pending = [(WHOLE, 0)] if count else []
    with Progress("ideals", count, "ideal") as progress:
        while pending:
            lattice, depth = pending.pop()
            if depth < len(choices):
                pending += [(lattices.product(D, lattice, part), depth + 1) for part in reversed(choices[depth])]
            else:
                yield lattice
                progress.update()


def powers_of(D: int, prime: Lattice, most: int) -> list[Lattice]:
    """Those with the exponents from 0 to ``most``."""
    powers = [WHOLE]
    for _ in range(most):
        checkpoint()
        powers.append(lattices.product(D, powers[-1], prime))
    return powers


def of_prime_power_norm(D: int, p: int, exponent: int, force: bool) -> list[Lattice]:
    if exponent == 1:
        return [prime for prime in above(D, p) if prime[0] == 1]
    found: list[Lattice] = []
    for part in range(exponent % 2, exponent + 1, 2):
        checkpoint()
        content, index = mpz(p) ** ((exponent - part) // 2), mpz(p) ** part
        found += [(content, index, offset) for offset in _offsets(D, p, part, force)]
        IDEALS.check(len(found), force)
    return found


def all_of_norm(D: int, factors: Mapping[int, int], force: bool) -> list[Lattice]:
    """The ideals whose norm has these primes and exponents."""
    return list(products(D, [of_prime_power_norm(D, p, exponent, force) for p, exponent in factors.items()], force))


def of_norm(D: int, factors: Mapping[int, int]) -> list[Lattice]:
    """The invertible ones among them, with no limit."""
    return [lattice for lattice in all_of_norm(D, factors, force=True) if lattices.is_invertible(D, lattice)]


def divisors(D: int, conductor: int, lattice: Lattice, primes_of: Factoring, force: bool) -> list[Lattice]:
    """Those of an ideal that is not zero, rising. Above the conductor, each ideal of a fitting norm is tried."""
    factors = factor(D, lattice, primes_of)
    regular = {prime: exponent for prime, exponent in factors.items() if conductor % (prime[0] * prime[1])}
    IDEALS.check(prod(exponent + 1 for exponent in regular.values()), force)
    choices = [powers_of(D, prime, exponent) for prime, exponent in regular.items()]
    for _, p, _ in factors.keys() - regular.keys():
        exponents = range(gmpy2.remove(lattices.size(lattice), p)[1] + 1)
        candidates = (ideal for exponent in exponents for ideal in of_prime_power_norm(D, p, exponent, force))
        choices.append([ideal for ideal in candidates if lattices.divides(D, ideal, lattice)])
    return sorted(products(D, choices, force), key=lattices.by_size)
