"""The motions that enter a soil column, and whether they are motions of rock."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from app.values.ground.site_response import RockMotion, SiteResponseRequest
from app.values.suites.review import cautions_of
from app.values.suites.suite import Suite
from app.values.suites.suite_files import SUITE_FILE
from app.workflows.ground.surface_suite import SPECTRUM_FILE
from app.workflows.record_files import File, read_record_files
from app.workflows.suites.named_directions import likely_pairs, named_use
from app.workflows.suites.saved_suites import open_suite
from catalog.formats.common.reading import Recording
from catalog.formats.grouping import group_readings
from catalog.model.record import Record
from engine.errors import InputError
from engine.ground.ground_type import STIFF_VS
from engine.motion import Direction
from engine.signals.quality import PLAUSIBLE_PGA_G, drifts, is_flat
from engine.text import Text, join_texts, text
from engine.units import G

MOST_MOTIONS = 200
_HORIZONTAL: tuple[Direction, ...] = ("X", "Y")
_SERIES_NAME = re.compile(r"\d+_.*_[XYZ]|GM\d+[XYZ]")
_NO_VERTICALS = Text(
    "Vertical components are left out: the method is for shear waves.",
    "Các thành phần thẳng đứng không được xét: phương pháp này chỉ dùng cho sóng cắt.",
)


@dataclass(frozen=True)
class RockInput:
    motions: tuple[RockMotion, ...]
    warnings: tuple[Text, ...]
    notes: tuple[Text, ...]


def motions_of_suite(suite: Suite, request: SiteResponseRequest) -> RockInput:
    """The suite's horizontal series, as they are exported."""
    if (request.unit, request.dt, request.scale_pga_g) != (None, None, None):
        raise InputError(
            "{--unit}, {--dt} and {--scale-pga} go with files: a suite is used as it stands.",
            "{--unit}, {--dt} và {--scale-pga} chỉ dùng với tệp: bộ giản đồ được dùng nguyên trạng.",
        )
    motions = [
        RockMotion(number, series.direction, chosen.record, series.label, series.scale_factor, series.motion)
        for number, chosen in enumerate(suite.records, 1)
        for series in chosen.series
        if series.direction in _HORIZONTAL
    ]
    warnings = list(_unless_rock(_made_for_soil(suite), request))
    site = suite.basis.hazard.site
    if site.target is not None and site.ground is None and not warnings:
        warnings.append(
            text(
                "The suite was made for the target {name}, which is taken to be that of a rock outcrop.",
                "Bộ giản đồ được lập theo phổ mục tiêu {name}, và phổ này được coi là phổ tại điểm lộ đá gốc.",
                name=site.target.source,
            )
        )
    if cautions := cautions_of(suite):
        warnings.append(
            text(
                "The review of the rock suite has cautions: {labels}.",
                "Phần nhận xét của bộ giản đồ đá gốc có cảnh báo về: {labels}.",
                labels=join_texts((each.label for each in cautions), "; "),
            )
        )
    return _checked(motions, warnings, [_NO_VERTICALS] * ("Z" in suite.basis.directions))


def motions_of_files(files: Sequence[File], request: SiteResponseRequest) -> RockInput:
    """Each recording's first horizontal acts in X, and its second in Y, so that a pair never counts as two analyses."""
    readings = read_record_files(files, request.unit, request.dt)
    places = {id(reading): place for place, reading in enumerate(readings)}
    recordings = sorted(group_readings(readings), key=lambda each: min(places[id(one)] for one in each.readings))
    _require_no_pooled_pairs(files, recordings)
    motions = []
    for number, recording in enumerate((each for each in recordings if each.channels.keys() - {"V"}), 1):
        horizontals = (channel for role, channel in recording.channels.items() if role != "V")
        for direction, channel in zip(_HORIZONTAL, horizontals, strict=False):
            motion = channel.motion
            factor = request.scale_pga_g * G / motion.pga if request.scale_pga_g and motion.pga else 1.0
            motions.append(
                RockMotion(number, direction, recording.record, channel.label, factor, motion.scaled(factor))
            )
    records = [each.record for each in recordings]
    reasons = [_computed_at_surface(records), *map(_made_for_soil, _suites_around(files))]
    warnings = [
        *_unless_rock(next(filter(None, reasons), None), request),
        Text(
            "The motions are taken as those of a rock outcrop, and were not checked against the code's spectrum.",
            "Các giản đồ được coi là chuyển động tại điểm lộ đá gốc, và chưa được kiểm tra theo phổ tiêu chuẩn.",
        ),
        *(warning for reading in readings for warning in reading.warnings),
    ]
    if on_soil := [each.name for each in records if (each.metadata.vs30_m_s or STIFF_VS) < STIFF_VS]:
        warnings.append(
            text(
                "Recorded on soil, not on rock: {names}.",
                "Ghi trên nền đất, không phải đá: {names}.",
                names=", ".join(on_soil),
            )
        )
    return _checked(motions, warnings, [_NO_VERTICALS] * any("V" in each.channels for each in recordings))


