"""``qring trinomials``: the primitive or irreducible trinomials of a degree."""

from __future__ import annotations

import argparse
from typing import Any

import polyff
from qring.cli._io import add_command, add_inputs, answer_each, emit, positive_integer
from qring.cli._poly import add_factors
from qring.parsing import parse_integer


def register(commands: Any) -> None:
    parser = add_command(commands, "trinomials", run, "find the s <= R/2 with x^R + x^s + 1 primitive over GF(2)")
    add_inputs(parser, "R", "a degree")
    parser.add_argument("--irreducible", action="store_true", help="list the irreducible ones, primitive or not")
    parser.add_argument("--workers", type=positive_integer, metavar="N", help="use N cores (default: all)")
    add_factors(parser)


def run(arguments: argparse.Namespace) -> int:
    kind = "irreducible" if arguments.irreducible else "primitive"

    def answer(text: str) -> None:
        r = parse_integer(text)
        found = _search(r, arguments)
        values = f"s = {', '.join(map(str, found))}" if found else "no s"
        emit(arguments, f"x^{r} + x^s + 1 is {kind} for {values}", {"r": r, "kind": kind, "s": found})

    return answer_each(arguments, answer)


def _search(r: int, arguments: argparse.Namespace) -> list[int]:
    if arguments.irreducible:
        return polyff.irreducible_trinomials(r, workers=arguments.workers)
    return polyff.primitive_trinomials(r, workers=arguments.workers, factors=arguments.factors)
