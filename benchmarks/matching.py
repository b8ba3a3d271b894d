"""Spectral matching: its fit on real seeds, and its speed beside reqpy-M."""

import csv
import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from benchmarks.common import print_table, real_motions, records_folder
from catalog.formats.detect import read_file
from catalog.formats.files.folders import load_source
from engine.matching import Method, Misfit, husid_gap, match, misfit
from engine.matching.goal import peak_displacement
from engine.motion import Motion
from engine.periods import Band
from engine.site.target import CodeSpectrum, TableSpectrum, Target
from engine.units import CM_PER_M, G

BA_DINH = CodeSpectrum(0.0976, "A")
WHOLE_BAND = (0.05, 4.0)
SEEDS, OTHER_SEEDS, PEER_SEEDS = 40, 6, 5
_SITE_STUDY = TableSpectrum((0, 0.1, 0.3, 0.5, 0.7, 1, 2, 4), (0.1, 0.15, 0.3, 0.45, 0.4, 0.15, 0.05, 0.012), 0.1)
_OTHER_TARGETS: dict[str, tuple[Target, Band, Method]] = {
    "Ba Đình, frequency domain": (BA_DINH, WHOLE_BAND, "frequency"),
    "Ground D, 0.11 g": (CodeSpectrum(0.11, "D"), WHOLE_BAND, "time"),
    "Ground C, 0.02 g": (CodeSpectrum(0.02, "C"), (0.214, 2.14), "time"),
    "Ground C, tall building": (CodeSpectrum(0.11, "C"), (0.8, 8.0), "time"),
    "Vertical": (CodeSpectrum(0.11, "C", vertical=True), (0.05, 1.0), "time"),
    "Table with a sharp peak": (_SITE_STUDY, WHOLE_BAND, "time"),
}
_HEADINGS = ("Mean misfit %", "Worst %", "PGA/target", "PGD cm", "Husid gap", "CPU s")


@dataclass(frozen=True)
class Run:
    seed: Motion
    motion: Motion
    misfit: Misfit
    cpu_s: float

    @property
    def figures(self) -> tuple[float, ...]:
        """In the order of _HEADINGS."""
        pgd, gap = CM_PER_M * peak_displacement(self.motion), husid_gap(self.seed, self.motion)
        return 100 * self.misfit.mean, 100 * self.misfit.worst, self.misfit.pga_ratio, pgd, gap, self.cpu_s


def strong_seeds(count: int) -> list[Motion]:
    """Horizontals of magnitude 6 or more, spread evenly over the records folder."""
    folder = records_folder()
    if folder is None:
        return real_motions(count)
    with (folder / "metadata.csv").open(encoding="utf-8") as file:
        names = [row["file"] for row in csv.DictReader(file) if row["role"] != "V" and float(row["Mw"] or 0) >= 6]
    chosen = (names[index] for index in np.linspace(0, len(names) - 1, count).astype(int))
    return [read_file(load_source(folder / name)).channels[0].motion for name in chosen]


def _timed(seed: Motion, matcher: Callable[[Motion], Motion], target: Target, band: Band) -> Run:
    start = time.process_time()
    motion = matcher(seed)
    cpu_s = time.process_time() - start
    return Run(seed, motion, misfit(motion, target, band), cpu_s)


def _ours(seed: Motion, target: Target = BA_DINH, band: Band = WHOLE_BAND, method: Method = "time") -> Run:
    return _timed(seed, lambda motion: match(motion, target, band, method).motion, target, band)


def _reqpy(seed: Motion) -> Motion:
    from reqpy_M import generate_single_component_compatible_record

    periods = np.geomspace(0.02, 10, 200)
    result = generate_single_component_compatible_record(
        seed.acceleration / G,
        1 / seed.dt,
        periods,
        BA_DINH.acceleration(periods) / G,
        T1PSA=WHOLE_BAND[0],
        T2PSA=WHOLE_BAND[1],
    )
    return Motion(result["sc"] * G, seed.dt)


def _ranges(runs: list[Run]) -> list[str]:
    columns = np.array([run.figures for run in runs]).T
    return [f"{column.mean():.3g} ({column.min():.3g} to {column.max():.3g})" for column in columns]


def main() -> None:
    logging.disable(logging.CRITICAL)
    seeds = strong_seeds(SEEDS)
    run_peer = partial(_timed, matcher=_reqpy, target=BA_DINH, band=WHOLE_BAND)
    # Both programs compile on their first call.
    opening = Motion(seeds[0].acceleration[: round(6 / seeds[0].dt)], seeds[0].dt)
    _ours(opening, band=(0.5, 1))
    run_peer(opening)

    runs = [_ours(seed) for seed in seeds]
    rows = [["Ba Đình", "0.05 to 4", len(runs), *_ranges(runs)]]
    for name, (target, band, method) in _OTHER_TARGETS.items():
        others = [_ours(seed, target, band, method) for seed in strong_seeds(OTHER_SEEDS)]
        rows.append([name, "{:g} to {:g}".format(*band), len(others), *_ranges(others)])
    print_table("Matching: average (least to most) over the seeds", ("Target", "Band s", "Seeds", *_HEADINGS), rows)

    ours = runs[:: len(runs) // PEER_SEEDS][:PEER_SEEDS]
    theirs = [run_peer(run.seed) for run in ours]
    print_table(
        f"Matching beside reqpy-M: Ba Đình, 0.05 to 4 s, {len(ours)} seeds",
        ("Program", *_HEADINGS),
        [["giatoc", *_ranges(ours)], ["reqpy-M", *_ranges(theirs)]],
    )
    speed = sum(run.cpu_s for run in theirs) / sum(run.cpu_s for run in ours)
    share = sum(run.misfit.mean for run in ours) / sum(run.misfit.mean for run in theirs)
    print(f"\ngiatoc is {speed:.1f} times as fast, at {share:.2f} of the mean misfit.")
