"""From chosen records and their factors to a suite."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from app.values.selection.command_line import select_command
from app.values.selection.request import DEFAULT_SCALE
from app.values.suites.suite import Suite, SuiteRecord, TwoStepRow
from app.workflows.selection.job import Job, Scale
from app.workflows.selection.screening import Candidates, Stage, within
from catalog.model.filters import range_in_words, written_range
from catalog.model.record import Record
from engine.compliance.verdict import Member
from engine.motion import Direction, Floats, Role
from engine.selection.problem import Indices
from engine.text import Text, text

FACTOR_DIGITS = 4  # few enough to type by hand


@dataclass(frozen=True)
class Pick:
    """A record with the component that acts in each direction. `seed` is given for one that was just matched."""

    record: Record
    roles: dict[Direction, Role]
    seed: Record | None = None

    @property
    def member(self) -> Member:
        channels = self.record.channels
        return Member(self.record.name, {direction: channels[role].motion for direction, role in self.roles.items()})


def picks_of(job: Job, candidates: Candidates, chosen: Indices) -> list[Pick]:
    records = job.records(job.pool.record_ids[candidates.lines[chosen]])
    return [
        Pick(record, candidates.roles(candidate, job.basis.directions))
        for record, candidate in zip(records, chosen, strict=True)
    ]


def round_up(factor: float) -> float:
    unit = 10.0 ** (math.floor(math.log10(factor)) + 1 - FACTOR_DIGITS)
    return float(f"{math.ceil(factor / unit - 1e-6) * unit:.{FACTOR_DIGITS}g}")


def assemble(
    job: Job,
    picks: Sequence[Pick],
    factors: Floats,
    scale: Scale,
    kinds: Indices,
    stages: Sequence[Stage],
    table: Sequence[TwoStepRow] = (),
) -> Suite:
    """`factors` has a row for the horizontals and one for the verticals; `kinds` is the kind of each pick's slot.

    Recordings come first, and within a scenario the catalog's order holds.
    """
    records = []
    for pick, column, kind, row in zip_longest(picks, factors.T, kinds, table):
        horizontal, vertical = (
            scale[1] if factor <= scale[1] < round_up(factor) else round_up(factor) for factor in column
        )
        uses = {
            direction: (role, vertical if direction == "Z" else horizontal) for direction, role in pick.roles.items()
        }
        chosen = SuiteRecord.of(pick.record, uses, _seed(job, pick))
        records.append(replace(chosen, scenario=_scenario(job, pick.record, int(kind)), two_step=row))
    records.sort(key=lambda each: (each.record.is_artificial, each.scenario or "", job.id_of(each.record) or math.inf))
    notes = tuple(_notes(job, records, stages))
    return Suite("selected", job.basis, tuple(records), select_command(job.request), notes, request=job.request)


def with_notes(suite: Suite, *notes: Text) -> Suite:
    """With these before its own. The samples are the same, so their verdict is not worked out again."""
    noted = replace(suite, notes=tuple(dict.fromkeys((*notes, *suite.notes))))
    vars(noted)["verdict"] = suite.verdict
    return noted


def _seed(job: Job, pick: Pick) -> Record | None:
    derivation = pick.record.derivation
    if pick.seed or pick.record.origin != "matched" or derivation is None or derivation.parent_id is None:
        return pick.seed
    return job.records([derivation.parent_id])[0]


def _scenario(job: Job, record: Record, kind: int) -> str | None:
    scenarios = job.request.scenarios
    magnitude = np.array(record.metadata.magnitude, dtype=float)
    distance = np.array((record.metadata.distance or [None])[0], dtype=float)
    own = [each for each in scenarios if within(magnitude, each.magnitude) and within(distance, each.distance_km)]
    scenario = scenarios[kind] if kind < len(scenarios) else next(iter(own), None)
    return f"M {written_range(scenario.magnitude)}, R {written_range(scenario.distance_km)} km" if scenario else None


def _notes(job: Job, records: Sequence[SuiteRecord], stages: Sequence[Stage]) -> Iterator[Text]:
    request = job.request
    lowest = min(series.scale_factor for record in records for series in record.series)
    if request.limits.scale is None and lowest < DEFAULT_SCALE[0] and "scale" not in job.forbidden:
        yield text(
            "Factors from 0.2 gave no suite within 1.30 of the target, so the floor was dropped to 0.02. The "
            "smallest factor is {lowest}: these records come from much stronger shaking than the site's.",
            "Với hệ số từ 0,2 trở lên không có bộ nào nằm dưới 1,30 lần phổ mục tiêu nên cận dưới được hạ xuống 0,02. "
            "Hệ số nhỏ nhất là {lowest}: các bản ghi này có rung động mạnh hơn nhiều so với địa điểm.",
            lowest=lowest,
        )
    for stage in stages:
        if stage.unknown:
            yield text(
                "{count} recording(s) failed the filter “{filter}” because their value is unknown.",
                "{count} bản ghi bị loại bởi điều kiện “{filter}” do không rõ giá trị.",
                count=stage.unknown,
                filter=stage.label,
            )
    if request.source and not request.scenarios:
        yield text(
            "For the source {name} (M {magnitude}, {distance} km), records were taken from M {magnitudes} "
            "and {distances} km.",
            "Với nguồn {name} (M {magnitude}, {distance} km), bản ghi được lấy trong khoảng M {magnitudes} "
            "và {distances} km.",
            name=request.source.name,
            magnitude=request.source.magnitude,
            distance=request.source.distance_km,
            magnitudes=range_in_words(job.filters.ranges["magnitude"]),
            distances=range_in_words(job.filters.ranges["distance_km"]),
        )
    if job.pins and (job.filters.ranges or request.scenarios or any(stage.label.en[:2] == "--" for stage in stages)):
        yield Text("Pinned records were taken whatever the filters say.", "Bản ghi được ghim không qua bộ lọc.")
