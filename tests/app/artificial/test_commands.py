import json
import shlex
import subprocess
import sys

import numpy as np
import pytest

from app.values.artificial.production import GenerationRequest, MatchRequest
from app.values.artificial.recipes import WaveletRecipe
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.workflows.artificial.generation import generate_records
from app.workflows.artificial.matching import match_records
from catalog.formats.common.reading import SourceFile
from catalog.records.loading import load_records
from catalog.records.queries import find_record_ids
from catalog.records.starter import starter_records
from engine.errors import NotAchievedError
from engine.matching import misfit
from engine.signals.measures import correlation, husid
from engine.site.target import CodeSpectrum
from engine.spectra import psa
from engine.units import G

SITE = ("--agr", 0.1, "--ground", "C", "--no-report")
QUICK = (*SITE, "--band", "0.3:1")
IN_G = ("--unit", "g")


@pytest.fixture(scope="module")
def recordings():
    """The starter recordings, those with the fewest samples first."""
    recorded = [record for record in starter_records() if not record.is_artificial]
    return sorted(recorded, key=lambda record: record.channels["H1"].motion.npts)


@pytest.fixture
def seed_file(tmp_path, recordings):
    """Writes a recording, reversed in time so that the catalog does not know it."""

    def write(name, number=0):
        motion = recordings[number].channels["H1"].motion
        np.savetxt(tmp_path / name, np.c_[motion.times(), motion.acceleration[::-1] / G], fmt="%.6f %.6e")
        return tmp_path / name

    return write


def stored(catalog, name):
    with catalog.read() as session:
        return load_records(session, find_record_ids(session, [name]))[0]


def document(folder):
    return json.loads((folder / "suite.json").read_text(encoding="utf-8"))


def series(folder):
    parts = [part for record in document(folder)["records"] for part in record["components"]]
    return [np.loadtxt(folder / part["file"])[:, 1] for part in parts]


def test_catalog_pairs_are_matched_and_stored_under_their_parents(giatoc, catalog, recordings, tmp_path):
    names = [record.name for record in recordings[:3]]
    done = giatoc("match", *names, *QUICK, "--components", 2, "--out", tmp_path / "out")
    assert done.status == 0, done.err
    assert all(heading in done.out for heading in ("Mean misfit", "PGV", "PGD", "Arias", "t5-95", " -> "))
    suite = document(tmp_path / "out")
    assert suite["compliant"] and {record["origin"] for record in suite["records"]} == {"matched"}
    assert min(np.abs(samples).max() for samples in series(tmp_path / "out")) >= 0.115
    parent, child = stored(catalog, names[0]), stored(catalog, suite["records"][0]["name"])
    assert (child.derivation.method, child.derivation.parent_id) == ("time-matching", parent.id)
    assert child.family_id == parent.family_id
    assert child.derivation.parameters["components"]["H2"]["band_s"] == [0.3, 1]


def test_a_file_is_imported_as_the_parent_once(giatoc, catalog, seed_file, tmp_path):
    arguments = ("match", seed_file("quake.txt"), *IN_G, *QUICK, "--method", "frequency", "--json")
    first = giatoc(*arguments, "--out", tmp_path / "first")
    assert first.status == 0 and not first.json["compliant"] and "imported too" in first.err
    child = stored(catalog, "quake_matched")
    assert (child.derivation.method, child.derivation.parent_id) == ("frequency-matching", stored(catalog, "quake").id)
    count = len(giatoc("list", "--json").json)
    assert giatoc(*arguments, "--out", tmp_path / "second").status == 0
    assert len(giatoc("list", "--json").json) == count


def test_files_are_grouped_into_three_directions(giatoc, catalog, seed_file, tmp_path):
    files = [seed_file(f"quake_{label}.txt", number) for number, label in enumerate(("UP", "NS", "EW"))]
    for file in files[1:]:  # one recording has one step
        table = np.loadtxt(file)
        table[:, 0] = np.arange(len(table)) * np.loadtxt(files[0])[1, 0]
        np.savetxt(file, table, fmt="%.6f %.6e")
    done = giatoc("match", *files, *IN_G, *QUICK, "--band-z", "0.1:0.3", "--components", 3, "--out", tmp_path / "out")
    assert done.status == 0, done.err
    [record] = document(tmp_path / "out")["records"]
    assert [part["direction"] for part in record["components"]] == ["X", "Y", "Z"]
    assert 0.09 <= np.abs(series(tmp_path / "out")[2]).max() <= 0.1


