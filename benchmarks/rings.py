"""Tests, symbols, arithmetic, gcds and factors in quadratic rings: ``python -m benchmarks.rings``."""

from __future__ import annotations

import functools
import importlib.util
import random
from typing import Any

import gmpy2
from sympy import ZZ_I, Poly, Symbol

from benchmarks.harness import best_of, heading, report
from qring import QuadraticRing, primality
from tests.oracle import pari

SOURCE = random.Random(1)
ROUNDS = 10
REPEAT = 40


def element(ring: Any, bits: int) -> Any:
    return ring(SOURCE.getrandbits(bits), SOURCE.getrandbits(bits))


def split_round(d: int) -> None:
    z = QuadraticRing(d).random_prime(2048, rng=1)
    n = gmpy2.mpz(abs(z.norm()))
    bases, half = [gmpy2.mpz(SOURCE.randrange(n)) for _ in range(ROUNDS)], n // 2
    times = best_of(
        lambda: z.solovay_strassen(ROUNDS, rng=1), lambda: [gmpy2.powmod(a, half, n) for a in bases], repeat=REPEAT
    )
    ours, theirs = (time / ROUNDS for time in times)
    report(f"Solovay-Strassen round, 2048-bit norm, d = {d}", ours, "gmpy2.powmod", theirs, at_most=1.15)


def inert_round(d: int) -> None:
    ring = QuadraticRing(d)
    while gmpy2.kronecker(ring.discriminant, p := primality.random_prime(1024, rng=SOURCE)) >= 0:
        pass
    generator = pari(f"ffgen(Mod(1, {p}) * (x^2 - ({d})))")
    bases, half = [SOURCE.randrange(p) + SOURCE.randrange(p) * generator for _ in range(ROUNDS)], pari(p * p // 2)
    times = best_of(lambda: ring(p).solovay_strassen(ROUNDS, rng=1), lambda: [a**half for a in bases], repeat=REPEAT)
    ours, theirs = (time / ROUNDS for time in times)
    report(f"round on an inert 1024-bit prime, d = {d}", ours, "PARI's power in GF(p^2)", theirs, at_most=1)


def symbol(d: int) -> None:
    ring = QuadraticRing(d)
    pairs = [(element(ring, 1024), y) for _ in range(400) if (y := element(ring, 1024)).norm() % 2]
    bare = [[gmpy2.mpz(v) for v in (y.a, y.b, z.norm(), abs(y.norm()))] for z, y in pairs]
    times = best_of(
        lambda: [z.jacobi(y) for z, y in pairs], lambda: [(gmpy2.gcd(a, b), gmpy2.jacobi(m, n)) for a, b, m, n in bare]
    )
    ours, theirs = (time / len(pairs) for time in times)
    report(f"Jacobi symbol, 1024-bit coordinates, d = {d}", ours, "gmpy2 gcd + jacobi", theirs, at_most=2)


def arithmetic() -> None:
    pairs = [(element(QuadraticRing(-1), 60), element(QuadraticRing(-1), 60)) for _ in range(2000)]
    twins = [(ZZ_I(z.a, z.b), ZZ_I(y.a, y.b)) for z, y in pairs]
    for name, work in (
        ("*", lambda given: [z * y for z, y in given]),
        ("divmod", lambda given: [divmod(z, y) for z, y in given]),
    ):
        times = best_of(lambda work=work: work(pairs), lambda work=work: work(twins), repeat=15)
        ours, theirs = (time / len(pairs) for time in times)
        report(f"`{name}`, 60-bit coordinates", ours, "ZZ_I", theirs, at_most=1)


def gcd(d: int, planted_bits: int) -> None:
    ring, pairs = QuadraticRing(d), []
    while len(pairs) < 3:
        common = element(ring, planted_bits) if planted_bits else ring.one
        z, y = (element(ring, 2048 - planted_bits) for _ in range(2))
        if ring.ideal(z, y).norm() == 1:
            pairs.append((z * common, y * common))
    w = pari(f"Mod(x, x^2 - {ring.omega.trace()} * x + ({ring.omega.norm()}))")
    field = w.mod().bnfinit(1)
    peers = {
        "PARI's idealadd and bnfisprincipal": (
            lambda z: z.a + z.b * w,
            lambda z, y: field.bnfisprincipal(field.idealadd(z, y), 3),
        )
    }
    if d == -1:
        peers["ZZ_I.gcd"] = (lambda z: ZZ_I(z.a, z.b), ZZ_I.gcd)
    if importlib.util.find_spec("quadint"):
        import quadint

        twin = quadint.QuadraticRing(d)
        halves = 1 + ring.omega.trace()
        peers["quadint"] = (lambda z: twin(halves * z.a + (halves - 1) * z.b, z.b), lambda z, y: z.gcd(y))
    case = f"gcd, 2048-bit coordinates, {f'{planted_bits}-bit factor' if planted_bits else 'coprime'}, d = {d}"
    for name, (convert, peer) in peers.items():
        twins = [(convert(z), convert(y)) for z, y in pairs]
        times = best_of(
            lambda: [ring.gcd(*pair) for pair in pairs],
            lambda peer=peer, twins=twins: [peer(*pair) for pair in twins],
            repeat=3,
        )
        target = (10 if planted_bits else 30) if name == "ZZ_I.gcd" else None
        report(case, times[0] / len(pairs), name, times[1] / len(pairs), speedup=target)


def long_gcd() -> None:
    """Half of each number is the common factor. A quadratic method would take 100 times as long."""
    ring, work = QuadraticRing(-1), []
    for bits in (600_000, 60_000):
        common = element(ring, bits // 2)
        pair = [common * element(ring, bits // 2) for _ in range(2)]
        assert common.divides(ring.gcd(*pair))
        work.append(functools.partial(ring.gcd, *pair))
    long, short = best_of(*work, repeat=3)
    report("Gaussian gcd with a common factor, 600,000 bits", long, "the same at 60,000 bits", short, at_most=25)


def polynomial_factors() -> None:
    """Each side starts from its own polynomial and ends with its own. PARI's field is set up beforehand."""
    ring, source = QuadraticRing(-7), random.Random(2)
    field = pari("nfinit(y^2 - y + 2)")

    def factor_of(degree: int) -> Poly:
        coefficients = [ring(source.randint(-100, 100), source.randint(-100, 100)) for _ in range(degree + 1)]
        return Poly.from_list(coefficients, Symbol("x"), domain=ring)

    ours = [factor_of(20) * factor_of(20) * factor_of(10) for _ in range(10)]
    theirs = [pari.Pol([z.a + z.b * pari("y") for z in f.rep.to_list()]) for f in ours]
    assert all([g.degree() for g, _ in f.factor_list()[1]] == [10, 20, 20] for f in ours)
    times = best_of(lambda: [f.factor_list() for f in ours], lambda: [field.nffactor(f) for f in theirs])
    case = "factors of a polynomial, degrees 20 + 20 + 10, d = -7"
    report(case, times[0] / len(ours), "PARI's nffactor", times[1] / len(ours), at_most=5)


def main() -> None:
    heading("Quadratic rings")
    for measure in (split_round, inert_round, symbol):
        for d in (-1, -7, 19):
            measure(d)
    arithmetic()
    for d in (-1, 2, 19):
        for planted_bits in (0, 1024):
            gcd(d, planted_bits)
    long_gcd()
    polynomial_factors()


if __name__ == "__main__":
    main()
