"""The ``qring`` command: arguments in, text or JSON out."""

from qring.cli._main import main

__all__ = ["main"]
