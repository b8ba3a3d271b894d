"""Why a request has no suite."""

from dataclasses import dataclass

from app.values.suites.suite import Suite
from app.workflows.selection.attempt import scale_ranges
from app.workflows.selection.job import Job
from app.workflows.selection.optimal import closest_suite, posed
from app.workflows.selection.relaxation import Relaxation, relaxations
from app.workflows.selection.screening import Candidates, Stage, screen
from app.workflows.selection.two_step import two_step_suite
from catalog.model.filters import written_range
from engine.errors import NotAchievedError
from engine.selection.proofs import Proof, prove_impossible
from engine.text import Text, join_texts, text


@dataclass(frozen=True)
class Diagnosis:
    """`proved` says that no suite exists, not just that none was found. `closest` is a suite that fails."""

    proved: bool
    reason: Text
    stages: tuple[Stage, ...]
    closest: Suite | None = None
    relaxations: tuple[Relaxation, ...] = ()

    @property
    def finding(self) -> Text:
        if self.proved:
            return Text(
                "No compliant suite exists under these limits.", "Không có bộ giản đồ nào đạt với các giới hạn này."
            )
        return Text("No compliant suite: none found.", "Không tìm thấy bộ giản đồ đạt yêu cầu.")

    @property
    def summary(self) -> Text:
        return join_texts([self.finding, self.reason])


class NoSuiteError(NotAchievedError):
    """No suite meets the request. `diagnosis` says why, and holds changed requests that do give one."""

    def __init__(self, diagnosis: Diagnosis) -> None:
        super().__init__(diagnosis.summary)
        self.diagnosis = diagnosis


def diagnose(job: Job, with_relaxations: bool = True) -> Diagnosis:
    candidates, scale = screen(job), scale_ranges(job)[-1]
    proof = prove_impossible(posed(job, candidates, scale))
    closest = None if proof else _closest(job, candidates)
    reason = _proved_reason(job, proof) if proof else _closest_reason(job, closest)
    found = tuple(relaxations(job)) if with_relaxations else ()
    return Diagnosis(proof is not None, reason, candidates.stages, closest, found)


def _closest(job: Job, candidates: Candidates) -> Suite | None:
    find = two_step_suite if job.request.method == "two-step" else closest_suite
    return find(job, candidates, scale_ranges(job)[-1])


def _proved_reason(job: Job, proof: Proof) -> Text:
    scenarios = job.request.scenarios
    low, high = scale_ranges(job)[-1]
    if proof.cause == "kind" and proof.kind >= max(len(scenarios), 1):
        return Text(
            "A pinned record lacks that component, or its factor lies outside the scale range.",
            "Một bản ghi được ghim không có thành phần đó, hoặc hệ số của nó nằm ngoài khoảng cho phép.",
        )
    if proof.cause == "kind" and scenarios:
        return text(
            "The scenario {scenario} needs {needed} recording(s), and at most {reachable} fit it.",
            "Kịch bản {scenario} cần {needed} bản ghi, nhưng chỉ có tối đa {reachable} bản ghi phù hợp.",
            scenario=scenarios[proof.kind],
            needed=proof.needed,
            reachable=proof.reachable,
        )
    too_few = (
        "{needed} different recording(s) are needed, and at most {reachable} pass the filters and limits.",
        "Cần {needed} bản ghi khác nhau, nhưng chỉ có tối đa {reachable} bản ghi thỏa mãn bộ lọc và giới hạn.",
    )
    templates = {
        "cap": (
            "The cap of {cap} per earthquake binds: it allows {reachable} of the {needed} recordings needed.",
            "Giới hạn {cap} bản ghi cho mỗi trận động đất chỉ cho phép {reachable} trong số {needed} bản ghi cần có.",
        ),
        "weak": (
            "The largest factor, {high}, binds: the strongest records reach at most {reachable:.0%} of the target, "
            "where {needed:.0%} is needed.",
            "Hệ số lớn nhất {high} là giới hạn quyết định: các bản ghi mạnh nhất chỉ đạt {reachable:.0%} phổ mục tiêu, "
            "trong khi cần {needed:.0%}.",
        ),
        "strong": (
            "The smallest factor, {low}, binds: the weakest records still reach {reachable:.2f} times the target, "
            "above the ceiling of {needed:.2f}.",
            "Hệ số nhỏ nhất {low} là giới hạn quyết định: bản ghi yếu nhất vẫn đạt {reachable:.2f} lần phổ mục tiêu, "
            "vượt mức trần {needed:.2f}.",
        ),
    }
    values = {"cap": job.request.max_per_event, "low": low, "high": high}
    return text(*templates.get(proof.cause, too_few), reachable=proof.reachable, needed=proof.needed, **values)


def _closest_reason(job: Job, closest: Suite | None) -> Text:
    limits = text(
        "factors in {scale} and at most {cap} per earthquake",
        "hệ số trong khoảng {scale} và tối đa {cap} bản ghi mỗi trận",
        scale=written_range(scale_ranges(job)[-1]),
        cap=job.request.max_per_event,
    )
    if closest is None:
        return text(
            "No set of different recordings could be formed with {limits}.",
            "Không lập được tập hợp các bản ghi khác nhau với {limits}.",
            limits=limits,
        )
    broken = [
        text(
            "{label} in {direction} is {actual:.3f}, against {required:.3f}.",
            "{label} theo phương {direction} là {actual:.3f}, so với yêu cầu {required:.3f}.",
            label=rule.label,
            direction=rule.direction,
            actual=rule.actual,
            required=rule.required,
        )
        for rule in closest.verdict.rules
        if not rule.passed
    ]
    no_margin = Text("It lacks the 0.3 % margin on each bound.", "Bộ này không đủ mức dự trữ 0,3 % ở các giới hạn.")
    opening = text(
        "With {limits}, the closest set falls short.", "Với {limits}, bộ gần nhất vẫn chưa đạt.", limits=limits
    )
    return join_texts([opening, *([*broken, *closest.verdict.faults] or [no_margin])])
