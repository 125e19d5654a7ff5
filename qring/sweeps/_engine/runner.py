"""The one runner: cut what is left of a search into chunks, keep a bounded number in flight, and record each."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from typing import Any, NamedTuple, SupportsIndex

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring._support.database import FilePath
from qring._support.executors import Placement
from qring.errors import UndecidedError
from qring.sweeps._engine import journal as _journal
from qring.sweeps._engine.search import Paused, Record, Search

_POLL_SECONDS = 0.25

Finished = list[tuple[range, Any]]


class Outcome(NamedTuple):
    found: list[Any]
    records: int


class Coverage:
    """The gaps that chunks, given in order, leave in a span."""

    def __init__(self, span: range) -> None:
        self._gaps: list[range] = []
        self._rest = span

    def add(self, chunk: range) -> None:
        if chunk.start > self._rest.start:
            self._gaps.append(range(self._rest.start, chunk.start))
        self._rest = range(chunk.stop, self._rest.stop)

    def gaps(self) -> list[range]:
        return [*self._gaps, self._rest] if self._rest else list(self._gaps)


def run(
    search: Search, journal: FilePath | None, executor: Any, workers: SupportsIndex | None, timeout: float | None = None
) -> Outcome:
    with within(timeout, "the search"):
        return _run(search, journal, Placement(executor, workers))


def _run(search: Search, journal: FilePath | None, placement: Placement) -> Outcome:
    coverage = Coverage(search.span)
    found: list[Record] = []
    lacking: list[range] = []
    count = 0

    def collect(records: list[Record]) -> None:
        nonlocal count
        count += len(records)
        found.extend(filter(search.is_found, records))

    with contextlib.nullcontext() if journal is None else _journal.writing(journal, search) as book:
        for chunk, records in book.sound_chunks(search) if book else ():
            checkpoint()
            coverage.add(chunk)
            if any(map(search.is_lacking, records)):
                lacking.append(chunk)
            else:
                collect(records)
        gaps, paused = coverage.gaps(), dict(book.sound_chunks(search, "checkpoints") if book else ())

        def tasks() -> Iterator[tuple[Any, ...]]:
            yield from ((chunk, paused.pop(chunk, None)) for gap in gaps for chunk in _cut(search, gap))
            for chunk in lacking:
                yield from list(book.sound_chunks(search, within=chunk) if book else ())

        def record(results: Finished) -> None:
            if book:
                book.add(results)
            for _, result in results:
                if not isinstance(result, Paused):
                    collect(result)

        dispatch(search, search.advance, tasks(), sum(map(len, gaps + lacking)), placement, record)
    # The records of one position come from one chunk, and the sort keeps their order.
    return Outcome([search.finding(record) for record in sorted(found, key=lambda record: record[0])], count)


def _cut(search: Search, gap: range) -> Iterator[range]:
    while gap:
        length = search.chunk_length(gap.start)
        yield gap[:length]
        gap = gap[length:]


def dispatch(
    search: Search,
    work: Callable[..., Any],
    tasks: Iterable[tuple[Any, ...]],
    total: int,
    placement: Placement,
    record: Callable[[Finished], None],
) -> None:
    """Call ``work(*task)`` for each task, whose first item is a chunk, and pass each result to ``record`` once.

    After a ``Paused`` result the work is called again, with the chunk and those records. If a chunk fails, the time
    runs out or Ctrl-C is pressed, the chunks that have finished are still recorded.
    """
    pending = iter(tasks)
    first = list(itertools.islice(pending, 2))
    pending = itertools.chain(first, pending)
    running: dict[Future[Any], range] = {}
    resumed: list[tuple[Any, ...]] = []

    def harvest() -> int:
        ready = [future for future in running if future.done() and _failure(future) is None]
        finished = [(running.pop(future), future.result()) for future in ready]
        if finished:
            record(finished)
        resumed.extend((chunk, result.records) for chunk, result in finished if isinstance(result, Paused))
        return sum(len(chunk) for chunk, result in finished if not isinstance(result, Paused))

    with (
        placement.pool(search.releases_gil, len(first) < 2) as pool,
        Progress(search.kind, total, search.position) as bar,
    ):
        try:
            while True:
                room = max(0, pool.window() - len(running) - len(resumed))
                for task in itertools.chain(resumed, itertools.islice(pending, room)):
                    running[pool.submit(work, *task)] = task[0]
                resumed.clear()
                if not running:
                    return
                done, _ = wait(running, _POLL_SECONDS, FIRST_COMPLETED)
                bar.update(harvest())
                for future, chunk in running.items():  # in order, so that the first to fail is named
                    if future in done and (error := _failure(future)) is not None:
                        cause = f"{type(error).__name__}: {error}".removesuffix(": ")
                        raise UndecidedError(f"the chunk {search.describe(chunk)} failed ({cause})") from error
        except BaseException as stop:
            if not isinstance(stop, Exception):  # Ctrl-C, or a deadline
                harvest()
            raise
        finally:
            for future in running:
                future.cancel()


def _failure(future: Future[Any]) -> BaseException | None:
    return CancelledError("the executor or its scheduler has gone") if future.cancelled() else future.exception()
