import csv
import io
import json
import re
import runpy
import shutil
import subprocess
import zipfile
from dataclasses import replace

import docx
import numpy as np
import openpyxl
import pytest
from lxml import html
from scipy import integrate

from app.values.selection.request import SelectionRequest
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Series, Suite, SuiteRecord
from app.values.suites.title_block import TitleBlock
from app.workflows.selection import select_suite
from app.workflows.site.hazard import design_basis
from app.workflows.suites.delivery import FORMATS, Delivery, delivery_files, suite_zip, write_suite
from app.workflows.suites.saved_suites import open_suite, save_suite
from catalog.model.metadata import Metadata
from catalog.model.record import Record
from engine.errors import InputError
from engine.motion import Motion
from engine.spectra import response_spectrum

G = 9.80665
SITE, STRUCTURE = Site(agr_g=0.1097, ground="C"), Structure(1.07)
BASIS_OPTIONS = ("--agr", 0.1097, "--ground", "C", "--t1", 1.07)
PERIODS = np.geomspace(0.02, 10, 40)


@pytest.fixture(scope="module")
def suite(starter_catalog):
    return select_suite(starter_catalog, SelectionRequest(SITE, STRUCTURE, count=3))


@pytest.fixture(scope="module")
def triplet():
    """One short analysis whose components differ in step and in length."""
    random = np.random.default_rng(1)
    series = tuple(
        Series(direction, Motion(np.r_[random.normal(size=count - 1), 0], dt))
        for direction, count, dt in (("X", 202, 0.01), ("Y", 150, 0.02), ("Z", 403, 1 / 256))
    )
    record = SuiteRecord(Record(Metadata(name="short"), {}), series)
    return Suite("checked", design_basis(SITE, STRUCTURE, ("X", "Y", "Z")), (record,))


def exported(suite, *formats, **options):
    return delivery_files(suite, Delivery(formats, report=False, **options))[1]


def lines_of(content):
    lines = content.decode("ascii").splitlines()
    assert all(line.strip() for line in lines)
    return lines


def two_columns(numbers):
    times, values = np.array(numbers, dtype=float).reshape(-1, 2).T
    np.testing.assert_allclose(times, np.arange(times.size) * times[1], atol=1e-9)
    return times[1], values


def read_etabs(files, name):
    entry = " ".join(line for line in lines_of(files["etabs/functions.e2k"]) if f'FUNCTION "{name}"' in line)
    file, dt, skip = re.search(r'FILE "(\S+)" DATATYPE "EQUAL" DT (\S+).* HEADERLINES (\d)', entry).groups()
    return float(dt), np.array(lines_of(files[f"etabs/{file}"])[int(skip) :], dtype=float)


def read_sap2000(files, name):
    title, *rows, end = lines_of(files["sap2000/functions.s2k"])
    assert (title.split(None, 1)[1], end) == ('"FUNCTION - TIME HISTORY - USER"', "END TABLE DATA")
    rows = [dict(field.split("=") for field in row.split()) for row in rows]
    dt, values = two_columns([(row["Time"], row["Value"]) for row in rows if row["Name"] == name])
    assert list(map(float, lines_of(files[f"sap2000/{name}.txt"])[1:])) == values.tolist()
    return dt, values


def read_plaxis(files, name):
    dt, values = two_columns([line.split() for line in lines_of(files[f"plaxis/{name}.txt"])])
    return dt, values / G


def read_midas(files, name):
    lines = lines_of(files[f"midas/{name}.sgs"])
    assert (lines[0], lines[5], lines[7], lines[-1]) == ("*SGSw", "*UNIT&TYPE, GRAV, ACCEL", "*DATA", "*ENDDATA")
    return two_columns([line.split(",") for line in lines[8:-1]])


