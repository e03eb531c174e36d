"""Caches whose entries come from users' files. A server clears them when a project is deleted."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])
_clearers: list[Callable[[], None]] = []


def clearable_cache(size: int) -> Callable[[F], F]:
    """Like `functools.lru_cache`, but `clear_caches` empties it."""

    def cached(function: F) -> F:
        wrapper = lru_cache(size)(function)
        clear_with_the_others(wrapper.cache_clear)
        return cast(F, wrapper)

    return cached


def clear_with_the_others(clear: Callable[[], None]) -> None:
    _clearers.append(clear)


def clear_caches() -> None:
    for clear in _clearers:
        clear()
