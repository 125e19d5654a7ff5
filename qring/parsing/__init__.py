"""Text to numbers. Nothing here evaluates its input as code."""

from qring.parsing._expression import parse_coordinates, parse_integer
from qring.parsing._files import decode_text, numbered_lines

__all__ = ["decode_text", "numbered_lines", "parse_coordinates", "parse_integer"]
