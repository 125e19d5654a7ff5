"""``qring prime --certificate``."""

from __future__ import annotations

import argparse
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from polyff._runtime.advice import Message
from qring import primality, proofs
from qring._support.files import check_writable, is_same_file, rescued, write_lines
from qring.cli import _io
from qring.primality import Status, Verdict

if TYPE_CHECKING:
    from qring.quadratic import QuadraticInteger

_N = TypeVar("_N", int, "QuadraticInteger")

_FORMATS = {".json": "json", ".out": "primo", ".primo": "primo", ".mpu": "mpu"}
_TESTED_BITS = 4096  # up to here, a probable-prime test takes a moment


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--certificate", type=_io.file_name, metavar="FILE", help="prove one number, and write its certificate to FILE"
    )
    parser.add_argument(
        "--format",
        type=_io.one_of(proofs.CERTIFICATE_FORMATS["prove"]),
        choices=proofs.CERTIFICATE_FORMATS["prove"],
        help="of the certificate (default: json for .json, primo for .out and .primo, mpu for .mpu, otherwise pari)",
    )


def prove(arguments: argparse.Namespace, decide: Callable[[_N], Verdict], n: _N) -> Verdict:
    """The verdict whose certificate ``write`` will get."""
    kind, fitting = _format(arguments), proofs.CERTIFICATE_FORMATS[arguments.method]
    if kind not in fitting and not (arguments.method == "pocklington" and _needs_no_step(n)):
        raise ValueError(
            f"the format {kind} cannot hold a proof by {arguments.method}: "
            f"use --format {' or '.join(fitting)}, or a file name that ends in .json"
        )
    if arguments.method != "prove":
        return decide(n)
    test = partial(proofs.prove, format=kind, factors=arguments.factors, force=arguments.force)
    with warnings.catch_warnings():  # that the format rules out the short proof must be said now
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = lambda message, *_, **__: _io.note("format", Message(message))
        return test(n) if isinstance(n, int) else n.is_prime(test=test, force=arguments.force)


def _needs_no_step(n: int | QuadraticInteger) -> bool:
    """Whether it is seen at once to be no prime, or a small one. Any format will then do."""
    if (n if isinstance(n, int) else n.norm()).bit_length() > _TESTED_BITS:
        return False
    return (primality.is_prime(n) if isinstance(n, int) else n.is_prime()).status is not Status.PROBABLE_PRIME


def _format(arguments: argparse.Namespace) -> str:
    return str(arguments.format or _FORMATS.get(Path(arguments.certificate).suffix.lower(), "pari"))


def check_destination(arguments: argparse.Namespace) -> None:
    """Before the proof, which may be long."""
    path = Path(arguments.certificate)
    check_writable(path, "the certificate")
    if arguments.file is not None and is_same_file(path, Path(arguments.file)):
        raise ValueError(f"the certificate would overwrite the input file {path}")


def write(arguments: argparse.Namespace, verdict: Verdict) -> None:
    if verdict.certificate is None:
        _io.complain("no certificate was written, because the number is not prime")
        return
    path = Path(arguments.certificate)
    text = getattr(verdict.certificate, f"to_{_format(arguments)}")().rstrip("\n") + "\n"
    try:
        write_lines(path, [text])
    except OSError as error:
        where = _delivered(arguments, text, path.suffix)
        raise ValueError(f"the certificate cannot be written to {path}: {error.strerror}; {where}") from None


def _delivered(arguments: argparse.Namespace, text: str, suffix: str) -> str:
    """Put a certificate that its file did not take somewhere else, and say where."""
    if (spare := rescued(text.encode(), suffix)) is not None:
        return f"it is in {spare} instead"
    _io.emit(arguments, text.rstrip("\n"), {"certificate": text})
    return "it is on standard output instead"
