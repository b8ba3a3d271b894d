"""A soil column: shear-wave velocity, Vs30, ground type and Rayleigh damping."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.errors import InputError, require_within

DEPTH_M = 30.0
ROCK_VS = 800.0
GROUND_BY_VS30 = (("A", math.nextafter(ROCK_VS, math.inf)), ("B", 360.0), ("C", 180.0), ("D", 0.0))
"""Each ground type with its lowest Vs30 in m/s (Table 3.1). Type E needs the profile."""


@dataclass(frozen=True)
class Layer:
    thickness_m: float
    vs_m_s: float
    spt_n: float | None = None
    name: str = ""

    def __post_init__(self) -> None:
        require_within("thickness", self.thickness_m, 0.01, 500, "m")
        require_within("Vs", self.vs_m_s, 20, 5000, "m/s")

    def rayleigh(self, damping: float = 0.05) -> tuple[float, float]:
        """α in 1/s and β in s, giving `damping` at ω1 = π·Vs/(2H) and at 3·ω1."""
        first = math.pi * self.vs_m_s / (2 * self.thickness_m)
        second = 3 * first
        return 2 * damping * first * second / (first + second), 2 * damping / (first + second)


def vs_from_spt(blows: float) -> float:
    """Vs = 91·N^0.337 in m/s (Imai)."""
    require_within("SPT N", blows, 0.1, 500)
    return float(91 * blows**0.337)


def vs30(layers: Sequence[Layer]) -> float:
    """30 / Σ(h/Vs) over the top 30 m."""
    left, travel_time = DEPTH_M, 0.0
    for layer in layers:
        part = min(layer.thickness_m, left)
        left, travel_time = left - part, travel_time + part / layer.vs_m_s
    if left > 1e-6:
        raise InputError(
            "The borehole is {depth:.4g} m deep, and Vs30 needs 30 m. Add the layer that lies below.",
            "Hố khoan chỉ sâu {depth:.4g} m, trong khi Vs30 cần đủ 30 m. Hãy bổ sung lớp đất nằm bên dưới.",
            depth=DEPTH_M - left,
        )
    return DEPTH_M / travel_time


def ground_from_vs30(vs30_m_s: float) -> str:
    return next(ground for ground, lowest in GROUND_BY_VS30 if vs30_m_s >= lowest)


def ground_from_profile(layers: Sequence[Layer]) -> str:
    """By Vs30, except that 5 to 20 m of soil as soft as C or D over rock is type E."""
    rock = next((index for index, layer in enumerate(layers) if layer.vs_m_s > ROCK_VS), 0)
    depth = sum(layer.thickness_m for layer in layers[:rock])
    if 5 <= depth <= 20 and depth / sum(layer.thickness_m / layer.vs_m_s for layer in layers[:rock]) < 360:
        return "E"
    return ground_from_vs30(round(vs30(layers), 6))
