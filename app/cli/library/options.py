"""What the librarian's commands share."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.common.console import print_json, print_table, say
from catalog.model.filters import Filters
from engine.errors import InputError

if TYPE_CHECKING:
    from catalog.curation.history import Change
    from catalog.store.database import Catalog

Who = Annotated[str | None, typer.Option("--by", metavar="NAME", help="For the history; else your login name.")]
Replace = Annotated[bool, typer.Option("--overwrite", help="Replace an earlier file of this kind.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="FIELD=VALUE", help="A heading of `giatoc sheet`, and its value; may be repeated."),
]
Records = Annotated[list[str] | None, typer.Argument(help="Ids or names. Else give filters, or --all.")]
Everything = Annotated[bool, typer.Option("--all", help="Every record.")]

_MOST_SHOWN = 40


def parse_settings(written: Sequence[str] | None) -> dict[str, object]:
    for each in written or ():
        if "=" not in each:
            raise InputError(
                "--set takes FIELD=VALUE, not “{each}”.",
                "--set cần có dạng TRƯỜNG=GIÁ_TRỊ, không thể là “{each}”.",
                each=each,
            )
    return {field: value for field, _, value in (each.partition("=") for each in written or ())}


def chosen(
    catalog: "Catalog", records: Sequence[str] | None, filters: Filters, everything: bool
) -> Sequence[str | int]:
    from app.workflows.library.browsing import list_records

    if bool(records) == (everything or filters != Filters()):
        raise InputError(
            "Name the records, or else give filters or --all.", "Hãy nêu tên các bản ghi, hoặc dùng bộ lọc hay --all."
        )
    found: Sequence[str | int] = records or list_records(catalog, filters)["id"].to_pylist()
    if not found:
        raise InputError("No record passes the filters.", "Không có bản ghi nào thỏa mãn bộ lọc.")
    return found


def opened(path: Path | None, create: bool = True) -> "Catalog":
    from app.workflows.catalogs import open_catalog

    return open_catalog(path, create=create)


def report_changes(changes: Sequence["Change"], as_json: bool) -> None:
    if as_json:
        print_json([asdict(change) for change in changes])
    elif not changes:
        say("Nothing changed.")
    else:
        shown = ((each.subject, each.field, _written(each.old), _written(each.new)) for each in changes[:_MOST_SHOWN])
        print_table(["Of", "Field", "Was", "Is"], shown)
        number = changes[0].action
        say(f"{len(changes)} change(s): `giatoc history --action {number}` lists, `giatoc undo {number}` reverts them.")


def print_changes(changes: Sequence["Change"]) -> None:
    print_table(
        ["Action", "When (UTC)", "Who", "What", "Of", "Field", "Was", "Became", "Undone by"],
        (
            (
                each.action,
                each.when,
                each.who,
                each.what,
                each.subject,
                each.field,
                _written(each.old),
                _written(each.new),
                each.undone_by,
            )
            for each in changes
        ),
    )


def _written(value: object) -> object:
    return f"{value:.10g}" if isinstance(value, float) else value if value != [] else None
