"""miniSEED 2, with its StationXML."""

import re
from collections import Counter
from dataclasses import replace

from catalog.formats.common.limits import require_sample_count
from catalog.formats.common.multichannel import joined
from catalog.formats.common.reading import (
    NotAnAccelerogramError,
    Reading,
    ReadOptions,
    SourceFile,
    not_an_accelerogram,
    quoted,
)
from catalog.formats.instruments.traces import damaged, read_traces, start_of, trace_reading
from catalog.model.metadata import Metadata
from engine.errors import InputError
from engine.text import text

_NAME = "miniSEED"
_SMALLEST_RECORD = 128
# Sequence number, quality letter, the channel's codes, then year and day in either byte order; or a SEED volume.
_FIRST_RECORD = re.compile(
    rb"[\d \0]{6}[DRQM][ \0][ -~\0]{12}(?:[\x07\x08].[\0\x01]|.[\x07\x08].[\0\x01])|\d{6}V 010", re.DOTALL
)


def detect(content: bytes) -> bool:
    return bool(_FIRST_RECORD.match(content))


def read(source: SourceFile, options: ReadOptions) -> Reading:
    counts: Counter[str] = Counter()
    for trace in read_traces(source, _NAME, "MSEED", headonly=True):
        counts[trace.id] += trace.stats.npts
    require_sample_count(max(counts.values()))
    if len(source.content) % _SMALLEST_RECORD:
        raise damaged(_NAME)
    stream = read_traces(source, _NAME, "MSEED")
    stream.traces = [trace for trace in stream if trace.data.dtype.kind in "if" and trace.stats.sampling_rate > 0]
    try:
        stream.merge(-1).sort()  # joins only pieces that touch or repeat each other
    except Exception as error:
        raise damaged(_NAME) from error

    parts, others, refusals = {}, [], []
    for trace in stream:
        try:
            part = trace_reading(source, _NAME, trace, options, None, is_acceleration=False)
        except NotAnAccelerogramError as error:
            others.append(trace.id)
            refusals.append(error)
            continue
        if trace.id in parts:
            raise InputError(
                "Channel {channel} has a gap or an overlap at {time} UTC. Cut out an unbroken piece.",
                "Kênh {channel} bị gián đoạn hoặc chồng lấn lúc {time} UTC. Hãy cắt lấy một đoạn liên tục.",
                channel=quoted(trace.id),
                time=start_of(trace, _NAME).isoformat(" ", "milliseconds"),
            )
        parts[trace.id] = part
    if not parts:
        raise refusals[0] if refusals else not_an_accelerogram(text("a recorder's log", "nhật ký của máy ghi"))
    reading = joined(list(parts.values()))
    if len({part.identity for part in parts.values()}) > 1:  # one reading cannot describe several stations
        reading = replace(reading, metadata=Metadata(corrected=False))
    if others:
        left_out = text(
            "Channels that are not accelerometers were left out: {channels}.",
            "Đã bỏ qua các kênh không phải của máy đo gia tốc: {channels}.",
            channels=", ".join(map(quoted, dict.fromkeys(others))),
        )
        reading = replace(reading, warnings=(*reading.warnings, left_out))
    return reading
