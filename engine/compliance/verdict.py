"""The check: the only code that may call a suite compliant. It sees samples, and nothing of the search."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.compliance.criteria import (
    FEWEST_RECORDS,
    SHORTEST_STATIONARY_S,
    SPECTRUM_FLOOR,
    Combination,
    Criteria,
    Requirement,
)
from engine.compliance.faults import member_faults, repetitions
from engine.motion import Direction, Floats, Motion
from engine.signals.measures import stationary_duration
from engine.spectra import psa, rotd
from engine.text import Text
from engine.units import G

_ROUNDING = 1e-6  # a file with seven digits may miss an exact bound by this much

RuleKey = Literal["count", "pga", "spectrum", "ceiling", "stationary", "usable_period"]

_RULES: dict[RuleKey, tuple[Text, str]] = {
    "count": (Text("Number of accelerograms", "Số giản đồ gia tốc"), "3.2.3.1.2(4)a"),
    "pga": (Text("Mean peak acceleration", "Gia tốc đỉnh trung bình"), "3.2.3.1.2(4)b"),
    "spectrum": (Text("Lowest mean spectrum / target", "Tỷ số nhỏ nhất phổ trung bình / mục tiêu"), "3.2.3.1.2(4)c"),
    "ceiling": (Text("Highest mean spectrum / target", "Tỷ số lớn nhất phổ trung bình / mục tiêu"), ""),
    "stationary": (Text("Shortest stationary part Ts", "Phần ổn định Ts ngắn nhất"), "3.2.3.1.2(3)"),
    "usable_period": (Text("Shortest usable period", "Chu kỳ sử dụng được nhỏ nhất"), ""),
}


@dataclass(frozen=True)
class Member:
    """The motions that act together in one analysis. Ts binds those generated without a scenario.

    `may_ring` vouches for a motion that resonant ground has made nearly a pure tone.
    """

    name: str
    motions: dict[Direction, Motion]
    usable_period_s: float | None = None
    needs_stationary_part: bool = False
    may_ring: bool = False


@dataclass(frozen=True)
class Rule:
    """`required` is a minimum, except for the ceiling. Rules with no clause are the user's or the data's."""

    key: RuleKey
    direction: str
    required: float
    actual: float
    unit: str = ""
    period_s: float | None = None

    @property
    def label(self) -> Text:
        return _RULES[self.key][0]

    @property
    def clause(self) -> str:
        return _RULES[self.key][1]

    @property
    def is_minimum(self) -> bool:
        return self.key != "ceiling"

    @property
    def margin(self) -> float:
        """The room to spare, as a share of the required value. Negative where the rule is broken."""
        return (self.actual / self.required - 1) * (1 if self.is_minimum else -1)

    @property
    def passed(self) -> bool:
        return self.margin >= -_ROUNDING


@dataclass(frozen=True, eq=False)
class Fit:
    """The 5 % spectra (one row a record) and peak accelerations that answer one requirement, in m/s²."""

    requirement: Requirement
    names: tuple[str, ...]
    periods: Floats
    target: Floats
    spectra: Floats
    pgas: Floats

    @property
    def mean(self) -> Floats:
        return np.asarray(self.spectra.mean(axis=0))

    @property
    def ratio(self) -> Floats:
        return self.mean / self.target

    @property
    def delta(self) -> float:
        """δ of the mean: the RMS of (mean/target − 1) over the band."""
        return float(np.sqrt(np.mean((self.ratio - 1) ** 2)))

    @property
    def record_deltas(self) -> Floats:
        return np.asarray(np.sqrt(np.mean((self.spectra / self.target - 1) ** 2, axis=1)))

    @property
    def record_levels(self) -> Floats:
        """Each record's spectrum over the target, averaged over the band."""
        return np.asarray((self.spectra / self.target).mean(axis=1))

    @property
    def summary(self) -> dict[str, object]:
        return {
            "direction": self.requirement.direction,
            "band_s": self.requirement.band,
            "delta_mean": self.delta,
            "delta_records": self.record_deltas.tolist(),
            "lowest_ratio": float(self.ratio.min()),
            "highest_ratio": float(self.ratio.max()),
        }

    @property
    def lift(self) -> float:
        """The common factor that would just meet the rules on the spectrum and on the peak acceleration."""
        reached = min(self.ratio.min() / SPECTRUM_FLOOR, self.pgas.mean() / self.requirement.target.pga)
        return float(1 / reached) if reached > 0 else float("inf")


