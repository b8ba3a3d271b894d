"""What is left of a suite that giatoc wrote, once somebody has edited its folder."""

import json
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from app.values.suites.suite import Suite
from app.values.suites.suite_files import SUITE_FILE, is_unchanged, read_suite_files, reading_suite
from app.workflows.output_folder import LEDGER
from catalog.formats.common.reading import SourceFile
from catalog.formats.files.folders import SourceEntry
from engine.motion import Direction
from engine.text import Text, text

_EXPORTED_SERIES = re.compile(r"[^/]+/GM\d+[XYZ]\.\w+")


class Remains(NamedTuple):
    """The untouched records; the others' files, each with its direction and analysis; and the files that are new."""

    suite: Suite
    edited: dict[SourceFile, tuple[Direction, str]]
    others: list[str]
    notes: list[Text]


def what_remains(where: str, held: Mapping[str, SourceEntry]) -> Remains:
    with reading_suite(where):
        document = json.loads(held[SUITE_FILE].load().content)
        listed = {each["file"]: each for record in document["records"] for each in record["components"]}
        present = {name: held[name].load() for name in listed if name in held}
        same = {name for name, source in present.items() if is_unchanged(source.content, listed[name]["sha256"])}
        whole = [each for each in document["records"] if all(one["file"] in same for one in each["components"])]
        gone = [each for each in document["records"] if each not in whole]
        edited = {
            present[one["file"]]: (one["direction"], one["file"].rpartition("_")[0].casefold() + "_")
            for each in gone
            for one in each["components"]
            if one["file"] in present
        }
        for one in listed.values():
            if one.get("seed_file") not in held:
                one.pop("seed_file", None)
    rest = json.dumps(document | {"records": whole}).encode()
    suite = read_suite_files(lambda name: rest if name == SUITE_FILE else held[name].load().content, where)
    removed = [each["name"] for each in gone if not any(one["file"] in present for one in each["components"])]
    faults = [fault for fault in suite.faults if not any(name in fault.en for name in removed)]
    notes = _listing(
        present.keys() - same,
        "Edited, and judged as they are now: {names}.",
        "Đã bị sửa, được kiểm tra như hiện có: {names}.",
    )
    notes += _listing(
        listed.keys() - present.keys(), "Removed from the suite: {names}.", "Đã bị xóa khỏi bộ giản đồ: {names}."
    )
    others = [name for name in held if "/" not in name and name not in listed]
    ledger = _ledger(held)
    folders = {name.partition("/")[0] for name in held}
    exports = [name for name in ledger if "/" in name and name.partition("/")[0] in folders - {"seeds"}]
    changed = [
        name for name in exports if name not in held or not is_unchanged(held[name].load().content, ledger[name])
    ]
    # The analysis runs on the exported files, so a verdict on the series beside them no longer speaks for it.
    faults += _listing(
        [name for name in changed if _EXPORTED_SERIES.fullmatch(name)],
        "{names}: edited or removed since the export, so no longer what was judged. Check that subfolder itself.",
        "{names}: đã bị sửa hoặc xóa sau khi xuất, không còn là số liệu được kiểm tra. Hãy kiểm tra thư mục con đó.",
    )
    notes += _listing(
        [name for name in changed if name in held and not _EXPORTED_SERIES.fullmatch(name)],
        "Edited since the export, and not judged; check any factor in them yourself: {names}.",
        "Đã bị sửa sau khi xuất và không được kiểm tra; hãy tự kiểm tra các hệ số trong đó: {names}.",
    )
    notes += _listing(
        [name for name in held if ledger and "/" in name and name not in ledger],
        "Added in subfolders, and not judged: {names}.",
        "Được thêm vào các thư mục con và không được kiểm tra: {names}.",
    )
    return Remains(replace(suite, faults=tuple(faults)), edited, others, notes)


def _ledger(held: Mapping[str, SourceEntry]) -> dict[str, str]:
    with suppress(KeyError, ValueError, TypeError):
        return dict(json.loads(held[LEDGER].load().content))
    return {}


def _listing(names: Iterable[str], en: str, vi: str) -> list[Text]:
    return [text(en, vi, names=", ".join(listed))] if (listed := sorted(names)) else []
