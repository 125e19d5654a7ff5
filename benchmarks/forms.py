"""Loops over binary quadratic forms, against the same loops in gp: ``python -m benchmarks.forms [WORD]``."""

from __future__ import annotations

import itertools
import random
import sys
import time
from collections.abc import Callable, Iterator

import gmpy2
from cypari import pari

from benchmarks.harness import heading, report
from polyff._runtime.policy import eagerly
from qring.forms import QuadraticForm

Case = tuple[str, Callable[[], object], str]  # its name, our loop, and gp's


def compare(case: Case, at_most: float | None = None) -> None:
    """Both loops must give the same number."""
    name, ours, gp = case
    if sys.argv[1:] and sys.argv[1] not in name:
        return
    with eagerly():
        assert ours() == int(pari(gp)), name
    rounds = [(processor_time(ours), processor_time(lambda: pari(gp))) for _ in range(3)]
    our_time, their_time = map(min, zip(*rounds, strict=True))
    report(name, our_time, "PARI", their_time, at_most=at_most)


def processor_time(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def shared(gp: str) -> list[int]:
    """A list of integers, which gp knows as L."""
    return [int(n) for n in pari(f"L={gp}")]


def generator(bits: int, sign: int) -> QuadraticForm:
    """A form of a prime discriminant, deep in its class group or cycle. gp knows it as f."""
    p = gmpy2.next_prime(random.Random(bits).getrandbits(bits) | 1 << bits - 1)
    while sign * p % 8 != 1:
        p = gmpy2.next_prime(p)
    f = QuadraticForm(2, 1, (1 - sign * p) // 8) ** 3**bits
    pari(f"f=Qfb{tuple(f)}")
    return f


def repeatedly(f: QuadraticForm, count: int) -> int:
    g = f
    for _ in range(count):
        g = g * f
    return g.discriminant


def squarings(bits: int) -> Iterator[Case]:
    f = generator(bits, -1)
    yield f"1000 squarings, {bits} bits, against ^", lambda: (f**2**1000).a, "Vec(f^2^1000)[1]"
    yield f"1000 squarings, {bits} bits, against qfbnupow", lambda: (f**2**1000).a, "Vec(qfbnupow(f,2^1000))[1]"


def products(bits: int, sign: int) -> Iterator[Case]:
    f, kind = generator(bits, sign), f"{bits} bits, {'definite' if sign < 0 else 'indefinite'}"
    yield f"2000 products, {kind}", lambda: repeatedly(f, 2000), "my(g=f);for(k=1,2000,g*=f);g.disc"
    exponents = shared("[10^6..10^6+99]")
    yield f"100 powers, {kind}", lambda: sum((f**k).discriminant for k in exponents), "vecsum([(f^k).disc|k<-L])"


def solutions(form: tuple[int, int, int], name: str, gp: str) -> Case:
    f, values = QuadraticForm(*form), shared(gp)
    loop = f"my(f=Qfb{form});#[n|n<-L,#qfbsolve(f,n,3)]"
    return f"solving {form} for {name}", lambda: sum(bool(f.solve(n)) for n in values), loop


def small_loops() -> Iterator[Case]:
    cs = shared("[1000..20000]")
    yield "making forms", lambda: sum(QuadraticForm(3, 5, c).c for c in cs), "vecsum([Vec(Qfb(3,5,c))[3]|c<-L])"
    yield (
        "reducing forms",
        lambda: sum(QuadraticForm(c * c + 1, 2001 * c, 1001001 + c).reduced().a for c in cs),
        "vecsum([Vec(qfbred(Qfb(c^2+1,2001*c,1001001+c)))[1]|c<-L])",
    )
    ps = shared("[p|p<-primes([3,10^5]),kronecker(-3299,p)==1]")
    yield (
        "prime forms",
        lambda: sum(QuadraticForm.prime(-3299, p).reduced().a for p in ps),
        "vecsum([Vec(qfbred(qfbprimeform(-3299,p)))[1]|p<-L])",
    )
    yield solutions((1, 0, 14), "primes to 200,000", "primes([11,200000])")
    yield solutions((2, 1, 3), "integers to 10,000", "[1..10000]")
    yield solutions((1, 0, 27), "primes of 50 bits", "primes([2^49,2^49+10^5])")
    yield solutions((1, 0, 27), "primes of 80 bits", "primes([2^79,2^79+10^4])")
    yield solutions((1, 0, 1), "primes of 512 bits", "primes([2^511,2^511+10^4])")
    yield solutions((1, 0, -2), "primes to 100,000", "primes([3,100000])")
    yield solutions((1, 0, -1000003), "primes to 10,000", "primes([3,10000])")
    ds = shared("[d|d<-[2..5000],!issquare(d)]")
    yield (
        "solving x^2 - dy^2 = -1 for d to 5000",
        lambda: sum(bool(QuadraticForm(1, 0, -d).solve(-1)) for d in ds),
        "#[d|d<-L,#qfbsolve(Qfb(1,0,-d),-1,3)]",
    )


def main() -> None:
    pari.allocatemem(10**9, silent=True)
    pari.default("factor_proven", 0)  # as in gp, and as with us
    heading("Forms")
    for bits in (1024, 2048):
        for case in squarings(bits):
            compare(case, at_most=1.2)
    for bits, sign in itertools.product((40, 100, 256, 1024), (-1, 1)):
        for case in products(bits, sign):
            compare(case)
    for case in small_loops():
        compare(case)


if __name__ == "__main__":
    main()
