"""What the commands share: options, input from arguments or a file, and output as text or JSON."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import Any

import qring
from polyff._runtime.arguments import brief, decimal
from qring.cli import _values
from qring.cli._inputs import add_inputs as add_inputs
from qring.cli._inputs import answer_each as answer_each
from qring.cli._inputs import answer_each_row as answer_each_row
from qring.cli._output import BAD_INPUT as BAD_INPUT
from qring.cli._output import CHECK_FAILED as CHECK_FAILED
from qring.cli._output import EXPECTED_ERRORS as EXPECTED_ERRORS
from qring.cli._output import complain as complain
from qring.cli._output import emit as emit
from qring.cli._output import is_output_closed as is_output_closed
from qring.cli._output import note as note
from qring.cli._output import respell as respell
from qring.cli._output import show as show
from qring.cli._values import file_name as file_name
from qring.cli._values import integer as integer
from qring.cli._values import one_of as one_of
from qring.cli._values import positive_integer as positive_integer
from qring.parsing import parse_integer


def add_command(
    commands: Any, name: str, run: Callable[[argparse.Namespace], int], summary: str
) -> argparse.ArgumentParser:
    """A command with ``--json``. ``run`` returns the exit status."""
    # Without abbreviations, a later option can never break a script.
    parser: argparse.ArgumentParser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")
    parser.set_defaults(run=run)
    return parser


def add_ring(parser: argparse.ArgumentParser, factored: str = "D") -> None:
    """With the flags that making a ring may call for. ``factored`` names all that ``--factors`` may divide."""
    parser.add_argument("--ring", action=_values.Ring, metavar="D", help="work in the integers of Q(sqrt(D))")
    add_conductor(parser)
    add_factors(parser, f"known divisors of {factored}")
    add_force(parser)


def add_conductor(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--conductor", type=positive_integer, metavar="F", help="work in the order of index F in those integers"
    )


def add_force(parser: argparse.ArgumentParser) -> None:
    if parser.get_default("force") is None:  # ``add_ring`` may have added it
        parser.add_argument("--force", action="store_true", help="go on past a size limit")


def add_timeout(parser: argparse.ArgumentParser, work: str, default: float | None = None) -> None:
    summary = f"give up on {work} after S seconds" + ("" if default is None else f" ({default:g})")
    parser.add_argument("--timeout", type=_values.positive_seconds, default=default, metavar="S", help=summary)


def add_factors(parser: argparse.ArgumentParser, summary: str) -> None:
    parser.add_argument("--factors", type=_values.divisors, action="extend", metavar="P,Q", help=summary)


def chosen_ring(arguments: argparse.Namespace) -> qring.QuadraticRing | None:
    """The ring of ``--ring`` and ``--conductor``, if there is one."""
    if arguments.ring is None:
        return None
    conductor = arguments.conductor or 1
    return qring.QuadraticRing(arguments.ring, conductor=conductor, factors=arguments.factors, force=arguments.force)


def number_reader(arguments: argparse.Namespace) -> Any:
    """What turns text into a number: the ring of ``--ring``, or else the integer parser."""
    return parse_integer if arguments.ring is None else chosen_ring(arguments)


def number_or_ideal(read: Any, text: str) -> Any:
    """As ``read``, from ``number_reader``, but an ideal such as <2, 1 + w> is read as one."""
    if not text.lstrip(' "').startswith(("<", "⟨")):
        return read(text)
    if read is parse_integer:
        raise ValueError(f"{brief(text)} is an ideal, which needs --ring")
    return read.ideal(text)


def ring_field(arguments: argparse.Namespace) -> dict[str, str | None]:
    """The keys of a record that name the ring. ``conductor`` is there only with its flag."""
    field = {"ring": None if arguments.ring is None else decimal(arguments.ring)}
    return field if arguments.conductor is None else field | {"conductor": decimal(arguments.conductor)}
