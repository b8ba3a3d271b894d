"""Response spectra and RotD50 beside the other Python libraries: speed on one core, and accuracy."""

from collections.abc import Callable

import eqsig
import gmspy
import numpy as np
import pyrotd
from scipy import signal

import giatoc
from benchmarks.common import cpu_seconds, print_table, real_motions
from catalog.records.starter import starter_records
from engine.motion import Floats, Motion, on_common_step

PERIODS = np.geomspace(0.02, 10, 200)
RECORDS, PAIRS = 40, 10

_PROGRAMS: dict[str, Callable[[Floats, float], Floats]] = {
    "giatoc": lambda samples, dt: giatoc.response_spectrum(samples, dt, PERIODS),
    "gmspy": lambda samples, dt: gmspy.elas_resp_spec(dt, samples, PERIODS, 0.05)[:, 0],
    "eqsig": lambda samples, dt: eqsig.sdof.pseudo_response_spectra(samples, dt, PERIODS, 0.05)[2],
    "pyrotd": lambda samples, dt: pyrotd.calc_spec_accels(dt, samples, 1 / PERIODS, 0.05).spec_accel,
}


def _reference(motion: Motion, period: float) -> float:
    """SciPy's exact filter for a piecewise-linear input, at 200 steps a cycle and 8 a sample, or more."""
    step = motion.dt / max(8, np.ceil(200 * motion.dt / period))
    times, samples = motion.dt * np.arange(motion.npts + 2), np.r_[0, motion.acceleration, 0]
    fine = np.interp(np.arange(0, times[-1] + period, step), times, samples)
    numerator, denominator, _ = signal.cont2discrete(([1], [1, 0.1, 1]), 2 * np.pi / period * step, "foh")
    return float(np.abs(signal.lfilter(numerator[0], denominator, fine)).max())


def _single_components() -> None:
    motions = real_motions(RECORDS)
    inputs = [(motion.acceleration.copy(), motion.dt) for motion in motions]
    exact = np.array([[_reference(motion, period) for period in PERIODS] for motion in motions])
    steps, times, errors = PERIODS.size * sum(motion.npts for motion in motions), {}, {}
    for name, program in _PROGRAMS.items():
        errors[name] = 100 * np.abs(np.array([program(*each) for each in inputs]) / exact - 1)
        times[name] = cpu_seconds(lambda program=program: [program(*each) for each in inputs], repeats=3)
    print_table(
        f"Spectra of {len(motions)} components at {PERIODS.size} periods",
        ["Program", "ms a record", "ns an oscillator-step", "Time over giatoc's", "Median error, %", "Worst, %"],
        (
            (
                *(name, f"{1e3 * time / len(motions):.3g}", f"{1e9 * time / steps:.3g}"),
                *(f"{time / times['giatoc']:.0f}", f"{np.median(errors[name]):.3f}", f"{errors[name].max():.2f}"),
            )
            for name, time in times.items()
        ),
    )


def _pairs() -> None:
    records = starter_records()[: 50 : 50 // PAIRS]
    pairs = [on_common_step(record.channels["H1"].motion, record.channels["H2"].motion) for record in records]

    def ours() -> list[Floats]:
        return [giatoc.rotd(first, second, PERIODS, [50])[0] for first, second in pairs]

    def theirs() -> list[Floats]:
        return [
            pyrotd.calc_rotated_spec_accels(a.dt, a.acceleration, b.acceleration, 1 / PERIODS, 0.05, [50]).spec_accel
            for a, b in pairs
        ]

    difference = 100 * np.median(np.abs(np.array(ours()) / theirs() - 1))
    fast, slow = (1e3 * cpu_seconds(program, repeats=3) / len(pairs) for program in (ours, theirs))
    print_table(
        f"RotD50 of {len(pairs)} starter pairs",
        ["giatoc, ms a pair", "pyrotd, ms a pair", "Ratio", "Median difference, %"],
        [(f"{fast:.3g}", f"{slow:.0f}", f"{slow / fast:.0f}", f"{difference:.2f}")],
    )


def main() -> None:
    pyrotd.processes = 1
    _single_components()
    _pairs()
