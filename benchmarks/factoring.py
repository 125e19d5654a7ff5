"""``factor`` beside PARI, FLINT and GMP-ECM: ``python -m benchmarks.factoring [--digits D ...] [--full] [--words]``."""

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
from collections.abc import Callable
from unittest import mock

import flint

from benchmarks.harness import best_of, heading, in_new_process, note, report, seconds, semiprimes, show_time
from polyff._runtime import policy
from qring.factoring import _strategy, ecm, factor
from qring.factoring._elementary import algebraic
from tests.oracle import pari

_TARGETS = {50: 1.5, 60: 1, 70: 1}
_LOAD = f"from qring.factoring import factor; factor({semiprimes(56, 1)[0]})"
_BOUNDS = (250_000, 25_000_000)
_CURVES = 4


def balanced(digits: int, full: bool) -> None:
    count = 1 if digits > 70 else (2 if full else 1) if digits == 70 else 5 if full or digits < 60 else 2
    numbers = semiprimes(digits, count)
    contenders = [
        lambda: [factor(n, workers=2, rng=1) for n in numbers],
        lambda: [factor(n, workers=1, rng=1) for n in numbers],
        lambda: [pari(n).factor() for n in numbers],
        lambda: [flint.fmpz(n).factor() for n in numbers],
    ]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):  # for the files of FLINT's sieve
        times = best_of(*contenders[: 4 if full or digits < 70 else 3], repeat=5 if digits < 60 else 1)
    two, one, by_pari, *by_flint = (total / count for total in times)
    case = f"{digits} digits, mean of {count}"
    report(f"{case}, two cores", two, "PARI", by_pari, at_most=_TARGETS.get(digits))
    report(f"{case}, two cores", two, "one core", one, at_most=1.05)
    report(f"{case}, one core", one, "PARI", by_pari, speedup=2.5 if digits == 70 else None)
    for theirs in by_flint:
        report(f"{case}, one core", one, "FLINT", theirs)


def curves(digits: int) -> None:
    (n,) = semiprimes(digits, 1)
    command = ["ecm", "-c", str(_CURVES), *map(str, _BOUNDS)]
    ours, theirs = best_of(
        lambda: ecm(n, bound=_BOUNDS[0], second_bound=_BOUNDS[1], curves=_CURVES, workers=1),
        lambda: subprocess.run(command, input=str(n), text=True, capture_output=True, check=False),
        repeat=2 if digits < 300 else 1,
    )
    report(f"ECM at {digits} digits, a curve of {_CURVES}", ours / _CURVES, "GMP-ECM", theirs / _CURVES, at_most=1)


def words() -> None:
    """A loop of calls, against the same loop in gp."""
    pari.allocatemem(10**9, silent=True)
    for case, numbers in word_samples().items():
        pari(f"L = {numbers}")
        ours, theirs = best_of(
            lambda numbers=numbers: sum(len(factor(n)) for n in numbers),
            lambda: pari("my(s = 0); foreach(L, n, s += #factor(n)~); s"),
            repeat=3,
        )
        report(f"factor, each of {case}", ours / len(numbers), "PARI's factor", theirs / len(numbers))


def word_samples() -> dict[str, list[int]]:
    source = random.Random(64)
    return {
        "the numbers to 10^6": list(range(1, 10**6 + 1)),
        "10^5 random numbers of 32 bits": [source.getrandbits(32) + 1 for _ in range(10**5)],
        "10^4 random numbers of 64 bits": [source.getrandbits(64) + 1 for _ in range(10**4)],
    }


def small_numbers() -> None:
    source = random.Random(100)
    numbers = [source.getrandbits(100) for _ in range(1000)]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        ours, theirs = best_of(
            lambda: list(map(factor, numbers)), lambda: [flint.fmpz(n).factor() for n in numbers], repeat=1
        )
    report("1000 random 100-bit integers", ours, "FLINT", theirs, at_most=2)


