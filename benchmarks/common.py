"""What the benchmarks share: the records, the clock and the tables."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from catalog.formats.detect import read_file
from catalog.formats.files.folders import load_source
from catalog.records.starter import starter_records
from engine.motion import Motion
from engine.units import G

COMMAND = (sys.executable, "-c", "from app.cli.main import run; run()")
MAIN_JOB = ("select", "--agr", "0.1097", "--ground", "C", "--t1", "1.07")


def records_folder() -> Path | None:
    """A folder of PEER AT2 files with a metadata.csv, named by GIATOC_BENCHMARK_RECORDS."""
    named = os.environ.get("GIATOC_BENCHMARK_RECORDS")
    return Path(named) if named else None


def real_motions(count: int) -> list[Motion]:
    """Components spread evenly over the records folder, or over the starter recordings where none is named."""
    if folder := records_folder():
        paths = sorted(path for path in folder.rglob("*") if path.suffix.upper() == ".AT2")
        chosen = paths[:: max(len(paths) // count, 1)][:count]
        return [read_file(load_source(path)).channels[0].motion for path in chosen]
    recordings = [record for record in starter_records() if not record.is_artificial]
    motions = [channel.motion for record in recordings for channel in record.channels.values()]
    return motions[:: max(len(motions) // count, 1)][:count]


def write_at2(folder: Path, station: str, role: str, motion: Motion, event: str = "Benchmark") -> None:
    label = {"H1": "000", "H2": "090", "V": "UP"}[role]
    header = (
        f"PEER NGA STRONG MOTION DATABASE RECORD\n{event}, 1/1/2000, {station}, {label}\n"
        f"ACCELERATION TIME SERIES IN UNITS OF G\nNPTS= {motion.npts}, DT= {motion.dt} SEC\n"
    )
    lines, rest = divmod(motion.npts, 5)
    rows = (("%15.7E" * 5 + "\n") * lines + "%15.7E" * rest) % tuple((motion.acceleration / G).tolist())
    (folder / f"{station}-{label}.AT2").write_text(f"{header}{rows}\n", encoding="ascii")


def run_command(*arguments: object) -> tuple[float, float]:
    """`giatoc` in a new process: its seconds on the clock, and its peak memory in MB."""
    import psutil

    line, start, megabytes = [*COMMAND, *map(str, arguments)], time.perf_counter(), 0.0
    child = psutil.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    with suppress(psutil.NoSuchProcess):
        while child.poll() is None:
            megabytes = max(megabytes, child.memory_info().rss / 1e6)
            time.sleep(0.01)
    if status := child.wait():
        raise RuntimeError(f"{line} ended with status {status}")
    return time.perf_counter() - start, megabytes


def cpu_seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The least processor time, over all threads, of several runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = [headings, ["---"] * len(headings), *rows]
    print(f"\n### {title}\n", *("| " + " | ".join(map(str, line)) + " |" for line in lines), sep="\n", flush=True)
