"""Clicks go before downloads. All threads share one interpreter, so a download that went on would halve their speed."""

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from dagviz.model.parallel import pausing

BETWEEN_REQUESTS = 0.1  # seconds, within which a click's next request is likely to follow
LONGEST_WAIT = 0.5  # seconds
_lock = threading.Lock()
_answering, _last_answer = 0, 0.0


@contextmanager
def answering_a_click() -> Iterator[None]:
    global _answering, _last_answer
    with _lock:
        _answering += 1
    try:
        yield
    finally:
        with _lock:
            _answering, _last_answer = _answering - 1, time.monotonic()


def giving_way(make: Callable[[], Iterable[bytes]]) -> Iterator[bytes]:
    """Make a download's pieces, and wait at each of its pause points while a click is being answered.

    It never waits much longer than it has worked, so constant clicks at most double its time.
    """
    credit, resumed = LONGEST_WAIT, time.monotonic()

    def wait() -> None:
        nonlocal credit, resumed
        start = time.monotonic()
        end = start + min(credit + start - resumed, LONGEST_WAIT)
        while (now := time.monotonic()) < end and (_answering or now < _last_answer + BETWEEN_REQUESTS):
            time.sleep(0.01)
        credit, resumed = end - now, now

    with pausing(wait):
        rest = iter(make())
    while True:
        wait()
        with pausing(wait):
            piece = next(rest, None)
        if piece is None:
            return
        yield piece
