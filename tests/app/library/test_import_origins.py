"""What a record is must survive the way out through files and back in."""

import re
import shutil
from dataclasses import replace

import numpy as np
import pytest

from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Suite, SuiteRecord
from app.workflows.library.importing import import_records, preview_import
from app.workflows.library.recordings import Heap
from app.workflows.site.hazard import design_basis
from app.workflows.suites.delivery import FORMATS, Delivery, write_suite
from catalog.curation.rereading import rereading_faults
from catalog.formats.common.provenance import origin_remark
from catalog.formats.common.reading import SourceFile
from catalog.intake.analysis import Provenance, analyse
from catalog.intake.new_records import add_records
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from catalog.model.record import Derivation, Record
from catalog.records.source_files import Original
from engine.motion import Motion
from tests.app.library.conftest import Office
from tests.catalog.formats import made_files

MADE = (
    (Metadata("Fourier_s3_01", "generated"), Derivation("fourier", {"index": 0}, 3)),
    (Metadata("Điện Biên_matched", "matched"), Derivation("time-matching", {}, None, 17, 'Điện Biên; dt=5 "vel"')),
    (Metadata("S", "simulated", magnitude=6.2, rrup_km=11.0, vs30_m_s=250.0), Derivation("stochastic", {}, 5)),
    (Metadata("Real", "recorded", event="Sơn La", magnitude=5.3), None),
)
ORIGINS = [metadata.origin for metadata, _ in MADE]


@pytest.fixture(scope="module")
def delivered(tmp_path_factory):
    """A suite of four pairs, one of each origin, in every format."""
    office = Office(tmp_path_factory.mktemp("origins") / "heap")
    chosen = []
    for number, (metadata, derivation) in enumerate(MADE):
        motions = [Motion(office.shaking(2 * number + side, 400, 2.0), 0.01) for side in (0, 1)]
        channels = {role: Channel(motion, role) for role, motion in zip(("H1", "H2"), motions, strict=True)}
        record = Record(metadata, channels, derivation)
        parent = replace(record, channels={"H1": channels["H2"], "H2": channels["H1"]}) if number == 1 else None
        chosen.append(SuiteRecord.of(record, {"X": ("H1", 1.5), "Y": ("H2", 1.5)}, parent))
    basis = design_basis(Site(agr_g=0.1, ground="C"), Structure(0.5), ("X", "Y"))
    suite = Suite("selected", basis, tuple(chosen), "giatoc select")
    write_suite(suite, office.folder / "suite", Delivery(tuple(FORMATS), velocity_displacement=True, report=False))
    return office.folder / "suite"


def previewed(*files, **options):
    preview = preview_import(Heap(files, **options))
    assert [each for each in preview.refused if not each.is_bystander] == []
    return [candidate.record for candidate in preview.candidates]


def without_remarks(folder, to):
    """As release 1.0 wrote it."""
    for path in shutil.copytree(folder, to).rglob("*"):
        if path.is_file() and path.suffix != ".xlsx":
            path.write_bytes(re.sub(rb"giatoc-origin=[^\r\n]*", b"", path.read_bytes()))
    return to


@pytest.mark.parametrize("form", ["folder", "zip", "release 1.0"])
def test_a_whole_suite_comes_back_as_what_it_is(delivered, empty, stored, giatoc, tmp_path, form):
    source = delivered
    if form == "zip":
        source = shutil.make_archive(tmp_path / "suite", "zip", delivered)
    elif form == "release 1.0":
        source = without_remarks(delivered, tmp_path / "old")
    assert giatoc("import", source).status == 0
    generated, matched, simulated, recorded = records = list(stored(empty).values())
    assert [(record.origin, len(record.channels)) for record in records] == [(origin, 2) for origin in ORIGINS]
    assert (generated.derivation.method, generated.derivation.seed) == ("fourier", 3)
    assert (matched.derivation.parent_id, matched.derivation.parameters["parent_name"]) == (
        None,
        MADE[1][1].parent_name,
    )
    assert (simulated.metadata.magnitude, simulated.metadata.rrup_km, simulated.metadata.vs30_m_s) == (6.2, 11, 250)
    assert recorded.metadata.event == "Sơn La" and "scaled by 1.5" in recorded.metadata.notes


@pytest.mark.parametrize("program", FORMATS)
def test_an_export_has_its_origin_unit_and_step_from_the_suite_above(delivered, program):
    records = previewed(delivered / program)
    assert [record.origin for record in records] == ORIGINS
    assert all(record.channels["H1"].motion.pga == pytest.approx(3, rel=1e-4) for record in records)
    [alone] = previewed(next((delivered / program).glob("GM2Y.*")), unit="mm/s2", dt=0.02)
    motion = alone.channels["H1"].motion
    assert (alone.origin, motion.dt, motion.pga) == ("matched", 0.01, pytest.approx(3, rel=1e-4))


@pytest.mark.parametrize("program", ["", "etabs", "sap2000", "midas", "abaqus", "at2", "csv", "xlsx"])
def test_one_file_alone_tells_by_its_remark(delivered, program):
    paths = sorted((delivered / program).glob("GM?X.*" if program else "*_X.txt"))
    records = [previewed(SourceFile("renamed.txt", path.read_bytes()))[0] for path in paths]
    assert [record.origin for record in records] == ORIGINS
    assert [record.derivation.method for record in records[:3]] == ["fourier", "time-matching", "stochastic"]
    assert records[2].metadata.rrup_km == 11


