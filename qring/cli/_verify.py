"""``qring verify``."""

from __future__ import annotations

import argparse
import glob
import os
from pathlib import Path
from typing import Any

import qring
from polyff._runtime.advice import Message
from polyff._runtime.timeouts import within
from qring._support.database import mark_of, start_of
from qring.cli import _io, _placement
from qring.cli._stdin import standard_input
from qring.errors import JournalError

_START_BYTES = 4096
_FACTORING_MARK = b"qrnf"


def register(commands: Any) -> None:
    parser = _io.add_command(
        commands, "verify", _run, "Check primality certificates, and the journals and logs of searches."
    )
    parser.add_argument(
        "files",
        nargs="+",
        type=_io.file_name,
        metavar="FILE",
        help="a certificate, journal or log; - is standard input",
    )
    parser.add_argument("--recompute", action="store_true", help="take nothing in a journal or a log on trust")
    _io.add_timeout(parser, "a file")
    _placement.add_placement(parser)
    _io.add_force(parser)


def _run(arguments: argparse.Namespace) -> int:
    status = 0
    arguments.files = [path for pattern in arguments.files for path in _expanded(pattern)]
    for path in arguments.files:
        try:
            verify = _verify_journal if _is_journal(path) else _verify_certificate
            status = max(status, verify(arguments, path))
        except (*_io.EXPECTED_ERRORS, OSError) as error:
            is_named = isinstance(error, JournalError) or getattr(error, "filename", None) is not None
            _io.complain(error if is_named else Message(f"{path}: ", error))
            status = _io.BAD_INPUT
    return status


def _expanded(pattern: str) -> list[str]:
    """The files that a name such as *.cert stands for. The shells of Windows leave that to the program."""
    if os.path.exists(pattern) or not _is_pattern(pattern):
        return [pattern]
    return sorted(glob.glob(pattern.replace("[", "[[]"))) or [pattern]


def _is_pattern(name: str) -> bool:
    return "*" in name or "?" in name


def _read(path: str) -> bytes:
    if _is_pattern(path) and not os.path.exists(path):
        raise ValueError("no file has such a name")
    return standard_input().read() if path == "-" else Path(path).read_bytes()


def _emit(arguments: argparse.Namespace, path: str, text: str, record: dict[str, Any]) -> None:
    """Among several files, each line says which it is about."""
    label = f"{path}: " if len(arguments.files) > 1 else ""
    _io.emit(arguments, "\n".join(label + line for line in text.splitlines()), record)


def _is_journal(path: str) -> bool:
    start = b"" if path == "-" else start_of(Path(path), _START_BYTES)
    if mark_of(start) == _FACTORING_MARK:
        raise ValueError(f"it is a journal of factoring, which is read by qring factor N --journal {path}")
    return qring.sweeps.looks_like_journal(start)


def _verify_journal(arguments: argparse.Namespace, path: str) -> int:
    with _placement.connected(arguments) as where, within(arguments.timeout, "the check"):
        report = qring.sweeps.verify(path, recompute=arguments.recompute, **where)
    record = {
        "file": path,
        "kind": "log" if report.is_log else "journal",
        "search": report.search,
        "parameters": report.parameters,
        "valid": bool(report),
        "gaps": [{"from": str(gap.start), "to": str(gap.stop - 1)} for gap in report.gaps],
        "found": [_io.show(item) for item in report.found],
        "checked": report.checked,
        "trusted": report.trusted,
        "failures": report.failures,
    }
    _emit(arguments, path, str(report), record)
    return 0 if report else _io.CHECK_FAILED


def _verify_certificate(arguments: argparse.Namespace, path: str) -> int:
    content = _read(path)
    if qring.sweeps.looks_like_journal(content):
        raise ValueError("a journal or a log cannot be read from a pipe; give the name of its file")
    certificate = qring.proofs.Certificate.parse(content)
    failure = certificate.check(timeout=arguments.timeout, workers=arguments.workers, force=arguments.force)
    n = _io.show(certificate.n)
    record = {
        "file": path,
        "kind": "certificate",
        "n": n,
        "valid": failure is None,
        "step": None if failure is None else failure.step,
        "condition": None if failure is None else failure.condition,
    }
    _emit(arguments, path, f"valid: {n} is prime" if failure is None else f"invalid: {failure}", record)
    return 0 if failure is None else _io.CHECK_FAILED
