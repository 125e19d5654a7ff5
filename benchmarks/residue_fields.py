"""Polynomials modulo a prime ideal: ``python -m benchmarks.residue_fields``."""

from __future__ import annotations

import random
import warnings

import gmpy2
from sympy import Poly
from sympy.abc import x

from benchmarks.harness import best_of, heading, report
from qring import QuadraticRing
from tests.oracle import pari

SOURCE = random.Random(1)


def factoring(d: int, kind: str, rational: bool) -> None:
    """Both sides start from the same ten polynomials over the ring, so both times include reducing them."""
    ring, p = QuadraticRing(d), SOURCE.getrandbits(59) | 1 << 59
    while gmpy2.kronecker(ring.discriminant, p := int(gmpy2.next_prime(p))) != (1 if kind == "split" else -1):
        pass
    prime = ring.primes_above(p)[0]
    field, y = ring.residue_field(prime), pari("y")
    nf = pari.quadpoly(ring.discriminant, "y").nfinit()
    member = prime.basis()[1]
    twin = next(pr for pr in nf.idealprimedec(p) if nf.nfeltval(member.a + member.b * y, pr) > 0)

    def coefficient() -> object:
        return ring(SOURCE.randrange(p), 0 if rational else SOURCE.randrange(p))

    polys = [Poly([1, *(coefficient() for _ in range(50))], x, domain=ring) for _ in range(10)]
    twins = [pari.Pol([z.a + z.b * y for z in f.rep.to_list()]) for f in polys]

    def ours() -> list[list[int]]:
        return [[g.degree() for g, _ in f.set_domain(field).factor_list()[1]] for f in polys]

    def theirs() -> list[list[int]]:
        return [sorted(int(g.poldegree()) for g in nf.nffactormod(f, twin)[0]) for f in twins]

    assert ours() == theirs()
    mine, peer = (time / len(polys) for time in best_of(ours, theirs))
    case = f"degree 50, {kind} prime of 60 bits, d = {d}{', coefficients in Z' if rational else ''}"
    report(case, mine, "PARI's `nffactormod`", peer, at_most=2)


def main() -> None:
    warnings.filterwarnings("ignore", ".*nffactormod is obsolete")
    heading("Factoring over residue fields")
    factoring(-23, "split", rational=False)
    factoring(-23, "inert", rational=False)
    factoring(2, "inert", rational=True)


if __name__ == "__main__":
    main()
