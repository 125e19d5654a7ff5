"""This checkout beside another, such as the last release: ``python -m benchmarks.releases FOLDER [WORD]``.

There is a job for each kind of row in docs/benchmarks.md, cut down to a second or so. Each side has one warm
process on one core. They take turns, and the best processor time of each counts.
"""

from __future__ import annotations

import os
import subprocess
import sys
from pathlib import Path

from benchmarks.harness import heading, report

_TURNS = 3
_SERVER = """
import math, random, sys, time
import gmpy2, sympy, polyff, qring
from polyff import BinaryPoly
from qring import QuadraticRing as Q, factoring, forms, longint, modular, primality, proofs, sweeps

qring.compile_kernels()
source, x = random.Random(1), sympy.Symbol("x")
G, E, K, R = Q(-1), Q(-3), Q(-7), Q(19)
bits = source.getrandbits
element = lambda ring, size: ring(bits(size), bits(size))
prime = lambda size: int(gmpy2.next_prime(bits(size) | 1 << size - 1))

def prime_where(size, is_wanted):
    return next(p for p in iter(lambda: prime(size), None) if is_wanted(p))

def pairs(ring, size, count, common=0):
    factor = element(ring, common) if common else 1
    return [(element(ring, size) * factor, element(ring, size) * factor) for _ in range(count)]

def logarithm(p, q):
    g = modular.ResidueRing(p)(3) ** ((p - 1) // q)
    return (g ** (q // 3)).log(g)

for line in sys.stdin:
    source.seed(1)
    start = time.process_time()
    exec(line)
    print(time.process_time() - start, flush=True)
"""
_SAFE = "p = prime_where({}, lambda p: gmpy2.is_prime(p // 2))"
_FIELDS = "L = [prime_where({}, lambda p: p % 4 == {}) for _ in range({})]"

