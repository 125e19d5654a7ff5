"""Loops over short GF(2) polynomials, and whole lists, beside gp: ``python -m benchmarks.gf2_short``."""

from __future__ import annotations

import argparse
import random
import time
from collections.abc import Callable

from benchmarks.harness import heading, report
from polyff import BinaryPoly, irreducible_polys, primitive_polys
from polyff._runtime.policy import eagerly
from tests.oracle import pari

LISTED_DEGREE = 24
COUNT = 3000
POLY = "Mod(1,2)*Pol(binary(n))"
PRIMITIVE = "my(o=[2^{r}-1,factor(2^{r}-1)],f);#[n|n<-L,polisirreducible(f=" + POLY + ")&&fforder(ffgen(f),o)==o[1]]"

# For each: our loop over integers, and gp's over the list L. Both give one integer.
LOOPS: dict[str, tuple[Callable[[list[int]], int], str]] = {
    "is_irreducible": (
        lambda ns: sum(BinaryPoly.Int(n).is_irreducible() for n in ns),
        f"#[n|n<-L,polisirreducible({POLY})]",
    ),
    "is_primitive": (lambda ns: sum(BinaryPoly.Int(n).is_primitive() for n in ns), PRIMITIVE),
    "factors": (lambda ns: sum(len(BinaryPoly.Int(n).factors()[0]) for n in ns), f"vecsum([#factor({POLY})~|n<-L])"),
    "a product and a gcd": (
        lambda ns: sum((f * f.reverse() + 1).gcd(f + 1).degree for f in map(BinaryPoly.Int, ns)),
        f"my(f);vecsum([poldegree(gcd((f={POLY})*polrecip(f)+1,f+1))|n<-L])",
    ),
}
ORDER = "my(o=[2^{r}-1,factor(2^{r}-1)]);vecsum([fforder(ffgen(" + POLY + "),o)|n<-L])"


def timed(work: Callable[[], int]) -> tuple[int, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def in_gp(loop: str, r: int, values: list[int]) -> tuple[int, float]:
    pari(f"L={values};")
    return timed(lambda: int(pari(loop.format(r=r))))


def compare(case: str, ours: Callable[[list[int]], int], loop: str, r: int, values: list[int]) -> None:
    with eagerly():
        ours(values[:20])
    (our_answer, our_time), (their_answer, their_time) = timed(lambda: ours(values)), in_gp(loop, r, values)
    assert our_answer == their_answer, case
    report(f"{case}, degree {r}, each", our_time / len(values), "gp", their_time / len(values))


def loops(r: int) -> None:
    source = random.Random(r)
    values = [1 << r | source.getrandbits(r) | 1 for _ in range(COUNT)]
    for case, (ours, loop) in LOOPS.items():
        compare(case, ours, loop, r, values)
    candidates = iter(lambda: BinaryPoly.Random(r, rng=source), None)
    irreducibles = (int(f) for f in candidates if f.is_irreducible())
    values = [next(irreducibles) for _ in range(COUNT // 10)]
    compare("order", lambda ns: sum(BinaryPoly.Int(n).order() for n in ns), ORDER, r, values)


def lists(whole: bool) -> None:
    r = LISTED_DEGREE
    odd = range(2**r + 1, 2 ** (r + 1), 2)
    for listing, loop, name in (
        (primitive_polys, PRIMITIVE, "primitive"),
        (irreducible_polys, LOOPS["is_irreducible"][1], "irreducible"),
    ):
        count, ours = timed(lambda listing=listing: len(list(listing(r))))
        if whole:
            parts = [in_gp(loop, r, list(odd[start : start + 2**16])) for start in range(0, len(odd), 2**16)]
            assert count == sum(found for found, _ in parts)
            peer, theirs = "a gp loop", sum(seconds for _, seconds in parts)
        else:
            sample = random.Random(1).sample(odd, len(odd) // 128)
            peer, theirs = "a gp loop, scaled up from a random 128th of it", 128 * in_gp(loop, r, sample)[1]
        report(
            f"all {count} {name} polynomials of degree {r}",
            ours,
            peer,
            theirs,
            speedup=20 if listing is primitive_polys else None,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--whole", action="store_true", help="run gp over the whole degree, which takes minutes")
    whole = parser.parse_args().whole
    heading("Short polynomials over GF(2)")
    pari.allocatemem(10**9, silent=True)
    for r in (24, 64, 128):
        loops(r)
    lists(whole)


if __name__ == "__main__":
    main()
