"""How soil softens and damps with strain: Darendeli's (2001) curves, for 10 cycles at 1 Hz."""

import math
from dataclasses import dataclass

import numpy as np

from engine.motion import Floats

_ATMOSPHERE_KPA = 101.325
_CURVATURE = 0.919
_MASING_SHARE = 0.6329 - 0.00566 * math.log(10)
# From the damping of a true hyperbola, in percent, to that of this curvature: the cubic's coefficients.
_CUBIC = (
    -0.0005 * _CURVATURE**2 + 0.0002 * _CURVATURE + 0.0003,
    0.0805 * _CURVATURE**2 - 0.0710 * _CURVATURE - 0.0095,
    -1.1143 * _CURVATURE**2 + 1.8618 * _CURVATURE + 0.2523,
    0.0,
)
# In reference strains. Below, the formula loses its digits; above, its damping would fall again.
_DAMPING_RANGE = (1e-4, 55.0)


@dataclass(frozen=True, eq=False)
class SoilCurves:
    """For each soil, the strain at which G is halved and the damping at small strain, both as fractions."""

    reference_strain: Floats
    least_damping: Floats

    @classmethod
    def darendeli(cls, plasticity_index: Floats, ocr: Floats, mean_stress_kpa: Floats) -> "SoilCurves":
        """From the plasticity index in percent, the overconsolidation ratio and the mean effective stress."""
        stress = mean_stress_kpa / _ATMOSPHERE_KPA
        return cls(
            (0.0352 + 0.0010 * plasticity_index * ocr**0.3246) * stress**0.3483 / 100,
            (0.8005 + 0.0129 * plasticity_index * ocr**-0.1069) * stress**-0.2889 / 100,
        )

    def modulus_ratio(self, strain: Floats) -> Floats:
        """G/Gmax."""
        return np.asarray(1 / (1 + (strain / self.reference_strain) ** _CURVATURE))

    def damping(self, strain: Floats) -> Floats:
        """As a fraction of critical."""
        x = np.clip(strain / self.reference_strain, *_DAMPING_RANGE)
        hyperbolic = 100 / np.pi * (4 * (x - np.log1p(x)) * (1 + x) / x**2 - 2)
        masing = np.polyval(_CUBIC, hyperbolic) / 100
        return np.asarray(self.least_damping + _MASING_SHARE * masing * (1 + x**_CURVATURE) ** -0.1)
