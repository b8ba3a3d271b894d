"""The design basis: everything that a suite is judged against."""

from dataclasses import dataclass, field

from app.values.site import Hazard
from app.values.structure import Structure
from engine.criteria import Acceptance, Criteria, Requirement
from engine.errors import InputError
from engine.motion import Direction
from engine.target import TableSpectrum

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
        return Criteria(tuple(map(self._requirement, self.directions)), self.acceptance)

    def _requirement(self, direction: Direction) -> Requirement:
        target = self.hazard.vertical if direction == "Z" else self.hazard.horizontal
        if target is None:
            raise InputError(
                "With --target, verticals need a target file of their own: --target-z.",
                "Khi dùng phổ mục tiêu từ tệp, thành phần thẳng đứng cần một tệp phổ riêng.",
            )
        return Requirement(direction, target, self.structure.band(direction))
