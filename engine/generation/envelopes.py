"""How the strength of a generated motion rises and falls. Each envelope peaks at 1 and ends at 0.1."""

import math
from dataclasses import dataclass

import numpy as np

from engine.compliance.criteria import SHORTEST_STATIONARY_S
from engine.errors import InputError, require_within
from engine.motion import Floats
from engine.text import option

LONGEST_DURATION_S = 300.0
_SHORTEST_PART_S = 0.1
_FINAL_LEVEL = 0.1


@dataclass(frozen=True)
class Compound:
    """A build-up, a strong part and a decay, as the envelope of a generated record. Times are in s.

    (t/tb)² up to `tb_s`, 1 up to `tc_s`, then an exponential decay until `td_s`.
    """

    tb_s: float
    tc_s: float
    td_s: float

    def __post_init__(self) -> None:
        require_within("--envelope TB", self.tb_s, _SHORTEST_PART_S, LONGEST_DURATION_S, "s")
        require_within("--envelope TC", self.tc_s, self.tb_s, LONGEST_DURATION_S, "s")
        require_within("--envelope TD", self.td_s, round(self.tc_s + _SHORTEST_PART_S, 6), LONGEST_DURATION_S, "s")
        _require_stationary_part("--envelope", self)

    def __call__(self, times: Floats) -> Floats:
        decay = np.maximum(times - self.tc_s, 0) / (self.td_s - self.tc_s)
        return np.asarray(np.minimum(times / self.tb_s, 1) ** 2 * _FINAL_LEVEL**decay)


@dataclass(frozen=True)
class Exponential:
    """An envelope that peaks at `tp_s` and then decays. Times are in s.

    (x·e^(1 − x))^b with x = t/`tp_s`, until `td_s`.
    """

    tp_s: float
    td_s: float

    def __post_init__(self) -> None:
        require_within("--exponential TP", self.tp_s, _SHORTEST_PART_S, LONGEST_DURATION_S, "s")
        require_within("--exponential TD", self.td_s, round(self.tp_s + _SHORTEST_PART_S, 6), LONGEST_DURATION_S, "s")
        _require_stationary_part("--exponential", self)

    def __call__(self, times: Floats) -> Floats:
        share, last = times / self.tp_s, self.td_s / self.tp_s
        power = math.log(_FINAL_LEVEL) / (math.log(last) + 1 - last)
        return np.asarray((share * np.exp(1 - share)) ** power)


Envelope = Compound | Exponential


def default_envelope(longest_period: float) -> Compound:
    """2, 14 and 25 s, drawn out beyond a period of 4 s so that the plateau holds three of the longest cycles."""
    stretch = max(1.0, longest_period / 4)
    return Compound(2 * stretch, 14 * stretch, 25 * stretch)


def _require_stationary_part(name: str, envelope: Envelope) -> None:
    # Ts counts excursions above a third of the peak, which a motion does not make where its envelope is lower.
    strong = envelope.td_s * float(np.mean(envelope(np.linspace(0, envelope.td_s, 3000)) > 1 / 3))
    if strong < SHORTEST_STATIONARY_S:
        raise InputError(
            "{option} stays above a third of its peak for {strong:.1f} s only, but clause 3.2.3.1.2(3) asks for a "
            "stationary part of 10 s or more: lengthen it.",
            "Đường bao ({option}) chỉ vượt một phần ba giá trị đỉnh trong {strong:.1f} s, trong khi điều 3.2.3.1.2(3) "
            "yêu cầu phần ổn định dài ít nhất 10 s: hãy kéo dài đường bao.",
            option=option(name),
            strong=math.floor(10 * strong) / 10,
        )
