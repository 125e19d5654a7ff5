"""One typed number, or a list of them."""

from __future__ import annotations

from fractions import Fraction
from typing import SupportsIndex

from gmpy2 import mpq

from polyff._runtime.advice import Message
from polyff._runtime.arguments import as_integer, brief
from qring.errors import NotInRingError
from qring.parsing._cells import list_items
from qring.parsing._grammar import NEEDS_RING, Reader, generator, root_key

_PLAIN_DIGITS = 600  # no setting of Python limits ``int`` below this


def _as_text(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"text must be a str, not the {type(text).__name__} {brief(text)}")
    return text


def parse_integer(text: str) -> int:
    r"""The integer that the text denotes.

    Args:
        text: A numeral or an expression. Text with a second reading gives an ``AmbiguousInputWarning``.

    Raises:
        ParseError: If the text is no number.
        NotInRingError: If the number is no integer.
        LimitError: If it has more than 2^28 bits.

    >>> parse_integer("2^7 − 1"), parse_integer("0xff"), parse_integer("1_000_003"), parse_integer("(10**3 - 1)/9")
    (127, 255, 1000003, 111)
    >>> [parse_integer(text) for text in ("13#+1", "M13", "F4", "R5", "1e9+7", "(1<<7)-1", r"\(2^{7}-1\)")]
    [30031, 8191, 65537, 11111, 1000000007, 127, 127]
    """
    if len(_as_text(text)) <= _PLAIN_DIGITS and text.isascii() and text.isdigit():
        return int(text)
    value = Reader(text).read()
    integer = value.integer()
    if integer is None:
        hint = Message("; ", NEEDS_RING) if value.terms.keys() - {0} else ""
        raise NotInRingError(Message(f"{brief(text.strip())} is not an integer", hint))
    return int(integer)


def parse_integers(text: str) -> list[int]:
    """The integers of a list, as Python, gp, Mathematica or NumPy prints it.

    Args:
        text: The list. One number is a list of one. Each item is read by ``parse_integer``, and may raise as there.

    >>> parse_integers("[2, 3, 2^5-1]"), parse_integers("{97,101,103}"), parse_integers("1,000,003")
    ([2, 3, 31], [97, 101, 103], [1000003])
    """
    items = list_items(_as_text(text))
    return [parse_integer(item) for item in ([text] if items is None else items)]


def parse_coordinates(text: str, d: SupportsIndex, *, conductor: SupportsIndex = 1) -> tuple[int, int]:
    """The coordinates of a typed element of a quadratic order.

    Args:
        text: An expression such as ``(1+sqrt(-7))/2`` or ``3 + 2w``.
        d: The squarefree number of the field Q(sqrt(d)).
        conductor: That of the order.

    Returns:
        The (a, b) of a + b*w. With D the order's discriminant, w is sqrt(D/4), or (1 + sqrt(D))/2 if D is odd.

    Raises:
        ParseError: If the text is no number.
        NotInRingError: If the number lies outside the order.

    >>> parse_coordinates("(1+√-7)/2", -7), parse_coordinates("2j + 3", -1), parse_coordinates("1 - ζ3", -3)
    ((0, 1), (3, 2), (2, -1))
    >>> parse_coordinates("2 + sqrt(5)", 5), parse_coordinates("2 + sqrt(5)", 5, conductor=2)
    ((1, 2), (2, 1))
    """
    d, conductor = as_integer(d, "d"), as_integer(conductor, "conductor", minimum=1)
    if (parts := _parts(text, d, conductor)) is not None:
        rational, radical = generator(d, conductor)
        b = parts[1] / radical
        a = parts[0] - b * rational
        if a.denominator == b.denominator == 1:
            return int(a), int(b)
    ring = "ring of integers" if conductor == 1 else f"order of conductor {brief(conductor)}"
    raise NotInRingError(f"{brief(text.strip())} is not in the {ring} of Q(sqrt({brief(d)}))")


def parse_surd(text: str, d: SupportsIndex, *, conductor: SupportsIndex = 1) -> tuple[Fraction, Fraction]:
    """The rational and the irrational part of a typed element of a quadratic field.

    Args:
        text: An expression such as ``(1+sqrt(5))/3``.
        d: The squarefree number of the field Q(sqrt(d)).
        conductor: That of the order whose generator ``w`` stands for.

    Returns:
        The (x, y) of x + y*sqrt(d).

    Raises:
        ParseError: If the text is no number.
        NotInRingError: If the number lies outside the field.

    >>> parse_surd("(1 + w)/2", 5)
    (Fraction(3, 4), Fraction(1, 4))
    """
    d, conductor = as_integer(d, "d"), as_integer(conductor, "conductor", minimum=1)
    if (parts := _parts(text, d, conductor)) is None:
        raise NotInRingError(f"{brief(text.strip())} is not in Q(sqrt({brief(d)}))")
    x, y = (Fraction(int(part.numerator), int(part.denominator)) for part in parts)
    return x, y


def _parts(text: str, d: int, conductor: int) -> tuple[mpq, mpq] | None:
    terms = Reader(_as_text(text), d, conductor).read().terms
    return None if terms.keys() - {0, root_key(d)} else (terms.get(0, mpq(0)), terms.get(root_key(d), mpq(0)))
