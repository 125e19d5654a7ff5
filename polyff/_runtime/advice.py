"""Messages that keep their advice as data, so that the command can word it with its own flags."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self


class Advice:
    """A part of a message that names something to type. ``str`` gives it as Python."""


@dataclass(frozen=True)
class Argument(Advice):
    """A keyword argument of the call that raised. Its value is True, a word or a number; None or a list stands for any.

    >>> print(Argument("force", True), Argument("method", "ecm"), Argument("timeout"), Argument("factors", [...]))
    force=True method="ecm" timeout= factors=[...]
    """

    name: str
    value: Any = None

    def __str__(self) -> str:
        if self.value is None:
            return f"{self.name}="
        if isinstance(self.value, list):
            return f"{self.name}=[...]"
        return f'{self.name}="{self.value}"' if isinstance(self.value, str) else f"{self.name}={self.value}"


@dataclass(frozen=True)
class Call(Advice):
    """Other Python code, such as ``K.ideal(z).factor()``. A command that does the same looks it up by this text."""

    code: str

    def __str__(self) -> str:
        return self.code


@dataclass(frozen=True)
class Order(Advice):
    """A quadratic ring to use. The numbers are in decimal."""

    d: str
    conductor: str = "1"

    def __str__(self) -> str:
        conductor = "" if self.conductor == "1" else f", conductor={self.conductor}"
        return f"QuadraticRing({self.d}{conductor})"


FORCE = Argument("force", True)
FACTORS = Argument("factors", [...])
TIMEOUT = Argument("timeout")


class Message(str):
    """The text of an error or a warning, which remembers its parts. Any exception can carry one.

    A part is text, an ``Advice``, another message, or an exception whose message is to be quoted. Formatting a message
    into a string loses its advice: make it a part of a new one instead.

    >>> error = ValueError(Message("too long; ", FORCE, " allows it"))
    >>> print(error)
    too long; force=True allows it
    >>> Message("line 3: ", error).worded(lambda advice: f"--{advice.name}")
    'line 3: too long; --force allows it'
    """

    parts: tuple[str | Advice, ...]

    def __new__(cls, *parts: str | Advice | BaseException) -> Self:
        flat = tuple(piece for part in parts for piece in _pieces(part))
        message = super().__new__(cls, "".join(map(str, flat)))
        message.parts = flat
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        """Errors cross between processes with their advice. Pickles name this module, so it may not move."""
        return Message, self.parts

    @property
    def advice(self) -> list[Advice]:
        return [part for part in self.parts if isinstance(part, Advice)]

    def worded(self, spell: Callable[[Advice], str]) -> str:
        """The text, with each piece of advice as ``spell`` gives it."""
        return "".join(spell(part) if isinstance(part, Advice) else part for part in self.parts)


def _pieces(part: str | Advice | BaseException) -> tuple[str | Advice, ...]:
    if isinstance(part, BaseException):
        part = part.args[0] if part.args and isinstance(part.args[0], Message) else str(part)
    return part.parts if isinstance(part, Message) else (part,)
