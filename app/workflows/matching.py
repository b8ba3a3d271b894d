"""Matching recordings to the target spectrum. Nothing is stored here."""

from dataclasses import replace

from app.values.artificial import Made, MatchRequest, Production
from app.values.artificial_commands import match_command
from app.values.basis import Basis
from app.values.suite import Suite
from app.workflows.catalogs import open_catalog
from app.workflows.hazard import design_basis
from app.workflows.production import Component, assemble, inherited, produce, require_usable
from app.workflows.seeds import CatalogOrOpener, directions_of, kinship_faults, read_seeds
from catalog.record import Derivation, Record
from engine.generation.fitting import misfit_faults
from engine.matching import TOLERANCE, Method, match
from engine.motion import Direction, Role
from engine.parallel import Progress, no_progress


def match_records(
    request: MatchRequest, catalog: CatalogOrOpener = open_catalog, progress: Progress = no_progress
) -> Production:
    """One matched record for each seed. Raises NotAchievedError where none of them can be matched at all."""
    seeds, notes = read_seeds(request.seeds, request.components, request.unit, request.dt, catalog)
    basis = design_basis(request.site, request.structure, directions_of(seeds))

    def make(index: int) -> Made:
        seed = seeds[index]
        return match_record(seed.record, seed.roles, basis, request.method, seed.name)

    empty = Suite("matched", basis, (), match_command(request), tuple(notes), tuple(kinship_faults(seeds)))
    return produce(empty, make, seeds, progress)


def match_record(
    seed: Record, roles: dict[Direction, Role], basis: Basis, method: Method = "time", name: str | None = None
) -> Made:
    """Match each of `roles` to its direction's target and band. Raises NotAchievedError for a seed that cannot be."""
    components = {}
    for direction, role in roles.items():
        requirement, motion = basis.criteria.of(direction), seed.channels[role].motion
        require_usable(motion)
        result = match(motion, requirement.target, requirement.band, method)
        faults = tuple(misfit_faults(result.misfit, TOLERANCE[method]))
        facts = {"seed_factor": result.seed_factor, "iterations": result.iterations}
        components[direction] = Component(role, result.motion, result.misfit, faults, facts)
    metadata = replace(inherited(seed.metadata, f"{name or seed.name}_matched"), origin="matched")
    derivation = Derivation("time-matching" if method == "time" else "frequency-matching")
    return assemble(metadata, derivation, components, basis, seed)
