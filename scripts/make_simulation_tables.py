"""Write the three tables that the stochastic simulation reads. Run it as `python -m scripts.make_simulation_tables`.

Two are pygmm's copies of published coefficients: pygmm takes longer to import than some hundreds of motions take
to simulate, so giatoc does not load it. The third is the adjustment of the amplitudes, fitted here so that the
simulated spectra follow three of the NGA-West2 models. Fit it again after any change to engine/simulation.
"""

from pathlib import Path

import numpy as np
import pygmm
from scipy.stats import qmc

from benchmarks.ground_motion_models import FITTED, ln_medians, ln_spectra
from engine.simulation.amplitudes import ADJUSTMENT_TERMS, HORIZONTAL_TERMS, VERTICAL_TERMS, AmplitudeModel, predictors
from engine.simulation.scenario import Scenario
from engine.simulation.synthesis import simulate

DATA = Path(__file__).parent.parent / "data"
FROM_PYGMM = "Taken from pygmm (MIT licence, Albert Kottke)."
PERIODS = np.array([10, 5, 3, 2, 1, 0.5, 0.3, 0.2, 0.1, 0.05])
SCENARIOS, ROUNDS, SEED = 1024, 3, 2014


def write(name: str, credit: str, columns: dict[str, np.ndarray]) -> None:
    rows = (",".join(f"{value:.6g}" for value in row) for row in zip(*columns.values(), strict=True))
    lines = [f"# {credit}", "# Written by scripts/make_simulation_tables.py.", ",".join(columns), *rows]
    (DATA / name).write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def adjustment(horizontal: dict[str, np.ndarray], vertical: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    """Regress what the simulated spectra lack on the predictors, add that to the amplitudes, and repeat."""
    points = qmc.scale(qmc.Sobol(3, seed=SEED).random(SCENARIOS), [4.5, 0, np.log(150)], [8, *np.log([300, 1100])])
    scenarios = [Scenario(magnitude, np.exp(ln_rrup), np.exp(ln_vs30)) for magnitude, ln_rrup, ln_vs30 in points]
    wanted = np.array([ln_medians(FITTED, scenario, PERIODS).mean(axis=0) for scenario in scenarios])
    design = np.array([predictors(scenario) for scenario in scenarios])
    coefficients = np.zeros((len(ADJUSTMENT_TERMS), PERIODS.size))

    def columns() -> dict[str, np.ndarray]:
        return {"freq_hz": 1 / PERIODS} | dict(zip(ADJUSTMENT_TERMS, coefficients.round(4), strict=True))

    for _ in range(ROUNDS):
        model = AmplitudeModel(horizontal, vertical, columns())
        draws = (simulate(model, scenarios[index // 2], 2, SEED, index) for index in range(2 * SCENARIOS))
        lacking = wanted - ln_spectra(draws, PERIODS).reshape(SCENARIOS, 4, -1).mean(axis=1)
        coefficients += np.linalg.lstsq(design, lacking)[0]
        print("RMS of the ln residuals:", np.sqrt((lacking**2).mean(axis=0)).round(2))
    return columns()


if __name__ == "__main__":
    amplitudes, ratios = pygmm.BaylessAbrahamson2019, pygmm.GulerceAbrahamson2011
    every_fifth = amplitudes.COEFF[[*range(0, amplitudes.IDX_MAX, 5), amplitudes.IDX_MAX]]
    horizontal = {name: every_fifth[name] for name in HORIZONTAL_TERMS}
    vertical = {name: ratios.COEFF[ratios.INDICES_PSA][name] for name in VERTICAL_TERMS}
    write(
        "bayless_abrahamson_2019.csv",
        f"Bayless and Abrahamson (2019): Fourier amplitudes, at every fifth frequency. {FROM_PYGMM}",
        horizontal,
    )
    write(
        "gulerce_abrahamson_2011.csv",
        f"Gülerce and Abrahamson (2011): the ratio of vertical to horizontal spectra. {FROM_PYGMM}",
        vertical,
    )
    write(
        "simulation_adjustment.csv",
        "Added to ln of the amplitudes. Fitted to Abrahamson et al., Boore et al. and Chiou and Youngs (all 2014).",
        adjustment(horizontal, vertical),
    )
