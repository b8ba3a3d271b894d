"""The command lines that reproduce `match` and `generate`."""

from dataclasses import astuple

from app.values.artificial.production import GenerationRequest, MatchRequest, SeedSource
from app.values.artificial.recipes import StochasticRecipe, WaveletRecipe
from app.values.selection.command_line import Option, basis_options, command_line
from catalog.formats.common.reading import SourceFile
from engine.generation.envelopes import Compound


def match_command(request: MatchRequest) -> str:
    return command_line(
        "match",
        [
            *(("", _written(seed)) for seed in request.seeds),
            *basis_options(request.site, request.structure),
            ("--method", request.method),
            *_last_options(request),
        ],
    )


def generate_command(request: GenerationRequest) -> str:
    return command_line(
        "generate",
        [
            *basis_options(request.site, request.structure),
            *_recipe_options(request),
            *(("--phases", _written(seed)) for seed in request.phases),
            ("--count", None if request.phases else request.count),
            ("--seed", request.seed),
            *_last_options(request),
        ],
    )


def _recipe_options(request: GenerationRequest) -> list[Option]:
    recipe = request.recipe
    if isinstance(recipe, StochasticRecipe):
        return [
            ("--method", "stochastic"),
            ("--mw", recipe.magnitude),
            ("--rrup", recipe.rrup_km),
            ("--site-vs30", recipe.vs30_m_s),
        ]
    if isinstance(recipe, WaveletRecipe):
        return [
            ("--method", "wavelet"),
            ("--mw", recipe.magnitude),
            ("--rrup", recipe.rrup_km),
            ("--rhyp", recipe.rhyp_km),
            ("--site-vs30", recipe.vs30_m_s),
            ("--unmatched", not recipe.matched),
        ]
    times = recipe.envelope and ",".join(f"{time:.10g}" for time in astuple(recipe.envelope))
    return [
        ("--method", "fourier"),
        ("--envelope" if isinstance(recipe.envelope, Compound) else "--exponential", times),
    ]


def _last_options(request: MatchRequest | GenerationRequest) -> list[Option]:
    components = request.components if request.components > 1 else None
    return [("--components", components), ("--unit", request.unit), ("--dt", request.dt), ("--out", "suite")]


def _written(seed: SeedSource) -> str:
    return seed.name if isinstance(seed, SourceFile) else str(seed)
