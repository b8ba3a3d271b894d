"""Settings of the whole process that make a command start sooner. Python callers never get them."""

import atexit
import gc
import os
import sys
from contextlib import suppress
from typing import NoReturn

_status: int | None = None


class _NoPandas:
    """DuckDB and Arrow load pandas wherever it is installed, to look for its types. Only the web app uses it."""

    def find_spec(self, name: str, *_: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError("pandas is left out of commands", name=name)


def leave(status: int) -> NoReturn:
    """Exit without taking every library apart, once threads have ended and exit handlers have run."""
    global _status
    _status = status
    sys.exit(status)


def _exit_at_once() -> None:
    if _status is not None:
        with suppress(OSError, ValueError):
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(_status)


def tune_process() -> None:
    atexit.register(_exit_at_once)  # before the libraries' handlers, so that it runs after them
    # The matrices here are small, and records already run on all cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # it would look for them in every installed package
    # Loading the libraries makes many lasting objects, and searching them for garbage is a fifth of a short command.
    gc.set_threshold(50_000 if "serve" in sys.argv else 1_000_000)
    if "serve" not in sys.argv:
        sys.meta_path.insert(0, _NoPandas())
