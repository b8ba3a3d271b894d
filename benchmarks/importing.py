"""Import: its speed against a loop over eqsig, and how well it knows a copy."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import eqsig
import numpy as np

from app.workflows.catalogs import open_catalog
from app.workflows.library.importing import import_records, preview_import
from app.workflows.library.recordings import Heap
from benchmarks.common import cpu_seconds, print_table, records_folder, write_at2
from catalog.identity.duplicates import MotionIndex
from catalog.intake.analysis import analyse
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from catalog.model.record import Record
from catalog.records.starter import starter_records
from catalog.store.database import Catalog
from engine.motion import Motion, Role, on_common_step
from engine.periods import STORED_PERIODS
from engine.signals.processing import Processing, process
from engine.units import G

Copier = Callable[[Motion, Motion], list[Motion]]


def eqsig_loop(paths: list[Path]) -> None:
    """Component spectra alone: no measures, no RotD, no search for copies, and nothing stored."""
    for path in paths:
        *header, body = path.read_text(encoding="latin-1").split("\n", 4)
        dt = float(header[3].split("DT=")[1].split("SEC")[0])
        eqsig.sdof.pseudo_response_spectra(np.array(body.split(), dtype=float) * G, dt, STORED_PERIODS, 0.05)


def speed(folder: Path, scratch: Path) -> tuple[Catalog, dict[str, int]]:
    paths = sorted(path for path in folder.rglob("*") if path.suffix.upper() == ".AT2")
    import_records(open_catalog(scratch / "warm.duckdb", empty=True), Heap(paths[:3]))
    catalog = open_catalog(scratch / "speed.duckdb", empty=True)
    ids: dict[str, int] = {}
    works: dict[str, Callable[[], object]] = {
        "giatoc import": lambda: ids.update(
            (each.name, each.id) for each in import_records(catalog, Heap([folder])).records
        ),
        "the same again": lambda: import_records(catalog, Heap([folder])),
        "read and eqsig": lambda: eqsig_loop(paths),
    }
    times = {}
    for name, work in works.items():
        start = time.perf_counter()
        times[name] = cpu_seconds(work), time.perf_counter() - start
    cpu, wall = times["read and eqsig"]
    print_table(
        f"Importing {len(paths)} AT2 files, with spectra at {STORED_PERIODS.size} periods",
        ["", "CPU s", "eqsig / this", "Wall s", "eqsig / this"],
        [
            (name, f"{one:.1f}", f"{cpu / one:.1f}", f"{other:.1f}", f"{wall / other:.1f}")
            for name, (one, other) in times.items()
        ],
    )
    return catalog, ids


def turned(first: Motion, second: Motion, degrees: float) -> Motion:
    angle = np.radians(degrees)
    return Motion(np.cos(angle) * first.acceleration + np.sin(angle) * second.acceleration, first.dt)


def coarser(motion: Motion) -> Motion:
    stride = max(round(0.02 / motion.dt), 1)
    return Motion(motion.acceleration[::stride], motion.dt * stride)


def cut_short(motion: Motion) -> Motion:
    return Motion(motion.acceleration[: int(0.7 * motion.npts)], motion.dt)


def recognition(folder: Path, catalog: Catalog, ids: dict[str, int]) -> None:
    """The copies carry no metadata, so the samples alone decide."""
    copiers: dict[str, Copier] = {
        "One component, times −0.37, to 4 decimals of g": lambda first, _: [
            Motion(np.round(-0.37 * first.acceleration / G, 4), first.dt)
        ],
        "One component at a step of 0.02 s": lambda first, _: [coarser(first)],
        "One component, filtered again from 0.25 to 15 Hz": lambda first, _: [
            process(first, Processing(highpass_hz=0.25, lowpass_hz=15))
        ],
        "One component, its last 30 % cut off": lambda first, _: [cut_short(first)],
        "The pair, its last 30 % cut off": lambda first, second: [cut_short(first), cut_short(second)],
        "The pair, rotated by 34°": lambda first, second: [turned(first, second, 34), turned(first, second, 124)],
        "One direction at 34°": lambda first, second: [turned(first, second, 34)],
    }
    pairs = [each.record for each in preview_import(Heap([folder])).candidates if "H2" in each.record.channels]
    roles: tuple[Role, ...] = ("H1", "H2")
    rows = []
    with catalog.read() as session:
        index = MotionIndex(session)
        for name, copier in copiers.items():
            found = others = 0
            for record in pairs:
                motions = copier(*on_common_step(*(record.channels[role].motion for role in roles)))
                channels = {role: Channel(motion, role) for role, motion in zip(roles, motions, strict=False)}
                kin = {
                    each.record_id for each in index.duplicates(channels, analyse(Record(Metadata(), channels)).shapes)
                }
                found += ids[record.name] in kin
                others += bool(kin - {ids[record.name]})
            rows.append((name, f"{found} of {len(pairs)}", others))
    print_table("Copies recognised", ["Copy", "Found its original", "Also taken for another record"], rows)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if (folder := records_folder()) is None:
            (folder := scratch / "starter").mkdir()
            for record in (record for record in starter_records() if not record.is_artificial):
                for role, channel in record.channels.items():
                    write_at2(folder, record.name, role, channel.motion)
        recognition(folder, *speed(folder, scratch))
