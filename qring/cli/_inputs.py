"""The inputs of a command: its arguments, the lines of a file, or standard input as it arrives."""

from __future__ import annotations

import argparse
import contextlib
import io
import itertools
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from polyff._runtime.advice import Message
from polyff._runtime.lazy import loading
from qring.cli._output import EXPECTED_ERRORS, at_line, complain, is_output_closed, note, status_of
from qring.cli._stdin import has_waiting_input, standard_input
from qring.cli._values import MUST_QUOTE, file_name
from qring.errors import ParseError
from qring.parsing._cells import Kind, items_of

_ENDS_OPEN = re.compile(r"[-+−*/^×·=]$")
_STARTS_OPEN = re.compile(r"[*^×·]|/(?![^\W\d])|[+−]$")


class _Question(NamedTuple):
    line: int | None
    texts: Sequence[str]
    fault: str | None = None


def add_inputs(parser: argparse.ArgumentParser, metavar: str, summary: str) -> None:
    """Inputs as arguments, from ``--file``, or else from standard input. See ``answer_each``."""
    parser.add_argument("inputs", nargs="*", metavar=metavar, help=summary)
    parser.add_argument(
        "--file", type=file_name, metavar="F", help="read the inputs from F, a line each; - is standard input"
    )
    parser.add_argument(
        "--column",
        type=_columns,
        action="extend",
        metavar="N",
        help="read only column N of a table, such as 2 for an OEIS b-file; a name from its header, or 2,3, also does",
    )


def _columns(text: str) -> list[int | str]:
    columns = [int(part) if re.fullmatch(r"\s*-?[0-9]{1,9}\s*", part) else part.strip() for part in text.split(",")]
    if not all(column >= 1 if isinstance(column, int) else column for column in columns):
        raise argparse.ArgumentTypeError(f"must be a number from 1 up, or a name, not {text!r}")
    return columns


def _is_cut(words: Sequence[str]) -> bool:
    """Whether brackets or operators show that the shell has cut an expression at its spaces."""
    unclosed = [sum(map(word.count, "([{")) - sum(map(word.count, ")]}")) for word in words]
    if any(unclosed) and not sum(unclosed):
        return True
    if any(word != "-" and _ENDS_OPEN.search(word) for word in words[:-1]):
        return True
    return any(_STARTS_OPEN.match(word) for word in words[1:])


def _check_quoting(words: Sequence[str]) -> None:
    words = [word.strip() for word in words]
    has_minus = "-" in words[1:-1]
    if _is_cut(words) or (has_minus and not has_waiting_input()):
        raise ParseError(MUST_QUOTE)
    if has_minus:
        note("minus", 'a lone - is read as standard input; for a difference, quote it: "2^127 - 1"')
    if any(re.search(r"[*^!#]", a) and re.fullmatch("[-+][0-9]+", b) for a, b in itertools.pairwise(words)):
        note("signed", 'arguments such as 2^127 -1 are read as two numbers; for one, quote it: "2^127 -1"')


def answer_each(
    arguments: argparse.Namespace,
    answer: Callable[[str], int | None],
    only_one: str | None = None,
    kind: Kind = "numbers",
) -> int:
    """Call ``answer`` on each input. A bad one is reported, and the rest go on. Returns the worst exit status.

    ``only_one`` names an option that allows just one input.
    """
    questions = _one_by_one(_questions(arguments, kind))
    if only_one is not None:
        first = list(itertools.islice(questions, 2))
        if len(first) != 1:
            raise ValueError(f"{only_one} takes one number, not {'several' if first else 'none'}")
        questions = iter(first)
    return _answer_all(questions, lambda texts: answer(texts[0]))


def _one_by_one(questions: Iterator[_Question]) -> Iterator[_Question]:
    for question in questions:
        if question.fault is not None:
            yield question
        else:
            yield from (_Question(question.line, [text]) for text in question.texts)


def answer_each_row(arguments: argparse.Namespace, answer: Callable[[list[str]], int | None]) -> int:
    """As ``answer_each``, where one input is several numbers: all the arguments, or the fields of a line."""
    if not arguments.inputs or arguments.inputs == ["-"]:
        return _answer_all(_questions(arguments, "rows"), answer)
    if arguments.file is not None:
        raise ValueError("give the numbers as arguments or in --file, not both")
    return answer([text for question in _questions(arguments, "numbers") for text in question.texts]) or 0


def _answer_all(questions: Iterator[_Question], answer: Callable[[list[str]], int | None]) -> int:
    status, is_empty = 0, True
    for line, texts, fault in questions:
        is_empty = False
        with at_line(line):
            try:
                if fault is not None:
                    raise ParseError(fault)
                status = max(status, answer(list(texts)) or 0)
            except EXPECTED_ERRORS as error:
                is_file = line is None and isinstance(error, ValueError) and os.path.isfile(texts[0])
                complain(Message(error, "; to read that file, use --file, and quote a *") if is_file else error, line)
                status = max(status, status_of(error))
        if is_output_closed():
            break
    if is_empty:
        complain("there is nothing to answer: the input is empty, or holds only comments and a header")
    return status


def _questions(arguments: argparse.Namespace, kind: Kind) -> Iterator[_Question]:
    path, columns = arguments.file, arguments.column or []
    if path is None and not arguments.inputs:
        if sys.stdin is None or sys.stdin.isatty():
            raise ParseError("nothing to read: give arguments, --file F, or lines on standard input")
        path = "-"
    if columns and path is None and "-" not in arguments.inputs:
        raise ValueError("--column goes with --file or standard input, not with arguments")
    _check_quoting(arguments.inputs)
    with contextlib.ExitStack() as stack:  # a file that is not there is reported before anything is answered
        stream = None
        if path is not None:
            stream = standard_input() if path == "-" else stack.enter_context(open(path, "rb"))
        for text in _rejoined(arguments.inputs):
            if text == "-":
                yield from _lines(standard_input(), kind, columns)
            elif texts := items_of(text if kind == "polynomials" else text.removesuffix(","), kind):
                yield _Question(None, texts)
        if stream is not None:
            yield from _lines(stream, kind, columns)


def _rejoined(words: Sequence[str]) -> Iterator[str]:
    """The shell cuts the unquoted output of bc after each backslash."""
    begun: list[str] = []
    for word in words:
        begun.append(word)
        if not word.endswith("\\"):
            yield "\n".join(begun)
            begun = []
    if begun:
        yield "\n".join(begun)


def _lines(stream: io.BufferedIOBase, kind: Kind, columns: Sequence[int | str]) -> Iterator[_Question]:
    with loading():
        from qring.parsing._tables import TITLE_NOTE, entries

    for entry in entries(stream, kind, columns):
        if entry.texts or entry.fault:
            yield _Question(*entry)
        else:
            with at_line(entry.line):
                note("title", TITLE_NOTE)
