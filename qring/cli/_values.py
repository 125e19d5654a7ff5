"""The values of options, from their text. Each is an argparse type, and an error quotes the text as it was typed."""

from __future__ import annotations

import argparse
import os
import re
from collections.abc import Callable, Iterable, Mapping

from polyff._runtime.arguments import brief
from polyff._runtime.text import clean
from qring.cli._output import note, respell
from qring.errors import ParseError
from qring.parsing import parse_integer

MUST_QUOTE = 'an expression with spaces must be quoted, as in "2^127 - 1"'
OPERATORS = ("+", "-", "*", "/", "^")

_POWER = r"[0-9]+(?:\^[0-9]+|\^\{[0-9]+\})?(?: \((?:composite|not tested)\))?"
_PRODUCT = re.compile(rf"(?:-?[0-9]+ = (?:-1 \* )?)?(?P<powers>{_POWER}(?: ?[.*] ?{_POWER})+)")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:\.[0-9]{3}){2,}")
_PRINTED_RING = re.compile(r"QuadraticRing\((?P<d>[^,=]+?)(?:, ?conductor=(?P<conductor>[0-9]+))?\)(?: = Z\[.*\])?")
_LABEL = re.compile(r"(?P<degree>[0-9]{1,2})\.(?P<real>[0-9]{1,2})\.(?P<size>[0-9]+)\.(?P<index>[0-9]+)")


def integer(text: str) -> int:
    try:
        return parse_integer(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(MUST_QUOTE if text in OPERATORS else respell(error)) from None


def positive_integer(text: str) -> int:
    value = integer(text)
    if value < 1:
        raise argparse.ArgumentTypeError(f"must be at least 1, not {brief(value)}")
    return value


def positive_seconds(text: str) -> float:
    try:
        if 0 < (value := float(text)) < float("inf"):
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must be a positive number of seconds, not {brief(text)}")


def file_name(text: str) -> str:
    """No shell of Windows expands a ~, nor does any in ``--file=~/numbers``."""
    if not text:
        raise argparse.ArgumentTypeError("the name of the file is empty")
    return text if os.path.exists(text) else os.path.expanduser(text)


def one_of(names: Iterable[str], aliases: Mapping[str, str] | None = None) -> Callable[[str], str]:
    """The type of a name, in either case, and with - or _."""
    listed = {name.replace("_", "-"): name for name in names}
    known = listed | dict(aliases or {})

    def chosen(text: str) -> str:
        if (name := known.get(text.strip().lower().replace("_", "-"))) is None:
            raise argparse.ArgumentTypeError(f"must be one of {', '.join(listed)}, not {brief(text)}")
        return name

    return chosen


def divisors(text: str) -> list[int]:
    """A list such as 3,5 or [3, 5]. A product stands for its factors: 3 * 5^2 as we print it, or 3.5^2 as tables do."""
    listed = text.strip()
    if listed[:1] + listed[-1:] in ("[]", "{}"):
        listed = listed[1:-1]
    return [positive_integer(part) for item in listed.split(",") for part in _factors_of(item)]


def _factors_of(text: str) -> list[str]:
    product = _PRODUCT.fullmatch(clean(text))
    if product is None:
        return [text]
    if _THOUSANDS.fullmatch(product["powers"]):
        note("points", "digits in groups, as in 7.127.337, are read as one number; for a product, write 7*127*337")
        return [text]
    return re.split("[.*]", product["powers"])


def named_ring(text: str) -> tuple[int, int] | None:
    """The d and the conductor of a ring as we print it, or of a field's label in the LMFDB. None for other text."""
    name = text.strip().strip("\"'")
    if printed := _PRINTED_RING.fullmatch(name):
        return parse_integer(printed["d"]), parse_integer(printed["conductor"] or "1")
    label = _LABEL.fullmatch(name)
    if label is None:
        return None
    discriminant = parse_integer(label["size"]) * (-1 if label["real"] == "0" else 1)
    is_quadratic = label["degree"] == "2" and label["real"] in ("0", "2") and label["index"] == "1"
    if not is_quadratic or not (discriminant % 4 == 1 or discriminant % 16 in (8, 12)):
        raise ParseError(f"{brief(text)} is not the label of a quadratic field, such as 2.0.23.1 or 2.2.8.1")
    return (discriminant if discriminant % 4 == 1 else discriminant // 4), 1


class Ring(argparse.Action):
    """``--ring``: the number d, or a ring by its name, which may set the conductor too."""

    def __call__(self, parser: object, arguments: argparse.Namespace, text: object, flag: object = None) -> None:
        try:
            arguments.ring, conductor = named_ring(str(text)) or (integer(str(text)), 1)
        except (ValueError, argparse.ArgumentTypeError) as error:
            raise argparse.ArgumentError(self, respell(error)) from None
        if conductor != 1:
            arguments.conductor = conductor
