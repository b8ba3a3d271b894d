import csv
import zipfile

import numpy as np
import pytest

from app.workflows.library import importing, recordings
from app.workflows.library.backups import verify
from app.workflows.library.browsing import list_records, view_record
from app.workflows.library.curation import label_records, list_entries, undo
from app.workflows.library.importing import import_records, preview_import
from app.workflows.library.recordings import Heap
from catalog.formats.common.reading import ReadOptions, SourceFile
from catalog.records.source_files import load_originals
from catalog.records.starter import starter_records
from engine.units import G


def test_components_become_one_recording_with_its_files_kept(giatoc, office, empty, stored):
    paths = office.recording("site", 1)
    result = giatoc("import", office.folder)
    assert result.status == 0
    assert "1 recording(s) added, 0 already there, 0 file(s) refused" in result.out
    [record] = stored(empty).values()
    assert [channel.motion.npts for channel in record.channels.values()] == [1220, 1220, 1240]
    np.testing.assert_allclose(record.channels["V"].motion.acceleration, office.shaking(5, 1240) * G, atol=1e-9)
    with empty.read() as session:
        kept = {each.file.name: each.file.content for each in load_originals(session, record.id)}
    assert kept == {path.name: path.read_bytes() for path in paths}


def test_one_bad_file_never_stops_the_rest(giatoc, office, empty):
    office.columns("good.csv", office.shaking(1))
    broken = office.columns("hole.csv", office.shaking(2))
    lines = broken.read_text(encoding="utf-8").splitlines()
    office.write("hole.csv", "\n".join([*lines[:99], "0.9800,oops", *lines[100:]]))
    office.bare("bare.txt", office.shaking(3))
    office.write("README.txt", "Records from a colleague.\n")
    result = giatoc("import", office.folder, office.folder / "gone.AT2", "--json")
    refused = {each["file"]: each for each in result.json["refused"]}
    assert result.status == 1
    assert [each["name"] for each in result.json["added"]] == ["good"]
    assert refused.keys() == {"heap/hole.csv", "heap/bare.txt", "gone.AT2"}
    assert refused["heap/hole.csv"]["reason"].startswith("Line 100")
    assert refused["heap/bare.txt"]["needs"] == ["unit", "dt"]
    assert [each["file"] for each in result.json["skipped"]] == ["heap/README.txt"]


def test_a_readers_crash_refuses_only_its_file(office, monkeypatch):
    read_file = recordings.read_file
    monkeypatch.setattr(
        recordings, "read_file", lambda file, options: read_file(file if "b" in file.name else None, options)
    )
    preview = preview_import(Heap([office.columns(name, office.shaking(1)) for name in ("a.csv", "b.csv")]))
    assert ([each.file for each in preview.refused], len(preview.candidates)) == (["a.csv"], 1)


@pytest.mark.parametrize("arguments", [["nowhere"], ["."], [".", "--unit", "furlong"], [".", "--set", "colour=red"]])
def test_bad_usage_is_status_2(giatoc, office, empty, monkeypatch, arguments):
    monkeypatch.chdir(office.folder)
    assert giatoc("import", *arguments).status == 2


def test_the_same_samples_again_change_nothing(giatoc, office, empty):
    paths = office.recording("site", 1)
    giatoc("import", office.folder)
    before = list_records(empty).to_pylist(), giatoc("history", "--json").json
    for again in (office.folder, paths[0], paths[1]):  # alone, a horizontal is not padded, and is H1
        result = giatoc("import", again, "--json")
        assert (result.status, len(result.json["present"]), result.json["action"]) == (0, 1, None)
    assert "edit --sheet" in giatoc("import", office.folder, "--set", "vs30=300").err
    assert (list_records(empty).to_pylist(), giatoc("history", "--json").json) == before


