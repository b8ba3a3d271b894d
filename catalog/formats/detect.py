"""Any record file, told by its content."""

import math
from dataclasses import replace

from catalog.formats import peer, plain
from catalog.formats.decoding import decode, is_binary
from catalog.formats.limits import require_file_size
from catalog.formats.reading import Reading, ReadOptions, SourceFile, naming, not_an_accelerogram
from catalog.formats.samples import STATED_UNITS
from catalog.formats.workbooks import is_workbook
from engine.errors import InputError, require_within
from engine.motion import LONGEST_STEP_S, SHORTEST_STEP_S
from engine.text import text
from engine.units import unit_in_si

TEXT_FORMATS = (peer,)
HEAD_LENGTH = 4096
_NO_OPTIONS = ReadOptions()


def read_file(source: SourceFile, options: ReadOptions = _NO_OPTIONS) -> Reading:
    """The file's accelerograms in m/s². Raises InputError, naming the file and the cause, for anything else."""
    if options.unit is not None:
        unit_in_si(options.unit)
    if options.dt is not None:
        require_within("--dt", options.dt, SHORTEST_STEP_S, LONGEST_STEP_S, "s")
    with naming(source.name):
        require_file_size(len(source.content))
        return _with_contradictions(_read(source, options), options)


def _read(source: SourceFile, options: ReadOptions) -> Reading:
    if not source.content.strip():
        raise InputError("The file is empty.", "Tệp rỗng.")
    reading = None
    if is_workbook(source.content):
        reading = plain.read_xlsx(source, options)
    elif not is_binary(source.content):
        written = decode(source.content)
        for module in TEXT_FORMATS:
            if module.detect(written[:HEAD_LENGTH]):
                return module.read(source, written, options)
        reading = plain.read_text(source, written, options)
    if reading is None:
        raise not_an_accelerogram(text("a file without rows of numbers", "tệp không có các dòng số liệu"))
    return reading


def _with_contradictions(reading: Reading, options: ReadOptions) -> Reading:
    """Readers use an option only where the file is silent, so any difference is a contradiction."""
    ignored = []
    if options.unit is not None and unit_in_si(options.unit) != STATED_UNITS.get(reading.unit):
        ignored.append(("--unit", options.unit, reading.unit))
    dt = reading.channels[0].motion.dt
    if options.dt is not None and not math.isclose(options.dt, dt, rel_tol=1e-4):
        ignored.append(("--dt", f"{options.dt:g}", f"{dt:g} s"))
    warnings = tuple(
        text(
            "{option} {given} was not used: the file itself states {stated}.",
            "Không dùng {option} {given}: bản thân tệp ghi {stated}.",
            option=option,
            given=given,
            stated=stated,
        )
        for option, given, stated in ignored
    )
    return replace(reading, warnings=reading.warnings + warnings) if warnings else reading
