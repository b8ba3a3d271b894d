"""The bilinear single-degree oscillator with kinematic hardening.

With time in radians (τ = ωt) and y = ω²u, it is y″ + 2ξy′ + αy + (1 − α)z = −a, where z follows y but never leaves
±strength. Central differences step it, many strengths at once so that the inner loop vectorises.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from engine.compiled import compiled
from engine.errors import InputError, require_within
from engine.motion import Floats, Motion
from engine.periods import LONGEST_PERIOD_S
from engine.spectra import LARGEST_DAMPING

SHORTEST_PERIOD_S = 0.01
STEPS_PER_RADIAN = 32  # 200 a cycle
_FEWEST_STEPS_PER_SAMPLE = 3
_LONGEST_RINGING_CYCLES = 200
_UNREACHED = 1e30  # stands for infinity, which compiled code must not meet


def peak_displacements(
    motion: Motion, period: float, strengths: ArrayLike, hardening: float = 0.0, damping: float = 0.05
) -> Floats:
    """The peak displacement in m for each yield strength per unit mass, in m/s². An infinite strength never yields.

    `period` is the elastic one, in s. `hardening` is post-yield over elastic stiffness. Viscous damping is the fraction
    `damping` of the elastic system's critical value throughout. The oscillator rings on after the record ends.
    A softening system (`hardening` < 0) that moves so far that it has no strength left collapses: its peak is infinite.
    """
    require_within("period", period, SHORTEST_PERIOD_S, LONGEST_PERIOD_S, "s")
    require_within("hardening (a fraction)", hardening, -1, 1)
    require_within("damping (a fraction, such as 0.05)", damping, 0, LARGEST_DAMPING)
    limits = np.minimum(np.atleast_1d(np.asarray(strengths, dtype=np.float64)).ravel(), _UNREACHED)
    if not (limits > 0).all():
        raise InputError("Yield strengths must be above zero.", "Cường độ chảy dẻo phải lớn hơn 0.")
    omega = 2 * math.pi / period
    peaks = _peaks(motion.acceleration, omega * motion.dt, limits, float(hardening), float(damping))
    if hardening < 0:
        peaks[peaks >= limits * (1 - 1 / hardening)] = np.inf
    return peaks / omega**2


@compiled
def _peaks(acceleration: Floats, radians: float, strengths: Floats, hardening: float, damping: float) -> Floats:
    parts = max(_FEWEST_STEPS_PER_SAMPLE, math.ceil(STEPS_PER_RADIAN * radians))
    step = radians / parts
    kept = (1 - damping * step) / (1 + damping * step)
    # The sine in place of the step itself keeps the elastic period exact.
    gain = (2 * math.sin(step / 2)) ** 2 / (1 + damping * step)
    count = strengths.size
    y, z, stride, peaks = np.zeros(count), np.zeros(count), np.zeros(count), np.zeros(count)

    cycle = math.ceil(2 * math.pi / radians)
    ground, last_total = 0.0, -1.0
    for index in range(acceleration.size + _LONGEST_RINGING_CYCLES * cycle):
        if index > acceleration.size and (index - acceleration.size) % cycle == 0:
            total = peaks[peaks < _UNREACHED].sum()
            if total == last_total:
                break
            last_total = total
        following = acceleration[index] if index < acceleration.size else 0.0
        rise = (following - ground) / parts
        for part in range(parts):
            load = ground + part * rise
            for lane in range(count):
                moved = kept * stride[lane] - gain * (load + hardening * y[lane] + (1 - hardening) * z[lane])
                reached = min(max(y[lane] + moved, -_UNREACHED), _UNREACHED)
                stride[lane], y[lane] = moved, reached
                z[lane] = min(max(z[lane] + moved, -strengths[lane]), strengths[lane])
                peaks[lane] = max(peaks[lane], abs(reached))
        ground = following
    return peaks