def test_a_dry_run_tells_the_same_and_stores_nothing(giatoc, office, empty):
    office.columns("one.csv", office.shaking(1))
    office.columns("two.csv", 2 * office.shaking(1))
    before = empty.path.read_bytes()
    trial = giatoc("import", office.folder, "--dry-run", "--json").json
    assert empty.path.read_bytes() == before
    assert trial["added"] == giatoc("import", office.folder, "--json").json["added"]


def test_an_archive_is_read_with_its_sheet_and_nothing_is_unpacked(office, empty, stored, tmp_path):
    with zipfile.ZipFile(tmp_path / "gift.zip", "w") as archive:
        archive.write(office.columns("a.csv", office.shaking(1)), "../../escape/a.csv")
        archive.writestr("metadata.csv", "file,Mw\na.csv,6.1\n")
    import_records(empty, Heap([tmp_path / "gift.zip"]))
    assert stored(empty)["a"].metadata.magnitude == 6.1
    assert not list(tmp_path.parent.rglob("escape"))


@pytest.mark.parametrize("batch", [1, 10**6])
def test_copies_share_a_family_and_other_motions_do_not(office, empty, stored, monkeypatch, batch):
    monkeypatch.setattr(importing, "BATCH_SAMPLES", batch)
    real, other = starter_records()[:2]
    first, second = (real.channels[role].motion.acceleration / G for role in ("H1", "H2"))
    cos, sin = np.cos(0.6), np.sin(0.6)
    office.at2("a-000.AT2", first, "000"), office.at2("a-090.AT2", second, "090")
    office.columns("gal.csv", 100 * G * first, "cm/s2")
    office.columns("scaled.csv", -0.37 * second)
    office.columns("coarse.csv", first[::2], dt=0.02)
    office.columns("late.csv", np.r_[np.zeros(333), first[:-400]])
    (
        office.columns("turned_X.csv", cos * first + sin * second),
        office.columns("turned_Y.csv", cos * second - sin * first),
    )
    office.columns("cut.csv", first[500:1100])
    office.columns("oblique.csv", np.cos(2.2) * first + np.sin(2.2) * second)
    office.columns("other.csv", other.channels["H1"].motion.acceleration / G)
    summary = import_records(empty, Heap([office.folder]))
    records = stored(empty)
    copies = {"a", "gal", "scaled", "coarse", "late", "cut", "turned", "oblique"}
    assert {name for name, record in records.items() if record.family_id == records["a"].family_id} == copies
    assert {each.name for each in summary.records if each.same_as} == copies - {"a"}
    assert records["scaled"].metadata.event == "Test Valley-01", "or the cap per earthquake would miss the copy"
    assert records["other"].metadata.event is None


@pytest.mark.parametrize("batch", [1, 10**6])
@pytest.mark.parametrize(
    ("facts", "families"),
    [("RSN 7,,", 1), (",Son La,Dam", 1), ("RSN 8,,", 2), (",Son La,Bridge", 2), (",Kon Tum,Dam", 2), (",Son La,", 2)],
)
def test_a_loose_likeness_counts_only_where_metadata_names_one_recording(
    office, empty, stored, monkeypatch, batch, facts, families
):
    monkeypatch.setattr(importing, "BATCH_SAMPLES", batch)
    first = office.shaking(1)
    second = first + 0.55 * office.shaking(2)
    assert 0.82 < np.corrcoef(first, second)[0, 1] < 0.93
    office.columns("a.csv", first), office.columns("b.csv", second)
    office.write("metadata.csv", f"file,external_id,event,station\na.csv,RSN 7,Son La,Dam\nb.csv,{facts}\n")
    import_records(empty, Heap([office.folder]))
    assert len({record.family_id for record in stored(empty).values()}) == families


