"""The packages that can be called, as a type checker is to see them.

To a checker no module is callable. A class is, and its attributes can still be named in annotations.
"""

from collections.abc import Iterable
from typing import Any, TypeAlias

from qring.crosscheck import Answer as _Answer
from qring.crosscheck import CrossCheck as _CrossCheck
from qring.crosscheck import CrossChecker as _CrossChecker
from qring.crosscheck import crosscheck as _crosscheck
from qring.reproduce import Claim as _Claim
from qring.reproduce import claims as _claims
from qring.reproduce import reproduce as _reproduce

class crosscheck:
    Answer: TypeAlias = _Answer
    CrossCheck: TypeAlias = _CrossCheck
    CrossChecker: TypeAlias = _CrossChecker
    crosscheck = staticmethod(_crosscheck)
    def __new__(cls, x: Any, *, timeout: float | None = 10.0) -> _CrossCheck: ...  # type: ignore[misc]

class reproduce:
    TOPICS: tuple[str, ...]
    Claim: TypeAlias = _Claim
    claims = staticmethod(_claims)
    reproduce = staticmethod(_reproduce)
    def __new__(  # type: ignore[misc]
        cls, topics: Iterable[str] | None = None, *, full: bool = False, timeout: float | None = None
    ) -> list[_Claim]: ...
