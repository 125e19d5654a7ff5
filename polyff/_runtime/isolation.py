"""Calls that cannot be interrupted, may abort, or need a core to themselves run in a process of their own."""

from __future__ import annotations

import collections
import contextlib
import fnmatch
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, Self, TypeVar

from polyff._runtime.progress import Progress
from polyff.errors import TimeLimitError, UndecidedError

_T = TypeVar("_T")

_POLL_SECONDS = 0.1
# A fresh interpreter, not multiprocessing: that would run the caller's script again, or fork its threads.
_CHILD = (
    "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); import sys; sys.path[:] = sys.argv[1:]; "
    "from polyff._runtime.isolation import _serve; _serve()"
)
# On Windows: no console of ours, which would send it Ctrl-C while it starts, and no window under a program without one.
_FLAGS = getattr(subprocess, "CREATE_NO_WINDOW", 0)


class WorkerLostError(UndecidedError):
    """The child process ended without an answer."""


class Worker:
    """A child process that serves one call at a time. It starts when needed, and never outlives its parent for long.

    Args:
        litter: A pattern of the temporary files that it may make. Those that it was seen to hold are removed after it.
    """

    def __init__(self, litter: str | None = None) -> None:
        self._child: _Child | None = None
        self._litter = litter

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def stop(self) -> None:
        child, self._child = self._child, None
        if child is not None:
            child.kill()

    def call(
        self, function: Callable[..., _T], *arguments: Any, timeout: float | None = None, description: str = "working"
    ) -> _T:
        """``function(*arguments)`` in the child, which Ctrl-C or the timeout kills.

        The function must be importable. Its exceptions are raised here; ``TimeLimitError`` means that the time ran
        out, and ``WorkerLostError`` that the child died.
        """
        request = pickle.dumps((function, arguments))
        try:
            child = self._child = self._child or _Child(self._litter)
            succeeded, value = pickle.loads(child.ask(request, timeout, description))  # written by our own _serve
        except BaseException:
            self.stop()
            raise
        if not succeeded:
            raise value
        return value


def run_isolated(
    function: Callable[..., _T], *arguments: Any, timeout: float | None = None, description: str = "working"
) -> _T:
    """One ``Worker.call`` in a new process."""
    with Worker() as worker:
        return worker.call(function, *arguments, timeout=timeout, description=description)


class _Child:
    def __init__(self, litter: str | None) -> None:
        self._pattern = litter
        self._litter: set[str] = set()
        pipe = subprocess.PIPE
        command = [sys.executable, "-P", "-c", _CHILD, *map(str, sys.path)]
        self._process: Any = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, creationflags=_FLAGS)
        self._replies: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._last_words: collections.deque[bytes] = collections.deque([b""], maxlen=1)
        _start(_forward, self._process.stdout, self._replies.put, lambda: self._replies.put(None))
        self._listener = _start(self._listen)

    def _listen(self) -> None:
        with self._process.stderr as lines:
            self._last_words.extend(line for line in lines if line.strip())

    def ask(self, request: bytes, timeout: float | None, description: str) -> bytes:
        started, shown = time.monotonic(), 0
        with contextlib.suppress(OSError):  # a dead child is reported below
            _send(self._process.stdin, request)
        with Progress(description, unit="s") as progress:
            while True:
                with contextlib.suppress(queue.Empty):
                    reply = self._replies.get(timeout=_POLL_SECONDS)
                    break
                self._note_litter()
                elapsed = time.monotonic() - started
                if timeout is not None and elapsed > timeout:
                    raise TimeLimitError(f"{description}: no answer within {timeout:g} s")
                progress.update(int(elapsed) - shown)
                shown = int(elapsed)
        if reply is None:
            status = self._process.wait()
            self._listener.join(1)
            last_words = self._last_words[0].decode(errors="replace")
            raise WorkerLostError(f"{description}: the process ended with status {status}. {last_words}".strip())
        return reply

    def _note_litter(self) -> None:
        """Only Linux tells which files a process has open."""
        if self._pattern is not None and self._process.returncode is None:
            with contextlib.suppress(OSError):
                for link in Path(f"/proc/{self._process.pid}/fd").iterdir():
                    with contextlib.suppress(OSError):
                        self._litter.update(fnmatch.filter([os.readlink(link)], self._pattern))

    def kill(self) -> None:
        self._note_litter()
        self._process.kill()
        self._process.wait()
        for path in self._litter:
            with contextlib.suppress(OSError):
                os.remove(path)
        with contextlib.suppress(OSError):
            self._process.stdin.close()


def _start(target: Callable[..., object], *arguments: Any) -> threading.Thread:
    thread = threading.Thread(target=target, args=arguments, daemon=True)
    thread.start()
    return thread


def _send(stream: IO[bytes], message: bytes) -> None:
    stream.write(len(message).to_bytes(8, "little") + message)
    stream.flush()


def _forward(stream: IO[bytes], deliver: Callable[[bytes], object], at_end: Callable[[], object]) -> None:
    with stream:
        while (length := int.from_bytes(stream.read(8), "little")) and len(message := stream.read(length)) == length:
            deliver(message)
    at_end()


def _serve() -> None:
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever a function prints must stay out of the replies
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    _start(_forward, incoming, requests.put, lambda: os._exit(0))  # the pipe ends when the parent does
    while True:
        try:
            function, arguments = pickle.loads(requests.get())  # written by our own parent
            reply = (True, function(*arguments))
        except Exception as error:
            reply = (False, error)
        _send(outgoing, pickle.dumps(reply))
