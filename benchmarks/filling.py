"""`--fill best` on 17 ordinary requests, beside the plain `select` of release 1.0 from the git history.

Each is a whole command in a new process, on a fresh catalog, without reports. office_requests.csv came with the
project's reference tables.
"""

import csv
import io
import json
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

from benchmarks.common import MAIN_JOB, print_table

_ROOT = Path(__file__).parents[1]
_RELEASE_1_0 = "2ed3eeb"
_ORIGINS = ("recorded", "simulated", "matched", "generated")


class _Release:
    """A source tree, with its kernels compiled and a fresh catalog to copy."""

    def __init__(self, source: Path, home: Path, *warming: str) -> None:
        self._source, self._home, self._fresh = source, home, home / "fresh.duckdb"
        home.mkdir(exist_ok=True)
        self._run(self._fresh, "select", *MAIN_JOB[1:], "--components", "2")
        if warming:
            self.select(*warming)

    def select(self, *options: str) -> tuple[float, dict[str, Any]]:
        """Processor seconds, and what --json printed."""
        return self._run(shutil.copyfile(self._fresh, self._home / "catalog.duckdb"), "select", *options)

    def _run(self, catalog: Path, *arguments: str) -> tuple[float, dict[str, Any]]:
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
        environment |= {"PYTHONPATH": str(self._source), "GIATOC_CATALOG": str(catalog)}
        output = ("--no-report", "--json", "--out", tempfile.mkdtemp(dir=self._home))
        command = [sys.executable, "-P", "-c", "from app.cli.main import run; run()", *arguments, *output]
        before = os.times()
        done = subprocess.run(command, env=environment, capture_output=True, check=False)
        after = os.times()
        if not done.stdout:
            raise RuntimeError(done.stderr.decode())
        seconds = after.children_user + after.children_system - before.children_user - before.children_system
        return seconds, json.loads(done.stdout)


def _described(suite: dict[str, Any]) -> list[object]:
    if not suite["compliant"]:
        return ["no suite", "", "", ""]
    fits = [fit for fit in suite["fits"] if fit["direction"] != "Z"]
    origins = Counter(record["origin"] for record in suite["records"])
    return [
        " + ".join(f"{origins[origin]} {origin}" for origin in _ORIGINS if origins[origin]),
        f"{100 * max(fit['delta_mean'] for fit in fits):.1f}",
        f"{max(fit['highest_ratio'] for fit in fits):.3f}",
        ", ".join(each["key"] for each in suite["review"] if each["caution"]),
    ]


def compare(old_source: Path, folder: Path) -> None:
    """The suites stay in `folder`."""
    with Path(__file__).with_name("office_requests.csv").open(encoding="utf-8", newline="") as file:
        requests = {row["name"]: shlex.split(row["options"]) for row in csv.DictReader(file)}
    old = _Release(old_source, folder / "old")
    new = _Release(_ROOT, folder / "new", *MAIN_JOB[1:], "--count", "3", "--max-ratio", "1.04", "--fill", "best")
    rows, times = [], []
    for name, options in requests.items():
        plain, (best, suite) = old.select(*options)[0], new.select(*options, "--fill", "best")
        times.append((plain, best))
        rows.append([name, *_described(suite), f"{plain:.1f}", f"{best:.1f}"])
    headings = ["Request", "Records", "Worse δ, %", "Highest ratio", "Cautions"]
    print_table("The best fill", [*headings, "Plain select of 1.0, s", "Best fill, s"], rows)
    usual = statistics.median(plain for plain, _ in times)
    ratios = {
        "the same request's plain select": [best / plain for plain, best in times],
        "the median plain select": [best / usual for _, best in times],
    }
    print_table(
        "Processor time",
        ["Over", "Median", "Slowest"],
        ([name, f"{statistics.median(each):.2f}", f"{max(each):.2f}"] for name, each in ratios.items()),
    )
    paper = [*requests["the two-step paper's example"], "--fill", "simulate", "--method"]
    print_table(
        "The two-step paper's example with --fill simulate",
        ["Method", *headings[1:]],
        ([method, *_described(new.select(*paper, method)[1])] for method in ("optimal", "two-step")),
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        packed = subprocess.run(["git", "archive", _RELEASE_1_0], cwd=_ROOT, capture_output=True, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
            archive.extractall(Path(scratch, "1.0"), filter="data")
        compare(Path(scratch, "1.0"), Path(scratch))
