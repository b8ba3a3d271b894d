"""Whether a suite's records, and the reading of its files, can be trusted."""

from collections.abc import Iterator
from statistics import median

from app.values.suites.remarks import Remark, about, figure, fine, not_reviewed
from app.values.suites.suite import Suite, SuiteRecord
from catalog.model.flags import FLAG_LABELS, OUT_OF_STEP
from engine.compliance.criteria import CORRELATION_WARNING
from engine.signals.quality import ends_early
from engine.text import Text, join_texts, text
from engine.units import G

_DOMINANT = 3.0  # times the median member; g read for m/s² gives 9.8
_LOOK = Text(
    "Have the librarian look at these records, or take others.",
    "Hãy nhờ người quản lý thư viện xem lại các bản ghi này, hoặc dùng bản ghi khác.",
)


def quality(suite: Suite) -> Iterator[Remark]:
    remarks = [*_curation(suite), *_usable_periods(suite), *_readings(suite), *_provenance(suite)]
    if any(each.weight == "caution" for each in remarks):  # or its remedy would seem to be for what is unknown
        remarks = [each for each in remarks if each.weight != "unknown"]
    yield from remarks or [
        fine("No record is unreviewed or flagged.", "Không có bản ghi nào chưa duyệt hoặc bị gắn cờ chất lượng.")
    ]


def _curation(suite: Suite) -> Iterator[Remark]:
    curated = [each for each in suite.records if each.has_known_status]
    yield from about(
        "caution",
        Text("Rejected or withdrawn", "Đã bị loại hoặc thu hồi"),
        ((each.name, None) for each in curated if each.record.status in ("rejected", "withdrawn")),
        Text("Replace these records.", "Hãy thay các bản ghi này."),
    )
    yield from about(
        "caution",
        Text("Not yet reviewed by the librarian", "Chưa được người quản lý thư viện duyệt"),
        # What giatoc makes has passed its own tolerances, and has no instrument or source file to doubt.
        ((each.name, None) for each in curated if each.record.status == "unreviewed" and not each.record.is_artificial),
        _LOOK,
    )
    yield from about(
        "caution",
        Text("Flagged", "Bị gắn cờ chất lượng"),
        ((each.name, join_texts(flags, ", ")) for each in suite.records if (flags := _flags(each))),
        Text(
            "Look at these records' histories, and correct them or take others.",
            "Hãy xem giản đồ của các bản ghi này, rồi hiệu chỉnh hoặc thay bằng bản ghi khác.",
        ),
    )


def _flags(chosen: SuiteRecord) -> list[Text]:
    is_pair = {"X", "Y"} <= chosen.motions.keys()
    flags = [
        each for each in chosen.record.flags if not each.startswith("missing") and (is_pair or each != OUT_OF_STEP)
    ]
    labels = [FLAG_LABELS.get(each, Text(each, each)) for each in flags]
    if "drift" in flags:
        drift = max(abs(motion.displacement()[-1]) for motion in chosen.motions.values())
        labels[flags.index("drift")] = text("The baseline drifts by {m:.2g} m", "Đường nền trôi {m:.2g} m", m=drift)
    if chosen.is_from_files and any(map(ends_early, chosen.motions.values())):
        labels.append(Text("Ends during the shaking", "Kết thúc khi còn đang rung mạnh"))
    return labels


def _usable_periods(suite: Suite) -> Iterator[Remark]:
    longest = max(each.band[1] for each in suite.basis.criteria.directions)
    periods = [(each, each.record.metadata.usable_period_s) for each in suite.records]
    yield from about(
        "caution",
        Text("The usable period is unknown", "Không rõ chu kỳ sử dụng được"),
        ((each.name, None) for each, period in periods if period is None and not each.is_from_files),
        text(
            "Find the records' high-pass corners, and enter the periods. The band needs {longest:.3g} s.",
            "Hãy tìm tần số lọc thông cao của các bản ghi và nhập chu kỳ này. Dải chu kỳ cần tới {longest:.3g} s.",
            longest=longest,
        ),
    )
    in_files = [(each, period) for each, period in periods if each.is_from_files]
    yield from about(
        "caution",
        Text(
            "Filtered so that the usable period falls short of the band", "Đã lọc nên chu kỳ sử dụng được chưa hết dải"
        ),
        ((each.name, figure("{s:.3g} s", s=period)) for each, period in in_files if period and period < longest),
        Text("Take records that keep longer periods.", "Hãy dùng các bản ghi còn giữ được chu kỳ dài hơn."),
    )
    if any(period is None for _, period in in_files):
        yield not_reviewed(Text("how the files were filtered is unknown", "không rõ các tệp đã được lọc thế nào"))


