"""giatoc suites: those saved in the catalog, and folders."""

import dataclasses
from pathlib import Path
from typing import Annotated

import typer

from app.cli.common.console import print_json, print_table, progress_bar, say
from app.cli.common.option_groups import with_groups
from app.cli.common.options import AsJson, CatalogFile
from app.cli.common.output import Output, output_options, parse_saved_name
from app.cli.common.suite_printing import print_suite
from app.cli.selection.select import print_diagnosis
from engine.errors import InputError

commands = typer.Typer()
suites = typer.Typer(help="List, show, compare and revise saved suites.")
commands.add_typer(suites, name="suites")

Reference = Annotated[str, typer.Argument(metavar="SUITE", help="A saved PROJECT/NAME, or a suite's folder.")]


@suites.command("list")
def list_(
    project: Annotated[str | None, typer.Option(help="Only this project's.")] = None,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> None:
    """List the saved suites."""
    from app.workflows.catalogs import open_catalog
    from app.workflows.suites.saved_suites import list_suites

    saved = list_suites(open_catalog(catalog), project)
    if as_json:
        print_json([dataclasses.asdict(suite) for suite in saved])
        return
    rows = (
        [s.project, s.name, s.record_count, "yes" if s.compliant else "NO", s.created_at, s.created_by] for s in saved
    )
    print_table(["Project", "Name", "Records", "Compliant", "Saved (UTC)", "By"], rows)


@suites.command()
def show(reference: Reference, as_json: AsJson = False, catalog: CatalogFile = None) -> int:
    """Show a suite, checked afresh from its samples."""
    from app.values.suites.suite_files import suite_document
    from app.workflows.suites.saved_suites import open_suite

    suite = open_suite(reference, catalog)
    if as_json:
        print_json(suite_document(suite))
    else:
        print_suite(suite)
    return 0 if suite.compliant else 1


@suites.command()
def save(
    reference: Reference,
    name: Annotated[str, typer.Argument(metavar="PROJECT/NAME", help="What to save it as.")],
    catalog: CatalogFile = None,
) -> None:
    """Keep a suite's folder in the catalog."""
    from app.workflows.catalogs import open_catalog
    from app.workflows.suites.saved_suites import open_suite, save_suite

    store = open_catalog(catalog)
    say(f"Saved as {save_suite(store, open_suite(reference, store), *parse_saved_name(name)).reference}")


@suites.command()
def compare(
    references: Annotated[list[str], typer.Argument(metavar="SUITE...", help="Saved names or folders.")],
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> None:
    """Set suites side by side."""
    from app.workflows.suites.comparison import compare_suites
    from app.workflows.suites.saved_suites import open_suite

    comparison = compare_suites([open_suite(reference, catalog) for reference in references])
    if as_json:
        print_json(comparison)
        return
    rows = (
        [
            *(reference, "yes" if suite["compliant"] else "NO", suite["count"], suite["agr_g"], suite["ground"]),
            *(fit["direction"], "{:.3g}:{:.3g}".format(*fit["band_s"]), f"{100 * fit['delta_mean']:.1f} %"),
            *(fit["lowest_ratio"], fit["highest_ratio"]),
        ]
        for reference, suite in zip(references, comparison["suites"], strict=True)
        for fit in suite["fits"]
    )
    print_table(["Suite", "Compliant", "Records", "agR g", "Ground", "Dir.", "Band s", "δ", "Lowest", "Highest"], rows)
    say()
    print_table(["Factors", *references], ([name, *each] for name, each in comparison["scale_factors"].items()))


@suites.command()
@with_groups(output=output_options)
def replace(
    reference: Reference,
    number: Annotated[int, typer.Argument(help="The record's number in the suite, from 1.")],
    output: Output,
    replacement: Annotated[str | None, typer.Option("--with", metavar="RECORD", help="Else the best other.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the new suite here.")] = None,
    catalog: CatalogFile = None,
) -> int:
    """Replace one record and fit the factors again. The result is a new suite, exported as the old one was."""
    from app.workflows.catalogs import open_catalog
    from app.workflows.selection.diagnosis import NoSuiteError
    from app.workflows.selection.revision import refitted
    from app.workflows.suites.delivery import stored_delivery
    from app.workflows.suites.earlier_delivery import delivery_as_before, retimed_as_before
    from app.workflows.suites.saved_suites import open_suite, store_derived

    if out is None and output.saved_as is None:
        raise InputError("Give --out DIR or --save PROJECT/NAME.", "Hãy nhập --out hoặc --save.")
    output.require_ready(out, catalog)
    store = open_catalog(catalog)
    before = open_suite(reference, store)
    try:
        with progress_bar("Selecting") as progress:
            suite = refitted(store, before, number, replacement, progress)
    except NoSuiteError as error:
        assert before.request is not None
        print_diagnosis(error.diagnosis, before.request, output.as_json)
        return 1
    if Path(reference).exists() and (earlier := stored_delivery(Path(reference))):
        delivery = delivery_as_before(earlier, output.delivery, suite)
        output = dataclasses.replace(output, delivery=delivery).titled(earlier.title_block)
    suite = retimed_as_before(store_derived(store, suite), before, output.delivery)
    return 0 if output.deliver(suite, out, catalog).compliant else 1


@suites.command()
def delete(
    reference: Annotated[str, typer.Argument(metavar="PROJECT/NAME", help="A saved suite.")],
    yes: Annotated[bool, typer.Option("--yes", help="Confirm: this cannot be undone.")] = False,
    catalog: CatalogFile = None,
) -> None:
    """Remove a saved suite for good."""
    from app.workflows.catalogs import open_catalog
    from app.workflows.suites.saved_suites import delete_suite

    if not yes:
        raise InputError("Removing a suite cannot be undone: add --yes.", "Việc xóa không hoàn tác được: thêm --yes.")
    say(f"Removed {delete_suite(open_catalog(catalog), reference).reference}")
