"""Corners chosen from the noise, many records at once, and computed pulses."""

from dataclasses import replace
from unittest.mock import ANY

import numpy as np
import pytest

from app.workflows.catalogs import store_records
from app.workflows.library import curation
from app.workflows.library.processing import process_records
from catalog.formats.common.reading import SourceFile
from catalog.formats.detect import read_file
from catalog.model.metadata import Metadata
from catalog.records.starter import starter_records
from engine.motion import Motion
from engine.signals.processing import Processing
from engine.spectra import psa
from engine.units import G


def raw_file(office, name, seed, noise=2e-4):
    samples = np.r_[np.zeros(1000), office.shaking(seed, 2000)]
    return office.columns(name, samples + 0.004 + noise * np.random.default_rng(seed + 9).standard_normal(3000))


def queue(giatoc):
    return sorted(row["name"] for row in giatoc("review", "--json").json)


def test_auto_takes_every_raw_record_and_each_result_replaces_it_in_the_queue(giatoc, small, office):
    files = [
        raw_file(office, "r1.csv", 50),
        raw_file(office, "r2.csv", 51),
        office.columns("cut.csv", office.shaking(52, 70)),
    ]
    giatoc("import", *files, "--set", "corrected=no")
    before = queue(giatoc)
    assert "signal is under 3 times the noise" in giatoc("process", "--auto", "--dry-run").out
    assert queue(giatoc) == before
    outcome = giatoc("process", "--auto", "--json")
    assert outcome.status == 1 and "cut is too noisy or too short" in outcome.err
    assert {each["parent"]: each["outcome"] for each in outcome.json} == {
        "cut": "refused",
        "r1": "added",
        "r2": "added",
    }
    assert queue(giatoc) == [*"abc", "cut", "d", "r1_v2", "r2_v2"]
    shown = giatoc("show", "r1_v2", "--json").json
    assert shown["corrected"] and not {"drift", "uncorrected"} & set(shown["flags"])
    assert "are taken as noise" in shown["derivation"]["parameters"]["why"]
    assert [each["parent"] for each in giatoc("process", "--auto", "--json").json] == ["cut"]
    giatoc("status", "rejected", "r2_v2")
    assert "r2" in queue(giatoc)
    giatoc("undo"), giatoc("undo")
    assert queue(giatoc) == before


def test_a_given_corner_stays_and_one_record_is_shown_in_full(giatoc, small, office):
    giatoc("import", raw_file(office, "r1.csv", 50), "--set", "corrected=no")
    assert giatoc("process", "r1", "--auto", "--lowpass", 9, "--dry-run", "--json").json["steps"]["lowpass_hz"] == 9
    assert "High-pass at" in giatoc("process", "r1", "--auto").out
    assert giatoc("process").status == giatoc("process", "a", "--highpass", 19, "--lowpass", 90).status == 2


def test_flags_that_no_filter_mends_survive_processing_and_bundles(giatoc, small, office, stored, tmp_path):
    own = stored(small)["a"]
    channels = {"H1": replace(own.channels["H1"], motion=Motion(G * office.shaking(70), 0.01))}
    store_records(
        small, [replace(own, metadata=Metadata("roof"), channels=channels, flags=("on-structure",), family_id=None)]
    )
    [done] = process_records(small, ["roof"], Processing(highpass_hz=0.3))
    giatoc("bundle", done.version.name, "--out", tmp_path / "gift.zip")
    giatoc("delete", "roof", done.version.name), giatoc("import", tmp_path / "gift.zip")
    assert "on-structure" in stored(small)[done.version.name].flags


def test_auto_agrees_with_the_agency_on_willow_creek(giatoc, empty, stored, shared):
    folder = shared / "records" / "formats"
    giatoc("import", folder / "csmip_v1" / "CE89146.V1")
    [done] = process_records(empty, list(stored(empty)), auto=True)
    ours = stored(empty)[done.version.name].channels
    agency = read_file(SourceFile("CE89146.V2", (folder / "csmip_v2" / "CE89146.V2").read_bytes()))
    for channel in agency.channels:
        motion = ours[channel.role].motion
        # The agency's filter, with a gain of 1/(1 + (0.3 Hz/f)^4), passes 95 % up to 1.6 s.
        assert agency.metadata.usable_period_s == pytest.approx(1.6, abs=0.02)
        periods = np.geomspace(0.02, 1.6, 100)
        assert psa(motion, periods) == pytest.approx(psa(channel.motion, periods), rel=0.05)
        frequencies = np.fft.rfftfreq(2 * motion.npts, motion.dt)
        spectrum = np.fft.rfft(motion.acceleration, 2 * motion.npts) * frequencies**4 / (frequencies**4 + 0.3**4)
        periods = np.geomspace(0.02, 1 / (1.25 * 0.3), 100)
        alike = Motion(np.fft.irfft(spectrum), motion.dt)
        assert psa(alike, periods) == pytest.approx(psa(channel.motion, periods), rel=0.02)


@pytest.fixture(scope="module")
def rinaldi():
    [record] = [record for record in starter_records() if "RRS" in record.name]
    return record.channels["H1"].motion.acceleration / G


def pulse_of(giatoc, name):
    shown = giatoc("show", name, "--json").json
    return shown["pulse"], shown["pulse_period_s"], shown["pulse_computed"]


def test_import_computes_a_pulse_and_the_librarian_has_the_last_word(giatoc, small, office, rinaldi):
    giatoc("import", office.columns("near.csv", rinaldi))
    computed = (True, pytest.approx(1.2, abs=0.06), True)
    assert (pulse_of(giatoc, "near"), pulse_of(giatoc, "a")) == (computed, (False, None, True))
    assert [row["name"] for row in giatoc("list", "--pulse", "--json").json] == ["near"]
    giatoc("edit", "near", "--set", "pulse=no"), giatoc("pulses", "--all")
    assert pulse_of(giatoc, "near") == (False, None, None)
    giatoc("edit", "near", "--set", "pulse=")
    assert len(curation.classify_pulses(small, ["near", "a"])) == 3 and pulse_of(giatoc, "near") == computed


@pytest.mark.parametrize(
    ("stated", "expected"),
    [("pulse=no", (False, None, None)), ("Tp=1.25", (True, 1.25, None)), ("corrected=no", (None, None, None))],
)
def test_no_pulse_is_computed_where_it_is_stated_or_the_record_is_raw(giatoc, empty, office, rinaldi, stated, expected):
    giatoc("import", office.columns("near.csv", rinaldi), "--set", stated)
    assert pulse_of(giatoc, "near") == expected
    giatoc("import", office.columns("copy.csv", 0.5 * rinaldi))
    giatoc("process", "near")
    after = (True, ANY, True) if expected[0] is None else expected
    assert pulse_of(giatoc, "near_v2") == after == pulse_of(giatoc, "copy")
