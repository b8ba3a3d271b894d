"""Unscaled simulated motions beside published models and real recordings. It also draws docs/images/simulation.png."""

import csv
import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pygmm

from benchmarks.common import cpu_seconds, print_table, records_folder
from benchmarks.ground_motion_models import FITTED, NOT_FITTED, ln_medians, ln_spectra, predicted
from catalog.formats.detect import read_file
from catalog.formats.files.folders import load_source
from catalog.reference.amplitude_tables import amplitude_model
from engine.motion import ROLES, Motion
from engine.periods import STORED_PERIODS
from engine.signals.measures import husid
from engine.simulation.scenario import Scenario
from engine.simulation.synthesis import simulate
from engine.site.duration import median_duration

PERIODS = np.array([0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10])
_MAGNITUDES = (5, 5.5, 6.5, 7.5)
GRID = [Scenario(*each) for each in itertools.product(_MAGNITUDES, (1, 10, 30, 100), (160, 250, 450, 800))]
_PAIRS, _TRIPLETS = 100, 10
_PICTURE = Path(__file__).parent.parent / "docs" / "images" / "simulation.png"
_HEADINGS = [f"{period:g} s" for period in PERIODS]


@dataclass(frozen=True)
class Residual:
    """ln(recorded / simulated) of one component. The spectrum's is NaN beyond the recording's usable period."""

    role: str
    spectrum: np.ndarray
    duration: float


def draws(scenario: Scenario, count: int, components: int, seed: int = 0) -> list[dict]:
    return [simulate(amplitude_model(), scenario, components, seed, index) for index in range(count)]


def t5_95(motion: Motion) -> float:
    start, end = np.searchsorted(husid(motion), (0.05, 0.95))
    return (end - start) * motion.dt


def residuals(folder: Path, triplets: int) -> Iterator[Residual]:
    """Each recording against the mean logarithm of `triplets` draws for its own magnitude, Rrup and Vs30."""
    with (folder / "metadata.csv").open(encoding="utf-8") as file:
        recordings = [list(rows) for _, rows in itertools.groupby(csv.DictReader(file), lambda row: row["rsn"])]
    for seed, rows in enumerate(recordings):
        scenario = Scenario(float(rows[0]["Mw"]), max(float(rows[0]["Rrup_km"]), 1), float(rows[0]["Vs30"]))
        made = draws(scenario, triplets, 3, seed)
        spectra = ln_spectra(made, PERIODS).mean(axis=0)
        for row in rows:
            role, motion = row["role"], read_file(load_source(folder / row["file"])).channels[0].motion
            excess = ln_spectra([{role: motion}], PERIODS)[0, 0] - spectra[ROLES.index(role)]
            excess[PERIODS * float(row["lowest_usable_freq_hz"]) > 1] = np.nan
            yield Residual(role, excess, np.log([t5_95(motion) / t5_95(draw[role]) for draw in made]).mean())


def _beside_models() -> np.ndarray:
    """Prints the tables, and returns the median over the models not fitted: a row for each of GRID."""
    medians, spreads, durations = [], [], []
    for seed, scenario in enumerate(GRID):
        made = draws(scenario, _PAIRS, 2, seed)
        spectra = ln_spectra(made, PERIODS)
        medians.append(np.median(spectra.mean(axis=1), axis=0))
        spreads.append(spectra[:, 0].std(axis=0))
        durations.append(np.median([t5_95(draw["H1"]) for draw in made]))
    published = np.array([ln_medians(NOT_FITTED + FITTED, scenario, PERIODS) for scenario in GRID])
    ratios = {
        "not fitted": np.exp(medians - published[:, : len(NOT_FITTED)].mean(axis=1)),
        "all four": np.exp(medians - published.mean(axis=1)),
    }
    rows = [
        [f"{name}: {word}", *(f"{value:.2f}" for value in extreme(found, axis=0))]
        for name, found in ratios.items()
        for word, extreme in (("least", np.min), ("median", np.median), ("most", np.max))
    ]
    within = (np.abs(np.log(ratios["not fitted"])) <= np.log(1.6)).sum(axis=0)
    rows.append(["not fitted: scenarios within 1.6", *within])
    rows.append(["σ of ln PSA over the draws", *(f"{value:.2f}" for value in np.mean(spreads, axis=0))])
    print_table(f"Median of {_PAIRS} pairs over NGA-West2 models, in {len(GRID)} scenarios", ["", *_HEADINGS], rows)

    by_model = {
        "Afshari and Stewart (2016), an input": [median_duration(**vars(scenario)) for scenario in GRID],
        "Kempton and Stewart (2006)": [predicted(pygmm.KemptonStewart2006, s).duration["D_5t95a"] for s in GRID],
    }
    rows = [
        [name, *(f"{value:.2f}" for value in np.percentile(np.divide(durations, each), (0, 50, 100)))]
        for name, each in by_model.items()
    ]
    print_table("Median t5-95 over published models", ("Model", "Least", "Median", "Most"), rows)
    return ratios["not fitted"]


