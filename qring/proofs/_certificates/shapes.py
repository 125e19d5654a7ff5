"""The first part of every check: that each step is complete, and made of integers. No reader is trusted with that.

What comes out is a copy in Python's own ``int``, so no later condition meets a float, an integer that wraps round,
or a class with arithmetic of its own.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any, get_args

from qring.proofs._certificates.conditions import Unmet, require
from qring.proofs._certificates.steps import MorrisonStep, Step


class Malformed(Exception):
    """Its arguments are the number of the step, or 0 for the certificate's own fields, and what should hold there."""


def exact_proof(n: object, steps: object) -> tuple[int, list[Step]]:
    exact: list[Step] = []
    try:
        number, listed = _integer(n, "n"), _items(steps, "steps")
    except Unmet as unmet:
        raise Malformed(0, str(unmet)) from None
    for index, step in enumerate(listed, start=1):
        try:
            exact.append(_step(step))
        except Unmet as unmet:
            raise Malformed(index, str(unmet)) from None
    return number, exact


def _step(step: Any) -> Step:
    kind: Any = type(step)
    require(kind in get_args(Step), f"the step must be of a known kind, not {kind.__name__}")
    require(len(step) == len(kind._fields), f"the step must have the fields {', '.join(kind._fields)}")
    exact: Step = kind._make(_field(kind, name, getattr(step, name)) for name in kind._fields)
    return exact


def _field(kind: type, name: str, value: object) -> object:
    if name == "factors":
        return tuple(_prime_and_base(kind, pair) for pair in _items(value, name))
    if name in ("f", "bases"):
        return tuple(_integer(item, f"each of {name}") for item in _items(value, name))
    return _integer(value, name)


def _prime_and_base(kind: type, pair: object) -> tuple[int, int | None]:
    items = _items(pair, "each of factors")
    require(len(items) == 2, "each of factors must be a prime and its base")
    prime, base = items
    is_searched = base is None and kind is not MorrisonStep  # the checker looks only for bases of n - 1
    return _integer(prime, "each prime"), None if is_searched else _integer(base, "each base")


def _items(value: object, name: str) -> tuple[object, ...]:
    if not isinstance(value, Sequence) or isinstance(value, str | bytes):
        raise Unmet(f"{name} must be a tuple, not {type(value).__name__}")
    return tuple(value)


def _integer(value: Any, name: str) -> int:
    condition = f"{name} must be an integer, not {type(value).__name__}"
    require(type(value).__name__ not in ("bool", "bool_"), condition)  # NumPy's too, which was once an index
    try:
        return operator.index(value)
    except TypeError:
        raise Unmet(condition) from None
