"""Volumes I (times and raw values in turn) and II (corrected) of the University of Southern California."""

import re
from datetime import datetime

from catalog.formats.common import headers
from catalog.formats.common.blocks import field_width, parse_fixed
from catalog.formats.common.components import role_of
from catalog.formats.common.headers import find, number_after, number_in
from catalog.formats.common.multichannel import joined, sections
from catalog.formats.common.placement import is_high_up
from catalog.formats.common.reading import Reading, ReadOptions, SourceFile
from catalog.formats.common.samples import acceleration_unit, check_peak, counted, motion_in, require_acceleration
from catalog.formats.common.timing import evenly_sampled
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from engine.motion import Floats
from engine.text import Text

_VOLUME_1 = r"FILE +\d+ +OF UNCORRECTED ACCELEROGRAM DATA OF"
_VOLUME_2 = "CORRECTED ACCELEROGRAM"
_TEXT_LINES, _REAL_LINES = 13, 7
_TEXT_WIDTH = 72  # beyond it stands the length of the line's text
_AFTER_THE_DATA = re.compile(r"\s*(/&|\*|end\b|\d+ +points of)", re.IGNORECASE)
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")


def detect(head: str) -> bool:
    return bool(re.match(rf"\s*(?:RESPONSE.*\n)? *(?:{_VOLUME_2}.*\n)? *{_VOLUME_1}", head))


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    opening = written[:4096].lstrip().partition("\n")[0]
    require_acceleration(opening)
    corrected = opening.startswith(_VOLUME_2)
    found = sections(written, _VOLUME_2 if corrected else _VOLUME_1)
    return joined([_channel(source, corrected, *section) for section in found])


def _channel(source: SourceFile, corrected: bool, first_line: int, lines: list[str]) -> Reading:
    # Volume II repeats the header of volume I under a first line of its own.
    titles = "\n".join(line[:_TEXT_WIDTH] for line in lines[corrected : 25 if corrected else _TEXT_LINES])
    warnings: list[Text] = []
    if corrected:
        data = headers.line_index(lines, r"\d+ +points of acc", "POINTS OF ACC DATA")
        said = lines[data][:200]
        unit = acceleration_unit(find(r"units(?: of|:)? +([a-z/\d]+)", said) or "")
        dt = headers.required(number_after("spaced at", said), "time step")
        values = _block(lines, data + 1, first_line, int(headers.required(number_in(said), "POINTS")), warnings)
        check_peak(values, number_after("peak acceleration *=", titles), warnings)
    else:
        unit = acceleration_unit(find(r"^ *units are sec\w* and +([a-z/\d]+)", titles) or "")
        promised = int(headers.required(number_after(r"no\. of points *=", titles), "NO. OF POINTS"))
        reals = headers.line_index(lines, r"-?\d*\.\d", "block of numbers", _TEXT_LINES)
        pairs = _block(lines, reals + _REAL_LINES, first_line, 2 * promised, warnings)
        values, dt = evenly_sampled(pairs[:-1:2], pairs[1::2], warnings)

    label = find(r"^ *COMP +(\S+)", titles) or ""
    metadata = _metadata(titles, corrected)
    on_structure = is_high_up(metadata.station or "")
    channel = Channel(motion_in(unit, values, dt), role_of(label), label, on_structure=on_structure)
    identity = (*titles.split("\n")[1:3], metadata.station_code or "", metadata.station or "")
    return Reading(source, f"USC V{1 + corrected}", unit, (channel,), metadata, tuple(warnings), identity)


def _block(lines: list[str], start: int, first_line: int, promised: int, warnings: list[Text]) -> Floats:
    end = next((index for index in range(start, len(lines)) if _AFTER_THE_DATA.match(lines[index])), len(lines))
    rows = lines[start:end]
    if rows and len(rows[0].rstrip()) == 71 and not any(row[:1].strip() for row in rows):
        rows = [row[1:] for row in rows]  # a blank for the printer, then ten fields of seven
    values = parse_fixed(rows, field_width("".join(rows[:1]), 10), first_line + start)
    return counted(values, promised, first_line + end - 1, warnings, surplus_is_stale=True)


def _metadata(titles: str, corrected: bool) -> Metadata:
    site = re.search(r"^ *STATION(?: USC#| NO\.?)? *(\w+)(.*)\n(.*)", titles, re.MULTILINE)
    epicentre = headers.sexagesimal_coordinates(find(r"^ *EPICENTER(.*)", titles) or "")
    station = headers.sexagesimal_coordinates(site[2] if site else "")
    # The filter passes the motion whole from the end of its lower ramp.
    corner = number_in(find(r"filtered between +[\d.]+ *- *([\d.]+)", titles))
    return headers.header_metadata(
        event=headers.event_in(titles),
        event_time=_origin_time(titles),
        event_latitude=epicentre[0],
        event_longitude=epicentre[1],
        **headers.best_magnitude(m=number_after("magnitude *=", titles)),
        station=site[3] if site else None,
        station_code=site[1] if site else None,
        station_latitude=station[0],
        station_longitude=station[1],
        repi_km=number_after("epicentral distance *=", titles),
        usable_period_s=headers.usable_period(corner),
        corrected=corrected,
    )


def _origin_time(titles: str) -> datetime | None:
    """From "JAN 17, 1994 -1230 GMT"."""
    found = re.search(rf"\b({'|'.join(_MONTHS)})\w*\.? +(\d\d?), *(\d{{4}})[ -]+(\d\d):?(\d\d) *([A-Z]{{3}})", titles)
    if not found:
        return None
    month, day, year, hour, minute, zone = found.groups()
    return headers.american_moment(f"{_MONTHS.index(month) + 1}/{day}/{year} {hour}:{minute} {zone}")
