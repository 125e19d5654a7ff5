"""The topics, in order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from polyff._runtime.arguments import brief
from polyff._runtime.lazy import load
from polyff._runtime.timeouts import within
from qring.reproduce._claim import Claim

TOPICS = ("rings", "integers", "aks", "generators", "arithmetic")


def claims(topics: Iterable[str] | None = None, *, full: bool = False) -> Iterator[Claim]:
    """Recompute what the papers state, and yield each claim as soon as it is done.

    Args:
        topics: Some of ``TOPICS``, or one. The default is all.
        full: Try wider ranges. All topics then take about a quarter of an hour, and otherwise under a minute.

    Raises:
        ValueError: At once, for an unknown topic.

    >>> print(next(claims(["integers"])))
    Yudaev: the inverse of 9 modulo 160
      published: 89 | ours: 89 | agrees
    """
    if isinstance(topics, str):
        topics = [topics]
    chosen = list(TOPICS if topics is None else topics)
    for topic in chosen:
        if topic not in TOPICS:
            raise ValueError(f"a topic must be one of {', '.join(TOPICS)}, not {brief(topic)}")
    return (claim for topic in chosen for claim in load(f"qring.reproduce._{topic}").claims(full))


def reproduce(topics: Iterable[str] | None = None, *, full: bool = False, timeout: float | None = None) -> list[Claim]:
    """Recompute what the papers state, and list the claims.

    Args:
        topics: Some of ``TOPICS``, or one. The default is all.
        full: Try wider ranges, as in ``claims``.

    >>> all(claim.as_expected for claim in reproduce("arithmetic"))
    True
    """
    with within(timeout, "reproducing the papers"):
        return list(claims(topics, full=full))
