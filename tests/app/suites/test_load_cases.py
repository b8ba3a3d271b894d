"""The models here have the layout of files that ETABS 2016 and SAP2000 23 and 26 wrote; docs/exports.md names them."""

import codecs
import difflib
import math
import re
import shlex
from dataclasses import replace

import numpy as np
import pytest

from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Series, Suite, SuiteRecord
from app.workflows.site.hazard import design_basis
from app.workflows.suites.delivery import Attachment, Delivery, delivery_files, write_suite
from catalog.model.metadata import Metadata
from catalog.model.record import Derivation, Record
from engine.errors import InputError
from engine.motion import Motion
from engine.site.target import TableSpectrum

E2K = """$ File D:\\Dự án\\Tháp A.e2k saved 1/19/2026 4:43:55 PM
\x20
$ PROGRAM INFORMATION
  PROGRAM  "ETABS"  VERSION "21.2.0"

$ CONTROLS
  UNITS  "KN"  "{length}"  "C"
  TITLE2  "1.5 2.5 3.5 4.5 5.5 6,5 7,5 8,5 9,5"
  PREFERENCE  MERGETOL 0{mark}001

$ STORIES - IN SEQUENCE FROM TOP
  STORY "Mái"  HEIGHT 3{mark}6 MASTERSTORY "Yes"

$ FUNCTIONS
  FUNCTION "SPEC"  FUNCTYPE "SPECTRUM"  DAMPRATIO 0{mark}05  FILE "d:\\spec.txt"  DATATYPE "T&V"

$ LOAD CASES
  LOADCASE "Dao đông"  TYPE  "Modal - Eigen"  INITCOND  "PRESET"
  LOADCASE "Dead"  TYPE  "Linear Static"  INITCOND  "PRESET"
  LOADCASE "Đăt TT"  TYPE  "Nonlinear Static"  INITCOND  "NONE"  MASSSOURCE  "Previous"
  LOADCASE "Đăt TT"  NLGEOMTYPE  "PDelta"

$ LOAD COMBINATIONS
  COMBO "TH1"  TYPE "Linear Add"

$ LOG
  STARTCOMMENTS
LOADCASE "GM1" was deleted
  ENDCOMMENTS

  END
$ END OF MODEL FILE
"""
S2K = """File D:\\Dự án\\Tháp A.$2k was saved on m/d/yy at h:mm:ss
\x20
TABLE:  "CASE - STATIC 4 - NONLINEAR PARAMETERS"
   Case="Đăt TT"   Unloading="Unload Entire"   ItConvTol=0{mark}0001 _
        GeoNonLin=P-Delta
\x20
TABLE:  "FUNCTION - TIME HISTORY - USER"
   Name=RAMPTH   Time=0   Value=0
   Name=RAMPTH   Time=1{mark}5   Value=1
\x20
TABLE:  "PROGRAM CONTROL"
   ProgramName=SAP2000   Version=26.2.0   CurrUnits="KN, {length}, C"   SteelCode="AISC 360-16"
\x20
TABLE:  "LOAD CASE DEFINITIONS"
   Case="Dao đông"   Type=LinModal   InitialCond=Zero   DesTypeOpt="Prog Det"   RunCase=Yes
   Case="Đăt TT"   Type=NonStatic   InitialCond=Zero   DesTypeOpt="Prog Det" _
        RunCase=Yes
END TABLE DATA
"""
MODELS = {"etabs": E2K, "sap2000": S2K}


def noise_suite(seed=0, site=None, **described):
    """Two pairs. The first's X is the finer, and its Y the longer: 2.02 s at 0.01 s, and 3 s at 0.02 s."""
    random = np.random.default_rng(seed)
    records = tuple(
        SuiteRecord(
            Record(Metadata(name=f"r{index}", origin=described.get("origin")), {}, described.get("derivation")),
            tuple(Series(axis, Motion(np.r_[0, random.normal(size=count)], dt)) for axis, count, dt in parts),
        )
        for index, parts in enumerate([[("X", 202, 0.01), ("Y", 150, 0.02)], [("X", 800, 0.005), ("Y", 790, 0.005)]])
    )
    return Suite("checked", design_basis(site or Site(agr_g=0.1, ground="C"), Structure(1), ("X", "Y")), records)


@pytest.fixture(scope="module")
def suite():
    return noise_suite()


