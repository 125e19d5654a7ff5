"""Loops that check published claims, as a researcher writes them, each beside the same loop in gp.

The loops stay as they are: the library gets faster, not the script. Times are processor times. With ``--cold``, each
loop also runs once in a new process, where it pays for the kernels that it loads or compiles.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time

import qring
from benchmarks.harness import heading, note, report, show_time
from polyff import BinaryPoly
from qring import QuadraticRing
from qring.forms import QuadraticForm, class_group, class_number


def watkins(Ds):
    return sum(class_number(D) <= 16 for D in Ds)


def cohen_lenstra_real(ps):
    return sum(class_number(p) == 1 for p in ps)


def cohen_lenstra_imaginary(ps):
    return sum(class_group(-p).invariants[0] % 3 == 0 for p in ps)


def negative_pell(ns):
    return sum(QuadraticRing.from_discriminant(4 * n).fundamental_unit().norm() == -1 for n in ns)


def wall_sun_sun(ps):
    unit = QuadraticRing(2).fundamental_unit()
    return sum(pow(unit, p * p - 1, p * p) == 1 for p in ps)


def cox(ps):
    form = QuadraticForm(1, 0, 14)
    return sum(bool(form.solve(p)) for p in ps)


def gaussian_primes(sides):
    G = QuadraticRing(-1)
    return sum(bool(G(a, b).is_prime()) for a in sides for b in sides)


def ideal_products(ps):
    K = QuadraticRing(-23)
    above = [P for p in ps for P in K.primes_above(p)]
    return sum((P * Q).is_principal() for P in above for Q in above)


def primitive_polynomials(ns):
    return sum(BinaryPoly.Int(n).is_primitive() for n in ns)


def repeated_squaring(ps):
    return sum((QuadraticForm(2, 1, (1 + p) // 8) ** 2**3000).a for p in ps)


# The function; gp for its inputs L; gp for the same loop.
LOOPS = [
    (watkins, "[-k|k<-[3..12000],isfundamental(-k)]", "#[D|D<-L,qfbclassno(D)<=16]"),
    (cohen_lenstra_real, "[p|p<-primes([2,40000]),p%4==1]", "#[p|p<-L,quadclassunit(p).no==1]"),
    (cohen_lenstra_imaginary, "[p|p<-primes([10^9,10^9+4000]),p%4==3]", "#[p|p<-L,quadclassunit(-p).cyc[1]%3==0]"),
    (negative_pell, "[n|n<-[2..20000],!issquare(n)]", "#[n|n<-L,norm(quadunit(4*n))==-1]"),
    (wall_sun_sun, "primes([7,400000])", "#[p|p<-L,Mod(x*Mod(1,p^2),x^2-2*x-1)^(p^2-1)==1]"),
    (cox, "primes([11,200000])", "my(f=Qfb(1,0,14));#[p|p<-L,#qfbsolve(f,p,3)]"),
    (gaussian_primes, "[10000..10300]", "my(s=0);foreach(L,a,foreach(L,b,s+=isprime(norm(a+b*I))));s"),
    (
        ideal_products,
        "[p|p<-primes([3,1500]),kronecker(-23,p)==1][1..50]",
        "my(K=bnfinit(y^2-y+6),A=[idealhnf(K,P)|p<-L;P<-idealprimedec(K,p)],s=0);"
        "foreach(A,P,foreach(A,Q,s+=!bnfisprincipal(K,idealmul(K,P,Q),0)));s",
    ),
    (
        primitive_polynomials,
        "[2^24+2*k+1|k<-[0..14999]]",
        "my(o=[2^24-1,factor(2^24-1)],f);"
        "#[n|n<-L,polisirreducible(f=Mod(1,2)*Pol(binary(n)))&&fforder(ffgen(f),o)==o[1]]",
    ),
    (
        repeated_squaring,
        "[p|p<-primes([2^1024,2^1024+6000]),p%8==7][1..1]",
        "vecsum([Vec(Qfb(2,1,(1+p)/8)^2^3000)[1]|p<-L])",
    ),
]


def timed(work, *arguments):
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def first_run(function, values, **environment):
    """The loop's time in a new process, which has made its imports and nothing else."""
    program = (
        "import json, sys; from benchmarks import loops; "
        f"print(loops.timed(loops.{function.__name__}, json.load(sys.stdin))[1])"
    )
    command = [sys.executable, "-c", program]
    return float(subprocess.check_output(command, input=json.dumps(values), text=True, env=os.environ | environment))


def main():
    from tests.oracle import pari

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cold", action="store_true", help="time the first run in a new process too")
    is_cold = parser.parse_args().cold
    pari.allocatemem(10**9, silent=True)
    qring.compile_kernels()
    heading("Research loops")
    rows = {}
    for function, inputs, gp in LOOPS:
        values = [int(n) for n in pari(f"L={inputs}")]
        function(values[len(values) // 2 :])
        (ours, our_time), (theirs, their_time) = timed(function, values), timed(pari, gp)
        assert ours == int(theirs), (function.__name__, ours, theirs)
        report(f"`{function.__name__}`", our_time, "PARI", their_time, at_most=7)
        rows[function] = values, their_time, our_time / their_time
    mean = statistics.geometric_mean(ratio for _, _, ratio in rows.values())
    note("geometric mean", f"{mean:.2f}x the time", "at most 1x the time", mean <= 1)
    if is_cold:
        print_cold(rows)


def print_cold(rows):
    print("\n| Loop | PARI | Warm | Kernels cached | None cached | Kernels off |\n|---|---|---|---|---|---|")
    table = []
    for function, (values, their_time, warm) in rows.items():
        with tempfile.TemporaryDirectory() as empty:
            settings = [{}, {"NUMBA_CACHE_DIR": empty}, {"NUMBA_DISABLE_JIT": "1"}]
            table.append([warm, *(first_run(function, values, **setting) / their_time for setting in settings)])
        print(f"| `{function.__name__}` | {show_time(their_time)} |", *(f"{ratio:.2f} |" for ratio in table[-1]))
    means = map(statistics.geometric_mean, zip(*table, strict=True))
    print("| geometric mean | |", *(f"{mean:.2f} |" for mean in means))


if __name__ == "__main__":
    main()
