"""The search for irreducible and primitive trinomials x^r + x^s + 1."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Iterator
from typing import Literal, NamedTuple, SupportsIndex

from polyff._gf2 import arithmetic
from polyff._gf2.factoring import rabin_residue, sieve_depth, small_factor, swan_excludes
from polyff._gf2.order import keep_primitive
from polyff._gf2.paths import choose_path
from polyff._gf2.plain import as_degree, degree, trinomial
from polyff._runtime.arguments import Divisors, as_divisors, as_integer, as_workers, brief
from polyff._runtime.cancelling import cancelled_by, checkpoint
from polyff._runtime.progress import Progress
from polyff._runtime.threads import in_order
from polyff._runtime.timeouts import within
from polyff._trinomials.sieve import TABLES, small_factors, table_depth

_RESIDUE_MASK = (1 << 64) - 1
# A search hands out about this many chunks to each worker, and none longer than _LONGEST_CHUNK.
_CHUNKS_EACH = 64
_SHORTEST_CHUNK = 64
_LONGEST_CHUNK = 1024
_PLAIN_SECONDS = 4e-9  # times r^2, for one trinomial without the kernels


class TrinomialResult(NamedTuple):
    """What decided x^r + x^s + 1. The ``reason`` is one of four:

    - ``"swan"``: it has an even number of factors, by Swan's theorem.
    - ``"factor"``: ``factor`` is its least irreducible factor, bit i being the coefficient of x^i.
    - ``"residue"``: x^(2^r) + x is not zero modulo x^r + x^min(s, r - s) + 1; ``residue`` is its low 64 bits.
    - ``"irreducible"``.
    """

    s: int
    reason: Literal["swan", "factor", "residue", "irreducible"]
    factor: int | None = None
    residue: int | None = None

    @property
    def is_irreducible(self) -> bool:
        """Whether the reason is "irreducible"."""
        return self.reason == "irreducible"

    @property
    def factor_degree(self) -> int | None:
        """The degree of ``factor``, if there is one."""
        return None if self.factor is None else degree(self.factor)


def _decide(r: int, s: int, sieved: int, depth: int, always_factor: bool) -> TrinomialResult:
    """The result for a trinomial that has no factor of degree ``sieved`` or less."""
    checkpoint()
    f = trinomial(r, s)
    factor = small_factor(f, sieved, depth, [s, 0])
    if factor is None:
        low = min(s, r - s)
        residue = rabin_residue(arithmetic.modulus(trinomial(r, low), r, [low, 0]))
        if residue is None:
            return TrinomialResult(s, "irreducible")
        if residue and not always_factor:
            return TrinomialResult(s, "residue", None, residue & _RESIDUE_MASK)
        factor = small_factor(f, max(sieved, depth), r // 2, [s, 0])
    return TrinomialResult(s, "factor", factor)


def _takes_kernels(r: int, count: int) -> bool:
    return choose_path(count * r * r * _PLAIN_SECONDS) is not None and TABLES.load()


def classify_trinomials(
    r: SupportsIndex,
    start: SupportsIndex = 1,
    stop: SupportsIndex | None = None,
    *,
    depth: SupportsIndex | None = None,
    always_factor: bool = False,
    cancel: threading.Event | None = None,
    timeout: float | None = None,
) -> list[TrinomialResult]:
    """One ``TrinomialResult`` for each s in ``range(start, stop)``; by default, for all s <= r/2.

    Swan's theorem is tried first, then small factors, then the full test. The result for an s depends on r, s,
    ``depth`` and ``always_factor`` alone: never on the range, the processor or the time. This runs on one core, mostly
    without the GIL. The sieve over all s is kept between calls, so a range may be cut into chunks of any size.

    Args:
        r: The degree.
        start: The first s.
        stop: The first s that is left out.
        depth: The degree up to which factors are sought. The default is a function of r.
        always_factor: Gives each reducible trinomial its least factor, however large.
        cancel: Once this is set, the call soon raises ``concurrent.futures.CancelledError``.

    >>> for result in classify_trinomials(7, 1, 4):
    ...     print(result)
    TrinomialResult(s=1, reason='irreducible', factor=None, residue=None)
    TrinomialResult(s=2, reason='swan', factor=None, residue=None)
    TrinomialResult(s=3, reason='irreducible', factor=None, residue=None)
    """
    r = as_degree(r)
    start = as_integer(start, "start", minimum=1)
    stop = r // 2 + 1 if stop is None else as_integer(stop, "stop")
    if not start <= stop <= r:
        raise ValueError(f"start and stop must satisfy start <= stop <= r = {r}, not {brief(start)} and {brief(stop)}")
    depth = sieve_depth(r) if depth is None else min(as_integer(depth, "depth", minimum=0), r // 2)
    excluded = [not always_factor and swan_excludes(r, s) for s in range(start, stop)]
    open_count = excluded.count(False)
    with within(timeout, "the search"), cancelled_by(cancel):
        # No trinomial has a linear factor. For a handful of s the tables would cost more than they save.
        sieved, factors = 1, [0] * len(excluded)
        if open_count > 2 and _takes_kernels(r, open_count):
            sieved = max(1, min(depth, table_depth(r)))
            factors = small_factors(r, start, stop, sieved)
        results = []
        for s, swan, factor in zip(range(start, stop), excluded, factors, strict=True):
            if swan:
                results.append(TrinomialResult(s, "swan"))
            elif factor:
                results.append(TrinomialResult(s, "factor", factor))
            else:
                results.append(_decide(r, s, sieved, depth, always_factor))
    return results


def _search(r: int, workers: int) -> Iterator[int]:
    """The s <= r/2 of the irreducible trinomials, rising."""
    last = r // 2
    size = min(max(last // (_CHUNKS_EACH * workers), _SHORTEST_CHUNK), _LONGEST_CHUNK)
    compiled = _takes_kernels(r, last)  # decided for the whole search, in the thread that Ctrl-C reaches

    def classify(start: int) -> list[TrinomialResult]:
        return classify_trinomials(r, start, min(start + size, last + 1))

    chunks = in_order(classify, range(1, last + 1, size), workers if compiled else 1)
    with contextlib.closing(chunks), Progress(f"trinomials of degree {r}", last) as progress:
        for results in chunks:
            progress.update(len(results))
            yield from [result.s for result in results if result.is_irreducible]


def irreducible_trinomials(
    r: SupportsIndex, *, workers: SupportsIndex | None = None, timeout: float | None = None
) -> list[int]:
    """The sorted s <= r/2 for which x^r + x^s + 1 is irreducible. The others are the r - s.

    >>> irreducible_trinomials(12)
    [3, 5]
    """
    with within(timeout, "the search"):
        return list(_search(as_degree(r), as_workers(workers)))


def primitive_trinomials(
    r: SupportsIndex, *, workers: SupportsIndex | None = None, factors: Divisors = None, timeout: float | None = None
) -> list[int]:
    """The sorted s <= r/2 for which x^r + x^s + 1 is primitive. The others are the r - s.

    A prime of 2^r - 1 above 2^64 may only have passed BPSW: ``BinaryPoly.is_primitive(proof=True)`` settles that.

    Args:
        r: The degree.
        factors: Divisors of 2^r - 1.

    Raises:
        UndecidedError: Too few primes of 2^r - 1 are known. The message lists the irreducible trinomials.

    >>> primitive_trinomials(127)
    [1, 7, 15, 30, 63]
    """
    r, known = as_degree(r), as_divisors(factors)
    with within(timeout, "the search"):
        return keep_primitive(r, irreducible_trinomials(r, workers=workers), known)
