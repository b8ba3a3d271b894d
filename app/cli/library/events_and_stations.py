"""giatoc events and stations."""

from typing import Annotated, Literal

import typer

from app.cli.common.console import print_json, print_table, say
from app.cli.common.options import AsJson, CatalogFile
from app.cli.library.options import Who, opened, report_changes

commands = typer.Typer()


def _add_group(kind: Literal["events", "stations"], noun: str) -> None:
    group = typer.Typer(help=f"List, merge and split {noun}s.", no_args_is_help=True)
    commands.add_typer(group, name=kind)

    @group.command("list", help=f"List the {noun}s that have records.")
    def list_(as_json: AsJson = False, catalog: CatalogFile = None) -> None:
        from app.workflows.library.curation import list_entries
        from catalog.curation.merging import similar_events

        entries = list_entries(opened(catalog), kind)
        if as_json:
            print_json(entries)
            return
        if entries:
            exact = (
                {key: f"{value:.10g}" if isinstance(value, float) else value for key, value in each.items()}
                for each in entries
            )
            print_table(list(entries[0]), (list(entry.values()) for entry in exact))
        say(f"{len(entries)} {noun}(s).")
        for one, other in similar_events(entries) if kind == "events" else ():
            say(f"If “{one['name']}” and “{other['name']}” are one: giatoc events merge {one['id']} {other['id']}")

    @group.command(help=f"Make several {noun}s one. Later imports under their names join it too.")
    def merge(
        kept: Annotated[str, typer.Argument(help="The one to keep, by id or name.")],
        others: Annotated[list[str], typer.Argument(help="Those that go into it.")],
        who: Who = None,
        as_json: AsJson = False,
        catalog: CatalogFile = None,
    ) -> None:
        from app.workflows.library.curation import merge_entries

        report_changes(merge_entries(opened(catalog), kind, kept, others, who), as_json)

    @group.command(help=f"Move records to a new {noun}.")
    def split(
        records: Annotated[list[str], typer.Argument(help="The records, by id or name.")],
        name: Annotated[str, typer.Option("--name", help=f"Of the new {noun}.")],
        who: Who = None,
        as_json: AsJson = False,
        catalog: CatalogFile = None,
    ) -> None:
        from app.workflows.library.curation import split_entry

        report_changes(split_entry(opened(catalog), kind, records, name, who), as_json)


_add_group("events", "earthquake")
_add_group("stations", "station")
