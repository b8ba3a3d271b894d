"""When each band of frequencies arrives, and for how long it lasts."""

from dataclasses import dataclass

import numpy as np

from engine.motion import Floats

BANDS_HZ: Floats = 0.2 * 3.0 ** np.arange(5)
"""The middle of each band. The first band also holds all lower frequencies, and the last all higher ones."""

HORIZONTAL_P_SHARE = 0.02
VERTICAL_P_SHARE = 0.2

# Saragoni and Hart's window with Boore's (2003) constants: its square is a gamma density of this shape,
# which holds 5 to 95 % of its area within _GAMMA_SPAN, and 99.5 % before _GAMMA_END.
_GAMMA_SHAPE, _GAMMA_SPAN, _GAMMA_END = 3.5, 5.95, 10.14
_STRETCHES = (BANDS_HZ / BANDS_HZ[-1]) ** -0.12
_DELAYS = 0.2 * (_STRETCHES - 1)
_S_MINUS_P_S_PER_KM = 0.12
_LONGEST_P_LEAD = 0.3
_CODA_SHARE, _CODA_DECAY_S = 0.005, 4.0
_TRIAL_TIMES = np.linspace(0, 4, 161)


@dataclass(frozen=True)
class Windows:
    """Times are counted from the P wave. The S wave of the highest band follows `p_lead` units later, and its
    t5-95 is one unit of `unit_s` seconds. Lower bands start later and last longer."""

    unit_s: float
    p_lead: float

    @classmethod
    def lasting(cls, duration_s: float, rrup_km: float, energies: Floats) -> "Windows":
        """Those in which a horizontal motion with these `energies` by band has a t5-95 of `duration_s`."""
        trial = cls(1.0, min(_S_MINUS_P_S_PER_KM * rrup_km / duration_s, _LONGEST_P_LEAD))
        powers = [trial._power(band, _TRIAL_TIMES, HORIZONTAL_P_SHARE) for band in range(BANDS_HZ.size)]
        husid = np.cumsum(sum(energy * power / power.sum() for energy, power in zip(energies, powers, strict=True)))
        start, end = np.interp((0.05, 0.95), husid / husid[-1], _TRIAL_TIMES)
        return cls(duration_s / float(end - start), trial.p_lead)

    @property
    def end_s(self) -> float:
        """When the lowest band has all but died out."""
        return self.unit_s * float(self.p_lead + _DELAYS[0] + _STRETCHES[0] * _GAMMA_END / _GAMMA_SPAN)

    def shares(self, band: int, times_s: Floats, p_share: float) -> Floats:
        """The band's share of energy at each of evenly spaced times. `p_share` of it comes with the P wave.

        A faint coda of scattered waves follows, which outlasts the window of a small, near earthquake.
        """
        power = self._power(band, times_s, p_share)
        since_s_wave = np.maximum(times_s - self.unit_s * self.p_lead, 0) / _CODA_DECAY_S
        coda = since_s_wave * np.exp(-since_s_wave)
        return np.asarray((1 - _CODA_SHARE) / power.sum() * power + _CODA_SHARE / coda.sum() * coda)

    def _power(self, band: int, times_s: Floats, p_share: float) -> Floats:
        rate, times = _GAMMA_SPAN / _STRETCHES[band], times_s / self.unit_s
        s_wave = _gamma(rate * (times - self.p_lead - _DELAYS[band]))
        return (1 - p_share) * s_wave + 2 * p_share * _gamma(2 * rate * times)


def band_gain(band: int, frequencies_hz: Floats) -> Floats:
    """From 1 at the band's middle to 0 at its neighbours'. The squares of all bands' gains add up to 1."""
    position = np.log(np.clip(frequencies_hz, BANDS_HZ[0], BANDS_HZ[-1]) / BANDS_HZ[band])
    return np.asarray(np.cos(np.pi / 2 * np.minimum(np.abs(position) / np.log(BANDS_HZ[1] / BANDS_HZ[0]), 1)))


def _gamma(times: Floats) -> Floats:
    times = np.maximum(times, 0)
    return np.asarray(times ** (_GAMMA_SHAPE - 1) * np.exp(-times))