def test_both_horizontals_of_one_recording_are_not_two_records(giatoc, catalog, recordings, tmp_path):
    first, second = (record.name for record in recordings[:2])
    done = giatoc("match", f"{first}:H1", f"{first}:h2", second, *QUICK, "--out", tmp_path / "out")
    assert done.status == 0 and "come from one recording" in done.out
    assert not document(tmp_path / "out")["compliant"]
    assert list(stored(catalog, f"{first}_H2_matched").channels) == ["H2"]
    assert giatoc("verify").status == 0


def upload(name, samples, dt):
    rows = (f"{index * dt:.6f} {value / G:.6e}" for index, value in enumerate(samples))
    return SourceFile(name, "\n".join(rows).encode())


def matched(*seeds):
    return match_records(MatchRequest(seeds, Site(agr_g=0.1, ground="C"), Structure(band_s=(0.5, 1)), unit="g"))


@pytest.mark.parametrize("change", ["same", "scaled", "cut", "delayed", "thinned"])
def test_copies_of_one_seed_are_no_suite(recordings, change):
    motion, other = (record.channels["H1"].motion for record in recordings[:2])
    samples, dt = motion.acceleration, motion.dt
    copy = {
        "same": (samples, dt),
        "scaled": (-2.5 * samples, dt),
        "cut": (samples[slice(*np.searchsorted(husid(motion), (0.05, 0.95)))], dt),
        "delayed": (np.r_[np.zeros(333), samples], dt),
        "thinned": (samples[::2], 2 * dt),
    }[change]
    done = matched(upload("a.txt", samples, dt), upload("b.txt", other.acceleration, other.dt), upload("c.txt", *copy))
    assert not done.suite.compliant
    assert [failure.en for failure in done.failures] == ["Among the seeds, a and c are one motion, counted twice."]


def test_a_matched_file_does_not_join_its_own_seed(giatoc, catalog, recordings, seed_file, tmp_path):
    seed = seed_file("quake.txt")
    assert giatoc("match", seed, *IN_G, *SITE, "--band", "0.1:3", "--out", tmp_path / "first").status == 0
    child = tmp_path / "first" / document(tmp_path / "first")["records"][0]["components"][0]["file"]
    done = giatoc("match", seed, child, recordings[1].name, *IN_G, *QUICK, "--out", tmp_path / "second")
    assert "come from one recording" in done.out and not document(tmp_path / "second")["compliant"]


def test_a_sine_wave_and_a_padded_snippet_are_no_seeds(recordings):
    with pytest.raises(NotAchievedError, match="pure tones"):
        matched(upload("sine.txt", np.sin(np.arange(3000) * 0.1), 0.01))
    with pytest.raises(NotAchievedError, match="shorter than the band"):
        matched(upload("snippet.txt", np.pad(recordings[0].channels["H1"].motion.acceleration[500:580], 900), 0.01))


def test_a_record_matched_to_its_own_spectrum_comes_back(giatoc, catalog, recordings, tmp_path):
    motion, periods = recordings[0].channels["H1"].motion, np.r_[0, np.geomspace(0.05, 4, 400)]
    np.savetxt(tmp_path / "own.csv", np.c_[periods, psa(motion, periods) / G], "%.12g", ",", header="T (s),Sa (g)")
    options = ("--target", tmp_path / "own.csv", "--band", "0.05:4", "--no-report", "--out", tmp_path / "out")
    done = giatoc("match", recordings[0].name, *options)
    assert done.status == 0, done.err
    np.testing.assert_allclose(series(tmp_path / "out")[0][-motion.npts :], motion.acceleration / G, atol=1e-7)


def test_a_silent_seed_fails_the_run_but_not_the_others(giatoc, catalog, recordings, tmp_path):
    np.savetxt(tmp_path / "silent.txt", np.zeros(900))
    options = (tmp_path / "silent.txt", *IN_G, "--dt", 0.01, *QUICK)
    alone = giatoc("match", *options, "--out", tmp_path / "none")
    assert alone.status == 1 and "silent" in alone.err and not (tmp_path / "none").exists()
    done = giatoc("match", *(record.name for record in recordings[:3]), *options, "--out", tmp_path / "out")
    suite = document(tmp_path / "out")
    assert done.status == 1 and len(suite["records"]) == 3 and not suite["compliant"]


