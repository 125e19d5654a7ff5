"""``qring log``."""

from __future__ import annotations

import argparse
from typing import Any

import qring
from qring.cli import _io
from qring.errors import NoSolutionError, TimeLimitError

_METHODS = ("auto", "pohlig-hellman", "index-calculus")


def register(commands: Any) -> None:
    parser = _io.add_command(commands, "log", _run, "The least x >= 0 with BASE^x = TARGET modulo MODULUS.")
    _io.add_inputs(parser, "TARGET BASE MODULUS", "three numbers; in a file, three a line")
    _io.add_ring(parser, "the order of the base, of an integer modulus, or of D")
    parser.add_argument(
        "--method",
        default="auto",
        type=_io.one_of(_METHODS),
        choices=_METHODS,
        help="for the large primes of the order of the base (default: the fastest for each)",
    )
    _io.add_timeout(parser, "a line")


def _run(arguments: argparse.Namespace) -> int:
    read = _io.number_reader(arguments)
    residues: qring.modular.Residues | None = None  # kept while the modulus stays the same, with what it has solved

    def answer(fields: list[str]) -> None:
        nonlocal residues
        if len(fields) != 3:
            raise ValueError(f"a logarithm needs three numbers, TARGET, BASE and MODULUS, not {len(fields)}")
        target, base, modulus = read(fields[0]), read(fields[1]), _io.number_or_ideal(read, fields[2])
        if residues is None or residues.modulus != modulus:
            residues = qring.modular.ResidueRing(modulus) if arguments.ring is None else read.residues(modulus)
        options = {name: getattr(arguments, name) for name in ("method", "factors", "timeout", "force")}
        numbers = {"target": _io.show(target), "base": _io.show(base), "modulus": _io.show(modulus)}
        record = numbers | _io.ring_field(arguments)
        try:
            log = _io.show(residues(target).log(base, **options))
        except NoSolutionError:
            _io.emit(arguments, "none", record | {"exists": False, "log": None})
        except TimeLimitError:
            _io.emit(arguments, "unknown", record | {"exists": None, "log": None})
            raise
        else:
            _io.emit(arguments, log, record | {"exists": True, "log": log})

    return _io.answer_each_row(arguments, answer)
