"""A borehole cut into sublayers, on a half-space of rock."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.ground.curves import SoilCurves
from engine.ground.soil import OCR, PLASTICITY_INDEX, ROCK_VS, UNIT_WEIGHT_KN_M3, Layer
from engine.motion import Floats
from engine.units import G

Indices = NDArray[np.int64]

_MEAN_OVER_VERTICAL_STRESS = 2 / 3  # K0 = 0.5
_LEAST_STRESS_KPA = 1.0  # the curves' damping is unbounded at no stress
_FINE_DEPTH_M = 100.0  # sublayers are 1 m or less down to here, and thicken in proportion below


@dataclass(frozen=True)
class Rock:
    """The elastic half-space under the last layer. `damping` is a fraction."""

    vs_m_s: float = ROCK_VS
    unit_weight_kn_m3: float = 24.0
    damping: float = 0.01


@dataclass(frozen=True, eq=False)
class Column:
    """Arrays by sublayer, from the top: the borehole `layer` that it is cut from, m, kg/m³, and small-strain m/s."""

    layer: Indices
    thickness: Floats
    density: Floats
    vs: Floats
    curves: SoilCurves
    rock: Rock

    @classmethod
    def of(cls, layers: Sequence[Layer], rock: Rock, water_table_m: float) -> "Column":
        """Each sublayer's curves are for the mean effective stress at its middle."""
        whole = np.array([layer.thickness_m for layer in layers], dtype=np.float64)
        thickest = np.maximum((np.cumsum(whole) - whole / 2) / _FINE_DEPTH_M, 1)
        counts = np.ceil(whole / thickest - 1e-9).astype(np.int64)
        index = np.repeat(np.arange(len(layers)), counts)

        def spread(name: str, usual: float = math.nan) -> Floats:
            values = [getattr(layer, name) for layer in layers]
            return np.array([usual if value is None else value for value in values], dtype=np.float64)[index]

        thickness, weight = (whole / counts)[index], spread("unit_weight_kn_m3", UNIT_WEIGHT_KN_M3)
        pore_pressure = G * np.maximum(np.cumsum(thickness) - thickness / 2 - water_table_m, 0)
        vertical = np.cumsum(weight * thickness) - weight * thickness / 2 - pore_pressure
        stress = np.maximum(_MEAN_OVER_VERTICAL_STRESS * vertical, _LEAST_STRESS_KPA)
        curves = SoilCurves.darendeli(spread("plasticity_index", PLASTICITY_INDEX), spread("ocr", OCR), stress)
        return cls(index, thickness, 1000 * weight / G, spread("vs_m_s"), curves, rock)

    @property
    def edges(self) -> Floats:
        """The depth of each sublayer's top, and last that of the rock."""
        return np.asarray(np.r_[0.0, np.cumsum(self.thickness)].round(9))

    @property
    def middles(self) -> Floats:
        return np.asarray((self.edges[:-1] + self.thickness / 2).round(9))

    @property
    def depth(self) -> float:
        return float(self.edges[-1])

    @property
    def modulus(self) -> Floats:
        """Gmax in Pa."""
        return self.density * self.vs**2

    def sublayers_at(self, depths: Floats) -> Indices:
        """A depth on a boundary belongs to the sublayer below it, and the rock's to the last."""
        return np.minimum(np.searchsorted(self.edges, depths, side="right") - 1, self.layer.size - 1).astype(np.int64)

    def period(self, modulus_ratio: Floats | float = 1.0) -> float:
        """The first natural period in s, on a rigid base: 4H/Vs for one layer."""
        vs = self.vs * np.sqrt(modulus_ratio)
        delays, impedance = (self.thickness / vs).tolist(), self.density * vs
        contrasts = [*(impedance[:-1] / impedance[1:]).tolist(), 1.0]

        def has_node(period: float) -> bool:
            phase = 0.0  # the displacement goes as its cosine, and the stress as its sine
            for delay, contrast in zip(delays, contrasts, strict=True):
                phase += 2 * math.pi * delay / period
                if phase >= math.pi / 2:
                    return True
                phase = math.atan(contrast * math.tan(phase))
            return False

        short, long = 1e-6, 1e3
        for _ in range(30):
            middle = math.sqrt(short * long)
            short, long = (middle, long) if has_node(middle) else (short, middle)
        return long
