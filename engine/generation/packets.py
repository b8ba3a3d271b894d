"""From the twelve parameters to samples: energy is dealt out to wavelet packets, which are then added up."""

import math
from dataclasses import replace

import numpy as np
import pywt
from scipy import special

from engine.generation.regression import Group, Parameters
from engine.matching.frame import Frame, high_pass
from engine.motion import Floats, Motion
from engine.units import G

STEP_S = 0.01
LEVEL = 8
BANDS, WINDOWS = 2**LEVEL, 2**14 // 2**LEVEL
WINDOW_S = BANDS * STEP_S
BAND_HZ = 0.5 / STEP_S / BANDS
LONGEST_PERIOD_S = 10.0
MAJOR_SHARE = 0.7

_MINOR_SCATTER = 1.29
_MOST_MAJOR_PACKETS = BANDS * WINDOWS
_GUARD_WINDOWS = 8  # silence on both sides, so that the periodic transform wraps nothing around
_TRIMMED_SHARES = (5e-4, 1 - 1e-3)
_TAPER_S = 1.5
_SHORTEST_DURATION_S = 20.0

_TIMES = (np.arange(WINDOWS) + 0.5) * WINDOW_S
# The lowest band is emptied below its middle, which is 0.1 Hz.
_FREQUENCIES = np.r_[0.75, np.arange(1, BANDS) + 0.5] * BAND_HZ


def simulate(parameters: Parameters, random: np.random.Generator, shortest_duration: float = 0.0) -> Motion:
    """A motion with ∫a² dt = `parameters.energy`, that starts and ends at rest."""
    energies = major_energies(parameters, random) + minor_energies(parameters, random)
    coefficients = random.choice((-1.0, 1.0), energies.shape) * np.sqrt(energies / STEP_S)
    samples = _trimmed(add_packets(coefficients), max(shortest_duration, _SHORTEST_DURATION_S))
    # The discrete Meyer filters are not quite orthogonal, and trimming loses a little more.
    return Motion(samples * G * math.sqrt(parameters.energy / (STEP_S * (samples**2).sum())), STEP_S)


def expected_duration(parameters: Parameters) -> float:
    """The t5-95 in s of the energy that the parameters put in each window on average, before any packet is made."""
    cells = MAJOR_SHARE * _chances(parameters.major, _ends(parameters.minor, 1))
    cells += (1 - MAJOR_SHARE) * _density(parameters.minor, _ends(parameters.minor, 2))
    start, end = np.interp((0.05, 0.95), np.r_[0, np.cumsum(cells.sum(axis=0))], np.arange(WINDOWS + 1) * WINDOW_S)
    return float(end - start)


def lasting(parameters: Parameters, duration_s: float) -> Parameters:
    """With all times shortened or drawn out alike, for this `expected_duration`; but no shorter than two windows."""
    for _ in range(3):
        factor = max(duration_s, 2 * WINDOW_S) / expected_duration(parameters)
        major, minor = (
            replace(group, mean_time=factor * group.mean_time, time_spread=factor * group.time_spread)
            for group in (parameters.major, parameters.minor)
        )
        parameters = replace(parameters, major=major, minor=minor)
    return parameters


def minor_energies(parameters: Parameters, random: np.random.Generator) -> Floats:
    """By band and window, in g²·s: the group's density times a lognormal scatter, until its mean time + 2σ."""
    density = _density(parameters.minor, _ends(parameters.minor, 2))
    scattered = density * np.exp(_MINOR_SCATTER * random.standard_normal(density.shape))
    return np.asarray((1 - MAJOR_SHARE) * parameters.energy * scattered / scattered.sum())


def major_energies(parameters: Parameters, random: np.random.Generator) -> Floats:
    """By band and window, in g²·s: exponential energies at random cells, until the minor group's mean time + 1σ."""
    total = MAJOR_SHARE * parameters.energy
    # More packets than cells could not be told from a smooth density.
    mean = max(parameters.packet_energy, total / _MOST_MAJOR_PACKETS)
    reached = np.cumsum(random.exponential(mean, math.ceil(2 * total / mean) + 100))
    energies = np.diff(np.r_[0, reached[reached < total], total])
    chances = _chances(parameters.major, _ends(parameters.minor, 1))
    cells = random.choice(chances.size, energies.size, p=chances.ravel())
    return np.bincount(cells, energies, chances.size).reshape(chances.shape).astype(np.float64)


