"""Loops that run as plain Python on small inputs, and compiled by numba on large ones.

Both ways give the same bits. Compiled loops release the GIL and start no threads of their
own, so any number of callers may be inside them at once.
"""

import subprocess
import sys
import threading
import time
from collections.abc import Callable
from functools import update_wrapper
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
R = TypeVar("R")

# Array elements that a loop may handle as plain Python, over all its calls, before it pays to load numba.
PLAIN_BUDGET = sys.maxsize if sys.platform == "emscripten" else 200_000
ONE_TARGET = 30_000  # array elements; a batch of targets has more

_kernels: list["Kernel[..., Any]"] = []
_helpers: list[Callable[..., Any]] = []
_compiling = threading.RLock()
_warm_up_started = threading.Lock()
_warming_up = threading.Event()


class Kernel(Generic[P, R]):
    def __init__(self, plain: Callable[P, R], cost: int) -> None:
        update_wrapper(self, plain)
        self.plain = plain
        self.cost = cost
        self.spent = 0
        self.compiled: Callable[P, R] | None = None

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        if self.compiled is None:
            size = np.size(args[0])  # type: ignore[arg-type]
            self.spent += self.cost * size
            # While the compiler is busy elsewhere, one protein is quicker without it. A whole file is not.
            if size <= ONE_TARGET if _warming_up.is_set() else self.spent <= PLAIN_BUDGET:
                return self.plain(*args, **kwargs)
        return (self.compiled or self.compile())(*args, **kwargs)

    def compile(self) -> Callable[P, R]:
        with _compiling:
            if self.compiled is None:
                import numba
                from numba.extending import register_jitable

                while _helpers:
                    register_jitable(error_model="numpy")(_helpers.pop())
                signature, options = _signature(self.plain), {"nogil": True, "error_model": "numpy"}
                try:
                    self.compiled = _cached(numba.njit(cache=True, **options)(self.plain), signature)
                except (RuntimeError, OSError):  # nowhere to keep the cache
                    self.compiled = numba.njit(signature, **options)(self.plain)
            assert self.compiled is not None
            return self.compiled


def _cached(dispatcher: Any, signature: tuple[Any, ...]) -> Any:
    if not hasattr(dispatcher, "compile"):  # under NUMBA_DISABLE_JIT
        return dispatcher
    try:
        dispatcher.compile(signature)
    except Exception:  # a damaged cache fails in many ways
        dispatcher.recompile()  # which empties it
        dispatcher.compile(signature)
    dispatcher.disable_compile()
    return dispatcher


def kernel(cost: int = 1) -> Callable[[Callable[P, R]], Kernel[P, R]]:
    """Mark a loop for compiling. `cost` is its rough work per element of its first argument."""

    def mark(function: Callable[P, R]) -> Kernel[P, R]:
        marked = Kernel(function, cost)
        _kernels.append(marked)
        return marked

    return mark


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Mark a function that a kernel calls. Keep it in the kernel's file: numba's cache watches only that."""
    _helpers.append(function)
    return function


def _signature(function: Callable[..., Any]) -> tuple[Any, ...]:
    """One fixed signature, from the annotations, so that no input can cause a second compilation."""
    from numba import types

    known = {
        "Floats": types.Array(types.float64, 1, "C", readonly=True),
        "Flags": types.Array(types.boolean, 1, "C", readonly=True),
        "Indices": types.Array(types.int32, 1, "C", readonly=True),
        "Offsets": types.Array(types.int64, 1, "C", readonly=True),
        "Counts": types.Array(types.uint8, 2, "C", readonly=True),
        "Matrix": types.Array(types.float64, 2, "C", readonly=True),
        "OutMatrix": types.Array(types.float64, 2, "C"),
        "float": types.float64,
        "bool": types.boolean,
    }
    return tuple(known[kind] for name, kind in function.__annotations__.items() if name != "return")


def compile_all() -> None:
    for each in _kernels:
        each.compile()


def is_warming_up() -> bool:
    return _warming_up.is_set()


def load_ahead() -> None:
    """Get numba ready in the background, while a large file is read."""
    for each in _kernels:
        each.spent = PLAIN_BUDGET
    sys.setswitchinterval(0.0005)  # or the reader waits 5 ms for the importing thread after each call to Arrow
    threading.Thread(target=_kernels[0].compile, name="dagviz-load-ahead").start()


def warm_up(delay: float = 0) -> None:
    """Get every loop compiled in the background, once, without making any caller wait."""
    if not _warm_up_started.acquire(blocking=False):
        return
    _warming_up.set()

    def work() -> None:
        # Another process fills numba's cache: compiling here would hold the GIL for seconds.
        code = (
            "import os; getattr(os, 'nice', int)(10); import dagviz.api.judging; dagviz.methods.compiled.compile_all()"
        )
        try:
            time.sleep(delay)
            subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], capture_output=True)
            compile_all()
        finally:
            _warming_up.clear()

    threading.Thread(target=work, name="dagviz-warm-up", daemon=True).start()
