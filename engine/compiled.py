"""How functions are compiled. Fast-math is on, so they must never meet NaN or infinity."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"fastmath": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    """For Python to call: cached on disk, and without the GIL."""
    return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """For compiled functions alone to call, which spares a first run the time to compile Python's way in."""
    # Unless inlined, a helper rounds one way when just compiled and another way from the cache, and matching
    # magnifies that: the same seed would give other samples on a first run.
    options: dict[str, Any] = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options)(function))
