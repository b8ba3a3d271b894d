"""Opening a catalog, and putting finished records into it."""

import getpass
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from catalog.model.record import Record
from catalog.store.database import Catalog, catalog_path
from engine.parallel import map_in_threads
from engine.text import Text, text


def say_on_stderr(news: Text) -> None:
    print(news, file=sys.stderr, flush=True)


def open_catalog(
    path: Path | str | None = None,
    *,
    empty: bool = False,
    create: bool = True,
    announce: Callable[[Text], object] = say_on_stderr,
) -> Catalog:
    """The catalog at `path`, else GIATOC_CATALOG, else in the user's data folder.

    A missing or zero-length one is created, with the starter records unless `empty`; without `create`, it is refused.
    An older one is backed up and upgraded. `announce` is told of both: a mistyped path must not pass unseen.
    """
    catalog = Catalog(catalog_path(path))
    if create and not catalog.exists():
        from catalog.intake.new_records import add_records
        from catalog.intake.starter_analysis import analysed_starters

        announce(_creation_notice(catalog.path, empty))
        starters = [] if empty else analysed_starters()
        catalog.create(lambda session: add_records(session, starters, "giatoc", known_distinct=True))
    catalog.require_present()
    if backup := catalog.upgrade():
        announce(
            text(
                "The catalog was upgraded for this release. As it was before, it is kept in {backup}",
                "Thư viện đã được nâng cấp cho phiên bản này. Bản trước khi nâng cấp được giữ ở {backup}",
                backup=backup,
            )
        )
    return catalog


def _creation_notice(path: Path, empty: bool) -> Text:
    return text(
        "{found} Creating a new catalog there{starters}…",
        "{found} Đang tạo thư viện mới tại đó{starters}…",
        found=text("The file {path} is empty.", "Tệp {path} bị rỗng.", path=path)
        if path.exists()
        else text("There is no catalog at {path}.", "Không có thư viện tại {path}.", path=path),
        starters="" if empty else Text(", with the starter records", ", gồm các bản ghi ban đầu"),
    )


def store_records(catalog: Catalog, records: Sequence[Record], who: str | None = None) -> list[Record]:
    """Store records made here; return them with their ids and final names. The same samples are stored once."""
    from catalog.intake.new_records import add_records, analyse

    batch = list(map_in_threads(analyse, records))
    with catalog.write() as session:
        return [added.record for added in add_records(session, batch, who or current_user())]


def current_user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"
