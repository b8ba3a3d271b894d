"""Selecting and scaling a suite from the catalog."""

from collections.abc import Sequence
from dataclasses import replace

from app.values.selection.request import SelectionRequest
from app.values.suites.suite import Suite
from app.workflows.selection.attempt import attempt
from app.workflows.selection.diagnosis import NoSuiteError, diagnose
from app.workflows.selection.job import Job, prepare
from catalog.store.database import Catalog
from engine.errors import InputError, require_within
from engine.parallel import Progress, no_progress
from engine.text import join_texts

MOST_ALTERNATIVES = 10


def select_suite(catalog: Catalog, request: SelectionRequest, progress: Progress = no_progress) -> Suite:
    """A compliant suite; or NoSuiteError, whose `diagnosis` says why and what would give one.

    Records that a fill makes are not stored: `store_derived` and `save_suite` do that.

    >>> request = SelectionRequest(Site("Thanh Xuân", ground="C"), Structure(t1_s=1.07), count=3)
    >>> suite = select_suite(open_catalog(), request)
    >>> suite.compliant, len(suite.records)
    (True, 3)
    """
    return select_suites(catalog, request, 0, progress)[0]


def select_suites(
    catalog: Catalog, request: SelectionRequest, alternatives: int, progress: Progress = no_progress
) -> list[Suite]:
    """The best suite, then up to so many next best. Each differs from those before it in at least one record.

    A suite for which records were matched or generated has no alternatives.
    """
    require_within("--alternatives", alternatives, 0, MOST_ALTERNATIVES)
    if alternatives and request.method == "two-step":
        raise InputError("The two-step method has no {--alternatives}.", "Phương pháp hai bước chỉ cho một phương án.")
    job = prepare(catalog, request)
    found = [required_suite(job, progress)]
    if all(job.id_of(chosen.record) for chosen in found[0].records):
        while len(found) <= alternatives and (suite := find_suite(job, progress, found)):
            found.append(suite)
    return found


def find_suite(job: Job, progress: Progress = no_progress, avoid: Sequence[Suite] = ()) -> Suite | None:
    """By the request's method and fill. It is none of those to `avoid`."""
    fill = job.request.fill
    if fill == "none":
        return attempt(job, avoid)
    # These load the generators, which a plain selection can spare itself.
    from app.workflows.selection.best import best_suite
    from app.workflows.selection.fill import simulated_suite, suite_without_gap

    find = {"best": best_suite, "simulate": simulated_suite}.get(fill, suite_without_gap)
    return find(replace(job, simulated=()), progress, avoid)


def required_suite(job: Job, progress: Progress) -> Suite:
    """As `find_suite`, or NoSuiteError."""
    if suite := find_suite(job, progress):
        return suite
    if job.request.fill == "none":
        raise NoSuiteError(diagnose(job))
    from app.workflows.selection.fill import obstacle
    from app.workflows.selection.fill_records import with_simulated

    if job.request.fill in ("simulate", "best"):
        job = with_simulated(job, 2, progress)
    found = diagnose(job, find_suite if job.simulated else attempt)
    raise NoSuiteError(replace(found, proved=False, reason=join_texts([found.reason, obstacle(job)])))
