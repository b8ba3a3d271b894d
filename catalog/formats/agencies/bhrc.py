"""Volume 1 of Iran's Building and Housing Research Center: for each raw component 27 header lines, then samples."""

import re

from catalog.formats.common import headers
from catalog.formats.common.blocks import parse_values
from catalog.formats.common.components import role_of
from catalog.formats.common.headers import find, number_after
from catalog.formats.common.multichannel import joined, require_closing_line, sections
from catalog.formats.common.reading import Reading, ReadOptions, SourceFile
from catalog.formats.common.samples import acceleration_unit, counted, motion_in
from catalog.formats.common.timing import require_same_step
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from engine.text import Text

_FIRST_LINE = r"\* *VOL1DS FILE"
_TEXT_LINES, _RATE_LINE, _HEADER_LINES = 13, 21, 27


def detect(head: str) -> bool:
    return bool(re.match(rf"\s*{_FIRST_LINE}", head))


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    return joined([_channel(source, *section) for section in sections(written, _FIRST_LINE)])


def _channel(source: SourceFile, first_line: int, lines: list[str]) -> Reading:
    titles = "\n".join(line[:200] for line in lines[:_TEXT_LINES])
    promised = int(headers.required(number_after(r"no\. of points *=", titles), "NO. OF POINTS"))
    duration = headers.required(number_after("duration *=", titles), "DURATION")
    unit = acceleration_unit(find(r"^ *units are sec\w* and +(\S+)", titles) or "")
    rate = headers.number_in("".join(lines[_RATE_LINE : _RATE_LINE + 1]))
    dt = 1 / rate if rate and rate > 0 else float(f"{duration / promised:.4g}")
    require_same_step(duration / promised, dt)

    warnings: list[Text] = []
    require_closing_line(lines, first_line)
    end = next((index for index, line in enumerate(lines) if line.lstrip().startswith("/&")), len(lines))
    values = parse_values("\n".join(lines[_HEADER_LINES:end]), first_line + _HEADER_LINES)
    values = counted(values, promised, first_line + end - 1, warnings)
    label = find(r"^ *COMP +([A-Z]+)", titles) or ""
    channel = Channel(motion_in(unit, values, dt), role_of(label), label)
    identity = (lines[0].strip(), find(r"^Origin Time *:(.*)", titles) or "")
    return Reading(source, "BHRC V1", unit, (channel,), _metadata(titles), tuple(warnings), identity)


def _metadata(titles: str) -> Metadata:
    source = find(r"^ *Epicenter(.*)", titles) or ""
    epicentre, station = headers.coordinates_in(source), headers.coordinates_in(find(r"\bStation (.*)", titles))
    scales = {scale: number_after(rf"\b{scale} ?", source) for scale in ("mw", "ms", "ml", "mb", "m")}
    return headers.header_metadata(
        event_time=headers.moment_in(find(r"^Origin Time *:(.*)", titles)),
        event_latitude=epicentre[0],
        event_longitude=epicentre[1],
        depth_km=number_after(r"\bFD", source),
        **headers.best_magnitude(**scales),
        station=find(r"^(.*?) *Station +\d", titles),
        station_latitude=station[0],
        station_longitude=station[1],
        corrected=False,
    )
