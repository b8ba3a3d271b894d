"""Generating records for the target spectrum or for a scenario earthquake. Nothing is stored here."""

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from functools import partial

import numpy as np

from app.values.artificial.command_line import generate_command
from app.values.artificial.production import GenerationRequest, Made, Production, Seed
from app.values.artificial.recipes import FourierRecipe, Recipe, StochasticRecipe, WaveletRecipe
from app.values.site.basis import DIRECTIONS, Basis
from app.values.suites.suite import Suite, SuiteRecord
from app.workflows.artificial.production import Component, assemble, inherited, produce, require_usable
from app.workflows.artificial.seeds import CatalogOrOpener, directions_of, read_seeds
from app.workflows.artificial.simulation import simulated_record, site_warnings
from app.workflows.catalogs import open_catalog
from app.workflows.site.hazard import design_basis
from catalog.model.metadata import Metadata
from catalog.model.record import Derivation
from catalog.reference.wavelet_tables import wavelet_regression
from engine.compliance.criteria import Requirement
from engine.errors import InputError
from engine.generation import fourier, packets
from engine.generation.envelopes import default_envelope
from engine.generation.fitting import fitted
from engine.motion import USUAL_ROLES, Direction, Motion, Role
from engine.parallel import Progress, no_progress
from engine.site.duration import median_duration
from engine.text import Text, text

_Draw = Callable[[Role, Requirement, np.random.Generator, int], Motion]
"""A component's motion before it is fitted, for the attempt with that number."""

_CYCLES_OF_LONGEST_PERIOD = 4
_WIDEST_SPREAD = 1.4


def generate_records(
    request: GenerationRequest, progress: Progress = no_progress, catalog: CatalogOrOpener = open_catalog
) -> Production:
    """Generate the request's records. Nothing is stored: `store_production` does that.

    The catalog is needed only for the phases of a catalog record.

    >>> site, structure = Site(agr_g=0.1, ground="C"), Structure(t1_s=1.0)
    >>> made = generate_records(GenerationRequest(site, structure, FourierRecipe(), count=3))
    >>> made.succeeded
    True
    """
    command = generate_command(request)
    if request.phases:
        seeds, notes = read_seeds(request.phases, request.components, request.unit, request.dt, catalog)
        basis = design_basis(request.site, request.structure, directions_of(seeds))
        empty = Suite("generated", basis, (), command, tuple(notes))
        return produce(empty, lambda index: _with_phases(basis, seeds[index], request.seed, index), seeds, progress)
    basis = design_basis(request.site, request.structure, DIRECTIONS[: request.components])
    empty = Suite("generated", basis, (), command, tuple(recipe_notes(request.recipe, basis)))
    make = partial(generate_record, basis, request.recipe, request.seed)
    return produce(empty, make, [None] * request.count, progress)


def generate_record(basis: Basis, recipe: Recipe, seed: int, index: int) -> Made:
    """Record number `index` (from 0) of the series that `seed` stands for. It depends on no other record."""
    if isinstance(recipe, FourierRecipe):
        return _fourier(basis, recipe, seed, index)
    if isinstance(recipe, StochasticRecipe):
        record = simulated_record(recipe, seed, index, len(basis.directions))
        return Made(SuiteRecord.of(record, {direction: (role, 1.0) for direction, role in _roles(basis).items()}))
    return _wavelet(basis, recipe, seed, index)


def recipe_notes(recipe: Recipe, basis: Basis) -> Iterator[Text]:
    """What a user should know about records made this way."""
    if isinstance(recipe, FourierRecipe):
        return
    yield from recipe.warnings
    if isinstance(recipe, StochasticRecipe):
        yield from site_warnings(basis)
        yield text(
            "These motions are as the earthquake gives them: neither matched nor scaled to the target. "
            "For a compliant suite of such motions, select with {--fill simulate}.",
            "Các giản đồ này giữ nguyên như trận động đất gây ra: không được khớp phổ hay nhân tỷ lệ theo phổ mục "
            "tiêu. Để có bộ giản đồ mô phỏng đạt yêu cầu, hãy chọn bản ghi với {--fill simulate}.",
        )
        return
    if not recipe.matched:
        yield Text(
            "These motions are as the model gives them: neither matched nor scaled to the target.",
            "Các giản đồ này giữ nguyên như mô hình tạo ra: không được khớp phổ hay nhân tỷ lệ theo phổ mục tiêu.",
        )
    if "Z" in basis.directions:
        yield Text(
            "The model is for horizontal motion: verticals take its timing, and their spectrum from the target.",
            "Mô hình dành cho chuyển động ngang: thành phần thẳng đứng lấy diễn biến thời gian của mô hình "
            "và được khớp theo phổ mục tiêu.",
        )


