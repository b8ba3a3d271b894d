"""The format of the China Strong Motion Networks Center: one component a file, under about 15 lines of text."""

import re

from catalog.formats.common import headers
from catalog.formats.common.blocks import parse_values, require_whole_ending
from catalog.formats.common.components import role_of
from catalog.formats.common.decoding import header_lines
from catalog.formats.common.headers import find, number_after
from catalog.formats.common.placement import is_on_structure
from catalog.formats.common.reading import Reading, ReadOptions, SourceFile
from catalog.formats.common.samples import (
    acceleration_unit,
    check_peak,
    counted,
    last_line_of,
    motion_in,
    require_acceleration,
)
from catalog.model.channel import Channel
from engine.text import Text

_BEIJING_H = 8


def detect(head: str) -> bool:
    return all(re.search(rf"^ *{key}", head, re.M) for key in ("STATION:", r"COMP\.", r"NO\. OF POINTS:"))


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    lines = written.split("\n")
    count_line = headers.line_index(lines, r"NO\. OF POINTS:", "NO. OF POINTS")
    start = headers.line_index(lines, r"[-+.\d][-+.\deE\s]*$", "data", count_line)
    header = "\n".join(line[:200] for line in header_lines(source.content, "gb18030")[:start])
    kind = find(r"^(.*)\bUNITS?:", header) or ""
    require_acceleration(kind)
    unit = acceleration_unit(find(r"\bUNITS?: *(\S+)", header) or "")
    promised = int(headers.required(number_after(r"NO\. OF POINTS:", header), "NO. OF POINTS"))
    dt = headers.required(number_after("INTERVALS OF:?", header), "INTERVALS OF")

    warnings: list[Text] = []
    require_whole_ending(written)
    values = counted(parse_values("\n".join(lines[start:]), start + 1), promised, last_line_of(written), warnings)
    check_peak(values, number_after("PEAK VALUE:", header), warnings)
    label, place = find(r"^ *COMP\.(.*)", header) or "", find(r"^ *OBSERVING POINT:(.*)", header) or "GROUND"
    on_a_structure = is_on_structure(place) or not re.search(r"(?i)GROUND|FREE|SURFACE|HOLE|地|井", place)

    origin = re.search(r"(\d{4}-\d\d?-\d\d? +[\d:.]+) *(\w*)", header.partition("STATION:")[0])
    epicentre, station = find(r"^ *EPICENTER(.*)", header), find(r"^ *STATION:(.*)", header) or ""
    event_place, station_place = headers.coordinates_in(epicentre), headers.coordinates_in(station)
    metadata = headers.header_metadata(
        event=headers.event_in(header),
        event_time=headers.moment_in(origin[1], 0 if origin[2] in ("UTC", "GMT") else _BEIJING_H) if origin else None,
        event_latitude=event_place[0],
        event_longitude=event_place[1],
        depth_km=number_after("DEPTH", epicentre or ""),
        **headers.magnitude_in(find(r"^ *MAG(?:NITUDE|\.)(.*)", header)),
        station_code=find(r"^(\S+)", station),
        station_latitude=station_place[0],
        station_longitude=station_place[1],
        corrected=kind.upper().startswith("CORRECTED"),
        notes=f"Observing point: {place}" if on_a_structure else None,
    )
    channel = Channel(motion_in(unit, values, dt), role_of(label), label, sensor=place, on_structure=on_a_structure)
    identity = (origin[1] if origin else "", station, kind)
    return Reading(source, "China CSMNC", unit, (channel,), metadata, tuple(warnings), identity)
