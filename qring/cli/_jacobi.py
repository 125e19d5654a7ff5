"""``qring jacobi``."""

from __future__ import annotations

import argparse
from typing import Any

import qring
from qring.cli import _io

_RINGS = {3: -3, 4: -1}  # the d of each higher symbol


def register(commands: Any) -> None:
    parser = _io.add_command(commands, "jacobi", _run, "The Jacobi symbol [A / N], or the cubic or quartic.")
    _io.add_inputs(parser, "A N", "two numbers; in a file, two a line, with a comma, semicolon, tab or space between")
    _io.add_ring(parser)
    _io.add_timeout(parser, "a cubic or quartic symbol")
    parser.add_argument(
        "--power",
        type=int,
        choices=(2, 3, 4),
        default=2,
        help="3 for the cubic symbol, with --ring -3; 4 for the quartic symbol, with --ring -1",
    )


def _run(arguments: argparse.Namespace) -> int:
    power, needed = arguments.power, _RINGS.get(arguments.power)
    if needed is not None and (arguments.ring, arguments.conductor or 1) != (needed, 1):
        raise ValueError(f"--power {power} needs --ring {needed}, with no conductor")
    read = _io.number_reader(arguments)

    def answer(fields: list[str]) -> None:
        if len(fields) != 2:
            raise ValueError(f"the symbol needs two numbers, A and N, not {len(fields)}")
        a, n = read(fields[0]), _io.number_or_ideal(read, fields[1])
        if power == 2:
            symbol = qring.modular.jacobi(a, n) if arguments.ring is None else a.jacobi(n)
        else:
            higher = a.cubic_symbol if power == 3 else a.quartic_symbol
            symbol = str(higher(n, timeout=arguments.timeout))
        record = {"a": _io.show(a), "n": _io.show(n), **_io.ring_field(arguments), "symbol": symbol}
        _io.emit(arguments, str(symbol), record)

    return _io.answer_each_row(arguments, answer)
