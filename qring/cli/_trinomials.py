"""``qring trinomials``: the primitive or irreducible trinomials of a degree."""

from __future__ import annotations

import argparse
import contextlib
import tempfile
from pathlib import Path
from typing import Any

import qring
from qring._support.files import check_writable, is_same_file, rescued
from qring.cli import _io, _placement
from qring.parsing import parse_integer


def register(commands: Any) -> None:
    summary = "Find the s <= R/2 with x^R + x^s + 1 primitive over GF(2)."
    parser = _io.add_command(commands, "trinomials", _run, summary)
    _io.add_inputs(parser, "R", "a degree")
    parser.add_argument("--irreducible", action="store_true", help="list the irreducible ones, primitive or not")
    _io.add_factors(parser, "primes of 2^R - 1, where they are needed and not known")
    _placement.add_search_options(parser)
    parser.add_argument("--all-factors", action="store_true", help="record a factor of every reducible trinomial")
    parser.add_argument(
        "--log",
        type=_io.file_name,
        metavar="FILE",
        help="write a log in Brent and Zimmermann's format; implies the above",
    )


def _run(arguments: argparse.Namespace) -> int:
    kind = "irreducible" if arguments.irreducible else "primitive"
    with contextlib.ExitStack() as stack:
        journal = arguments.journal
        if arguments.log is not None:
            _check_log(arguments)
            journal = journal or Path(stack.enter_context(tempfile.TemporaryDirectory()), "journal")
        options: dict[str, Any] = stack.enter_context(_placement.placed(arguments)) | {
            "journal": journal,
            "irreducible": arguments.irreducible,
            "factors": arguments.factors,
            "all_factors": arguments.all_factors or arguments.log is not None,
        }

        def answer(text: str) -> None:
            r = parse_integer(text)
            found = qring.sweeps.trinomials(r, **options)
            values = f"s = {', '.join(map(str, found))}" if found else "no s"
            try:
                _io.emit(arguments, f"x^{r} + x^s + 1 is {kind} for {values}", {"r": r, "kind": kind, "s": found})
            finally:
                if arguments.log is not None:
                    _write_log(arguments, Path(journal))

        return _io.answer_each(arguments, answer, only_one=None if journal is None else "a journal or a log")


def _check_log(arguments: argparse.Namespace) -> None:
    """Before the search, which may be long."""
    log = Path(arguments.log)
    check_writable(log, "the log")
    for what, other in (("journal", arguments.journal), ("input file", arguments.file)):
        if other is not None and is_same_file(log, Path(other)):
            raise ValueError(f"the log would overwrite the {what} {other}")


def _write_log(arguments: argparse.Namespace, journal: Path) -> None:
    try:
        qring.sweeps.export_log(journal, arguments.log, factors=arguments.factors)
    except OSError as error:
        kept = arguments.journal or rescued(journal.read_bytes(), ".db")
        advice = "" if kept is None else f"; the work is kept, so run it again with --journal {kept}"
        raise ValueError(f"the log cannot be written to {arguments.log}: {error.strerror}{advice}") from None