def _fourier(basis: Basis, recipe: FourierRecipe, seed: int, index: int) -> Made:
    longest = _longest_period(basis)
    envelope = recipe.envelope or default_envelope(longest)
    if envelope.td_s < longest:
        raise InputError(
            "The envelope lasts {duration} s, shorter than the band's longest period of {period} s: lengthen it.",
            "Đường bao chỉ dài {duration} s, ngắn hơn chu kỳ lớn nhất của dải ({period} s): hãy kéo dài đường bao.",
            duration=envelope.td_s,
            period=longest,
        )

    def draw(role: Role, requirement: Requirement, random: np.random.Generator, attempt: int) -> Motion:
        return fourier.from_envelope(envelope, requirement.target, requirement.band, random)

    components = _components(basis, _roles(basis), draw, (seed, index), stationary=True)
    metadata = Metadata(name=f"Fourier_s{seed}_{index + 1:02d}", origin="generated")
    derivation = Derivation("fourier", {"index": index, "envelope": asdict(envelope)}, seed)
    return assemble(metadata, derivation, components, basis)


def _with_phases(basis: Basis, recording: Seed, seed: int, index: int) -> Made:
    def draw(role: Role, requirement: Requirement, random: np.random.Generator, attempt: int) -> Motion:
        motion = recording.record.channels[role].motion
        require_usable(motion)
        # Another first phase gives another motion with the same phase differences.
        first_phase = random.uniform(0, 2 * math.pi) if attempt else 0.0
        return fourier.from_recording(motion, first_phase, requirement.target, requirement.band)

    components = _components(basis, recording.roles, draw, (seed, index), stationary=True)
    metadata = replace(inherited(recording.record.metadata, f"{recording.name}_phases"), origin="generated")
    return assemble(metadata, Derivation("fourier", {"index": index}, seed), components, basis, recording.record)


def _wavelet(basis: Basis, recipe: WaveletRecipe, seed: int, index: int) -> Made:
    # One earthquake at one station: the components share their parameters, and differ in their packets.
    parameters = wavelet_regression().draw(recipe, _random(seed, index))
    stated = asdict(recipe)
    if recipe.matched:
        # The model's motions last up to twice as long as real ones, and clause 3.2.3.1.2(2) asks for a duration
        # that suits the earthquake. The draw keeps its place about the median.
        spread = packets.expected_duration(parameters) / packets.expected_duration(wavelet_regression().median(recipe))
        usual = median_duration(recipe.magnitude, recipe.rrup_km, recipe.vs30_m_s)
        stated["duration_s"] = usual * min(max(spread, 1 / _WIDEST_SPREAD), _WIDEST_SPREAD)
        parameters = packets.lasting(parameters, stated["duration_s"])
    duration = _CYCLES_OF_LONGEST_PERIOD * _longest_period(basis) if recipe.matched else 0.0

    def draw(role: Role, requirement: Requirement, random: np.random.Generator, attempt: int) -> Motion:
        return packets.simulate(parameters, random, duration)

    components = _components(basis, _roles(basis), draw, (seed, index), matched=recipe.matched)
    metadata = Metadata(
        name=f"Wavelet_M{recipe.magnitude:g}_s{seed}_{index + 1:02d}{'' if recipe.matched else '_unmatched'}",
        origin="generated",
        magnitude=recipe.magnitude,
        magnitude_scale="Mw",
        rrup_km=recipe.rrup_km,
        rhyp_km=recipe.rhyp_km,
        vs30_m_s=recipe.vs30_m_s,
        ground_type=basis.hazard.site.ground if recipe.matched else None,
        usable_period_s=None if recipe.matched else packets.LONGEST_PERIOD_S,
        notes=recipe.source,
    )
    derivation = Derivation("wavelet", {"index": index, **stated, "model": asdict(parameters)}, seed)
    return assemble(metadata, derivation, components, basis)


def _components(
    basis: Basis,
    roles: dict[Direction, Role],
    draw: _Draw,
    stream: tuple[int, int],
    *,
    matched: bool = True,
    stationary: bool = False,
) -> dict[Direction, Component]:
    components: dict[Direction, Component] = {}
    for direction, role in roles.items():
        requirement = basis.criteria.of(direction)
        random = _random(*stream, DIRECTIONS.index(direction))
        result = fitted(
            partial(draw, role, requirement, random),
            requirement,
            [component.motion for component in components.values()],
            matched=matched,
            stationary=stationary,
        )
        components[direction] = Component(role, result.motion, result.misfit, result.faults, {"draws": result.draws})
    return components


def _random(seed: int, *branch: int) -> np.random.Generator:
    """A stream of its own for every record and component, so that neither the count nor the threads' order matters."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=branch))


def _roles(basis: Basis) -> dict[Direction, Role]:
    return {direction: USUAL_ROLES[direction] for direction in basis.directions}


def _longest_period(basis: Basis) -> float:
    return max(requirement.band[1] for requirement in basis.criteria.directions)
