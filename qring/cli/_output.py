"""What a command prints: results, complaints and notes. None of it fails when the reader has gone."""

from __future__ import annotations

import argparse
import contextlib
import errno
import functools
import json
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextvars import ContextVar
from typing import TextIO

from polyff._runtime.advice import Message
from polyff._runtime.arguments import decimal
from qring.cli._advice import in_flags
from qring.errors import AmbiguousInputWarning, TimeLimitError

CHECK_FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130

EXPECTED_ERRORS = (ValueError, ArithmeticError, MemoryError)


class OutputError(Exception):
    """The results cannot be written, so the run ends."""


class _Run:
    """What one run of the command remembers."""

    def __init__(self) -> None:
        self.parser: argparse.ArgumentParser | None = None
        self.is_output_closed = False
        self.line: int | None = None  # of the input that is being answered
        self.noted: set[str] = set()


_run: ContextVar[_Run] = ContextVar("run")


def _current() -> _Run:
    return _run.get(None) or _Run()


@contextlib.contextmanager
def running() -> Iterator[_Run]:
    token = _run.set(_Run())
    try:
        with warnings.catch_warnings(action="always", category=AmbiguousInputWarning):
            warnings.showwarning = functools.partial(_show_warning, warnings.showwarning)
            yield _run.get()
    finally:
        _run.reset(token)


def _show_warning(otherwise: Callable[..., None], message: Warning | str, *details: object) -> None:
    if isinstance(message, AmbiguousInputWarning):
        note(str(message), Message(message))
    else:
        otherwise(message, *details)


@contextlib.contextmanager
def at_line(line: int | None) -> Iterator[None]:
    """A note within this block names the line."""
    run = _current()
    run.line = line
    try:
        yield
    finally:
        run.line = None


def write(text: str, stream: TextIO | None) -> None:
    if stream is None:  # it was closed before we started
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        has_reader_left = error.errno == errno.EPIPE or (sys.platform == "win32" and error.errno == errno.EINVAL)
        if _is_output(stream):
            _current().is_output_closed = True
        with open(os.devnull, "wb") as nowhere:  # what is left in the buffer would fail again at exit
            os.dup2(nowhere.fileno(), stream.fileno())
        if stream is sys.stdout and not has_reader_left:
            raise OutputError(f"the output cannot be written: {error.strerror}") from None


def _is_output(stream: TextIO) -> bool:
    """Whether it is standard output, or goes to the same place. Windows gives no number to tell pipes apart by."""
    if stream is sys.stdout or sys.stdout is None:
        return stream is sys.stdout
    status = os.fstat(stream.fileno())
    return status.st_ino != 0 and os.path.samestat(status, os.fstat(sys.stdout.fileno()))


def is_output_closed() -> bool:
    """Whether nobody reads the results any more. A long loop then stops, and returns the status that it has so far."""
    return _current().is_output_closed


def respell(problem: BaseException | str) -> str:
    """A message of the library, with the flags of this command for the Python that it advises."""
    message, parser = Message(problem), _current().parser
    return str(message) if parser is None else in_flags(message, parser)


def show(value: object) -> str:
    """An integer or a ring element in full."""
    return decimal(value) if isinstance(value, int) else str(value)


def emit(arguments: argparse.Namespace, text: str, record: Mapping[str, object]) -> None:
    """Print one result. The record must already hold its big integers as strings."""
    write((json.dumps(record) if arguments.json else text) + "\n", sys.stdout)


def complain(problem: BaseException | str, line: int | None = None) -> None:
    """One line on standard error."""
    message = respell(problem) or type(problem).__name__
    if isinstance(problem, OSError) and problem.filename is not None:
        cause = "no file can have such a name" if problem.errno == errno.EINVAL else problem.strerror  # on Windows
        message = f"{problem.filename}: {cause}"
    where = "" if line is None else f"line {line}: "
    write(f"qring: {where}{message}\n", sys.stderr)


def status_of(error: BaseException) -> int:
    return CHECK_FAILED if isinstance(error, TimeLimitError) else BAD_INPUT


def note(kind: str, message: str) -> None:
    """Say this on standard error, unless the run has already had a note of the kind."""
    run = _current()
    if kind not in run.noted:
        run.noted.add(kind)
        complain(Message("note: " if run.line is None else f"note: line {run.line}: ", message))
