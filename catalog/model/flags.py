"""Quality flags: short words that ask the librarian to look at a record."""

from collections.abc import Iterable
from dataclasses import replace

from catalog.model.distances import with_distances
from catalog.model.metadata import Metadata
from catalog.model.record import Record
from engine.motion import Motion
from engine.signals import quality
from engine.text import Text

ON_STRUCTURE, OUT_OF_STEP = "on-structure", "out-of-step"
FLAG_LABELS = {
    "clipped": Text("Clipped peaks", "Đỉnh bị cắt do vượt thang đo"),
    "drift": Text("The baseline drifts", "Đường nền bị trôi"),
    "late-trigger": Text("Starts during the shaking", "Máy ghi khởi động muộn"),
    "flat": Text("A component holds no motion", "Có thành phần không có dao động"),
    "implausible-pga": Text("Implausible PGA: check the unit", "PGA bất thường: hãy kiểm tra đơn vị"),
    "uncorrected": Text("Uncorrected: process it before use", "Chưa hiệu chỉnh: cần xử lý trước khi dùng"),
    ON_STRUCTURE: Text("Recorded on a structure: not ground motion", "Đo trên công trình: không phải chuyển động nền"),
    OUT_OF_STEP: Text(
        "The components may be out of step with each other", "Các thành phần có thể lệch nhau về thời gian"
    ),
    "missing-magnitude": Text("No magnitude", "Thiếu độ lớn"),
    "missing-distance": Text("No distance", "Thiếu khoảng cách"),
    "missing-vs30": Text("No Vs30", "Thiếu Vs30"),
}
_SAMPLE_TESTS = {
    "clipped": quality.is_clipped,
    "drift": quality.drifts,
    "late-trigger": quality.starts_late,
    "flat": quality.is_flat,
}


def sample_flags(motions: Iterable[Motion]) -> set[str]:
    return {flag for motion in motions for flag, applies in _SAMPLE_TESTS.items() if applies(motion)}


def current_flags(earlier: Iterable[str], metadata: Metadata, pga: float) -> list[str]:
    """The earlier flags, with those that depend on metadata judged anew. `pga` is the largest of all, in m/s²."""
    is_real = metadata.origin in (None, "recorded")
    distance = metadata.distance[0] if metadata.distance else None
    judged = {
        "implausible-pga": not quality.is_plausible_peak(pga, metadata.magnitude if is_real else None, distance),
        "uncorrected": metadata.corrected is False,
        "missing-magnitude": is_real and metadata.magnitude is None,
        "missing-distance": is_real and distance is None,
        "missing-vs30": is_real and metadata.vs30_m_s is None,
    }
    flags = {flag for flag in earlier if flag not in judged} | {flag for flag, applies in judged.items() if applies}
    return [flag for flag in FLAG_LABELS if flag in flags] + sorted(flags - FLAG_LABELS.keys())


def flagged(record: Record) -> Record:
    """With the distances and the flags that it would be stored with."""
    motions = [channel.motion for channel in record.channels.values()]
    metadata = with_distances(record.metadata)
    flags = current_flags(sample_flags(motions).union(record.flags), metadata, max(motion.pga for motion in motions))
    return replace(record, metadata=metadata, flags=tuple(flags))