def suspect_excess(suite: Suite) -> float | None:
    """The lowest mean over the target, where checked files are so far above it that 9.81 may be counted twice."""
    lowest = min((float(found.ratio.min()) for found in suite.verdict.fits), default=0.0)
    return lowest if lowest > _DOMINANT and any(each.is_from_files for each in suite.records) else None


def _readings(suite: Suite) -> Iterator[Remark]:
    if excess := suspect_excess(suite):
        said = text(
            "The mean is everywhere over {excess:.1f} times the target. If m/s² was read as g, or the factors hold "
            "an analysis program's 9.81, it is really {real:.2f} times the target.",
            "Phổ trung bình ở mọi chu kỳ đều trên {excess:.1f} lần phổ mục tiêu. Nếu m/s² bị đọc thành g, hoặc hệ số "
            "đã gồm 9,81 của phần mềm phân tích, thì thực ra chỉ bằng {real:.2f} lần.",
            excess=excess,
            real=excess / G,
        )
        yield Remark("caution", said, Text("Check the units and the factors.", "Hãy kiểm tra đơn vị và hệ số tỷ lệ."))
    sources = [one.source for each in suite.records for one in each.series if one.source]
    apart = Text("Save each series as a file of its own.", "Hãy lưu mỗi giản đồ thành một tệp riêng.")
    yield from (Remark("caution", doubt, apart) for each in sources for doubt in each.doubts)
    for what, given in (
        (text("unit ({--unit})", "đơn vị ({--unit})"), [each for each in sources if each.unit_from == "option"]),
        (
            text("time step ({--dt})", "bước thời gian ({--dt})"),
            [each for each in sources if each.step_from == "option"],
        ),
    ):
        if len(given) > 1:
            said = text(
                "{count} files were all read with one {what}, as they state none. Where they differ, the verdict is "
                "wrong: give each its own with {--sheet}.",
                "{count} tệp được đọc với cùng một {what} vì tệp không ghi. Nếu thực tế chúng khác nhau thì kết "
                "luận sai: hãy khai báo riêng từng tệp bằng {--sheet}.",
                count=len(given),
                what=what,
            )
            yield Remark("note", said)
    dominant = [
        (name, figure("{axis} × {times:.1f}", axis=found.requirement.direction, times=level / usual))
        for found in (suite.verdict.alone if sources else ())
        if (usual := median(found.record_levels)) > 0
        for name, level in zip(found.names, found.record_levels, strict=True)
        if level > _DOMINANT * usual
    ]
    yield from about(
        "caution",
        Text(
            "Far stronger than the suite's median record, and so carrying the mean",
            "Mạnh hơn hẳn bản ghi trung vị của bộ nên chi phối phổ trung bình",
        ),
        dominant,
        Text(
            "Check these files' units, time steps and factors.",
            "Hãy kiểm tra đơn vị, bước thời gian và hệ số tỷ lệ của các tệp này.",
        ),
    )


def _provenance(suite: Suite) -> Iterator[Remark]:
    yield from about(
        "note",
        text(
            "The two horizontals are correlated above {r}",
            "Hai thành phần ngang có hệ số tương quan trên {r}",
            r=CORRELATION_WARNING,
        ),
        ((each.name, None) for each in suite.records if abs(each.correlation or 0) > CORRELATION_WARNING),
    )
    if suite.kind in ("selected", "checked"):
        yield from about(
            "note",
            Text("Artificial, not recordings", "Do chương trình tạo ra, không phải bản ghi thực"),
            ((each.name, None) for each in suite.records if each.record.is_artificial),
        )
    if suite.kind == "selected":
        yield from about(
            "note",
            Text(
                "The earthquake is unknown, so each counts as its own under the cap per earthquake",
                "Không rõ trận động đất nên mỗi bản ghi được tính là một trận riêng",
            ),
            ((e.name, None) for e in suite.records if not e.record.is_artificial and not e.record.metadata.event),
        )
