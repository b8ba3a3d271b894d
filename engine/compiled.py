"""The one way a function is compiled: cached on disk, and without the GIL."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Fast-math is on, so the function must never meet NaN or infinity."""
    # Unless inlined, a helper rounds one way when just compiled and another way from the cache, and matching
    # magnifies that: the same seed would give other samples on a first run.
    jit = numba.njit(cache=True, nogil=True, fastmath=True, forceinline=True, error_model="numpy")
    return cast(Function, jit(function))
