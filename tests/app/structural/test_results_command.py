import pytest

from app.workflows.structural.files import example_responses
from app.workflows.structural.responses import response_statistics, suite_measure_names
from catalog.formats.common.reading import SourceFile
from catalog.formats.sheets.writing import write_sheet


@pytest.fixture
def results(giatoc, tmp_path):
    def run(content, *options, response="M"):
        (tmp_path / "peaks.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return giatoc("results", tmp_path / "peaks.csv", "--response", response, "--json", *options)

    return run


def sheet(values, name="r{}"):
    return "Record,M (kNm)\n" + "".join(f"{name.format(n)},{value}\n" for n, value in enumerate(values, 1))


@pytest.mark.parametrize(("column", "mean", "std"), [("moment_kNm", 138.26, 2.30), ("shear", 104.42, 1.63)])
def test_the_tunnel_table_gives_the_published_statistics(results, column, mean, std):
    outcome = results(example_responses().content, response=column)
    found = outcome.json
    assert (outcome.status, found["count"], found["design_value"]) == (0, 18, found["mean"])
    assert (round(found["mean"], 2), round(found["std"], 2)) == (mean, std)
    assert (found["mean_minus_2_std"], found["mean_plus_2_std"]) == pytest.approx(
        (mean - 2 * std, mean + 2 * std), 2e-4
    )
    assert {each["measure"] for each in found["ranking"]} == {
        "pga_cm_s2",
        "pgv_cm_s",
        "a_rms_cm_s2",
        "arias_cm_s",
        "t5_95_s",
    }
    # Arias intensity is RMS² times duration.
    assert "collinear (VIF above 10)" in outcome.err and "18 rows are too few" in outcome.err


def test_the_shipped_tunnel_table_is_the_reference_one(shared):
    reference = (shared / "tables" / "tunnel_lining_results.csv").read_bytes()
    assert example_responses().content.splitlines() == reference.splitlines()


def test_chosen_measures_with_enough_rows_raise_no_warning(results, tmp_path):
    options = ("--measures", "pgv,a_rms_cm_s2", "--out", tmp_path / "out")
    outcome = results(example_responses().content, *options, response="moment")
    assert (outcome.err, len(outcome.json["ranking"])) == ("", 2)
    assert (tmp_path / "out" / "results.png").read_bytes()[1:4] == b"PNG"


@pytest.mark.parametrize(
    ("content", "options", "design", "warning"),
    [
        (sheet(range(1, 8)), (), 4, ""),
        (sheet(range(1, 7)), (), 6, ""),
        (sheet([-3, -9, -4]), (), -9, ""),
        (sheet([1, -2, 3, -4, 5, -6, 7]), (), 4, "magnitudes"),
        (sheet([1.5, 1.2, 1.9]), ("--lower-is-worse",), 1.2, ""),
        (sheet([5]), (), 5, "at least three"),
        (sheet(range(1, 7)) + "Trung bình,3.5\n", (), 6, "Line 8 sums up"),
        (sheet(range(1, 7)) + "Mean + 2σ,7.2\n", (), 6, "Line 8 sums up"),
        ("M\n1\n2\n3\n", (), 3, ""),
        ("TT;Bản ghi;File;M (kNm)\n1;a;a.txt;1,5\n2;b;b.txt;2,5\n3;c;c.txt;2\n", (), 2.5, ""),
        (write_sheet(["Record", "M"], [["a", 1], ["b", 8], ["c", 3]], "xlsx"), (), 8, ""),
        ("Record,Direction,M\n" + "".join(f"r{n},X,{n}\nr{n},Y,9\n" for n in (1, 3)), ("--direction", "x"), 3, ""),
    ],
)
def test_design_values(results, content, options, design, warning):
    outcome = results(content, *options)
    assert (outcome.status, outcome.json["design_value"]) == (0, design)
    assert warning in outcome.err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (sheet([1, "", 3]), 'Line 3: "M (kNm)" is empty'),
        (sheet([1, "failed", 3]), "is not a number"),
        (sheet([1, 2, 3]) + "r1,4\n", "is on line 2 too"),
        (sheet(range(6)) + ",2.5\n", "names no record"),
        (sheet([]), "lists no analysis"),
        ("Record,V\nr1,1\n", 'The columns are "Record", "V"'),
        ("Record,M top,M base\nr1,1,2\n", "No single column"),
        ("Record,M\nGM1X,1\nGM1Y,2\nGM2X,1\nGM2Y,2\n", "never pooled"),
    ],
)
def test_sheets_that_would_give_a_wrong_design_value_are_refused(results, content, cause):
    outcome = results(content)
    assert outcome.status == 2 and cause in outcome.err


def test_rows_find_their_records_by_any_name_in_any_order(results, suites, folders):
    records = suites["seven"].records
    names = [records[0].name, next(folders["seven"].glob("02_*")).name, "GM3X", "gm4", "5", "GM6X.txt", records[6].name]
    rows = [f"{name},{3 * record.series[0].measures.pgv_cm_s}\n" for name, record in zip(names, records, strict=True)]
    found = results("Record,M\n" + "".join(rows[::-1]), "--suite", folders["seven"]).json
    assert (found["ranking"][0]["measure"], found["ranking"][0]["beta"]) == ("pgv_cm_s", pytest.approx(1))
    assert (found["r_squared"], found["suite_compliant"]) == (pytest.approx(1), True)


def test_every_measure_of_a_suite_can_be_ranked(suites):
    names = suite_measure_names(suites["seven"])
    file = SourceFile("peaks.csv", sheet(range(1, 8), "GM{}").encode())
    result = response_statistics(file, "M", suites["seven"], measures=names)
    assert {each.measure for each in result.regression.influences} == set(names) >= {"sa_t1_g", "cav_m_s"}
    assert "each is ranked alone" in str(result.warnings[0])


def test_a_suite_must_fit_the_rows(results, folders):
    seven, pairs = ("--suite", folders["seven"]), ("--suite", folders["pairs"])
    assert "no row for" in results(sheet(range(1, 7), "GM{}"), *seven).err
    assert "does not name one further record" in results(sheet(range(1, 9), "GM{}"), *seven).err
    assert "does not name one further record" in results("Record,M\nGM1,1\n1,2\n", *seven).err
    assert "cannot be matched" in results("M\n1\n2\n", *seven).err
    assert "never pooled" in results(sheet(range(1, 4), "GM{}"), *pairs).err
    assert results(sheet(range(1, 4), "GM{}Y"), *pairs).json["direction"] == "Y"
    failing = results(sheet(range(1, 8), "GM{}"), "--suite", folders["weak"])
    assert (failing.status, failing.json["suite_compliant"]) == (1, False) and "NOT COMPLIANT" in failing.err


@pytest.mark.parametrize("seventh", ["ĐĐ phổ", "TCVN 9386", "Giới hạn", "ELF", "Gravity-TH", "El Centro"])
def test_a_seventh_row_that_is_no_further_record_gives_no_mean(seventh, giatoc, tmp_path):
    rows = f"Kobe,100\nElCentro,120\nNorthridge,90\nChiChi,150\nLoma Prieta,110\nKocaeli,130\n{seventh},46\n"
    (tmp_path / "peaks.csv").write_text(f"Record,V\n{rows}", encoding="utf-8")
    outcome = giatoc("results", tmp_path / "peaks.csv", "--response", "V")
    assert outcome.status == 2 and seventh in outcome.err
