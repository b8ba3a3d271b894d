"""SAC, binary or alphanumeric. Its header names the quantity but seldom the unit, whatever its description says."""

import math
import re
import struct
from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np

from catalog.formats.common.blocks import parse_values
from catalog.formats.common.decoding import decode
from catalog.formats.common.headers import best_magnitude, header_metadata
from catalog.formats.common.headings import normal_unit
from catalog.formats.common.limits import require_sample_count
from catalog.formats.common.reading import Reading, ReadOptions, SourceFile, not_an_accelerogram
from catalog.formats.common.samples import DISPLACEMENT, STATED_UNITS, VELOCITY, counted, last_line_of
from catalog.formats.instruments.traces import damaged, read_traces, start_of, trace_reading
from engine.text import text

_NAME = "SAC"
_HEADER_BYTES, _VERSION_AT, _COUNT_AT = 632, 304, 316
# Fourteen lines of five reals, then integers: the seventh is the version and the tenth the count.
_ALPHANUMERIC = re.compile(
    rb"(?:(?: +[-+.\deE]{3,20}){5} *\r?\n){14}(?:\s+-?\d{1,9}){6} +[67](?: +-?\d+){2} +\d{1,9}\s"
)
_TIME_SERIES, _ACCELERATION = 1, 8
_OTHER_QUANTITIES = {6: DISPLACEMENT, 7: VELOCITY, 50: text("a record in volts", "bản ghi điện áp")}
_SCALES = {52: "mb", 53: "ms", 54: "ml", 55: "mw", 56: "md"}


def detect(content: bytes) -> bool:
    return _byte_order(content) is not None or bool(_ALPHANUMERIC.match(content))


def _byte_order(content: bytes) -> str | None:
    if len(content) < _HEADER_BYTES:
        return None
    return next((order for order in "<>" if struct.unpack_from(order + "i", content, _VERSION_AT)[0] in (6, 7)), None)


def read(source: SourceFile, options: ReadOptions) -> Reading:
    content = _as_binary(decode(source.content)) if _ALPHANUMERIC.match(source.content) else source.content
    require_sample_count(struct.unpack_from(f"{_byte_order(content)}i", content, _COUNT_AT)[0])
    [trace] = read_traces(replace(source, content=content), _NAME, "SAC")
    header = trace.stats.sac
    if header.get("iftype", _TIME_SERIES) != _TIME_SERIES or not header.get("leven", True):
        raise not_an_accelerogram(text("a spectrum or an uneven series", "phổ hoặc chuỗi không cách đều"))
    if header.get("idep") in _OTHER_QUANTITIES:
        raise not_an_accelerogram(_OTHER_QUANTITIES[header["idep"]])
    worded = (normal_unit(header.get(f"kuser{index}", "")) for index in range(3))
    unit = next((unit for unit in worded if unit in STATED_UNITS), None)
    reading = trace_reading(source, _NAME, trace, options, unit, bool(unit) or header.get("idep") == _ACCELERATION)

    [channel] = reading.channels
    # Some writers leave the inclination 0 whatever the channel is, so a compass letter outranks it.
    if header.get("cmpinc") in (0, 180) and not channel.label.upper().endswith(("N", "E", "S", "W")):
        channel = replace(channel, role="V")
    origin_delay = header.get("o", math.nan) - header.get("b", 0)
    has_origin = "evla" in header and "nzyear" in header and abs(origin_delay) < 1e6
    metadata = header_metadata(
        event=None if (event := header.get("kevnm", "")).strip().isdigit() else event,
        event_time=start_of(trace, _NAME) + timedelta(seconds=float(origin_delay)) if has_origin else None,
        event_latitude=_number(header, "evla"),
        event_longitude=_number(header, "evlo"),
        depth_km=_number(header, "evdp"),
        **best_magnitude(**{_SCALES.get(header.get("imagtyp"), "m"): _number(header, "mag")}),
        station_latitude=_number(header, "stla"),
        station_longitude=_number(header, "stlo"),
        repi_km=_number(header, "dist"),
    )
    return replace(reading, channels=(channel,), metadata=reading.metadata.completed_by(metadata))


def _as_binary(written: str) -> bytes:
    """ObsPy's own reader of the alphanumeric form fails on a last line that is not full."""
    lines = written.split("\n", 30)
    numbers = parse_values("\n".join(lines[:22]), 1)
    if len(lines) <= 30 or numbers.size != 110 or np.abs(numbers[70:]).max() >= 2**31:
        raise damaged(_NAME)
    names = "".join(line[:24].ljust(24) for line in lines[22:30]).encode("ascii", "replace")
    samples = counted(parse_values(lines[30], 31), int(numbers[79]), last_line_of(written), [])
    header = numbers[:70].astype("<f4").tobytes() + numbers[70:].astype("<i4").tobytes() + names
    return header + samples.astype("<f4").tobytes()


def _number(header: Any, key: str) -> float | None:
    """Without the noise that single precision adds."""
    return float(f"{header[key]:.7g}") if key in header else None
