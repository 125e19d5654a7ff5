"""``is_prime`` on words, against SymPy and PARI."""

from __future__ import annotations

import random
from collections.abc import Callable

import sympy
from cypari import pari

from benchmarks.harness import best_of, heading, report
from polyff._runtime import policy
from qring import QuadraticRing
from qring.primality import is_prime


def count(case: str, loop: Callable[[], int], gp: str) -> None:
    assert loop() == pari(gp)
    ours, theirs = best_of(loop, lambda: pari(gp))
    report(case, ours, "a gp loop of `isprime`", theirs, at_most=7)


def main() -> None:
    heading("Primality of words")
    source = random.Random(60)
    numbers = [source.getrandbits(60) | 1 << 59 | 1 for _ in range(20_000)]
    with policy.eagerly():
        is_prime(2**61 - 1)
    assert [bool(is_prime(n)) for n in numbers] == [sympy.isprime(n) for n in numbers]
    times = best_of(*(lambda test=test: [test(n) for n in numbers] for test in (is_prime, sympy.isprime)), repeat=9)
    ours, theirs = (time / len(numbers) for time in times)
    report("`is_prime`, random odd 60-bit integers", ours, "`sympy.isprime`", theirs, at_most=1.2)
    K, sides = QuadraticRing(-3), range(10**6, 10**6 + 200)
    count(
        "`is_prime`, 10^5 integers from 10^12",
        lambda: sum(map(is_prime, range(10**12, 10**12 + 10**5))),
        "sum(n=10^12,10^12+10^5-1,isprime(n))",
    )
    count(
        "`z.is_prime()`, Eisenstein integers with coordinates near 10^6",
        lambda: sum(K(a, b).is_prime() for a in sides for b in sides),
        "my(w=quadgen(-3));sum(a=10^6,10^6+199,sum(b=10^6,10^6+199,isprime(norm(a+b*w))))",
    )


if __name__ == "__main__":
    main()