def test_an_export_under_a_prefix(delivered):
    files = [("suite.json", "suite.json"), ("EQ_GM3X.txt", "opensees/GM3X.txt")]
    [record] = previewed(*(SourceFile(name, (delivered / path).read_bytes()) for name, path in files))
    assert (record.origin, record.channels["H1"].motion.dt) == ("simulated", 0.01)


def test_check_knows_the_origin_of_an_export(delivered, giatoc):
    files = sorted((delivered / "plaxis").glob("GM?X.txt"))
    outcome = giatoc("check", *files, "--agr", 0.1, "--ground", "C", "--t1", 0.5, "--json")
    assert [record["origin"] for record in outcome.json["records"]] == ORIGINS


def test_a_series_of_release_1_alone_tells_by_its_name(delivered, tmp_path):
    paths = sorted(without_remarks(delivered, tmp_path / "old").glob("0[124]*_X.txt"))
    origins = [previewed(SourceFile(path.name, path.read_bytes()))[0].origin for path in paths]
    assert origins == ["generated", "matched", "recorded"]


def test_renamed_cut_and_foreign_files_in_a_suite_folder(delivered, office, tmp_path):
    old = without_remarks(delivered, tmp_path / "old")
    renamed = (old / "csv" / "GM3X.csv").rename(old / "csv" / "mine.csv")
    cut = old / "csv" / "GM1X.csv"
    cut.write_text("".join(cut.read_text().splitlines(keepends=True)[:300]))
    foreign = shutil.move(office.columns("other.csv", office.shaking(99, 400)), old)
    seed = next((old / "seeds").iterdir())
    found = [previewed(path)[0].origin for path in (renamed, cut, foreign, seed)]
    assert found == ["simulated", "generated", "recorded", "recorded"]
    (old / "suite.json").write_text('{"records": [')
    assert "origin is unknown" in str(preview_import(Heap([cut])).warnings[0])


def test_a_remark_holds_nothing_that_a_script_could_run():
    remark = origin_remark(Record(MADE[1][0], {}, replace(MADE[1][1], parent_name='x"\n[exec rm]$é' * 50)))
    assert re.fullmatch(r"[A-Za-z0-9 =_.+-]{20,239}", remark)


def test_a_download_of_a_bridge(shared, empty, stored, giatoc):
    outcome = giatoc("import", shared / "records" / "more_formats" / "tomsplace_26nov2006_ce54730p.zip", "--json")
    assert (outcome.status, len(outcome.json["skipped"])) == (0, 9)
    [ground] = [record for record in stored(empty).values() if "on-structure" not in record.flags]
    assert list(ground.channels) == ["H1", "H2", "V"] and len(outcome.json["added"]) == 5


def test_a_record_from_a_roof_is_never_selected(office, empty, giatoc):
    for seed, name in enumerate(("a", "b", "c", "roof")):
        path = office.columns(f"{name}.csv", office.shaking(seed))
        path.write_text(f"Location: {'Roof' if name == 'roof' else 'Free field'}\n{path.read_text()}")
    import_records(empty, Heap([office.folder]))
    request = ("select", "--agr", 0.1, "--ground", "C", "--band", "0.2:0.3", "--fill", "none", "--json")
    chosen = giatoc(*request, "--count", 3, "--out", office.folder / "three", "--no-report")
    assert chosen.status == 0, chosen.err
    assert {record["name"] for record in chosen.json["records"]} == {"a", "b", "c"}
    refused = giatoc(*request, "--count", 4, "--out", office.folder / "four")
    assert refused.status != 0 and "structure" in refused.out + refused.err


def test_unknown_columns_of_a_sheet_may_repeat(office, empty, stored):
    sheet = office.write("sheet.csv", "File,Magnitude,Unused,Unused\na.csv,6.5,1,2\n")
    import_records(empty, Heap([office.columns("a.csv", office.shaking(1))], metadata=sheet))
    assert stored(empty)["a"].metadata.magnitude == 6.5


def test_records_whose_source_now_reads_otherwise_are_named(office, empty):
    def as_once_read(name, written, form, samples, **facts):
        record = Record(Metadata(name, **facts), {"H1": Channel(Motion(samples, 0.01), "H1")})
        return analyse(record, Provenance([Original(SourceFile(name, written.encode()), form, "m/s2")]))

    north, east, up = made_files.NORTH, made_files.EAST, made_files.UP
    titled = "Acceleration time series in m/s2\n" + made_files.block(north[:200], "%11.6f", 5)
    raw = made_files.esm(east, EVENT_NAME="None", PROCESSING="converted", LOW_CUT_FREQUENCY_HZ="")
    roof = "t,Roof (m/s2)\n" + made_files.table(made_files.TIMES, up, separator=",")
    batch = [
        as_once_read("titled", titled, "plain text", north[:200:5].round(6)),
        as_once_read("raw", raw, "ESM ASCII", np.round(east * 100, 6) / 100, corrected=True, event="None"),
        as_once_read("roof", roof, "plain text", up.round(6)),
    ]
    with empty.write() as session:
        add_records(session, batch, "earlier release")
    import_records(empty, Heap([*office.recording("sound", 1), office.bare("b.txt", office.shaking(9))], "g", 0.02))
    with empty.read() as session:
        said = [str(fault) for record_id in range(1, 6) for fault in rereading_faults(session, record_id)]
    assert len(said) == 3
    assert "stored as 40 samples" in said[0] and "the file gives 200" in said[0]
    assert "uncorrected" in said[1] and "“None”" in said[1] and "samples" not in said[1]
    assert "on a structure" in said[2]
