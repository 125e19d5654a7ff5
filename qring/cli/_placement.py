"""The options that say where a search runs and where it keeps its journal."""

from __future__ import annotations

import argparse
import contextlib
import logging
from collections.abc import Iterator
from typing import Any

from polyff._runtime.timeouts import within
from qring._support.extras import require
from qring.cli import _io

_CONNECT_SECONDS = 10


def add_placement(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--workers", type=_io.positive_integer, metavar="N", help="use N cores (default: all)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster whose scheduler is at ADDRESS")


def add_journal(parser: argparse.ArgumentParser, content: str) -> None:
    summary = f"record {content} in FILE, and resume from it"
    parser.add_argument("--journal", type=_io.file_name, metavar="FILE", help=summary)


def add_search_options(parser: argparse.ArgumentParser) -> None:
    add_journal(parser, "finished chunks")
    _io.add_timeout(parser, "the search")
    add_placement(parser)


@contextlib.contextmanager
def placed(arguments: argparse.Namespace) -> Iterator[dict[str, Any]]:
    """As ``connected``, for a search: the block ends at ``--timeout``."""
    with connected(arguments) as where, within(arguments.timeout, "the search"):
        yield where


@contextlib.contextmanager
def connected(arguments: argparse.Namespace) -> Iterator[dict[str, Any]]:
    """The ``executor`` and ``workers`` arguments of a call."""
    with contextlib.ExitStack() as stack:
        client = None
        if arguments.scheduler is not None:
            # Dask logs a traceback for each lost connection. What ends the search is reported once, as an error.
            stack.callback(logging.disable, logging.root.manager.disable)
            logging.disable()
            client = stack.enter_context(_connect(arguments.scheduler.strip()))
        yield {"executor": client, "workers": arguments.workers}


def _connect(address: str) -> Any:
    distributed = require("distributed", "cluster", "--scheduler")
    try:
        if not address:
            raise ValueError("it is empty")
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise ValueError(f"no Dask scheduler answers at the address {address!r}: {error}") from None
    if not client.nthreads():
        _io.complain(f"the cluster at {address} has no workers yet; waiting for one")
    return client
