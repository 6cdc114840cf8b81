"""A bounded cache, for when the arguments cannot be the key that `functools.lru_cache` needs."""

import threading
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

_Value = TypeVar("_Value")


class Memo(Generic[_Value]):
    """Keeps computed values under the caller's keys, and drops the least recently used."""

    def __init__(self, capacity: int) -> None:
        """``capacity`` bounds the sum of the sizes of the values kept."""
        self._capacity, self._used = capacity, 0
        self._entries: dict[Hashable, tuple[_Value, int]] = {}
        self._lock = threading.Lock()

    def get(self, key: Hashable, compute: Callable[[], _Value], size: int = 1) -> _Value:
        """The value kept under ``key``, computed first if there is none."""
        with self._lock:
            if key in self._entries:
                self._entries[key] = entry = self._entries.pop(key)
                return entry[0]
        # The lock is free meanwhile, since a computation may be long or may use this cache.
        value = compute()
        with self._lock:
            if key not in self._entries:
                while self._entries and self._used + size > self._capacity:
                    self._used -= self._entries.pop(next(iter(self._entries)))[1]
                self._entries[key] = (value, size)
                self._used += size
        return value
