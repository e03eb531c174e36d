"""Work on all cores. NumPy, Arrow and the compiled loops release the GIL, so threads are enough."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")
THREADS = min(8, os.cpu_count() or 1)
_pause = ContextVar[Callable[[], None]]("pause", default=lambda: None)


def pause_point() -> None:
    """Mark a place where long work may wait for something more urgent."""
    _pause.get()()


@contextmanager
def pausing(wait: Callable[[], None]) -> Iterator[None]:
    """Call `wait` at each pause point that this thread reaches."""
    token = _pause.set(wait)
    try:
        yield
    finally:
        _pause.reset(token)


def in_parallel(function: Callable[[T], R], items: Iterable[T], ahead: int = 4 * THREADS) -> Iterator[R]:
    """A lazy map, in order, with at most `ahead` results held. The first item runs alone, so what the others share
    is prepared once."""
    rest = iter(items)
    yield from map(function, islice(rest, 1))
    waiting = deque[Future[R]]()
    with ThreadPoolExecutor(THREADS) as pool:
        for item in rest:
            waiting.append(pool.submit(function, item))
            if len(waiting) > ahead:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
