"""What a cross-check needs to know about one kind of subject."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from polyff._runtime.lazy import loading
from qring.primality import Verdict

Reply: TypeAlias = tuple[str, bool | None]  # Answer.answer and Answer.value


class Method(NamedTuple):
    """``ask(subject)`` runs in another process, so it must pickle."""

    system: str
    name: str
    ask: Callable[[Any], Reply]


class Settlement(NamedTuple):
    truth: bool | None
    evidence: str
    certificate: Any = None


class Question(NamedTuple):
    text: str
    adjective: str
    subject: Any
    sample: Any  # a small subject: each method sees it first, so that loading is not timed
    methods: list[Method]
    settle: Callable[[Any], Settlement]


def from_verdict(verdict: Verdict) -> Reply:
    if verdict and verdict.method == "fermat":
        return "passes (proves nothing)", None
    return verdict.status.value.replace("_", " "), bool(verdict)


def from_bool(value: Any, yes: str, no: str) -> Reply:
    return (yes, True) if value else (no, False)


def load_pari() -> Any:
    with loading():
        from cypari import pari

    if pari.stacksizemax() < 1 << 31:
        pari.allocatemem(1 << 24, 1 << 31, silent=True)
    return pari