def read_opensees(files, name):
    script = files[f"opensees/{name[:-1]}.tcl"].decode()
    dt, factor = re.search(rf"-dt (\S+) -filePath {name}.txt -factor (\S+)", script).groups()
    return float(dt), np.array(lines_of(files[f"opensees/{name}.txt"]), dtype=float) * float(factor) / G


def read_abaqus(files, name):
    keyword, *lines = (line for line in lines_of(files[f"abaqus/{name}.inp"]) if not line.startswith("**"))
    assert keyword == f"*AMPLITUDE, NAME={name}"
    assert all(line.count(",") == 7 for line in lines[:-1])
    dt, values = two_columns(",".join(lines).split(","))
    return dt, values / G


def read_deepsoil(files, name):
    (count, step), *rows = (line.split() for line in lines_of(files[f"deepsoil/{name}.txt"]))
    dt, values = two_columns(rows)
    assert (int(count), float(step)) == (values.size, dt)
    return dt, values


def read_at2(files, name):
    lines = lines_of(files[f"at2/{name}.AT2"])
    count, dt = re.fullmatch(r"NPTS= (\d+), DT= (\S+) SEC", lines[3]).groups()
    values = np.array(" ".join(lines[4:]).split(), dtype=float)
    assert values.size == int(count) and lines[2].endswith("UNITS OF G")
    return float(dt), values


def read_csv(files, name):
    heading, *rows = csv.reader(lines_of(files[f"csv/{name}.csv"]))
    assert heading == ["time (s)", "acceleration (g)"]
    return two_columns(rows)


def read_xlsx(files, name):
    heading, *rows = openpyxl.load_workbook(io.BytesIO(files[f"xlsx/{name}.xlsx"])).active.values
    assert heading == ("time (s)", "acceleration (g)")
    return two_columns(rows)


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_reads_back_with_the_same_spectrum_and_verdict(name, suite, triplet):
    for original in (triplet, suite):
        files, records = exported(original, name), []
        assert all(re.fullmatch(r"[\w./-]+", file, re.ASCII) for file in files)
        for number, record in enumerate(original.records, 1):
            series = []
            for each in record.series:
                dt, in_g = globals()[f"read_{name}"](files, f"GM{number}{each.direction}")
                assert (in_g[0], in_g.size, dt) == (0, each.motion.npts, each.motion.dt)
                expected = response_spectrum(each.motion.acceleration, dt, PERIODS)
                np.testing.assert_allclose(response_spectrum(in_g * G, dt, PERIODS), expected, rtol=1e-6)
                series.append(replace(each, motion=Motion(in_g * G, dt)))
            records.append(replace(record, series=tuple(series)))
    assert replace(suite, records=tuple(records)).compliant


@pytest.mark.parametrize(
    ("name", "suffix", "options"),
    [
        ("at2", "AT2", ()),
        ("csv", "csv", ()),
        ("etabs", "txt", ()),
        ("deepsoil", "txt", ("--unit", "g")),
        ("plaxis", "txt", ("--unit", "m/s2")),
    ],
)
def test_check_reads_an_export_and_finds_the_same_margins(name, suffix, options, suite, giatoc, tmp_path):
    write_suite(suite, tmp_path / "out", Delivery((name,), report=False))
    outcome = giatoc(
        "check", *sorted((tmp_path / "out" / name).glob(f"GM*.{suffix}")), *BASIS_OPTIONS, *options, "--json"
    )
    assert outcome.status == 0, outcome.err
    found = [rule["actual"] for rule in outcome.json["rules"]]
    assert found[:3] == pytest.approx([rule.actual for rule in suite.verdict.rules[:3]], rel=1e-6)


