"""The one way to state a limit and to refuse what is past it. docs/limits.md has a row for each."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from polyff._runtime.advice import FORCE, Message
from polyff._runtime.arguments import brief
from polyff.errors import LimitError

DAY = 86_400  # seconds


class Limit:
    """At most so much for one kind of work. Make each once, at the top of the module that does the work.

    Args:
        what: The work, as a message and the manual both name it.
        most: The largest amount that is allowed.
        unit: How an amount is said: a pattern such as ``"{} bits"``, or a function such as ``duration``.
        lifts: Whether ``force=True`` goes past it.

    >>> Limit("a table", 2**20, "{} rows").check(10**7, force=False)
    Traceback (most recent call last):
    polyff.errors.LimitError: the limit for a table is 2^20 rows, not 10^7 rows; force=True lifts the limit
    """

    def __init__(self, what: str, most: Any, unit: str | Callable[[Any], str] = "{}", *, lifts: bool = True) -> None:
        self.what, self.most, self.lifts, self._unit = what, most, lifts, unit

    def check(self, amount: Any, force: bool = False, instead: str = "") -> None:
        """Refuse an amount past the limit. ``instead`` says what else would help, and may be a ``Message``."""
        if amount > self.most and not (force and self.lifts):
            raise LimitError(self.refusal(amount, instead))

    def refusal(self, amount: Any = None, instead: str = "") -> Message:
        """The message of ``check``, for a caller that raises a subclass, or does not know the amount."""
        text = f"the limit for {self.what} is {self.stated(self.most)}"
        if amount is not None and self.stated(amount) != self.stated(self.most):
            text += f", not {self.stated(amount)}"
        message = Message(text, "; ", instead) if instead else Message(text)
        return Message(message, "; ", FORCE, " lifts the limit") if self.lifts else message

    def stated(self, amount: Any) -> str:
        """An amount with its unit."""
        return self._unit.format(_figure(amount)) if isinstance(self._unit, str) else self._unit(amount)


def _figure(amount: Any) -> str:
    if isinstance(amount, float):
        return f"{amount:.3g}"
    if amount >= 2**15 and amount & (amount - 1) == 0:
        return f"2^{int(amount).bit_length() - 1}"
    text = brief(amount)
    return f"10^{len(text) - 1}" if amount >= 10**6 and text.rstrip("0") == "1" else text


def duration(seconds: float) -> str:
    """An estimate of time, roughly.

    >>> duration(DAY), duration(200), duration(1e12)
    ('about a day', 'about 3.3 minutes', 'about 3.2e+04 years')
    """
    if seconds == float("inf"):
        return "longer than can be estimated"
    for unit, length in (("year", 365.25 * DAY), ("day", DAY), ("hour", 3600), ("minute", 60), ("second", 1)):
        if seconds >= length:
            count = f"{seconds / length:.3g}" if 10 <= seconds / length < 999 else f"{seconds / length:.2g}"
            return f"about {'an' if unit == 'hour' else 'a'} {unit}" if count == "1" else f"about {count} {unit}s"
    return "less than a second"
