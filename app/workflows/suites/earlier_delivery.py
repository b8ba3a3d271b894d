"""Delivering a revised suite as the one before it was delivered."""

import re
from contextlib import suppress
from dataclasses import fields, replace

from app.values.selection.request import DEFAULT_SCALE
from app.values.suites.suite import Suite
from app.workflows.suites.delivery import Delivery
from app.workflows.suites.retiming import retimed
from engine.errors import InputError

# A default language cannot be told from a chosen one, and a title block belongs to one issue of a report.
_ASKED_ANEW = ("language", "report", "title_block")
_LARGEST_LIFT = 1.05
_LOAD_CASES = ("case_type", "initial_case", "case_prefix")


def retimed_as_before(suite: Suite, before: Suite, given: Delivery | None = None) -> Suite:
    """On the common step and length that `before` was given, unless others are `given`.

    Where a new record is longer than that length, all are padded to it.
    """
    given = given or Delivery()
    length = given.length_s or _last(before, "--export-length")
    longest = max(series.motion.duration for chosen in suite.records for series in chosen.series)
    if given.length_s is None and isinstance(length, float) and length < longest:
        length = "longest"
    changed = retimed(suite, given.step_s or _last(before, "--export-dt"), length)[0]
    return _lifted(changed) if suite.compliant and not changed.compliant else changed


def _lifted(suite: Suite) -> Suite:
    """A coarser step takes a little off the spectra. Slightly larger factors make up for it, within the limits."""
    lift = max(found.lift for found in suite.verdict.fits) * 1.0005
    limits = suite.request.limits.scale if suite.request else None
    if lift > _LARGEST_LIFT or any(
        lift * one.scale_factor > (limits or DEFAULT_SCALE)[1] for each in suite.records for one in each.series
    ):
        return suite
    records = list(suite.records)
    for index, each in enumerate(suite.records):
        for series in each.series:
            records[index] = records[index].rescaled(series.scale_factor * lift, (series.direction,))
    lifted = replace(suite, records=tuple(records))
    return lifted if lifted.compliant else suite


def delivery_as_before(earlier: Delivery, given: Delivery, revised: Suite) -> Delivery:
    """`given`, with what it leaves open taken from `earlier`."""
    unset = (each.name for each in fields(given) if getattr(given, each.name) == getattr(Delivery(), each.name))
    kept = {name: getattr(earlier, name) for name in unset if name not in _ASKED_ANEW}
    longest = max(series.motion.duration for chosen in revised.records for series in chosen.series)
    if isinstance(kept.get("length_s"), float) and kept["length_s"] < longest:
        kept["length_s"] = "longest"
    # The formats that are given now may not take the earlier load cases, or the earlier unit.
    for dropped in ((), _LOAD_CASES):
        with suppress(InputError):
            return replace(given, **{name: value for name, value in kept.items() if name not in dropped})
    return replace(given, **{name: value for name, value in kept.items() if name not in (*_LOAD_CASES, "unit")})


def _last(suite: Suite, option: str) -> float | None:
    """A suite's command holds the options of each retiming that changed it."""
    values = re.findall(rf" {option} ([\d.e+-]+)", suite.command)
    return float(values[-1]) if values else None