@pytest.mark.parametrize(
    ("unit", "size", "factors"),
    [
        ("g", G, "9.80665 (m/s2), 980.665 (cm/s2), 9806.65 (mm/s2)"),
        ("m/s²", 1, "1 (m/s2), 100 (cm/s2), 1000 (mm/s2)"),
        ("Gal", 0.01, "0.01 (m/s2), 1 (cm/s2), 10 (mm/s2)"),
        ("mm/s^2", 0.001, "0.001 (m/s2), 0.1 (cm/s2), 1 (mm/s2)"),
    ],
)
@pytest.mark.parametrize("language", ["vi", "en"])
def test_the_note_gives_the_factor_for_the_unit(unit, size, factors, language, triplet):
    files = exported(triplet, "etabs", "opensees", unit=unit, language=language)
    acceleration = triplet.records[0].series[0].motion.acceleration
    np.testing.assert_allclose(read_etabs(files, "GM1X")[1] * size, acceleration, rtol=1e-8)
    np.testing.assert_allclose(read_opensees(files, "GM1X")[1] * G, acceleration, rtol=1e-8)
    note = " ".join(files["etabs/README.txt"].decode("utf-8-sig").split())
    assert note.startswith({"vi": "KHÔNG ĐẠT", "en": "NOT COMPLIANT"}[language])
    assert factors in note and "GM1X 0.01 203 2.02" in note
    assert factors.replace("/s2", "") in " ".join(files["opensees/README.txt"].decode("utf-8-sig").split())


def test_velocity_and_displacement_are_the_integrals(triplet):
    files = exported(triplet, unit="cm/s2", velocity_displacement=True)
    expected = 100 * triplet.records[0].series[1].motion.acceleration
    for quantity, unit in (("velocity", "cm/s"), ("displacement", "cm")):
        expected = integrate.cumulative_trapezoid(expected, dx=0.02, initial=0)
        heading, *rows = lines_of(files[f"velocity_displacement/GM1Y_{quantity}.txt"])
        assert heading.endswith(f"{quantity} ({unit})")
        np.testing.assert_allclose(two_columns([row.split() for row in rows])[1], expected, rtol=1e-7, atol=1e-9)
    assert "velocity_displacement/README.txt" in files


