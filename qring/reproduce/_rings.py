"""The Solovay-Strassen test in quadratic rings."""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import gmpy2

from polyff._arith.primes import primes
from qring.primality._rounds import count_liars
from qring.quadratic import QuadraticRing
from qring.quadratic._quotients.moduli import modulus_of
from qring.reproduce._claim import OURS, RINGS, Claim, claim, holds, near
from qring.reproduce._published import NORM_EUCLIDEAN

_OTHER_RINGS = (-163, -23, -19, -5, 10, 14, 79)
_GRID_REACH = 40


def claims(full: bool) -> Iterator[Claim]:
    euclidean, others = list(map(QuadraticRing, NORM_EUCLIDEAN)), list(map(QuadraticRing, _OTHER_RINGS))
    yield from _symbols(euclidean, others, 5 if full else 3)
    yield from _tests(euclidean, 600 if full else 130)
    yield from _congruences(euclidean, 200 if full else 30)
    yield from _division(euclidean, others, 3000 if full else 300)


def _box(ring: Any, reach: int) -> list[Any]:
    return [ring(a, b) for a, b in itertools.product(range(-reach, reach + 1), repeat=2)]


def _by_definition(alpha: Any, factors: dict[Any, int]) -> int:
    """The product over the prime ideals of Euler's criterion."""

    def legendre(prime: Any) -> int:
        power = alpha.parent().residues(prime)(alpha) ** (prime.norm() // 2)
        if alpha in prime:
            return 0
        return 1 if power == 1 else -1

    return math.prod(legendre(prime) ** exponent for prime, exponent in factors.items())


def _by_reduction(alpha: Any, beta: Any) -> int:
    """Algorithm 1: the product of two symbols of integers."""
    return math.prod(gmpy2.jacobi(top, bottom) for top, bottom in alpha.jacobi_reduction(beta))


def _symbols_agree(rings: list[Any], reach: int) -> Iterator[bool]:
    for ring in rings:
        for beta in _box(ring, reach):
            if beta.norm() % 2:
                factors = ring.ideal(beta).factor()
                for alpha in _box(ring, reach - 1):
                    yield _by_reduction(alpha, beta) == alpha.jacobi(beta) == _by_definition(alpha, factors)


def _symbols(euclidean: list[Any], others: list[Any], reach: int) -> Iterator[Claim]:
    scope = f"coordinates up to {reach - 1} over {reach}"
    yield holds(
        RINGS,
        f"Theorem 1 gives the symbol of the definition in the 21 rings; {scope}",
        _symbols_agree(euclidean, reach),
    )
    yield holds(
        OURS,
        f"Theorem 1 needs no Euclidean division or unique factorisation: d in {_OTHER_RINGS}; {scope}",
        _symbols_agree(others, reach),
    )
    ring = QuadraticRing(2)
    alpha, beta = ring(-1), ring(1, 2)
    _, (top, _) = alpha.jacobi_reduction(beta)
    as_printed = gmpy2.kronecker(top, beta.norm())
    yield claim(
        RINGS,
        f"Theorem 1 with no absolute value, as printed: [{alpha} / {beta}], by Kronecker's symbol over {beta.norm()}",
        as_printed,
        _by_definition(alpha, ring.ideal(beta).factor()),
        correction=-1,
    )


def _odd_composites(rings: list[Any], bound: int) -> Iterator[Any]:
    """The ideals of odd norm below the bound that are not prime. In these rings each is that of an element."""
    for ring, norm in itertools.product(rings, range(9, bound, 2)):
        yield from (ideal for ideal in ring.ideals_of_norm(norm) if not ideal.is_prime())


def _congruences(rings: list[Any], bound: int) -> Iterator[Claim]:
    def passes(n: Any) -> bool:
        return all(n.aks_congruence(r, a) for r in (3, 5) for a in (1, n.ring.omega))

    yield holds(
        OURS,
        f"a prime element satisfies the AKS congruence; the 21 rings, norms up to {bound}, r = 3 and 5, a = 1 and w",
        (passes(prime) for ring in rings for prime in ring.primes(bound)),
    )
    yield holds(
        OURS,
        "so does a rational prime that splits, so the congruence proves no element prime; the 21 rings, p up to 13",
        (passes(ring(p)) for ring in rings for p in primes(2, 14) if gmpy2.kronecker(ring.discriminant, p) > 0),
    )


def _tests(rings: list[Any], bound: int) -> Iterator[Claim]:
    yield holds(
        RINGS,
        "Algorithm 2: an even norm is prime just when it is 2, or 4 with discriminant 5 mod 8; coordinates up to 6",
        (
            bool(z.solovay_strassen())
            == ring.ideal(z).is_prime()
            == (abs(z.norm()) == 2 or (abs(z.norm()) == 4 and ring.discriminant % 8 == 5))
            for ring in rings
            for z in _box(ring, 6)
            if z and z.norm() % 2 == 0
        ),
    )
    counts = [count_liars(modulus_of(ideal)) for ideal in _odd_composites(rings, bound)]
    for source, test in ((RINGS, "solovay-strassen"), (OURS, "miller-rabin")):
        yield holds(
            source,
            f"at most half the units are {test.title()} liars, over all bases; the 21 rings, odd norms below {bound}",
            (2 * lying[test] <= units for units, lying in counts),
        )
    units, lying = count_liars(modulus_of(QuadraticRing(2).ideal(7)))
    yield claim(
        OURS,
        "Rabin's bound of 1/4 does not carry over to rings: the strong liars among the units modulo 7 in Z[sqrt(2)]",
        "18 of 36",
        f"{lying['miller-rabin']} of {units}",
    )
    behaviours = [(ring, p, gmpy2.kronecker(ring.discriminant, p)) for ring in rings for p in primes(2, 14) if p > 2]
    split = (count_liars(modulus_of(ring.ideal(p))) for ring, p, symbol in behaviours if symbol > 0)
    yield holds(
        OURS,
        "every split rational prime is a Carmichael element; the 21 rings, odd p up to 13",
        (lying["fermat"] == units for units, lying in split),
    )
    yield holds(
        OURS,
        "a^(p + 1) is the norm of a modulo an inert prime p; the 21 rings, odd p up to 13",
        (
            ring(p).divides(a ** (p + 1) - a.norm())
            for ring, p, symbol in behaviours
            if symbol < 0
            for a in _box(ring, 2)
        ),
    )


def _rounded(z: Any, y: Any) -> Any:
    scaled = z * y.conjugate()
    return z.parent()(*(round(Fraction(coordinate, y.norm())) for coordinate in (scaled.a, scaled.b)))


def _failing_area(ring: Any) -> float:
    """The share of the unit cell about 0 where the norm is 1 or more in size, on a grid."""
    cell = _box(ring, _GRID_REACH)
    return sum(abs(z.norm()) >= (2 * _GRID_REACH + 1) ** 2 for z in cell) / len(cell)


def _division(euclidean: list[Any], others: list[Any], count: int) -> Iterator[Claim]:
    source = random.Random(0)

    def pairs(ring: Any) -> Iterator[tuple[Any, Any]]:
        for _ in range(count):
            yield ring(source.getrandbits(40), source.getrandbits(40)), ring(*source.sample(range(1, 999), 2))

    yield holds(
        OURS,
        "each of the 21 rings divides with a remainder of smaller norm; random pairs",
        (abs((z - z // y * y).norm()) < abs(y.norm()) for ring in euclidean for z, y in pairs(ring)),
    )
    ring = QuadraticRing(7)
    z, y = ring(1, 1), ring(2)
    nearest = [ring(a, b) for a, b in itertools.product((0, 1), repeat=2)]
    yield claim(
        OURS,
        f"rounding is not enough to divide: the least size of norm that a lattice point next to ({z})/2 leaves",
        "6, where the divisor has 4",
        f"{min(abs((z - q * y).norm()) for q in nearest)}, where the divisor has {y.norm()}",
    )
    for ring in map(QuadraticRing, (19, 73)):
        share = sum(abs((z - _rounded(z, y) * y).norm()) >= abs(y.norm()) for z, y in pairs(ring)) / count
        yield near(
            OURS,
            f"how often rounding each coordinate of a quotient fails for d = {ring.d}: by area, and in {count} pairs",
            f"{_failing_area(ring):.0%}",
            f"{share:.0%}",
            tolerance=round(150 / math.sqrt(count)),  # three standard deviations
        )
    yield holds(
        OURS,
        "the gcd generates the ideal of its arguments, Euclidean ring or not; random pairs with a planted factor",
        (
            ring.ideal(ring.gcd(z * y, (z + 3) * y)) == ring.ideal(z * y, 3 * y)
            for ring in euclidean + others
            if ring.is_PID
            for z, y in itertools.islice(pairs(ring), count // 10)
        ),
    )
