"""Bounded caches that threads may share."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from math import inf
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class Recent(Generic[T]):
    """The values that were last put, the oldest first: at most `count` of them, and `size` bytes as `weigh` tells.

    A tab calls `mark` when it starts to draw a page. What is put after that is on the page, so it is not dropped for
    its size.
    """

    def __init__(self, count: float = inf, size: float = inf, weigh: Callable[[T], int] = lambda _: 0) -> None:
        self.count, self.size, self.weight, self._weigh = count, size, 0, weigh
        self._values: OrderedDict[Hashable, T] = OrderedDict()
        self._weights: dict[Hashable, int] = {}
        self._marked: set[Hashable] | None = None
        self._lock = threading.RLock()

    def __len__(self) -> int:
        return len(self._values)

    def find(self, key: Hashable) -> T | None:
        return self._values.get(key)

    def put(self, key: Hashable, value: T) -> T:
        with self._lock:
            self._values[key] = value
            self._values.move_to_end(key)
            self.weight -= self._weights.get(key, 0)
            self._weights[key] = self._weigh(value)
            self.weight += self._weights[key]
            if self._marked:
                self._marked.discard(key)
            while self._must_drop_oldest():
                self.drop(next(iter(self._values)))
        return value

    def _must_drop_oldest(self) -> bool:
        if self.weight > self.size and (self._marked is None or next(iter(self._values)) in self._marked):
            return True
        return len(self._values) > self.count

    def drop(self, key: Hashable) -> None:
        with self._lock:
            self._values.pop(key, None)
            self.weight -= self._weights.pop(key, 0)

    def drop_where(self, is_unwanted: Callable[[Any], bool]) -> None:
        with self._lock:
            for key in [key for key in self._values if is_unwanted(key)]:
                self.drop(key)

    def values(self) -> list[T]:
        with self._lock:
            return list(self._values.values())

    def mark(self) -> None:
        with self._lock:
            self._marked = set(self._values)

    def untouched(self) -> list[T]:
        """Return the values that have not been put again since they were marked."""
        with self._lock:
            return [value for key, value in self._values.items() if key in (self._marked or ())]

    def sweep(self) -> None:
        """Drop what is untouched."""
        with self._lock:
            for key in self._marked or ():
                self.drop(key)


class Memo(Recent[tuple[threading.Lock, list[Any]]]):
    """Results, made when first asked for. Threads that ask for the same one wait for the first to finish it."""

    def __init__(self, count: int, size: float = inf, weigh: Callable[[Any], int] = lambda _: 0) -> None:
        super().__init__(count, size, lambda entry: sum(map(weigh, entry[1])))

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        with self._lock:
            lock, result = entry = self.put(key, self.find(key) or (threading.Lock(), []))
        with lock:
            if not result:
                result.append(make())
                with self._lock:
                    if self.find(key) is entry:
                        self.put(key, entry)  # only now can it be weighed
        made: T = result[0]
        return made
