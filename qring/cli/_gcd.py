"""``qring gcd``."""

from __future__ import annotations

import argparse
from typing import Any

import gmpy2

from polyff._runtime.timeouts import within
from qring.cli import _io


def register(commands: Any) -> None:
    parser = _io.add_command(commands, "gcd", _run, "The greatest common divisor of integers or ring elements.")
    _io.add_inputs(parser, "N", "two or more numbers; in a file, one such list a line")
    _io.add_ring(parser)
    _io.add_timeout(parser, "a line")


def _run(arguments: argparse.Namespace) -> int:
    read = _io.number_reader(arguments)

    def answer(fields: list[str]) -> None:
        if len(fields) < 2:
            raise ValueError(f"a gcd needs two or more numbers, not {len(fields)}")
        numbers = [read(field) for field in fields]
        with within(arguments.timeout, "the gcd"):
            if arguments.ring is None:
                gcd = _io.show(int(gmpy2.gcd(*numbers)))
            else:
                gcd = _io.show(read.gcd(*numbers, force=arguments.force))
        _io.emit(arguments, gcd, {"numbers": list(map(_io.show, numbers)), **_io.ring_field(arguments), "gcd": gcd})

    return _io.answer_each_row(arguments, answer)
