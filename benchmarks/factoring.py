"""``factor`` beside PARI's and FLINT's: ``python -m benchmarks.factoring [--digits D ...]``."""

from __future__ import annotations

import argparse
import contextlib
import os
import random
import signal
import subprocess
import sys
import tempfile
import time

import flint

from benchmarks.harness import best_of, heading, in_new_process, note, report, seconds, semiprimes, show_time
from qring.factoring import factor
from tests.oracle import pari

_TARGETS = {50: 1.5, 60: 1, 70: 1}
_LOAD = f"from qring.factoring import factor; factor({semiprimes(55, 1)[0]})"


def balanced(digits: int) -> None:
    numbers = semiprimes(digits, 5 if digits < 70 else 2)
    contenders = [
        lambda: [factor(n, workers=2) for n in numbers],
        lambda: [factor(n, workers=1) for n in numbers],
        lambda: [pari(n).factor() for n in numbers],
        lambda: [flint.fmpz(n).factor() for n in numbers],
    ]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):  # for the files of FLINT's sieve
        times = best_of(*contenders, repeat=3 if digits < 60 else 1)
    two, one, by_pari, by_flint = (total / len(numbers) for total in times)
    case = f"{digits} digits, mean of {len(numbers)}"
    report(f"{case}, two cores", two, "PARI", by_pari, at_most=_TARGETS.get(digits))
    report(f"{case}, one core", one, "PARI", by_pari)
    report(f"{case}, one core", one, "FLINT", by_flint)


def small_numbers() -> None:
    source = random.Random(100)
    numbers = [source.getrandbits(100) for _ in range(1000)]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        ours, theirs = best_of(lambda: list(map(factor, numbers)), lambda: [flint.fmpz(n).factor() for n in numbers])
    report("1000 random 100-bit integers", ours, "FLINT", theirs, at_most=2)


def ctrl_c(delay: float, **environment: str) -> float:
    """The time from Ctrl-C until the command has exited."""
    command = [sys.executable, "-m", "qring", "factor", str(semiprimes(90, 1)[0])]
    with subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | environment,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        time.sleep(delay)
        process.send_signal(signal.SIGINT)
        return seconds(process.wait)


def ctrl_c_while_compiling(delay: float) -> float:
    with tempfile.TemporaryDirectory() as cache:
        return ctrl_c(delay, NUMBA_CACHE_DIR=cache)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--digits", type=int, nargs="*", default=[40, 50, 60, 70])
    sizes = parser.parse_args().digits
    heading("Factoring")
    factor(semiprimes(55, 1)[0])  # loads the kernels
    for digits in sizes:
        balanced(digits)
    small_numbers()
    first = in_new_process("from qring.factoring import factor", f"factor({semiprimes(50, 1)[0]})")[0]
    note("50 digits, the first call of a process", show_time(first))
    if 70 in sizes:
        peak = in_new_process(_LOAD, f"factor({semiprimes(70, 1)[0]})")[2]
        note("peak memory at 70 digits", f"{peak:.0f} MB", "under 1 GB", peak < 1000)
        worst = max(map(ctrl_c, (1, 3, 10, 90)))
        note("Ctrl-C at 90 digits, the slowest of 4", show_time(worst), "under 1 s", worst < 1)
        worst = max(ctrl_c_while_compiling(0.4 + step / 5) for step in range(20))
        note("Ctrl-C while numba compiles, the slowest of 20", show_time(worst), "under 1 s", worst < 1)


if __name__ == "__main__":
    main()
