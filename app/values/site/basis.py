"""The design basis: everything that a suite is judged against."""

from dataclasses import dataclass, field

from app.values.site.site import Hazard
from app.values.site.structure import Structure
from engine.compliance.criteria import Acceptance, Criteria, Requirement
from engine.motion import Direction
from engine.site.target import TableSpectrum

DIRECTIONS: tuple[Direction, ...] = ("X", "Y", "Z")


@dataclass(frozen=True)
class Basis:
    hazard: Hazard
    structure: Structure
    directions: tuple[Direction, ...] = ("X",)
    acceptance: Acceptance = field(default_factory=Acceptance)

    def __post_init__(self) -> None:
        for requirement in self.criteria.directions:
            if isinstance(requirement.target, TableSpectrum):
                requirement.target.require_cover(requirement.band)

    @property
    def criteria(self) -> Criteria:
        asked = (Requirement(each, self.hazard.target_of(each), self.structure.band(each)) for each in self.directions)
        return Criteria(tuple(asked), self.acceptance)
