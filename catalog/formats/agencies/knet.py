"""NIED's K-NET and KiK-net ASCII format: 17 header lines, then counts."""

import re
from datetime import timedelta

from catalog.formats.common import headers
from catalog.formats.common.blocks import cut_in_a_number, parse_values
from catalog.formats.common.components import role_of, split_name
from catalog.formats.common.headers import NUMBER, find, number_after
from catalog.formats.common.reading import Reading, ReadOptions, SourceFile
from catalog.formats.common.samples import (
    acceleration_unit,
    check_peak,
    counted,
    last_line_of,
    motion_in,
    without_offset,
)
from catalog.model.channel import Channel
from engine.text import Text, text

_JAPAN_H = 9
_RECORD_TIME_DELAY = timedelta(seconds=15)  # the recorders stamp a record this long after its first sample
_KIK_NET_CHANNELS = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}
_BOREHOLE = text(
    "This is KiK-net's borehole sensor: it records the motion at depth, not at the surface.",
    "Đây là đầu đo trong hố khoan của KiK-net: nó ghi chuyển động dưới sâu, không phải trên mặt đất.",
)


def detect(head: str) -> bool:
    # India's PESMOS files start alike, but hold accelerations under a "Sampling Rate".
    is_alike = head.lstrip().startswith("Origin Time") and "\nStation Code" in head
    return is_alike and ("\nScale Factor" in head or "\nSampling Rate" not in head)


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    lines = written.split("\n")
    start = headers.line_index(lines, r"Memo\.", "Memo.") + 1
    header = "\n".join(lines[:start])
    scale = re.search(rf"^Scale Factor\s+({NUMBER})\((\S+)\)/({NUMBER})", header, re.MULTILINE)
    if not scale or not float(scale[1]) or not float(scale[3]):
        raise headers.missing_field("Scale Factor")
    unit = acceleration_unit(scale[2])
    rate = headers.required(number_after(r"^Sampling Freq\(Hz\)", header), "Sampling Freq")
    duration = headers.required(number_after(r"^Duration Time\(s\)", header), "Duration Time")

    warnings: list[Text] = []
    counts = parse_values("\n".join(lines[start:]), start + 1)
    counts = counted(counts, round(duration * rate), last_line_of(written), warnings)
    if not written[-1].isspace() and len(lines[start].rstrip()) == 71 and len(lines[-1]) % 9 != 8:
        raise cut_in_a_number(len(lines))
    values = without_offset(counts) * float(scale[1]) / float(scale[3])
    check_peak(values, number_after(r"^Max\. Acc\. \(gal\)", header), warnings)

    direction = find(r"^Dir\.[ \t]+(\S+)", header) or ""
    label = _KIK_NET_CHANNELS.get(direction, direction.replace("-", ""))
    in_borehole = label.endswith("1")
    code, origin = find(r"^Station Code[ \t]+(\S+)", header), find(r"^Origin Time(.*)", header)
    recorded = headers.moment_in(find(r"^Record Time(.*)", header), _JAPAN_H)
    channel = Channel(
        motion_in(unit, values, 1 / rate),
        role_of(label),
        label,
        recorded and recorded - _RECORD_TIME_DELAY,
        "borehole" if in_borehole else "",
    )
    network = "KiK-net" if direction in _KIK_NET_CHANNELS else "K-NET"
    metadata = headers.header_metadata(
        name=f"{split_name(source.name)[0]}_borehole" if in_borehole else None,
        event_time=headers.moment_in(origin, _JAPAN_H),
        event_latitude=number_after(r"^Lat\.", header),
        event_longitude=number_after(r"^Long?\.", header),
        depth_km=number_after(r"^Depth\. \(km\)", header),
        **headers.best_magnitude(mj=number_after(r"^Mag\.", header)),
        # The ground at depth is another site than the surface above it.
        station_code=f"{code} borehole" if code and in_borehole else code,
        network=network,
        station_latitude=number_after(r"^Station Lat\.", header),
        station_longitude=number_after(r"^Station Long?\.", header),
        corrected=False,
        notes=_BOREHOLE.en if in_borehole else None,
    )
    warnings += [_BOREHOLE] * in_borehole
    return Reading(source, network, unit, (channel,), metadata, tuple(warnings), (origin or "", code or ""))
