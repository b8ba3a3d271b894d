"""The DYNA ASCII format of ESM, ITACA and AFAD: lines of "KEY: value", then one sample a line."""

import re
from collections.abc import Mapping

from catalog.formats.common import headers
from catalog.formats.common.blocks import parse_values, require_whole_ending
from catalog.formats.common.components import role_of
from catalog.formats.common.decoding import header_lines
from catalog.formats.common.headers import number_in
from catalog.formats.common.reading import MissingOptionError, Reading, ReadOptions, SourceFile
from catalog.formats.common.samples import (
    acceleration_unit,
    check_peak,
    counted,
    last_line_of,
    motion_in,
    require_acceleration,
)
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from engine.text import Text, text

_SURFACE_WITHIN_M = 5


def detect(head: str) -> bool:
    return bool(re.match(r"\s*EVENT_(NAME|ID):", head) and re.search(r"^STATION_CODE:", head, re.MULTILINE))


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    lines = written.split("\n")
    start = headers.line_index(lines, r"[-+.\d][-+.\deE\s]*$", "data")
    facts = headers.keyed_lines(lines[:start])
    if facts["network"] == "TK":
        facts = headers.keyed_lines(header_lines(source.content, "cp1254")[:start])
    require_acceleration(facts["data type"])
    if not (stated := facts["units"] or options.unit):
        raise MissingOptionError(("unit",))
    unit = acceleration_unit(stated)
    dt = headers.required(number_in(facts["sampling interval s"]), "SAMPLING_INTERVAL_S")
    promised = int(headers.required(number_in(facts["ndata"]), "NDATA"))

    warnings: list[Text] = []
    require_whole_ending(written)
    values = counted(parse_values("\n".join(lines[start:]), start + 1), promised, last_line_of(written), warnings)
    check_peak(values, number_in(facts["pga " + unit.replace("/s", " s ")]), warnings)
    if (depth := number_in(facts["sensor depth m"]) or 0) > _SURFACE_WITHIN_M:
        warnings.append(
            text(
                "The sensor lies {depth} m deep: it records the motion at depth, not at the surface.",
                "Đầu đo nằm ở độ sâu {depth} m: nó ghi chuyển động dưới sâu, không phải trên mặt đất.",
                depth=depth,
            )
        )
    if facts["late normal triggered"] == "LT":
        warnings.append(
            text("The header says that the recorder triggered late.", "Phần đầu tệp ghi máy khởi động muộn.")
        )

    label = facts["stream"] or facts["component"]
    first_sample = headers.moment_in(facts["date time first sample yyyymmdd hhmmss"])
    sensor = " ".join([facts["location"], facts["stream"][:2] if len(facts["stream"]) == 3 else ""]).strip()
    channel = Channel(motion_in(unit, values, dt), role_of(label), label, first_sample, sensor)
    named = ("event id", "event date yyyymmdd", "event time hhmmss", "network", "station code", "processing")
    identity = tuple(facts[key] for key in named) if facts["station code"] else ()
    metadata = _metadata(facts, source.name)
    return Reading(source, "ESM ASCII", unit, (channel,), metadata, tuple(warnings), identity, not facts["units"])


def _claims_no_processing(facts: Mapping[str, str], name: str) -> bool:
    """ESM's CV files are only converted to cm/s². AFAD's raw files claim a processing, but their names tell."""
    return bool(
        re.match(r"(?i)\W*(none|no\b|not\b|un|raw|conver|cv\b|$)", facts["processing"])
        or re.search(r"(?i)\bnot\b", facts["baseline correction"])
        or re.search(r"(?i)rawacc|\.CV\.|\.X\.ACC", name)
    )


def _metadata(facts: Mapping[str, str], name: str) -> Metadata:
    low_cut = number_in(facts["low cut frequency hz"])
    is_raw = "unprocessed" in facts["data type"].lower() or (not low_cut and _claims_no_processing(facts, name))
    place = facts["location"].replace("_", " ") if len(facts["location"]) > 2 else ""  # a SEED location has two letters
    return headers.header_metadata(
        event=None if facts["event name"].isdigit() else facts["event name"].replace("_", " "),
        event_time=headers.moment_in(f"{facts['event date yyyymmdd']} {facts['event time hhmmss']}"),
        event_latitude=number_in(facts["event latitude degree"]),
        event_longitude=number_in(facts["event longitude degree"]),
        depth_km=number_in(facts["event depth km"]),
        **headers.best_magnitude(**{f"m{scale}": number_in(facts[f"magnitude {scale}"]) for scale in "wsl"}),
        mechanism=headers.mechanism_in(facts["focal mechanism"]),
        station=place if headers.is_null(facts["station name"]) else facts["station name"],
        station_code=facts["station code"],
        network=facts["network"],
        station_latitude=number_in(facts["station latitude degree"]),
        station_longitude=number_in(facts["station longitude degree"]),
        vs30_m_s=number_in(facts["vs30 m s"]),
        ground_type=(headers.find(r"^([A-E])\b", facts["site classification ec8"]) or "").upper(),
        repi_km=number_in(facts["epicentral distance km"]),
        usable_period_s=None if is_raw else headers.usable_period(low_cut),
        corrected=not is_raw,
        citation=facts["data citation"],
        licence=facts["data license"],
    )
