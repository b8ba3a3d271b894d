"""The COSMOS format, version 1.20, volumes 0 to 2. Each block says how long it is and how wide its fields are."""

import re
from dataclasses import dataclass

from catalog.formats.common import headers
from catalog.formats.common.blocks import parse_fixed
from catalog.formats.common.components import role_of
from catalog.formats.common.headers import find
from catalog.formats.common.multichannel import joined, require_closing_line, sections
from catalog.formats.common.placement import is_on_structure, sensor_at
from catalog.formats.common.reading import NotAnAccelerogramError, Reading, ReadOptions, SourceFile
from catalog.formats.common.samples import (
    acceleration_unit,
    check_peak,
    counted,
    motion_in,
    require_acceleration,
    without_offset,
)
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from engine.text import Text

_FIRST_LINE = r".{0,40}\(Format v ?\d"
_ORIENTATIONS = {
    400: "Up", 401: "Down", 402: "Vert", 500: "Radial", 501: "Tran", 600: "Long", 601: "Tang", 700: "H1", 701: "H2",
}  # fmt: skip
_STRUCTURES = (10, 11, 12, 13, 14, 15, 20)  # types of station: building, bridge, dam, wharf, tunnel and others
_MICROVOLT = 1e-6


@dataclass(frozen=True)
class _Header:
    """`integers` and `reals` go by their number in the format's description, from 1. A null one is absent."""

    text: str
    integers: dict[int, float]
    reals: dict[int, float]


def detect(head: str) -> bool:
    return bool(re.match(_FIRST_LINE, head.lstrip(), re.IGNORECASE))


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    parts, refusals = [], []
    for first_line, lines in sections(written, _FIRST_LINE):
        try:
            parts.append(_channel(source, lines, first_line))
        except NotAnAccelerogramError as error:  # velocity and displacement have sections of their own
            refusals.append(error)
            if parts:
                require_closing_line(lines, first_line)
    if not parts:
        raise refusals[0]
    return joined(parts)


def _channel(source: SourceFile, lines: list[str], first_line: int) -> Reading:
    require_acceleration(lines[0].partition("(")[0])
    integers = headers.line_index(lines, r"\d+ +Integer.header", "Integer-header")
    reals = headers.line_index(lines, r"\d+ +Real.header", "Real-header", integers)
    comments = headers.line_index(lines, r"\d+ +Comment", "Comment line(s)", reals)
    data = headers.line_index(lines, r"\d+ .*units *=", "units=", comments + 1)
    end = next((index for index, line in enumerate(lines) if index > data and "end" in line.lower()), len(lines))
    titles = "\n".join(line[:200] for line in lines[:integers] + lines[comments:data])
    null = headers.number_after(r"unspecified:", titles) or -999

    def numbered(start: int, stop: int) -> dict[int, float]:
        values = parse_fixed(lines[start + 1 : stop], _width(lines[start]), first_line + start + 1)
        if values.size != headers.number_in(lines[start]):
            raise headers.missing_field(lines[start].strip())
        return {index: value for index, value in enumerate(values.tolist(), 1) if value != null}

    header = _Header(titles, numbered(integers, reals), numbered(reals, comments))
    warnings: list[Text] = []
    values = parse_fixed(lines[data + 1 : end], _width(lines[data]), first_line + data + 1)
    promised = int(headers.required(headers.number_in(lines[data]), "number of points"))
    values = counted(values, promised, first_line + end - 1, warnings)
    stated = find(r"units *=([^(,]*)", lines[data]) or ""
    if stated.lower() == "counts":
        volts = headers.required(header.reals.get(22), "least significant bit") * _MICROVOLT
        per_g = headers.required(header.reals.get(42), "sensor sensitivity") * (header.reals.get(47) or 1)
        unit, values = "g", without_offset(values) * volts / per_g
    else:
        unit = acceleration_unit(stated)
        check_peak(values, header.reals.get(64), warnings)
    dt = headers.required(header.reals.get(62), "sampling interval") / 1000

    label = _label(header)
    start = headers.american_moment(find(r"start time:(.*)", titles))
    place = find(r"^Sta Cha.*Location:(.*)", titles) or ""
    metadata = _metadata(header, corrected=lines[0].strip().lower().startswith("corrected"))
    on_structure = is_on_structure(place, metadata.station or "", header.integers.get(19) in _STRUCTURES)
    channel = Channel(motion_in(unit, values, dt), role_of(label), label, start, sensor_at(place), on_structure)
    identity = (metadata.station_code or metadata.station or "", find(r"^Origin:(.*)", titles) or "")
    return Reading(source, "COSMOS", unit, (channel,), metadata, tuple(warnings), identity)


def _width(line: str) -> int:
    return int(headers.required(headers.number_in(find(r"Format *= *\(.*?[IFEG](\d\d?)", line[:300])), "Format"))


def _label(header: _Header) -> str:
    seed_channel = find(r"<SCNL>[^.\s]+\.(\w{3})\.", header.text)
    if seed_channel and seed_channel.endswith("Z"):  # some writers give a vertical the azimuth 0
        return seed_channel
    code = int(header.integers.get(54, -1))
    worded = find(r"^Sta Cha[^:\n]*:(?:[ \d]+:)?([^(\n]*)", header.text) or ""
    if code in _ORIENTATIONS or role_of(worded) == "V":
        return _ORIENTATIONS.get(code, worded)
    return str(code) if 0 <= code <= 360 else seed_channel or worded


def _metadata(header: _Header, corrected: bool) -> Metadata:
    titles, reals = header.text, header.reals
    site = re.search(r"Code: ?(\w\w)-(\S+) +(?:\S+ +)?(.*)", titles)
    vs30, corner = reals.get(4), headers.number_after("filtered below", titles) or reals.get(54)
    return headers.header_metadata(
        event=headers.event_in(titles.split("\n")[1] if "\n" in titles else ""),
        event_time=headers.american_moment(find(r"^Origin:(.*)", titles)),
        year=int(header.integers[40]) if 40 in header.integers else None,
        event_latitude=reals.get(10),
        event_longitude=reals.get(11),
        depth_km=reals.get(12),
        **headers.best_magnitude(mw=reals.get(13), ms=reals.get(14), ml=reals.get(15), m=reals.get(16)),
        station=site[3] if site else None,
        station_code=site[2] if site else find(r"^Statn No: *(\S+)", titles),
        network=site[1] if site else None,
        station_latitude=reals.get(1),
        station_longitude=reals.get(2),
        vs30_m_s=vs30 * 1000 if vs30 and vs30 < 10 else vs30,  # the format asks for km/s; writers also use m/s
        repi_km=reals.get(17),
        usable_period_s=headers.usable_period(corner) if corrected else None,
        corrected=corrected,
    )
