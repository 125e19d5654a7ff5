"""``qring crosscheck``."""

from __future__ import annotations

import argparse
import re
from typing import Any

import qring
from qring.cli import _io


def register(commands: Any) -> None:
    summary = (
        "Ask qring, SymPy, galois, FLINT and PARI whether something is prime or irreducible, or for a class group."
    )
    parser = _io.add_command(commands, "crosscheck", _run, summary)
    _io.add_inputs(parser, "X", 'an integer, a ring element, or a GF(2) polynomial such as "x^127+x+1"')
    _io.add_ring(parser, "D, or of a discriminant")
    parser.add_argument("--poly", action="store_true", help="read hex and lists of degrees as polynomials too")
    parser.add_argument("--class-group", action="store_true", help="X is a discriminant: check its class group")
    parser.add_argument("--narrow", action="store_true", help="with --class-group: the narrow one")
    _io.add_timeout(parser, "a method", default=10.0)


def _run(arguments: argparse.Namespace) -> int:
    if arguments.poly and arguments.ring is not None:
        raise ValueError("--poly does not go with --ring")
    if arguments.class_group and (arguments.poly or arguments.ring is not None):
        raise ValueError("--class-group takes discriminants, and does not go with --poly or --ring")
    if arguments.narrow and not arguments.class_group:
        raise ValueError("--narrow needs --class-group")
    read = _io.number_reader(arguments)

    def answer(text: str) -> int:
        is_polynomial = arguments.ring is None and (arguments.poly or re.search(r"(?<!\w)[xX]", text))
        if arguments.class_group:
            limits = {"timeout": arguments.timeout, "factors": arguments.factors, "force": arguments.force}
            check = checker.check(qring.forms.class_group(read(text), narrow=arguments.narrow, **limits))
        else:
            check = checker.check_polynomial(text) if is_polynomial else checker.check(read(text))
        _io.emit(arguments, str(check), check.to_dict())
        return 0 if check.agree else _io.CHECK_FAILED

    with qring.crosscheck.CrossChecker(timeout=arguments.timeout) as checker:
        return _io.answer_each(arguments, answer)
