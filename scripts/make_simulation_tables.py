"""Write the two tables of coefficients that the stochastic simulation reads, from pygmm's copies of them.

pygmm takes longer to import than some hundreds of motions take to simulate, so giatoc does not load it.
"""

from pathlib import Path

import numpy as np
import pygmm

from engine.simulation.amplitudes import HORIZONTAL_TERMS, VERTICAL_TERMS

DATA = Path(__file__).parent.parent / "data"


def write(name: str, credit: str, rows: np.recarray, columns: tuple[str, ...]) -> None:
    lines = [
        f"# {credit}",
        "# Taken from pygmm (MIT licence, Albert Kottke) by scripts/make_simulation_tables.py.",
        ",".join(columns),
        *(",".join(f"{row[column]:.6g}" for column in columns) for row in rows),
    ]
    (DATA / name).write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    amplitudes, ratios = pygmm.BaylessAbrahamson2019, pygmm.GulerceAbrahamson2011
    write(
        "bayless_abrahamson_2019.csv",
        "Bayless and Abrahamson (2019): Fourier amplitudes of crustal earthquakes, at every fifth frequency.",
        amplitudes.COEFF[[*range(0, amplitudes.IDX_MAX, 5), amplitudes.IDX_MAX]],
        HORIZONTAL_TERMS,
    )
    write(
        "gulerce_abrahamson_2011.csv",
        "Gülerce and Abrahamson (2011): the ratio of vertical to horizontal response spectra.",
        ratios.COEFF[ratios.INDICES_PSA],
        VERTICAL_TERMS,
    )
