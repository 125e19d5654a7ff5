"""``qring reproduce``."""

from __future__ import annotations

import argparse
from typing import Any

import qring
from polyff._runtime.timeouts import within
from qring.cli import _io


def register(commands: Any) -> None:
    parser = _io.add_command(commands, "reproduce", _run, "Recompute what the papers state, claim by claim.")
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help="rings, integers, aks, generators or arithmetic")
    parser.add_argument("--full", action="store_true", help="go further; this takes about a quarter of an hour")
    _io.add_timeout(parser, "the remaining claims")


def _run(arguments: argparse.Namespace) -> int:
    claims = []
    with within(arguments.timeout, "reproducing the papers"):
        for claim in qring.reproduce.claims(arguments.topics or None, full=arguments.full):
            claims.append(claim)
            _io.emit(arguments, str(claim), claim.to_dict())
            if _io.is_output_closed():
                break
    unexpected = sum(not claim.as_expected for claim in claims)
    if not arguments.json:
        agreeing = sum(claim.agrees and claim.as_expected for claim in claims)
        summary = (
            f"{len(claims)} claims: {agreeing} agree, {len(claims) - agreeing - unexpected} differ as expected, "
            f"{unexpected} unexpected. Our own checks are {sum(claim.own_check for claim in claims)} of them."
        )
        if not arguments.full:
            summary += " Each says how far it went; --full goes further."
        _io.emit(arguments, summary, {})
    return _io.CHECK_FAILED if unexpected else 0
