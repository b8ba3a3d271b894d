"""The text format of Taiwan's Central Weather Bureau: lines of "#Key: value", then time and three components."""

import re

from catalog.formats.common import headers
from catalog.formats.common.blocks import parse_columns, require_whole_ending
from catalog.formats.common.components import role_of, with_roles
from catalog.formats.common.decoding import header_lines
from catalog.formats.common.headers import find, number_after
from catalog.formats.common.reading import Reading, ReadOptions, SourceFile
from catalog.formats.common.samples import acceleration_unit, counted, last_line_of, motion_in
from catalog.formats.common.timing import even_step, require_same_step
from catalog.model.channel import Channel
from engine.text import Text

_TAIWAN_H = 8


def detect(head: str) -> bool:
    return head.lstrip().startswith("#") and bool(re.search(r"^# ?StationCode *:[\s\S]*^# ?SampleRate", head, re.M))


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    lines = written.split("\n")
    start = headers.line_index(lines, r"[^#\s]", "data")
    header = "\n".join(line[:200].lstrip("# ") for line in header_lines(source.content, "cp950")[:start])

    def field(key: str) -> str | None:
        return find(rf"^{key}[^:\n]*:(.*)", header)

    def number(key: str) -> float | None:
        return number_after(rf"^{key}[^:\n]*:", header)

    unit = acceleration_unit(find(r"^([^\s.,]*)", field("AmplitudeUnit") or "") or "")
    rate = headers.required(number("SampleRate"), "SampleRate")
    promised = round(headers.required(number("RecordLength"), "RecordLength") * rate)
    if not (labels := re.findall(r"\b([A-Z]) ?\([+-]\)", field("DataSequence") or "")):
        raise headers.missing_field("DataSequence")

    require_whole_ending(written)
    times, *columns = parse_columns(lines[start:], len(labels) + 1, start + 1)
    warnings: list[Text] = []
    columns = [counted(values, promised, last_line_of(written), warnings) for values in columns]
    require_same_step(1 / rate, even_step(times, range(start + 1, len(lines) + 1)))
    zone = headers.number_in(find(r"^StartTime *\(GMT([+-]\d+)", header))
    offset = 0 if re.search(r"(?m)^StartTime *\((GMT|UTC?)\)", header) else _TAIWAN_H if zone is None else zone
    first_sample = headers.moment_in(field("StartTime"), offset)
    channels = [
        Channel(motion_in(unit, values, 1 / rate), role_of(label), label, first_sample)
        for label, values in zip(labels, columns, strict=True)
    ]
    metadata = headers.header_metadata(
        event_time=headers.moment_in(field("Origin ?Time"), offset),
        year=first_sample.year if first_sample else None,
        event_latitude=number("EpicenterLatitude"),
        event_longitude=number("EpicenterLongitude"),
        depth_km=number("Depth"),
        **headers.best_magnitude(**{find(r"^Magnitude *\((\w+)\)", header) or "m": number("Magnitude")}),
        station=field("StationName"),
        station_code=field("StationCode"),
        network="TW",
        station_latitude=number("StationLatitude"),
        station_longitude=number("StationLongitude"),
        corrected=False,
    )
    return Reading(source, "Taiwan CWB", unit, with_roles(channels), metadata, tuple(dict.fromkeys(warnings)))
