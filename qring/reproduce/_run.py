"""The topics, in order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from polyff._runtime.arguments import brief
from polyff._runtime.lazy import load
from polyff._runtime.timeouts import within
from qring.reproduce._claim import Claim

TOPICS = ("rings", "integers", "aks", "generators", "arithmetic")


def claims(topics: Iterable[str] | None = None, *, full: bool = False) -> Iterator[Claim]:
    """Recompute the claims of these ``TOPICS``, by default all, and yield each as soon as it is done.

    The default ranges take under a minute in all. With ``full`` they take about a quarter of an hour.

    >>> print(next(claims(["integers"])))
    Yudaev: the inverse of 9 modulo 160
      published: 89 | ours: 89 | agrees
    """
    chosen = list(TOPICS if topics is None else [topics] if isinstance(topics, str) else topics)
    for topic in chosen:
        if topic not in TOPICS:
            raise ValueError(f"a topic must be one of {', '.join(TOPICS)}, not {brief(topic)}")
    return (claim for topic in chosen for claim in load(f"qring.reproduce._{topic}").claims(full))


def reproduce(topics: Iterable[str] | None = None, *, full: bool = False, timeout: float | None = None) -> list[Claim]:
    """The ``claims`` as a list. After ``timeout`` seconds ``TimeLimitError`` is raised.

    >>> all(claim.as_expected for claim in reproduce("arithmetic"))
    True
    """
    with within(timeout, "reproducing the papers"):
        return list(claims(topics, full=full))
