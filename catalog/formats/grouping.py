"""Components into recordings, by their headers and their files' names."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import reduce
from itertools import takewhile

import numpy as np

from catalog.formats.agencies.peer import sequence_number
from catalog.formats.common.components import axis_of, file_stem, split_name, with_roles
from catalog.formats.common.limits import MAX_SAMPLES
from catalog.formats.common.reading import Reading, Recording
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from engine.motion import ROLES, Motion
from engine.text import fold

_Part = tuple[Reading, Channel]
_SQUARE_WITHIN_DEGREES = 5
_CHANNEL_FILE = re.compile(r"(?i)chan\d+")  # CESMD gives the files of every download these names


def grouping_key(reading: Reading) -> Hashable:
    """Equal for readings that may belong to one recording."""
    if reading.identity:
        return reading.format, sequence_number(reading.source.name), *map(fold, reading.identity)
    stem, component = split_name(reading.source.name)
    if component and len(reading.channels) == 1:
        return "name", stem.casefold()
    return "file", reading.source.name


def group_readings(readings: Sequence[Reading]) -> list[Recording]:
    """Every channel in exactly one recording. Channels that may not belong together stay apart."""
    groups: dict[Hashable, list[_Part]] = defaultdict(list)
    for index, reading in enumerate(readings):
        key = grouping_key(reading)
        alone = len(reading.channels) > 1 or not (reading.identity or split_name(reading.source.name)[1])
        for channel in reading.channels:
            groups[key, channel.sensor, index if alone else None].append((reading, channel))
    recordings = []
    for parts in groups.values():
        for together in _by_time(parts):
            together.sort(key=lambda part: part[0].source.name.casefold())
            recordings += [_recording(found) for found in _split(together)]
    return recordings


def _by_time(parts: list[_Part]) -> list[list[_Part]]:
    """One station's earthquakes apart: parts whose samples overlap in time, each set in the order given."""
    ends: dict[int, datetime] = {}
    numbers: dict[int, int] = {}
    for start, index in sorted((channel.start, index) for index, (_, channel) in enumerate(parts) if channel.start):
        numbers[index] = number = len(ends) - (start <= ends.get(len(ends) - 1, datetime.min))
        ends[number] = max(ends.get(number, start), start + timedelta(seconds=parts[index][1].motion.duration))
    found: dict[int, list[_Part]] = defaultdict(list)
    for index, part in enumerate(parts):
        found[numbers.get(index, 0)].append(part)
    return list(found.values())


def _split(parts: list[_Part]) -> list[list[_Part]]:
    if _belong_together(parts):
        return [parts]
    numbered = {channel.label for reading, channel in parts if not reading.identity and channel.label.isdigit()}
    if len(numbered) > 2:  # rec010, rec050 and rec100 count records, though two of them are 90 apart
        return [[part] for part in parts]
    # Too many for one recording: copies, two versions, or a structure's channels. Try the names, then go in order.
    by_name: dict[tuple[str, str], list[_Part]] = defaultdict(list)
    for reading, channel in parts:
        name = reading.source.name
        by_name[split_name(name)[0].casefold(), name[name.rfind(file_stem(name)) + len(file_stem(name)) :]].append(
            (reading, channel)
        )
    if len(by_name) > 1 and any(len(named) > 1 for named in by_name.values()):
        return [found for named in by_name.values() for found in _split(named)]
    found: list[list[_Part]] = []
    for part in parts:
        if home := next((group for group in found[-3:] if _belong_together([*group, part])), None):
            home.append(part)
        else:
            found.append([part])
    return found


def _belong_together(parts: list[_Part]) -> bool:
    channels = [channel for _, channel in parts]
    horizontals = [channel for channel in channels if channel.role != "V"]
    roles = [channel.role for channel in channels if channel.role]
    if len(horizontals) > 2 or len(set(roles)) < len(roles):
        return False
    readings = list({id(reading): reading for reading, _ in parts}.values())
    if len(readings) > 1 and not _files_agree(readings, channels, horizontals):
        return False
    return all(_overlap(first, second) for first in channels for second in channels)


