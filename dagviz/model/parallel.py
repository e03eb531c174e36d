"""Work on all cores. NumPy, Arrow and the compiled loops release the GIL, so threads are enough."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")
THREADS = min(8, os.cpu_count() or 1)
# Graphviz keeps its parser's and its layouts' state in globals: only one thread may be inside it.
GRAPHVIZ = threading.Lock()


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
