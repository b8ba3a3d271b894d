"""What matching and generation share: describing a new record, making many, and storing them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from app.values.artificial.production import COMPARED_MEASURES, Made, Production, Seed, comparisons
from app.values.site.basis import Basis
from app.values.suites.suite import Suite, SuiteRecord
from app.workflows.artificial.seeds import copy_faults, kinship_faults
from app.workflows.suites.delivery import Delivery
from app.workflows.suites.retiming import retimed
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from catalog.model.record import Derivation, Record
from engine.errors import NotAchievedError
from engine.generation.fitting import TOLERANCE as GENERATION_TOLERANCE
from engine.matching import TOLERANCE, Misfit, Tolerance
from engine.motion import Direction, Motion, Role
from engine.parallel import Progress, map_in_threads
from engine.signals.measures import measure
from engine.signals.quality import is_tonal
from engine.text import Text, join_texts, text

LONGEST_SEED_S = 1000.0


@dataclass(frozen=True)
class Component:
    """A finished component. `facts` are JSON values to keep with it."""

    role: Role
    motion: Motion
    misfit: Misfit
    faults: tuple[Text, ...]
    facts: dict[str, Any] = field(default_factory=dict)


def assemble(
    metadata: Metadata,
    derivation: Derivation,
    components: Mapping[Direction, Component],
    basis: Basis,
    parent: Record | None = None,
) -> Made:
    """The record, with each component's target, band and misfit. By default it is usable as far as it was fitted."""
    described, channels = {}, {}
    for direction, component in components.items():
        requirement, role = basis.criteria.of(direction), component.role
        described[role] = {
            "target": asdict(requirement.target),
            "band_s": list(requirement.band),
            "misfit": asdict(component.misfit),
            **component.facts,
        }
        if parent:
            before = measure(parent.channels[role].motion)
            described[role]["before"] = {name: getattr(before, name) for name in COMPARED_MEASURES}
        channels[role] = Channel(component.motion, role, parent.channels[role].label if parent else "")
    failed = any(component.faults for component in components.values())
    longest = max(basis.criteria.of(direction).band[1] for direction in components)
    record = Record(
        replace(
            metadata,
            name=f"{metadata.name}{'_FAILED' * failed}",
            usable_period_s=metadata.usable_period_s or longest,
            corrected=True,
        ),
        channels,
        replace(
            derivation,
            parameters=derivation.parameters | {"components": described},
            parent_id=parent.id if parent else None,
            parent_name=parent.name if parent else None,
        ),
        status="rejected" if failed else "unreviewed",
        family_id=parent.family_id if parent else None,
    )
    faults = tuple(
        text("{name} ({axis}): {fault}.", "{name} ({axis}): {fault}.", name=record.name, axis=direction, fault=fault)
        for direction, component in components.items()
        for fault in component.faults
    )
    uses = {direction: (component.role, 1.0) for direction, component in components.items()}
    return Made(SuiteRecord.of(record, uses, parent), faults)


def inherited(parent: Metadata, name: str) -> Metadata:
    """What stays true of a recording once its spectrum has been changed."""
    return replace(
        parent,
        name=name,
        external_id=None,
        pulse=None,
        pulse_period_s=None,
        pulse_computed=None,
        usable_period_s=None,
        notes=None,
    )


def require_usable(seed: Motion) -> None:
    """Raises NotAchievedError for what is no earthquake's motion."""
    if is_tonal(seed):
        raise NotAchievedError(
            "The seed is a few pure tones (sine waves), not an earthquake's motion.",
            "Bản ghi gốc chỉ gồm vài dao động điều hòa (sóng sin), không phải chuyển động của động đất.",
        )
    if seed.duration > LONGEST_SEED_S:
        raise NotAchievedError(
            "The seed lasts {duration:.0f} s, and at most {longest:.0f} s are taken: check its step, or trim it.",
            "Bản ghi gốc dài {duration:.0f} s, vượt mức {longest:.0f} s: hãy kiểm tra bước thời gian hoặc cắt bớt.",
            duration=seed.duration,
            longest=LONGEST_SEED_S,
        )


def produce(empty: Suite, make: Callable[[int], Made], seeds: Sequence[Seed | None], progress: Progress) -> Production:
    """Fill the suite with make(0), make(1), ..., one for each of `seeds`. One that cannot be made stops no other.

    Seeds that are one motion are a failure too: what is made of them may no longer show it.
    """

    def attempt(index: int) -> Made | Text:
        try:
            return make(index)
        except NotAchievedError as error:
            seed = seeds[index]
            return text("{name}: {cause}", "{name}: {cause}", name=seed.name if seed else index + 1, cause=error.text)

    records, parents = [], []
    failures: list[Text] = []
    progress(0, len(seeds))
    for done, (seed, made) in enumerate(zip(seeds, map_in_threads(attempt, range(len(seeds))), strict=True), 1):
        if isinstance(made, Text):
            failures.append(made)
        else:
            failures += made.faults
            records.append(_never_stored(made.chosen) if made.faults else made.chosen)
            parents.append(None if made.faults else seed)
        progress(done, len(seeds))
    if not records:
        raise NotAchievedError(join_texts(failures))
    given = [seed for seed in seeds if seed]
    failures += copy_faults(given)
    acting = {series.direction for chosen in records for series in chosen.series}
    basis = replace(empty.basis, directions=tuple(each for each in empty.basis.directions if each in acting))
    suite = replace(empty, basis=basis, records=tuple(records), faults=(*failures, *kinship_faults(given)))
    return Production(suite, tuple(failures), tuple(parents))


def retimed_production(production: Production, delivery: Delivery) -> Production:
    """On the step and length that are to be delivered. A component that this takes out of tolerance is a failure."""
    suite, changes = retimed(production.suite, delivery.step_s, delivery.length_s)
    if not changes:
        return production
    tolerances = {chosen.name: _tolerance(chosen.record) for chosen in suite.records}
    lapses = [
        text(
            "{name} ({axis}) is out of tolerance on the exported step, by {worst:.1%}: use a finer {--export-dt}.",
            "{name} ({axis}) vượt dung sai với bước thời gian xuất, lệch tới {worst:.1%}: hãy chọn bước nhỏ hơn.",
            name=found.name,
            axis=found.direction,
            worst=found.misfit.worst,
        )
        for found in comparisons(suite)
        # The rule on PGA is the suite's: a peak that falls between the new samples fails no single record.
        if (tolerance := tolerances[found.name]) and tolerance.share_used(found.misfit) > 1
    ]
    suite = replace(suite, faults=(*suite.faults, *lapses))
    return replace(production, suite=suite, failures=(*production.failures, *lapses))


def _tolerance(record: Record) -> Tolerance | None:
    """None for a record that has failed already, or was never meant to fit."""
    derivation = record.derivation
    if derivation is None or record.status == "rejected" or not derivation.parameters.get("matched", True):
        return None
    if record.origin == "generated":
        return GENERATION_TOLERANCE
    return TOLERANCE["frequency" if derivation.method == "frequency-matching" else "time"]


def _never_stored(chosen: SuiteRecord) -> SuiteRecord:
    """Its series stay in the suite, to be looked at; without channels it cannot enter the catalog."""
    return replace(chosen, record=replace(chosen.record, channels={}))
