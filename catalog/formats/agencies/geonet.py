"""GeoNet's V1A and V2A files: for each component 16 lines of text, 10 of numbers, then samples in mm/s²."""

import re

from catalog.formats.common import headers
from catalog.formats.common.blocks import parse_fixed
from catalog.formats.common.components import role_of
from catalog.formats.common.headers import NUMBER, find, number_after, number_in
from catalog.formats.common.multichannel import joined, sections
from catalog.formats.common.reading import Reading, ReadOptions, SourceFile, line_error
from catalog.formats.common.samples import acceleration_unit, check_peak, counted, motion_in
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from engine.text import Text

_FIRST_LINE = "(?:un)?corrected accelerogram"
_TEXT_LINES, _INTEGER_LINES, _HEADER_LINES = 16, 4, 26
_WIDTH, _PER_LINE = 8, 10


def detect(head: str) -> bool:
    return bool(re.match(rf"\s*{_FIRST_LINE}.*\n *Site ", head, re.IGNORECASE))


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    return joined([_channel(source, *section) for section in sections(written, _FIRST_LINE)])


def _channel(source: SourceFile, first_line: int, lines: list[str]) -> Reading:
    titles = [line[:200] for line in lines[:_TEXT_LINES]]
    said = "\n".join(titles)
    integers = parse_fixed(lines[_TEXT_LINES:][:_INTEGER_LINES], _WIDTH, first_line + _TEXT_LINES).tolist()
    if len(integers) != _INTEGER_LINES * _PER_LINE:
        raise headers.missing_field("block of numbers")
    promised = int(headers.required(number_after("^Number of points", said), "Number of points"))
    step = find(r"intervals of +([\d.]+)", said) or find(r"([\d.]+) +s\w* +intervals", said)
    # The text rounds the step to three decimals; the numbers below it have four.
    dt = headers.required(number_in(step), "intervals")
    exact = number_in("".join(lines[22:23])[5 * _WIDTH : 6 * _WIDTH])
    dt = exact if exact and abs(exact - dt) <= 0.0005 + 1e-9 else dt
    peak = re.search(rf"^Acceleration: +peak +({NUMBER}) +(\S+)", said, re.IGNORECASE | re.MULTILINE)
    raw = re.search(rf"in units of +({NUMBER}) +(\S+)", said)
    if not (stated := raw or peak):
        raise headers.missing_field("Acceleration")
    unit = acceleration_unit(stated[2])

    warnings: list[Text] = []
    end = _HEADER_LINES + _lines_for(promised)
    values = parse_fixed(lines[_HEADER_LINES:end], _WIDTH, first_line + _HEADER_LINES)
    values = counted(values, promised, first_line + min(end, len(lines)) - 1, warnings) * (float(raw[1]) if raw else 1)
    check_peak(values, float(peak[1]) if peak else None, warnings)
    _require_integrals(len(lines) - end, integers[34], integers[35], first_line + len(lines) - 1)

    label = find(r"^Component +(\S+)", said) or ""
    start = headers.moment(*integers[8:10], *integers[18:20], integers[38], integers[39] / 1000)
    channel = Channel(motion_in(unit, values, dt), role_of(label), label, start)
    corrected = not titles[0].strip().lower().startswith("un")
    metadata = _metadata(titles, integers, corrected)
    name = "GeoNet V2A" if corrected else "GeoNet V1A"
    return Reading(source, name, unit, (channel,), metadata, tuple(warnings), (titles[0],))


def _lines_for(count: float) -> int:
    return -int(-count // _PER_LINE)


def _require_integrals(found: int, velocities: float, displacements: float, last_line: int) -> None:
    """Nothing marks where the acceleration ends, so a lost line shows only in the length of what follows it."""
    if found != _lines_for(velocities) + _lines_for(displacements):
        raise line_error(
            last_line,
            "the component has more or fewer lines than its header promises: the file is damaged or cut short.",
            "thành phần có số dòng khác với số ghi ở phần đầu tệp: tệp bị hỏng hoặc bị cắt cụt.",
        )


def _metadata(titles: list[str], integers: list[float], corrected: bool) -> Metadata:
    said = "\n".join(titles)
    epicentre = find(r"^Epicentre(.*)", said) or ""
    event_place, station_place = map(headers.sexagesimal_coordinates, (epicentre, titles[1]))
    # The filter passes the motion whole from the end of its lower transition band.
    corner = number_in(find(r"bands are +[\d.]+ *- *([\d.]+)", said))
    return headers.header_metadata(
        event_time=headers.moment(*integers[:5], integers[5] / 10),
        event_latitude=event_place[0],
        event_longitude=event_place[1],
        depth_km=number_after("Depth", epicentre),
        **headers.magnitude_in(epicentre),
        station=titles[2],
        station_code=find(r"^ *Site +(\S+)", said),
        network="NZ",
        station_latitude=station_place[0],
        station_longitude=station_place[1],
        repi_km=number_after("Dist", epicentre),
        usable_period_s=headers.usable_period(corner) if corrected else None,
        corrected=corrected,
    )
