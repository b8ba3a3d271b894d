"""The fit of seven records beside the two-step method, over sites and periods."""

import tempfile
from contextlib import suppress
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

import giatoc
from app.workflows.selection.attempt import misfit
from benchmarks.common import print_table, records_folder

SWEEP = list(product((0.02, 0.11, 0.22), "ABCDE", (0.3, 0.6, 1.07, 2.0)))
EXAMPLES = (("C", 1.07, 7, 1), ("C", 1.07, 3, 1), ("C", 1.07, 7, 2), ("D", 3.6, 7, 1))


def _request(agr: float, ground: str, t1: float, count: int = 7, components: int = 1) -> giatoc.SelectionRequest:
    return giatoc.SelectionRequest(giatoc.Site(agr_g=agr, ground=ground), giatoc.Structure(t1), count, components)


def _example(catalog: giatoc.Catalog, ground: str, t1: float, count: int, components: int) -> list[object]:
    fits = giatoc.select_suite(catalog, _request(0.1097, ground, t1, count, components)).verdict.fits
    return [
        f"Ground {ground}, T1 {t1} s, {count} {'pairs' if components > 1 else 'records'}",
        ", ".join(f"{100 * fit.delta:.1f}" for fit in fits),
        ", ".join(f"{fit.ratio.max():.3f}" for fit in fits),
        ", ".join(f"{100 * fit.record_deltas.mean():.0f}" for fit in fits),
    ]


def _sweep(catalog: giatoc.Catalog) -> list[object]:
    """Both methods get the scale range that the optimal one ended up with."""
    ours, highest, both = [], [], []
    for case in SWEEP:
        suite = giatoc.select_suite(catalog, request := _request(*case))
        ours.append(100 * misfit(suite))
        highest.append(suite.verdict.fits[0].ratio.max())
        floor = 0.2 if min(record.scale_factor for record in suite.records) >= 0.2 else 0.02
        with suppress(giatoc.NoSuiteError):
            ranked = giatoc.select_suite(catalog, replace(request, method="two-step", limits=giatoc.Limits((floor, 5))))
            both.append((ours[-1], 100 * misfit(ranked)))
    optimal, two_step = np.array(both).T
    return [
        *(f"{np.median(values):.1f} ({max(values):.1f})" for values in (ours, two_step)),
        f"{np.median(optimal / two_step):.2f} ({max(optimal / two_step):.2f})",
        f"{np.median(highest):.2f} ({max(highest):.2f})",
        f"{len(both)} of {len(SWEEP)}",
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        catalogs = {"Starter": giatoc.open_catalog(Path(scratch, "starter.duckdb"))}
        if folder := records_folder():
            catalogs["Folder"] = giatoc.open_catalog(Path(scratch, "folder.duckdb"), empty=True)
            giatoc.import_records(catalogs["Folder"], giatoc.Heap([folder]))
        print_table(
            "Suites for agR 0.1097 g",
            ["Records", "Request", "δ of the mean, %", "Highest ratio", "δ of single records, %"],
            ([name, *_example(catalog, *case)] for name, catalog in catalogs.items() for case in EXAMPLES),
        )
        print_table(
            f"Seven records in {len(SWEEP)} cases: median (worst)",
            ["Records", "δ, %", "δ of two-step, %", "δ over two-step's", "Highest ratio", "Two-step found a suite"],
            ([name, *_sweep(catalog)] for name, catalog in catalogs.items()),
        )
