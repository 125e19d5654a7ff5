"""What the steps of one factorization share: where their work runs, and the ledger of what is done."""

from __future__ import annotations

import contextlib
import itertools
import os
import random
import threading
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from typing import SupportsIndex, TypeAlias, TypeVar

from polyff._runtime.arguments import Rng, as_rng, as_workers
from polyff._runtime.cancelling import cancelled_by, checkpoint, seconds_left, time_limit
from polyff._runtime.lazy import load
from qring._support.executors import Placement
from qring.errors import UndecidedError
from qring.factoring._ledger import Ledger
from qring.factoring._screen import proper

_Task = TypeVar("_Task", bound=tuple[object, ...])
_Result = TypeVar("_Result")

Journal: TypeAlias = str | os.PathLike[str] | Ledger | None  # a ledger is how ``factor`` hands its own to a method

_POLL_SECONDS = 0.05
# A task elsewhere may outlast the caller's deadline by this, so that the caller sees its own first.
_GRACE_SECONDS = 5.0
_TASK_SECONDS = {False: 0.03, True: 0.5}  # here, and on an executor


class Job:
    def __init__(self, workers: SupportsIndex | None, executor: Executor | None, rng: Rng) -> None:
        self.rng = as_rng(rng)
        self.ledger = Ledger()
        self.is_remote = executor is not None
        self.task_seconds = _TASK_SECONDS[self.is_remote]
        self._workers = None if workers is None else as_workers(workers)
        self._placement = Placement(executor, workers) if self.is_remote else None

    def ledger_from(self, journal: Journal, n: int) -> contextlib.AbstractContextManager[Ledger]:
        if journal is None or isinstance(journal, Ledger):
            return contextlib.nullcontext(journal or self.ledger)
        opened: contextlib.AbstractContextManager[Ledger] = load("qring.factoring._journal").opened_journal(journal, n)
        return opened

    def recorded(self, n: int, journal: Journal, search: Callable[[], int | None]) -> int | None:
        """A proper divisor that the journal holds, or else the search's, which the journal is given."""
        with self.ledger_from(journal, n) as self.ledger:
            divisor = next(filter(None, (proper(known, n) for known in self.ledger.divisors)), None) or search()
            if divisor:
                self.ledger.add_divisor(divisor)
            return divisor

    def source(self, done: int) -> random.Random:
        """For work that follows ``done`` units of its kind: a resumed run must not draw again what its seed drew."""
        return random.Random(done << 64 | self.rng.getrandbits(64))

    def results(
        self, work: Callable[..., _Result], tasks: Iterable[_Task], *, threads: bool, shared: bool
    ) -> Generator[tuple[_Task, _Result], None, None]:
        """Each task with ``work(*task)``, as they finish. Closing this generator stops what can be stopped.

        Without an executor the work is ``shared`` among the cores or done in this thread. ``threads`` says that it
        releases the GIL.
        """
        if not self.is_remote and (not shared or as_workers(self._workers) == 1):
            yield from ((task, work(*task)) for task in tasks)
            return
        pending, dismissed = iter(tasks), _Dismissal()
        running: dict[Future[_Result], _Task] = {}
        with (self._placement or Placement(None, self._workers)).pool(threads, single=False) as pool:
            try:
                while True:
                    for task in itertools.islice(pending, max(0, pool.window() - len(running))):
                        running[pool.submit(_bounded, dismissed, seconds_left() + _GRACE_SECONDS, work, *task)] = task
                    if not running:
                        return
                    for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                        yield running.pop(future), _result(future)
                    checkpoint()
            finally:
                dismissed.set()
                for future in running:
                    future.cancel()


class _Dismissal(threading.Event):
    """It reaches the threads of this process. Another process gets one that is never set."""

    def __reduce__(self) -> tuple[type[_Dismissal], tuple[()]]:
        return _Dismissal, ()


def _bounded(dismissed: threading.Event, seconds: float, work: Callable[..., _Result], *task: object) -> _Result:
    with cancelled_by(dismissed), time_limit(seconds):
        return work(*task)


def _result(future: Future[_Result]) -> _Result:
    error = CancelledError("the executor or its scheduler has gone") if future.cancelled() else future.exception()
    if error is None:
        return future.result()
    checkpoint()
    cause = f"{type(error).__name__}: {error}".removesuffix(": ")
    raise UndecidedError(f"a piece of the work failed ({cause})") from error
