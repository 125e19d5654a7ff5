"""Calls that cannot be interrupted, or may abort, run in a process of their own."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any, TypeVar

from polyff._progress import Progress
from qring.errors import UndecidedError

_T = TypeVar("_T")

_POLL_SECONDS = 0.2
# A fresh interpreter, not multiprocessing: that would run the caller's script again, or fork its threads.
_CHILD = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); from qring._isolation import _serve; _serve()"
)


def run_isolated(
    function: Callable[..., _T], *arguments: Any, timeout: float | None = None, description: str = "working"
) -> _T:
    """``function(*arguments)`` in a child process, which Ctrl-C or the timeout kills.

    The function must be importable. Its exceptions are raised here; ``TimeoutError`` means that the time ran out,
    and ``UndecidedError`` that the child died.
    """
    deadline = None if timeout is None else time.monotonic() + timeout
    request = pickle.dumps(sys.path) + pickle.dumps((function, arguments))
    pipe = subprocess.PIPE
    with (
        subprocess.Popen([sys.executable, "-P", "-c", _CHILD], stdin=pipe, stdout=pipe, stderr=pipe) as child,
        Progress(description, unit="s") as progress,
    ):
        try:
            assert child.stdin is not None
            child.stdin.write(request)
            child.stdin.flush()
            while True:
                try:
                    reply, complaint = child.communicate(timeout=_POLL_SECONDS)
                    break
                except subprocess.TimeoutExpired:
                    if deadline is not None and time.monotonic() > deadline:
                        raise TimeoutError(f"{description}: no answer within {timeout:g} s") from None
                    progress.update(_POLL_SECONDS)
        finally:
            child.kill()
    if child.returncode != 0 or not reply:
        last_words = complaint.decode(errors="replace").strip().rpartition("\n")[2]
        raise UndecidedError(f"{description}: the process ended with status {child.returncode}. {last_words}".strip())
    succeeded, value = pickle.loads(reply)  # written by _serve, in our own child
    if not succeeded:
        raise value
    return value


def _serve() -> None:
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever the function prints must stay out of the reply
    function, arguments = pickle.load(sys.stdin.buffer)
    try:
        reply = (True, function(*arguments))
    except Exception as error:
        reply = (False, error)
    pickle.dump(reply, channel)
    channel.flush()
    os._exit(0)
