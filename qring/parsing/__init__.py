"""Text to numbers. Nothing here evaluates its input as code."""

from typing import TYPE_CHECKING

from polyff._runtime.lazy import lazy_exports as _lazy_exports
from qring.parsing._expression import parse_coordinates, parse_integer, parse_integers, parse_surd

if TYPE_CHECKING:
    from qring.parsing._files import decode_text, numbered_lines
    from qring.parsing._tables import read_integers

__all__ = [
    "decode_text",
    "numbered_lines",
    "parse_coordinates",
    "parse_integer",
    "parse_integers",
    "parse_surd",
    "read_integers",
]

if not TYPE_CHECKING:  # loaded on first use, so that a command with no file starts sooner
    __getattr__, __dir__ = _lazy_exports(
        __name__, {"decode_text": "_files", "numbered_lines": "_files", "read_integers": "_tables"}
    )
