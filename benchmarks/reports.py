"""What the reports and their plots add to a command, imports included, beside another checkout's.

python -m benchmarks.reports [OTHER_CHECKOUT]
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROUNDS = 7
# Only public names, which every release has. The suite is written once before the clock starts, without its reports.
_SCRIPT = """
import sys, time, giatoc
request = giatoc.SelectionRequest(giatoc.Site(agr_g=0.1097, ground="C"), giatoc.Structure(1.07))
suite = giatoc.select_suite(giatoc.open_catalog(sys.argv[1]), request)
taken = []
for name, report in (("first", False), ("bare", False), ("whole", True)):
    start = time.perf_counter(), time.process_time()
    giatoc.write_suite(suite, sys.argv[2] + name, giatoc.Delivery(report=report))
    taken.append((time.perf_counter() - start[0], time.process_time() - start[1]))
print(*(whole - bare for whole, bare in zip(taken[2], taken[1])))
"""


def _seconds(checkout: Path, catalog: Path, out: Path) -> list[float]:
    """On the clock, and of processor time."""
    command = [sys.executable, "-c", _SCRIPT, str(catalog), str(out)]
    printed = subprocess.check_output(command, cwd=checkout, env=os.environ | {"PYTHONPATH": str(checkout)})
    return [float(each) for each in printed.split()]


def main(*others: str) -> None:
    checkouts = [Path(__file__).resolve().parents[1], *(Path(each).resolve() for each in others)]
    with tempfile.TemporaryDirectory() as folder:
        # In turns, so that a busy moment slows all alike. The first round fills the caches.
        _, *rounds = (
            [
                _seconds(each, Path(folder, f"{n}.duckdb"), Path(folder, f"{n}-{turn}"))
                for n, each in enumerate(checkouts)
            ]
            for turn in range(ROUNDS + 1)
        )
    for checkout, taken in zip(checkouts, zip(*rounds, strict=True), strict=True):
        clock, processor = map(statistics.median, zip(*taken, strict=True))
        print(f"{checkout}: {clock:.2f} s on the clock, {processor:.2f} s of processor time")


if __name__ == "__main__":
    main(*sys.argv[1:])
