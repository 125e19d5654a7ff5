"""``qring prime``."""

from __future__ import annotations

import argparse
import math
import random
from collections.abc import Callable
from functools import partial
from typing import Any

import qring
from polyff._runtime.arguments import brief
from polyff._runtime.timeouts import within
from qring import primality, proofs
from qring.cli import _certificate, _io
from qring.primality import Status, Verdict

_TESTS = ("fermat", "solovay-strassen", "miller-rabin")
_VARIANTS = ("2002", "2004", "bernstein")
_METHODS = ("auto", *_TESTS, "bpsw", "miller", *proofs.METHODS)
_FOR_IDEALS = ("auto", "prove", *_TESTS)
# The method that an option implies, and those that it can go with.
_IMPLIED = {
    "certificate": "prove",
    "variant": "aks",
    "base": "miller-rabin",
    "rounds": "miller-rabin",
    "factors": "prove",
}
_FITTING = {
    "base": _TESTS,
    "variant": ("aks",),
    "certificate": proofs.CERTIFYING_METHODS,
    "factors": ("prove", "pocklington", "morrison"),
}


def register(commands: Any) -> None:
    parser = _io.add_command(commands, "prime", _run, "Decide whether integers or ring elements are prime.")
    _io.add_inputs(parser, "N", "a number, such as 2^127-1 or 3+2i")
    _io.add_ring(parser, "N - 1 or N + 1, for a proof; or of D")
    parser.add_argument(
        "--method",
        type=_io.one_of(_METHODS),
        choices=_METHODS,
        metavar="M",
        help=f"one of {', '.join(_METHODS)}; auto is trial division and BPSW",
    )
    parser.add_argument("--rounds", type=_io.positive_integer, help="random bases for a named test (default 40)")
    parser.add_argument("--base", action="append", metavar="A", help="a chosen base for a named test; may be repeated")
    parser.add_argument("--seed", type=_io.integer, help="make the random bases repeatable")
    parser.add_argument("--variant", type=_io.one_of(_VARIANTS), choices=_VARIANTS, help="of AKS (default bernstein)")
    _certificate.add_options(parser)
    _io.add_timeout(parser, "a number")


def _run(arguments: argparse.Namespace) -> int:
    _settle_method(arguments)
    read = _io.number_reader(arguments)
    decide = _decider(arguments, read)
    if arguments.certificate is not None:
        _certificate.check_destination(arguments)

    def answer(text: str) -> None:
        n = _io.number_or_ideal(read, text)
        if _is_ideal(n) and (arguments.certificate or arguments.method not in _FOR_IDEALS):
            raise ValueError(f"an ideal has no certificate, and its methods are {', '.join(_FOR_IDEALS)}")
        with within(arguments.timeout, f"the work on {brief(n)}"):
            verdict = decide(n) if arguments.certificate is None else _certificate.prove(arguments, decide, n)
        record = {"n": _io.show(n), **_io.ring_field(arguments), **_verdict_record(verdict)}
        try:
            _io.emit(arguments, f"{record['n']}: {verdict}", record)
        finally:  # the proof is saved even if the verdict cannot be printed
            if arguments.certificate is not None:
                _certificate.write(arguments, verdict)

    return _io.answer_each(arguments, answer, only_one="--certificate" if arguments.certificate else None)


def _settle_method(arguments: argparse.Namespace) -> None:
    """Without --method, the other options say which is meant."""
    given = [option for option in _IMPLIED if getattr(arguments, option) is not None]
    if arguments.ring is not None and "factors" in given:  # they may be meant for the ring
        given.remove("factors")
    if arguments.method is None:
        arguments.method = _IMPLIED[given[0]] if given else "auto"
    for option, methods in _FITTING.items():
        if option in given and arguments.method not in methods:
            raise ValueError(
                f"--{option} does not go with {arguments.method}; it needs --method {' or '.join(methods)}"
            )


def _decider(arguments: argparse.Namespace, read: Callable[[str], Any]) -> Callable[[Any], Verdict]:
    method = arguments.method
    name = "is_prime" if method == "auto" else method.replace("-", "_")
    options: dict[str, Any] = {"force": arguments.force}
    if method in _TESTS:
        bases = None if arguments.base is None else [read(text) for text in arguments.base]
        rng = None if arguments.seed is None else random.Random(arguments.seed)
        options |= {"rounds": arguments.rounds or 40, "bases": bases, "rng": rng}
    if arguments.variant is not None:
        options["variant"] = arguments.variant
    if method in _FITTING["factors"]:
        options["factors"] = arguments.factors
    on_integers = partial(getattr(primality if name in primality.__all__ else proofs, name), **options)

    def in_ring(n: Any) -> Verdict:
        if _is_ideal(n) and method not in _TESTS:
            return _ideal_verdict(n, proof=method == "prove", force=arguments.force)
        if method in ("auto", *_TESTS):
            return getattr(n, name)(**options)
        return n.is_prime(test=on_integers, force=arguments.force)

    return on_integers if arguments.ring is None else in_ring


def _is_ideal(n: object) -> bool:
    return not isinstance(n, int) and isinstance(n, qring.Ideal)  # an integer must not load the rings


def _ideal_verdict(ideal: qring.Ideal, *, proof: bool, force: bool) -> Verdict:
    if ideal.is_prime(proof=proof, force=force):
        below = qring.primality.is_prime(int(ideal.basis()[0]), force=force)  # the rational prime that it holds
        return Verdict(Status.PRIME, "norm") if proof or below.status is Status.PRIME else below
    return Verdict(Status.COMPOSITE if ideal.is_integral() and ideal.norm() > 1 else Status.NEITHER, "norm")


def _verdict_record(verdict: Verdict) -> dict[str, Any]:
    bound = verdict.error_bound
    return {
        "status": verdict.status.value,
        "method": verdict.method,
        "witness": None if verdict.witness is None else _io.show(verdict.witness),
        "factor": None if verdict.factor is None else _io.show(verdict.factor),
        "error_bound": None if bound is None else max(float(bound), math.ulp(0)),  # never rounded to "certain"
        "assumes": verdict.assumes,
        "reason": verdict.reason,
    }
