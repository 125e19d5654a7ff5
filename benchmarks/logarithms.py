"""Residues on one core: ``python -m benchmarks.logarithms [loops] [units] [bounds] [pari] [sizes] [rho] [large]``.

All but the last run by default. ``large`` takes about half an hour, most of it for PARI at 124 bits and for 220 bits.
"""

from __future__ import annotations

import random
import statistics
import sys

import gmpy2
from cypari import pari

from benchmarks.harness import best_of, heading, in_new_process, note, report, seconds, show_time
from polyff._runtime import policy
from qring import QuadraticRing
from qring._arith.moduli import IntegerModulus
from qring.modular import ResidueRing
from qring.modular._logarithms import rho
from qring.modular._logarithms.index.plan import plan_for


def safe_prime(bits: int) -> int:
    """The same in every run."""
    q = random.Random(bits).getrandbits(bits - 2) | 1 << bits - 2
    while not gmpy2.is_prime(2 * (q := gmpy2.next_prime(q)) + 1):
        pass
    return int(2 * q + 1)


def problem(p: int) -> tuple[int, int, int]:
    """A target, the least primitive root, and the logarithm."""
    base, x = ResidueRing(p).generator().lift(), random.Random(p).randrange(p - 1)
    return pow(base, x, p), base, x


def against_pari(p: int, repeat: int, at_most: float | None) -> None:
    """Each of our calls has a new ring, so it factors p - 1 and solves its factor base again, as PARI does."""
    target, base, x = problem(p)

    def ours() -> None:
        assert ResidueRing(p)(target).log(base) == x

    def theirs() -> None:
        assert pari.znlog(target, pari.Mod(base, p)) == x

    mine, peer = best_of(ours, theirs, repeat=repeat)
    report(f"modulo a safe prime of {p.bit_length()} bits", mine, "PARI's `znlog`", peer, at_most=at_most)


def peer() -> None:
    heading("Logarithms")
    against_pari(265390227570863, 9, 3)
    against_pari(2417851639229258349415043, 3, 1)
    against_pari(safe_prime(100), 3, 1)


def alone(bits: int, target_seconds: float | None = None) -> None:
    target, base, x = problem(p := safe_prime(bits))
    ring, found = ResidueRing(p), []
    first = seconds(lambda: found.append(ring(target).log(base)))
    later = statistics.mean(seconds(lambda k=k: ring(target + k).log(base)) for k in range(1, 6))
    assert found == [x]
    value = f"{show_time(first)} (estimated {show_time(plan_for(bits).seconds)}); each later one {show_time(later)}"
    note(f"modulo a safe prime of {bits} bits", value, "minutes", target_seconds is None or first < target_seconds)


def sizes() -> None:
    heading("Index calculus")
    alone(124, target_seconds=600)
    alone(160)
    target, base, _ = problem(p := safe_prime(124))
    work = f"ResidueRing({p})({target}).log({base})"
    elapsed, _, peak = in_new_process("from qring.modular import ResidueRing", work)
    note("124 bits in a new process, with the kernels cached", f"{show_time(elapsed)}, peak {peak:.0f} MB")


