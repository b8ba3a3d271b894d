"""giatoc import."""

from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from app.cli.common.console import print_json, progress_bar, say, warn
from app.cli.common.options import AsJson, CatalogFile, Step, Unit
from app.cli.library.options import Settings, Who, parse_settings
from engine.errors import InputError

if TYPE_CHECKING:
    from app.workflows.library.importing import Imported, Summary
    from app.workflows.library.recordings import Refusal

commands = typer.Typer()


@commands.command("import")
def import_(
    paths: Annotated[list[Path], typer.Argument(help="Record files, folders, zip archives and bundles.")],
    unit: Unit = None,
    dt: Step = None,
    metadata: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A sheet with a row for each file, or a flatfile of NGA-West2 or ESM."),
    ] = None,
    settings: Settings = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Say what would happen, and store nothing.")] = False,
    who: Who = None,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> int:
    """Add records to the catalog. One bad file never stops the rest; the exit status is then 1."""
    from app.workflows.catalogs import open_catalog
    from app.workflows.library.importing import import_records
    from app.workflows.library.recordings import Heap

    if not any(path.exists() for path in paths):
        raise InputError("There is no file or folder {path}.", "Không có tệp hoặc thư mục {path}.", path=paths[0])
    heap, common = Heap(paths, unit, dt, metadata), parse_settings(settings)
    with progress_bar("Importing") as progress:
        summary = import_records(
            open_catalog(catalog), heap, common=common, dry_run=dry_run, who=who, progress=progress
        )
    for warning in summary.warnings:
        warn(warning)
    if not (summary.records or summary.refused or summary.skipped):
        raise InputError(
            "No record files were found in {path}.", "Không tìm thấy tệp bản ghi nào trong {path}.", path=paths[0]
        )
    if as_json:
        print_json(summary_document(summary, dry_run))
    else:
        _print_summary(summary, dry_run)
    return 1 if summary.refused or not summary.records else 0


def summary_document(summary: "Summary", dry_run: bool) -> dict[str, Any]:
    def refusal(each: "Refusal") -> dict[str, Any]:
        return {"file": each.file, "reason": str(each.reason), "needs": each.needs}

    outcomes: tuple[Literal["added", "completed", "present"], ...] = ("added", "completed", "present")
    return {
        "dry_run": dry_run,
        "action": summary.action,
        **{outcome: [asdict(record) for record in summary.having(outcome)] for outcome in outcomes},
        "refused": list(map(refusal, summary.refused)),
        "skipped": list(map(refusal, summary.skipped)),
        "warnings": list(map(str, summary.warnings)),
    }


def _print_summary(summary: "Summary", dry_run: bool) -> None:
    from catalog.model.flags import FLAG_LABELS

    for record in summary.records:
        say(_line(record, dry_run))
    for label, refusals in (("Skipped", summary.skipped), ("Refused", summary.refused)):
        for each in refusals:
            say(f"{label} {each.file}: {each.reason}")
    added, completed, present = (len(summary.having(outcome)) for outcome in ("added", "completed", "present"))
    counts = [f"{added} recording(s) {'would be added' if dry_run else 'added'}"]
    counts += [f"{completed} completed"] * bool(completed) + [f"{present} already there"]
    counts += [f"{len(summary.skipped)} other file(s) skipped"] * bool(summary.skipped)
    say(f"\n{', '.join(counts)}, {len(summary.refused)} file(s) refused.")
    flags = Counter(flag for record in summary.records if record.outcome != "present" for flag in record.flags)
    for flag, count in flags.most_common():
        say(f"  {count} flagged {flag}: {FLAG_LABELS[flag]}")
    if dry_run:
        say("This was a dry run: nothing was stored.")
    elif summary.action:
        say(f"`giatoc undo {summary.action}` takes this import back.")


def _line(record: "Imported", dry_run: bool) -> str:
    if record.outcome == "present":
        return f"Already there as {record.name}: {', '.join(record.files)}"
    verb = {"added": ("Added", "Would add"), "completed": ("Completed", "Would complete")}[record.outcome][dry_run]
    notes = [f"the same motion as {record.same_as}"] * bool(record.same_as) + list(record.flags)
    return f"{verb} {record.name} ({', '.join(record.components)})" + f": {', '.join(notes)}" * bool(notes)
