"""Run the worked example of docs/example.md and docs/vi-du.md, renew its pictures and tables, and print its figures.

python -m scripts.make_worked_example

A stick model in OpenSeesPy stands in for the engineer's model: 20 equal floors on bilinear storey springs, with no
torsion, no gravity and no coupling between X and Y. Its response is the same for both signs.
"""

import csv
import math
import re
import runpy
import shutil
import tempfile
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

from app.cli.main import main
from app.workflows.suites.program_files import traces_of
from app.workflows.suites.saved_suites import open_suite
from benchmarks.opensees_models import ShearBuilding
from catalog.formats.export.load_cases import CaseSettings, LoadCase, load_cases

ROOT = Path(__file__).resolve().parents[1]
PICTURES, PEAKS = ROOT / "docs" / "images", ROOT / "docs" / "example_peaks.csv"
TOWER = (ShearBuilding(20, 2.0, 0.10), ShearBuilding(20, 1.8, 0.10))  # in X and in Y
BASIS = (
    *("--site", "Phường Khương Đình, Hà Nội", "--edition", "2025", "--importance", "C3-a", "--ground", "D"),
    *("--t1", "2.0", "--t1-y", "1.8", "--components", "2", "--fill", "best"),
)
TITLE = ("--project", "Khu nhà ở Khương Đình", "--building", "Tháp A")
ROOF, SHEAR = "Roof displacement {} (mm)", "Base shear {} (kN)"


def run(*arguments: object) -> None:
    if status := main([str(each) for each in arguments]):
        raise SystemExit(status)


def build_tower() -> None:
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.node(0, 0.0, 0.0)
    ops.fix(0, 1, 1)
    for floor, mass in enumerate(TOWER[0].masses.tolist(), 1):
        ops.node(floor, 0.0, 0.0, "-mass", mass, mass)
        springs = (2 * floor, 2 * floor + 1)
        for tag, frame in zip(springs, TOWER, strict=True):
            ops.uniaxialMaterial("Steel01", tag, frame.strength[floor - 1], frame.stiffness[floor - 1], frame.hardening)
        ops.element("zeroLength", floor, floor - 1, floor, "-mat", *springs, "-dir", 1, 2, "-doRayleigh", 1)
    periods = [2 * math.pi / math.sqrt(value) for value in ops.eigen(2)]
    np.testing.assert_allclose(periods, [frame.period for frame in TOWER], rtol=1e-6)
    # As in the exported ETABS cases: 5 % at the ends of the band.
    mass_part, stiffness_part = CaseSettings("nonlinear", "g", (0.2 * periods[1], 2 * periods[0])).rayleigh
    ops.rayleigh(mass_part, 0, stiffness_part, 0)


def peaks(case: LoadCase, folder: Path) -> list[int]:
    """The roof's displacements in mm and the first storey's shears in kN, each in X and in Y."""
    build_tower()
    runpy.run_path(str(folder / f"{case.name}.py"))
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-9, 50)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    history = []
    for _ in range(case.steps):
        if ops.analyze(1, case.step_s):
            raise SystemExit(f"{case.name} did not converge.")
        history.append([*ops.nodeDisp(TOWER[0].storeys), *ops.basicForce(1)])
    return np.round(np.abs(history).max(axis=0) * (1e3, 1e3, 1e-3, 1e-3)).astype(int).tolist()


def renew_tables() -> None:
    """Each page has a row of the mean and the largest for each column of the peaks, in their order."""
    columns = np.loadtxt(PEAKS, delimiter=",", skiprows=1, usecols=(1, 2, 3, 4), unpack=True)
    for page in (ROOT / "docs" / "example.md", ROOT / "docs" / "vi-du.md"):
        first, *rest = re.split(r"\| \d+ \| \d+ \|", page.read_text(encoding="utf-8"))
        rows = (f"| {each.mean():.0f} | {each.max():.0f} |{after}" for each, after in zip(columns, rest, strict=True))
        page.write_text(first + "".join(rows), encoding="utf-8", newline="\n")


def make(folder: Path) -> None:
    suite, catalog = folder / "vi", ("--catalog", folder / "catalog.duckdb")
    run("soil", ROOT / "data" / "metro_line_3_borehole.csv")
    run("select", *BASIS, *TITLE, *catalog, "--format", "etabs", "--format", "opensees", "--out", suite)
    run("export", suite, "--lang", "en", "--out", folder / "en")
    with PEAKS.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["Output Case", *(name.format(axis) for name in (ROOF, SHEAR) for axis in "XY")])
        for case in load_cases(traces_of(open_suite(suite))):
            table.writerow([case.name, *peaks(case, suite / "opensees")])
    renew_tables()
    for language in ("vi", "en"):
        results = folder / f"results_{language}"
        response = (
            "--response",
            ROOF.format("X"),
            "--suite",
            suite,
            "--direction",
            "X",
            "--measures",
            "sa_t1_g",
        )
        run("results", PEAKS, *response, "--lang", language, "--out", results)
        shutil.copyfile(folder / language / "spectra.png", PICTURES / f"example_spectra_{language}.png")
        shutil.copyfile(results / "results.png", PICTURES / f"example_results_{language}.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        make(Path(scratch))