def model_of(program, length="m", mark=".", encoding="utf-8", line_end="\r\n"):
    written = MODELS[program].format(length=length.upper() if program == "etabs" else length, mark=mark)
    return written.replace("\n", line_end).encode(encoding, "replace")


def exported(suite, *formats, **options):
    return delivery_files(suite, Delivery(formats, language="en", report=False, **options))[1]


def copy_of(suite, model, **options):
    files = exported(suite, model=Attachment("Tháp A.$et", model), **options)
    [copy] = [content for name, content in files.items() if name.endswith((".e2k", ".s2k"))]
    return copy


def note_of(files, program):
    return " ".join(files[f"{program}/README.txt"].decode("utf-8-sig").split())


def cases_in(written, mark="."):
    """Each GM case's loads and all its other fields, by a parser of this test's own."""
    cases, table = {}, ""
    for line in written.splitlines():
        table = line if line.startswith("TABLE:") else table
        if not re.match(r'\s+(LOADCASE "|Case=)\w*GM\d', line):
            continue
        words = shlex.split(line)
        fields = dict(word.split("=") for word in words) if table else dict(zip(words[::2], words[1::2], strict=True))
        for key, value in fields.items():
            if re.fullmatch(r"[\d.,]+", value):
                assert {".", ","} & set(value) <= {mark}
                fields[key] = float(value.replace(",", "."))
        case = cases.setdefault(fields.get("LOADCASE") or fields["Case"], {"loads": []})
        if "ACCEL" in fields:
            case["loads"].append((fields["ACCEL"], fields["FUNC"], fields["SF"]))
        elif "LoadName" in fields:
            assert "2 - LOAD ASSIGNMENTS" in table
            case["loads"].append((fields["LoadName"].removeprefix("Accel "), fields["Function"], fields["TransAccSF"]))
        assert "Type" not in fields or "LOAD CASE DEFINITIONS" in table
        case |= fields
        case["steps"] = [case.get(key) for key in ("NUMBEROUTPUTSTEPS", "OUTPUTSTEPSIZE", "OutSteps", "StepSize")]
    return cases


def assert_cases(cases, factor):
    assert list(cases) == ["GM1", "GM2"]
    assert cases["GM1"]["loads"] == [("U1", "GM1X", factor), ("U2", "GM1Y", factor)]
    assert [list(filter(None, case["steps"])) for case in cases.values()] == [[301, 0.01], [801, 0.005]]


@pytest.mark.parametrize(("program", "suffix"), [("etabs", "e2k"), ("sap2000", "s2k")])
@pytest.mark.parametrize(("unit", "in_m", "in_mm"), [("g", 9.80665, 9806.65), ("cm/s2", 0.01, 10)])
def test_the_fragments_define_cases_that_cover_each_record(program, suffix, unit, in_m, in_mm, suite):
    files = exported(suite, program, unit=unit)
    for length, factor in (("m", in_m), ("mm", in_mm)):
        assert_cases(cases_in(files[f"{program}/cases_{length}.{suffix}"].decode("ascii")), factor)
    note = note_of(files, program)
    assert "GM1 301 0.01 3.01 GM2 801 0.005 4.005" in note and "whatever the program proposes" not in note
    for expected in (
        "NOT the model's unit of length",
        "decimal comma",
        "NO GRAVITY",
        "both signs",
        "never been opened",
    ):
        assert expected in note


def test_rayleigh_damping_is_five_percent_at_the_ends_of_the_band_and_less_between(suite):
    files = exported(suite, "sap2000", "etabs")
    case = cases_in(files["sap2000/cases_m.s2k"].decode())["GM1"]
    omega = 2 * np.pi / np.geomspace(0.2, 2, 101)
    damping = case["MassCoeff"] / (2 * omega) + case["StiffCoeff"] * omega / 2
    assert damping[[0, -1]] == pytest.approx(0.05) and damping.min() == pytest.approx(0.1 * math.sqrt(10) / 11)
    assert "falls to 2.9 %" in note_of(files, "etabs")
    case = cases_in(files["etabs/cases_m.e2k"].decode())["GM1"]
    assert [case[key] for key in ("T1", "DAMP1", "T2", "DAMP2")] == [2, 0.05, 0.2, 0.05]


