"""Checks and conversions of arguments, shared by polyff and qring."""

from __future__ import annotations

import math
import numbers
import operator
import os
import random
from collections.abc import Iterable
from typing import Any, SupportsIndex, TypeAlias

import gmpy2

from polyff._runtime.huge import to_decimal

Rng: TypeAlias = SupportsIndex | random.Random | None
Divisors: TypeAlias = Iterable[SupportsIndex] | None

_BRIEF_DIGITS = 60
_SYSTEM_RANDOM = random.SystemRandom()


def decimal(n: Any) -> str:
    """All decimal digits of n. Python's own ``str`` refuses more than 4300."""
    return to_decimal(n)


def brief(value: Any) -> str:
    """The value as an error message shows it: long ones are shortened."""
    if isinstance(value, int | gmpy2.mpz) and not isinstance(value, bool):
        if value.bit_length() > 100_000:
            return f"a {value.bit_length()}-bit integer"
        text = decimal(value)
        if len(text) > _BRIEF_DIGITS:
            return f"{text[:20]}...{text[-20:]} ({len(text.lstrip('-'))} digits)"
        return text
    try:
        text = repr(value)
    except ValueError:  # it holds an integer of more than 4300 digits
        return f"a large {type(value).__name__}"
    return text if len(text) <= _BRIEF_DIGITS else f"{text[:30]}...{text[-20:]}"


def as_integer(value: Any, name: str, *, minimum: int | None = None) -> int:
    """The argument ``name`` as an ``int``. Anything with ``__index__`` is accepted, except a bool."""
    if type(value) is not int:
        try:
            if isinstance(value, bool):
                raise TypeError
            value = int(operator.index(value))
        except TypeError:
            raise TypeError(f"{name} must be an integer, not the {type(value).__name__} {brief(value)}") from None
    if minimum is not None and value < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {brief(value)}")
    return value


def as_choice(value: Any, name: str, choices: Iterable[str]) -> str:
    """The one of the choices that the argument ``name`` spells, with hyphens or with underscores."""
    listed = tuple(choices)
    if isinstance(value, str) and value in listed:
        return value
    for choice in listed:
        if isinstance(value, str) and value.replace("_", "-") == choice.replace("_", "-"):
            return choice
    raise ValueError(f"{name} must be one of {', '.join(map(repr, listed))}, not {brief(value)}")


def as_rng(rng: Rng) -> random.Random:
    """The generator meant by an ``rng=`` argument: a seed, a ``random.Random``, or None for the system's source."""
    if rng is None:
        return _SYSTEM_RANDOM
    if isinstance(rng, random.Random):
        return rng
    try:
        return random.Random(as_integer(rng, "rng"))
    except TypeError:
        raise TypeError(f"rng must be an integer seed or a random.Random, not {brief(rng)}") from None


def as_workers(workers: SupportsIndex | None) -> int:
    """The count meant by a ``workers=`` argument: None is every core that this process may use."""
    if workers is not None:
        return as_integer(workers, "workers", minimum=1)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def as_timeout(timeout: float | None) -> float:
    """The seconds meant by a ``timeout=`` argument: any real number from 0 up. None is no limit."""
    if timeout is None:
        return math.inf
    if isinstance(timeout, bool) or not isinstance(timeout, numbers.Real):
        kind = type(timeout).__name__
        raise TypeError(f"timeout must be a number of seconds or None, not the {kind} {brief(timeout)}")
    if timeout != timeout or timeout < 0:
        raise ValueError(f"timeout must be at least 0, not {brief(timeout)}")
    return float(timeout) if timeout < 1e18 else math.inf


def as_divisors(factors: Divisors) -> tuple[int, ...]:
    """The numbers above 1 of a ``factors=`` argument: known divisors, prime or not, in a list or as keys."""
    if factors is None:
        return ()
    if not isinstance(factors, Iterable) or isinstance(factors, str | bytes):
        raise TypeError(f"factors must be a list of integers, not {brief(factors)}")
    return tuple(sorted({as_integer(factor, "each of factors", minimum=1) for factor in factors} - {1}))
