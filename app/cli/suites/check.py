"""giatoc check."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from app.cli.common.option_groups import with_groups
from app.cli.common.options import (
    CatalogFile,
    Step,
    Unit,
    acceptance_options,
    site_options,
    source_options,
    structure_options,
)
from app.cli.common.output import Output, output_options
from app.values.site.site import Site
from app.values.site.structure import Structure
from engine.compliance.criteria import Acceptance
from engine.site.sources import Source

commands = typer.Typer()


class _TakesFileLists(TyperCommand):
    """Reads `--x a b` as `--x a --x b`, which the option parser cannot do itself."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        spelled_out: list[str] = []
        listing = None
        for word in args:
            if word.startswith("-"):
                listing = word[:3] if word.split("=")[0] in ("--x", "--y", "--z") else None
            elif listing and spelled_out[-1] != listing:
                spelled_out.append(listing)
            spelled_out.append(word)
        return super().parse_args(ctx, spelled_out)


@commands.command(cls=_TakesFileLists)
@with_groups(
    site=site_options,
    structure=structure_options,
    acceptance=acceptance_options,
    source=source_options,
    output=output_options,
)
def check(
    site: Site,
    structure: Structure,
    acceptance: Acceptance,
    source: Source | None,
    output: Output,
    files: Annotated[
        list[Path] | None, typer.Argument(help="The files of one direction, or a folder or a zip.")
    ] = None,
    x: Annotated[list[Path] | None, typer.Option("--x", metavar="FILE...", help="The files of direction X.")] = None,
    y: Annotated[list[Path] | None, typer.Option("--y", metavar="FILE...", help="Of Y, in the same order.")] = None,
    z: Annotated[list[Path] | None, typer.Option("--z", metavar="FILE...", help="The verticals.")] = None,
    sheet: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Each file's Unit, Time step, Factor and Direction.")
    ] = None,
    unit: Unit = None,
    dt: Step = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the suite and its report here.")] = None,
    catalog: CatalogFile = None,
) -> int:
    """Judge anybody's suite, from its files as they are."""
    from app.workflows.suites.check import CheckRequest, check_suite

    lists = [tuple(each or ()) for each in (files, x, y, z)]
    request = CheckRequest(
        site, structure, lists[0], lists[1], lists[2], lists[3], unit, dt, acceptance, sheet, (), source
    )
    output.require_ready(out, catalog)
    return 0 if output.deliver(check_suite(request, catalog), out, catalog).compliant else 1