def test_what_does_not_converge_is_marked_and_not_stored(giatoc, catalog, recordings, tmp_path):
    (tmp_path / "comb.csv").write_text("T (s),Sa (g)\n0,0.1\n0.5,0.5\n0.51,0.05\n0.52,0.5\n", encoding="utf-8")
    options = ("--target", tmp_path / "comb.csv", "--band", "0.5:0.52", "--no-report", "--out", tmp_path / "out")
    done = giatoc("match", recordings[0].name, *options)
    assert done.status == 1 and "did not converge" in done.err
    assert document(tmp_path / "out")["records"][0]["name"].endswith("_FAILED")
    assert giatoc("list", "--origin", "matched", "--json").json == []


def test_a_spike_is_not_passed_off_as_matched():
    rows = "\n".join({0: "0.002", 1999: "1"}.get(index, "0") for index in range(2000))
    seeds = (SourceFile("spike.txt", rows.encode()),)
    request = MatchRequest(seeds, Site(agr_g=0.1, ground="A"), Structure(band_s=(0.2, 2)), unit="g", dt=0.01)
    assert any("no longer resembles" in failure.en for failure in match_records(request).failures)


def test_a_coarse_export_step_fails_the_tolerance(giatoc, catalog, tmp_path):
    options = ("--band", "0.05:0.3", "--count", 1, "--export-dt", 0.025, "--out", tmp_path / "out")
    done = giatoc("generate", "--method", "fourier", *SITE, *options)
    assert done.status == 1 and "--export-dt" in done.err


