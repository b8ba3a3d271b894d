"""Tables as ETABS and SAP2000 export them, and every way in which rows could pass for analyses."""

import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from app.workflows.structural.load_cases import load_case
from app.workflows.structural.response_sheets import response_headings
from app.workflows.structural.responses import response_statistics
from catalog.formats.common.reading import SourceFile
from engine.errors import InputError

SHEARS = [1200, 1350, 980, 1610, 1100, 1300, 1420]
MEAN = np.mean(SHEARS)


def statistics(content, response="V", suite=None, **options):
    content = content if isinstance(content, bytes) else content.encode()
    return response_statistics(SourceFile("peaks", content), response, suite, **options)


def table(*patterns, count=7, heading="Output Case,V (kN)"):
    """Each pattern is a row for each record: its number n, its peak v, and a smaller value w."""
    rows = [each.format(n=n, v=v, w=v // 2) for n, v in enumerate(SHEARS[:count], 1) for each in patterns]
    return "\n".join([heading, *rows, ""])


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["TABLE:  Program Control"])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def base_reactions(count):
    rows = [
        ["TABLE:  Base Reactions"],
        ["Output Case", "Case Type", "Step Type", "Step Number", "FX", "FY", "MY", "X"],
        ["", "", "", "", "tonf", "tonf", "tonf-m", "m"],
        ["Dead", "LinStatic", "", "", 0, 0, 9000, 0],
        ["Modal", "LinModEigen", "Mode", 1, 3, 0, 70, 0],
        ["DDX", "LinRespSpec", "Max", "", 700, 30, 8000, 0],
        ["TT", "NonModHist", "Max", "", 1, 0, 9000, 0],
        *(["C1", "Combination", step, "", 20, 0, 50, 0] for step in ("Max", "Min")),
    ]
    for number, peak in enumerate(SHEARS[:count], 1):
        for axis, share in (("X", 1), ("Y", 0.01)):
            for step, value in (("Max", 0.8 * peak), ("Min", -peak)):
                rows.append([f"GM{number}{axis}", "NonDirHist", step, "", share * value, 5, 20 * value, 0])
    return rows


DRIFTS = np.random.default_rng(1).uniform(0.002, 0.004, (7, 3)).round(6)


def story_drifts():
    rows = [
        ["TABLE:  Story Drifts"],
        ["Story", "Output Case", "Case Type", "Step Type", "Direction", "Drift", "Label", "X", "Y", "Z"],
        ["", "", "", "", "", "", "", "m", "m", "m"],
    ]
    for storey in (2, 1, 0):
        for record, drift in enumerate(DRIFTS[:, storey].tolist(), 1):
            for case, direction, share in (("X", "X", 1), ("X", "Y", 0.1), ("Y", "X", 0.05), ("Y", "Y", 0.5)):
                for step, value in (("Max", 0.7 * drift), ("Min", drift)):
                    name = f"GM{record}{case}"
                    rows.append(
                        [f"Story{storey + 1}", name, "LinModHist", step, direction, share * value, record, 0, 6, 3]
                    )
    return rows


def as_csv(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\r\n" for row in rows)


@pytest.mark.parametrize(("count", "design", "rule"), [(3, 1350, "worst"), (4, 1610, "worst"), (7, MEAN, "mean")])
@pytest.mark.parametrize(
    "saved",
    [
        as_csv,
        lambda rows: as_csv([rows[0], [*rows[1], "Note"], *([*row, "ok"] for row in rows[2:])]),
        lambda rows: as_csv(rows, ";").replace(".", ","),
        lambda rows: as_csv(rows, "\t").encode("utf-16"),
        lambda rows: workbook(drifts=story_drifts(), reactions=rows),
    ],
    ids=["csv", "added column", "decimal commas", "unicode text", "workbook"],
)
def test_base_reactions_of_etabs(saved, count, design, rule):
    result = statistics(saved(base_reactions(count)), "FX", direction="X")
    assert (result.values.size, result.design_value, result.rule) == (count, pytest.approx(design), rule)
    assert result.response == "FX (tonf)"
    assert '"Dead", "Modal", "DDX", "TT", "C1"' in str(result.warnings[0])


def test_each_storey_has_its_own_design_value_and_the_largest_governs(giatoc, tmp_path):
    (tmp_path / "drifts.xlsx").write_bytes(workbook(reactions=base_reactions(7), drifts=story_drifts()))
    command = ("results", tmp_path / "drifts.xlsx", "--response", "Drift", "--direction", "X")
    found, means = giatoc(*command, "--json").json, DRIFTS.mean(axis=0)
    assert (found["count"], found["place"]) == (7, f"Story{means.argmax() + 1}")
    assert found["design_value"] == pytest.approx(means.max())
    assert [each["design_value"] for each in found["places"]] == pytest.approx(means[::-1])
    assert found["mean_of_peaks_at_any_place"] == pytest.approx(DRIFTS.max(axis=1).mean())
    assert giatoc(*command, "--at", "story2", "--json").json["design_value"] == pytest.approx(means[1])
    assert "Story3" in giatoc(*command, "--out", tmp_path / "out").out
    assert (tmp_path / "out" / "results_places.csv").exists()
    offered, _ = response_headings(SourceFile("drifts.xlsx", (tmp_path / "drifts.xlsx").read_bytes()))
    assert {"FX (tonf)", "Drift"} <= set(offered) and not {"Story", "Step Type", "Label"} & set(offered)


def test_joint_displacements_of_sap2000_as_a_sheet_and_as_text():
    headings = ["Joint", "OutputCase", "CaseType", "StepType", "U1", "R2"]
    rows = [
        [joint, f"TH {number}", "NonModHist", step, sign * joint * peak / 1e5, 0.01]
        for joint in (1, 2)
        for number, peak in enumerate(SHEARS, 1)
        for step, sign in (("Max", 0.5), ("Min", -1))
    ]
    units = ["Text", "Text", "Text", "Text", "m", "Radians"]
    lines = [
        '   Joint={}   OutputCase="{}"   CaseType={} _\n    StepType={}   U1={}   R2={}'.format(*row) for row in rows
    ]
    keyed = 'TABLE:  "PROGRAM CONTROL"\n   ProgramName=SAP2000\n \nTABLE:  "JOINT DISPLACEMENTS"\n' + "\n".join(lines)
    for content in (as_csv([["TABLE:  Joint Displacements"], headings, units, *rows]), keyed, keyed.replace(".", ",")):
        result = statistics(content, "U1")
        assert (result.values.size, result.place, result.design_value) == (7, "Joint 2", pytest.approx(2 * MEAN / 1e5))


@pytest.mark.parametrize(
    "name",
    [
        "GM3X",
        "TH3-X",
        "th3_x",
        "THX3",
        "TH-X-3",
        "EQ3 U1",
        "GM3X Max",
        "GM3X+",
        "BGM3X",
        "TH3 (X)",
        "GM03X.txt",
        "TH3 phương X",
    ],
)
def test_a_name_tells_its_record_and_direction(name):
    assert (load_case(name).number, load_case(name).direction) == (3, "X")


@pytest.mark.parametrize(
    ("content", "options", "count", "design", "warning"),
    [
        (
            table("GM{n}X Max,{v}", "GM{n}X Min,-{w}", "GM{n}Y Max,{w}", "GM{n}Y Min,-1", count=4),
            {"direction": "X"},
            4,
            1610,
            "",
        ),
        (table("TH{n}-X,{v}", "TH{n}-Y,{w}", count=4), {"direction": "x"}, 4, 1610, ""),
        (table("TH{n}-X,{v}", "TH{n}-Y,{w}", count=4), {"direction": "Y"}, 4, 805, "larger: up to 1610"),
        (table("Kobe{n}X,{v}", "Kobe{n}Y,{w}", count=4), {"direction": "U1"}, 4, 1610, ""),
        (table("GM{n},{v}", count=6) + "GM7,0\n", {}, 6, 1610, "failed run"),
        (table("GM{n},{v}") + "GM8,1e-12\n", {}, 7, 1610, "failed run"),
        (table("GM{n},{v}", count=6) + "GM7,20\n", {}, 7, 1080, "under a tenth"),
        (table("GM{n}X+,{v}", "GM{n}X-,{w}", count=4), {}, 4, 1610, "count as one analysis"),
        (table("r{n} pos,{w}", "r{n} neg,-{v}", count=4), {}, 4, -1610, "count as one analysis"),
        (table("GM{n},{v}", count=5) + "Dead,10\nRSX,900\nENVE,1610\n", {}, 5, 1610, "no time histories"),
        (table("r{n} Max,{v}", "r{n} Min,-{w}", count=6) + "QX,900\n", {}, 6, 1610, "no time histories"),
        (table("GM{n} Max,{v}"), {}, 7, MEAN, "only Max rows"),
        (table("GM{n},{v}.125", count=6) + "GM7,980.1250\n", {}, 6, 1610.125, "very same results"),
        (table("GM{n},{w},-{v}", heading="Case,V max,V min"), {"response": "V max"}, 7, MEAN / 2, '"V min" is larger'),
        (table("GM{n},0,0", "GM{n},1,-{v}", "GM{n},2,{w}", count=4, heading="Case,Time (s),V"), {}, 4, -1610, ""),
        (table("r{n}-NS,{v}", "r{n}-EW,{w}", count=4), {"cases": ["*-ns"]}, 4, 1610, ""),
        (
            table("GM{n},NonDirHist,{w}", "C{n},Combination,{v}", heading="Case,Case Type,V"),
            {"cases": ["C*"]},
            7,
            MEAN,
            "",
        ),
        (table("Trận {n} X,{v}", "Trận {n} Y,{w}", heading="Động đất,V"), {"direction": "X"}, 7, MEAN, ""),
        (table("GM{n},{v}"), {"direction": "X"}, 7, MEAN, "left none out"),
        (table("r{n},{v}", count=6) + "SMART1_X01,1420\n", {}, 7, MEAN, ""),
        (table("r{n},A,{v}", "r{n},B,{w}", count=4, heading="Case,Vị trí,V"), {"lower_is_worse": True}, 4, 490, ""),
    ],
)
def test_analyses_are_counted_and_not_rows(content, options, count, design, warning):
    result = statistics(content, **options)
    assert (result.values.size, result.design_value) == (count, pytest.approx(design))
    assert warning in " ".join(map(str, result.warnings))


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (table("GM{n}X Max,{v}", "GM{n}Y Max,{w}"), {}, "never pooled"),
        (table("TH{n}-X,{v}", "TH{n}-Y,{w}"), {"direction": "Z"}, "never pooled"),
        (table("TH{n}-X,{v}"), {"direction": "Y"}, "never pooled"),
        (table("TH{n},{v}", "TH{n}-Y,{w}"), {"direction": "Y"}, "give every row's"),
        (table("r{n}-NS,{v}", "r{n}-EW,{w}", count=4), {}, 'endings "EW", "NS"'),
        (table("r{n}a,{v}", "r{n}b,{w}", count=3), {"direction": "X"}, "endings"),
        (table("GM{n},{v}", count=6) + "QX1,500\n", {}, 'stand "QX1"'),
        (table("Story{n},{v}", heading="Story,V"), {}, "places or steps of one analysis"),
        (table("{n},{v}", heading="Time (s),V"), {}, "places or steps of one analysis"),
        (table("GM{n} Max,{v}", "GM{n} Min,-{w}", count=6) + "GM7 Max,5\n", {}, '"GM7" has no Min row'),
        (table("GM{n},Last Step,{v}", heading="Case,Step Type,V"), {}, "not the peak"),
        (table("1,GM{n},{w}", "2,GM{n},{v}", count=6, heading="Story,Case,V") + "1,GM7,9\n", {}, 'no row at "Story 2"'),
        (table("1,GM{n},{w}", "2,GM{n},{v}", heading="Story,Case,V"), {"at": ["3"]}, "no row is at"),
        (table("a{n},NonDirHist,{v}", "b{n},LinModHist,{w}", heading="Case,Case Type,V"), {}, "of the types"),
        (table("C{n},Combination,{v}", heading="Case,Case Type,V"), {}, "None of the cases is a time history"),
        (table("GM{n},{v}"), {"cases": ["TH*"]}, "no time history or combination is named"),
        (table("GM{n},0"), {}, "0 in every analysis"),
        (table("GM{n},{v}") + "GM8,0\n", {"lower_is_worse": True}, "either a failed run"),
        (workbook(x=base_reactions(3), y=base_reactions(4)), {"response": "FX"}, "holds 2 tables"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_what_is_ambiguous_is_refused(content, options, cause):
    with pytest.raises(InputError, match=cause):
        statistics(content, **options)


def test_a_failed_run_is_still_its_record_of_the_suite(suites):
    for content in (table("GM{n}X,{v}", count=6) + "GM7X,0\n", table("{v}", count=6, heading="V") + "0\n"):
        result = statistics(content, suite=suites["seven"])
        assert (result.design_value, result.complete) == (1610, False)
        assert "no row for" not in " ".join(map(str, result.warnings))


def test_part_of_a_suite_gives_no_mean(suites):
    eight = replace(suites["seven"], records=(*suites["seven"].records, suites["weak"].records[0]))
    result = statistics(table("GM{n},{v}"), suite=eight)
    assert (result.design_value, result.rule, result.complete) == (1610, "worst", False)


QUAKES = ("Kobe", "ElCentro", "Northridge", "ChiChi", "Loma", "Kocaeli")


def named(names):
    return "Record,V\n" + "".join(f"{name},{value}\n" for name, value in zip(names, [*SHEARS, 870], strict=False))


def paired(*patterns):
    return named(each.format(n=n, name=name) for n, name in enumerate(QUAKES[:4], 1) for each in patterns)


@pytest.mark.parametrize(
    "content",
    [
        *(paired(form.replace("?", "X"), form.replace("?", "Y")) for form in ("E?{n}", "DD?{n}", "LSTG?_{n}")),
        paired("{name}x", "{name}y"),
        paired("{name}X", "{name}Y").upper(),
        paired("a{n},X", "b{n},Y").replace("Record", "Record,Component"),
        paired("{n},X", "1{n},Y").replace("Record", "STT,Phương tác động"),
    ],
    ids=range(7),
)
def test_directions_are_found_wherever_they_stand(content):
    with pytest.raises(InputError, match="never pooled"):
        statistics(content)
    result = statistics(content, direction="Y")
    assert (result.values.size, result.design_value) == (4, 1610)


@pytest.mark.parametrize(
    "content",
    [
        paired("{name}NS", "{name}EW"),
        paired("NS-{name}", "EW-{name}"),
        paired("SLS_{name}", "ULS_{name}"),
        paired("{name}1", "{name}2"),
        paired("{name}_0{n}0", "{name}_2{n}0"),
        paired("RSN{n}_{name}_A", "RSN{n}_B{name}"),
        *(named([*QUAKES, last]) for last in ("Kobe-1", "EQX", "DDX")),
        named(QUAKES) + "Kết quả,1256.7\n",
        table("{n},{v}", count=6, heading="No,V") + ",900\n",
        *(table("{v}", count=6, heading="V") + f"{foot}\n" for foot in (1257, 7540, 1610)),
    ],
    ids=range(14),
)
def test_seven_rows_that_may_be_fewer_records_give_no_mean(content):
    with pytest.raises(InputError, match=r"one record|no time histories|rows above|no number"):
        statistics(content)


@pytest.mark.parametrize("last", ["RS TCVN 9386", "Phổ phản ứng", "St.Dev", "CoV", "TBình"])
def test_a_spectrum_case_or_a_statistic_is_no_seventh_analysis(last):
    assert statistics(named([*QUAKES, last])).design_value == 1610


def test_seven_named_records_give_their_mean_and_are_listed():
    for result in (statistics(named([*QUAKES, "Duzce"])), statistics(named([*QUAKES, "Kobe-1"]), cases=["*"])):
        assert result.design_value == pytest.approx(MEAN)
        assert result.summary()[-1].rows[0] == ("Kobe", 1200)
    assert statistics(table("GM{n},{v}") + "GM8,1280\n").design_value == pytest.approx(MEAN)


@pytest.mark.parametrize(
    "content",
    [
        table("SLE{n},{w}", "MCE{n},{v}"),
        *(paired(a + "{n}", b + "{n}") for a, b in (("NS", "EW"), ("Doc", "Ngang"), ("L", "T"), ("T475_", "T2475_"))),
        *(paired("{name}", other) for other in ("{name}_MCE", "{name}PDelta", "MCE {name}")),
    ],
    ids=range(8),
)
def test_two_series_or_a_name_and_its_variant_give_no_mean(content):
    with pytest.raises(InputError, match=r"variants of one record.*--cases"):
        statistics(content)


def test_one_series_is_a_suite():
    assert statistics(table("SLE{n},{w}", "MCE{n},{v}"), cases=["MCE*"]).design_value == pytest.approx(MEAN)
    for name in ("GM{n}", "RSN{n}", "{n}"):
        assert statistics(table(name + ",{v}", name + "0,{w}")).rule == "mean"


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Z (m)", "{w}"), ("t (s)", "{n}"), ("Cao độ (m)", "{n}"), ("Thời điểm", "{n}"), ("s", "0.{n}")],
)
def test_heights_or_times_are_no_analyses(heading, cell):
    with pytest.raises(InputError, match="places or steps of one analysis"):
        statistics(table(cell + ",{v}", heading=f"{heading},V"))


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [("Status", "Finished", "Not Finished"), ("Trạng thái", "Đã xong", "Lỗi"), ("Note", "soft site", "not converged")],
)
def test_a_run_said_not_to_have_finished_gives_no_mean(heading, good, bad):
    content = table("GM{n},{v}," + good, heading=f"Case,V,{heading}")
    assert statistics(content).design_value == pytest.approx(MEAN)
    result = statistics(content.replace(f"980,{good}", f"980,{bad}"))
    assert (result.design_value, result.complete) == (1610, False)
    assert f'says "{bad}" of "GM3"' in str(result.warnings[0])


def stepped(ends):
    rows = (
        f"GM{n},{share * end},{share * peak}\n"
        for n, (peak, end) in enumerate(zip(SHEARS, ends, strict=True), 1)
        for share in (0, 0.5, 1)
    )
    return "Case,Time (s),V\n" + "".join(rows)


def test_time_steps_that_stop_early_give_no_mean(suites):
    seven = suites["seven"]
    lengths = [round(record.motions["X"].duration) for record in seven.records]
    for ends, suite in ((lengths, seven), ([20, 30, 40, 25, 60, 30, 35], None)):
        assert statistics(stepped(ends), suite=suite).design_value == pytest.approx(MEAN)
    for ends, suite in (([2, *lengths[1:]], seven), ([2] * 7, seven), ([8, *[10] * 6], None)):
        result = statistics(stepped(ends), suite=suite)
        assert (result.design_value, result.complete) == (1610, False)
        assert 'steps of "GM1"' in str(result.warnings[0])
    instants = table("GM{n},{n},{v}", heading="Case,Time (s),V")
    assert statistics(instants, suite=seven).design_value == pytest.approx(MEAN)
