"""Changes made by hand to a selected suite, as values that can be kept and made again."""

from dataclasses import dataclass, replace

from app.values.suites.suite import Suite
from app.workflows.selection.revision import replace_record, replacements, set_factor
from catalog.store.database import Catalog
from engine.errors import InputError, require_one_of
from engine.parallel import Progress, no_progress

REPLACEMENTS = 4
"""How many ranked replacements are offered for a record."""


@dataclass(frozen=True)
class HandEdit:
    """What `value` holds depends on `kind`.

    "factor" and "factor_z": the new scale factor. "replace": a stored record's name or id. "new": the name of one of
    the ranked replacements that no catalog holds yet.
    """

    kind: str
    record: str
    value: str


def edited(catalog: Catalog, suite: Suite, edit: HandEdit, progress: Progress = no_progress) -> Suite:
    """The suite after the edit, checked afresh."""
    require_one_of("kind", edit.kind, ("factor", "factor_z", "replace", "new"))
    names = [record.name for record in suite.records]
    if edit.record not in names:
        raise InputError("{name} is no longer in this suite.", "{name} không còn trong bộ này.", name=edit.record)
    number = names.index(edit.record) + 1
    if edit.kind == "replace":
        return _for_same_request(replace_record(catalog, suite, number, edit.value, progress), suite)
    if edit.kind == "new":
        ranked = {each.record.name: each.suite for each in replacements(catalog, suite, number, REPLACEMENTS, progress)}
        if edit.value not in ranked:
            raise InputError("{name} is no longer offered.", "{name} không còn được đề xuất.", name=edit.value)
        return _for_same_request(ranked[edit.value], suite)
    try:
        factor = float(edit.value)
    except ValueError:
        raise InputError(
            "“{typed}” is no scale factor.", "“{typed}” không phải hệ số tỷ lệ.", typed=edit.value
        ) from None
    return set_factor(suite, number, factor, edit.kind == "factor_z")


def _for_same_request(swapped: Suite, before: Suite) -> Suite:
    """A swap pins the other records. Its command keeps those pins; the request, which may be reopened, must not."""
    return replace(swapped, request=before.request)
