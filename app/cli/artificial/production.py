"""`match` and `generate`: artificial accelerograms."""

import functools
import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from app.cli.common.console import print_table, progress_bar, say, warn
from app.cli.common.option_groups import with_groups
from app.cli.common.options import (
    CatalogFile,
    Out,
    Seed,
    Step,
    Unit,
    option,
    site_options,
    source_options,
    structure_options,
)
from app.cli.common.output import Output, output_options
from app.cli.common.parsing import parse_numbers
from app.values.site.site import Site
from app.values.site.structure import Structure
from engine.errors import InputError, require_one_of
from engine.site.sources import Source

if TYPE_CHECKING:
    from app.values.artificial.production import Production
    from app.values.artificial.recipes import FourierRecipe, Recipe, StochasticRecipe, WaveletRecipe
    from app.values.suites.suite import Suite
    from engine.matching import Method

commands = typer.Typer()

Components = Annotated[int, typer.Option("--components", metavar="1|2|3", help="One, a pair, or a pair and vertical.")]

_METHODS = "Fitted to the target, from an envelope or from an earthquake; or simulated for an earthquake, unfitted."
_MEASURE_COLUMNS = {
    "pga_g": ("PGA g", ".3f"),
    "pgv_cm_s": ("PGV cm/s", ".1f"),
    "pgd_cm": ("PGD cm", ".1f"),
    "arias_m_s": ("Arias m/s", ".3f"),
    "t5_95_s": ("t5-95 s", ".1f"),
}


@commands.command()
@with_groups(site=site_options, structure=structure_options, output=output_options)
def match(
    seeds: Annotated[
        list[str], typer.Argument(metavar="FILE_OR_RECORD...", help="Files, or records' ids or names (RECORD:H2).")
    ],
    site: Site,
    structure: Structure,
    out: Out,
    output: Output,
    components: Components = 1,
    method: Annotated[str, typer.Option(metavar="time|frequency", help="Add wavelets, or keep the phases.")] = "time",
    unit: Unit = None,
    dt: Step = None,
    catalog: CatalogFile = None,
) -> int:
    """Match recordings to the target spectrum. Exit status 0: every record met its tolerance."""
    from app.values.artificial.production import MatchRequest
    from app.workflows.artificial.matching import match_records
    from app.workflows.catalogs import open_catalog

    sources = tuple(map(_file_or_record, seeds))
    request = MatchRequest(sources, site, structure, components, cast("Method", method.lower()), unit, dt)
    output.require_ready(out, catalog)
    with progress_bar("Matching") as progress:
        production = match_records(request, lambda: open_catalog(catalog), progress)
    return _deliver(production, output, out, catalog)


@functools.wraps(structure_options)
def _structure_or_any(**given: Any) -> Structure:
    from app.values.artificial.production import ANY_STRUCTURE

    if all(value is None for name, value in given.items() if name != "band_z"):
        given["band"] = "{}:{}".format(*ANY_STRUCTURE.band("X"))
    return structure_options(**given)


@commands.command()
@with_groups(site=site_options, structure=_structure_or_any, source=source_options, output=output_options)
def generate(
    site: Site,
    structure: Structure,
    method: Annotated[str, typer.Option(metavar="fourier|wavelet|stochastic", help=_METHODS)],
    out: Out,
    output: Output,
    source: Source | None,
    count: Annotated[int | None, typer.Option(metavar="N", help="The number of records; 7 unless given.")] = None,
    components: Components = 1,
    seed: Seed = 0,
    envelope: Annotated[str | None, option("Fourier", "--envelope", "TB,TC,TD", "Rise, plateau and end, in s.")] = None,
    exponential: Annotated[str | None, option("Fourier", "--exponential", "TP,TD", "Peak and end, in s.")] = None,
    phases: Annotated[
        list[str] | None, option("Fourier", "--phases", "FILE_OR_RECORD", "Take its phases; may be repeated.")
    ] = None,
    mw: Annotated[float | None, option("Earthquake", "--mw", "M", "Moment magnitude.")] = None,
    rrup: Annotated[float | None, option("Earthquake", "--rrup", "KM", "Closest distance to the rupture.")] = None,
    rhyp: Annotated[float | None, option("Wavelet", "--rhyp", "KM", "Hypocentral distance; else Rrup.")] = None,
    site_vs30: Annotated[float | None, option("Earthquake", "--site-vs30", "V", "In m/s; else by --ground.")] = None,
    unmatched: Annotated[bool, option("Wavelet", "--unmatched", None, "Leave them as the model gives them.")] = False,
    unit: Unit = None,
    dt: Step = None,
    catalog: CatalogFile = None,
) -> int:
    """Generate or simulate records; over 0.05 to 4 s without a structure. Exit status 0: no record failed."""
    from app.values.artificial.production import GenerationRequest
    from app.workflows.artificial.generation import generate_records
    from app.workflows.catalogs import open_catalog

    method = method.lower()
    require_one_of("--method", method, ("fourier", "wavelet", "stochastic"))
    recipe: Recipe
    if method == "fourier":
        scenario = {"--mw": mw, "--rrup": rrup, "--rhyp": rhyp, "--site-vs30": site_vs30, "--source": source}
        _refuse("--method fourier", scenario | {"--unmatched": unmatched or None})
        recipe = _fourier_recipe(envelope, exponential)
    else:
        _refuse(f"--method {method}", {"--envelope": envelope, "--exponential": exponential, "--phases": phases})
        _require_earthquake(method, source, mw, rrup)
        if method == "wavelet":
            recipe = replace(_wavelet_recipe(source, site.ground, mw, rrup, rhyp, site_vs30), matched=not unmatched)
        else:
            _refuse("--method stochastic", {"--rhyp": rhyp})
            recipe = _stochastic_recipe(source, site.ground, mw, rrup, site_vs30)
    if phases:
        _refuse("--phases", {"--count": count})
    else:
        _refuse(f"--method {method}", {"--unit": unit, "--dt": dt})
    recordings = tuple(map(_file_or_record, phases or ()))
    count = GenerationRequest.count if count is None else count
    request = GenerationRequest(site, structure, recipe, count, components, seed, recordings, unit, dt)
    output.require_ready(out, catalog)
    with progress_bar("Generating") as progress:
        production = generate_records(request, progress, lambda: open_catalog(catalog))
    return _deliver(production, output, out, catalog)


