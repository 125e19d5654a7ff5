"""``qring classes``: a table of class numbers."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

import qring
from qring.cli import _io, _placement
from qring.cli._output import write

_Row: TypeAlias = tuple[int, int, float, int]

_COLUMNS = ("discriminant", "class_number", "regulator", "unit_norm")
_NARROWEST, _WIDEST = 1 << 6, 1 << 20  # the windows grow, so that the first rows come soon
_ROWS_AT_ONCE = 1 << 12


def register(commands: Any) -> None:
    summary = "Print the class numbers of the fundamental discriminants in a range, as CSV."
    parser = _io.add_command(commands, "classes", _run, summary)
    parser.add_argument("first", type=_io.integer, metavar="FROM", help="the first discriminant, of either sign")
    parser.add_argument("last", type=_io.integer, metavar="TO", help="the last, which is included")
    parser.add_argument("--at-most", type=_io.positive_integer, metavar="H", help="keep the class numbers up to H")
    _io.add_force(parser)
    _placement.add_search_options(parser)
    parser.epilog = "It streams on one core. --workers, --journal or --scheduler makes it a search, which prints last."


def _run(arguments: argparse.Namespace) -> int:
    first, last = arguments.first, arguments.last
    if last < first:
        raise ValueError(f"the range must satisfy FROM <= TO, not {_io.show(first)} to {_io.show(last)}")
    with _placement.placed(arguments) as where:
        if arguments.journal is None and arguments.scheduler is None and arguments.workers is None:
            # No discriminant is 2 modulo 4, so this costs nothing, but a range past the limit is refused at once.
            far = max(abs(first), abs(last)) & -4 | 2
            qring.forms.class_table(far, far + 1, force=arguments.force)
            _print(arguments, _streamed(arguments))
        else:
            found = qring.sweeps.class_numbers(first, last + 1, arguments.at_most, journal=arguments.journal, **where)
            _print(arguments, ([_completed(*pair)] for pair in found))
    return 0


def _streamed(arguments: argparse.Namespace) -> Iterator[list[_Row]]:
    start, stop, width = arguments.first, arguments.last + 1, _NARROWEST
    while start < stop:
        table = qring.forms.class_table(start, min(start + width, stop), force=arguments.force)
        if arguments.at_most is not None:
            table = table[table["class_number"] <= arguments.at_most]
        for place in range(0, len(table), _ROWS_AT_ONCE):
            yield table[place : place + _ROWS_AT_ONCE].tolist()
        start, width = start + width, min(8 * width, _WIDEST)


def _completed(discriminant: int, number: int) -> _Row:
    if discriminant < 0:
        return discriminant, number, 1.0, 1
    row: _Row = qring.forms.class_table(discriminant, discriminant + 1).tolist()[0]
    return row


def _print(arguments: argparse.Namespace, batches: Iterable[list[_Row]]) -> None:
    if not arguments.json:
        write(",".join(_COLUMNS) + "\n", sys.stdout)
    for rows in batches:
        write("".join(map(_json_line if arguments.json else _csv_line, rows)), sys.stdout)
        if _io.is_output_closed():
            return


def _csv_line(row: _Row) -> str:
    return "{},{},{},{}\n".format(*row)


def _json_line(row: _Row) -> str:
    discriminant, number, regulator, norm = row
    return json.dumps(dict(zip(_COLUMNS, (str(discriminant), str(number), regulator, norm), strict=True))) + "\n"
