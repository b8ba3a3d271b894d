"""A borehole's layers: shear-wave velocity, Vs30 and Rayleigh damping."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.errors import InputError, require_within

DEPTH_M = 30.0
ROCK_VS = 800.0
GROUND_BY_VS30 = (("A", math.nextafter(ROCK_VS, math.inf)), ("B", 360.0), ("C", 180.0), ("D", 0.0))
"""Each ground type with its lowest Vs30 in m/s (Table 3.1). Type E needs the profile."""
UNIT_WEIGHT_KN_M3, PLASTICITY_INDEX, OCR = 18.0, 15.0, 1.0
"""What stands in where a layer gives none."""
ZERO_BLOWS = 0.5
"""What N = 0 counts as, which would otherwise have no Vs and make any average zero."""


@dataclass(frozen=True)
class Layer:
    """One layer of a borehole. Where Vs was not measured, it is estimated from N. None is not known."""

    thickness_m: float
    vs_m_s: float
    spt_n: float | None = None
    name: str = ""
    vs_measured: bool = True
    unit_weight_kn_m3: float | None = None
    plasticity_index: float | None = None
    ocr: float | None = None

    def __post_init__(self) -> None:
        require_within("thickness", self.thickness_m, 0.01, 500, "m")
        require_within("Vs", self.vs_m_s, 20, 5000, "m/s")
        for name, value, low, high, unit in (
            ("SPT N", self.spt_n, 0, 500, ""),
            ("γ", self.unit_weight_kn_m3, 10, 30, "kN/m³"),
            ("PI", self.plasticity_index, 0, 300, "%"),
            ("OCR", self.ocr, 0.5, 50, ""),
        ):
            if value is not None:
                require_within(name, value, low, high, unit)

    def rayleigh(self, damping: float = 0.05) -> tuple[float, float]:
        """α in 1/s and β in s, giving `damping` at ω1 = π·Vs/(2H) and at 3·ω1."""
        first = math.pi * self.vs_m_s / (2 * self.thickness_m)
        second = 3 * first
        return 2 * damping * first * second / (first + second), 2 * damping / (first + second)


def vs_from_spt(blows: float) -> float:
    """Vs = 91·N^0.337 in m/s (Imai)."""
    require_within("SPT N", blows, 0, 500)
    return float(91 * (blows or ZERO_BLOWS) ** 0.337)


def depth_of(layers: Sequence[Layer]) -> float:
    """The total thickness in m, free of rounding noise, so that it can be compared with a bound."""
    return round(sum(layer.thickness_m for layer in layers), 6)


def top_30_m(layers: Sequence[Layer]) -> list[tuple[float, Layer]]:
    """The layers that start above 30 m, each after its thickness above that depth."""
    left, parts = DEPTH_M, []
    for layer in layers:
        if left > 1e-6:
            parts.append((min(layer.thickness_m, left), layer))
            left -= parts[-1][0]
    if left > 1e-6:
        raise InputError(
            "The borehole is {depth:.4g} m deep, and Vs30 needs 30 m. Add the layer that lies below.",
            "Hố khoan chỉ sâu {depth:.4g} m, trong khi Vs30 cần đủ 30 m. Hãy bổ sung lớp đất nằm bên dưới.",
            depth=DEPTH_M - left,
        )
    return parts


def vs30(layers: Sequence[Layer]) -> float:
    """30 / Σ(h/Vs) over the top 30 m, in m/s."""
    return DEPTH_M / sum(part / layer.vs_m_s for part, layer in top_30_m(layers))


def ground_from_vs30(vs30_m_s: float) -> str:
    """A to D."""
    return next(ground for ground, lowest in GROUND_BY_VS30 if vs30_m_s >= lowest)
