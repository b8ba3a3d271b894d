"""giatoc sheet, edit, status, tag, collect, delete, review, history and undo."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

import typer

from app.cli.common.console import print_json, print_table, say, warn
from app.cli.common.option_groups import with_groups
from app.cli.common.options import AsJson, CatalogFile, filter_options
from app.cli.library.options import (
    Everything,
    Records,
    Replace,
    Settings,
    Who,
    chosen,
    opened,
    parse_settings,
    print_changes,
    report_changes,
)
from catalog.model.filters import Filters
from engine.errors import InputError, require_one_of

commands = typer.Typer()

Remove = Annotated[bool, typer.Option("--remove", help="Take it away from them.")]


@commands.command()
@with_groups(filters=filter_options)
def sheet(
    file: Annotated[Path, typer.Argument(help="The sheet to write: .csv or .xlsx.")],
    filters: Filters,
    records: Annotated[list[str] | None, typer.Argument(help="Records to edit, by id or name.")] = None,
    everything: Everything = False,
    files: Annotated[list[Path] | None, typer.Option("--files", metavar="PATH", help="List these files in it.")] = None,
    language: Annotated[Literal["en", "vi"], typer.Option("--lang", help="Of the headings.")] = "en",
    overwrite: Replace = False,
    catalog: CatalogFile = None,
) -> None:
    """Write a blank metadata sheet for `import`; or, given records, their sheet for `edit --sheet`."""
    from app.workflows.library.backups import require_free
    from app.workflows.library.importing import blank_sheet
    from app.workflows.library.sheets import export_sheet

    require_one_of("FILE", file.suffix.lower(), (".csv", ".xlsx"))
    require_free(file, overwrite)
    kind: Literal["csv", "xlsx"] = "csv" if file.suffix.lower() == ".csv" else "xlsx"
    if not (records or everything or filters != Filters()):
        content, reader = blank_sheet(files or (), kind, language), "import --metadata"
    elif files:
        raise InputError("--files is for a blank sheet.", "--files chỉ dùng cho bảng trống.")
    else:
        store = opened(catalog)
        content, reader = (
            export_sheet(store, chosen(store, records, filters, everything), kind, language),
            "edit --sheet",
        )
    file.write_bytes(content)
    say(f"Wrote {file}. `giatoc {reader}` reads it.")


@commands.command()
@with_groups(filters=filter_options)
def edit(
    filters: Filters,
    records: Records = None,
    settings: Settings = None,
    sheet: Annotated[Path | None, typer.Option(metavar="FILE", help="Read the changes from a sheet.")] = None,
    revision: Annotated[int | None, typer.Option(help="Refuse if the record is no longer at this revision.")] = None,
    everything: Everything = False,
    who: Who = None,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> None:
    """Change records' metadata. An empty value clears its field."""
    from app.workflows.library.curation import set_fields
    from app.workflows.library.sheets import edit_from_sheet

    store = opened(catalog)
    if sheet and not (settings or records or everything or filters != Filters()):
        changes, warnings = edit_from_sheet(store, sheet, who)
        for warning in warnings:
            warn(warning)
    elif settings and not sheet:
        changes = set_fields(
            store, chosen(store, records, filters, everything), parse_settings(settings), revision, who
        )
    else:
        raise InputError(
            "Give records and --set, or --sheet alone.", "Hãy nêu bản ghi và --set, hoặc chỉ dùng --sheet."
        )
    report_changes(changes, as_json)


@commands.command()
@with_groups(filters=filter_options)
def status(
    status: Annotated[str, typer.Argument(help="unreviewed, approved, rejected or withdrawn.")],
    filters: Filters,
    records: Records = None,
    everything: Everything = False,
    who: Who = None,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> None:
    """Set records' status. Rejected and withdrawn ones are never selected."""
    from app.workflows.library.curation import set_fields

    store = opened(catalog)
    report_changes(set_fields(store, chosen(store, records, filters, everything), {"status": status}, who=who), as_json)


def _add_labelling(name: str, field: Literal["tags", "collections"], description: str) -> None:
    @commands.command(name, help=description)
    @with_groups(filters=filter_options)
    def label(
        name: Annotated[str, typer.Argument(help="One, or several between commas.")],
        filters: Filters,
        records: Records = None,
        remove: Remove = False,
        everything: Everything = False,
        who: Who = None,
        as_json: AsJson = False,
        catalog: CatalogFile = None,
    ) -> None:
        from app.workflows.library.curation import label_records

        store = opened(catalog)
        wanted = chosen(store, records, filters, everything)
        report_changes(label_records(store, wanted, field, [name] * (not remove), [name] * remove, who), as_json)


_add_labelling("tag", "tags", "Tag records.")
_add_labelling("collect", "collections", "Put records into a collection.")


@commands.command()
@with_groups(filters=filter_options)
def delete(
    filters: Filters,
    records: Records = None,
    everything: Everything = False,
    who: Who = None,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> None:
    """Delete records that no saved suite uses. `undo` brings them back."""
    from app.workflows.library.curation import delete_records

    store = opened(catalog)
    report_changes(delete_records(store, chosen(store, records, filters, everything), who), as_json)


@commands.command()
def review(as_json: AsJson = False, catalog: CatalogFile = None) -> None:
    """List the unreviewed records with their flags, the most doubtful first."""
    from app.workflows.library.curation import review_queue

    rows = review_queue(opened(catalog))
    if as_json:
        print_json(rows)
        return
    columns = {"id": "Id", "name": "Name", "event": "Event", "pga_g": "PGA g", "flags": "Flags"}
    print_table(list(columns.values()), ([row[key] for key in columns] for row in rows))
    say(f"{len(rows)} record(s) to review.")


@commands.command()
def history(
    record: Annotated[str | None, typer.Argument(help="Show this record's changes.")] = None,
    action: Annotated[int | None, typer.Option(metavar="N", help="Show this action's changes.")] = None,
    limit: Annotated[int, typer.Option(min=1, max=10**9, help="How many of the latest actions to list.")] = 20,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> None:
    """Show who changed what, and when."""
    from app.workflows.library.curation import action_changes, list_actions, record_history

    store = opened(catalog)
    if record is None and action is None:
        actions = [asdict(each) for each in list_actions(store, limit)]
        if as_json:
            print_json(actions)
        else:
            headings = ["Action", "When (UTC)", "Who", "What", "Changes", "Undone by"]
            print_table(headings, (list(each.values()) for each in actions))
        return
    changes = action_changes(store, action or 0) if record is None else record_history(store, record)
    changes = [change for change in changes if action in (None, change.action)]
    if as_json:
        print_json([asdict(change) for change in changes])
    else:
        print_changes(changes)


@commands.command()
def undo(
    action: Annotated[int | None, typer.Argument(help="Its number in `giatoc history`; else your latest.")] = None,
    who: Who = None,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> None:
    """Take back an import, an edit, a deletion, a merge or a split."""
    from app.workflows.library import curation

    report_changes(curation.undo(opened(catalog), action, who), as_json)
