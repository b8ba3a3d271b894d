"""giatoc select."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from app.cli.common.console import print_json, print_table, progress_bar, say, warn
from app.cli.common.option_groups import with_groups
from app.cli.common.options import (
    CatalogFile,
    Out,
    Seed,
    acceptance_options,
    filter_options,
    option,
    site_options,
    source_options,
    structure_options,
)
from app.cli.common.output import Output, output_options
from app.cli.common.parsing import parse_interval, parse_scenario
from app.values.selection.request import Fill, Limits, SelectionMethod, SelectionRequest
from app.values.site.site import Site
from app.values.site.structure import Structure
from catalog.model.filters import Filters
from engine.compliance.criteria import Acceptance
from engine.errors import InputError
from engine.site.sources import Source

if TYPE_CHECKING:
    from app.values.suites.suite import Suite
    from app.workflows.selection.diagnosis import Diagnosis

commands = typer.Typer()


def limit_options(
    scale: Annotated[str | None, option("Limits", "--scale", "LO:HI", "Range of factors; 0.2:5 unless given.")] = None,
    unscaled: Annotated[bool, option("Limits", "--unscaled", None, "The same as --scale 1:1.")] = False,
    max_per_event: Annotated[int | None, option("Limits", "--max-per-event", "N", "Else a quarter of --count.")] = None,
) -> Limits:
    if unscaled and scale is not None:
        raise InputError("Give --scale or --unscaled, not both.", "Chỉ dùng một trong --scale và --unscaled.")
    return Limits((1.0, 1.0) if unscaled else parse_interval("--scale", scale), max_per_event)


@commands.command()
@with_groups(
    site=site_options,
    structure=structure_options,
    source=source_options,
    filters=filter_options,
    limits=limit_options,
    acceptance=acceptance_options,
    output=output_options,
)
def select(
    site: Site,
    structure: Structure,
    source: Source | None,
    filters: Filters,
    limits: Limits,
    acceptance: Acceptance,
    output: Output,
    out: Out,
    count: Annotated[int | None, typer.Option(help="Records, 3 to 40: 7, or the sum of the scenarios'.")] = None,
    components: Annotated[int, typer.Option(help="1 for X; 2 for X and Y; 3 with the vertical.")] = 1,
    method: Annotated[str, typer.Option(help="optimal, two-step, or a simple scaling: pga, pgv, sa-t1.")] = "optimal",
    f2_each: Annotated[bool, typer.Option("--f2-each", help="Two-step: each record gets its own f2.")] = False,
    suited: Annotated[bool, typer.Option("--suited", help="Only suites with no caution about their records.")] = False,
    fill: Annotated[
        str,
        typer.Option(
            help="best: the least altered suite that suits the site and fits well. simulate: also choose among "
            "simulated motions. match, generate, or auto for both: fill a gap. none: the catalog alone."
        ),
    ] = "none",
    scenario: Annotated[
        list[str] | None, option("Source", "--scenario", "M:M,KM:KM,N", "N records in these ranges; may be repeated.")
    ] = None,
    pin: Annotated[list[str] | None, option("Limits", "--pin", "RECORD[:H1]", "Must be in the suite.")] = None,
    exclude: Annotated[
        list[str] | None, option("Limits", "--exclude", "RECORD", "Leave it and its copies out.")
    ] = None,
    alternatives: Annotated[int, typer.Option(help="Also write so many next best suites, beside --out.")] = 0,
    seed: Seed = 0,
    catalog: CatalogFile = None,
) -> int:
    """Select and scale a compliant suite from the catalog."""
    scenarios = tuple(map(parse_scenario, scenario or ()))
    request = SelectionRequest(
        site,
        structure,
        count=(sum(each.count for each in scenarios) or 7) if count is None else count,
        components=components,
        filters=filters,
        limits=limits,
        acceptance=acceptance,
        scenarios=scenarios,
        source=source,
        pinned=tuple(pin or ()),
        excluded=tuple(exclude or ()),
        method=cast(SelectionMethod, method),
        f2_each=f2_each,
        fill=cast(Fill, fill),
        seed=seed,
        suited=suited,
    )
    return run_selection(request, output, out, catalog, alternatives)


def run_selection(
    request: SelectionRequest, output: Output, out: Path, catalog: Path | None, alternatives: int = 0
) -> int:
    from engine.selection.warm_up import compile_selection, is_first_run

    if is_first_run():
        warn("This first run compiles giatoc's numerical code, which takes some seconds. Later runs skip that.", "Note")
        compile_selection()
    from app.workflows.catalogs import open_catalog
    from app.workflows.output_folder import require_writable
    from app.workflows.selection import select_suites
    from app.workflows.selection.attempt import misfit
    from app.workflows.selection.diagnosis import NoSuiteError
    from app.workflows.suites.delivery import write_suite
    from app.workflows.suites.saved_suites import store_derived

    output.require_ready(out, catalog)
    folders = [Path(f"{out.resolve()}-{place + 2}") for place in range(min(alternatives, 99))]
    for folder in folders:
        require_writable(folder, output.overwrite)
    try:
        with progress_bar("Selecting") as progress:
            store = open_catalog(catalog)
            best, *others = select_suites(store, request, alternatives, progress)
    except NoSuiteError as error:
        print_diagnosis(error.diagnosis, request, output.as_json)
        return 1
    written = output.deliver(store_derived(store, best), out, catalog)
    _point_to_best_fill(written, request)
    for suite, folder in zip(others, folders, strict=False):
        if write_suite(store_derived(store, suite), folder, output.delivery, overwrite=output.overwrite).compliant:
            warn(f"δ {misfit(suite):.1%}, written to {folder}", "Next best")
    if len(others) < alternatives:
        warn(f"Only {len(others)} other suite(s) were found.")
    return 0 if written.compliant else 1


def _point_to_best_fill(suite: "Suite", request: SelectionRequest) -> None:
    """Where it would help, and no caution's remedy has said so."""
    from app.values.suites.review import RECORD_KEYS, cautions_of

    advice = [each.advice.en for each in cautions_of(suite) if each.key in (*RECORD_KEYS, "overshoot")]
    if advice and request.fill != "best" and not any("--fill best" in each for each in advice):
        warn("--fill best gives a suite with no caution about its records.", "Note")


