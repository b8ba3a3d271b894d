"""What the benchmarks share: the records, the clock and the tables."""

import os
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from catalog.formats.detect import read_file
from catalog.formats.sources import load_source
from catalog.starter import starter_records
from engine.motion import Motion


def records_folder() -> Path | None:
    """A folder of PEER AT2 files with a metadata.csv, named by GIATOC_BENCHMARK_RECORDS."""
    named = os.environ.get("GIATOC_BENCHMARK_RECORDS")
    return Path(named) if named else None


def real_motions(count: int) -> list[Motion]:
    """Components spread evenly over the records folder, or over the starter recordings where none is named."""
    if folder := records_folder():
        paths = sorted(path for path in folder.rglob("*") if path.suffix.upper() == ".AT2")
        return [read_file(load_source(path)).channels[0].motion for path in paths[:: max(len(paths) // count, 1)]][
            :count
        ]
    recordings = [record for record in starter_records() if not record.is_artificial]
    motions = [channel.motion for record in recordings for channel in record.channels.values()]
    return motions[:: max(len(motions) // count, 1)][:count]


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
