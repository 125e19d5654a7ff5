"""How large a discriminant each way to a class group takes."""

from __future__ import annotations

from polyff._runtime.advice import FACTORS, Message
from polyff._runtime.limits import Limit
from qring.forms._orders import apparent_field

PROVED = Limit("the field's discriminant, in a proved class number, group or regulator", 52, "{} bits")
SIEVED = Limit("a discriminant whose class group is sieved", 80, "{} digits")
SIEVED_AT_ALL = Limit("a sieved class group when it is forced", 1000, "{} bits", lifts=False)

_IF_AN_ORDER = Message("if a large square divides it, give that in ", FACTORS)


def check_provable(discriminant: int, known: tuple[int, ...], force: bool, further: Message) -> None:
    """Refuse before D is factored in full. ``further`` is the way that assumes GRH."""
    if discriminant.bit_length() > PROVED.most and not force:
        bits = apparent_field(discriminant, known).bit_length()
        advice = Message(further, " goes further, and assumes GRH")
        PROVED.check(bits, force, advice if bits <= 150 else Message(advice, "; ", _IF_AN_ORDER))


def check_field_sievable(discriminant: int, known: tuple[int, ...], force: bool) -> None:
    if abs(discriminant) >= 10**SIEVED.most and (discriminant.bit_length() > SIEVED_AT_ALL.most or not force):
        check_sievable(apparent_field(discriminant, known), force, _IF_AN_ORDER)


def check_sievable(discriminant: int, force: bool, instead: str = "") -> None:
    SIEVED_AT_ALL.check(discriminant.bit_length(), force, instead)
    SIEVED.check(len(str(abs(discriminant))), force, instead)
