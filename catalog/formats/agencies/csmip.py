"""Volumes 1 (uncorrected) and 2 (corrected) of the California Strong Motion Instrumentation Program."""

import re
from datetime import datetime

from catalog.formats.common import headers
from catalog.formats.common.blocks import field_width, parse_fixed
from catalog.formats.common.components import role_of
from catalog.formats.common.headers import NUMBER, find, number_after, number_in
from catalog.formats.common.multichannel import joined, require_closing_line, sections
from catalog.formats.common.placement import is_on_structure, names_a_structure, sensor_at
from catalog.formats.common.reading import Reading, ReadOptions, SourceFile
from catalog.formats.common.samples import acceleration_unit, check_peak, counted, motion_in, require_acceleration
from catalog.formats.common.timing import evenly_sampled
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from engine.motion import Floats
from engine.text import Text

_FIRST_LINES = {"V1": "uncorrected accelerogram", "V2": "corrected accelerogram"}
_VOLUME_1_HEADER_LINES = 27
_DATA_LINE = r"\d+ +(?:points of accel|accelerogram points)"
_AFTER_THE_DATA = re.compile(r"\s*(/&|\d+ +points of)", re.IGNORECASE)
_UNIT = r"([a-z]+(?:/[a-z\d]+){0,2})"
# CSMIP's newer filter has the gain 1/(1 + (corner/f)⁴): 71 % at PEER's 1.25 times the corner, and 95 % only at this.
_GENTLE_MARGIN = 2.1


def detect(head: str) -> bool:
    opening = re.match(r"\s*(?:response.*spectr.*\n)?\s*(?:un)?corrected accelerogram", head, re.IGNORECASE)
    return bool(opening and re.search(r"^\s*chan(?:nel)? *\d+ *:", head, re.IGNORECASE | re.MULTILINE))


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    opening = written[:4096].lstrip().partition("\n")[0].lower()
    require_acceleration(opening)
    volume = "V1" if opening.startswith("un") else "V2"
    return joined([_channel(source, volume, *section) for section in sections(written, _FIRST_LINES[volume])])


def _channel(source: SourceFile, volume: str, first_line: int, lines: list[str]) -> Reading:
    titles = "\n".join(line[:200] for line in lines[: 13 if volume == "V1" else 25])
    warnings: list[Text] = []
    # Older volume 1 files have no line between the header and the data, which are then times and values in turn.
    in_pairs = volume == "V1" and not re.search(rf"(?im)^\s*{_DATA_LINE}", "\n".join(lines[:40]))
    data = _VOLUME_1_HEADER_LINES if in_pairs else headers.line_index(lines, _DATA_LINE, "points of accel data") + 1
    said = "" if in_pairs else lines[data - 1][:200]
    stated = find(rf"(?:units:|units of|, in) +{_UNIT}", said)
    unit = acceleration_unit(stated or find(rf"^ *units of uncor \w+ (?:is|are sec and) {_UNIT}", titles) or "")
    if in_pairs:
        promised = int(headers.required(number_after(r"no\. of points *=", titles), "No. of Points"))
        pairs = _block(lines, data, first_line, 2 * promised, warnings)
        values, dt = evenly_sampled(pairs[:-1:2], pairs[1::2], warnings)
    else:
        values = _block(lines, data, first_line, int(headers.required(number_in(said), "points")), warnings)
        rate = number_in(find(rf"at +({NUMBER}) +pts/sec", said))
        dt = headers.required(1 / rate if rate else number_after("spaced at", said), "time step")
    if volume == "V2":
        check_peak(values, number_after(r"peak acceleration *=", titles), warnings)
        require_closing_line(lines, first_line)

    label = find(r"^ *chan(?:nel)? *\d+ *: *(\S+)", titles) or ""
    started = find(r"(?:trigger|start) time:(.*)", titles)
    place = find(r"\blocation:(.*)", titles) or ""
    start = headers.american_moment(started)
    metadata = _metadata(titles, volume == "V2", start)
    station = metadata.station or ""
    is_array = (number_after(r"chns +of", titles) or 0) > 3
    on_structure = is_on_structure(place, station, is_array and names_a_structure(station))
    channel = Channel(motion_in(unit, values, dt), role_of(label), label, start, sensor_at(place), on_structure)
    identity = (metadata.station_code or station, started or "")
    return Reading(source, f"CSMIP {volume}", unit, (channel,), metadata, tuple(warnings), identity)


def _block(lines: list[str], start: int, first_line: int, promised: int, warnings: list[Text]) -> Floats:
    end = next((index for index in range(start, len(lines)) if _AFTER_THE_DATA.match(lines[index])), len(lines))
    stated = number_in(find(r"\(\d+[fe](\d\d?)\.\d\)", "".join(lines[start - 1 : start])))
    width = int(stated or field_width("".join(lines[start : start + 1]), 10))
    return counted(parse_fixed(lines[start:end], width, first_line + start), promised, first_line + end - 1, warnings)


def _metadata(titles: str, corrected: bool, start: datetime | None) -> Metadata:
    site = re.search(r"^ *station (?:no|id)\.? *(\w+(?=\s))?(.*)\n(.*)", titles, re.IGNORECASE | re.MULTILINE)
    hypocentre = find(r"^ *hypocenter(.*)", titles) or ""
    epicentre, station = headers.coordinates_in(hypocentre), headers.coordinates_in(site and site[2])
    # A ramp passes the motion whole from its second frequency on.
    ramp, corner = find(r"ramps at +[\d.]+ *- *([\d.]+)", titles), find(r"pts at +([\d.]+)", titles)
    usable = headers.usable_period(number_in(ramp)) or headers.usable_period(number_in(corner), _GENTLE_MARGIN)
    return headers.header_metadata(
        event=headers.event_in(titles),
        event_time=headers.american_moment(find(r"\(origin(.*)", titles)),
        year=start.year if start and not headers.is_unset_clock(start) else None,
        event_latitude=epicentre[0],
        event_longitude=epicentre[1],
        depth_km=number_after(r"\bH *=", hypocentre) if any(epicentre) else None,
        **headers.magnitude_in(hypocentre),
        station=re.split(r"\s{3,}|\s+S/N\b|\s\s(?:CGS|CDMG|USGS)\b", site[3].strip())[0] if site else None,
        station_code=site[1] if site else None,
        station_latitude=station[0],
        station_longitude=station[1],
        usable_period_s=usable if corrected else None,
        corrected=corrected,
    )
