"""Site response of the Metro line 3 column under seven records, beside pystrata."""

import numpy as np

from app.workflows.ground.borehole_sheet import read_layers
from benchmarks.common import cpu_seconds, print_table, real_motions
from benchmarks.ground_models import pystrata_profile, pystrata_response
from catalog.resources import shipped
from engine.ground.column import Column, Rock
from engine.ground.response import TOLERANCE, column_response
from engine.spectra import psa
from engine.units import G

PERIODS = np.geomspace(0.01, 5, 60)


def main() -> None:
    layers = read_layers(shipped("data") / "metro_line_3_borehole.csv").layers
    motions = [motion.scaled(0.0976 * G / motion.pga) for motion in real_motions(7)]
    column, profile = Column.of(layers, Rock(), 5), pystrata_profile(layers, 800, 5)
    ours = [column_response(column, motion) for motion in motions]
    own_seconds = cpu_seconds(lambda: [column_response(column, motion) for motion in motions], 2)
    rows: list[list[object]] = [["giatoc", f"{own_seconds:.2f}", 1, "", ""]]
    # pystrata takes its tolerance in percent.
    settings = {"pystrata, its defaults": {}, "pystrata, giatoc's tolerance": {"tolerance": 100 * TOLERANCE}}
    pystrata_response(profile, motions[0], [0], max_iterations=1)  # loads and compiles
    for name, options in settings.items():
        theirs = []
        seconds = cpu_seconds(
            lambda options=options, theirs=theirs: theirs.extend(
                pystrata_response(profile, motion, [0], **options) for motion in motions
            )
        )
        pairs = list(zip(ours, theirs, strict=True))
        spectra = max(np.abs(psa(a.surface, PERIODS) / psa(b[0][0], PERIODS) - 1).max() for a, b in pairs)
        strains = max(np.abs(a.profile.peak_strain / b[1] - 1).max() for a, b in pairs)
        rows.append([name, f"{seconds:.2f}", f"{seconds / own_seconds:.1f}", f"{spectra:.1%}", f"{strains:.1%}"])
    headings = ["Program", "Processor s", "Ratio", "Largest difference in surface PSA", "In peak strain"]
    print_table("Site response: seven records at 0.0976 g through 61 sublayers", headings, rows)
