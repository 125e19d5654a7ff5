"""The one ring of each discriminant. A ``WeakValueDictionary`` would cost more than making the ring."""

from __future__ import annotations

import threading
import weakref
from collections import deque
from typing import Generic, TypeVar

_T = TypeVar("_T")

_RECENT = 64


class Registry(Generic[_T]):
    """Objects by a key, for as long as they are in use. The latest stay anyway, so that a loop finds them again."""

    def __init__(self) -> None:
        self._references: dict[int, weakref.ref[_T]] = {}
        self._recent: deque[_T] = deque(maxlen=_RECENT)
        self._sweep_at = 4 * _RECENT
        self._lock = threading.RLock()

    def get(self, key: int) -> _T | None:
        reference = self._references.get(key)
        return None if reference is None else reference()

    def setdefault(self, key: int, value: _T) -> _T:
        """The object of this key, which is the given one unless another thread came first."""
        mine = weakref.ref(value)
        with self._lock:
            if (known := self._references.setdefault(key, mine)()) is not None and known is not value:
                return known
            self._references[key] = mine
            self._recent.append(value)
            if len(self._references) > self._sweep_at:
                self._references = {key: kept for key, kept in self._references.items() if kept() is not None}
                self._sweep_at = 4 * len(self._references)
        return value
