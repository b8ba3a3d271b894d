"""The yielding oscillator and the modal pushover against OpenSeesPy: python -m benchmarks.pushover"""

import itertools
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from app.values.selection.request import SelectionRequest
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Suite
from app.workflows.catalogs import open_catalog
from app.workflows.selection import select_suite
from app.workflows.structural.building_files import BuildingTables
from app.workflows.structural.modal import modal_pushover
from benchmarks.common import cpu_seconds, print_table, real_motions
from benchmarks.opensees_models import ShearBuilding, steel01_peak
from engine.motion import Floats, Motion
from engine.spectra import psa
from engine.structural.oscillator import peak_displacements

NEVER_YIELDS = 100.0
BUILDINGS = (
    *(ShearBuilding(3, 0.45, strength) for strength in (NEVER_YIELDS, 0.14, 0.07)),
    *(ShearBuilding(9, 1.07, strength) for strength in (NEVER_YIELDS, 0.07, 0.035)),
)


def main() -> None:
    _oscillator(real_motions(12))
    with tempfile.TemporaryDirectory() as folder:
        request = SelectionRequest(Site(agr_g=0.1097, ground="C"), Structure(band_s=(0.09, 2.14)))
        _buildings(select_suite(open_catalog(Path(folder, "catalog.duckdb")), request))


def _oscillator(motions: Sequence[Motion]) -> None:
    rows = []
    for period in (0.1, 0.3, 1.0, 3.0):
        cases = [
            (motion, period, float(psa(motion, period)[0]) / reduction, hardening)
            for motion, (reduction, hardening) in itertools.product(motions, ((2, 0.0), (4, 0.03), (8, 0.1)))
        ]
        errors = 100 * np.abs([peak_displacements(*case)[0] / steel01_peak(*case) - 1 for case in cases])
        rows.append((period, len(cases), f"{np.median(errors):.3f}", f"{errors.max():.3f}"))
    print_table("Peak displacement against Steel01", ["Period, s", "Cases", "Median error, %", "Worst, %"], rows)

    periods = np.geomspace(0.02, 10, 60)
    ratios = [
        peak_displacements(motion, period, np.inf)[0] * (2 * np.pi / period) ** 2 / elastic
        for motion in motions
        for period, elastic in zip(periods, psa(motion, periods), strict=True)
    ]
    worst = f"{100 * np.abs(np.array(ratios) - 1).max():.3f}"
    print_table("Without yielding, against the elastic spectrum", ["Cases", "Worst error, %"], [(len(ratios), worst)])

    case = (motions[0], 1.0, float(psa(motions[0], 1.0)[0]) / 4, 0.03)
    ours = cpu_seconds(lambda: [peak_displacements(*case) for _ in range(100)], 3) / 100
    theirs = cpu_seconds(lambda: steel01_peak(*case), 3)
    times = [("giatoc", f"{1e3 * ours:.3g}"), ("OpenSeesPy, stepped from Python", f"{1e3 * theirs:.3g}")]
    print_table(f"One oscillator, {motions[0].npts} samples", ["Program", "CPU time, ms"], times)


def _buildings(suite: Suite) -> None:
    summary = []
    for building in BUILDINGS:
        storeys, pushovers = building.tables()
        result = modal_pushover(BuildingTables(storeys, tuple(pushovers)), suite)
        floors, drifts = np.mean([building.peaks(record.motions["X"]) for record in suite.records], axis=0)
        methods = [result.demands[method] for method in ("modal", "first_mode")]
        roof_errors = [100 * (each.floors[:, -1].mean() / floors[-1] - 1) for each in methods]
        drift_errors = [100 * (each.drifts.mean(axis=0) / drifts - 1) for each in methods]
        strength = "elastic" if building.base_strength == NEVER_YIELDS else f"{building.base_strength:g}"
        ductility = (drifts * building.stiffness / building.strength).max()
        summary.append(
            [
                *(building.storeys, strength, f"{ductility:.1f}" if ductility > 1 else "–"),
                *(f"{1e3 * floors[-1]:.1f}", *(f"{error:+.1f}" for error in roof_errors)),
                *(f"{np.abs(errors).mean():.1f} ({_worst(errors):+.0f})" for errors in drift_errors),
            ]
        )
        if building.base_strength == 0.07:
            columns = [1e3 * floors, *(1e3 * each.floors.mean(axis=0) for each in methods)]
            columns += [1e3 * drifts, *(1e3 * each.drifts.mean(axis=0) for each in methods)]
            print_table(
                f"{building.storeys} storeys, Vy/W = {strength}: means over the suite, in mm",
                ["Storey", "Floor, history", "modal", "first mode", "Drift, history", "modal", "first mode"],
                [(n, *(f"{column[n - 1]:.1f}" for column in columns)) for n in range(building.storeys, 0, -1)],
            )
    headings = ["Storeys", "Vy/W", "Largest storey ductility", "Roof, history, mm", "Roof error, modal, %"]
    headings += ["first mode, %", "Drift error, modal, mean (worst), %", "first mode, %"]
    print_table("Pushover estimates against full response histories", headings, summary)


def _worst(errors: Floats) -> float:
    return float(errors[np.argmax(np.abs(errors))])
