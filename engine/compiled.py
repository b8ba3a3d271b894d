"""How functions are compiled. Fast-math is on, so they must never meet NaN or infinity."""

import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import caching
from numba.core.runtime.nrt import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"fastmath": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_LONGEST_WAIT_S = 120
_compiling: dict[str, subprocess.Popen[bytes]] = {}  # by the package whose kernels it compiles


def compiled(function: Function) -> Function:
    """For Python to call: cached on disk, and without the GIL."""
    kernel: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    if not numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        kernel._cache = _Cache(function)
    return cast(Function, kernel)


def inlined(function: Function) -> Function:
    """For compiled functions alone to call, which spares a first run the time to compile Python's way in."""
    # Unless inlined, a helper rounds one way when just compiled and another way from the cache, and matching
    # magnifies that: the same seed would give other samples on a first run.
    options: dict[str, Any] = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options)(function))


def is_cached(kernel: Any) -> bool:
    """Whether it was compiled before, or needs no compiling."""
    with suppress(AttributeError, OSError):
        return bool(kernel.signatures or kernel._cache._cache_file._load_index())
    return True


def compile_aside(module: str) -> None:
    """Run `module`, which calls its package's kernels, in another process: one process compiles on one core only.

    A call of those kernels here waits for it, and compiles them itself if it has failed.
    """
    # -P keeps a user's own modules in the working folder from being imported.
    command, nowhere = [sys.executable, "-P", "-m", module], subprocess.DEVNULL
    with suppress(OSError):
        _compiling[module.rpartition(".")[0]] = subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere)


_FunctionCache: Any = caching.FunctionCache


class _Cache(_FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._package = function.__module__.rpartition(".")[0]

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if other := _compiling.pop(self._package, None):
            with suppress(subprocess.TimeoutExpired):
                other.wait(_LONGEST_WAIT_S)
        # numba would first load its whole compiler and SciPy, a fifth of a command. Finished code needs neither.
        with suppress(AttributeError, OSError, TypeError):
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        return super().load_overload(sig, target_context)