def add_packets(coefficients: Floats) -> Floats:
    """The inverse transform of coefficients by band (in order of frequency) and window, with the guards around it."""
    guarded = np.pad(coefficients, ((0, 0), (_GUARD_WINDOWS, _GUARD_WINDOWS)))
    # One level deeper, the lowest band's upper half takes the energy of its windows two by two.
    lowest = np.copysign(np.hypot(guarded[0, ::2], guarded[0, 1::2]), guarded[0, ::2])
    guarded[0] = pywt.idwt(None, lowest, "dmey", "periodization")
    # Every high-pass step mirrors the spectrum, so the tree holds the bands in the order of the Gray code.
    bands = np.arange(BANDS)
    nodes = guarded[np.argsort(bands ^ (bands >> 1))]
    for _ in range(LEVEL):
        nodes = pywt.idwt(nodes[::2], nodes[1::2], "dmey", "periodization")
    return np.asarray(nodes[0])


def _log_time_given_frequency(group: Group) -> tuple[Floats, float]:
    """The mean of ln t in each band, and its standard deviation."""
    mean, covariance = group.lognormal()
    slope = covariance[0, 1] / covariance[1, 1]
    centres = mean[0] + slope * (np.log(_FREQUENCIES) - mean[1])
    return centres, math.sqrt(covariance[0, 0] - slope * covariance[0, 1])


def _ends(minor: Group, deviations: float) -> Floats:
    centres, spread = _log_time_given_frequency(minor)
    return np.asarray(np.exp(centres + deviations * spread))


def _density(group: Group, ends: Floats) -> Floats:
    """The bivariate lognormal density at the cells' centres, adding up to 1 over those that lie before `ends`."""
    mean, covariance = group.lognormal()
    centres, spread = _log_time_given_frequency(group)
    log_times, log_frequencies = np.log(_TIMES), np.log(_FREQUENCIES)[:, None]
    exponent = (log_frequencies - mean[1]) ** 2 / covariance[1, 1] + ((log_times - centres[:, None]) / spread) ** 2
    reached = np.maximum(ends, _TIMES[0])[:, None] >= _TIMES
    logarithm = np.where(reached, -exponent / 2 - log_times - log_frequencies, -np.inf)
    density = np.exp(logarithm - logarithm.max())
    density[0] /= 2  # half a band wide
    return np.asarray(density / density.sum())


def _chances(group: Group, ends: Floats) -> Floats:
    """The probability that a point drawn from the distribution, before `ends`, falls in each cell."""
    mean, covariance = group.lognormal()
    centres, spread = _log_time_given_frequency(group)
    band_edges = np.r_[0.5, np.arange(1, BANDS + 1)] * BAND_HZ
    by_band = np.diff(special.ndtr((np.log(band_edges) - mean[1]) / math.sqrt(covariance[1, 1])))
    window_ends = np.minimum(_TIMES + WINDOW_S / 2, ends[:, None])
    chances = by_band[:, None] * np.diff(special.ndtr((np.log(window_ends) - centres[:, None]) / spread), prepend=0)
    chances[:, 0] += 1e-300 * by_band  # for a freak draw, whose packets would all come after `ends`
    return np.asarray(chances / chances.sum())


def _trimmed(samples: Floats, shortest_duration: float) -> Floats:
    """Without the long silences at its ends, and with no drift from cutting them."""
    taper = round(_TAPER_S / STEP_S)
    first, last = np.searchsorted(np.cumsum(samples**2) / (samples**2).sum(), _TRIMMED_SHARES)
    first = max(first - taper, 0)
    npts = max(last + taper - first, math.ceil(shortest_duration / STEP_S) + 1)
    from_ends = np.minimum(np.arange(npts), np.arange(npts)[::-1])
    kept = np.pad(samples, (0, npts))[first : first + npts] * np.sin(np.pi / 2 * np.minimum(from_ends / taper, 1)) ** 2
    frame = Frame(npts, STEP_S, LONGEST_PERIOD_S)
    return frame.cut(frame.invert(frame.transform(kept) * high_pass(frame.frequencies, LONGEST_PERIOD_S)))
