"""The memory that all visitors' files may take together."""

import threading
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager

from dagviz.model.errors import DagvizError
from dagviz.model.limits import metered

MB = 10**6


class NoRoom(DagvizError):
    """Nothing is wrong with the file, but the server cannot hold it now."""


class Budget:
    def __init__(self, total: int) -> None:
        self.total = total
        self._held: dict[Hashable, int] = {}
        self._lock = threading.RLock()

    @property
    def free(self) -> int:
        with self._lock:
            return self.total - sum(self._held.copy().values())  # the collector may release one meanwhile

    def held_by(self, holder: Hashable) -> int:
        return self._held.get(holder, 0)

    def hold(self, holder: Hashable, size: int, name: str) -> None:
        """Set what one holder takes. Nobody else's share is ever cut to make room."""
        with self._lock:
            if size > self.free + self.held_by(holder):
                raise self.refusal(name, size, self.free + self.held_by(holder))
            self._held[holder] = size

    def grow(self, holder: Hashable, size: int, name: str) -> None:
        """Like `hold`, but a refusal speaks only of what is added."""
        with self._lock:
            if (more := size - self.held_by(holder)) > self.free:
                raise self.refusal(name, more, self.free)
            self._held[holder] = size

    def release(self, holder: Hashable) -> None:
        with self._lock:
            self._held.pop(holder, None)

    @contextmanager
    def reading(self, name: str, costs: Mapping[str, float]) -> Iterator[Mapping[str, int]]:
        """Hold the memory that a reader needs, and stop it where that no longer fits.

        `costs` are the bytes for each thing that it meets. This yields the most that it has met of each.
        """
        holder, met = object(), dict.fromkeys(costs, 0)

        def meter(what: str, count: int) -> None:
            if what in costs and count > met[what]:
                met[what] = count
                self.hold(holder, round(sum(costs[each] * met[each] for each in costs)), name)

        try:
            with metered(meter):
                yield met
        finally:
            self.release(holder)

    def refusal(self, name: str, size: int, free: int) -> NoRoom:
        return NoRoom(
            f"There is no room for {name}: it needs at least {size / MB:,.1f} MB of memory, and {free / MB:,.1f} MB "
            f"of this server's budget of {self.total / MB:,.0f} MB are free. Nothing that was loaded before is lost. "
            "Try a smaller file, delete a project of yours, or have the server started with a larger --memory."
        )
