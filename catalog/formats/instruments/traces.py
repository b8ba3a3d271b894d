"""What the binary formats share: reading through ObsPy, which is optional, and turning counts into acceleration."""

import io
import re
import threading
import warnings
from datetime import datetime
from typing import Any

import numpy as np

from catalog.formats.common.components import role_of
from catalog.formats.common.headers import header_metadata
from catalog.formats.common.headings import normal_unit
from catalog.formats.common.limits import require_channel_count, require_sample_count
from catalog.formats.common.reading import (
    MissingOptionError,
    Reading,
    ReadOptions,
    SourceFile,
    not_an_accelerogram,
    quoted,
)
from catalog.formats.common.samples import VELOCITY, acceleration_unit, motion_in, without_offset
from catalog.formats.instruments.station_xml import find_sensor
from catalog.model.channel import Channel
from engine.errors import InputError
from engine.motion import Floats
from engine.text import text

_LOCK = threading.Lock()  # neither libmseed's log nor the warnings filter is safe from threads
_DAMAGE_WARNINGS = ("Last record only has", "Not a SEED record", "Unexpected end of file", "integrity check")
_SEISMOMETER = "H"  # the second letter of a SEED channel; an accelerometer has N


def read_traces(source: SourceFile, name: str, obspy_format: str, **arguments: Any) -> Any:
    """The file as an ObsPy stream. `name` is the format as messages call it."""
    with _LOCK, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            import obspy
        except ImportError:
            raise InputError(
                'This is a {name} file, which needs ObsPy. Install it with: pip install "obspy>=1.4.1,<2"',
                'Đây là tệp {name}, cần có ObsPy để đọc. Hãy cài bằng lệnh: pip install "obspy>=1.4.1,<2"',
                name=name,
            ) from None
        try:
            stream = obspy.read(io.BytesIO(source.content), format=obspy_format, check_compression=False, **arguments)
        except Exception as error:  # ObsPy's readers fail under many names
            raise damaged(name) from error
    if not stream or any(sign in str(warning.message) for warning in caught for sign in _DAMAGE_WARNINGS):
        raise damaged(name)
    require_channel_count(len({trace.id for trace in stream}))
    require_sample_count(max(trace.stats.npts for trace in stream))
    return stream


def damaged(name: str) -> InputError:
    return InputError("The {name} file is damaged or cut short.", "Tệp {name} bị hỏng hoặc bị cắt cụt.", name=name)


def start_of(trace: Any, name: str) -> datetime:
    try:
        start: datetime = trace.stats.starttime.datetime
    except (ValueError, OverflowError):
        raise damaged(name) from None
    if not 1900 <= start.year <= 2200:
        raise damaged(name)
    return start


def samples_of(trace: Any, name: str) -> Floats:
    with np.errstate(invalid="ignore"):
        values = np.asarray(trace.data, np.float64)
    if not (np.abs(values) < 1e30).all():
        raise damaged(name)
    return values


def trace_reading(
    source: SourceFile, name: str, trace: Any, options: ReadOptions, unit: str | None, is_acceleration: bool
) -> Reading:
    """One SEED channel. Whole numbers are counts, which need a StationXML file; other samples need a `unit`."""
    stats, values, start = trace.stats, samples_of(trace, name), start_of(trace, name)
    metadata = header_metadata(station_code=stats.station, network=stats.network, corrected=False)
    role = role_of(stats.channel)
    in_counts = bool((values == values.round()).all())
    sensor = find_sensor(options.companions, trace.id, start)
    if sensor:
        metadata = sensor.station.completed_by(metadata)
        role = role if sensor.dip is None else "V" if abs(sensor.dip) > 45 else None
    if sensor and not re.fullmatch(r"[cmnu]?m(/s2?)?|m?g", normal_unit(sensor.unit)):
        what = text("a record in {unit}", "bản ghi có đơn vị {unit}", unit=quoted(sensor.unit))
        raise not_an_accelerogram(what)
    given = not (unit or (sensor and in_counts))
    if sensor and in_counts:
        unit, values = acceleration_unit(sensor.unit), without_offset(values) / sensor.sensitivity
    elif len(stats.channel) == 3 and stats.channel[1] == _SEISMOMETER and not is_acceleration:
        raise not_an_accelerogram(VELOCITY)
    elif in_counts and trace.data.dtype.kind == "i":
        raise InputError(
            "The samples are counts. Put beside the file a StationXML file that describes {channel} on {day}.",
            "Các mẫu là số đếm (counts). Hãy đặt cạnh tệp này một tệp StationXML mô tả kênh {channel} vào ngày {day}.",
            channel=quoted(trace.id),
            day=start.date().isoformat(),
        )
    elif not (unit := unit or options.unit):
        raise MissingOptionError(("unit",))
    unit = acceleration_unit(unit)
    instrument = ".".join(
        [stats.network, stats.station, stats.location, stats.channel[:-1] * (len(stats.channel) == 3)]
    )
    channel = Channel(motion_in(unit, values, float(stats.delta)), role, stats.channel, start, instrument)
    identity = (stats.network, stats.station) if stats.station and stats.channel else ()
    return Reading(source, name, unit, (channel,), metadata, identity=identity, unit_given=given)
