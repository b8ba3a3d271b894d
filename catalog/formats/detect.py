"""Any record file, told by its content."""

import math
from dataclasses import replace
from typing import Protocol

from catalog.formats.agencies import afad, asa, bhrc, cosmos, csmip, csmnc, cwb, esm, geonet, knet, peer, smc, usc
from catalog.formats.common.decoding import decode, is_binary
from catalog.formats.common.limits import require_content, require_file_size
from catalog.formats.common.placement import ON_A_STRUCTURE
from catalog.formats.common.provenance import remark_of_release_1, split_remark, with_remark
from catalog.formats.common.reading import (
    MissingOptionError,
    Reading,
    ReadOptions,
    SourceFile,
    naming,
    not_an_accelerogram,
)
from catalog.formats.common.samples import STATED_UNITS
from catalog.formats.common.workbooks import is_workbook
from catalog.formats.instruments import evt, miniseed, sac
from catalog.formats.other_files import other_kind, unread_format
from catalog.formats.plain import midas, plain
from catalog.formats.suite_members import is_suite_document, members_named, with_suite_facts
from engine.errors import InputError, require_within
from engine.motion import LONGEST_STEP_S, SHORTEST_STEP_S
from engine.text import option, text
from engine.units import unit_in_si


class TextFormat(Protocol):
    """A module for one format. `head` is the start of the file's text."""

    def detect(self, head: str) -> bool: ...
    def read(self, source: SourceFile, written: str, options: ReadOptions) -> Reading: ...


class BinaryFormat(Protocol):
    def detect(self, content: bytes) -> bool: ...
    def read(self, source: SourceFile, options: ReadOptions) -> Reading: ...


TEXT_FORMATS: tuple[TextFormat, ...] = (
    peer, esm, knet, cosmos, csmip, geonet, cwb, csmnc, afad, smc, usc, bhrc, asa, midas,
)  # fmt: skip
BINARY_FORMATS: tuple[BinaryFormat, ...] = (miniseed, evt, sac)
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
        require_content(source.content)
        suites = [each for each in options.companions if is_suite_document(each.name)]
        options = replace(options, companions=tuple(each for each in options.companions if each not in suites))
        reading = with_suite_facts(_read_export(source, suites) or _read(source, options), suites)
    if any(channel.on_structure for channel in reading.channels):
        reading = replace(reading, warnings=(*reading.warnings, ON_A_STRUCTURE))
    return _with_contradictions(reading, options)


def _read_export(source: SourceFile, suites: list[SourceFile]) -> Reading | None:
    """An export that states no unit or no step has them from its suite, where its length and its peak prove them."""
    for member in members_named(source.name, suites):
        trial = _read(source, ReadOptions("g", member.dt))
        if not (trial.unit_given or trial.step_given):
            return trial
        if unit := member.unit_of(trial.channels[0].motion):
            return replace(_read(source, ReadOptions(unit, member.dt)), unit_given=False, step_given=False)
    return None


def _read(source: SourceFile, options: ReadOptions) -> Reading:
    if not source.content or source.content.isspace():
        raise InputError("The file is empty.", "Tệp rỗng.")
    if is_workbook(source.content):
        return _found(plain.read_xlsx(source, options))
    if kind := other_kind(source):
        raise not_an_accelerogram(kind)
    for binary in BINARY_FORMATS:
        if binary.detect(source.content):
            return binary.read(source, options)
    content, looks_binary = source.content, is_binary(source.content)
    if looks_binary:  # old Fortran programs pad the lines of a header with NUL
        content = content[:HEAD_LENGTH].replace(b"\0", b" ") + content[HEAD_LENGTH:]
    written, remark = split_remark("" if is_binary(content) else decode(content))
    for module in TEXT_FORMATS:
        if module.detect(written[:HEAD_LENGTH]):
            return with_remark(module.read(source, written, options), remark)
    if looks_binary:
        unknown = text("a binary file of an unknown format", "tệp nhị phân không rõ định dạng")
        raise unread_format(source) or not_an_accelerogram(unknown)
    try:
        reading = _found(plain.read_text(source, written, options))
        return with_remark(reading, remark or remark_of_release_1(source.name, written))
    except MissingOptionError:
        raise
    except InputError as error:
        raise unread_format(source) or error from None


def _found(reading: Reading | None) -> Reading:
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
            "{option} was not used: the file itself states {stated}.",
            "Không dùng {option}: bản thân tệp ghi {stated}.",
            option=option(name, given),
            stated=stated,
        )
        for name, given, stated in ignored
    )
    return replace(reading, warnings=reading.warnings + warnings) if warnings else reading
