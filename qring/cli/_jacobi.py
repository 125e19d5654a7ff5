"""``qring jacobi``."""

from __future__ import annotations

import argparse
from typing import Any

import qring
from qring.cli import _io


def register(commands: Any) -> None:
    parser = _io.add_command(commands, "jacobi", _run, "The Jacobi symbol [A / N].")
    _io.add_inputs(parser, "A N", "two numbers; in a file, two a line, with a comma, semicolon, tab or space between")
    _io.add_ring(parser)


def _run(arguments: argparse.Namespace) -> int:
    read = _io.number_reader(arguments)

    def answer(fields: list[str]) -> None:
        if len(fields) != 2:
            raise ValueError(f"the symbol needs two numbers, A and N, not {len(fields)}")
        a, n = map(read, fields)
        symbol = qring.modular.jacobi(a, n) if arguments.ring is None else a.jacobi(n)
        record = {"a": _io.show(a), "n": _io.show(n), **_io.ring_field(arguments), "symbol": symbol}
        _io.emit(arguments, str(symbol), record)

    return _io.answer_each_row(arguments, answer)
