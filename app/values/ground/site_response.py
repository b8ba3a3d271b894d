"""A site response analysis: what is asked, and what comes of it."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from app.values.ground.borehole import Borehole, SoilColumn
from app.values.suites.suite import Suite
from catalog.model.record import Record
from engine.errors import InputError, require_within
from engine.ground.column import Column, Rock
from engine.ground.response import ColumnResponse, Profile
from engine.motion import Direction, Floats, Motion
from engine.periods import DISPLAY_PERIODS, LONGEST_PERIOD_S, log_periods
from engine.site.target import CodeSpectrum
from engine.structural.statistics import DesignRule
from engine.text import Text
from engine.units import G

PERIODS = np.union1d(DISPLAY_PERIODS, [float(f"{each:.3g}") for each in log_periods((0.01, LONGEST_PERIOD_S), 50)])
"""Of the 5 % spectra, in s: from 0 to the longest that a band can need, so that their mean can serve as a target."""
MOST_DEPTHS = 50


@dataclass(frozen=True)
class SiteResponseRequest:
    """The rock under the borehole, the water table (at the surface if None), and what is wanted. Damping is a fraction.

    `depths_m` get results and within motions of their own. A `linear` soil keeps Gmax, with `soil_damping` or else its
    small-strain damping. `as_rock` insists on motions that were made for soil.
    `unit`, `dt` and `scale_pga_g` are for files.
    """

    rock_vs_m_s: float = Rock.vs_m_s
    water_table_m: float | None = None
    depths_m: tuple[float, ...] = ()
    periods_s: tuple[float, ...] = ()
    linear: bool = False
    soil_damping: float | None = None
    rock_damping: float = Rock.damping
    rock_unit_weight_kn_m3: float = Rock.unit_weight_kn_m3
    as_rock: bool = False
    unit: str | None = None
    dt: float | None = None
    scale_pga_g: float | None = None
    iterations: int = 100

    def __post_init__(self) -> None:
        for name, value, low, high, unit in (
            ("--rock-vs", self.rock_vs_m_s, 150, 1e5, "m/s"),
            ("--water-table", self.water_table_m, 0, 1000, "m"),
            ("--soil-damping", self.soil_damping and 100 * self.soil_damping, 0.2, 40, "%"),
            ("--rock-damping", 100 * self.rock_damping, 0, 20, "%"),
            ("--rock-unit-weight", self.rock_unit_weight_kn_m3, 10, 35, "kN/m³"),
            ("--scale-pga", self.scale_pga_g, 1e-4, 3, "g"),
            ("--iterations", self.iterations, 1, 1000, ""),
            *(("--periods", period, 0, 1000, "s") for period in self.periods_s),
        ):
            if value is not None:
                require_within(name, value, low, high, unit)
        if self.soil_damping is not None and not self.linear:
            raise InputError(
                "{--soil-damping} goes with {--linear}: otherwise the damping follows the strain.",
                "{--soil-damping} chỉ dùng cùng {--linear}: nếu không, tỷ số cản phụ thuộc vào biến dạng.",
            )
        if len(self.depths_m) > MOST_DEPTHS:
            raise InputError(
                "{--depths} takes at most {n} depths.", "{--depths} nhận tối đa {n} độ sâu.", n=MOST_DEPTHS
            )

    @property
    def rock(self) -> Rock:
        return Rock(self.rock_vs_m_s, self.rock_unit_weight_kn_m3, self.rock_damping)


@dataclass(frozen=True, eq=False)
class RockMotion:
    """One horizontal outcrop motion, with `scale_factor` applied. Those of one `number` act together."""

    number: int
    direction: Direction
    record: Record
    label: str
    scale_factor: float
    motion: Motion


@dataclass(frozen=True, eq=False)
class Analysis:
    """One rock motion through the column. `within` has the motion at each depth in m, the rock's among them.

    The spectra are in g, at the result's `periods_s`.
    """

    rock: RockMotion
    response: ColumnResponse
    within: dict[float, Motion]
    rock_psa_g: Floats
    surface_psa_g: Floats

    @property
    def name(self) -> str:
        """As exported files are named: GM1X."""
        return f"GM{self.rock.number}{self.rock.direction}"

    @property
    def peak_strain(self) -> float:
        return float(self.response.profile.peak_strain.max())


@dataclass(frozen=True, eq=False)
class DirectionResponse:
    """The analyses of one direction. By clause 4.3.3.4.3, design takes their mean only if seven of them differ."""

    direction: Direction
    analyses: tuple[Analysis, ...]
    design_rule: DesignRule
    copies: int = 0

    def mean(self, value: Callable[[Analysis], Floats]) -> Floats:
        return np.asarray(np.mean([value(each) for each in self.analyses], axis=0))

    def design(self, value: Callable[[Analysis], Floats]) -> Floats:
        if self.design_rule == "mean":
            return self.mean(value)
        return np.asarray(np.max([value(each) for each in self.analyses], axis=0))

    @property
    def rock_psa_g(self) -> Floats:
        return self.mean(lambda each: each.rock_psa_g)

    @property
    def surface_psa_g(self) -> Floats:
        return self.mean(lambda each: each.surface_psa_g)


@dataclass(frozen=True, eq=False)
class SiteResponse:
    """`faults` forbid design from it, `warnings` call for judgement, and `assumptions` state every default used.

    `suite` is the rock suite, where the motions came as one. `soil` is None for a borehole of less than 30 m.
    """

    request: SiteResponseRequest
    borehole: Borehole
    column: Column
    periods_s: Floats
    analyses: tuple[Analysis, ...]
    directions: tuple[DirectionResponse, ...]
    suite: Suite | None = None
    soil: SoilColumn | None = None
    command: str = ""
    faults: tuple[Text, ...] = ()
    warnings: tuple[Text, ...] = ()
    assumptions: tuple[Text, ...] = ()

    @property
    def usable(self) -> bool:
        return not self.faults

    @cached_property
    def site_period_s(self) -> float:
        """At small strain."""
        return self.column.period()

    @property
    def mean_surface_psa_g(self) -> Floats:
        """Over all the analyses, at `periods_s`."""
        return np.asarray(np.mean([each.surface_psa_g for each in self.analyses], axis=0))

    @property
    def code_spectrum(self) -> CodeSpectrum | None:
        """The code's own spectrum for this ground at the rock suite's site, where there is one."""
        target = self.suite.basis.hazard.horizontal if self.suite else None
        if not isinstance(target, CodeSpectrum) or self.soil is None or self.soil.likely_s1:
            return None
        return replace(target, ground=self.soil.ground)

    def places_of(self, periods_s: tuple[float, ...]) -> list[int]:
        return [int(place) for place in np.searchsorted(self.periods_s, periods_s)]

    def shown(self, analysis: Analysis) -> Profile:
        """At the depths asked for, or else in every sublayer."""
        return analysis.response.at_depths if self.request.depths_m else analysis.response.profile

    def document(self) -> dict[str, Any]:
        """As JSON holds it. Strain and damping are fractions."""
        places = self.places_of(self.request.periods_s) or list(range(self.periods_s.size))

        def spectra(rock: Floats, surface: Floats) -> dict[str, Any]:
            columns = {"periods_s": self.periods_s, "rock_psa_g": rock, "surface_psa_g": surface}
            return {key: each[places].tolist() for key, each in (columns | {"amplification": surface / rock}).items()}

        records = [
            {"name": each.rock.record.name, "analysis": each.name, "direction": each.rock.direction}
            | {"component": each.rock.label, "scale_factor": each.rock.scale_factor}
            | {"converged": each.response.converged, "iterations": each.response.iterations}
            | {"rock_pga_g": each.rock.motion.pga / G, "surface_pga_g": each.response.surface.pga / G}
            | {"site_period_s": each.response.period, "largest_strain": each.peak_strain}
            | spectra(each.rock_psa_g, each.surface_psa_g)
            | _listed(profile_values(self.shown(each)))
            | {"profile": _listed(profile_values(each.response.profile))}
            for each in self.analyses
        ]
        directions = [
            {"direction": each.direction, "analyses": len(each.analyses), "design_rule": each.design_rule}
            | {"site_period_s": float(np.mean([one.response.period for one in each.analyses]))}
            | spectra(each.rock_psa_g, each.surface_psa_g)
            | _listed(self.mean_profile(each))
            | {"design_strain": each.design(lambda one: self.shown(one).peak_strain).tolist()}
            for each in self.directions
        ]
        remarks = {"faults": self.faults, "warnings": self.warnings, "assumptions": self.assumptions}
        return {
            "usable": self.usable,
            "method": "linear" if self.request.linear else "equivalent-linear",
            "site_period_s": self.site_period_s,
            "rock_depth_m": self.column.depth,
            "rock": asdict(self.column.rock),
            "water_table_m": self.request.water_table_m or 0.0,
            "borehole": self.borehole.name,
            "layers": [asdict(layer) for layer in self.borehole.layers],
            "suite_compliant": None if self.suite is None else self.suite.compliant,
            **{key: [each.en for each in said] for key, said in remarks.items()},
            "vi": {key: [each.vi for each in said] for key, said in remarks.items()},
            "command": self.command,
            "directions": directions,
            "records": records,
        }

    def mean_profile(self, direction: DirectionResponse) -> dict[str, Floats]:
        """`profile_values` at the depths shown, averaged over a direction's analyses."""
        values = [profile_values(self.shown(each)) for each in direction.analyses]
        means = {key: np.mean([each[key] for each in values], axis=0) for key in values[0]}
        return means | {"depths_m": values[0]["depths_m"]}


def profile_values(profile: Profile) -> dict[str, Floats]:
    """By the names, and in the units, that leave the program."""
    return {
        "depths_m": profile.depths,
        "peak_strain": profile.peak_strain,
        "peak_acceleration_g": profile.peak_acceleration / G,
        "shear_modulus_mpa": profile.modulus / 1e6,
        "modulus_ratio": profile.modulus_ratio,
        "damping": profile.damping,
    }


def _listed(columns: dict[str, Floats]) -> dict[str, Any]:
    return {key: values.tolist() for key, values in columns.items()}