def _require_no_pooled_pairs(files: Sequence[File], recordings: Sequence[Recording]) -> None:
    """Lone horizontals all act in X, where four pairs would pass for eight analyses and earn a mean."""
    lone = (each for each in recordings if len(each.channels.keys() - {"V"}) == 1)
    own = {Path(one.source.name).name for each in lone for one in each.readings if one.channels[0].role != "V"}
    paths = (Path(file if isinstance(file, Path | str) else file.name) for file in files)
    names = [path.as_posix() for path in paths if path.name in own]
    if {use and use[0] for use in map(named_use, names)} in ({"X"}, {"Y"}):
        return
    if pair := next(likely_pairs(names), None):
        raise InputError(
            "{first} and {second} look like the two horizontals of one analysis, but would count as two in X. Give "
            "each pair one time step and one name, ending in _X and _Y, or run each direction on its own. If they are "
            "separate records, end every name in _X.",
            "{first} và {second} có vẻ là hai thành phần ngang của một phân tích, nhưng sẽ bị tính là hai phân tích "
            "theo phương X. Hãy cho mỗi cặp cùng bước thời gian và cùng tên, kết thúc bằng _X và _Y, hoặc chạy riêng "
            "từng phương. Nếu đó là các bản ghi riêng, hãy thêm _X vào cuối mọi tên tệp.",
            first=pair[0],
            second=pair[1],
        )


def _checked(motions: list[RockMotion], warnings: list[Text], notes: list[Text]) -> RockInput:
    if not 0 < len(motions) <= MOST_MOTIONS:
        raise InputError(
            "A site response takes from 1 to {most} horizontal motions, and there are {count}.",
            "Phân tích phản ứng nền cần từ 1 đến {most} giản đồ nằm ngang, nhưng hiện có {count}.",
            most=MOST_MOTIONS,
            count=len(motions),
        )
    for each in motions:
        peak = each.motion.pga / G
        if is_flat(each.motion) or not PLAUSIBLE_PGA_G[0] <= peak <= PLAUSIBLE_PGA_G[1]:
            raise InputError(
                "{name} is flat, or peaks at {peak:.3g} g, which no earthquake does: check the file and its unit.",
                "{name} không dao động, hoặc có đỉnh {peak:.3g} g, không giống động đất: hãy kiểm tra tệp và đơn vị.",
                name=each.record.name,
                peak=peak,
            )
    if drifting := dict.fromkeys(each.record.name for each in motions if drifts(each.motion)):
        warnings.append(
            text(
                "The velocity does not come to rest in {names}: correct the baseline before driving a model.",
                "Vận tốc không trở về 0 ở {names}: cần hiệu chỉnh đường cơ sở trước khi gán cho mô hình.",
                names=", ".join(drifting),
            )
        )
    return RockInput(tuple(motions), tuple(warnings), tuple(notes))


def _suites_around(files: Sequence[File]) -> Iterator[Suite]:
    """The suites whose own series or exports these files are."""
    paths = (Path(file).resolve() for file in files if isinstance(file, Path | str))
    folders = {folder for path in paths if _SERIES_NAME.fullmatch(path.stem) for folder in path.parents[:2]}
    for folder in folders:
        if (folder / SUITE_FILE).is_file():
            with suppress(InputError):  # an edited suite says nothing reliable
                yield open_suite(folder)


def _computed_at_surface(records: Sequence[Record]) -> Text | None:
    if any(each.derivation and each.derivation.method == "site-response" for each in records):
        return Text("The input was computed for a soil column", "Đầu vào đã được tính qua một cột đất")
    return None


def _made_for_soil(suite: Suite) -> Text | None:
    site = suite.basis.hazard.site
    if computed := _computed_at_surface([each.record for each in suite.records]):
        return computed
    if site.target is not None and site.target.source.startswith(Path(SPECTRUM_FILE).stem):
        return Text(
            "The suite was made for the surface of a soil column", "Bộ giản đồ được lập cho mặt đất của cột đất"
        )
    if site.ground not in (None, "A"):
        return text(
            "The suite was made for ground {ground}", "Bộ giản đồ được lập cho nền loại {ground}", ground=site.ground
        )
    return None


def _unless_rock(reason: Text | None, request: SiteResponseRequest) -> Iterator[Text]:
    if reason is None:
        return
    if not request.as_rock:
        raise InputError(
            "{reason}, not for rock, so the soil would count twice. Use a suite for ground A, or insist with "
            "{--as-rock}.",
            "{reason}, không phải cho đá gốc, nên ảnh hưởng của đất sẽ bị tính hai lần. Hãy dùng bộ giản đồ cho nền "
            "loại A, hoặc xác nhận bằng {--as-rock}.",
            reason=reason,
        )
    yield text(
        "{reason}, but it is used as the rock's motion, as asked: the soil may count twice.",
        "{reason}, nhưng vẫn được dùng làm chuyển động đá gốc theo yêu cầu: ảnh hưởng của đất có thể bị tính hai lần.",
        reason=reason,
    )