def _beside_recordings(folder: Path) -> dict[str, np.ndarray]:
    found = list(residuals(folder, _TRIPLETS))
    rows, spectra = [], {}
    for name, roles in (("Horizontal", ("H1", "H2")), ("Vertical", ("V",))):
        own = [each for each in found if each.role in roles]
        spectra[name] = np.array([each.spectrum for each in own])
        table = np.c_[spectra[name], [each.duration for each in own]]
        rows.append([f"{name}: mean", *(f"{value:+.2f}" for value in np.nanmean(table, axis=0))])
        rows.append([f"{name}: σ", *(f"{value:.2f}" for value in np.nanstd(table, axis=0))])
        rows.append([f"{name}: components", *np.isfinite(table).sum(axis=0)])
    print_table("ln(recorded / simulated)", ["", *_HEADINGS, "t5-95"], rows)
    return spectra


def _speed() -> None:
    scenario = Scenario(6, 20, 255)
    made = draws(scenario, 50, 2)
    drawing = cpu_seconds(lambda: draws(scenario, 50, 2), 3)
    spectra = cpu_seconds(lambda: ln_spectra(made, STORED_PERIODS), 3)
    row = [f"{1000 * drawing / len(made):.1f}", f"{drawing / spectra:.2f}"]
    print_table("A pair for M 6 at 20 km", ("CPU ms", f"Over its spectra at {STORED_PERIODS.size} periods"), [row])


def _draw(ratios: np.ndarray, recorded: dict[str, np.ndarray]) -> None:
    from matplotlib.figure import Figure

    figure = Figure((10, 6.4), layout="constrained")
    panels = figure.subplot_mosaic("mr;xx;zz;dd", height_ratios=(4, 1, 1, 1))
    models, records = panels["m"], panels["r"]
    colours = dict(zip(_MAGNITUDES, ("#56b4e9", "#009e73", "#e69f00", "#d55e00"), strict=True))
    for magnitude, colour in colours.items():
        own = ratios[[scenario.magnitude == magnitude for scenario in GRID]]
        models.loglog(PERIODS, own.T, color=colour, linewidth=0.7)[0].set_label(f"M {magnitude}")
    models.hlines((1 / 1.6, 1.6), 0.01, 5, "black", "dashed")
    models.set(title="Simulated median / Campbell and Bozorgnia (2014), not fitted", ylim=(0.4, 2.5))
    models.set_yticks((0.5, 1 / 1.6, 1, 1.6, 2), ("0.5", "1/1.6", "1", "1.6", "2"))
    models.set_yticks((), minor=True)
    for (name, table), colour in zip(recorded.items(), ("#0072b2", "#d55e00"), strict=True):
        mean, spread = np.nanmean(table, axis=0), np.nanstd(table, axis=0)
        records.semilogx(PERIODS, mean, "o-", color=colour, markersize=3, label=f"{name}: mean ± σ")
        records.fill_between(PERIODS, mean - spread, mean + spread, color=colour, alpha=0.12, linewidth=0)
    records.hlines((-0.35, 0.35), 0.01, 10, "black", "dashed")
    records.set(title="ln(recorded / simulated), reference recordings", ylim=(-1.3, 1.3))
    for panel in (models, records):
        panel.set(xlabel="Period, s", xlim=(0.01, 10))
        panel.legend(ncols=4, loc="lower left", frameon=False)
        panel.grid(alpha=0.3)

    [draw] = draws(Scenario(6, 20, 255), 1, 3)
    times = draw["H1"].times()
    for key, label, samples in (
        ("x", "H1, m/s²", draw["H1"].acceleration),
        ("z", "V, m/s²", draw["V"].acceleration),
        ("d", "H1, cm", 100 * draw["H1"].displacement()),
    ):
        panels[key].plot(times, samples, color="#333333", linewidth=0.6)
        panels[key].set(ylabel=label, xlim=(0, times[-1]))
        panels[key].tick_params(labelbottom=key == "d")
    panels["x"].set(title="The first draw for M 6, Rrup 20 km and Vs30 255 m/s")
    panels["d"].set(xlabel="Time, s")
    figure.savefig(_PICTURE, dpi=100)


def main() -> None:
    _speed()
    ratios = _beside_models()
    if folder := records_folder():
        _draw(ratios, _beside_recordings(folder))
