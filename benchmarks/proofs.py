"""Proofs and their checks, on one core unless a row says otherwise: ``python -m benchmarks.proofs [--digits D ...]``.

The AKS peer is Perl's Math::Prime::Util::GMP, and is skipped if it is absent.
"""

from __future__ import annotations

import argparse
import math
import statistics
import subprocess
from functools import cache, partial

import gmpy2

from benchmarks.factoring import word_samples
from benchmarks.harness import best_of, heading, in_new_process, note, random_primes, report, seconds, show_time
from polyff._runtime import policy
from qring import proofs
from qring.proofs._certificates.work import step_seconds
from tests.oracle import pari

_PERL = "my $t = time; is_aks_prime($ARGV[0]) or die; print time - $t"


@cache
def by_aks(n: int, repeat: int) -> float:
    def work() -> None:
        assert proofs.aks(n, workers=1)

    return best_of(work, repeat=repeat)[0]


def words() -> None:
    """A loop of calls, against the same loop in gp. Each of our primes also gets a certificate."""
    pari.allocatemem(10**9, silent=True)
    for case, numbers in word_samples().items():
        pari(f"L = {numbers}")
        ours, theirs = best_of(
            lambda numbers=numbers: sum(bool(proofs.prove(n)) for n in numbers),
            lambda: pari("my(s = 0); foreach(L, n, s += isprime(n)); s"),
            repeat=3,
        )
        report(f"prove, each of {case}", ours / len(numbers), "PARI's isprime", theirs / len(numbers))


def aks() -> None:
    for p, speedup in ((61, 4), (89, 2), (127, 2)):
        n, repeat = 2**p - 1, 3 if p < 100 else 1
        ours = by_aks(n, repeat=repeat)
        command = ["perl", "-MMath::Prime::Util::GMP=is_aks_prime", "-MTime::HiRes=time", "-e", _PERL, str(n)]
        try:
            theirs = min(float(subprocess.run(command, check=True, capture_output=True).stdout) for _ in range(repeat))
        except (OSError, subprocess.CalledProcessError):
            note(f"AKS on 2^{p} - 1 (no peer)", show_time(ours))
        else:
            report(f"AKS on 2^{p} - 1", ours, "is_aks_prime", theirs, speedup=speedup)


def ecpp(digits: int) -> None:
    """Each proof runs in a new process, so that it finds no class polynomial in a cache."""
    numbers = random_primes(digits, 5 if digits <= 300 else 3 if digits <= 500 else 1)
    runs = [in_new_process("from qring.proofs import ecpp", f"assert ecpp({n})") for n in numbers]
    ours, theirs = statistics.mean(run[0] for run in runs), statistics.mean(seconds(pari(n).primecert) for n in numbers)
    case = f"ECPP, {digits} digits, mean of {len(numbers)}, peak {max(run[2] for run in runs):.0f} MB"
    report(case, ours, "PARI's primecert", theirs, at_most=3 if digits == 300 else None)


def kummer() -> None:
    for p in (107, 127):
        n = 2**p - 1
        (ours,) = best_of(lambda n=n: proofs.kummer(n, workers=1))
        report(f"Kummer proof of 2^{p} - 1", ours, 'our AKS "bernstein"', by_aks(n, repeat=1), speedup=10)
    ranked = sorted(random_primes(100, 101), key=proofs.kummer_seconds)
    for workers in (1, 2):
        times = [seconds(partial(proofs.kummer, n, workers=workers)) for n in ranked[49:52]]
        note(
            f"Kummer proof, median of 101 primes of 100 digits, workers={workers}", show_time(statistics.median(times))
        )
    estimates = (show_time(proofs.kummer_seconds(ranked[rank])) for rank in (0, 50, 90, 100))
    note("its estimates for one core: best, median, 90th centile, worst", ", ".join(estimates))


def dispatcher() -> None:
    n = math.factorial(427) + 1
    ours, theirs = best_of(partial(proofs.prove, n), partial(proofs.pocklington, n))
    report("prove(427! + 1)", ours, "our pocklington", theirs, at_most=3)
    special = {
        "469! - 1": math.factorial(469) - 1,
        "4547# + 1": gmpy2.primorial(4547) + 1,
        "4093# - 1": gmpy2.primorial(4093) - 1,
        "3*2^20909 + 1": 3 * 2**20909 + 1,
        "3*2^18819 - 1": 3 * 2**18819 - 1,
    }
    for name, n in special.items():
        note(f"prove({name})", show_time(seconds(lambda n=n: proofs.prove(n).certificate.steps)))
    runs = [best_of(partial(proofs.prove, n), partial(proofs.ecpp, n), repeat=3) for n in random_primes(300, 3)]
    ours, theirs = map(statistics.mean, zip(*runs, strict=True))
    report("prove, 300 digits, mean of 3", ours, "our ecpp", theirs, at_most=1.1)


def checking(digits: int) -> None:
    count, rows = 3 if digits <= 300 else 1, []
    for n in random_primes(digits, count):
        certificate = proofs.ecpp(n).certificate
        by_pari = pari(certificate.to_pari()).primecertisvalid
        checks = partial(certificate.verify, workers=1), certificate.verify, by_pari
        assert all(check() for check in checks)
        rows.append(best_of(*checks, repeat=15 if digits <= 300 else 1))
    one, every, theirs = map(statistics.mean, zip(*rows, strict=True))
    case, peer = f"checking an ECPP certificate, {digits} digits, mean of {count}", "PARI's primecertisvalid"
    report(f"{case}, one core", one, peer, theirs)
    report(f"{case}, all cores allowed", every, peer, theirs, at_most=1 if digits == 300 else None)


def models() -> None:
    """The estimates behind the limits on work, against the time of a check."""
    certificates = [proofs.kummer(n).certificate for n in (2**61 - 1, 2**127 - 1, 10**38 + 133, 2**224 - 2**96 + 1)]
    numbers = *random_primes(300, 1), gmpy2.primorial(4547) + 1, gmpy2.primorial(4093) - 1, 3 * 2**20909 + 1
    for certificate in certificates + [proofs.prove(n).certificate for n in numbers]:
        ratio = seconds(partial(certificate.verify, workers=1)) / sum(map(step_seconds, certificate.steps))
        note(f"{type(certificate.steps[0]).__name__}, {certificate.n.bit_length()} bits", f"{ratio:.2f} of the model")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--digits", type=int, nargs="*", default=[100, 300], help="for ECPP; 500 and 1000 take minutes")
    parser.add_argument("--models", action="store_true", help="only compare the estimates of work with real times")
    parser.add_argument("--words", action="store_true", help="only loops over numbers below 2^64")
    arguments = parser.parse_args()
    pari.default("nbthreads", 1)
    heading("Proofs")
    if arguments.models:
        models()
        return
    words()
    if arguments.words:
        return
    with policy.eagerly():
        proofs.aks(2**31 - 1)
    aks()
    kummer()
    dispatcher()
    for digits in arguments.digits:
        ecpp(digits)
    for digits in sorted({300, *(digits for digits in arguments.digits if digits > 500)}):
        checking(digits)
    note("APR-CL, 300 digits", show_time(seconds(partial(proofs.aprcl, *random_primes(300, 1)))))


if __name__ == "__main__":
    main()