@pytest.mark.parametrize("program", MODELS)
@pytest.mark.parametrize(
    ("length", "factor", "mark", "encoding", "line_end"),
    [
        ("m", 9.80665, ".", "utf-8", "\r\n"),
        ("mm", 9806.65, ",", "cp1258", "\r\n"),
        ("m", 9.80665, ",", "utf-16", "\r\n"),
        ("mm", 9806.65, ".", "utf-8-sig", "\n"),
        ("in", 386.088583, ".", "utf-8", "\r"),
    ],
)
def test_a_model_comes_back_whole_with_the_cases_added_once(program, length, factor, mark, encoding, line_end, suite):
    model = model_of(program, length, mark, encoding, line_end)
    copy = copy_of(suite, model, initial_case="đăt tt")
    before, after = (each.decode(encoding).splitlines(keepends=True) for each in (model, copy))
    changes = difflib.SequenceMatcher(None, before, after).get_opcodes()
    assert {change[0] for change in changes} == {"equal", "insert"}
    kept = [line for kind, _, _, start, end in changes if kind == "equal" for line in after[start:end]]
    assert "".join(kept).encode(encoding) == model and after[-1] == before[-1]
    assert {line[len(line.rstrip("\r\n")) :] for line in after} == {line_end}
    titles = [line for line in after if line.startswith(("TABLE:", "$ "))]
    assert len(titles) == len(set(titles))

    cases = cases_in("".join(after), mark)
    assert_cases(cases, factor)
    assert {"Đăt TT"} < set(map(str, cases["GM2"].values())) > {"PDelta" if program == "etabs" else "P-Delta"}
    assert copy_of(suite, copy, initial_case="Đăt TT") == copy_of(suite, copy) == copy


@pytest.mark.parametrize("mark", ".,")
def test_the_added_functions_hold_the_samples_with_the_models_decimal_mark(mark, suite):
    expected = suite.records[0].motions["Y"].acceleration / 9.80665
    files = exported(suite, model=Attachment("a.e2k", model_of("etabs", mark=mark)))
    assert f'FILE "GM1Y.txt" DATATYPE "EQUAL" DT 0{mark}02' in files["etabs/a_giatoc_NOT_COMPLIANT.e2k"].decode()
    in_file = files["etabs/GM1Y.txt"].decode().splitlines()[1:]
    in_table = re.findall(r"Name=GM1Y Time=\S+ Value=(\S+)", copy_of(suite, model_of("sap2000", mark=mark)).decode())
    assert in_file == in_table and all(mark in value for value in in_file)
    np.testing.assert_allclose([float(value.replace(",", ".")) for value in in_file], expected, rtol=1e-8)


@pytest.mark.parametrize("program", MODELS)
def test_modal_cases_take_the_models_own_modal_case(program, suite):
    case = cases_in(copy_of(suite, model_of(program), case_type="modal").decode())["GM1"]
    assert {"Dao đông", "0.05", "Linear Modal History" if program == "etabs" else "LinModHist"} < set(
        map(str, case.values())
    )


def test_a_model_with_no_functions_gets_that_section(suite):
    bare = re.sub(r"\$ FUNCTIONS\r\n.*\r\n", "", model_of("etabs").decode())
    copy = copy_of(suite, bare.encode()).decode()
    assert copy.index("$ FUNCTIONS") < copy.index('FUNCTION "GM2Y"') < copy.index("$ LOAD CASES")


@pytest.mark.parametrize("program", MODELS)
def test_names_that_the_model_uses_otherwise_are_refused_and_a_prefix_frees_them(program, suite):
    first = copy_of(suite, model_of(program))
    for stale, options in (
        (first.replace(b"9.80665", b"1"), {}),
        (first, {"unit": "m/s2"}),
        (first, {"step_s": 0.002}),
    ):
        with pytest.raises(InputError, match=r"already has GM1.*--case-prefix"):
            copy_of(suite, stale, **options)
    both = cases_in(copy_of(noise_suite(1), first, case_prefix="B_").decode())
    assert sorted(both) == ["B_GM1", "B_GM2", "GM1", "GM2"] and both["B_GM1"]["loads"][0][1] == "B_GM1X"


def test_another_suites_functions_are_never_taken_for_this_ones(suite):
    with pytest.raises(InputError, match="already has GM1X"):
        copy_of(noise_suite(1), copy_of(suite, model_of("sap2000")))
    with pytest.raises(InputError, match="already has GM1X"):
        copy_of(suite, copy_of(suite, model_of("etabs")).replace(b'"GM1X.txt"', b'"D:\\old\\GM1X.txt"'))


