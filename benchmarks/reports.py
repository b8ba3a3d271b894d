"""The share of `giatoc select` that the plots and the reports take."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.common import print_table

SITE = ("--agr", "0.1097", "--ground", "C", "--t1", "1.07")
SUITES = {
    "7 records": ("--count", "7"),
    "7 pairs": ("--count", "7", "--components", "2"),
    "20 pairs": ("--count", "20", "--components", "2"),
    "40 records": ("--count", "40", "--max-per-event", "10"),
}
REPEATS = 3


def _seconds(folder: Path, *options: str) -> float:
    """The whole command in a new process: its processor time, or where Windows keeps none, the time on the clock."""
    command = [sys.executable, "-c", "from app.cli.main import run; run()", "select", *SITE, *options]
    command += ["--catalog", str(folder / "catalog.duckdb"), "--out", str(folder / "suite"), "--overwrite"]
    before, start = os.times(), time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    after = os.times()
    used = after.children_user + after.children_system - before.children_user - before.children_system
    return used or time.perf_counter() - start


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        _seconds(folder)  # creates the catalog, and warms the caches
        for name, options in SUITES.items():
            runs = [(_seconds(folder, *options, "--no-report"), _seconds(folder, *options)) for _ in range(REPEATS)]
            bare, whole = map(min, zip(*runs, strict=True))
            size = (folder / "suite" / "report.docx").stat().st_size / 1e6
            rows.append([name, f"{bare:.2f}", f"{whole:.2f}", f"{1 - bare / whole:.0%}", f"{size:.2f}"])
    headings = ["Suite", "With --no-report, s", "With reports, s", "Share of plots and reports", "report.docx, MB"]
    print_table("Plots and reports in `giatoc select`", headings, rows)


if __name__ == "__main__":
    main()
