"""Matching recordings to the target spectrum. Nothing is stored here."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from app.values.artificial.command_line import match_command
from app.values.artificial.production import Made, MatchRequest, Production, Seed
from app.values.site.basis import Basis
from app.values.suites.suite import Suite
from app.workflows.artificial.production import Component, assemble, inherited, produce, require_usable
from app.workflows.artificial.seeds import CatalogOrOpener, directions_of, read_seeds
from app.workflows.catalogs import open_catalog
from app.workflows.site.hazard import design_basis
from catalog.model.record import Derivation, Record
from engine.generation.fitting import misfit_faults
from engine.matching import TOLERANCE, Method, husid_gap, match
from engine.motion import Direction, Role
from engine.parallel import Progress, no_progress
from engine.text import Text, text

LARGEST_HUSID_GAP = 0.25


def match_records(
    request: MatchRequest, catalog: CatalogOrOpener = open_catalog, progress: Progress = no_progress
) -> Production:
    """One matched record for each seed. Raises NotAchievedError where none of them can be matched at all."""
    seeds, notes = read_seeds(request.seeds, request.components, request.unit, request.dt, catalog)
    basis = design_basis(request.site, request.structure, directions_of(seeds))

    def make(index: int) -> Made:
        seed = seeds[index]
        return match_record(seed.record, seed.roles, basis, request.method, seed.name)

    notes += _matching_cautions(seeds, basis)
    empty = Suite("matched", basis, (), match_command(request), tuple(notes))
    return produce(empty, make, seeds, progress)


def match_record(
    seed: Record,
    roles: dict[Direction, Role],
    basis: Basis,
    method: Method = "time",
    name: str | None = None,
    closely: bool = True,
) -> Made:
    """Match each of `roles` to its direction's target and band. Raises NotAchievedError for a seed that cannot be.

    Unless `closely`, matching stops as soon as the tolerance is safely met.
    """
    components = {}
    for direction, role in roles.items():
        requirement, motion = basis.criteria.of(direction), seed.channels[role].motion
        require_usable(motion)
        result = match(motion, requirement.target, requirement.band, method, closely)
        gap = husid_gap(motion, result.motion)
        faults = (*misfit_faults(result.misfit, TOLERANCE[method]), *_likeness_faults(gap))
        facts = {"seed_factor": result.seed_factor, "iterations": result.iterations, "husid_gap": gap}
        components[direction] = Component(role, result.motion, result.misfit, faults, facts)
    metadata = replace(inherited(seed.metadata, f"{name or seed.name}_matched"), origin="matched")
    derivation = Derivation("time-matching" if method == "time" else "frequency-matching")
    return assemble(metadata, derivation, components, basis, seed)


def _likeness_faults(gap: float) -> Iterator[Text]:
    if gap > LARGEST_HUSID_GAP:
        yield text(
            "it no longer resembles its seed: their Husid curves differ by {gap:.2f}, where {limit:.2f} is allowed",
            "không còn giống bản ghi gốc: hai đường Husid lệch nhau {gap:.2f}, vượt mức cho phép {limit:.2f}",
            gap=gap,
            limit=LARGEST_HUSID_GAP,
        )


def _matching_cautions(seeds: Sequence[Seed], basis: Basis) -> Iterator[Text]:
    if short := [seed.name for seed in seeds if not _holds_band(seed, basis)]:
        yield text(
            "The band reaches beyond the usable period or the time step of these seeds, so that part of the motion "
            "comes from the matching, not from the earthquake: {names}.",
            "Dải chu kỳ vượt quá chu kỳ sử dụng được hoặc bước thời gian của các bản ghi gốc sau, nên phần dao động "
            "đó do phép khớp phổ tạo ra, không phải từ trận động đất: {names}.",
            names=", ".join(short),
        )
    if pulses := [seed.name for seed in seeds if seed.record.metadata.pulse]:
        yield text(
            "Matching may weaken a velocity pulse; look at the velocity of: {names}.",
            "Khớp phổ có thể làm yếu xung vận tốc; hãy xem lại giản đồ vận tốc của: {names}.",
            names=", ".join(pulses),
        )


def _holds_band(seed: Seed, basis: Basis) -> bool:
    usable = seed.record.metadata.usable_period_s
    for direction, role in seed.roles.items():
        low, high = basis.criteria.of(direction).band
        if low < 2 * seed.record.channels[role].motion.dt or (usable is not None and usable < high):
            return False
    return True
