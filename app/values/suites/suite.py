"""A suite: its records with their samples as exported, and the verdict on those samples."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib import metadata
from typing import Literal

import numpy as np

from app.values.selection.request import SelectionRequest
from app.values.site.basis import Basis
from app.values.suites.suitability import Suitability, Window
from catalog.model.record import Record
from engine.compliance.criteria import RECORDS_FOR_MEAN_RESPONSE
from engine.compliance.verdict import Member, Verdict, judge
from engine.motion import Direction, Motion, Role
from engine.signals.measures import Measures, correlation, measure
from engine.text import Text
from engine.units import G

Kind = Literal["selected", "checked", "matched", "generated"]
Stated = Literal["file", "option", "sheet"]

EXPORTED_DIGITS = 9


def as_exported(motion: Motion) -> Motion:
    """The very numbers that a series file holds: from zero, and in g to nine digits of the peak."""
    in_g = motion.acceleration / G
    if motion.pga > 0:
        in_g = np.round(in_g, EXPORTED_DIGITS - 1 - math.floor(math.log10(motion.pga / G)))
    return Motion((np.r_[0.0, in_g] if in_g[0] else in_g) * G + 0.0, float(f"{motion.dt:.12g}"))


@dataclass(frozen=True)
class SeriesSource:
    """How a checked file was read, and what stated each fact. With no `factor_from`, it was taken as it stands.

    `doubts` tell of what else the file holds, such as another worksheet.
    """

    file: str
    unit: str
    unit_from: Stated
    step_from: Stated
    factor_from: Stated | None = None
    doubts: tuple[Text, ...] = ()


@dataclass(frozen=True)
class Series:
    """One component in one direction. `motion` has `scale_factor` applied.

    `source_checksum` is that of the record's unscaled samples. `before` is a matched component's seed, unscaled.
    """

    direction: Direction
    motion: Motion
    scale_factor: float = 1.0
    role: Role = "H1"
    label: str = ""
    source_checksum: str = ""
    before: Motion | None = None
    source: SeriesSource | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "motion", as_exported(self.motion))

    @cached_property
    def measures(self) -> Measures:
        return measure(self.motion)

    @property
    def has_known_factor(self) -> bool:
        return self.source is None or self.source.factor_from is not None


@dataclass(frozen=True)
class TwoStepRow:
    """A record's line in the two-step method's table. The ratios are target/spectrum, and f1 is their mean."""

    mean_ratio: float
    standard_deviation: float
    variation: float
    f1: float
    f2: float


@dataclass(frozen=True)
class SuiteRecord:
    """`record` describes it; read back from a folder or a saved suite, it has no channels and no id."""

    record: Record
    series: tuple[Series, ...]
    scenario: str | None = None
    two_step: TwoStepRow | None = None
    has_known_status: bool = True

    @classmethod
    def of(
        cls, record: Record, uses: dict[Direction, tuple[Role, float]], parent: Record | None = None
    ) -> "SuiteRecord":
        """`uses` gives each direction its component and factor. `parent` is the seed of a matched record."""
        series = []
        for direction, (role, factor) in uses.items():
            channel = record.channels[role]
            before = parent.channels[role].motion if parent and role in parent.channels else None
            motion = channel.motion
            series.append(
                Series(direction, motion.scaled(factor), factor, role, channel.label, motion.checksum(), before)
            )
        return cls(record, tuple(series))

    @property
    def name(self) -> str:
        return self.record.name

    @property
    def scale_factor(self) -> float:
        """The horizontal factor, where there is a horizontal."""
        return self.series[0].scale_factor

    @property
    def motions(self) -> dict[Direction, Motion]:
        return {series.direction: series.motion for series in self.series}

    @cached_property
    def correlation(self) -> float | None:
        motions = self.motions
        return correlation(motions["X"], motions["Y"]) if {"X", "Y"} <= motions.keys() else None

    @property
    def is_from_files(self) -> bool:
        return any(series.source for series in self.series)

    @property
    def member(self) -> Member:
        derivation = self.record.derivation
        without_scenario = derivation is not None and derivation.method == "fourier"
        # The usable period is no rule of the code, so it only draws a caution where the files are somebody else's.
        usable_period_s = None if self.is_from_files else self.record.metadata.usable_period_s
        is_approved = self.record.status == "approved" and not self.record.is_artificial
        may_ring = is_approved or (derivation is not None and derivation.method == "site-response")
        return Member(self.name, self.motions, usable_period_s, without_scenario, may_ring)

    def rescaled(self, factor: float, directions: tuple[Direction, ...]) -> "SuiteRecord":
        series = tuple(
            replace(each, motion=each.motion.scaled(factor / each.scale_factor), scale_factor=factor)
            if each.direction in directions
            else each
            for each in self.series
        )
        return replace(self, series=series, two_step=None)


@dataclass(frozen=True)
class Suite:
    """Scaled records with the basis that they are judged against. Their motions are in m/s², factors applied.

    The verdict is never stored or set: it always follows from the samples held here.

    `faults` fail the suite whatever its spectra, `notes` tell how it came about, and `command` reproduces it.
    """

    kind: Kind
    basis: Basis
    records: tuple[SuiteRecord, ...]
    command: str = ""
    notes: tuple[Text, ...] = ()
    faults: tuple[Text, ...] = ()
    request: SelectionRequest | None = None
    version: str = field(default_factory=lambda: metadata.version("giatoc"))
    stated_suitability: Suitability | None = None

    @cached_property
    def suitability(self) -> Suitability:
        """What the review holds the records against. Records generated for a scenario are held against that."""
        found = self.stated_suitability or Suitability.of(self.basis.hazard, self.request)
        made = (each.record for each in self.records if self.kind == "generated" and not self.stated_suitability)
        magnitudes = {
            each.metadata.magnitude for each in made if each.derivation and each.derivation.method != "fourier"
        }
        windows = tuple(Window((each - 0.5, each + 0.5)) for each in sorted(filter(None, magnitudes)))
        return replace(found, windows=windows) if windows else found

    @cached_property
    def verdict(self) -> Verdict:
        return judge([record.member for record in self.records], self.basis.criteria, self.faults)

    @property
    def compliant(self) -> bool:
        return self.verdict.compliant

    @property
    def design_value(self) -> Literal["mean", "worst"]:
        """Which response design takes, by clause 4.3.3.4.3."""
        fewest = min(rule.actual for rule in self.verdict.rules if rule.key == "count")
        return "mean" if fewest >= RECORDS_FOR_MEAN_RESPONSE else "worst"
