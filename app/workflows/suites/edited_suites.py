"""What is left of a suite that giatoc wrote, once somebody has edited its folder."""

import json
import re
from collections.abc import Mapping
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
    notes = [
        text(en, vi, where=where, names=", ".join(sorted(names)))
        for names, en, vi in (
            (
                present.keys() - same,
                "Edited in {where}, and judged as they are now: {names}.",
                "Đã bị sửa trong {where}, được kiểm tra như hiện có: {names}.",
            ),
            (listed.keys() - present.keys(), "Missing from {where}: {names}.", "Không còn trong {where}: {names}."),
        )
        if names
    ]
    others = [name for name in held if "/" not in name and name not in listed]
    return Remains(replace(suite, faults=(*faults, *_edited_exports(held))), edited, others, notes)


def _edited_exports(held: Mapping[str, SourceEntry]) -> list[Text]:
    """The analysis runs on the exported files, so a verdict on the series beside them no longer speaks for it."""
    edited = []
    with suppress(KeyError, ValueError, AttributeError):
        ledger = json.loads(held[LEDGER].load().content)
        exported = (name for name in ledger if _EXPORTED_SERIES.fullmatch(name) and name in held)
        edited = [name for name in exported if not is_unchanged(held[name].load().content, ledger[name])]
    said = text(
        "{names}: edited since the export, and no longer the series that were judged. Check that subfolder itself.",
        "{names}: đã bị sửa sau khi xuất, không còn là số liệu được kiểm tra. Hãy kiểm tra chính thư mục con đó.",
        names=", ".join(edited),
    )
    return [said] if edited else []
