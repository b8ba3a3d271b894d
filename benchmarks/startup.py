"""A whole `giatoc select`, first and later, beside release 1.0 from the git history. The two take turns."""

import io
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from benchmarks.common import print_table

_ROOT = Path(__file__).parents[1]
_RELEASE_1_0 = "2ed3eeb"
_JOB = ("select", "--site", "Thanh Xuân", "--ground", "C", "--t1", "1.07", "--count", "7", "--overwrite")
_FIRST_RUNS, _LATER_RUNS = 2, 7


def _seconds(source: Path, home: Path, *options: str) -> float:
    """On the clock. `home` holds the compiled kernels and the catalog, so a new one makes a first run."""
    places = {"PYTHONPATH": source, "NUMBA_CACHE_DIR": home / "compiled", "GIATOC_CATALOG": home / "catalog.duckdb"}
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    environment |= {name: str(path) for name, path in places.items()}
    command = [sys.executable, "-P", "-c", "from app.cli.main import run; run()", *_JOB, "--out", str(home / "suite")]
    start = time.perf_counter()
    subprocess.run([*command, *options], env=environment, capture_output=True, check=True)
    return time.perf_counter() - start


def _row(name: str, turns: list[list[float]]) -> list[str]:
    old, new = (statistics.median(each) for each in zip(*turns, strict=True))
    return [name, f"{old:.2f}", f"{new:.2f}", f"{new / old:.2f}"]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        packed = subprocess.run(["git", "archive", _RELEASE_1_0], cwd=_ROOT, capture_output=True, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
            archive.extractall(folder / "1.0", filter="data")
        sources = {"old": folder / "1.0", "new": _ROOT}

        def turn(number: int, *options: str) -> list[float]:
            return [_seconds(source, folder / f"{name}{number}", *options) for name, source in sources.items()]

        rows = [
            _row("A first run, with no cache and no catalog", [turn(number) for number in range(_FIRST_RUNS)]),
            _row("A later run, with its reports", [turn(0) for _ in range(_LATER_RUNS)]),
            _row("The same with `--no-report`", [turn(0, "--no-report") for _ in range(_LATER_RUNS)]),
        ]
    print_table("`select` of seven records: medians", ["Run", "Release 1.0, s", "Now, s", "Ratio"], rows)
