"""Importing plain text: this release against another checkout, on real files of one value a line.

    python -m benchmarks.plain_import RECORDS OTHER_CHECKOUT [EVERY]

RECORDS is the `records` folder of SLAMMER, with its EQdata.txt. EVERY takes only every so manyth station.
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.common import print_table

# Both releases run this, each in a process of its own. It loads the compiled kernels before it starts the clock.
_TIMED = """
import json, sys, time
from pathlib import Path
import giatoc
scratch, files = Path(sys.argv[1]), Path(sys.argv[2])
def imported(name, paths):
    catalog = giatoc.open_catalog(scratch / name, empty=True)
    cpu, wall = time.process_time(), time.perf_counter()
    summary = giatoc.import_records(catalog, giatoc.Heap(paths))
    return summary, time.process_time() - cpu, time.perf_counter() - wall
imported("warm.duckdb", sorted(files.glob("*/*"))[:4])
summary, cpu, wall = imported("timed.duckdb", [files])
outcome = [[each.name, each.outcome, each.flags] for each in summary.records], [each.file for each in summary.refused]
print(json.dumps({"cpu": cpu, "wall": wall, "outcome": outcome}))
"""


def copy_with_sheet(records: Path, to: Path, every: int) -> int:
    """The files that are there, with a sheet of their units and steps."""
    with (records / "EQdata.txt").open(encoding="latin-1", newline="") as index:
        rows = [row for row in csv.reader(index, delimiter="\t") if (records / row[0] / row[3]).is_file()]
    stations = list(dict.fromkeys((row[0], row[4]) for row in rows))[::every]
    rows = [row for row in rows if (row[0], row[4]) in stations]
    for event, name in ((row[0], row[3]) for row in rows):
        (to / event).mkdir(parents=True, exist_ok=True)
        (to / event / name).write_bytes((records / event / name).read_bytes())
    with (to / "metadata.csv").open("w", encoding="utf-8", newline="") as sheet:
        csv.writer(sheet).writerows([("file", "unit", "dt"), *((f"{row[0]}/{row[3]}", "g", row[10]) for row in rows)])
    return len(rows)


def timed_import(checkout: Path, files: Path) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as scratch:
        command, environment = (
            [sys.executable, "-c", _TIMED, scratch, files],
            os.environ | {"PYTHONPATH": str(checkout)},
        )
        found: dict[str, float] = json.loads(subprocess.check_output(command, cwd=checkout, env=environment))
    return found


def main() -> None:
    records, other = (Path(argument).resolve() for argument in sys.argv[1:3])
    with tempfile.TemporaryDirectory() as scratch:
        count = copy_with_sheet(records, Path(scratch), int(sys.argv[3]) if sys.argv[3:] else 1)
        old, new = (timed_import(checkout, Path(scratch)) for checkout in (other, Path(__file__).parent.parent))
    print_table(
        f"Importing {count} plain files; the same records, flags and refusals: {old['outcome'] == new['outcome']}",
        ["", other.name, "This checkout", "Ratio"],
        [
            (label, f"{old[key]:.1f}", f"{new[key]:.1f}", f"{old[key] / new[key]:.2f}")
            for key, label in (("cpu", "CPU s"), ("wall", "Wall s"))
        ],
    )


if __name__ == "__main__":
    main()