def opensees_spectrum(ops, apply_ground_motion, motion, periods, folder, direction=1):
    """PSA in g of linear oscillators at 5 % damping, all in one model."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 3)
    ops.node(0, 0.0, 0.0, 0.0)
    ops.fix(0, 1, 1, 1)
    omegas, tags = 2 * np.pi / np.asarray(periods), range(1, len(periods) + 1)
    for tag, omega in zip(tags, omegas.tolist(), strict=True):
        ops.node(tag, 0.0, 0.0, 0.0, "-mass", 1.0, 1.0, 1.0)
        ops.fix(tag, *(int(each != direction) for each in (1, 2, 3)))
        ops.uniaxialMaterial("Elastic", tag, omega**2, 2 * 0.05 * omega)
        ops.element("zeroLength", tag, 0, tag, "-mat", tag, "-dir", direction)
    apply_ground_motion()
    peaks = str(folder / "peaks.out")
    ops.recorder("EnvelopeNode", "-file", peaks, "-node", *tags, "-dof", direction, "disp")
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandSPD")
    ops.algorithm("Linear")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    step = motion.dt / np.ceil(motion.dt / 0.0025)  # so that no sample is stepped over
    assert ops.analyze(round((motion.duration + max(periods)) / step), float(step)) == 0
    ops.wipe()
    return np.loadtxt(peaks)[2] * omegas**2 / G


def test_opensees_runs_the_fragments_and_reproduces_the_reports_spectrum(ops, suite, tmp_path):
    write_suite(suite, tmp_path / "công trình", Delivery(("opensees",), language="en"))
    page = html.fromstring((tmp_path / "công trình" / "report.html").read_bytes())
    rows = page.xpath("//table[contains(caption, 'Spectral ordinates')]/tbody/tr")
    periods, _, _, reported, _ = np.array([[cell.text for cell in row] for row in rows], dtype=float).T
    spectra = []
    for number, record in enumerate(suite.records, 1):
        fragment = str(tmp_path / "công trình" / "opensees" / f"GM{number}.py")
        motion = record.series[0].motion
        spectra.append(opensees_spectrum(ops, lambda path=fragment: runpy.run_path(path), motion, periods, tmp_path))
    assert periods.size >= 10
    np.testing.assert_allclose(np.mean(spectra, axis=0), reported, rtol=0.01)


def test_opensees_applies_each_component_in_its_direction(ops, triplet, tmp_path):
    write_suite(triplet, tmp_path / "out", Delivery(("opensees",), unit="cm/s2", report=False))
    fragment = str(tmp_path / "out" / "opensees" / "GM1.py")
    for direction, series in enumerate(triplet.records[0].series, 1):
        found = opensees_spectrum(ops, lambda: runpy.run_path(fragment), series.motion, [0.5, 1], tmp_path, direction)
        expected = response_spectrum(series.motion.acceleration, series.motion.dt, [0.5, 1]) / G
        np.testing.assert_allclose(found, expected, rtol=0.01)


@pytest.mark.skipif(not shutil.which("tclsh"), reason="needs tclsh")
def test_the_tcl_fragment_finds_its_files_from_any_folder_and_stops_without_them(triplet, tmp_path):
    write_suite(triplet, tmp_path / "a b", Delivery(("opensees",), report=False))
    (tmp_path / "model.tcl").write_text(
        "proc timeSeries {kind tag args} {puts [list $kind $tag {*}$args [file exists [dict get $args -filePath]]]}\n"
        "proc pattern {args} {puts $args}\nsource {a b/opensees/GM1.tcl}\nputs [file exists model.tcl]\n",
        encoding="ascii",
    )

    def run():
        return subprocess.run(["tclsh", "model.tcl"], cwd=tmp_path, capture_output=True, text=True, check=False)

    assert run().stdout.splitlines()[-3:] == [
        "Path 903 -dt 0.00390625 -filePath GM1Z.txt -factor 9.80665 1",
        "UniformExcitation 903 3 -accel 903",
        "1",
    ]
    (tmp_path / "a b" / "opensees" / "GM1X.txt").unlink()
    assert run().returncode == 1


@pytest.mark.parametrize(
    "name", ['=HYPERLINK("x")', "<script>", 'a"; exit; "', "..\\..\\x", "../../x", "{0}$\\frac{&amp;]]>{{7*7}}"]
)
def test_a_hostile_name_stays_text(name, triplet):
    described = Metadata(
        name=name, station=name, event=name, citation=name, licence=name, magnitude=6, magnitude_scale=name
    )
    plain = replace(triplet, basis=replace(triplet.basis, directions=("X",)))
    series = (replace(triplet.records[0].series[0], label=name),)
    hostile = replace(plain, records=(SuiteRecord(Record(described, {}), series),), command=f"giatoc check {name}")
    _, content = suite_zip(hostile, Delivery(tuple(FORMATS), velocity_displacement=True))
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        files = {file: archive.read(file) for file in archive.namelist()}

    assert all(re.fullmatch(r"(\w+/)?\w[\w-]*\.\w+", file, re.ASCII) for file in files)
    harmless = exported(replace(plain, records=(SuiteRecord(Record(Metadata(), {}), series),)), *FORMATS)
    for file in harmless:
        if "/" in file and not file.endswith(("README.txt", ".xlsx")):
            assert files[file] == harmless[file]
    station = openpyxl.load_workbook(io.BytesIO(files["records.xlsx"])).active["H2"]
    assert (station.value, station.data_type) == (name, "s")
    station = list(csv.reader(files["records.csv"].decode("utf-8-sig").splitlines()))[1][-1]
    assert station.lstrip("'") == name and not station.startswith("=")
    page = html.fromstring(files["report.html"])
    assert not page.xpath("//script") and name in page.xpath("//td/text()")
    assert page.xpath("//pre")[0].text_content().strip() == hostile.command
    tables = docx.Document(io.BytesIO(files["report.docx"])).tables
    assert name in [cell.text for table in tables for row in table.rows for cell in row.cells]
    assert json.loads(files["suite.json"])["records"][0]["station"] == name


def test_export_of_a_folder_or_a_saved_suite_gives_the_same_files(suite, catalog, giatoc, tmp_path):
    write_suite(suite, tmp_path / "first", Delivery(("midas",), title_block=TitleBlock("Tháp A", suite="x")))
    save_suite(catalog, suite, "Tháp A", "x")
    assert giatoc("export", tmp_path / "first", "--format", "midas", "--out", tmp_path / "second").status == 0
    assert giatoc("export", "Tháp A/x", "--format", "MIDAS", "--out", tmp_path / "third.zip").status == 0
    with zipfile.ZipFile(tmp_path / "third.zip") as archive:
        names = archive.namelist()
        assert {"report.docx", "report.html", "spectra.png", "midas/GM3X.sgs", "midas/README.txt"} < set(names)
        for name in set(names) - {"report.docx", "suite.json"}:
            first = (tmp_path / "first" / name).read_bytes()
            assert first == (tmp_path / "second" / name).read_bytes() == archive.read(name), name
    first, second = (json.loads((tmp_path / each / "suite.json").read_bytes()) for each in ("first", "second"))
    assert (first["rules"], first["fits"]) == (second["rules"], second["fits"])


def test_an_export_that_breaks_compliance_says_so_everywhere(suite, giatoc, tmp_path):
    write_suite(suite, tmp_path / "in", Delivery(report=False))
    outcome = giatoc("export", tmp_path / "in", "--format", "etabs", "--dt", 0.1, "--out", tmp_path / "out")
    assert outcome.status == 1 and "no longer" in outcome.err
    assert json.loads((tmp_path / "out" / "suite.json").read_bytes())["compliant"] is False
    assert not open_suite(tmp_path / "out").compliant
    assert (tmp_path / "out" / "etabs" / "README.txt").read_text(encoding="utf-8-sig").startswith("KHÔNG ĐẠT")
    assert html.fromstring((tmp_path / "out" / "report.html").read_bytes()).xpath("//strong")[0].text[:9] == "KHÔNG ĐẠT"


def test_no_report_leaves_only_the_series(suite):
    assert sorted(name.rsplit(".")[-1] for name in exported(suite)) == ["json", "txt", "txt", "txt"]


@pytest.mark.parametrize(
    ("options", "named"),
    [
        (("--format", "staad"), "--format"),
        (("--format", "midas", "--unit", "m/s2"), "MIDAS"),
        (("--format", "csv", "--unit", "ft/s2"), "--export-unit"),
        (("--unit", "m/s2"), "--format"),
        (("--format", "csv", "--unit", "g", "--export-unit", "g"), "once"),
        (("--export-dt", "0"), "--export-dt"),
        (("--export-dt", "nan"), "--export-dt"),
        (("--export-dt", "0.01,0.02"), "--export-dt"),
        (("--export-length", "1"), "would cut"),
        (("--export-dt", "0.0001", "--export-length", "3000"), "samples"),
        (("--lang", "fr"), "--lang"),
    ],
)
def test_a_bad_option_is_named_and_nothing_is_written(options, named, triplet, giatoc, tmp_path):
    write_suite(triplet, tmp_path / "in", Delivery(report=False))
    outcome = giatoc("export", tmp_path / "in", *options, "--out", tmp_path / "out")
    assert outcome.status == 2 and named in outcome.err and outcome.err.count("\n") == 1
    assert not (tmp_path / "out").exists()


def test_an_archive_is_never_overwritten(triplet, tmp_path):
    (tmp_path / "mine.zip").write_bytes(b"mine")
    with pytest.raises(InputError, match="never overwritten"):
        write_suite(triplet, tmp_path / "mine.zip", overwrite=True)
    assert (tmp_path / "mine.zip").read_bytes() == b"mine"
