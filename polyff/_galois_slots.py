"""Making the ``galois.Poly`` within a ``BinaryPoly``. Only this module knows anything private to that class."""

from __future__ import annotations

import warnings
from collections.abc import Callable

import galois

from polyff._gf2.bits import to_bits


def _by_slots(poly: galois.Poly, value: int) -> None:
    """What ``galois.Poly.Int`` does, without its checks. galois derives its other slots from these."""
    poly._integer, poly._field, poly._type = value, galois.GF2, "binary"


def _by_constructor(poly: galois.Poly, value: int) -> None:
    galois.Poly.__init__(poly, galois.GF2(to_bits(value, max(value.bit_length(), 1))[::-1]))


def _slots_are_as_known() -> bool:
    ours, theirs = object.__new__(galois.Poly), galois.Poly.Int(0x13)
    try:
        _by_slots(ours, 0x13)
        return bool(object.__getstate__(ours) == object.__getstate__(theirs))
    except (AttributeError, TypeError, ValueError):
        return False


def _choose() -> Callable[[galois.Poly, int], None]:
    if _slots_are_as_known():
        return _by_slots
    message = f"galois {galois.__version__} stores a polynomial in a new way, so making a BinaryPoly is slower"
    warnings.warn(message, RuntimeWarning, stacklevel=1)
    return _by_constructor


initialise = _choose()
