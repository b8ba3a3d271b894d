"""The best fill: the least altered suited suite that fits closely.

Recordings alone come first; then the fewest simulated motions beside them; then the fewest matched or generated ones.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from app.values.suites.suite import Suite
from app.workflows.selection.acceptance import CLOSE_CEILING, close_delta, fits_closely
from app.workflows.selection.assembly import with_notes
from app.workflows.selection.attempt import attempt, misfit
from app.workflows.selection.fill import filled_suite, simulation_notes
from app.workflows.selection.fill_records import Makers, with_simulated
from app.workflows.selection.job import Job
from app.workflows.selection.optimal import is_promising
from app.workflows.selection.screening import SUITED_LABELS, screen
from engine.compliance.criteria import CUSTOMARY_CEILING
from engine.parallel import Progress
from engine.text import Text, join_texts, text

_BATCHES = 2
_EFFORT = 0.4


def best_suite(job: Job, progress: Progress, avoid: Sequence[Suite] = ()) -> Suite | None:
    """Where nothing fits closely, the closest suited suite. None of those to `avoid`, and then nothing matched."""
    close = replace(job, close_fit=True)
    if suite := attempt(close, avoid):
        return _accounted(close, suite)
    if len(job.pins) == job.request.count:
        suite = attempt(job, avoid)
        return suite and _accounted(job, suite)
    for batches in range(1, _BATCHES + 1):
        close = replace(with_simulated(close, batches, progress), effort=job.effort * _EFFORT)
        if suite := _with_fewest_simulated(close, progress, avoid):
            return _accounted(close, suite)
    if avoid:
        return None
    makers = Makers(close, progress)
    if suite := filled_suite(close, makers):
        return _accounted(close, suite)
    loose = replace(close, close_fit=False, effort=job.effort)
    suite = attempt(loose)
    if suite is None or max(fit.ratio.max() for fit in suite.verdict.fits) > CUSTOMARY_CEILING:
        suite = min(filter(None, (suite, filled_suite(loose, makers))), key=misfit, default=None)
    return suite and _accounted(loose, suite)


def _with_fewest_simulated(job: Job, progress: Progress, avoid: Sequence[Suite]) -> Suite | None:
    def is_enough(most: int) -> bool:
        progress(0, 1)
        return is_promising(replace(job, most_simulated=most), avoid)

    counts = range(1, job.request.count - len(job.pins) + 1)
    if not counts or not is_enough(counts[-1]):
        return None
    fewest = bisect_left(counts[:-1], True, key=is_enough)
    return next(filter(None, (attempt(replace(job, most_simulated=most), avoid) for most in counts[fewest:])), None)


def _accounted(job: Job, suite: Suite) -> Suite:
    origins = Counter(chosen.record.origin for chosen in suite.records)
    used = text(
        "The best fill used {recorded} recorded, {simulated} simulated, {matched} matched and {generated} generated.",
        "Cách bổ sung tốt nhất dùng {recorded} bản ghi thực, {simulated} giản đồ mô phỏng, {matched} khớp phổ và "
        "{generated} nhân tạo.",
        **{origin: origins[origin] for origin in ("recorded", "simulated", "matched", "generated")},
    )
    return with_notes(suite, join_texts([used, *_reasons(job, suite)]), *simulation_notes(job, suite))


def _reasons(job: Job, suite: Suite) -> Iterator[Text]:
    aim = text(
        "δ at most {delta:.0f} % and the mean at most {ceiling:.2f} times the target",
        "δ không quá {delta:.0f} % và phổ trung bình không quá {ceiling:.2f} lần phổ mục tiêu",
        delta=100 * close_delta(job),
        ceiling=CLOSE_CEILING,
    )
    if not fits_closely(job, suite):
        yield text(
            "Under these limits no suited suite was found with {aim}. This is the closest.",
            "Với các giới hạn này, không tìm được bộ phù hợp nào có {aim}. Đây là bộ sát nhất.",
            aim=aim,
        )
        return
    yield text(
        "It is the least altered suited suite that was found with {aim}.",
        "Đây là bộ phù hợp ít bị biến đổi nhất tìm được có {aim}.",
        aim=aim,
    )
    if job.simulated:
        stages = screen(job).stages
        last = stages[-1]
        yield text(
            "The catalog has {count} record(s) that suit the site and the request: not enough for such a suite.",
            "Thư viện có {count} bản ghi phù hợp với địa điểm và yêu cầu: chưa đủ để lập một bộ như vậy.",
            count=last.left,
        )
        if last.label == SUITED_LABELS["quality"]:
            yield text(
                "{count} more would, once they are {label}.",
                "Có thêm {count} bản ghi sẽ dùng được khi {label}.",
                count=stages[-2].left - last.left,
                label=last.label,
            )
    made = [each.record for each in suite.records if job.id_of(each.record) is None]
    if made:
        yield Text(
            "Nor did one with simulated motions, scaled but not matched.",
            "Thêm giản đồ mô phỏng chỉ nhân tỷ lệ, không khớp phổ, cũng chưa đủ.",
        )
    if any(record.origin == "generated" for record in made):
        yield Text("Too few suited records could be matched.", "Không đủ bản ghi phù hợp để khớp phổ.")
