"""Check a journal: that it covers its range, and that what it records is true."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, SupportsIndex

from polyff._runtime.arguments import brief
from polyff._runtime.timeouts import within
from qring._support.database import SQLITE_MAGIC, FilePath, as_path, start_of
from qring._support.executors import Placement
from qring.errors import JournalError
from qring.sweeps._agrawal import AgrawalSearch
from qring.sweeps._class_numbers import ClassNumberSearch
from qring.sweeps._engine import journal as _journal
from qring.sweeps._engine.journal import StoredChunk
from qring.sweeps._engine.runner import Coverage, Finished, dispatch
from qring.sweeps._engine.search import Audit, Search
from qring.sweeps._log_reading import Log, LoggedSearch, looks_like_log
from qring.sweeps._mersenne import MersenneSearch
from qring.sweeps._pseudoprimes import PseudoprimeSearch
from qring.sweeps._trinomials import TrinomialSearch

_START_BYTES = 4096
_KINDS: dict[str, type[Search]] = {
    kind.kind: kind for kind in (TrinomialSearch, MersenneSearch, AgrawalSearch, PseudoprimeSearch, ClassNumberSearch)
}


@dataclass(frozen=True)
class JournalReport:
    """What ``verify`` found. It is true when the range is covered and no check failed.

    Attributes:
        search: "trinomials", "mersenne", "agrawal", "pseudoprimes" or "classes".
        parameters: Those of the search, as the journal holds them.
        span: The range of s, p, n, norms or D that the search covers when it is complete.
        gaps: The parts of it that have no sound chunk.
        found: What the search has found so far. For trinomials: the s of the irreducible ones.
        checked: How many claims of each kind were recomputed and hold.
        trusted: How many claims of each kind were taken on trust.
        failures: One sentence for each claim that is false, and each damaged chunk.
        is_log: Whether the file is a log of trinomials, and not a journal.
    """

    search: str
    parameters: dict[str, Any]
    span: range
    gaps: list[range]
    found: list[Any]
    checked: dict[str, int]
    trusted: dict[str, int]
    failures: list[str]
    is_log: bool = field(default=False, repr=False)

    def __bool__(self) -> bool:
        return not self.gaps and not self.failures

    def __str__(self) -> str:
        def counts(tally: dict[str, int]) -> str:
            return "; ".join(f"{what}: {count}" for what, count in tally.items()) or "nothing"

        state = "invalid" if self.failures else "incomplete" if self.gaps else "valid"
        lines = [f"covered: {len(self.span) - sum(map(len, self.gaps))} of {len(self.span)}"]
        lines += [f"missing: {gap.start} to {gap.stop - 1}" for gap in self.gaps]
        lines += [f"found: {', '.join(map(str, self.found)) or 'nothing'}"]
        lines += [f"rechecked: {counts(self.checked)}", f"taken on trust: {counts(self.trusted)}"]
        lines += [f"failed: {failure}" for failure in self.failures]
        file = "log" if self.is_log else "journal"
        return "\n  ".join([f"{state}: {file} of {_journal.name(self.search, self.parameters)}", *lines])


def looks_like_journal(content: bytes) -> bool:
    """Whether a file that starts with these bytes is for ``verify``, as a certificate is not.

    Args:
        content: The start of a journal, where sixteen bytes are enough, or of a log, down to its first line.

    >>> looks_like_journal(b"SQLite format 3\\0"), looks_like_journal(b"[[18446744073709551629, ")
    (True, False)
    """
    return content.startswith(SQLITE_MAGIC) or looks_like_log(content[:_START_BYTES])


def search_of(journal: _journal.Journal) -> Search:
    identity = journal.identity()
    if identity is None:
        raise JournalError(f"{journal.path} holds no search yet")
    kind, parameters = identity
    if kind not in _KINDS:
        raise JournalError(f"{journal.path} holds a search of the unknown kind {brief(kind)}; upgrade qring")
    try:
        return _KINDS[kind].from_parameters(parameters)
    except (TypeError, ValueError, LookupError, ArithmeticError) as error:
        raise JournalError(f"{journal.path} is damaged: its parameters are wrong ({error})") from None


@contextlib.contextmanager
def _opened(file: FilePath) -> Iterator[tuple[Search, Iterable[StoredChunk], Iterable[StoredChunk]]]:
    """The search of a journal or a log, its checkpoints, and its chunks."""
    path = as_path(file)
    if looks_like_log(start_of(path, _START_BYTES)):
        log = Log(path)
        yield log.search, (), log.chunks()
    else:
        with _journal.reading(path) as book:
            search = search_of(book)
            yield search, book.chunks(search, "checkpoints"), book.chunks(search)


def verify(
    journal: FilePath,
    *,
    recompute: bool = False,
    executor: Any = None,
    workers: SupportsIndex | None = None,
    timeout: float | None = None,
) -> JournalReport:
    """Check that a journal covers its range, and recheck each factor, congruence or other result in it.

    Args:
        journal: The path of a journal, or of a log as ``export_log`` writes it.
        recompute: Whether to check also what costs as much as the search itself. Otherwise that is counted as trusted.

    Returns:
        A report, which is true if the range is covered and no check failed.

    Raises:
        JournalError: The file is no journal, or does not say which search it belongs to.

    >>> import tempfile
    >>> from qring.sweeps import trinomials
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = trinomials(17, journal=f"{folder}/17.db")
    ...     report = verify(f"{folder}/17.db", recompute=True)
    >>> bool(report), report.found, report.trusted
    (True, [3, 5, 6], {})
    """
    placement, total = Placement(executor, workers), Audit()
    found: list[Any] = []
    with within(timeout, "the check of the journal"), _opened(journal) as (search, checkpoints, chunks):
        coverage = Coverage(search.span)
        failures = [
            (chunk.start, f"the checkpoint of {search.describe(chunk)}: {damage}")
            for chunk, _, damage in checkpoints
            if damage
        ]

        def tasks() -> Iterator[tuple[Any, ...]]:
            for chunk, records, damage in chunks:
                if damage:
                    failures.append((chunk.start, f"{search.describe(chunk)}: {damage}"))
                else:
                    coverage.add(chunk)
                    found.extend(search.finding(record) for record in records if search.is_found(record))
                    yield chunk, records, recompute

        def add(finished: Finished) -> None:
            for chunk, audit in finished:
                total.checked += audit.checked
                total.trusted += audit.trusted
                failures.extend((chunk.start, failure) for failure in audit.failures)

        dispatch(search, search.audit, tasks(), len(search.span), placement, add)
    checked, trusted = dict(sorted(total.checked.items())), dict(sorted(total.trusted.items()))
    in_order = [failure for _, failure in sorted(failures, key=lambda failure: failure[0])]
    is_log = isinstance(search, LoggedSearch)
    return JournalReport(
        search.kind, search.parameters(), search.span, coverage.gaps(), found, checked, trusted, in_order, is_log
    )
