"""No method delivers a member that the check would fault: the search goes on without it."""

from dataclasses import replace

import numpy as np
import pytest
from sqlalchemy import text

import giatoc as api
from app.workflows.catalogs import store_records
from app.workflows.selection import find_suite
from app.workflows.selection.diagnosis import diagnose
from app.workflows.selection.job import prepare
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from catalog.model.record import Record
from engine.motion import Motion

REQUEST = api.SelectionRequest(api.Site(agr_g=0.1, ground="C"), api.Structure(1.0), 3)


def stored(catalog, name, motion, flags=()):
    record = Record(Metadata(name=name, usable_period_s=10), {"H1": Channel(motion, "H1")}, flags=flags)
    return store_records(catalog, [record])[0]


def among(*names, **changes):
    return replace(REQUEST, filters=api.Filters(records=names), **changes)


@pytest.fixture
def three(catalog):
    """A suite's records, and the scaled motion of its first."""
    suite = api.select_suite(catalog, replace(REQUEST, suited=True))
    return [chosen.name for chosen in suite.records], suite.records[0].series[0].motion


@pytest.mark.parametrize("method", ["optimal", "two-step"])
def test_a_record_that_cannot_reach_a_tenth_of_the_target_is_no_member(catalog, three, method):
    names, motion = three
    stored(catalog, "weak", motion.scaled(0.01))
    assert find_suite(prepare(catalog, among("weak", *names[1:], method=method))) is None


def test_no_factor_scales_a_record_away(catalog):
    """Unguided, the mean fits best without the pinned pulse, so its factor sinks as far as it may."""
    pinned = replace(
        REQUEST, pinned=("TCU102",), limits=api.Limits((0.001, 5)), acceptance=api.Acceptance(max_ratio=1.13)
    )
    suite = api.select_suite(catalog, replace(pinned, structure=api.Structure(2.0), count=5))
    [fit] = suite.verdict.fits
    assert fit.record_levels.min() >= 0.1 and fit.pgas.min() >= 0.1 * fit.requirement.target.pga


@pytest.mark.parametrize("method", ["optimal", "two-step"])
def test_a_copy_that_the_catalog_took_for_another_recording_gives_way(catalog, method):
    request = replace(REQUEST, method=method)
    first = api.select_suite(catalog, request).records[0]
    motion = first.series[0].motion
    copy = stored(catalog, "copy", Motion(-motion.acceleration, motion.dt))
    with catalog.write() as session:
        session.connection().execute(text(f"UPDATE records SET family_id = id, event_id = NULL WHERE id = {copy.id}"))
    suite = api.select_suite(catalog, replace(request, pinned=("copy",)))
    assert suite.compliant and "copy" in (found := [chosen.name for chosen in suite.records])
    assert first.name not in found


def test_a_padded_snippet_a_tone_and_a_roof_are_no_members(catalog, three):
    names, motion = three
    peak = int(np.abs(motion.acceleration).argmax())
    snippet = motion.acceleration[peak - round(0.7 / motion.dt) : peak + round(0.7 / motion.dt)]
    times = np.arange(2000) * 0.01
    stored(catalog, "snippet", Motion(snippet, motion.dt).padded(4000))
    stored(catalog, "tone", Motion(np.sin(2 * np.pi * times / 0.5) / 3, 0.01))
    stored(catalog, "roof", motion.scaled(1.1), ("on-structure",))
    others = [each.name for each in api.get_records(catalog, [5, 16]) if each.name not in names]
    suite = api.select_suite(catalog, among("snippet", "tone", "roof", *names[1:], *others))
    assert suite.compliant and not {"snippet", "tone", "roof"} & {chosen.name for chosen in suite.records}
    assert "shorter than the band" in diagnose(prepare(catalog, among(*names[1:], pinned=("snippet",))), None).reason.en
    with pytest.raises(api.InputError, match="not from a structure"):
        api.select_suite(catalog, replace(REQUEST, pinned=("roof",)))
