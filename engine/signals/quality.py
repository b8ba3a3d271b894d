"""Signs, in the samples alone, that an accelerogram should be looked at before it is used."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.motion import Motion, integrate
from engine.site.sources import Source
from engine.units import G

# The strongest shaking on record is about 4 g, vertically; an accelerometer's own noise is near 1e-6 g.
PLAUSIBLE_PGA_G = (1e-6, 4.5)
PLAUSIBLE_RATIO_TO_PREDICTION = (1 / 40, 12.0)
_OPENING_S = 0.5
_QUIET = 1e-3  # of the peak
_NEIGHBOURS = 20  # frequencies on each side
_LINE_HEIGHT = 100
_TONAL_SHARE = 0.9


def is_flat(motion: Motion) -> bool:
    return bool(np.ptp(motion.acceleration) == 0)


def is_clipped(motion: Motion) -> bool:
    """The highest or lowest value is held: at least five samples sit on it, over half as many as in the tenth below.

    A smooth or coarsely digitised peak also repeats its value, but has still more samples just under it.
    """
    centred = motion.acceleration - motion.acceleration.mean()
    for side in (centred, -centred):
        top = side.max()
        held = np.count_nonzero(side >= 0.999 * top)
        below = np.count_nonzero(side >= 0.9 * top) - held
        if top > 0 and held >= 5 and held > below / 2 and np.unique(side).size > 50:
            return True
    return False


def drifts(motion: Motion) -> bool:
    """The ground does not come to rest: over the last fifth, its mean velocity is above a quarter of the peak."""
    velocity = motion.velocity()
    return bool(abs(velocity[-max(motion.npts // 5, 1) :].mean()) > 0.25 * np.abs(velocity).max())


def starts_late(motion: Motion) -> bool:
    """The first half second already reaches half of the peak, and holds over 2 % of the Arias intensity."""
    centred = motion.acceleration - motion.acceleration.mean()
    opening = min(round(_OPENING_S / motion.dt), motion.npts - 1)
    energy = integrate(centred**2, motion.dt)
    return bool(
        np.abs(centred[: opening + 1]).max() > 0.5 * np.abs(centred).max() and energy[opening] > 0.02 * energy[-1]
    )


def ends_early(motion: Motion) -> bool:
    """As `starts_late`, for the other end, whatever zeros were added after it."""
    first, last = active_span(motion)
    return last > first and starts_late(Motion(motion.acceleration[first : last + 1][::-1], motion.dt))


def active_span(motion: Motion) -> tuple[int, int]:
    """The first and last samples above a thousandth of the peak, so that padding adds no length."""
    active = np.flatnonzero(np.abs(motion.acceleration) >= _QUIET * motion.pga)
    return int(active[0]), int(active[-1])


def active_duration(motion: Motion) -> float:
    first, last = active_span(motion)
    return (last - first) * motion.dt


def tonal_share(motion: Motion) -> float:
    """The share of the shaking's energy in lines that stand 100 times above the lower quartile of their neighbours."""
    energy = np.cumsum(motion.acceleration**2)
    first, last = np.searchsorted(energy, [0.005 * energy[-1], 0.995 * energy[-1]])
    shaking = motion.acceleration[first : last + 1]
    power = np.abs(np.fft.rfft((shaking - shaking.mean()) * np.hanning(shaking.size))) ** 2
    if power.size <= 2 * _NEIGHBOURS or not power.any():
        return 0.0
    strong = np.flatnonzero(power > 1e-4 * power.sum())
    around = sliding_window_view(np.pad(power, _NEIGHBOURS, "reflect"), 2 * _NEIGHBOURS + 1)[strong]
    floor = np.partition(around, _NEIGHBOURS // 2, axis=1)[:, _NEIGHBOURS // 2]
    return float(power[strong][power[strong] > _LINE_HEIGHT * floor].sum() / power.sum())


def is_tonal(motion: Motion) -> bool:
    """A few pure tones, under any smooth envelope."""
    return tonal_share(motion) > _TONAL_SHARE


def is_plausible_peak(pga: float, magnitude: float | None, distance_km: float | None) -> bool:
    """Whether a recording's largest acceleration, in m/s², can be right. A wrong unit is the usual cause if not.

    From magnitude 5 to 8 and within 100 km, it is also held against Campbell's (1997) median, very loosely.
    """
    if not PLAUSIBLE_PGA_G[0] <= pga / G <= PLAUSIBLE_PGA_G[1]:
        return False
    if magnitude is None or distance_km is None or not (5 <= magnitude <= 8 and 0 <= distance_km <= 100):
        return True
    low, high = PLAUSIBLE_RATIO_TO_PREDICTION
    return low <= pga / G / Source("", magnitude, 0, distance_km).pga_g <= high
