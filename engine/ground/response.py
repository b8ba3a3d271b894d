"""The response of a soil column to a rock outcrop motion, by the equivalent-linear method."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft

from engine.ground.column import Column
from engine.ground.waves import Waves
from engine.motion import Floats, Motion
from engine.units import G

EFFECTIVE_STRAIN = 0.65
"""Over the peak strain."""
TOLERANCE = 0.002
"""The iteration has converged when no sublayer's G or damping changes by more than this share."""
TRUSTED_STRAIN, LARGEST_STRAIN = 0.004, 0.01
"""The method is trusted up to the first peak strain, and does not hold beyond the second."""
_QUIET_S = (20.0, 300.0)
_DIED_OUT = 1e-3
_PULSE_S = 2.0


@dataclass(frozen=True, eq=False)
class Profile:
    """Arrays by depth: the peak strain and the damping as fractions, the peak acceleration in m/s², and G in Pa."""

    depths: Floats
    peak_strain: Floats
    peak_acceleration: Floats
    modulus: Floats
    modulus_ratio: Floats
    damping: Floats

    def first(self, count: int) -> "Profile":
        return Profile(*(values[:count] for values in vars(self).values()))


@dataclass(frozen=True, eq=False)
class ColumnResponse:
    """`profile` is at the sublayers' middles. `at_depths` and the `within` motions are at the depths asked for.

    `period` is the softened column's, in s. `change` is the largest relative change in the last iteration.
    """

    surface: Motion
    within: tuple[Motion, ...]
    profile: Profile
    at_depths: Profile
    period: float
    iterations: int
    change: float

    @property
    def converged(self) -> bool:
        return self.change <= TOLERANCE


def column_response(
    column: Column,
    outcrop: Motion,
    depths: Sequence[float] = (),
    *,
    linear: bool = False,
    damping: float | None = None,
    most_iterations: int = 100,
) -> ColumnResponse:
    """A `linear` column keeps Gmax, and `damping` (a fraction) or else its small-strain damping."""
    curves, middles, asked = column.curves, column.middles, np.array(depths, dtype=np.float64)
    ratios = np.ones(middles.size)
    dampings = curves.least_damping if damping is None else np.full(middles.size, damping)
    size = fft.next_fast_len(outcrop.npts + math.ceil(_ringing_s(column, dampings) / outcrop.dt), real=True)
    spectrum, step = fft.rfft(outcrop.acceleration, size), 2 * math.pi / (size * outcrop.dt)

    def peak_strains(waves: Waves, where: Floats) -> Floats:
        return _peaks(fft.irfft(waves.strain(spectrum, step, where), size))

    for iteration in range(1, most_iterations + 1):
        waves = Waves(column, ratios, dampings)
        strains, change = peak_strains(waves, middles), 0.0
        if not linear:
            following = curves.modulus_ratio(EFFECTIVE_STRAIN * strains), curves.damping(EFFECTIVE_STRAIN * strains)
            change = float(np.abs(np.array([ratios, dampings]) / following - 1).max())
        if change <= TOLERANCE or iteration == most_iterations:
            break
        ratios, dampings = following

    def profile(where: Floats, strain: Floats, accelerations: Floats) -> Profile:
        held = column.sublayers_at(where)
        return Profile(
            where, strain, _peaks(accelerations), (column.modulus * ratios)[held], ratios[held], dampings[held]
        )

    histories = fft.irfft(waves.acceleration(spectrum, step, np.r_[0.0, asked, middles]), size)
    kept = histories[: asked.size + 1]
    surface, *within = (_ending_with(outcrop, each) for each in kept[:, : _length(kept[0], outcrop.npts)])
    return ColumnResponse(
        surface,
        tuple(within),
        profile(middles, strains, histories[len(kept) :]),
        profile(asked, peak_strains(waves, asked), kept[1:]),
        column.period(ratios),
        iteration,
        change,
    )


def _peaks(histories: Floats) -> Floats:
    return np.asarray(np.maximum(histories.max(axis=1), -histories.min(axis=1)), dtype=np.float64)


def _ringing_s(column: Column, dampings: Floats) -> float:
    """How long the first mode takes to die out. The transform is periodic, so what is left wraps round to the start."""
    period, rock = column.period(), column.rock
    impedance = float(column.density @ column.thickness) * 4 / period
    contrast = impedance / (1000 * rock.unit_weight_kn_m3 / G * rock.vs_m_s)
    damping = float(dampings.min()) + 2 / math.pi * min(contrast, 1 / contrast)
    return float(np.clip(-math.log(_DIED_OUT) * period / (2 * math.pi * damping), *_QUIET_S))


def _length(surface: Floats, least: int) -> int:
    """The record's own length, and as much more as the soil goes on ringing."""
    # The end of the quiet stretch holds the slight precursor that hysteretic damping puts before the start.
    tail = np.abs(surface[least : least + 3 * (surface.size - least) // 4])
    return least + int(np.flatnonzero(tail > _DIED_OUT * np.abs(surface).max()).max(initial=-1)) + 1


def _ending_with(outcrop: Motion, samples: Floats) -> Motion:
    """The soil comes to rest on the rock, so it ends with the rock's velocity and displacement.

    The precursor and the tail that are cut off would leave a drift. A faint pulse at each end stands in for them.
    """

    def ends(motion: Motion) -> Floats:
        return np.array([motion.velocity()[-1], motion.displacement()[-1]])

    width = min(round(_PULSE_S / outcrop.dt), samples.size // 2)
    if width < 3:
        return Motion(samples, outcrop.dt)
    first = np.pad(np.hanning(width), (0, samples.size - width))
    pulses = np.array([first, first[::-1]])
    missing = ends(outcrop.padded(samples.size)) - ends(Motion(samples, outcrop.dt))
    sizes = np.linalg.solve(np.transpose([ends(Motion(each, outcrop.dt)) for each in pulses]), missing)
    return Motion(samples + sizes @ pulses, outcrop.dt)