def test_a_long_import_sees_what_others_store_between_its_batches(office, empty, stored, monkeypatch):
    monkeypatch.setattr(importing, "BATCH_SAMPLES", 1)
    own = [office.columns(f"{name}.csv", office.shaking(seed)) for seed, name in enumerate("ab")]
    theirs = office.columns("theirs/b.csv", 2 * office.shaking(1))

    def interrupt(done, total):
        if done == total and len(stored(empty)) == 1:
            import_records(empty, Heap([theirs]), common={"station": "Dam"})

    import_records(empty, Heap(own), {"b.csv": {"station": "Dam"}}, progress=interrupt)
    records = stored(empty)
    assert set(records) == {"a", "b", "b-2"}
    assert records["a"].id < records["b"].id < records["b-2"].id
    assert records["b"].family_id == records["b-2"].family_id
    assert len(list_entries(empty, "stations")) == 1


def test_a_recording_joins_the_families_of_its_components(office, empty, stored):
    first, second = office.shaking(1), office.shaking(2)
    import_records(empty, Heap([office.columns("one.csv", 2 * first), office.columns("two.csv", 2 * second)]))
    assert len({record.family_id for record in stored(empty).values()}) == 2
    import_records(empty, Heap([office.columns("both_X.csv", first), office.columns("both_Y.csv", second)]))
    assert len({record.family_id for record in stored(empty).values()}) == 1


def test_a_copy_never_enters_a_suite_twice(giatoc, office, empty, tmp_path):
    for name, seed, factor in (("a", 1, 1), ("b", 1, 0.8), ("c", 1, -1.3), ("d", 2, 1)):
        office.columns(f"{name}.csv", factor * office.shaking(seed))
    giatoc("import", office.folder)
    select = ("select", "--agr", 0.1, "--ground", "A", "--t1", 0.3, "--count", 3, "--components", 1, "--fill", "none")
    assert giatoc(*select, "--out", tmp_path / "refused").status == 1
    giatoc("import", office.columns("e.csv", office.shaking(3)))
    assert giatoc(*select, "--out", tmp_path / "suite").status == 0


def test_a_starter_record_knows_its_rescaled_file_which_brings_a_vertical(office, catalog):
    starter = starter_records()[0]
    samples = [1.31 * channel.motion.acceleration / G for channel in starter.channels.values()]
    for label, each in zip(("009", "279", "UP"), [*samples, office.shaking(1)], strict=True):
        office.at2(f"MUL-{label}.AT2", each, label, event="Northridge, 1/17/1994")
    [imported] = import_records(catalog, Heap([office.folder])).records
    view = view_record(catalog, imported.id)
    assert (imported.components, imported.same_as, view.relatives) == (("H1", "H2", "V"), starter.name, (starter.name,))
    assert (view.record.metadata.event, view.record.metadata.vs30_m_s) == ("Northridge-01", 356)


@pytest.mark.parametrize("again", [slice(0, 3), slice(1, 3)])
def test_components_that_come_later_complete_their_record(office, empty, stored, again):
    paths = office.recording("site", 1)
    [part] = import_records(empty, Heap(paths[:1])).records
    label_records(empty, [part.id], "tags", ["dam"])
    summary = import_records(empty, Heap(paths[again]))
    [record] = stored(empty).values()
    assert [each.outcome for each in summary.records] == ["completed"]
    assert (record.name, list(record.channels), record.tags) == (part.name, ["H1", "H2", "V"], ("dam",))
    undo(empty)
    assert [(record.id, list(record.channels)) for record in stored(empty).values()] == [(part.id, ["H1"])]
    assert verify(empty).faults == []


def test_components_far_apart_in_a_large_folder_still_meet(office, monkeypatch):
    monkeypatch.setattr(recordings, "WAITING_BYTES", 1)
    for index, label in enumerate(("000", "090", "UP")):
        for station in range(3):
            office.at2(f"{label}_{station}.AT2", office.shaking(3 * station + index), label, station=f"S{station}")
    found = preview_import(Heap([office.folder])).candidates
    assert sorted((each.record.metadata.station, len(each.files)) for each in found) == [
        ("S0", 3),
        ("S1", 3),
        ("S2", 3),
    ]


