"""The SMC format of the USGS: 11 lines of text, 48 integers, 50 reals, comments, then samples in cm/s²."""

import re
from datetime import datetime, timedelta

from catalog.formats.common import headers
from catalog.formats.common.blocks import field_width, parse_fixed
from catalog.formats.common.components import role_of
from catalog.formats.common.headers import NUMBER, find
from catalog.formats.common.placement import is_on_structure
from catalog.formats.common.reading import MissingOptionError, Reading, ReadOptions, SourceFile
from catalog.formats.common.samples import (
    acceleration_unit,
    check_peak,
    counted,
    last_line_of,
    motion_in,
    require_acceleration,
)
from catalog.formats.common.timing import evenly_sampled
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from engine.text import Text, text

# Header values by their number in the format's description, which counts from 1. A null one is absent.
_Numbered = dict[int, float]

_TEXT_LINES = 11
_NUMBER_LINES = re.compile(r"^(?:(?:[ \t]*-?\d{1,9}\b){8}[ \t]*\n){6}(?=[ \t]*-?\d*\.\d)", re.MULTILINE)
_BUILDING, _BRIDGE, _DAM = 1, 2, 3


def detect(head: str) -> bool:
    found = _NUMBER_LINES.search(head)
    return bool(found and _TEXT_LINES <= head.count("\n", 0, found.start()) <= _TEXT_LINES + 3)


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    found = _NUMBER_LINES.search(written)
    assert found
    lines, top = written.split("\n"), written.count("\n", 0, found.start())
    titles = [line[:200] for line in lines[top - _TEXT_LINES : top]]
    require_acceleration(titles[0])
    given = "ACCEL" not in titles[0].upper()  # the data type may be "UNKNOWN"
    if not (stated := options.unit if given else "cm/s2"):
        raise MissingOptionError(("unit",))
    unit = acceleration_unit(stated)
    integers = _numbered(found[0], 48)
    reals = _numbered("\n".join(lines[top + 6 : top + 16]), 50)

    start = top + 16 + max(int(integers.get(16, 0)), 0)
    start = headers.line_index(lines, r"[^|\s]", "data", start)
    warnings: list[Text] = []
    values = parse_fixed(lines[start:], field_width(lines[start], 10), start + 1)
    promised = int(headers.required(integers.get(17), "number of values"))
    values = counted(values, promised, last_line_of(written), warnings, surplus_is_stale=True)
    if reals.get(2):
        dt = 1 / headers.required(reals[2], "sampling rate")
    else:  # a digitised film: times and values in turn
        values, dt = evenly_sampled(values[:-1:2], values[1::2], warnings)
    check_peak(values, max(abs(reals.get(30, 0)), abs(reals.get(32, 0))), warnings)
    if integers.get(18) == 1:
        warnings.append(
            text(
                "The header flags a problem with this record: read the file's comments.",
                "Phần đầu tệp đánh dấu bản ghi có vấn đề: hãy đọc phần chú thích trong tệp.",
            )
        )
    metadata = _metadata(titles, integers, reals)
    structure = integers.get(19)
    beside_it = (structure, 0) in ((_BRIDGE, integers.get(27)), (_DAM, integers.get(28)))  # 0 is the free field
    at_a_structure = structure in (_BUILDING, _BRIDGE, _DAM)
    on_a_structure = not beside_it and is_on_structure("", metadata.station or "", at_a_structure)

    label = find(r"component\s*=(.*)", titles[5]) or (f"{integers[14]:.0f}" if 14 in integers else "")
    role = "V" if integers.get(13) in (0, 180) else role_of(label)
    channel = Channel(motion_in(unit, values, dt), role, label, _first_sample(integers), on_structure=on_a_structure)
    identity = (titles[3], metadata.station or "", f"{integers.get(8)}", f"{integers.get(30)}")
    return Reading(source, "USGS SMC", unit, (channel,), metadata, tuple(warnings), identity, given)


def _numbered(block: str, count: int) -> _Numbered:
    """The first value of each block is its code for null."""
    values = [float(number) for number in re.findall(NUMBER, block[:2000], re.ASCII)]
    if len(values) != count:
        raise headers.missing_field("block of numbers")
    nulls = (values[0], -32768)
    return {index: value for index, value in enumerate(values, 1) if value not in nulls and abs(value) < 1e30}


def _first_sample(integers: _Numbered) -> datetime | None:
    year, day, hour, minute = (integers.get(index, -1) for index in range(2, 6))
    on_new_year = headers.moment(year, 1, 1, hour, minute, integers.get(6, 0) + integers.get(7, 0) / 1000)
    return on_new_year + timedelta(days=day - 1) if on_new_year and 1 <= day <= 366 else None


def _metadata(titles: list[str], integers: _Numbered, reals: _Numbered) -> Metadata:
    quake = re.search(r"(\d{4}) +(\d\d?) +(\d\d?) +(\d\d?):?(\d\d)\b(.*)", titles[3])
    corrected = {"1": False, "2": True}.get(titles[0].strip()[:1])
    return headers.header_metadata(
        event=quake[6] if quake else None,
        event_time=headers.moment(*map(float, quake.groups()[:5]), 0) if quake else None,
        year=int(integers[2]) if 2 in integers else None,
        event_latitude=reals.get(3),
        event_longitude=reals.get(4),
        depth_km=reals.get(5),
        **headers.best_magnitude(mw=reals.get(6), ms=reals.get(7), ml=reals.get(8), m=reals.get(9)),
        station=find(r"station\s*=(.*?)(?:component|$)", titles[5]),
        station_code=f"{integers[30]:.0f}" if 30 in integers else None,
        station_latitude=reals.get(11),
        station_longitude=reals.get(12),
        repi_km=reals.get(17),
        usable_period_s=headers.usable_period(reals.get(33)) if corrected else None,
        corrected=corrected,
    )
