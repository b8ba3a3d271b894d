"""Where what a suite was judged against is not what the code prescribes."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.values.suites.remarks import Remark, fine, not_reviewed
from app.values.suites.suite import Suite
from catalog.reference.earthquake_sources import ba_dinh_sources
from engine.site.target import CodeSpectrum
from engine.text import Text, join_texts, text

_COMBINED = {
    "mean": Text("mean of the pair", "trung bình của cặp"),
    "srss": Text("SRSS", "SRSS"),
    "rotd100": Text("RotD100", "RotD100"),
}


@dataclass(frozen=True)
class Departure:
    """`qualifier` continues “compliant only…” in the verdict itself."""

    qualifier: Text
    text: Text
    remedy: Text


def departures(suite: Suite) -> list[Departure]:
    return [
        *_acceleration(suite),
        *_spectrum_type(suite),
        *_band(suite),
        *_missing_y(suite),
        *_combination(suite),
        *_unchecked_rock(suite),
    ]


def basis(suite: Suite) -> Iterator[Remark]:
    hazard, found = suite.basis.hazard, departures(suite)
    yield from (Remark("caution", each.text, each.remedy) for each in found)
    yield from _other_table(suite)
    yield from _borrowed_source(suite)
    if not isinstance(hazard.horizontal, CodeSpectrum):
        yield not_reviewed(
            Text("the target comes from a file, not from the code", "phổ mục tiêu lấy từ tệp, không theo tiêu chuẩn")
        )
    elif hazard.agr_in_force_g is None:
        yield not_reviewed(
            Text(
                "no place is named, so agR was not held against QCVN 02:2022",
                "chưa nêu địa điểm nên agR chưa được đối chiếu với QCVN 02:2022",
            )
        )
    elif not found:
        yield fine("The band and the spectrum type are the code's.", "Dải chu kỳ và loại phổ đúng theo tiêu chuẩn.")


def lift_for_other_table(suite: Suite) -> float | None:
    """The factor that the suite needs to pass under the other table's agR; 1 or less where it passes as it is."""
    return _lift(suite, suite.basis.hazard.other_agr_g)


def directions_short_alone(suite: Suite) -> Iterator[Text]:
    combination = suite.basis.acceptance.combination
    for found in suite.verdict.alone if combination != "each" else ():
        if found.requirement.direction != "Z" and found.lift > 1:
            yield text(
                "The pairs are judged together ({combination}). Alone, direction {direction} does not meet "
                "clause 3.2.3.1.2(4): it would need a factor of {lift:.3f}.",
                "Các cặp được kiểm tra theo tổ hợp ({combination}). Xét riêng, phương {direction} không thỏa mãn "
                "điều 3.2.3.1.2(4): cần nhân thêm {lift:.3f} lần.",
                combination=_COMBINED[combination],
                direction=found.requirement.direction,
                lift=found.lift + 0.0005,
            )


def _lift(suite: Suite, agr_g: float | None) -> float | None:
    used = suite.basis.hazard.agr_g
    lifts = [found.lift for found in suite.verdict.fits if isinstance(found.requirement.target, CodeSpectrum)]
    return max(lifts) * agr_g / used if agr_g and used and lifts else None


def _acceleration(suite: Suite) -> Iterator[Departure]:
    hazard = suite.basis.hazard
    lift = _lift(suite, hazard.agr_in_force_g)
    if lift is None or lift <= 1 + 1e-6 or (hazard.agr_in_force_g or 0) <= (hazard.agr_g or 0):
        return
    figures = {"used": hazard.agr_g, "due": hazard.agr_in_force_g, "lift": lift + 0.0005}
    yield Departure(
        text(
            "for agR = {used} g (it fails under the {due} g of QCVN 02:2022)",
            "với agR = {used} g (không đạt với {due} g theo QCVN 02:2022)",
            **figures,
        ),
        text(
            "QCVN 02:2022, Table 6.1 gives agR = {due} g: the suite falls short of it by a factor of {lift:.3f}.",
            "QCVN 02:2022, Bảng 6.1 cho agR = {due} g: bộ giản đồ chưa đạt, cần nhân thêm {lift:.3f} lần.",
            **figures,
        ),
        text(
            "That regulation binds projects approved after 26 March 2023: use {--edition 2025} with the place "
            "alone, or give {--agr} {due}.",
            "Quy chuẩn này bắt buộc với dự án được phê duyệt sau ngày 26/3/2023: hãy dùng {--edition 2025} và "
            "chỉ nhập địa điểm, hoặc nhập {--agr} {due}.",
            **figures,
        ),
    )


def _borrowed_source(suite: Suite) -> Iterator[Remark]:
    """The shipped sources' distances hold for one place."""
    source, place = suite.suitability.source, suite.basis.hazard.district or ""
    in_hanoi = place.endswith("Hà Nội")
    if source is None or source not in ba_dinh_sources() or (in_hanoi and "Ba Đình" in place):
        return
    yield Remark(
        "caution" if place and not in_hanoi else "note",
        text(
            "The source {name}, at {distance} km, is one of those seen from Ba Đình in Hanoi.",
            "Nguồn {name}, cách {distance} km, là một trong các nguồn tính cho Ba Đình, Hà Nội.",
            name=source.name,
            distance=source.distance_km,
        ),
        text(
            "For another site, give its own magnitude, depth and distance as {--source}.",
            "Với địa điểm khác, hãy nhập độ lớn, độ sâu và khoảng cách của chính địa điểm đó ở {--source}.",
        ),
    )


