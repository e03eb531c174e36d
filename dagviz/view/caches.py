"""Bounded caches that threads may share."""

from collections.abc import Callable, Hashable
from threading import Condition
from typing import Any, TypeVar

from cachetools import LRUCache, cached

T = TypeVar("T")


class Memo:
    """Results, made when first asked for. Threads that ask for the same one wait for the first to finish it.

    It holds `size` results, or as many as `weigh` that much together. One that is heavier by itself is held alone.
    """

    def __init__(self, size: int, weigh: Callable[[Any], int] = lambda _: 1) -> None:
        self.cache = LRUCache[Hashable, Any](size, lambda result: min(weigh(result), size))
        self._lock = Condition()
        self._get = cached(self.cache, key=lambda key, _: key, condition=self._lock)(lambda _, make: make())

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        result: T = self._get(key, make)
        return result

    def find(self, key: Hashable) -> Any:
        with self._lock:
            return self.cache.get(key)

    def drop(self, is_unwanted: Callable[[Any], bool] = lambda key: True) -> None:
        with self._lock:
            for key in list(filter(is_unwanted, self.cache)):
                del self.cache[key]