# The job; what it needs, which is not timed; and the work.
JOBS = [
    ("Solovay-Strassen, 2048 bits", "z = K.random_prime(2048, rng=1)", "z.solovay_strassen(30, rng=1)"),
    ("the same, inert", "z = G(prime_where(1024, lambda p: p % 4 == 3))", "z.solovay_strassen(30, rng=1)"),
    ("Jacobi symbols", "L = [(y, 2 * z + 1) for y, z in pairs(R, 1024, 2000)]", "[y.jacobi(z) for y, z in L]"),
    ("products", "L = pairs(G, 60, 1000) * 100", "for y, z in L: y * z"),
    ("divmod", "L = pairs(G, 60, 1000) * 30", "for y, z in L: divmod(y, z)"),
    ("gcds, coprime", "L = pairs(G, 2048, 500)", "[G.gcd(y, z) for y, z in L]"),
    ("gcds, common factor", "L = pairs(G, 1024, 200, 1024)", "[G.gcd(y, z) for y, z in L]"),
    ("gcds, real ring", "L = pairs(R, 1024, 200, 1024)", "[R.gcd(y, z) for y, z in L]"),
    (
        "polynomial factors",
        "f = math.prod(sympy.Poly([1, *(element(K, 4) for _ in range(n))], x, domain=K) for n in (20, 20, 10))",
        "for _ in range(10): f.factor_list()",
    ),
    ("Euclid's gcd", "L = pairs(G, 1024, 30)", "[G.gcd_euclid(y, z) for y, z in L]"),
    ("cubic symbols", "L = [(y, 3 * z + 1) for y, z in pairs(E, 1024, 50)]", "[y.cubic_symbol(z) for y, z in L]"),
    ("quartic symbols", "L = [(y, 2 * z + 1) for y, z in pairs(G, 1024, 50)]", "[y.quartic_symbol(z) for y, z in L]"),
    ("factors of elements", "L = [element(G, 20) for _ in range(3000)]", "[z.factor() for z in L]"),
    ("proved class numbers near -10^12", _FIELDS.format(40, 3, 2), "[forms.class_number(-p) for p in L]"),
    ("class groups, 20 digits", _FIELDS.format(66, 3, 10), "[forms.class_group(-p, workers=1) for p in L]"),
    ("class groups, 30 digits, positive", _FIELDS.format(99, 1, 5), "[forms.class_group(p, workers=1) for p in L]"),
    ("class groups, 38 digits", _FIELDS.format(126, 3, 2), "[forms.class_group(-p, workers=1) for p in L]"),
    ("class groups, 50 digits, positive", _FIELDS.format(166, 1, 4), "[forms.class_group(p, workers=1) for p in L]"),
    ("is_prime, 60 bits", "L = [bits(60) | 1 for _ in range(50000)]", "for n in L: primality.is_prime(n)"),
    ("AKS", "", "proofs.aks(2**89 - 1, workers=1)"),
    ("Kummer proofs", "", "proofs.kummer(2**127 - 1, workers=1)"),
    ("proofs by n - 1 and n + 1", "f = math.factorial", "proofs.prove(f(427) + 1), proofs.prove(f(469) - 1)"),
    ("ECPP, 300 digits", "p = prime(996)", "certificate = proofs.ecpp(p).certificate"),
    ("checking ECPP", "certificate = proofs.ecpp(prime(996)).certificate", "certificate.verify(workers=1)"),
    ("Lucas-Lehmer", "", "proofs.lucas_lehmer(44497)"),
    ("factoring 40 digits", "n = prime(66) * prime(66)", "for k in range(5): factoring.factor(n, workers=1, rng=k)"),
    ("factoring 60 digits", "n = prime(99) * prime(100)", "factoring.factor(n, workers=1, rng=1)"),
    ("ECM", "n = prime(166) * prime(166)", "factoring.ecm(n, bound=250000, curves=4, workers=1, rng=1)"),
    ("factoring 100 bits", "L = [bits(100) for _ in range(200)]", "[factoring.factor(n, workers=1, rng=1) for n in L]"),
    ("logarithms, 48 bits", _SAFE.format(48), "for _ in range(10): logarithm(p, p // 2)"),
    ("logarithms, 100 bits", _SAFE.format(100), "logarithm(p, p // 2)"),
    (
        "rho, modulo 256 bits",
        "q = prime(40); p = next(p for p in range((q << 216) + 1, 1 << 257, 2 * q) if gmpy2.is_prime(p))",
        "for _ in range(20): logarithm(p, q)",
    ),
    ("testing a trinomial", "", "for _ in range(10): BinaryPoly.trinomial(44497, 8575).is_irreducible()"),
    ("powers modulo a dense polynomial", "f = BinaryPoly.Int(bits(10000) | 1)", "pow(f.Int(2), 2**10000, f)"),
    ("searching trinomials", "", "polyff.primitive_trinomials(9689, workers=1)"),
    ("the runner of searches", "", "sweeps.trinomials(9689, workers=1)"),
    ("Agrawal's search", "", "sweeps.agrawal(10**6, workers=1)"),
    ("Karatsuba", "a, b = bits(2**15), bits(2**15)", "longint.karatsuba(a, b)"),
]


def serve(folder: Path) -> subprocess.Popen[str]:
    environment = os.environ | {"PYTHONPATH": str(folder)}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-c", _SERVER], cwd=folder, env=environment, text=True, **pipes)


def timed(server: subprocess.Popen[str], statement: str) -> float:
    print(statement, file=server.stdin, flush=True)
    return float(server.stdout.readline())


def main(other: str, word: str = "") -> None:
    heading(f"Beside {other}")
    with serve(Path(__file__).parent.parent) as ours, serve(Path(other).resolve()) as theirs:
        for name, setup, work in JOBS:
            if word in name:
                timed(ours, setup), timed(theirs, setup)
                turns = [(timed(ours, work), timed(theirs, work)) for _ in range(_TURNS)]
                our_time, their_time = map(min, zip(*turns, strict=True))
                report(name, our_time, "the other", their_time, at_most=1.1)


if __name__ == "__main__":
    main(*sys.argv[1:])
