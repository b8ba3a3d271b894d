"""The older text format of Türkiye's national network (AFAD): raw N-S, E-W and U-D columns in gal."""

import re

from catalog.formats.common import headers
from catalog.formats.common.blocks import parse_columns, require_whole_ending
from catalog.formats.common.components import role_of, with_roles
from catalog.formats.common.decoding import header_lines
from catalog.formats.common.headers import number_in
from catalog.formats.common.reading import Reading, ReadOptions, SourceFile
from catalog.formats.common.samples import acceleration_unit, counted, motion_in
from catalog.model.channel import Channel
from engine.text import Text


def detect(head: str) -> bool:
    return bool(re.match(r"\s*STRONG GROUND MOTION RECORDS OF T", head))


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    lines = written.split("\n")
    start = headers.line_index(lines, r"(?:[NEU]-[SWD]\s*){1,3}$", "N-S E-W U-D") + 1
    header = header_lines(source.content, "cp1254")[:start]
    facts = headers.keyed_lines(header)
    unit = acceleration_unit(headers.find(r"PGA VALUES *\((\S+)\)", "\n".join(header)) or "")
    dt = headers.required(number_in(facts["sampling interval sec"]), "SAMPLING INTERVAL")
    promised = int(headers.required(number_in(facts["number of data"]), "NUMBER OF DATA"))

    require_whole_ending(written)
    while len(lines) > start and not re.search(r"\d", lines[-1]):  # some files close with a line of stars
        lines.pop()
    labels = re.findall(r"\w-\w", lines[start - 1])
    first_sample = headers.moment_in(facts["record time"])
    warnings: list[Text] = []
    channels = [
        Channel(
            motion_in(unit, counted(values, promised, len(lines), warnings), dt), role_of(label), label, first_sample
        )
        for label, values in zip(labels, parse_columns(lines[start:], len(labels), start + 1), strict=True)
    ]
    epicentre = headers.coordinates_in(facts["epicenter coordinates"])
    station = headers.coordinates_in(facts["station coordinates"])
    metadata = headers.header_metadata(
        event_time=headers.moment_in(facts["earthquake date"]),
        event_latitude=epicentre[0],
        event_longitude=epicentre[1],
        depth_km=number_in(facts["earthquake depth km"]),
        **headers.magnitude_in(facts["earthquake magnitude"]),
        station=facts["place"],
        station_code=facts["station id"],
        network="TK",
        station_latitude=station[0],
        station_longitude=station[1],
        corrected=False,
    )
    return Reading(source, "AFAD text", unit, with_roles(channels), metadata, tuple(dict.fromkeys(warnings)))
