"""What the report's tables and plots both read off a suite."""

from dataclasses import dataclass

import numpy as np

from app.values.suites.suite import Series, Suite, SuiteRecord
from catalog.formats.common.provenance import origin_remark
from catalog.formats.export.layout import Trace
from engine.compliance.criteria import Requirement
from engine.compliance.verdict import combined_spectrum
from engine.motion import Floats, Motion


@dataclass(frozen=True)
class Component:
    """One series of a suite, with its record and that record's number, from 1."""

    number: int
    chosen: SuiteRecord
    series: Series

    @property
    def trace(self) -> Trace:
        return Trace(self.number, self.series.direction, self.series.motion, origin_remark(self.chosen.record))

    @property
    def is_fitted(self) -> bool:
        """Whether its spectrum was shaped to the target, which a simulated one's never is."""
        return self.chosen.record.origin in ("matched", "generated")

    @property
    def seed_factor(self) -> float:
        """How the matching, and then the suite, scaled the seed."""
        derivation = self.chosen.record.derivation
        made = derivation.parameters.get("components", {}).get(self.series.role, {}) if derivation else {}
        return float(made.get("seed_factor", 1.0)) * self.series.scale_factor

    @property
    def seed(self) -> Motion | None:
        """A matched component's motion before matching, times `seed_factor`."""
        before = self.series.before
        return before.scaled(self.seed_factor) if before and self.chosen.record.origin == "matched" else None


def components_of(suite: Suite) -> list[Component]:
    return [
        Component(number, chosen, series) for number, chosen in enumerate(suite.records, 1) for series in chosen.series
    ]


def is_surface_response(suite: Suite) -> bool:
    """Whether its motions came out of a site response analysis."""
    return any(each.record.derivation and each.record.derivation.method == "site-response" for each in suite.records)


def is_supplied(suite: Suite) -> bool:
    """Whether its motions were handed in for a check, and not chosen or made here."""
    return suite.kind == "checked" and not is_surface_response(suite)


def spectra_of(suite: Suite, requirement: Requirement, periods: Floats) -> Floats:
    """The spectra that answer a requirement, at any periods: one row a record, in m/s²."""
    acting = [
        [motions[direction] for direction in motions if direction in requirement.direction]
        for motions in (record.motions for record in suite.records)
        if set(requirement.direction) <= set(motions)
    ]
    if not periods.size:
        return np.empty((len(acting), 0))
    return np.array([combined_spectrum(motions, periods, suite.basis.acceptance.combination) for motions in acting])