def _file_or_record(written: str) -> Path | str:
    """What looks like a file's name is one, so that a mistyped path is reported as missing."""
    looks_like_file = re.search(r"[/\\]|\.[A-Za-z][A-Za-z0-9]{1,3}$", written)
    return Path(written) if looks_like_file or (written and Path(written).is_file()) else written


def _refuse(chosen: str, options: dict[str, object]) -> None:
    if given := [name for name, value in options.items() if value is not None]:
        raise InputError(
            "{options} cannot be used with {chosen}.",
            "Không dùng được {options} cùng với {chosen}.",
            options=", ".join(given),
            chosen=chosen,
        )


def _fourier_recipe(envelope: str | None, exponential: str | None) -> "FourierRecipe":
    from app.values.artificial.recipes import FourierRecipe
    from engine.generation.envelopes import Compound, Exponential

    if envelope is not None:
        _refuse("--envelope", {"--exponential": exponential})
        return FourierRecipe(Compound(*parse_numbers("--envelope", envelope, "TB,TC,TD")))
    if exponential is not None:
        return FourierRecipe(Exponential(*parse_numbers("--exponential", exponential, "TP,TD")))
    return FourierRecipe()


def _wavelet_recipe(
    source: Source | None,
    ground: str | None,
    magnitude: float | None,
    rrup: float | None,
    rhyp: float | None,
    vs30: float | None,
) -> "WaveletRecipe":
    from app.values.artificial.recipes import WaveletRecipe, site_vs30

    if source is not None:
        given = {"magnitude": magnitude, "rrup_km": rrup, "rhyp_km": rhyp}
        overrides: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
        return replace(WaveletRecipe.for_source(source, ground, vs30), **overrides)
    assert magnitude is not None and rrup is not None
    return WaveletRecipe(magnitude, rrup, rrup if rhyp is None else rhyp, site_vs30(ground, vs30))


def _stochastic_recipe(
    source: Source | None, ground: str | None, magnitude: float | None, rrup: float | None, vs30: float | None
) -> "StochasticRecipe":
    from app.values.artificial.recipes import StochasticRecipe, site_vs30

    if source is not None:
        source = source if magnitude is None else replace(source, magnitude=magnitude)
        recipe = StochasticRecipe.for_source(source, ground, vs30)
        return recipe if rrup is None else replace(recipe, rrup_km=rrup)
    assert magnitude is not None and rrup is not None
    return StochasticRecipe(magnitude, rrup, site_vs30(ground, vs30))


def _require_earthquake(method: str, source: Source | None, magnitude: float | None, rrup: float | None) -> None:
    if source is None and (magnitude is None or rrup is None):
        raise InputError(
            "--method {method} needs an earthquake: --mw and --rrup, or --source NAME.",
            "Phương pháp {method} cần một trận động đất: độ lớn và khoảng cách Rrup, hoặc tên nguồn.",
            method=method,
        )


def _deliver(production: "Production", output: Output, out: Path, catalog: Path | None) -> int:
    from app.workflows.artificial.production import retimed_production
    from app.workflows.artificial.storage import store_production
    from app.workflows.catalogs import open_catalog

    production = replace(production, suite=store_production(open_catalog(catalog), production))
    production = retimed_production(production, output.delivery)
    suite = output.deliver(production.suite, out, catalog)
    if not output.as_json:
        is_fitted = any(chosen.record.origin != "simulated" for chosen in suite.records)
        (_print_comparisons if is_fitted else _print_measures)(suite)
    for failure in production.failures:
        warn(failure, "Failed")
    return 0 if production.succeeded else 1


def _print_measures(suite: "Suite") -> None:
    say()
    print_table(
        ["Record", "Dir.", *(heading for heading, _ in _MEASURE_COLUMNS.values())],
        (
            [
                chosen.name,
                series.direction,
                *(format(getattr(series.measures, name), spec) for name, (_, spec) in _MEASURE_COLUMNS.items()),
            ]
            for chosen in suite.records
            for series in chosen.series
        ),
    )


def _print_comparisons(suite: "Suite") -> None:
    from app.values.artificial.production import comparisons

    rows = []
    for found in comparisons(suite):
        stages = [found.after] if found.before is None else [found.before, found.after]
        misfits = {"Mean misfit": found.misfit.mean, "RMS": found.misfit.rms, "Worst": found.misfit.worst}
        row = {"Record": found.name, "Dir.": found.direction}
        row |= {name: f"{100 * value:.2f} %" for name, value in misfits.items()}
        for name, (heading, spec) in _MEASURE_COLUMNS.items():
            row[heading] = " -> ".join(format(stage[name], spec) for stage in stages)
        if found.seed_factor is not None:
            row |= {"Seed scaled by": f"{found.seed_factor:.3g}", "Husid gap": f"{found.husid_gap:.3f}"}
        rows.append(row)
    say()
    print_table(list(rows[0]), (list(row.values()) for row in rows))
