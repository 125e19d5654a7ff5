"""Standard input, and whether anything is coming through it."""

from __future__ import annotations

import contextlib
import io
import sys
import time
from typing import cast

from qring.errors import ParseError

if sys.platform == "win32":
    import _winapi
    import msvcrt
else:
    import select

_WAIT_SECONDS = 1.0  # for a pipe, before it counts as idle
_POLL_SECONDS = 0.02


def standard_input() -> io.BufferedIOBase:
    if sys.stdin is None:
        raise ParseError("standard input is closed")
    return cast(io.BufferedIOBase, sys.stdin.buffer)


def has_waiting_input() -> bool:
    """Whether a file or a pipe has something to read, now or within a moment."""
    if sys.stdin is None or sys.stdin.isatty():
        return False
    with contextlib.suppress(OSError):  # it is no pipe, or one that has ended: reading it does not wait
        if _stays_idle(sys.stdin.fileno()):
            return False
    stream = standard_input()
    return not isinstance(stream, io.BufferedReader) or bool(stream.peek(1))


def _stays_idle(descriptor: int) -> bool:
    if sys.platform == "win32":  # where select takes only sockets
        deadline = time.monotonic() + _WAIT_SECONDS
        while not _winapi.PeekNamedPipe(msvcrt.get_osfhandle(descriptor))[0]:
            if time.monotonic() > deadline:
                return True
            time.sleep(_POLL_SECONDS)
        return False
    return not select.select([descriptor], [], [], _WAIT_SECONDS)[0]