def _files_agree(readings: list[Reading], channels: list[Channel], horizontals: list[Channel]) -> bool:
    if len({(reading.metadata.corrected, reading.metadata.origin or "recorded") for reading in readings}) > 1:
        return False
    named_only = not readings[0].identity
    if named_only and len({(reading.metadata.event, reading.metadata.station) for reading in readings}) > 1:
        return False
    if named_only and len({round(channel.motion.dt, 7) for channel in channels}) > 1:
        return False
    if len(horizontals) < 2:
        return True
    if not named_only:
        return fold(horizontals[0].label) != fold(horizontals[1].label)
    # The ends of two names are components only if they are square to each other; else they count records.
    first, second = (axis_of(channel.label) for channel in horizontals)
    if first is None or second is None or first[0] != second[0]:
        return False
    return abs(abs(first[1] - second[1]) - 90) <= _SQUARE_WITHIN_DEGREES


def _overlap(first: Channel, second: Channel) -> bool:
    if first.start is None or second.start is None:
        return True
    delay = (second.start - first.start).total_seconds()
    return delay <= first.motion.duration and delay / second.motion.dt + second.motion.npts <= 2 * MAX_SAMPLES


def _recording(parts: list[_Part]) -> Recording:
    channels = _aligned([channel for _, channel in parts])
    if sum(channel.role != "V" for channel in channels) == 1:
        channels = [channel if channel.role == "V" else replace(channel, role="H1") for channel in channels]
    by_role = {channel.role: channel for channel in with_roles(channels)}
    if "H2" in by_role:
        end = max(by_role[role].motion.duration for role in ROLES[:2])
        for role in ROLES[:2]:
            motion = by_role[role].motion
            by_role[role] = replace(
                by_role[role], motion=motion.padded(min(round(end / motion.dt) + 1, 2 * MAX_SAMPLES))
            )
    readings = tuple({id(reading): reading for reading, _ in parts}.values())
    metadata = reduce(Metadata.completed_by, (reading.metadata for reading in readings))
    # A recording is usable only as far as each of its horizontals is.
    deciding = [reading for reading, channel in parts if channel.role != "V"] or list(readings)
    periods = [period for reading in deciding if (period := reading.metadata.usable_period_s)]
    metadata = replace(metadata, name=_name(parts, metadata), usable_period_s=min(periods, default=None))
    return Recording(metadata, {role: by_role[role] for role in ROLES if role in by_role}, readings)


def _aligned(channels: list[Channel]) -> list[Channel]:
    """Zeros before the components that start late, to the nearest sample."""
    earliest = min((channel.start for channel in channels if channel.start), default=None)

    def delayed(channel: Channel) -> Channel:
        if earliest is None or channel.start is None:
            return channel
        motion = channel.motion
        lead = round((channel.start - earliest).total_seconds() / motion.dt)
        return replace(channel, motion=Motion(np.pad(motion.acceleration, (lead, 0)), motion.dt), start=earliest)

    return [delayed(channel) for channel in channels]


def _name(parts: list[_Part], metadata: Metadata) -> str:
    reading = parts[0][0]
    names = list(dict.fromkeys(reading.source.name for reading, _ in parts))
    stems = [split_name(name)[0] for name in names]
    if metadata.name:
        name = metadata.name
    elif _CHANNEL_FILE.fullmatch(file_stem(names[0])) and metadata.station_code and (time := parts[0][1].start):
        place = re.sub(r"\W+", "_", parts[0][1].sensor).strip("_") or file_stem(names[0])
        name = f"{metadata.station_code}_{time:%Y%m%d_%H%M%S}_{place}"
    elif len(names) == 1:
        name = stems[0] if sequence_number(names[0]) else file_stem(names[0])
    elif len({stem.casefold() for stem in stems}) == 1 and stems[0]:
        name = re.sub(r"\.\.+", ".", stems[0])
    elif metadata.station_code and (time := metadata.event_time or parts[0][1].start):
        name = f"{metadata.station_code}_{time:%Y%m%d_%H%M%S}"
    else:
        shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*map(file_stem, names), strict=False))
        name = "".join(letters[0] for letters in shared).rstrip(" _.-") or file_stem(names[0])
    if len(reading.channels) > len(parts):  # one of several recordings in a file
        first = next(index for index, channel in enumerate(reading.channels, 1) if channel is parts[0][1])
        heading = parts[0][1].label if reading.format in ("plain text", "xlsx") else ""
        name += "_" + (re.sub(r"\s*[(\[].*", "", heading) or f"ch{first}")
    return name
