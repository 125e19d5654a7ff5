"""What a primality test or proof answers."""

from __future__ import annotations

import enum
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from polyff._runtime.arguments import brief, decimal
from polyff._runtime.lazy import load

if TYPE_CHECKING:
    from qring.proofs import Certificate
    from qring.quadratic import QuadraticInteger


class Status(enum.Enum):
    """How much is known. Proved, conditional and probable never share a value."""

    PRIME = "prime"
    CONDITIONAL_PRIME = "conditional_prime"
    PROBABLE_PRIME = "probable_prime"
    COMPOSITE = "composite"
    NEITHER = "neither"

    def __repr__(self) -> str:
        return str(self)


_NOT_PRIME = Status.COMPOSITE, Status.NEITHER


@dataclass(frozen=True, slots=True, repr=False, eq=False)
class Verdict:
    """The answer of a test, true unless the status is COMPOSITE or NEITHER.

    In arithmetic it counts as 1 or 0, so a sum of verdicts is a count. Fields that do not apply are None.

    Attributes:
        status: How much is known.
        method: The name of the test or proof that decided.
        witness: The base that shows a composite to be one, or the divisor where no base was needed.
        error_bound: The most that the chance can be of a composite passing these rounds, as an exact fraction.
        assumes: The conjecture that a CONDITIONAL_PRIME rests on.
        certificate: A ``proofs.Certificate`` that anyone can check.
        factor: A proper divisor, if one turned up.
        reason: The step that decided, in words.

    >>> from qring import primality
    >>> primality.is_prime(7) == True, primality.is_prime(91) == False
    (True, True)
    >>> sum(primality.is_prime(n) for n in range(100))
    25
    """

    status: Status
    method: str
    witness: int | QuadraticInteger | None = None
    error_bound: Fraction | None = None
    assumes: str | None = None
    certificate: Certificate | None = None
    factor: int | QuadraticInteger | None = None
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.status not in _NOT_PRIME

    def __int__(self) -> int:
        return 0 if self.status in _NOT_PRIME else 1

    def __float__(self) -> float:
        return float(int(self))

    def _sympy_(self) -> Any:
        """Without this, SymPy would take the float."""
        return load("sympy").Integer(int(self))

    def __add__(self, other: int | Verdict) -> int:
        return other + (0 if self.status in _NOT_PRIME else 1)

    __radd__ = __add__

    def __mul__(self, other: int | Verdict) -> int:
        return other * int(self)

    __rmul__ = __mul__

    def __sub__(self, other: int | Verdict) -> int:
        return int(self) - other

    def __rsub__(self, other: int) -> int:
        return other - int(self)

    def __truediv__(self, other: float) -> float:
        return int(self) / other

    def __eq__(self, other: object) -> bool:
        """Equal to a bool as ``bool(self)`` is, and to a verdict whose fields are all the same."""
        if isinstance(other, bool):
            return bool(self) is other
        if type(other) is not type(self):
            return NotImplemented
        return all(getattr(self, field.name) == getattr(other, field.name) for field in fields(self))

    def __hash__(self) -> int:
        return hash(bool(self))

    def __repr__(self) -> str:
        values = ((field.name, getattr(self, field.name)) for field in fields(self)[1:])
        shown = "".join(f", {name}={_show(value)}" for name, value in values if value is not None)
        return f"{type(self).__name__}({self.status}{shown})"

    def __str__(self) -> str:
        details = [self.method]
        if self.reason is not None:
            details.append(self.reason)
        if self.factor is not None:
            details.append(f"factor {brief(self.factor)}")
        if self.witness is not None and self.witness != self.factor:
            details.append(f"witness {brief(self.witness)}")
        if self.error_bound is not None:
            details.append(f"error at most {_show(self.error_bound)}")
        if self.assumes is not None:
            details.append(f"assumes {self.assumes}")
        return f"{self.status.value.replace('_', ' ')} ({'; '.join(details)})"


def _show(value: Any) -> str:
    if isinstance(value, Fraction) and value.numerator == 1 and value.denominator.bit_count() == 1:
        return f"2**-{value.denominator.bit_length() - 1}"
    return decimal(value) if isinstance(value, int) else repr(value)