@pytest.mark.parametrize(
    ("model", "options", "named"),
    [
        (b"\x00\x01binary", (), "not a model in text"),
        (codecs.BOM_UTF16_LE + b"odd", (), "not a model in text"),
        (model_of("etabs").replace(b"21.2.0", b"9.7.4"), (), "ETABS 9.7.4"),
        (model_of("etabs").replace(b"UNITS", b"$"), (), "no known unit"),
        (model_of("sap2000", "furlong"), (), "no known unit"),
        (model_of("sap2000").replace(b"SAP2000", b"SAFE"), (), "SAFE"),
        (model_of("etabs").replace(b'"TH1"', b'"gm2"'), (), "already has GM2"),
        (model_of("etabs"), ("--initial-case", "Dead"), "It has: Đăt TT"),
        (model_of("etabs").replace(b"Modal - Eigen", b"Buckling"), ("--case-type", "modal"), "no modal case"),
        (model_of("etabs"), ("--case-prefix", 'a" SF 0'), "--case-prefix"),
        (model_of("etabs"), ("--format", "sap2000", "--initial-case", "Đăt TT"), "diacritics"),
        (None, (), "Cannot read"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_model_is_named_and_nothing_is_written(model, options, named, suite, giatoc, tmp_path):
    write_suite(suite, tmp_path / "in", Delivery(report=False))
    if model:
        (tmp_path / "a.e2k").write_bytes(model)
    outcome = giatoc("export", tmp_path / "in", "--model", tmp_path / "a.e2k", *options, "--out", tmp_path / "out")
    assert outcome.status == 2 and named in outcome.err and not (tmp_path / "out").exists()


def test_the_command_writes_a_copy_and_leaves_the_model_alone(suite, giatoc, tmp_path):
    write_suite(suite, tmp_path / "in", Delivery(report=False))
    (model := tmp_path / "Tháp A.$2k").write_bytes(model_of("sap2000", "mm"))
    giatoc("export", tmp_path / "in", "--model", model, "--no-report", "--lang", "en", "--out", tmp_path / "out")
    copy = tmp_path / "out" / "sap2000" / "Thap_A_giatoc_NOT_COMPLIANT.s2k"
    assert_cases(cases_in(copy.read_text(encoding="utf-8")), 9806.65)
    assert model.read_bytes() == model_of("sap2000", "mm")
    assert "factor 9806.65, in mm/s2" in " ".join(copy.with_name("README.txt").read_text(encoding="utf-8").split())


@pytest.mark.parametrize("program", ["plaxis", "deepsoil", "abaqus", "opensees"])
def test_only_a_suite_for_rock_is_called_an_outcrop_motion(program, suite):
    rock = noise_suite(site=Site(agr_g=0.1, ground="A"))
    study = noise_suite(site=Site(target=TableSpectrum((0.1, 3), (0.3, 0.05), 0.1, "study.csv")))
    soil, rock, study = (note_of(exported(each, program), program) for each in (suite, rock, study))
    assert "outcrop" not in soil and "halve" not in soil and "count the soil twice" in soil
    assert "these are rock outcrop motions" in rock and "soil twice" not in rock
    assert ("halve the factor" in rock) == (program == "plaxis") and "ask its author" in study


@pytest.mark.parametrize("program", ["etabs", "sap2000", "midas", "at2", "csv", "xlsx"])
def test_an_exported_file_taken_alone_still_tells_its_origin(program, giatoc, tmp_path):
    made = noise_suite(origin="matched", derivation=Derivation("time-matching", parent_name="Điện Biên"))
    made = replace(made, records=made.records[:1])
    [(name, content)] = [each for each in exported(made, program).items() if each[0].startswith(f"{program}/GM1X")]
    (alone := tmp_path / name.split("/")[1]).write_bytes(content)
    [record] = giatoc("check", alone, "--agr", 0.1, "--ground", "C", "--t1", 1, "--json").json["records"]
    assert (record["origin"], record["derivation"]["parent_name"]) == ("matched", "Dien_Bien")
    assert record["components"][0]["pga_g"] == pytest.approx(made.records[0].motions["X"].pga / 9.80665)
