"""The k-th roots of an element of a cyclic group, and of a residue modulo a prime power."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from math import gcd, prod
from typing import Any, NamedTuple

import gmpy2

from polyff._arith.groups import Group
from polyff._arith.orders import expand
from polyff._runtime.limits import Limit
from polyff._runtime.progress import Progress
from qring._arith.moduli import IntegerModulus, Modulus
from qring.modular._structure import Factoring

LISTED_ROOTS = Limit("a list of roots", 1 << 20, lambda count: f"about 2^{count.bit_length() - 1} roots")

_ROOTS_AT_ONCE = 1 << 10


class Roots(NamedTuple):
    """A set of roots that is counted before it is listed, because it may be huge."""

    total: int
    values: Iterator[Any]


NO_ROOTS = Roots(0, iter(()))


def check_root_count(count: int, force: bool) -> None:
    LISTED_ROOTS.check(count, force)


def listed(roots: Roots, force: bool) -> list[Any]:
    """All of them, rising."""
    check_root_count(roots.total, force)
    found = list(itertools.islice(roots.values, _ROOTS_AT_ONCE))
    if len(found) < roots.total:
        with Progress("roots", roots.total, "root") as progress:
            for root in roots.values:
                found.append(root)
                progress.update()
    return sorted(found)


def joined(ring: Modulus, local: list[Roots], idempotents: Iterable[Any]) -> Roots:
    """The roots in a ring, from those in each of its components. Each sum is made only when it is asked for."""
    if len(local) == 1:
        return local[0]
    total = prod(roots.total for roots in local)

    def values() -> Iterator[Any]:
        selectors, sums = list(idempotents), [ring.zero]
        firsts = [next(roots.values) for roots in local]
        for first, selector in zip(firsts, selectors, strict=True):
            sums[0] = ring.add(sums[0], ring.multiply(first, selector))
        yield sums[0]
        for roots, first, selector in zip(local, firsts, selectors, strict=True):
            earlier = sums.copy()
            for root in roots.values:
                change = ring.multiply(ring.subtract(root, first), selector)
                for value in earlier:
                    sums.append(ring.add(value, change))
                    yield sums[-1]

    return Roots(total, values()) if total else NO_ROOTS


def cyclic_roots(ring: Modulus, order: int, members: Iterable[Any], a: Any, k: int) -> Roots:
    """The x with x^k = a in a cyclic group of units, which ``members`` runs through.

    Only gcd(k, order) is factored. The group splits into the part on those primes, where a logarithm is cheap,
    and a part on which k is invertible.
    """
    count = gcd(k, order)
    if ring.power(a, order // count) != ring.one:
        return NO_ROOTS

    def values() -> Iterator[Any]:
        smooth_factors = {prime: gmpy2.remove(order, prime)[1] for prime in Factoring().primes_of(count)}
        smooth = expand(smooth_factors)
        rough = order // smooth
        generator = next(
            candidate
            for candidate in (ring.power(member, rough) for member in members)
            if all(ring.power(candidate, smooth // prime) != ring.one for prime in smooth_factors)
        )
        group = Group(ring, ring.one, ring.size.bit_length())
        log = group.log(ring.power(a, rough * pow(rough, -1, smooth)), generator, smooth_factors)
        assert log is not None
        root = ring.multiply(
            ring.power(generator, log // count * pow(k // count, -1, smooth // count)),
            ring.power(a, smooth * pow(k * smooth, -1, rough)),
        )
        root_of_unity = ring.power(generator, smooth // count)
        for _ in range(count):
            yield root
            root = ring.multiply(root, root_of_unity)

    return Roots(count, values())


def prime_power_roots(a: int, k: int, prime: int, exponent: int) -> Roots:
    """The x with x^k = a modulo prime^exponent."""
    modulus = prime**exponent
    if a % modulus == 0:
        step = prime ** -(-exponent // k)
        return Roots(modulus // step, iter(range(0, modulus, step)))
    unit, valuation = gmpy2.remove(a % modulus, prime)
    if valuation % k:
        return NO_ROOTS
    roots = _unit_roots(unit, k, prime, exponent - valuation)
    scale = prime ** (valuation // k)
    step = scale * prime ** (exponent - valuation)
    lifts = (scale * root + shift for root in roots.values for shift in range(0, modulus, step))
    return Roots(roots.total * (modulus // step), lifts)


def _unit_roots(a: Any, k: int, prime: int, exponent: int) -> Roots:
    modulus = prime**exponent
    ring = IntegerModulus(modulus)
    if prime > 2 or exponent <= 2:
        members = (member for member in itertools.count(1) if member % prime)
        return cyclic_roots(ring, modulus - modulus // prime, members, a, k)
    # The units modulo 2^e are +-1 times the powers of 5, and those powers are the units that are 1 modulo 4.
    if k % 2:
        return Roots(1, iter([ring.power(a, pow(k, -1, modulus))]))
    if a % 4 != 1:
        return NO_ROOTS
    roots = cyclic_roots(ring, modulus // 4, [5], a, k)
    return Roots(2 * roots.total, (signed for root in roots.values for signed in (root, modulus - root)))
