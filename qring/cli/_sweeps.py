"""``qring mersenne``, ``qring agrawal`` and ``qring pseudoprimes``."""

from __future__ import annotations

import argparse
from typing import Any

import qring
from qring.cli import _io, _placement

_TESTS = ("fermat", "solovay-strassen", "miller-rabin")


def register(commands: Any) -> None:
    parser = _io.add_command(commands, "mersenne", _mersenne, "Find the p in a range for which 2^p - 1 is prime.")
    _add_range(parser, "exponent")
    parser.add_argument("--trial-bits", type=_io.integer, metavar="B", help="first look for factors below 2^B")
    _io.add_force(parser)
    _placement.add_search_options(parser)

    parser = _io.add_command(commands, "agrawal", _agrawal, "Look for counterexamples to Agrawal's conjecture.")
    _add_range(parser, "n")
    parser.add_argument("--r-below", type=_io.integer, default=100, metavar="R", help="try the primes r < R (100)")
    _placement.add_search_options(parser)

    parser = _io.add_command(commands, "pseudoprimes", _pseudoprimes, "Find the composites that pass a test.")
    parser.add_argument("max_norm", type=_io.integer, metavar="MAX", help="the largest integer, or absolute norm")
    _io.add_ring(parser)
    parser.add_argument("--base", action="append", metavar="A", help="a base (default 2); may be repeated")
    parser.add_argument(
        "--method",
        type=_io.one_of(_TESTS),
        choices=_TESTS,
        default="miller-rabin",
        help="the test (default miller-rabin)",
    )
    _placement.add_search_options(parser)


def _add_range(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument("first", type=_io.integer, metavar="FROM", help=f"the first {what}; alone, it is the last")
    parser.add_argument("last", type=_io.integer, nargs="?", metavar="TO", help=f"the last {what}, which is included")


def _bounds(arguments: argparse.Namespace) -> tuple[int, int]:
    first, last = (0, arguments.first) if arguments.last is None else (arguments.first, arguments.last)
    if not 0 <= first <= last:
        raise ValueError(f"the range must satisfy 0 <= FROM <= TO, not {_io.show(first)} to {_io.show(last)}")
    return first, last


def _mersenne(arguments: argparse.Namespace) -> int:
    first, last = _bounds(arguments)
    with _placement.placed(arguments) as where:
        found = qring.sweeps.mersenne_exponents(
            first, last + 1, journal=arguments.journal, trial_bits=arguments.trial_bits, force=arguments.force, **where
        )
    values = f"p = {', '.join(map(str, found))}" if found else "no p"
    _io.emit(
        arguments, f"from {first} to {last}, 2^p - 1 is prime for {values}", {"from": first, "to": last, "p": found}
    )
    return 0


def _agrawal(arguments: argparse.Namespace) -> int:
    first, last = _bounds(arguments)
    with _placement.placed(arguments) as where:
        found, tested = qring.sweeps.agrawal_report(
            first, last + 1, r_below=arguments.r_below, journal=arguments.journal, **where
        )
    record = {
        "from": str(first),
        "to": str(last),
        "r_below": arguments.r_below,
        "congruences": tested,
        "counterexamples": [{"n": str(n), "r": r} for n, r in found],
    }
    lines = [f"counterexample: n = {n}, r = {r}" for n, r in found] or ["no counterexample"]
    lines.append(f"  n from {first} to {last}, primes r < {arguments.r_below}; {tested} congruences passed the filter")
    _io.emit(arguments, "\n".join(lines), record)
    return 0


def _pseudoprimes(arguments: argparse.Namespace) -> int:
    read = _io.number_reader(arguments)
    ring = None if arguments.ring is None else read
    bases = [read(text) for text in arguments.base or ["2"]]
    with _placement.placed(arguments) as where:
        found = qring.sweeps.pseudoprimes(
            arguments.max_norm, ring=ring, bases=bases, method=arguments.method, journal=arguments.journal, **where
        )
    for z in found:
        record = {"n": _io.show(z), **_io.ring_field(arguments), "norm": _io.show(z.norm()) if ring else None}
        _io.emit(arguments, _io.show(z), record)
    if not found:
        _io.complain("no pseudoprime was found")
    return 0
