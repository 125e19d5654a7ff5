"""The two exceptions that polyff adds to Python's own."""

__all__ = ["LimitError", "UndecidedError"]


class LimitError(ValueError):
    """The input is past a stated limit. The message gives the limit, and how to lift it where that is possible."""


class UndecidedError(ArithmeticError):
    """The question has an answer that was not found. The message says what would help."""