def test_fourier_records_repeat_by_their_seed_and_their_command(giatoc, catalog, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = ("generate", "--method", "fourier", *QUICK, "--exponential", "4,22")
    assert giatoc(*options, "--count", 3, "--seed", 5, "--out", "first").status == 0
    suite = document(tmp_path / "first")
    assert suite["compliant"]
    assert giatoc(*shlex.split(suite["command"])[1:], "--no-report").status == 0
    np.testing.assert_array_equal(series(tmp_path / "suite"), series(tmp_path / "first"))
    assert giatoc(*options, "--count", 1, "--seed", 6, "--out", "other").status == 0
    assert abs(np.corrcoef(series(tmp_path / "other")[0], series(tmp_path / "first")[0])[0, 1]) < 0.5
    record = stored(catalog, suite["records"][0]["name"])
    assert (record.origin, record.derivation.method, record.derivation.seed) == ("generated", "fourier", 5)
    assert record.derivation.parameters["envelope"] == {"tp_s": 4, "td_s": 22}


def test_directions_are_independent_and_do_not_depend_on_the_count():
    site, structure = Site(agr_g=0.1, ground="C"), Structure(band_s=(0.3, 1), vertical_band_s=(0.1, 0.3))
    steps = []
    request = GenerationRequest(site, structure, count=2, components=3)
    records = generate_records(request, lambda *step: steps.append(step)).suite.records
    assert steps == [(0, 2), (1, 2), (2, 2)]
    for x, y, z in (record.motions.values() for record in records):
        assert max(abs(correlation(*pair)) for pair in ((x, y), (x, z), (y, z))) < 0.16
    [single] = generate_records(GenerationRequest(site, structure, count=1)).suite.records
    assert single.motions["X"].checksum() == records[0].motions["X"].checksum()


def test_a_recording_lends_its_phases(giatoc, catalog, recordings, tmp_path):
    recording = next(record for record in recordings if record.channels["H1"].motion.duration > 45)
    done = giatoc("generate", "--method", "fourier", "--phases", recording.name, *QUICK, "--out", tmp_path / "out")
    assert done.status == 0, done.err
    child = stored(catalog, f"{recording.name}_phases")
    assert child.origin == "generated" and child.derivation.parent_name == recording.name
    assert correlation(child.channels["H1"].motion, recording.channels["H1"].motion) > 0.4


def test_wavelet_records_of_the_governing_source(giatoc, catalog, tmp_path):
    options = ("generate", "--method", "wavelet", "--source", "governing", *QUICK, "--count", 1, "--json")
    done = giatoc(*options, "--out", tmp_path / "matched")
    assert done.status == 0, done.err
    record = stored(catalog, done.json["records"][0]["name"])
    known = record.metadata
    assert (known.magnitude, known.rrup_km, known.rhyp_km, known.vs30_m_s) == (6.2, 11, 18.6, 255)
    assert misfit(record.channels["H1"].motion, CodeSpectrum(0.1, "C"), (0.3, 1)).worst <= 0.1
    done = giatoc(*options, "--unmatched", "--out", tmp_path / "unmatched")
    assert done.status == 0 and "neither matched nor scaled" in done.err
    energy = (series(tmp_path / "unmatched")[0] ** 2).sum() * 0.01
    assert energy == pytest.approx(record.derivation.parameters["model"]["energy"], rel=1e-6)


def test_matched_wavelet_records_last_as_such_earthquakes_do():
    """The thesis's example, for which Afshari and Stewart give 7.5 s, and the unaltered model twice that."""
    site, structure = Site(agr_g=0.0976, ground="A"), Structure(band_s=(0.5, 1))
    lasting = {}
    for is_matched in (True, False):
        request = GenerationRequest(site, structure, WaveletRecipe(6.2, 11, 15, 800, is_matched), count=8)
        lasting[is_matched] = [each.series[0].measures.t5_95_s for each in generate_records(request).suite.records]
    assert 7.5 / 1.5 < np.median(lasting[True]) < 7.5 * 1.5 and max(lasting[True]) < 7.5 * 2.5
    assert np.median(lasting[False]) > 7.5 * 1.5


def test_the_generated_starters_fit_ba_dinh():
    generated = [record for record in starter_records() if record.is_artificial]
    assert len(generated) == 18 and {record.metadata.magnitude for record in generated} == {6.2}
    for record in generated:
        pair = [channel.motion for channel in record.channels.values()]
        assert abs(correlation(*pair)) < 0.16
        for found in (misfit(motion, CodeSpectrum(0.0976, "A"), (0.05, 4)) for motion in pair):
            assert found.worst <= 0.1 and found.pga_ratio >= 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("generate --method noise", "--method"),
        ("generate --method fourier --count 0", "--count"),
        ("generate --method fourier --seed -1", "--seed"),
        ("generate --method fourier --mw 6", "--mw cannot be used"),
        ("generate --method fourier --envelope 1,3,6", "10 s"),
        ("generate --method fourier --envelope 1,3", "TB,TC,TD"),
        ("generate --method wavelet", "needs an earthquake"),
        ("generate --method wavelet --mw 6.2 --rrup 20 --rhyp 15", "less than --rrup"),
        ("generate --method wavelet --mw 6.2 --rrup 20 --unmatched --components 3", "no verticals"),
        ("match missing.AT2", "missing.AT2"),
        ("match nobody", "nobody"),
        ("match 1 --components 3", "no V component"),
        ("match 1:H2 --components 2", "one component"),
    ],
)
def test_bad_requests(giatoc, catalog, tmp_path, arguments, cause):
    done = giatoc(*arguments.split(), *QUICK, "--out", tmp_path / "out")
    assert done.status == 2 and cause in done.err and not (tmp_path / "out").exists()


def test_the_independent_verifier_agrees(giatoc, catalog, shared, tmp_path):
    names = ("RSN59_SFERN_CSM095", "RSN1019_NORTHR_L01000", "RSN511_PALMSPR_ARM270")
    files = [shared / "records" / "peer" / f"{name}.AT2" for name in names]
    options = ("--ground", "A", "--band", "0.05:4")
    assert giatoc("match", *files, "--agr", 0.0976, *options, "--no-report", "--out", tmp_path / "out").status == 0
    command = [sys.executable, shared / "tools" / "verify_suite.py", tmp_path / "out", "--ag", "0.0976", *options]
    verdict = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["X"]
    assert max(verdict["mean_misfits"]) <= 0.01 and max(verdict["worst_misfits"]) <= 0.07
    for motion in verdict["motions"]:
        assert motion["pgd_cm"] <= 7.3 and max(motion["end_velocity"], motion["end_displacement"]) <= 0.05
