"""The ground type of a borehole (Table 3.1): by Vs30 where Vs was measured, otherwise by SPT N itself."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from engine.ground.soil import DEPTH_M, ROCK_VS, ZERO_BLOWS, Layer, depth_of, ground_from_vs30, top_30_m, vs30

Evidence = Literal["vs", "spt", "mixed"]

STIFF_VS, SOFT_VS = 360.0, 180.0
STIFF_BLOWS, SOFT_BLOWS = 50.0, 15.0
S1_THICKNESS_M = 10.0
_TYPE_E_COVER_M = (5.0, 20.0)


@dataclass(frozen=True)
class Classification:
    """The ground type, and both readings of the top 30 m. `evidence` says what was measured there.

    `n30` is None where Vs was measured throughout and some layer has no N. `cover_m` is the thickness of 5 to 20 m of
    soft soil on rock (type E), or on a base that is nearly rock or that only SPT refusal shows (perhaps type E).
    """

    ground: str
    evidence: Evidence
    vs30_m_s: float
    ground_by_vs30: str
    n30: float | None
    ground_by_spt: str | None
    cover_m: float | None


def classify(layers: Sequence[Layer]) -> Classification:
    """Where only some layers have a measured Vs, the softer of the two readings is taken."""
    parts = top_30_m(layers)
    measured = [layer.vs_measured for _, layer in parts]
    evidence: Evidence = "vs" if all(measured) else "mixed" if any(measured) else "spt"
    velocity = vs30(layers)
    by_vs = ground_from_vs30(round(velocity, 6))
    blows = by_spt = None
    if evidence != "vs" or all(layer.spt_n is not None for _, layer in parts):
        blows = DEPTH_M / sum(part / _blows(layer) for part, layer in parts)
        by_spt = ground_from_spt(round(blows, 6))
    ground = {"vs": by_vs, "spt": by_spt or by_vs, "mixed": max(by_vs, by_spt or by_vs)}[evidence]
    starts = range(1, len(parts))
    on_rock = _soft_cover(parts, next((start for start in starts if _is_rock(parts[start:])), 0))
    on_refusal = _soft_cover(parts, next((start for start in starts if _may_be_rock(parts[start:])), 0))
    return Classification("E" if on_rock else ground, evidence, velocity, by_vs, blows, by_spt, on_rock or on_refusal)


def ground_from_spt(blows: float) -> str:
    """B, C or D: blow counts cannot show rock."""
    return "B" if blows > STIFF_BLOWS else "C" if blows >= SOFT_BLOWS else "D"


def soft_clay_m(layers: Sequence[Layer]) -> float:
    """The total thickness of what may be ground S1's soft, plastic clay."""

    def suspect(layer: Layer) -> bool:
        if layer.plasticity_index is not None:
            return layer.plasticity_index > 40 and layer.vs_m_s < SOFT_VS
        return (layer.vs_measured and layer.vs_m_s <= 100) or (layer.spt_n is not None and layer.spt_n <= 3)

    return depth_of([layer for layer in layers if suspect(layer)])


def _blows(layer: Layer) -> float:
    """A layer with Vs alone gets the N that Table 3.1 pairs with it: 15 at 180 m/s, 50 at 360 m/s."""
    if layer.spt_n is not None:
        return layer.spt_n or ZERO_BLOWS
    power = math.log(STIFF_BLOWS / SOFT_BLOWS) / math.log(STIFF_VS / SOFT_VS)
    return float(SOFT_BLOWS * (layer.vs_m_s / SOFT_VS) ** power)


def _mean_vs(parts: Sequence[tuple[float, Layer]]) -> float:
    return round(sum(part for part, _ in parts) / sum(part / layer.vs_m_s for part, layer in parts), 6)


def _is_rock(parts: Sequence[tuple[float, Layer]]) -> bool:
    """Rock that continues: a weathered seam does not end it, but a lens with soil below it is none."""
    return parts[0][1].vs_m_s > ROCK_VS and _mean_vs(parts) > ROCK_VS


def _may_be_rock(parts: Sequence[tuple[float, Layer]]) -> bool:
    return all(
        layer.vs_m_s >= 0.75 * ROCK_VS if layer.vs_measured else _blows(layer) > STIFF_BLOWS for _, layer in parts
    )


def _soft_cover(parts: Sequence[tuple[float, Layer]], base: int) -> float | None:
    depth = depth_of([layer for _, layer in parts[:base]])
    return depth if _TYPE_E_COVER_M[0] <= depth <= _TYPE_E_COVER_M[1] and _mean_vs(parts[:base]) < STIFF_VS else None
