"""The `export` command."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from app.cli.common.option_groups import with_groups
from app.cli.common.options import CatalogFile, Out, option
from app.cli.common.output import Output, output_options, parse_seconds
from app.values.suites.title_block import TitleBlock
from engine.errors import InputError

commands = typer.Typer()


@commands.command()
@with_groups(output=output_options)
def export(
    suite: Annotated[str, typer.Argument(metavar="SUITE", help="A suite's folder or zip, or its saved name.")],
    out: Out,
    output: Output,
    unit: Annotated[str | None, option("Output", "--unit", "UNIT", "The same as --export-unit.")] = None,
    dt: Annotated[str | None, option("Output", "--dt", "S|finest", "The same as --export-dt.")] = None,
    catalog: CatalogFile = None,
) -> int:
    """Write a suite for an analysis program, with its report, into a folder or a new .zip file."""
    from app.workflows.suites.delivery import stored_delivery
    from app.workflows.suites.saved_suites import open_suite

    delivery = output.delivery
    for name, short, long in (("unit", unit, delivery.unit), ("dt", dt, delivery.step_s)):
        if short is not None and long is not None:
            raise InputError(
                "--{name} and --export-{name} are one option: give it once.",
                "--{name} và --export-{name} là một tùy chọn: chỉ nhập một lần.",
                name=name,
            )
    if unit is not None:
        delivery = replace(delivery, unit=unit)
    if dt is not None:
        delivery = replace(delivery, step_s=parse_seconds("--dt", dt, "finest"))
    output = replace(output, delivery=delivery)
    output.require_ready(out, catalog)
    opened = open_suite(suite, catalog)
    if Path(suite).exists():
        if earlier := stored_delivery(Path(suite)):
            output = output.titled(earlier.title_block)
    elif not output.saved_as:
        project, _, name = suite.rpartition("/")
        output = output.titled(TitleBlock(project, suite=name))
    return 0 if output.deliver(opened, out, catalog).compliant else 1