def test_flags_tell_what_is_doubtful_and_what_is_missing(office):
    sound = office.shaking(1)
    office.columns("sound.csv", sound)
    office.columns("clipped.csv", np.clip(sound, -0.08, 0.08))
    office.columns("drift.csv", sound + 0.004)
    office.columns("late-trigger.csv", sound[np.abs(sound).argmax() - 5 :])
    office.columns("implausible-pga.csv", 981 * sound)
    office.columns("uncorrected.csv", sound)
    names = ("sound", "clipped", "drift", "late-trigger", "implausible-pga", "uncorrected")
    rows = "".join(f"{name},6,20,400,{'no' * (name == 'uncorrected')}\n" for name in names)
    office.write("metadata.csv", f"file,Mw,Rrup,Vs30,corrected\n{rows}")
    office.columns("unknown.csv", sound)
    flags = {each.record.name: each.record.flags for each in preview_import(Heap([office.folder])).candidates}
    assert flags.pop("unknown") == ("missing-magnitude", "missing-distance", "missing-vs30")
    assert flags.pop("sound") == ()
    assert all(name in found for name, found in flags.items()), flags


def test_uploads_are_previewed_and_imported_with_a_grid_of_values(office, empty, stored):
    paths = [office.bare("thesis.txt", office.shaking(9)), *office.recording("site", 1)]
    uploads = [SourceFile(path.name, path.read_bytes()) for path in paths]
    [refusal] = preview_import(Heap(uploads)).refused
    assert (refusal.file, refusal.needs) == ("thesis.txt", ("unit", "dt"))
    heap = Heap(uploads, options={"thesis.txt": ReadOptions("cm/s2", 0.02)})
    keys = {each.record.name: each.key for each in preview_import(heap).candidates}
    steps = []
    grid = {keys["thesis"]: {"name": "Điện Biên", "magnitude": "5,3", "vs30_m_s": float("nan"), "tags": "thesis; vn"}}
    import_records(empty, heap, grid, progress=lambda done, total: steps.append((done, total)))
    record = stored(empty)["Điện Biên"]
    assert (record.metadata.magnitude, record.metadata.vs30_m_s, record.tags) == (5.3, None, ("thesis", "vn"))
    assert (record.channels["H1"].motion.dt, record.channels["H1"].motion.pga) == (0.02, pytest.approx(0.002))
    assert (steps[0], steps[-1]) == ((0, 4), (4, 4))


def test_the_reference_folder_is_142_recordings_with_their_metadata(shared, catalog):
    folder = shared / "records" / "peer"
    summary = import_records(catalog, Heap([folder]))
    assert (len(summary.having("added")), summary.refused, summary.warnings) == (142, [], [])
    listed = {row["id"]: row for row in list_records(catalog).to_pylist()}
    by_file = {file: listed[record.id] for record in summary.records for file in record.files}
    rows = list(csv.DictReader((folder / "metadata.csv").read_text(encoding="utf-8").splitlines()))
    for row in rows:
        record = by_file[f"peer/{row['file']}"]
        assert [record[key] for key in ("magnitude", "rrup_km", "vs30_m_s")] == [
            float(row[key]) for key in ("Mw", "Rrup_km", "Vs30")
        ]
        assert record["event"] == row["event"].strip('"')
    in_both = {each.name.split("_")[0]: each.same_as for each in summary.records if "P695" in (each.same_as or "")}
    assert in_both.keys() == {"RSN125", "RSN160", "RSN182", "RSN1048", "RSN1633"}
    assert all(number in starter for number, starter in in_both.items())
    names = [event["name"] for event in list_entries(catalog, "events")]
    assert len(names) == len(set(names)) and "Friuli, Italy" not in names


def test_a_peer_download_imports_as_it_stands(giatoc, shared, empty):
    assert giatoc("import", shared / "records" / "peer_download").status == 0
    rows = list_records(empty).to_pylist()
    assert sorted(row["magnitude"] for row in rows) == [5.33, 6.6, 6.63, 7.36]
    assert all(row["components"] == ["H1", "H2", "V"] and row["flags"] == [] for row in rows)
