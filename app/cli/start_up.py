"""Settings of the whole process that make a command start sooner. Python callers never get them."""

import gc
import os
import sys


class _NoPandas:
    """DuckDB and Arrow load pandas wherever it is installed, to look for its types. Only the web app uses it."""

    def find_spec(self, name: str, *_: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError("pandas is left out of commands", name=name)


def tune_process() -> None:
    # The matrices here are small, and records already run on all cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Loading the libraries makes many lasting objects, and searching them for garbage is a fifth of a short command.
    gc.set_threshold(50_000 if "serve" in sys.argv else 1_000_000)
    if "serve" not in sys.argv:
        sys.meta_path.insert(0, _NoPandas())
