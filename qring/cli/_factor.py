"""``qring factor``."""

from __future__ import annotations

import argparse
from collections.abc import Mapping
from typing import Any

import gmpy2

import qring
from polyff._runtime.arguments import brief
from qring.cli import _io, _placement

_NONE: Mapping[int, int] = {}


def register(commands: Any) -> None:
    parser = _io.add_command(commands, "factor", _run, "Factor integers or ring elements into primes.")
    _io.add_inputs(parser, "N", "a number, such as 2^67-1 or 7+4i; or an ideal, such as <6, 2+2w>")
    _io.add_ring(parser, "N, prime or not; or of its norm, or of D")
    parser.add_argument(
        "--method", type=_method, default="auto", metavar="M", help="split with one method, such as pollard-rho or siqs"
    )
    _io.add_timeout(parser, "a number")
    _placement.add_journal(parser, "the factors, curves and relations")
    _placement.add_placement(parser)
    parser.add_argument(
        "--ideals", action="store_true", help="with --ring: factor into prime ideals, as every ring can"
    )


def _method(text: str) -> str:
    return _io.one_of(qring.factoring.METHODS)(text)  # not looked up before, since the help need not load the methods


def _run(arguments: argparse.Namespace) -> int:
    factoring = qring.factoring
    if arguments.ideals and arguments.ring is None:
        raise ValueError("--ideals needs --ring")
    for name in ("journal", "scheduler") if arguments.ring is not None else ():
        if getattr(arguments, name) is not None:
            raise ValueError(f"--{name} is for integers, and cannot go with --ring")
    read = _io.number_reader(arguments)
    options = {name: getattr(arguments, name) for name in ("method", "factors", "timeout", "workers", "force")}

    def answer(text: str) -> int:
        n = _io.number_or_ideal(read, text)
        try:
            if arguments.ring is None:
                _note_strangers(n, arguments.factors or [])
                known = {"journal": arguments.journal, "executor": place["executor"]}
                _report_integer(arguments, n, factoring.factor(n, **known, **options))
            elif arguments.ideals or isinstance(n, qring.Ideal):
                _report(arguments, n, None, read.ideal(n).factor(**options))
            else:
                factorization = n.factor(**options)
                _report(arguments, n, factorization.unit, factorization.factors, product=str(factorization))
        except factoring.IncompleteFactorization as stop:
            if arguments.ring is None:
                _report_integer(arguments, n, stop.factors, stop.composites, stop.untested)
            if isinstance(stop, ValueError | KeyboardInterrupt):
                raise
            _io.complain(stop)
            return _io.CHECK_FAILED
        return 0

    with _placement.connected(arguments) as place:
        return _io.answer_each(arguments, answer, only_one=None if arguments.journal is None else "--journal")


def _note_strangers(n: int, divisors: list[int]) -> None:
    if strangers := [brief(divisor) for divisor in divisors if divisor > 1 and gmpy2.gcd(divisor, n) == 1]:
        _io.note("factors", f"{', '.join(strangers)} in --factors shares nothing with {brief(n)}, and is ignored")


def _report_integer(
    arguments: argparse.Namespace, n: int, factors: Mapping[int, int], *left: Mapping[int, int]
) -> None:
    _report(arguments, n, -1 if n < 0 else 1, {p: e for p, e in sorted(factors.items()) if p != -1}, *left)


def _report(
    arguments: argparse.Namespace,
    n: Any,
    unit: Any,
    factors: Mapping[Any, int],
    composites: Mapping[int, int] = _NONE,
    untested: Mapping[int, int] = _NONE,
    *,
    product: str | None = None,
) -> None:
    """``unit`` is None where the factors are ideals."""

    def powers(parts: Mapping[Any, int]) -> list[str]:
        return [_io.show(part) + (f"^{exponent}" if exponent != 1 else "") for part, exponent in parts.items()]

    def key(prime: Any) -> str:
        return format(prime, "basis") if unit is None else _io.show(prime)

    if product is None:
        parts = powers(factors) + [f"{power} (composite)" for power in powers(composites)]
        parts += [f"{power} (not tested)" for power in powers(untested)]
        product = " * ".join(["-1", *parts] if unit == -1 else parts) or "1"
    record = {
        "n": _io.show(n),
        **_io.ring_field(arguments),
        "unit": None if unit is None else _io.show(unit),
        "factors": {key(prime): exponent for prime, exponent in factors.items()},
        "composites": {_io.show(part): exponent for part, exponent in composites.items()},
        "untested": {_io.show(part): exponent for part, exponent in untested.items()},
        "complete": not composites and not untested,
    }
    _io.emit(arguments, f"{record['n']} = {product}", record)
