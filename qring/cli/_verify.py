"""``qring verify``."""

from __future__ import annotations

import argparse
from typing import Any

import qring
from qring.cli import _io


def register(commands: Any) -> None:
    parser = _io.add_command(commands, "verify", _run, "Check primality certificates and search journals.")
    parser.add_argument("files", nargs="+", metavar="FILE", help="a certificate or a journal; - is standard input")


def _run(arguments: argparse.Namespace) -> int:
    status = 0
    for path in arguments.files:
        try:
            status = max(status, _verify_certificate(arguments, path))
        except (*_io.EXPECTED_ERRORS, OSError) as error:
            _io.complain(error if isinstance(error, OSError) else f"{path}: {error}")
            status = _io.BAD_INPUT
    return status


def _verify_certificate(arguments: argparse.Namespace, path: str) -> int:
    certificate = qring.proofs.Certificate.parse(_io.read_bytes(path))
    failure, n = certificate.check(), _io.show(certificate.n)
    record = {
        "file": path,
        "kind": "certificate",
        "n": n,
        "valid": failure is None,
        "step": None if failure is None else failure.step,
        "condition": None if failure is None else failure.condition,
    }
    _io.emit(arguments, f"valid: {n} is prime" if failure is None else f"invalid: {failure}", record)
    return 0 if failure is None else _io.CHECK_FAILED
