"""From a scenario to samples: windowed noise, band by band, through a causal filter with the wanted amplitudes."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from engine.motion import ROLES, Floats, Motion, Role
from engine.simulation.amplitudes import FREQUENCIES_HZ, AmplitudeModel
from engine.simulation.scenario import Scenario
from engine.simulation.windows import BANDS_HZ, HORIZONTAL_P_SHARE, VERTICAL_P_SHARE, Windows, band_gain
from engine.site.duration import median_duration

STEP_S = 0.01
USABLE_PERIOD_S = 20.0
"""The longest period that a simulated motion holds; also the shortest that it lasts."""

# Standard deviations in the logarithm: of a record's amplitudes, of each component's about those, and of t5-95.
_RECORD_SCATTER, _COMPONENT_SCATTER, _DURATION_SCATTER = 0.7, 0.2, 0.3
# The amplitudes' correlation falls by 1/e over a ninefold change of frequency, near Bayless and Abrahamson's (2018).
_LN_FREQUENCIES = np.log(FREQUENCIES_HZ)
_CORRELATING = np.linalg.cholesky(np.exp(-np.abs(_LN_FREQUENCIES - _LN_FREQUENCIES[:, None]) / math.log(9)))
_BAND_SHARES = np.array([band_gain(band, FREQUENCIES_HZ) ** 2 * FREQUENCIES_HZ for band in range(BANDS_HZ.size)])
_LARGEST_CORRELATION = 0.15
_LEAD_S, _TAIL_S = 2.0, 4.0


def simulate(model: AmplitudeModel, scenario: Scenario, components: int, seed: int, index: int) -> dict[Role, Motion]:
    """Draw number `index` (from 0) of the series `seed`: H1, then H2, then V, each starting and ending at rest.

    A draw depends on no other, and a component not on those after it. No two components correlate by over 0.15.
    """
    shared, lengthening = draw_scatter(seed, index)
    horizontal = model.horizontal(scenario) + shared
    duration = lengthening * median_duration(scenario.magnitude, scenario.rrup_km, scenario.vs30_m_s)
    windows = Windows.lasting(duration, scenario.rrup_km, np.einsum("ij,j", _BAND_SHARES, np.exp(2 * horizontal)))
    npts = round(math.ceil(_LEAD_S + max(windows.end_s, USABLE_PERIOD_S + 1) + _TAIL_S / 2) / STEP_S) + 1
    length = _frame_length(npts)

    # With one noise, the draws of two like scenarios would be copies of each other.
    stream = [round(1000 * value) for value in (scenario.magnitude, scenario.rrup_km, scenario.vs30_m_s)]
    made: dict[Role, Floats] = {}
    for branch, role in enumerate(ROLES[:components]):
        random = _random(seed, index, branch, *stream)
        amplitudes = model.vertical(scenario) + shared if role == "V" else horizontal
        own = _COMPONENT_SCATTER * _correlated(random.standard_normal(FREQUENCIES_HZ.size))
        shaping = _displacement_filter(amplitudes + own, length)
        p_share = VERTICAL_P_SHARE if role == "V" else HORIZONTAL_P_SHARE
        while True:
            displacement = np.fft.irfft(_noise(windows, p_share, length, random) * shaping) / STEP_S
            samples = _acceleration(displacement[:npts])
            if all(abs(_correlation(samples, other)) <= _LARGEST_CORRELATION for other in made.values()):
                break
        made[role] = samples
    return {role: Motion(samples, STEP_S) for role, samples in made.items()}


def draw_scatter(seed: int, index: int) -> tuple[Floats, float]:
    """How a draw strays from the median: ln of a factor on the amplitudes at FREQUENCIES_HZ, and a factor on t5-95.

    Draws 2k and 2k + 1 stray in opposite ways, so that even a few draws are centred on the scenario's median.
    """
    normal = (-1) ** index * _random(seed, index // 2, len(ROLES)).standard_normal(FREQUENCIES_HZ.size + 1)
    return _RECORD_SCATTER * _correlated(normal[1:]), math.exp(_DURATION_SCATTER * min(max(normal[0], -2), 2))


def _random(seed: int, *branch: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=branch))


def _correlated(normal: Floats) -> Floats:
    # Not a matrix product: BLAS would start threads of its own under those that run the records.
    return np.asarray(np.einsum("ij,j", _CORRELATING, normal))


def _correlation(first: Floats, second: Floats) -> float:
    return float((first * second).sum() / math.sqrt((first * first).sum() * (second * second).sum()))


def _frame_length(npts: int) -> int:
    """A length that transforms fast, with room for what the filter spreads beyond the record."""
    needed = npts + round(_TAIL_S / STEP_S)
    step = 1 << (needed.bit_length() - 3)
    return step * math.ceil(needed / step)


@lru_cache(maxsize=32)
def _frame(length: int) -> tuple[Floats, list[Floats]]:
    """The logarithms of a frame's frequencies, and each band's gain up to a bin beyond which it is zero."""
    frequencies = np.fft.rfftfreq(length, STEP_S).astype(np.float64)
    tops = np.r_[BANDS_HZ[1:], frequencies[-1]]
    thinnings = 2 ** np.floor(np.log2(frequencies[-1] / tops)).astype(int)
    gains = [band_gain(band, frequencies[: length // 2 // thinning + 1]) for band, thinning in enumerate(thinnings)]
    return np.log(np.maximum(frequencies, FREQUENCIES_HZ[0])), gains


def _noise(windows: Windows, p_share: float, length: int, random: np.random.Generator) -> NDArray[np.complex128]:
    """The transform of noise whose expected squared amplitude is 1. Each band is drawn on as long a step as it can."""
    spectrum = np.zeros(length // 2 + 1, np.complex128)
    for band, gain in enumerate(_frame(length)[1]):
        count = 2 * (gain.size - 1)
        shares = windows.shares(band, np.arange(count) * (length * STEP_S / count) - _LEAD_S, p_share)
        spectrum[: gain.size] += gain * np.fft.rfft(np.sqrt(shares) * random.standard_normal(count))
    return spectrum


def _displacement_filter(ln_amplitudes: Floats, length: int) -> NDArray[np.complex128]:
    """The minimum-phase filter, so that nothing comes before its cause, that gives these amplitudes of acceleration."""
    ln_displacements = ln_amplitudes - 2 * np.log(2 / STEP_S * np.sin(np.pi * FREQUENCIES_HZ * STEP_S))
    cepstrum = np.fft.irfft(np.interp(_frame(length)[0], _LN_FREQUENCIES, ln_displacements))[: length // 2 + 1]
    cepstrum[1:-1] *= 2
    return np.asarray(np.exp(np.fft.rfft(cepstrum, length)))


def _acceleration(displacement: Floats) -> Floats:
    """The second difference of a displacement that is tapered to zero, so that it integrates back to rest."""
    tapered = displacement[2:-2].copy()
    for end, seconds in ((tapered, _LEAD_S), (tapered[::-1], _TAIL_S)):
        ramp = np.linspace(0, 1, round(seconds / STEP_S))
        end[: ramp.size] *= ramp - np.sin(2 * np.pi * ramp) / (2 * np.pi)
    return np.asarray(np.diff(np.r_[np.zeros(3), tapered, np.zeros(3)], 2) / STEP_S**2)