@dataclass(frozen=True)
class Verdict:
    """`faults` fail the suite whatever its numbers are. `alone` has each direction's own fit, however pairs count."""

    rules: tuple[Rule, ...]
    fits: tuple[Fit, ...]
    faults: tuple[Text, ...]
    alone: tuple[Fit, ...] = ()

    @property
    def compliant(self) -> bool:
        return bool(self.rules) and all(rule.passed for rule in self.rules) and not self.faults


def judge(members: Sequence[Member], criteria: Criteria, faults: Sequence[Text] = ()) -> Verdict:
    """Apply clause 3.2.3.1.2 to each requirement. `faults` are what the caller knows beyond the samples."""
    rules: list[Rule] = []
    fits = []
    for requirement in criteria.requirements:
        acting = [member for member in members if _motions(member, requirement)]
        rules.append(Rule("count", requirement.direction, FEWEST_RECORDS, len(acting)))
        if acting:
            fits.append(fit(acting, requirement, criteria.acceptance.combination))
            rules += _spectral_rules(fits[-1], criteria.acceptance.max_ratio)
            rules += _record_rules(acting, requirement)
    alone = [
        next((found for found in fits if found.requirement == requirement), None) or fit(members, requirement)
        for requirement in criteria.directions
        if any(_motions(member, requirement) for member in members)
    ]
    repeated = repetitions([member.name for member in members], [member.motions for member in members])
    return Verdict(tuple(rules), tuple(fits), (*faults, *_member_faults(members, alone), *repeated), tuple(alone))


def fit(members: Sequence[Member], requirement: Requirement, combination: Combination = "each") -> Fit:
    periods = requirement.check_periods()
    acting = {index: found for index, member in enumerate(members) if (found := _motions(member, requirement))}
    return Fit(
        requirement,
        tuple(members[index].name for index in acting),
        periods,
        requirement.spectrum(periods),
        np.array([combined_spectrum(motions, periods, combination) for motions in acting.values()]),
        np.array([np.mean([motion.pga for motion in motions]) for motions in acting.values()]),
    )


def combined_spectrum(motions: Sequence[Motion], periods: Floats, combination: Combination) -> Floats:
    """The spectrum of one motion, or of a pair."""
    if len(motions) == 1:
        return psa(motions[0], periods)
    if combination == "rotd100":
        return np.asarray(rotd(motions[0], motions[1], periods, [100])[0])
    first, second = (psa(motion, periods) for motion in motions)
    return np.hypot(first, second) if combination == "srss" else (first + second) / 2


def _motions(member: Member, requirement: Requirement) -> list[Motion]:
    """The motions that the requirement judges; none unless the member has them all."""
    found = [motion for direction, motion in member.motions.items() if direction in requirement.direction]
    return found if len(found) == len(requirement.direction) else []


def _spectral_rules(found: Fit, max_ratio: float | None) -> Iterator[Rule]:
    direction, ratio = found.requirement.direction, found.ratio
    yield Rule("pga", direction, found.requirement.target.pga / G, float(found.pgas.mean()) / G, "g")
    yield Rule("spectrum", direction, SPECTRUM_FLOOR, float(ratio.min()), "", float(found.periods[ratio.argmin()]))
    if max_ratio is not None:
        yield Rule("ceiling", direction, max_ratio, float(ratio.max()), "", float(found.periods[ratio.argmax()]))


def _record_rules(members: Sequence[Member], requirement: Requirement) -> Iterator[Rule]:
    synthetic = [m for member in members if member.needs_stationary_part for m in _motions(member, requirement)]
    if synthetic:
        shortest = min(map(stationary_duration, synthetic))
        yield Rule("stationary", requirement.direction, SHORTEST_STATIONARY_S, shortest, "s")
    if usable := [member.usable_period_s for member in members if member.usable_period_s is not None]:
        yield Rule("usable_period", requirement.direction, requirement.band[1], min(usable), "s")


def _member_faults(members: Sequence[Member], alone: Sequence[Fit]) -> Iterator[Text]:
    for found in alone:
        requirement = found.requirement
        acting = [(member, motion) for member in members for motion in _motions(member, requirement)]
        for (member, motion), level in zip(acting, found.record_levels, strict=True):
            name = f"{member.name} ({requirement.direction})"
            yield from member_faults(name, motion, float(level), requirement.band[1], member.may_ring)
