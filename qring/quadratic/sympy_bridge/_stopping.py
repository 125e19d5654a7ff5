"""FLINT ignores Ctrl-C, so work that may be long goes to a child process, which can be killed.

A child takes most of a second to start, and most such work turns out to be quick. So an idle one is kept.
"""

from __future__ import annotations

import atexit
import os
from collections.abc import Callable
from typing import TypeVar

from polyff._runtime.isolation import Worker

_T = TypeVar("_T")

_idle: dict[int, Worker] = {}  # by our process id, since a fork must not share its parent's pipes


def stoppably(is_quick: bool, work: Callable[..., _T], *arguments: object) -> _T:
    """``work(*arguments)``, for an importable function of plain integers."""
    if is_quick:
        return work(*arguments)
    worker = _idle.pop(os.getpid(), None) or Worker()
    try:
        return worker.call(work, *arguments, description="polynomials")
    finally:
        if _idle.setdefault(os.getpid(), worker) is not worker:  # another thread has left one
            worker.stop()


@atexit.register
def _stop_idle() -> None:
    if (worker := _idle.pop(os.getpid(), None)) is not None:
        worker.stop()
