"""Where the time of a whole `giatoc select` goes, on the first run and later."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.common import MAIN_JOB, print_table, run_command

_PHASES = """
import json, sys, time
laps, last = {}, time.perf_counter()
def lap(name):
    global last
    laps[name], last = time.perf_counter() - last, time.perf_counter()
import giatoc
lap("Import the libraries")
catalog = giatoc.open_catalog(sys.argv[1])
lap("Open the catalog; at first, compile the spectra and create it")
request = giatoc.SelectionRequest(giatoc.Site(agr_g=0.1097, ground="C"), giatoc.Structure(1.07))
suite = giatoc.select_suite(catalog, request)
lap("Load or compile the kernels, search and check")
giatoc.write_suite(suite, sys.argv[2], giatoc.Delivery(report=False), overwrite=True)
lap("Write the series")
giatoc.write_suite(suite, sys.argv[2], overwrite=True)
lap("Draw the plots and write the reports")
print(json.dumps(laps))
"""
_SUITES = {"7 records": (), "7 pairs": ("--components", 2), "40 records": ("--count", 40)}


def _phases(folder: Path) -> dict[str, float]:
    command = [sys.executable, "-c", _PHASES, str(folder / "catalog.duckdb"), str(folder / "suite")]
    cold = os.environ | {"NUMBA_CACHE_DIR": str(folder / "compiled")}
    return dict(json.loads(subprocess.run(command, env=cold, capture_output=True, check=True).stdout))


def _least_seconds(*arguments: object) -> float:
    return min(run_command(*arguments)[0] for _ in range(3))


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        runs = [_phases(folder) for _ in range(2)]
        rows = [[name, *(f"{run[name]:.2f}" for run in runs)] for name in runs[0]]
        rows.append(["In all", *(f"{sum(run.values()):.2f}" for run in runs)])
        print_table("The phases of a selection, in s", ["Phase", "First run", "Later"], rows)

        select = (*MAIN_JOB, "--catalog", folder / "catalog.duckdb", "--out", folder / "suite", "--overwrite")
        rows = [["`--help`", f"{_least_seconds('--help'):.2f}", "", ""]]
        rows.append(["`target`", f"{_least_seconds('target', '--site', 'thanh xuan', '--ground', 'C'):.2f}", "", ""])
        for name, options in _SUITES.items():
            whole, bare = _least_seconds(*select, *options), _least_seconds(*select, *options, "--no-report")
            rows.append([f"`select`, {name}", f"{whole:.2f}", f"{bare:.2f}", f"{100 * (1 - bare / whole):.0f}"])
        print_table("Whole commands", ["Command", "s", "With `--no-report`, s", "Plots and reports, %"], rows)
