"""Why a request has no suite."""

from dataclasses import dataclass

from app.values.suites.review import Finding
from app.values.suites.suite import Suite
from app.workflows.selection.attempt import attempt
from app.workflows.selection.job import Job
from app.workflows.selection.optimal import closest_suite, posed
from app.workflows.selection.problem import roster_of
from app.workflows.selection.relaxation import Finder, Relaxation, binding_findings, relaxations
from app.workflows.selection.screening import Candidates, Stage, screen
from app.workflows.selection.simple_scaling import SIMPLE_METHODS
from app.workflows.selection.two_step import two_step_suite
from catalog.model.filters import written_range
from engine.errors import NotAchievedError
from engine.selection.proofs import Proof, prove_impossible
from engine.text import Text, join_texts, text, worded


@dataclass(frozen=True)
class Diagnosis:
    """`proved` says that no suite exists, not just that none was found. `closest` is a suite that fails.

    `binding` holds the keys of the review's findings that stand in the way of a suited suite.
    """

    proved: bool
    reason: Text
    stages: tuple[Stage, ...]
    closest: Suite | None = None
    relaxations: tuple[Relaxation, ...] = ()
    binding: tuple[str, ...] = ()

    @property
    def finding(self) -> Text:
        if self.binding:
            return Text("No suited suite was found.", "Không tìm thấy bộ giản đồ phù hợp với địa điểm.")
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


def diagnose(job: Job, find: Finder | None = attempt) -> Diagnosis:
    """`find` runs the changed requests. With None, none is tried."""
    candidates = screen(job)
    problem = posed(job, candidates, job.scale_ranges[-1])
    # Records that are too weak count at first, so that the largest factor gets the blame.
    weighed = job.request.method not in SIMPLE_METHODS
    proof = prove_impossible(problem._replace(roster=roster_of(job, candidates))) if weighed else None
    proof = proof or prove_impossible(problem)
    closest = None if proof else _closest(job, candidates)
    reason = _proved_reason(job, proof) if proof else _closest_reason(job, closest)
    if binding := binding_findings(job):
        reason = join_texts([_binding_reason(binding), reason])
    found = tuple(relaxations(job, find)) if find else ()
    return Diagnosis(proof is not None, reason, candidates.stages, closest, found, binding)


def _binding_reason(keys: tuple[str, ...]) -> Text:
    labels = {key: Finding(key, True, Text("", "")).label for key in keys}
    named = (worded(Text(key, label.vi), label) for key, label in labels.items())
    return text(
        "The review binds: every compliant suite that was found draws a caution on {findings}.",
        "Nhận xét là giới hạn quyết định: mọi bộ đạt yêu cầu tìm được đều có cảnh báo về {findings}.",
        findings=join_texts(named, " / "),
    )


def _closest(job: Job, candidates: Candidates) -> Suite | None:
    find = two_step_suite if job.request.method == "two-step" else closest_suite
    return find(job, candidates, job.scale_ranges[-1])


def _proved_reason(job: Job, proof: Proof) -> Text:
    scenarios = job.request.scenarios
    low, high = job.scale_ranges[-1]
    if proof.cause == "kind" and proof.kind >= max(len(scenarios), 1):
        return Text(
            "A pinned record lacks that component, is not suited, or needs a factor outside the scale range.",
            "Một bản ghi được ghim thiếu thành phần đó, không phù hợp, hoặc cần hệ số ngoài khoảng cho phép.",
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
        scale=written_range(job.scale_ranges[-1]),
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
