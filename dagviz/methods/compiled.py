"""Loops that run as plain Python on small inputs, and compiled by numba on large ones.

Both ways give the same bits. Compiled loops release the GIL and start no threads of their
own, so any number of callers may be inside them at once.
"""

import math
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from functools import cache, partial, update_wrapper
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
R = TypeVar("R")

# The work that a loop may do as plain Python, over all its calls, before it pays to load numba.
PLAIN_BUDGET = 200_000
ONE_TARGET = 30_000  # array elements; a batch of targets has more, and is always compiled for
HAS_NUMBA = sys.platform != "emscripten"

_kernels: list["Kernel[..., Any]"] = []
_helpers: list[Callable[..., Any]] = []
_compiling = threading.RLock()


class Kernel(Generic[P, R]):
    def __init__(self, plain: Callable[P, R], cost: int) -> None:
        update_wrapper(self, plain)
        self.plain = plain
        self.cost = cost
        self.budget: float = PLAIN_BUDGET
        self.compiled: Callable[P, R] | None = None
        _kernels.append(self)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        if self.compiled is None:
            size = np.size(args[0])  # type: ignore[arg-type]
            self.budget -= self.cost * size
            if not HAS_NUMBA or (size <= ONE_TARGET and self.budget >= 0):
                return self.plain(*args, **kwargs)
        return (self.compiled or self.compile())(*args, **kwargs)

    def compile(self) -> Callable[P, R]:
        import numba
        from numba.extending import register_jitable

        with _compiling:
            while _helpers:
                register_jitable(error_model="numpy")(_helpers.pop())
            jit = partial(numba.njit, _signature(self.plain), nogil=True, error_model="numpy")
            try:
                self.compiled = self.compiled or jit(cache=True)(self.plain)
            except Exception:  # numba has nowhere to keep its cache, or the cache is damaged
                self.compiled = jit()(self.plain)
            return self.compiled


def kernel(cost: int = 1) -> Callable[[Callable[P, R]], Kernel[P, R]]:
    """Mark a loop for compiling. `cost` is its rough work per element of its first argument."""
    return lambda function: Kernel(function, cost)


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
    return any(each.compiled is None and each.budget == math.inf for each in _kernels)


def load_ahead() -> None:
    """Get numba ready in the background, while a large file is read."""
    for each in _kernels:
        each.budget = 0
    sys.setswitchinterval(0.0005)  # or the reader waits 5 ms for the importing thread after each call to Arrow
    threading.Thread(target=_kernels[0].compile, name="dagviz-load-ahead").start()


@cache
def warm_up(delay: float = 0) -> None:
    """Get every loop compiled in the background, once. Until then, a single target does not wait for the compiler."""
    for each in _kernels:
        each.budget = math.inf

    def work() -> None:
        time.sleep(delay)
        # Another process fills numba's cache: compiling here would hold the GIL for seconds.
        code = "import os, dagviz.api.judging; getattr(os, 'nice', int)(10); dagviz.methods.compiled.compile_all()"
        subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], capture_output=True)
        compile_all()

    threading.Thread(target=work, name="dagviz-warm-up", daemon=True).start()