def print_diagnosis(diagnosis: "Diagnosis", request: SelectionRequest, as_json: bool) -> None:
    if as_json:
        print_json(
            {
                "compliant": False,
                "proved": diagnosis.proved,
                "reason": str(diagnosis.reason),
                "binding": diagnosis.binding,
                "stages": [vars(stage) for stage in diagnosis.stages],
                "relaxations": [{"change": each.change, "delta_mean": each.delta} for each in diagnosis.relaxations],
            }
        )
    else:
        rows = ([stage.label, stage.left, stage.unknown or ""] for stage in diagnosis.stages)
        print_table(["Recordings", "Left", "Unknown"], rows)
        say()
        if diagnosis.relaxations:
            say("Each of these was tried and gives a compliant suite, the smallest change first:")
        else:
            say("No relaxation that was tried gives a suite. `giatoc import` adds records.")
        for relaxation in diagnosis.relaxations:
            say(f"  {relaxation.change}  (δ {relaxation.delta:.1%})")
    warn(" ".join([str(diagnosis.summary), *_hints(request)]), "Error")


def _hints(request: SelectionRequest) -> Iterator[str]:
    if request.fill == "best":
        return
    if request.method != "optimal" and request.fill == "none":
        yield "`--fill simulate` adds simulated candidates for this method."
    best = "`--fill best`" if request.method == "optimal" else "`--method optimal --fill best`"
    yield f"{best} completes a suite that suits the site, with as little artificial as will do."
    if request.method == "optimal" and request.fill != "auto" and not request.suited:
        yield "`--fill auto` only fills the gap, with matched or generated records."
