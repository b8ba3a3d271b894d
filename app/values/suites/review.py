"""What an engineer should know about a suite beyond its verdict."""

from collections.abc import Iterable, Iterator

from app.values.suites.suite import Suite, SuiteRecord
from engine.compliance.criteria import CORRELATION_WARNING, CUSTOMARY_CEILING
from engine.compliance.verdict import fit
from engine.ground.soil import ground_from_vs30
from engine.site.target import GROUND_TYPES, CodeSpectrum
from engine.text import Text, text

_LARGEST_MAGNITUDE_IN_VIETNAM = 7.0
_MAGNITUDES_BY_SPECTRUM_TYPE = {1: (5.5, _LARGEST_MAGNITUDE_IN_VIETNAM + 0.5), 2: (4.0, 6.0)}


def warnings_of(suite: Suite) -> list[Text]:
    """The suite's own notes, then what follows from its records."""
    return [
        *suite.notes,
        *_other_table(suite),
        *directions_short_alone(suite),
        *_overshoot(suite),
        *_correlations(suite),
        *_likeness_to_site(suite),
        *_provenance(suite),
    ]


def lift_for_other_table(suite: Suite) -> float | None:
    """The factor that the suite needs to pass under the other table's agR; 1 or less where it passes as it is."""
    hazard = suite.basis.hazard
    if hazard.other_agr_g is None or hazard.agr_g is None or not suite.verdict.fits:
        return None
    return max(found.lift for found in suite.verdict.fits) * hazard.other_agr_g / hazard.agr_g


def _other_table(suite: Suite) -> Iterator[Text]:
    hazard, lift = suite.basis.hazard, lift_for_other_table(suite)
    if lift is None or not suite.compliant:
        return
    if lift <= 1:
        outcome = Text("the suite passes under it too", "bộ giản đồ cũng đạt với giá trị này")
    else:
        outcome = text(
            "the suite falls short of it by a factor of {lift:.3f}",
            "bộ giản đồ chưa đạt với giá trị này, cần nhân thêm {lift:.3f} lần",
            lift=lift + 0.0005,
        )
    yield text(
        "{source} gives agR = {agr} g: {outcome}.",
        "{source} cho agR = {agr} g: {outcome}.",
        source=hazard.other_source,
        agr=hazard.other_agr_g,
        outcome=outcome,
    )


def directions_short_alone(suite: Suite) -> Iterator[Text]:
    if suite.basis.acceptance.combination == "each":
        return
    members = [record.member for record in suite.records]
    for requirement in suite.basis.criteria.directions[:2]:
        if (lift := fit(members, requirement).lift) > 1:
            yield text(
                "The pairs are judged together ({combination}). Alone, direction {direction} does not meet "
                "clause 3.2.3.1.2(4): it would need a factor of {lift:.3f}.",
                "Các cặp được kiểm tra theo tổ hợp ({combination}). Xét riêng, phương {direction} không thỏa mãn "
                "điều 3.2.3.1.2(4): cần nhân thêm {lift:.3f} lần.",
                combination=suite.basis.acceptance.combination,
                direction=requirement.direction,
                lift=lift + 0.0005,
            )


def _overshoot(suite: Suite) -> Iterator[Text]:
    for found in suite.verdict.fits:
        if suite.basis.acceptance.max_ratio is None and found.ratio.max() > CUSTOMARY_CEILING:
            yield text(
                "In {direction} the mean spectrum reaches {ratio:.2f} times the target, above the customary 1.30. "
                "The code allows it, but the design may be costly.",
                "Theo phương {direction}, phổ trung bình lên tới {ratio:.2f} lần phổ mục tiêu, vượt mức thông lệ 1,30. "
                "Tiêu chuẩn cho phép, nhưng thiết kế có thể không kinh tế.",
                direction=found.requirement.direction,
                ratio=float(found.ratio.max()),
            )


def _correlations(suite: Suite) -> Iterator[Text]:
    yield from _about(
        (record for record in suite.records if abs(record.correlation or 0) > CORRELATION_WARNING),
        "The two horizontals are correlated above 0.3 in: {names}.",
        "Hai thành phần ngang có hệ số tương quan trên 0,3 ở: {names}.",
    )


def _likeness_to_site(suite: Suite) -> Iterator[Text]:
    target, request = suite.basis.hazard.horizontal, suite.request
    if request and request.source:
        low, high = request.source.like_magnitudes
    elif isinstance(target, CodeSpectrum):
        low, high = _MAGNITUDES_BY_SPECTRUM_TYPE[target.spectrum_type]
    else:
        return
    yield from _about(
        (each for each in suite.records if not low - 1e-9 <= (each.record.metadata.magnitude or low) <= high + 1e-9),
        "Magnitude is outside the {low:.1f} to {high:.1f} that suits this site: {names}.",
        "Độ lớn nằm ngoài khoảng {low:.1f} đến {high:.1f} phù hợp với địa điểm: {names}.",
        low=low,
        high=high,
    )
    if isinstance(target, CodeSpectrum):
        yield from _about(
            (record for record in suite.records if _ground_distance(record, target.ground) > 1),
            "Recorded on ground two or more classes from the site's {ground}: {names}.",
            "Được ghi trên nền khác từ hai loại trở lên so với nền {ground} của công trình: {names}.",
            ground=target.ground,
        )


def _ground_distance(record: SuiteRecord, site_ground: str) -> int:
    metadata = record.record.metadata
    ground = metadata.ground_type or (ground_from_vs30(metadata.vs30_m_s) if metadata.vs30_m_s else None)
    if ground not in GROUND_TYPES:
        return 0
    # Type E is a thin layer of C or D.
    return abs("ABCD".index(ground.replace("E", "C")) - "ABCD".index(site_ground.replace("E", "C")))


def _provenance(suite: Suite) -> Iterator[Text]:
    yield from _about(
        (record for record in suite.records if record.record.is_artificial and suite.kind == "selected"),
        "Artificial, not recordings: {names}.",
        "Giản đồ nhân tạo, không phải bản ghi thực: {names}.",
    )
    if suite.kind != "selected":
        return
    recorded = [record for record in suite.records if not record.record.is_artificial]
    yield from _about(
        (record for record in recorded if record.record.metadata.usable_period_s is None),
        "The usable period is unknown, so it could not be checked against the band: {names}.",
        "Không rõ chu kỳ sử dụng được nên chưa đối chiếu được với dải chu kỳ: {names}.",
    )
    yield from _about(
        (record for record in recorded if record.record.metadata.event is None),
        "The earthquake is unknown, so each counts as its own under the cap per earthquake: {names}.",
        "Không rõ trận động đất nên mỗi bản ghi được tính là một trận riêng: {names}.",
    )
    for record in recorded:
        if flags := [flag for flag in record.record.flags if not flag.startswith("missing")]:
            yield text(
                "{name} carries quality flags: {flags}.",
                "{name} có cảnh báo chất lượng: {flags}.",
                name=record.name,
                flags=", ".join(flags),
            )


def _about(records: Iterable[SuiteRecord], en: str, vi: str, **values: object) -> Iterator[Text]:
    if names := [record.name for record in records]:
        yield text(en, vi, names=", ".join(names), **values)
