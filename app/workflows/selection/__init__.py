"""Selecting and scaling a suite from the catalog."""

from app.values.selection.request import SelectionRequest
from app.values.suites.suite import Suite
from app.workflows.selection.assembly import in_catalog_order
from app.workflows.selection.attempt import attempt
from app.workflows.selection.diagnosis import NoSuiteError, diagnose
from app.workflows.selection.job import prepare
from catalog.store.database import Catalog
from engine.errors import InputError, require_within
from engine.parallel import Progress, no_progress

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
    """The best suite, then up to so many next best. Each differs from those before it in at least one recording."""
    require_within("--alternatives", alternatives, 0, MOST_ALTERNATIVES)
    if alternatives and request.method == "two-step":
        raise InputError("The two-step method has no --alternatives.", "Phương pháp hai bước chỉ cho một phương án.")
    job = prepare(catalog, request)
    found: list[Suite] = []
    while len(found) <= alternatives and (suite := attempt(job, found)):
        found.append(suite)
    if not found and request.fill != "none":
        from app.workflows.selection.fill import filled_suite

        found = [filled_suite(job, progress)]
    if not found:
        raise NoSuiteError(diagnose(job))
    return [in_catalog_order(suite) for suite in found]
