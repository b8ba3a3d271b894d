"""What lies beside record files and speaks of them: metadata sheets, PEER's report, StationXML, suite.json."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from catalog.formats.agencies.peer_report import read_peer_report
from catalog.formats.common.components import file_stem, split_name
from catalog.formats.common.reading import SourceFile
from catalog.formats.files.folders import SourceEntry, list_sources
from catalog.formats.instruments.station_xml import is_station_xml
from catalog.formats.sheets.metadata import Statement, read_statements
from catalog.formats.suite_members import is_export_name, is_series_name, is_suite_document, suite_documents_near
from catalog.model.metadata import Metadata
from catalog.sources.flatfiles import is_flatfile
from catalog.sources.matching import FlatfileMetadata
from engine.errors import InputError
from engine.text import Text, text

_SHEET_NAME = re.compile(r"metadata(\.csv|\.xlsx|\.tsv|\.txt)+", re.IGNORECASE)
_REPORT_NAME = re.compile(r"_?SearchResults.*\.csv", re.IGNORECASE)


def path_parts(path: str) -> list[str]:
    return [part for part in re.split(r"[/\\]", unicodedata.normalize("NFC", path).casefold()) if part.strip(".")]


def bare_name(entry: SourceEntry) -> str:
    return re.split(r"[/\\]", entry.name)[-1]


class FileSheet:
    """Rows by the file that they name: in full, without its extension, or without its component."""

    def __init__(self, statements: Sequence[Statement]) -> None:
        self._rows: defaultdict[str, list[tuple[list[str], Statement]]] = defaultdict(list)
        self._statements = statements
        self._folders: defaultdict[int, set[str]] = defaultdict(set)
        for statement in statements:
            written = statement.file or statement.values.get("name") or ""
            if parts := path_parts(written):
                # An absolute path may be another computer's.
                self._rows[parts[-1]].append(([] if re.match(r"[/\\]|\w:", written) else parts[:-1], statement))

    def about(self, entry: SourceEntry) -> list[Statement]:
        folders, name = path_parts(entry.folder), "".join(path_parts(bare_name(entry)))
        for key in (name, file_stem(name), split_name(bare_name(entry))[0].casefold()):
            fitting = [
                (len(stated), statement)
                for stated, statement in self._rows.get(key, ())
                if all(one == other for one, other in zip(stated[::-1], folders[::-1], strict=False))
            ]
            if fitting:
                best = [statement for depth, statement in fitting if depth == max(depth for depth, _ in fitting)]
                for statement in best:
                    self._folders[statement.line].add(entry.folder)
                return best
        return []

    def doubts(self) -> list[Text]:
        """Once all files were asked about: the rows that fitted none, or files in several folders."""
        missing = text("name no file of this import", "không ứng với tệp nào trong lần nhập này")
        several = text("fit files in several folders", "ứng với các tệp ở nhiều thư mục")
        return [
            text(
                "{sheet}: {count} row(s) {what}; the first is line {line}, {file}.",
                "{sheet}: {count} dòng {what}; dòng đầu tiên là dòng {line}, {file}.",
                sheet=rows[0].sheet,
                count=len(rows),
                what=what,
                line=rows[0].line,
                file=rows[0].file or rows[0].values.get("name") or "–",
            )
            for what, rows in (
                (missing, [row for row in self._statements if not self._folders[row.line]]),
                (several, [row for row in self._statements if len(self._folders[row.line]) > 1]),
            )
            if rows
        ]


class Sidecars:
    """Takes them out of the listed files; `records` are the rest. A folder's sheet serves its subfolders too."""

    def __init__(self, entries: Sequence[SourceEntry], paths: Sequence[Path], given: SourceFile | None) -> None:
        self.warnings: list[Text] = []
        self.refused: list[tuple[str, Text]] = []
        self._sheets: defaultdict[tuple[str, ...], list[FileSheet]] = defaultdict(list)
        self._reports: defaultdict[str, dict[str, Metadata]] = defaultdict(dict)
        self._stations: defaultdict[str, list[SourceEntry]] = defaultdict(list)
        self._suites: dict[tuple[str, ...], SourceFile] = {}
        self._given = given
        self._asked_for: list[FileSheet] = []
        self.flatfile = FlatfileMetadata(given) if given and is_flatfile(given) else None
        self._first = [self._read_sheet(given, asked_for=True)] if given and not self.flatfile else []
        self.records = [entry for entry in entries if not self._take(entry, asked_for=True)]
        self._with_series = {tuple(path_parts(each.folder)) for each in entries if is_series_name(bare_name(each))}
        listed = {(entry.folder, bare_name(entry)) for entry in entries}
        for entry in list_sources(_beside([path for path in paths if path.is_file()]) + suite_documents_near(paths)):
            if (entry.folder, bare_name(entry)) not in listed:
                self._take(entry, asked_for=False)

    def statements(self, entry: SourceEntry) -> list[Statement]:
        """The rows about a file: first the given sheet's, then the nearest one's."""
        folders = tuple(path_parts(entry.folder))
        nearby = [sheet for depth in range(len(folders), -1, -1) for sheet in self._sheets.get(folders[:depth], ())]
        sheets = enumerate((*self._first, *nearby))
        return [replace(row, rank=rank) for rank, sheet in sheets for row in sheet.about(entry)]

    def reported(self, entry: SourceEntry) -> Metadata:
        return self._reports.get(entry.folder, {}).get(bare_name(entry).casefold()) or Metadata()

    def companions(self, folder: str) -> tuple[SourceFile, ...]:
        """Its suite.json, and its StationXML or, as data centres deliver them apart, that of the folders beside it."""
        above = path_parts(folder)[:-1]
        beside = [
            each
            for other, entries in self._stations.items()
            if path_parts(other)[: len(above)] == above
            for each in entries
        ]
        found = [suite] if (suite := self._suite_of(folder)) else []
        for entry in self._stations.get(folder) or beside:
            with suppress(InputError):
                found.append(entry.load())
        return tuple(found)

    def is_suite_paper(self, entry: SourceEntry) -> bool:
        """Whether it lies in a suite's folder without being named as one of its series."""
        return bool(self._suite_of(entry.folder)) and not is_series_name(bare_name(entry))

    def is_spare(self, entry: SourceEntry) -> bool:
        """Whether it is a seed or an export of a suite whose own series are imported with it."""
        folders = tuple(path_parts(entry.folder))
        is_copy = folders[-1:] == ("seeds",) or is_export_name(bare_name(entry))
        return is_copy and folders[:-1] in self._suites and folders[:-1] in self._with_series

    def _suite_of(self, folder: str) -> SourceFile | None:
        """Exports lie one folder down. So do seeds, which have their series' names but are other records."""
        folders = tuple(path_parts(folder))
        return self._suites.get(folders) or (None if folders[-1:] == ("seeds",) else self._suites.get(folders[:-1]))

    def doubts(self) -> list[Text]:
        of_sheets = [doubt for sheet in self._asked_for for doubt in sheet.doubts()]
        return of_sheets + (self.flatfile.doubts() if self.flatfile else [])

    def _take(self, entry: SourceEntry, asked_for: bool) -> bool:
        name = bare_name(entry)
        try:
            if self._given and name == self._given.name and entry.load().content == self._given.content:
                return True
            if _SHEET_NAME.fullmatch(name):
                self._sheets[tuple(path_parts(entry.folder))].append(self._read_sheet(entry.load(), asked_for))
            elif is_suite_document(name):
                self._suites[tuple(path_parts(entry.folder))] = entry.load()
            elif _REPORT_NAME.fullmatch(name):
                self._reports[entry.folder] |= read_peer_report(entry.load())
            elif name.casefold().endswith(".xml") and is_station_xml(entry.load()):
                self._stations[entry.folder].append(entry)
            else:
                return False
        except InputError as error:
            self.refused.append((entry.name, error.text))
        return True

    def _read_sheet(self, source: SourceFile, asked_for: bool) -> FileSheet:
        statements, warnings = read_statements(source)
        self.warnings += warnings
        sheet = FileSheet(statements)
        self._asked_for += [sheet] * asked_for
        return sheet


def _beside(files: Sequence[Path]) -> list[Path]:
    found: list[Path] = []
    for folder in dict.fromkeys(file.absolute().parent for file in files):
        with suppress(OSError):
            found += sorted(
                path
                for path in folder.iterdir()
                if _SHEET_NAME.fullmatch(path.name)
                or _REPORT_NAME.fullmatch(path.name)
                or path.suffix.lower() == ".xml"
            )
    return found
