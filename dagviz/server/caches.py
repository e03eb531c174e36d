"""Bounded caches that threads may share."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class Recent(Generic[T]):
    """The values that were last put, the oldest first. Each weighs 1 against `size`, unless `weigh` says otherwise."""

    def __init__(self, size: int, weigh: Callable[[T], int] = lambda _: 1) -> None:
        self.size, self.weight, self._weigh = size, 0, weigh
        self._values: OrderedDict[Hashable, T] = OrderedDict()
        self._marked: set[Hashable] = set()
        self._lock = threading.RLock()

    def __len__(self) -> int:
        return len(self._values)

    def find(self, key: Hashable) -> T | None:
        return self._values.get(key)

    def put(self, key: Hashable, value: T) -> T:
        with self._lock:
            if key in self._values:
                self.weight -= self._weigh(self._values[key])
            self._values[key] = value
            self._values.move_to_end(key)
            self._marked.discard(key)
            self.weight += self._weigh(value)
            while self.weight > self.size:
                self.drop(next(iter(self._values)))
        return value

    def drop(self, key: Hashable) -> None:
        with self._lock:
            if key in self._values:
                self.weight -= self._weigh(self._values.pop(key))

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
            return [value for key, value in self._values.items() if key in self._marked]

    def sweep(self) -> None:
        """Drop what is untouched."""
        with self._lock:
            for key in self._marked:
                self.drop(key)


class Memo(Recent[tuple[threading.Lock, list[Any]]]):
    """Results, made when first asked for. Threads that ask for the same one wait for the first to finish it."""

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        with self._lock:
            lock, result = self.put(key, self.find(key) or (threading.Lock(), []))
        with lock:
            if not result:
                result.append(make())
        made: T = result[0]
        return made
