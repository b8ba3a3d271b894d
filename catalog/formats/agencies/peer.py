"""PEER AT2, in the layouts of the NGA databases and of the older PEER and Pacific Engineering ones."""

import re

from catalog.formats.common.blocks import parse_values, require_whole_ending
from catalog.formats.common.components import role_of, split_name
from catalog.formats.common.headers import NUMBER, find, full_year, header_metadata, number_after, usable_period
from catalog.formats.common.reading import MissingOptionError, Reading, ReadOptions, SourceFile
from catalog.formats.common.samples import acceleration_unit, counted, last_line_of, motion_in, require_acceleration
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from engine.text import Text

_COUNT_AND_STEP = re.compile(
    rf"^[ \t]*(?:NPTS[ \t]*=[ \t]*(\d{{1,12}})[ \t,;]*DT[ \t]*=[ \t]*({NUMBER})(?![\d.]|,\d)"
    rf"|(\d{{1,12}})[ \t,]+({NUMBER})[ \t,]+NPTS[ \t,]+DT).*\n?",
    re.IGNORECASE | re.MULTILINE,
)
_TITLE = re.compile(r"(.*?)[,\s]+(\d\d?/\d\d?/(\d{4}|\d\d))\b([^,]*),(.*),([^,]*)")
_LAST_WEST2_NUMBER = 21_539
_LAST_WEST2_YEAR = 2011


def detect(head: str) -> bool:
    found = _COUNT_AND_STEP.search(head)
    # A table under such a line, with headings or a time column, is plain text.
    return bool(found and head.count("\n", 0, found.start()) >= 2 and not _is_table(head[found.end() :]))


def _is_table(body: str) -> bool:
    rows = [line.replace(",", " ").split() for line in body.split("\n", 9)[:9] if line.strip()]
    return bool(rows) and (
        rows[0][0].lstrip("#")[:1].isalpha() or (len(rows) > 3 and all(len(row) == 2 for row in rows))
    )


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    found = _COUNT_AND_STEP.search(written)
    assert found
    header = [line.strip() for line in written[: found.start()].splitlines() if line.strip()] or [""]
    require_acceleration(header[-1].upper().partition("FILTER")[0])
    stated = find(r"\bunits?\s+(?:of|are|is|in)\s+\(?([^\s(),;]+)", "\n".join(header[::-1]))
    given = not stated
    if not (stated := stated or options.unit):
        raise MissingOptionError(("unit",))
    unit = acceleration_unit(stated)

    warnings: list[Text] = []
    require_whole_ending(written)
    values = parse_values(_numbers_only(written[found.end() :]), written.count("\n", 0, found.end()) + 1)
    if values.size != (promised := int(found[1] or found[3])):
        values = counted(values, promised, last_line_of(written), warnings)
    motion = motion_in(unit, values, float(found[2] or found[4]))

    named = split_name(source.name)[1]
    title = _TITLE.fullmatch(header[-2][:300].rstrip(", ")) if len(header) > 1 else None
    if not title:
        channel = Channel(motion, role_of(named), named)
        return Reading(source, "PEER AT2", unit, (channel,), warnings=tuple(warnings), unit_given=given)
    label = re.sub(r"\(.*", "", title[6]).strip() or named
    role = role_of(label) or (None if label.isdigit() else role_of(named))
    metadata = _metadata(source.name, title, header[-1] + found[0], header[0])
    identity = (title[1].strip(), title[2], title[4].strip(), title[5].strip())
    return Reading(
        source, "PEER AT2", unit, (Channel(motion, role, label),), metadata, tuple(warnings), identity, given
    )


def _numbers_only(body: str) -> str:
    """Without a closing "*** End Data ***", and without the separators or decimal commas that Excel leaves."""
    if closing := re.search(r"(?i)\n\W*end\b[^\d]*$", body[-200:]):
        body = body.removesuffix(closing[0])
    if "," in body or ";" in body:
        body = re.sub(r'[,;"]', " ", body if "." in body else re.sub(r",(?=\d)", ".", body))
    return body


def sequence_number(name: str) -> int | None:
    number = find(r"(?:^|[/\\])RSN(\d{1,9})_[^/\\]*$", name)
    return int(number) if number else None


def _metadata(name: str, title: re.Match[str], filters: str, first_line: str) -> Metadata:
    year = full_year(int(title[3]))
    number = sequence_number(name)
    # NGA-East reuses the numbers of NGA-West2, and names its events by their date and its files by SEED channel.
    east = re.search(r"\d\d-\d\d-\d\d|_\d{4}-\d\d", title[1]) or re.search(r"_\w\w\.\w+\.[A-Z]\w\w\.", name)
    west = not east and year <= _LAST_WEST2_YEAR and (number or 0) <= _LAST_WEST2_NUMBER
    west = west and bool(re.search(r"RSN\d+_[A-Z\d.]+_", name))
    return header_metadata(
        external_id=f"NGA-{'East' if east else 'West2'} RSN {number}" if number and (east or west) else None,
        event=title[1],
        year=year,
        station=title[5],
        usable_period_s=usable_period(number_after(r"\bHP\s*=", filters)),
        corrected=True if re.search("PEER|PACIFIC", first_line) else None,
    )
