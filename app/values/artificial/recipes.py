"""How a record is to be generated."""

from dataclasses import dataclass

from engine.errors import InputError
from engine.generation.envelopes import Envelope
from engine.generation.regression import Scenario
from engine.simulation import scenario
from engine.site.sources import Source
from engine.text import Text, text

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

    If `matched`, the motions take the target's spectrum and the usual duration of such an earthquake; otherwise
    they are left as the model gives them. `source` names the earthquake.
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

    @property
    def warnings(self) -> tuple[Text, ...]:
        """One for each value outside the range over which the simulation was validated."""
        ranges = (
            ("M", self.magnitude, scenario.VALIDATED_MAGNITUDES, ""),
            ("Rrup", self.rrup_km, scenario.VALIDATED_DISTANCES_KM, " km"),
            ("Vs30", self.vs30_m_s, scenario.VALIDATED_VS30S_M_S, " m/s"),
        )
        return tuple(
            text(
                "{name} {value}{unit} is outside the {low} to {high}{unit} over which the simulation was validated.",
                "{name} = {value}{unit} nằm ngoài phạm vi {low} đến {high}{unit} mà phép mô phỏng đã được kiểm chứng.",
                name=name,
                value=value,
                low=low,
                high=high,
                unit=unit,
            )
            for name, value, (low, high), unit in ranges
            if not low <= value <= high
        )


Recipe = FourierRecipe | WaveletRecipe | StochasticRecipe


def site_vs30(ground: str | None, vs30_m_s: float | None) -> float:
    if vs30_m_s is not None:
        return vs30_m_s
    if ground not in TYPICAL_VS30:
        raise InputError(
            "The earthquake's motion depends on the site's Vs30: give {--site-vs30} or {--ground}.",
            "Chuyển động của động đất phụ thuộc Vs30 của địa điểm: hãy nhập {--site-vs30} hoặc {--ground}.",
        )
    return TYPICAL_VS30[ground]