def shapes() -> None:
    note("(10^50 + 151)(10^50 + 447)", show_time(seconds(lambda: factor((10**50 + 151) * (10**50 + 447)))))
    note("2^422 + 1", show_time(seconds(lambda: factor(2**422 + 1))))
    spent: list[float] = []

    def clocked(module: object, name: str) -> contextlib.AbstractContextManager[object]:
        function: Callable[..., object] = getattr(module, name)

        def wrapper(*arguments: object) -> object:
            start = time.perf_counter()
            result = function(*arguments)
            spent.append(time.perf_counter() - start)
            return result

        return mock.patch.object(module, name, wrapper)

    shares = []
    with clocked(algebraic, "of_power"), clocked(_strategy, "near_ratio"), clocked(_strategy, "_by_shape"):
        for bits, count in ((70, 1000), (100, 200), (180, 20)):
            numbers = [random.Random(seed).getrandbits(bits) for seed in range(count)]
            spent.clear()
            total = seconds(lambda numbers=numbers: [factor(n, workers=1) for n in numbers])
            shares.append(sum(spent) / total)
    case = "the share of the look at shapes, the most on random numbers of 70, 100 and 180 bits"
    note(case, f"{max(shares):.1%}", "at most 5%", max(shares) <= 0.05)


def cold_command() -> None:
    """Whole processes. Each of ours has an empty cache of kernels."""
    numbers = semiprimes(50, 3)

    def ours() -> None:
        for n in numbers:
            with tempfile.TemporaryDirectory() as cache:
                command, environment = [sys.executable, "-m", "qring", "factor", str(n)], {"NUMBA_CACHE_DIR": cache}
                subprocess.run(command, env=os.environ | environment, capture_output=True, check=True)

    def theirs() -> None:
        for n in numbers:
            subprocess.run(["gp", "-q", "-f"], input=f"factor({n})", text=True, capture_output=True, check=True)

    cold, by_gp = (total / len(numbers) for total in best_of(ours, theirs, repeat=2))
    report("`qring factor` at 50 digits, with no kernel cached, mean of 3", cold, "gp", by_gp, at_most=4)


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
    parser.add_argument(
        "--digits", type=int, nargs="+", help="only balanced semiprimes of these sizes, and their memory"
    )
    parser.add_argument("--full", action="store_true", help="more numbers, FLINT at every size, and more of Ctrl-C")
    parser.add_argument("--words", action="store_true", help="only loops over numbers below 2^64")
    arguments = parser.parse_args()
    sizes = arguments.digits or [40, 50, 60, 70]
    heading("Factoring")
    if not arguments.digits:
        words()
    if arguments.words:
        return
    with policy.eagerly():
        factor(semiprimes(56, 1)[0])
        ecm(semiprimes(40, 1)[0], bound=_BOUNDS[0], second_bound=_BOUNDS[1], curves=1)  # its tables of primes
    for digits in sizes:
        balanced(digits, arguments.full)
    peak = in_new_process(_LOAD, f"factor({semiprimes(max(sizes), 1)[0]})")[2]
    note(f"peak memory at {max(sizes)} digits", f"{peak:.0f} MB", "under 1 GB", peak < 1000)
    if arguments.digits:
        return
    for digits in (100, 200, 300):
        curves(digits)
    small_numbers()
    shapes()
    first = in_new_process("from qring.factoring import factor", f"factor({semiprimes(50, 1)[0]})")[0]
    note("50 digits, the first call of a process", show_time(first))
    cold_command()
    delays = (1, 3, 10, 90) if arguments.full else (1, 3)
    worst = max(map(ctrl_c, delays))
    note(f"Ctrl-C at 90 digits, the slowest of {len(delays)}", show_time(worst), "under 1 s", worst < 1)
    if arguments.full:
        worst = max(ctrl_c_while_compiling(0.4 + step / 5) for step in range(20))
        note("Ctrl-C while numba compiles, the slowest of 20", show_time(worst), "under 1 s", worst < 1)


if __name__ == "__main__":
    main()
