"""Whether a suite may be delivered, and setting aside the records that stand in its way."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from app.values.suites.review import cautions_of
from app.values.suites.suite import Suite, SuiteRecord
from app.workflows.selection.job import Job, marks
from engine.compliance.criteria import FEWEST_RECORDS
from engine.compliance.faults import repetitions
from engine.compliance.verdict import Fit, judge

CLOSE_CEILING = 1.20
_CLOSE_DELTA, _CLOSE_DELTA_OF_THREE = 0.05, 0.07
_MARGIN = 0.99  # so that δ on other periods is within the bound too


class _SetAsideError(Exception):
    """The candidates have changed, so the search must start again."""


def close_delta(job: Job) -> float:
    """The largest δ of a close fit."""
    return _CLOSE_DELTA_OF_THREE if job.request.count == FEWEST_RECORDS else _CLOSE_DELTA


def aimed_delta(job: Job) -> float:
    return _MARGIN * close_delta(job)


def horizontal_fits(suite: Suite) -> list[Fit]:
    return [fit for fit in suite.verdict.fits if fit.requirement.direction != "Z"]


def fits_closely(job: Job, suite: Suite) -> bool:
    return all(fit.delta <= aimed_delta(job) and fit.ratio.max() <= CLOSE_CEILING for fit in horizontal_fits(suite))


def accepts(job: Job, suite: Suite) -> bool:
    """Compliant, with no forbidden caution, and as close as the job asks. To be called within `persisting`."""
    if not all(rule.passed for rule in suite.verdict.rules) or (job.close_fit and not fits_closely(job, suite)):
        return False
    objections = [*_faulty(job, suite), *_cautioned(job, suite)]
    if _set_aside(job, objections):
        raise _SetAsideError
    return suite.compliant and not objections


def persisting(find: Callable[[], Suite | None]) -> Suite | None:
    """Search again whenever a record's samples show what its stored numbers could not."""
    while True:
        try:
            return find()
        except _SetAsideError:
            continue


def _set_aside(job: Job, objections: Sequence[tuple[SuiteRecord, str]]) -> bool:
    memory = job.memory
    before = (dict(memory.unfit), len(memory.refused))
    for chosen, key in reversed(objections):
        if (record_id := job.id_of(chosen.record)) is None:
            memory.refused |= marks(chosen.record)
        elif record_id not in job.pins:
            memory.unfit[record_id] = key
    return before != (memory.unfit, len(memory.refused))


def _faulty(job: Job, suite: Suite) -> Iterator[tuple[SuiteRecord, str]]:
    if not suite.verdict.faults:
        return
    alone = [each for each in suite.records if judge([each.member], job.basis.criteria).faults]
    yield from ((each, "fault") for each in alone)
    for first, second in () if alone else combinations(suite.records, 2):
        if any(repetitions([first.name, second.name], [first.motions, second.motions])):
            yield first if job.id_of(second.record) in job.pins else second, "fault"


def _cautioned(job: Job, suite: Suite) -> Iterator[tuple[SuiteRecord, str]]:
    for finding in cautions_of(suite) if job.forbidden else ():
        for chosen in suite.records:
            is_named = finding.key in job.forbidden and chosen.name in finding.records
            if is_named and job.id_of(chosen.record) not in job.excused:
                yield chosen, finding.key
