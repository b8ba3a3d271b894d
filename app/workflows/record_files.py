"""Reading the files that a user names or uploads, storing nothing."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from catalog.formats.common.reading import Reading, ReadOptions, SourceFile
from catalog.formats.detect import read_file
from catalog.formats.files.folders import load_source
from catalog.formats.instruments.station_xml import is_station_xml
from catalog.formats.suite_members import is_suite_document, suite_documents_near
from engine.errors import InputError

File = Path | str | SourceFile


def as_source(file: File) -> SourceFile:
    return file if isinstance(file, SourceFile) else load_source(Path(file))


def read_record_files(files: Sequence[File], unit: str | None = None, dt: float | None = None) -> list[Reading]:
    """StationXML and suite.json among the files, or beside them, serve the others."""
    sources = [as_source(file) for file in files]
    companions = [source for source in sources if is_station_xml(source) or is_suite_document(source.name)]
    wanted = [source for source in sources if source not in companions] or sources
    for folder in {Path(file).parent for file in files if not isinstance(file, SourceFile)}:
        for path in sorted(folder.glob("*.[xX][mM][lL]")):
            with suppress(InputError):
                companions += filter(is_station_xml, [load_source(path)])
    for path in suite_documents_near(Path(file) for file in files if not isinstance(file, SourceFile)):
        with suppress(InputError):
            companions.append(load_source(path))
    options = ReadOptions(unit, dt, tuple(companions))
    return [read_file(source, options) for source in wanted]
