"""AKS, ECPP and Lucas-Lehmer on one core: ``python -m benchmarks.proofs [--digits D ...]``.

The AKS peer is Perl's Math::Prime::Util::GMP, and is skipped if it is absent.
"""

from __future__ import annotations

import argparse
import statistics
import subprocess

import gmpy2

from benchmarks.harness import best_of, heading, in_new_process, note, random_primes, report, seconds, show_time
from qring import proofs
from tests.oracle import pari

_PERL = "my $t = time; is_aks_prime($ARGV[0]) or die; print time - $t"


def prove_by_aks(n: int) -> None:
    assert proofs.aks(n, workers=1)


def aks() -> None:
    for p, speedup in ((61, 4), (89, 2), (127, 2)):
        n, repeat = 2**p - 1, 3 if p < 100 else 1
        (ours,) = best_of(lambda n=n: prove_by_aks(n), repeat=repeat)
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
    runs = [in_new_process("import flint; from qring.proofs import ecpp", f"assert ecpp({n})") for n in numbers]
    ours, theirs = statistics.mean(run[0] for run in runs), statistics.mean(seconds(pari(n).primecert) for n in numbers)
    case = f"ECPP, {digits} digits, mean of {len(numbers)}, peak {max(run[2] for run in runs):.0f} MB"
    report(case, ours, "PARI's primecert", theirs, at_most=3 if digits == 300 else None)


def other_methods(digits: int) -> None:
    (n,) = random_primes(digits, 1)
    note(f"checking an ECPP certificate, {digits} digits", show_time(seconds(proofs.ecpp(n).certificate.verify)))
    note(f"APR-CL, {digits} digits", show_time(seconds(lambda: proofs.aprcl(n))))


def lucas_lehmer(p: int) -> None:
    def bare() -> None:
        mersenne, term = gmpy2.bit_mask(p), gmpy2.mpz(4)
        for _ in range(p - 2):
            term = term * term - 2
            term = (term & mersenne) + (term >> p)
            if term >= mersenne:
                term -= mersenne
        assert term == 0

    ours, theirs = best_of(lambda: proofs.lucas_lehmer(p), bare)
    report(f"Lucas-Lehmer, p = {p}", ours, "a bare gmpy2 loop", theirs, at_most=1.05)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--digits", type=int, nargs="*", default=[100, 300, 500, 1000])
    sizes = parser.parse_args().digits
    pari.default("nbthreads", 1)
    heading("Proofs")
    aks()
    for digits in sizes:
        ecpp(digits)
    other_methods(300)
    lucas_lehmer(44497)


if __name__ == "__main__":
    main()
