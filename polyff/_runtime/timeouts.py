"""The ``timeout=`` of a public function."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from polyff._runtime.advice import TIMEOUT, Message
from polyff._runtime.arguments import as_timeout
from polyff._runtime.cancelling import OutOfTime, time_limit
from polyff.errors import TimeLimitError

_UNLIMITED = contextlib.nullcontext()


def within(timeout: float | None, work: str, spent: float = 0.0) -> contextlib.AbstractContextManager[None]:
    """For a public function with ``timeout=`` that has no partial result to give. ``work`` names what it does.

    An iterator gives the seconds that it has ``spent`` on its earlier items.
    """
    return _UNLIMITED if timeout is None else _limited(as_timeout(timeout), work, spent)


@contextlib.contextmanager
def _limited(seconds: float, work: str, spent: float) -> Iterator[None]:
    try:
        with time_limit(seconds - spent):
            yield
    except OutOfTime:
        message = Message(f"{work} did not end within {seconds:g} s; a larger ", TIMEOUT, " allows more")
        raise TimeLimitError(message) from None