def walks() -> None:
    """A walk's length is a matter of luck, so this gives the mean of several."""
    heading("Rho, in a group whose order is a prime of 40 bits")
    source, count = random.Random(0), 10
    q = int(gmpy2.next_prime(1 << 39))
    for bits in (120, 256, 512, 1024):
        p = next(p for k in range(1 << bits - 40, 1 << bits, 2) if gmpy2.is_prime(p := k * q + 1))
        base, field = pow(2, (p - 1) // q, p), IntegerModulus(p)
        with policy.eagerly():
            ResidueRing(p)(pow(base, q // 3, p)).log(base, factors=[q])
        ours = theirs = 0.0
        for target in (pow(base, source.randrange(q), p) for _ in range(count)):
            ours += seconds(lambda p=p, base=base, target=target: ResidueRing(p)(target).log(base, factors=[q]))
            theirs += seconds(lambda p=p, base=base, target=target: pari.znlog(target, pari.Mod(base, p), q))
        case = f"modulo {bits} bits, mean of {count} (estimated {show_time(rho.seconds(field, q))})"
        report(case, ours / count, "PARI's `znlog`", theirs / count)


def large() -> None:
    heading("Large logarithms")
    against_pari(safe_prime(124), 1, 1)
    for bits in (180, 200, 220):
        alone(bits)


# What is summed over the primes p; the same in gp.
G, K = QuadraticRing(-1), QuadraticRing(5)
LOOPS = {
    "orders in Z/p": (lambda p: ResidueRing(p)(2).order(), "znorder(Mod(2,p))"),
    "primitive roots": (lambda p: ResidueRing(p).generator().lift(), "lift(znprimroot(p))"),
    "square roots in Z/p": (
        lambda p: ResidueRing(p)(2).sqrt().lift() if p % 8 in (1, 7) else 0,
        "if(p%8==1||p%8==7,abs(centerlift(sqrt(Mod(2,p)))))",
    ),
    "cube roots in Z/p": (lambda p: len(ResidueRing(p)(2).nth_roots(3)), "if(ispower(Mod(2,p),3,&r),gcd(3,p-1))"),
    "logarithms to a primitive root": (
        lambda p: ResidueRing(p)(2).log(ResidueRing(p).generator()),
        "znlog(2,znprimroot(p))",
    ),
    "powers in Z/p^2": (lambda p: ResidueRing(p * p)(2) ** (p - 1) == 1, "Mod(2,p^2)^(p-1)==1"),
    "powers in O/p": (lambda p: K.residues(p)(K.omega) ** (p - 1) == 1, "Mod(x*Mod(1,p),x^2-x-1)^(p-1)==1"),
    "orders in O/p (Pisano periods)": (
        lambda p: K.residues(p)(K.omega).order(),
        "lcm([fforder(ffgen(f))|f<-factormod(x^2-x-1,p)[,1]])",
    ),
    "square roots in Z[i]/p, p inert": (
        lambda p: len(G.residues(p)(G(1, 1)).nth_roots(2)) if p % 4 == 3 else 0,
        "if(p%4==3,2*issquare(1+ffgen(Mod(1,p)*(x^2+1)),&r))",
    ),
}


def loops() -> None:
    heading("Loops over 3000 primes, with a new residue ring for each")
    for start in ("10^5", "10^9"):
        primes = [int(p) for p in pari(f"L=primes([{start},{start}+10^5])[1..3000]")]
        for case, (term, gp) in LOOPS.items():
            with policy.eagerly():
                total = sum(map(term, primes))
            loop = f"my(r);vecsum([{gp}|p<-L])"
            assert total == pari(loop), case
            ours, theirs = best_of(
                lambda term=term, primes=primes: sum(map(term, primes)), lambda loop=loop: pari(loop), repeat=3
            )
            report(f"{case}, from {start}", ours, "gp", theirs, at_most=7)


def unit_groups() -> None:
    heading("Unit groups modulo 100 elements of 64-bit norm")
    source = random.Random(64)
    for ring, polynomial in ((G, "y^2+1"), (K, "y^2-y-1")):
        drawn = (ring(source.getrandbits(32), source.getrandbits(32)) for _ in range(10**4))
        moduli = [n for n in drawn if n.norm().bit_length() == 64][:100]
        pari(f"F=nfinit({polynomial});L=[{','.join(f'{n.a}+{n.b}*y' for n in moduli)}]")

        def ours(ring: QuadraticRing = ring, moduli: list = moduli) -> list[list[int]]:
            return [list(ring.residues(n).unit_group().invariants) for n in moduli]

        with policy.eagerly():
            assert ours() == pari("[idealstar(F,n).cyc|n<-L]")
        mine, theirs = best_of(ours, lambda: pari("foreach(L,n,idealstar(F,n))"))
        report(f"in {ring}", mine, "PARI's `idealstar`", theirs, at_most=5)


def bounds() -> None:
    heading("Logarithms within bounds, modulo 2^255 - 19")
    base, source = ResidueRing(2**255 - 19)(2), random.Random(0)
    for bits in (32, 40, 48):
        targets = [base ** source.getrandbits(bits) for _ in range(5)]
        times = [seconds(lambda target=target, bits=bits: target.log(base, bounds=(0, 2**bits))) for target in targets]
        note(f"a width of 2^{bits}, mean of 5", show_time(statistics.mean(times)))


PARTS = {
    "loops": loops,
    "units": unit_groups,
    "bounds": bounds,
    "pari": peer,
    "sizes": sizes,
    "rho": walks,
    "large": large,
}


def main() -> None:
    pari.allocatemem(1 << 30, silent=True)
    target, base, _ = problem(p := safe_prime(90))
    with policy.eagerly():
        ResidueRing(p)(target).log(base)
    for name in sys.argv[1:] or list(PARTS)[:-1]:
        PARTS[name]()


if __name__ == "__main__":
    main()
