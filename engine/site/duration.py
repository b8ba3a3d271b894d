"""How long the strong shaking of an earthquake lasts."""

import math

_SHEAR_VELOCITY_KM_S = 3.2


def median_duration(magnitude: float, rrup_km: float, vs30_m_s: float) -> float:
    """The median t5-95 in s by Afshari and Stewart (2016), for a strike-slip earthquake and no basin.

    It is (source duration + path duration) × site factor, and is meant for M 3 to 7.9, Rrup to 200 km and
    Vs30 from 200 to 1000 m/s. Real durations scatter about it by 0.4 to 0.5 in the logarithm.
    """
    stress_bar = math.exp(3.467 + 0.9443 * (min(magnitude, 7.4) - 6) - 3.911 * max(magnitude - 7.4, 0))
    corner_hz = 4.9e6 * _SHEAR_VELOCITY_KM_S * (stress_bar / 10 ** (1.5 * magnitude + 16.05)) ** (1 / 3)
    source = 2.302 if magnitude <= 5.2 else 1 / corner_hz
    path = 0.3165 * min(rrup_km, 10) + 0.2539 * min(max(rrup_km - 10, 0), 40) + 0.0932 * max(rrup_km - 50, 0)
    return float((source + path) * (min(vs30_m_s, 600) / 369.9) ** -0.3183)
