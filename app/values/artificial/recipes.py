"""How a record is to be generated."""

from dataclasses import dataclass

from engine.errors import InputError
from engine.generation.envelopes import Envelope
from engine.generation.regression import Scenario
from engine.simulation import scenario
from engine.site.sources import Source

# The lower bound of ground A, as in the thesis, and about the geometric middle of the others. E is taken as C.
TYPICAL_VS30 = {"A": 800.0, "B": 540.0, "C": 255.0, "D": 160.0, "E": 255.0}


@dataclass(frozen=True)
class FourierRecipe:
    """Generation by Fourier phase differences, fitted to the target spectrum.

    With no `envelope`, one is chosen that gives Ts ≥ 10 s and suits the band.
    """

    envelope: Envelope | None = None


@dataclass(frozen=True)
class WaveletRecipe(Scenario):
    """Yamamoto and Baker's (2013) model, for a moment magnitude, distances in km and Vs30 in m/s.

    Unless `matched`, the motions are left as the model gives them. `source` names the earthquake.
    """

    matched: bool = True
    source: str | None = None

    @classmethod
    def for_source(cls, source: Source, ground: str | None, vs30_m_s: float | None = None) -> "WaveletRecipe":
        """Rrup is taken as the epicentral distance, and Vs30, unless given, as typical of the ground type."""
        vs30 = site_vs30(ground, vs30_m_s)
        return cls(source.magnitude, source.distance_km, round(source.hypocentral_km, 2), vs30, source=source.name)


@dataclass(frozen=True)
class StochasticRecipe(scenario.Scenario):
    """Motions simulated for moment magnitude `magnitude`, `rrup_km` and `vs30_m_s`, never matched.

    `source` names the earthquake.
    """

    source: str | None = None

    @classmethod
    def for_source(cls, source: Source, ground: str | None, vs30_m_s: float | None = None) -> "StochasticRecipe":
        """Rrup is taken as the epicentral distance, but at least 1 km, and Vs30 as typical of the ground type."""
        rrup = max(source.distance_km, scenario.DISTANCES_KM[0])
        return cls(source.magnitude, rrup, site_vs30(ground, vs30_m_s), source.name)


Recipe = FourierRecipe | WaveletRecipe


def site_vs30(ground: str | None, vs30_m_s: float | None) -> float:
    if vs30_m_s is not None:
        return vs30_m_s
    if ground not in TYPICAL_VS30:
        raise InputError(
            "The wavelet-packet model needs the site's Vs30: give --site-vs30 or --ground.",
            "Mô hình gói wavelet cần Vs30 của địa điểm: hãy nhập Vs30 hoặc loại nền.",
        )
    return TYPICAL_VS30[ground]