def _other_table(suite: Suite) -> Iterator[Remark]:
    hazard, lift = suite.basis.hazard, lift_for_other_table(suite)
    if lift is None or not suite.compliant or (lift > 1 and hazard.other_agr_g == hazard.agr_in_force_g):
        return
    outcome = Text("the suite passes under it too", "bộ giản đồ cũng đạt với giá trị này")
    if lift > 1:
        outcome = text(
            "the suite falls short of it by a factor of {lift:.3f}",
            "bộ giản đồ chưa đạt với giá trị này, cần nhân thêm {lift:.3f} lần",
            lift=lift + 0.0005,
        )
    said = text(
        "{source} gives agR = {agr} g: {outcome}.",
        "{source} cho agR = {agr} g: {outcome}.",
        source=hazard.other_source,
        agr=hazard.other_agr_g,
        outcome=outcome,
    )
    yield Remark("note", said)


def _spectrum_type(suite: Suite) -> Iterator[Departure]:
    hazard = suite.basis.hazard
    if not isinstance(hazard.horizontal, CodeSpectrum) or hazard.code_spectrum_type in (
        None,
        hazard.horizontal.spectrum_type,
    ):
        return
    types = {"used": hazard.horizontal.spectrum_type, "due": hazard.code_spectrum_type, "standard": hazard.standard}
    yield Departure(
        text(
            "for a Type {used} spectrum (the code prescribes Type {due})",
            "với phổ loại {used} (tiêu chuẩn quy định loại {due})",
            **types,
        ),
        text(
            "The target is a Type {used} spectrum, where {standard} prescribes Type {due} for this site.",
            "Phổ mục tiêu là loại {used}, trong khi {standard} quy định loại {due} cho địa điểm này.",
            **types,
        ),
        text(
            "Leave out {--spectrum-type}, unless a site study supports it. "
            "Under {--edition 2025} it follows the province.",
            "Hãy bỏ {--spectrum-type}, trừ khi có nghiên cứu riêng. Với {--edition 2025}, loại phổ được lấy theo tỉnh.",
        ),
    )


def _band(suite: Suite) -> Iterator[Departure]:
    if (band := suite.basis.structure.band_s) is None or suite.basis.directions == ("Z",):
        return
    ends = {"low": band[0], "high": band[1], "shortest": band[0] / 0.2, "longest": band[1] / 2}
    serves = text("is too narrow for any T1", "quá hẹp với mọi T1")
    if ends["shortest"] <= ends["longest"] * (1 + 1e-9):
        serves = text(
            "serves a T1 of {shortest:.3g} to {longest:.3g} s",
            "dùng được cho T1 từ {shortest:.3g} đến {longest:.3g} s",
            **ends,
        )
    yield Departure(
        text(
            "over the stated band of {low} to {high} s (it {serves})",
            "trong dải tự chọn {low} đến {high} s ({serves})",
            serves=serves,
            **ends,
        ),
        text(
            "The band was stated as {low} to {high} s. The code asks for 0.2·T1 to 2·T1, so this band {serves}.",
            "Dải chu kỳ được tự chọn từ {low} đến {high} s. Tiêu chuẩn yêu cầu 0,2·T1 đến 2·T1, nên dải này {serves}.",
            serves=serves,
            **ends,
        ),
        text("Give the building's period with {--t1}.", "Hãy nhập chu kỳ của công trình bằng {--t1}."),
    )


def _missing_y(suite: Suite) -> Iterator[Departure]:
    structure = suite.basis.structure
    if structure.t1("Y") != structure.t1("X") and "Y" not in suite.basis.directions:
        yield Departure(
            Text("in direction X", "theo phương X"),
            Text(
                "A period is given for Y, but the suite has no Y component.",
                "Đã nhập chu kỳ theo phương Y, nhưng bộ giản đồ không có thành phần Y.",
            ),
            Text(
                "Take pairs, or a second suite for Y's period.",
                "Hãy dùng các cặp, hoặc một bộ khác cho chu kỳ theo phương Y.",
            ),
        )


def _combination(suite: Suite) -> Iterator[Departure]:
    acceptance = suite.basis.acceptance
    if acceptance.combination == "each":
        return
    how = {"how": _COMBINED[acceptance.combination], "multiple": acceptance.multiple or 1.0}
    said = text(
        "The code judges each direction by itself, not the {how}.",
        "Tiêu chuẩn kiểm tra từng phương riêng, không theo {how}.",
        **how,
    )
    yield Departure(
        text(
            "when judged as pairs: {how} against {multiple} × the target",
            "khi xét theo cặp: {how} so với {multiple} × phổ mục tiêu",
            **how,
        ),
        join_texts([said, *directions_short_alone(suite)]),
        text(
            "Leave out {--combine}, unless the checking authority accepts it.",
            "Hãy bỏ {--combine}, trừ khi được cơ quan thẩm tra chấp nhận.",
        ),
    )


def _unchecked_rock(suite: Suite) -> Iterator[Departure]:
    """Surface motions cannot fail against their own mean spectrum: what counts is the rock motions' verdict."""
    target = suite.basis.hazard.horizontal
    made = (each.record.derivation for each in suite.records)
    is_own = not isinstance(target, CodeSpectrum) and target.source.startswith("mean_surface_spectrum")
    if is_own and any(each and each.parameters.get("rock_checked") is False for each in made):
        yield Departure(
            Text("against its own mean spectrum", "so với phổ trung bình của chính nó"),
            Text(
                "The rock motions were not checked against the code.",
                "Chuyển động đá gốc chưa được kiểm tra theo tiêu chuẩn.",
            ),
            Text(
                "Check them for ground A, and start from that suite.",
                "Hãy kiểm tra chúng với nền A, rồi tính từ bộ giản đồ đó.",
            ),
        )
