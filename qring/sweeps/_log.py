"""A journal of trinomials as a log in Brent and Zimmermann's format."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import SupportsIndex

from polyff._gf2.order import irreducible_is_primitive
from polyff._gf2.plain import degree, trinomial
from polyff._runtime.arguments import as_divisors
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring._support.database import FilePath, as_path
from qring._support.files import write_lines
from qring.errors import JournalError, UndecidedError
from qring.sweeps._engine import journal as _journal
from qring.sweeps._trinomials import TrinomialSearch
from qring.sweeps._verify import search_of


def export_log(
    journal: FilePath,
    path: FilePath,
    *,
    find_factors: bool = True,
    factors: Iterable[SupportsIndex] | None = None,
    timeout: float | None = None,
) -> None:
    """Write a journal of trinomials as a log in Brent and Zimmermann's format.

    Each s <= r/2 has one line: ``s k p<hex>``, ``s primitive``, ``s irreducible`` (not known to be primitive), or
    ``s u`` (not yet searched).

    Args:
        journal: The path of the journal.
        path: That of the log.
        find_factors: The format knows a trinomial to be reducible only by a factor. So where Swan's theorem or a
            residue decided, the least factor is found now, on one core. If this is false, the line is ``s u``.
        factors: Divisors of 2^r - 1.

    Raises:
        JournalError: It is the journal of another search, or is damaged.

    >>> import pathlib, tempfile
    >>> from qring.sweeps import trinomials
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = trinomials(7, journal=f"{folder}/7.db")
    ...     export_log(f"{folder}/7.db", f"{folder}/7.log")
    ...     pathlib.Path(folder, "7.log").read_text().splitlines()
    ['1 primitive', '2 2 p7', '3 primitive']
    """
    known, source, target = as_divisors(factors), as_path(journal), as_path(path)
    if target.exists() and os.path.samefile(source, target):
        raise ValueError(f"the log would overwrite the journal {source}")
    with within(timeout, "the writing of the log"), _journal.reading(source) as book:
        search = search_of(book)
        if not isinstance(search, TrinomialSearch):
            raise JournalError(f"only trinomials have a log format, and {source} is a journal of {search.kind}")
        write_lines(target, _lines(book, search, find_factors, known))


def _lines(
    book: _journal.Journal, search: TrinomialSearch, find_factors: bool, known: tuple[int, ...]
) -> Iterator[str]:
    reached, factoring = search.span.start, TrinomialSearch(search.r, all_factors=find_factors)
    with Progress("log", len(search.span), "s") as progress:
        for chunk, records in book.sound_chunks(search):
            yield from (f"{s} u\n" for s in range(reached, chunk.start))
            for s, reason, *evidence in factoring.advance(chunk, records):
                if reason == "factor":
                    yield f"{s} {degree(int(evidence[0], 16))} p{evidence[0]}\n"
                else:
                    yield f"{s} {_irreducible_word(search.r, s, known) if reason == 'irreducible' else 'u'}\n"
            progress.update(chunk.stop - reached)
            reached = chunk.stop
    yield from (f"{s} u\n" for s in range(reached, search.span.stop))


def _irreducible_word(r: int, s: int, known: tuple[int, ...]) -> str:
    try:
        return "primitive" if irreducible_is_primitive(trinomial(r, s), known) else "irreducible"
    except UndecidedError:
        return "irreducible"
