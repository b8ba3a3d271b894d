"""The EVT files of Kinemetrics recorders (K2, Etna, Basalt): counts, with each sensor's sensitivity."""

from dataclasses import replace
from typing import Any

from catalog.formats.common.components import role_of, with_roles
from catalog.formats.common.headers import header_metadata, required
from catalog.formats.common.multichannel import ARRAY
from catalog.formats.common.reading import Reading, ReadOptions, SourceFile, not_an_accelerogram
from catalog.formats.common.samples import VELOCITY, motion_in, without_offset
from catalog.formats.instruments.traces import read_traces, samples_of, start_of
from catalog.model.channel import Channel
from engine.text import text

_NAME = "Kinemetrics EVT"
_FULL_SCALE_COUNTS = 2**23
_SEISMOMETER_BELOW_HZ = 10  # force-balance accelerometers resonate at 25 Hz or more
_THIRD_IS_VERTICAL = text(
    "The file does not say which channel is vertical; the third of each sensor was taken for it. Check the wiring.",
    "Tệp không ghi kênh nào là phương đứng; kênh thứ ba của mỗi đầu đo được coi là phương đứng. Hãy kiểm tra đấu nối.",
)


def detect(content: bytes) -> bool:
    return content[:1] == b"K" and content[16:19] == b"KMI"


def read(source: SourceFile, options: ReadOptions) -> Reading:
    stream = read_traces(source, _NAME, "KINEMETRICS_EVT")
    warnings = [ARRAY] if len(stream) > 3 else []
    channels: list[Channel] = []
    for first in range(0, len(stream), 3):
        sensor = [
            _channel(trace, number, f"sensor {first // 3 + 1}")
            for number, trace in enumerate(stream[first : first + 3], first + 1)
            if not 0 < trace.stats.kinemetrics_evt.chan_natfreq < _SEISMOMETER_BELOW_HZ
        ]
        if len(sensor) == 3 and all(channel.role != "V" for channel in sensor):
            sensor[2] = replace(sensor[2], role="V")
            warnings.append(_THIRD_IS_VERTICAL)
        channels += with_roles(sensor)
    if not channels:
        raise not_an_accelerogram(VELOCITY)
    if len(channels) < len(stream):
        warnings.append(
            text("The channels of velocity sensors were left out.", "Đã bỏ qua các kênh của đầu đo vận tốc.")
        )
    header = stream[0].stats.kinemetrics_evt
    metadata = header_metadata(
        year=start_of(stream[0], _NAME).year,
        station_code=header.stnid,
        station_latitude=round(header.latitude, 5),
        station_longitude=round(header.longitude, 5),
        corrected=False,
        notes=header.comment,
    )
    return Reading(source, _NAME, "g", tuple(channels), metadata, tuple(dict.fromkeys(warnings)))


def _channel(trace: Any, number: int, sensor: str) -> Channel:
    header = trace.stats.kinemetrics_evt
    volts = required(header.chan_fullscale, "full scale") / _FULL_SCALE_COUNTS
    in_g = without_offset(samples_of(trace, _NAME)) * volts / required(header.chan_sensitivity, "sensitivity")
    label = header.chan_id.strip() or f"CH{number}"
    role = "V" if abs(header.chan_altitude) == 90 else role_of(label)
    return Channel(motion_in("g", in_g, float(trace.stats.delta)), role, label, start_of(trace, _NAME), sensor)
