"""Files that hold one channel after another, each under its own header."""

import re
from collections.abc import Sequence
from dataclasses import replace

from catalog.formats.common.components import with_roles
from catalog.formats.common.headers import missing_field
from catalog.formats.common.limits import require_channel_count
from catalog.formats.common.reading import Reading, line_error
from engine.text import text

ARRAY = text(
    "The file holds more than three channels, from a structure or an array. They are grouped by their sensor and "
    "their order: check which of them are ground motion.",
    "Tệp có hơn ba kênh, đo trên công trình hoặc theo mảng. Các kênh được nhóm theo đầu đo và theo thứ tự: "
    "hãy kiểm tra kênh nào là chuyển động nền.",
)


def sections(written: str, first_line: str) -> list[tuple[int, list[str]]]:
    """The lines from each one that matches `first_line` to the next, with the number of that line."""
    starts = [found.start() for found in re.finditer(rf"^[ \t]*(?:{first_line})", written, re.I | re.M)]
    if not starts:
        raise missing_field("first line")
    require_channel_count(len(starts))
    return [
        (written.count("\n", 0, start) + 1, written[start:end].rstrip().split("\n"))
        for start, end in zip(starts, [*starts[1:], None], strict=True)
    ]


def require_closing_line(lines: Sequence[str], first_line: int) -> None:
    """A cut among a channel's velocities loses no sample of its own, but may have lost the channels after it."""
    if not any(re.match(r"\s*(/&|end.of.data)", line, re.IGNORECASE) for line in reversed(lines)):
        raise line_error(
            first_line + len(lines) - 1,
            "the channel has no closing line: the file is cut short.",
            "kênh không có dòng kết thúc: tệp bị cắt cụt.",
        )


def joined(parts: Sequence[Reading]) -> Reading:
    """One reading from those of a file's channels. It is corrected, and usable, only as far as they all are."""
    if len(parts) == 1:
        return parts[0]
    channels = tuple(channel for part in parts for channel in part.channels)
    warnings = [warning for part in parts for warning in part.warnings]
    if len(channels) > 3:
        warnings.append(ARRAY)
    elif len({channel.sensor for channel in channels}) == 1:
        channels = with_roles(channels)
    horizontals = [part for part in parts if part.channels[0].role != "V"] or parts
    periods = [period for part in horizontals if (period := part.metadata.usable_period_s)]
    corrected = all(part.metadata.corrected for part in parts)
    metadata = replace(parts[0].metadata, usable_period_s=min(periods, default=None), corrected=corrected)
    said, given = tuple(dict.fromkeys(warnings)), any(part.unit_given for part in parts)
    return replace(parts[0], channels=channels, metadata=metadata, warnings=said, unit_given=given)
