"""FDSN StationXML: the sensitivity that turns a channel's counts into ground motion."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from xml.etree import ElementTree

from catalog.formats.common.headers import header_metadata, moment_in
from catalog.formats.common.reading import SourceFile, quoted
from catalog.model.metadata import Metadata
from engine.errors import InputError


@dataclass(frozen=True)
class Sensor:
    """One epoch of one channel. `sensitivity` is in counts per `unit`, and may be negative."""

    seed_id: str
    start: datetime
    end: datetime
    sensitivity: float
    unit: str
    dip: float | None
    station: Metadata


def is_station_xml(source: SourceFile) -> bool:
    return b"FDSNStationXML" in source.content[:4000].replace(b"\0", b"")


def find_sensor(companions: Sequence[SourceFile], seed_id: str, time: datetime) -> Sensor | None:
    """The channel "NET.STA.LOC.CHA" as it stood at `time`. A damaged file matters only if no other describes it."""
    found, damaged = [], []
    for companion in companions:
        if (sensors := _sensors(companion.content)) is None:
            damaged.append(companion.name)
        found += [sensor for sensor in sensors or () if sensor.seed_id == seed_id and sensor.start <= time < sensor.end]
    if not found and damaged:
        raise InputError(
            "The StationXML file {name} is damaged or cut short.",
            "Tệp StationXML {name} bị hỏng hoặc bị cắt cụt.",
            name=quoted(damaged[0]),
        )
    if any(not math.isclose(sensor.sensitivity, found[0].sensitivity, rel_tol=1e-3) for sensor in found):
        raise InputError(
            "The StationXML files give different sensitivities for {channel}. Keep only the right one.",
            "Các tệp StationXML ghi độ nhạy khác nhau cho kênh {channel}. Hãy chỉ giữ lại tệp đúng.",
            channel=quoted(seed_id),
        )
    return found[0] if found else None


@lru_cache(maxsize=256)
def _sensors(content: bytes) -> tuple[Sensor, ...] | None:
    """None for a damaged file. Read without ObsPy, which takes far longer over the response stages."""
    if b"<!ENTITY" in content.replace(b"\0", b""):  # no StationXML has them, and they can expand without bound
        return None
    try:
        return tuple(_described(ElementTree.fromstring(content.lstrip())))
    except (ElementTree.ParseError, ValueError, LookupError):
        return None


def _described(root: ElementTree.Element) -> Iterator[Sensor]:
    for network in root.iterfind("{*}Network"):
        for station in network.iterfind("{*}Station"):
            codes = network.get("code", ""), station.get("code", "")
            metadata = header_metadata(
                station=station.findtext("{*}Site/{*}Name"),
                station_code=codes[1],
                network=codes[0],
                station_latitude=_number(station, "{*}Latitude"),
                station_longitude=_number(station, "{*}Longitude"),
            )
            for channel in station.iterfind("{*}Channel"):
                overall = "{*}Response/{*}InstrumentSensitivity/{*}"
                if sensitivity := _number(channel, overall + "Value"):
                    yield Sensor(
                        ".".join([*codes, channel.get("locationCode", "").strip(" -"), channel.get("code", "")]),
                        moment_in(channel.get("startDate")) or datetime.min,
                        moment_in(channel.get("endDate")) or datetime.max,
                        sensitivity,
                        channel.findtext(overall + "InputUnits/{*}Name", ""),
                        _number(channel, "{*}Dip"),
                        metadata,
                    )


def _number(element: ElementTree.Element, path: str) -> float | None:
    value = float(element.findtext(path, "").strip() or "nan")
    return value if math.isfinite(value) else None
