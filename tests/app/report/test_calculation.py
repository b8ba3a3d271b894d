import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache
from pathlib import Path

import docx
import numpy as np
import pytest
from docx.oxml.ns import qn
from lxml import html
from matplotlib.font_manager import get_font
from PIL import Image

from app.report.plots.chart import NAVY, Panel, Pen, Picture, Scale, envelope, font
from app.values.artificial.production import GenerationRequest, MatchRequest
from app.values.artificial.recipes import WaveletRecipe
from app.values.selection.request import SelectionRequest
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Series, Suite, SuiteRecord
from app.workflows.artificial.generation import generate_records
from app.workflows.artificial.matching import match_records
from app.workflows.selection import select_suite
from app.workflows.site.hazard import design_basis
from app.workflows.suites.delivery import Delivery, delivery_files, write_suite
from catalog.model.metadata import Metadata
from catalog.model.record import Record
from engine.compliance.criteria import Acceptance
from engine.motion import Motion
from engine.site.target import TableSpectrum
from engine.text import Text

SITE, STRUCTURE = Site(agr_g=0.1097, ground="C"), Structure(1.07)


class Written:
    def __init__(self, suite, language="en", **options):
        self.files = delivery_files(suite, Delivery(language=language, **options))[1]
        self.page = html.fromstring(self.files["report.html"])
        self.text = words_of(self.page.body)
        self.banner = words_of(self.page.find_class("banner")[0])
        self.figures = [words_of(caption) for caption in self.page.iter("figcaption")]

    def table(self, caption):
        [table] = [each for each in self.page.xpath("//table[caption]") if caption in words_of(each[0])]
        return [[words_of(cell) for cell in row] for row in table.find("tbody")]


def words_of(element):
    return " ".join(element.text_content().split())


def noise_suite(basis, count=3, scale=1.0):
    random = np.random.default_rng(0)
    records = (
        SuiteRecord(
            Record(Metadata(name=f"r{index}"), {}),
            tuple(Series(each, Motion(scale * random.normal(size=300), 0.02)) for each in basis.directions),
        )
        for index in range(count)
    )
    return Suite("checked", basis, tuple(records))


@pytest.fixture(scope="module")
def suite(starter_catalog):
    return select_suite(starter_catalog, SelectionRequest(Site("Thanh Xuân", ground="C"), STRUCTURE))


@pytest.fixture(scope="module")
def written(suite):
    return cache(lambda language: Written(suite, language))


def test_the_report_opens_with_the_verdict_and_states_its_basis(written):
    report = written("en")
    assert report.banner.startswith("COMPLIANT with TCVN 9386:2012") and "the mean response" in report.banner
    assert report.text.index(report.banner) < report.text.index("1. Site")
    for expected in (
        "0.1097 g (TCVN 9386:2012, Annex H)",
        "0.12 g (QCVN 02:2022, Table 6.1)",
        "S = 1.15, TB = 0.2 s, TC = 0.6 s, TD = 2 s and ag·S = 0.1262 g",
        "Se(T) = ag·S·η·2.5 = 0.3154 g",
        "falls short of it by a factor",
        "FEMA P-695",
        'giatoc select --site "Thanh Xuân" --ground C --t1 1.07',
    ):
        assert expected in report.text
    assert report.table("The bands") == [["X", "0.214", "2.14", "0.2·T1 to 2·T1, with T1 = 1.07 s"]]
    assert "Annex A" not in report.text and len(report.figures) == 8


def test_the_tables_agree_with_the_series_files(written, suite):
    report = written("en")
    sums, measures = report.table("Checksums"), report.table("intensity measures")
    peaks = []
    for (_, file, checksum), row, record in zip(sums, measures, suite.records, strict=True):
        assert hashlib.sha256(report.files[file]).hexdigest() == checksum
        times, in_g = np.loadtxt(io.BytesIO(report.files[file]), unpack=True)
        peaks.append(np.abs(in_g).max())
        pgv, arias = (
            np.abs(np.cumsum(in_g)).max() * times[1] * 980.665,
            np.pi / 2 * 9.80665 * (in_g**2).sum() * times[1],
        )
        expected = [record.scale_factor, times[1], times[-1], peaks[-1], pgv, arias]
        assert [float(row[column]) for column in (2, 3, 4, 5, 6, 8)] == pytest.approx(expected, rel=0.01)
    margin = 100 * (np.mean(peaks) / (0.1097 * 1.15) - 1)
    assert report.table("The rules")[1][2:] == [
        "3.2.3.1.2(4)b",
        "≥ 0.1262 g",
        f"{np.mean(peaks):.4f} g",
        f"{margin:+.2f}",
        "Pass",
    ]
    assert [row[3] for row in report.table("The records")] == [each.record.metadata.station for each in suite.records]


def test_vietnamese_has_the_same_numbers_with_a_decimal_comma(written):
    english, vietnamese = written("en"), written("vi")
    assert vietnamese.banner.startswith("ĐẠT yêu cầu của TCVN 9386:2012")
    in_english = [[cell.replace(".", ",") for cell in row] for row in english.table("Spectral ordinates")]
    assert vietnamese.table("Tung độ phổ") == in_english
    prose = re.sub(r"giatoc select.*--out suite|\d(\.\d+){2,}|Bảng 6\.1", "", vietnamese.text)
    assert not re.findall(r"\d\.\d+", prose)
    assert unicodedata.is_normalized("NFC", vietnamese.text)


@pytest.mark.parametrize("language", ["vi", "en"])
def test_word_and_html_say_the_same_and_need_no_other_file(language, written):
    report = written(language)
    document = docx.Document(io.BytesIO(report.files["report.docx"]))
    in_word = "".join(piece.text for piece in document.element.body.iter(qn("w:t")))
    assert "".join(in_word.split()) == "".join(report.text.split())
    in_page = [
        base64.b64decode(source.removeprefix("data:image/png;base64,")) for source in report.page.xpath("//@src")
    ]
    assert in_page == [part.blob for part in document.part.package.image_parts]
    assert in_page[0] == report.files["spectra.png"] and not report.page.xpath("//link | //script | //@href")


@pytest.mark.skipif(not (shutil.which("soffice") and shutil.which("pdftotext")), reason="needs LibreOffice and Poppler")
def test_a_word_processor_opens_the_document(written, tmp_path):
    (tmp_path / "report.docx").write_bytes(written("vi").files["report.docx"])
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", "report.docx"], cwd=tmp_path, check=True)
    pages = subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"]).decode("utf-8").split("\f")[:-1]
    assert "THUYẾT MINH TÍNH TOÁN" in pages[0] and "Hình 8." in pages[-1]
    assert all("ĐẠT yêu cầu của TCVN 9386:2012" in page for page in pages)


def test_a_narrow_miss_is_reported_at_the_top_with_enough_digits():
    suite = noise_suite(design_basis(SITE, STRUCTURE))
    report = Written(noise_suite(suite.basis, scale=0.89998 / suite.verdict.fits[0].ratio.min()))
    assert report.banner.startswith("NOT COMPLIANT") and "0.89998, where ≥ 0.90000 is required" in report.banner
    assert report.table("The rules")[2][-2:] == ["-0.002", "FAIL"]
    assert "Design takes" not in report.text and report.table("The records")[0][-1] == "as supplied"


def test_the_signed_page_states_the_basis_of_its_verdict():
    site = Site("Ba Đình", ground="D", edition=2025, importance="C3-b", agr_g=0.12, spectrum_type=1)
    report = Written(noise_suite(design_basis(site, Structure(2, 1), ("X", "Y")), count=1))
    assert (
        "Quận Ba Đình, Thành phố Hà Nội; ground D; agR = 0.12 g; γI = 1.4; Type 1 spectrum; "
        "direction X from 0.4 to 4 s; direction Y from 0.2 to 2 s."
    ) in words_of(report.page.find_class("statement")[0])


def test_giatoc_does_not_claim_to_have_made_a_suite_that_it_only_checked(written):
    assert "The suite was checked by giatoc" in Written(noise_suite(design_basis(SITE, STRUCTURE), count=1)).text
    assert "The suite was made by giatoc" in written("en").text


def test_faults_and_silent_or_missing_components_are_reported():
    suite = noise_suite(design_basis(SITE, STRUCTURE, ("X", "Y")), count=2, scale=0)
    uneven = (suite.records[0], replace(suite.records[1], series=suite.records[1].series[:1]))
    report = Written(replace(suite, records=uneven, faults=tuple(Text(f"Fault\x00{n}.", "Lỗi.") for n in range(6))))
    assert "Fault 4." in report.banner and "Fault 5." not in report.banner and "more: see section 4" in report.banner
    assert "Fault 5." in report.text and "is silent" in report.text and len(report.figures) == 5


def test_triplets_beyond_four_seconds_under_the_2025_edition():
    site = Site("Ba Đình", ground="B", edition=2025, importance="C3-a", spectrum_type=1)
    basis = design_basis(site, Structure(3, 2), ("X", "Y", "Z"), Acceptance("rotd100", 1.1, 1.4))
    report = Written(noise_suite(basis, count=1))
    for expected in (
        "TCVN 9386-1:2025",
        "1.2 (class C3-a: its collapse would have serious consequences)",
        "Annex A",
        "TE = 5 s",
        "avg = 0.90·ag",
        "Correlation",
    ):
        assert expected in report.text
    assert "judged together (RotD100) against 1.1 times the target, from 0.4 to 6 s" in report.banner
    assert "Alone, direction X does not meet" in report.banner
    assert "Here γI = 1.2, and the target includes none" in report.text and "GM1X, GM1Y, GM1Z, act" in report.text
    assert report.table("The vertical spectrum")[2] == ["TC ≤ T ≤ TD", "Sve(T) = avg·η·3.0·TC/T"]
    assert {row[0] for row in report.table("The rules")} == {"XY", "Z"}
    first = base64.b64decode(report.page.xpath("//@src")[0].split(",")[1])
    assert Image.open(io.BytesIO(report.files["spectra.png"])).height == 2 * Image.open(io.BytesIO(first)).height


def test_a_table_target_is_listed_and_never_extrapolated():
    table = TableSpectrum((0.2, 0.5, 1, 1.5, 2), (0.3, 0.3, 0.2, 0.15, 0.1), 0.12, "study.csv")
    report = Written(noise_suite(design_basis(Site(target=table), Structure(1)), count=1))
    assert report.table("The horizontal target") == [
        ["0.2", "0.3", "1", "0.2", "2", "0.1"],
        ["0.5", "0.3", "1.5", "0.15", "", ""],
    ]
    assert "study.csv" in report.text and "Se(T)" not in report.text


def test_the_two_step_table_multiplies_out(starter_catalog):
    request = SelectionRequest(SITE, Structure(1.07, t90_s=0.13), count=3, method="two-step")
    report = Written(select_suite(starter_catalog, request))
    rows = np.array([row[2:] for row in report.table("Two-step scaling")], dtype=float)
    deviation, variation, first, second, factor = rows.T
    np.testing.assert_allclose([first * second, deviation / first], [factor, variation], rtol=3e-3)
    assert "most unfavourable response" in report.banner and "T90 = 0.13 s" in report.text


def test_a_matched_record_is_shown_before_and_after(starter_catalog):
    request = MatchRequest(("P695_RSN829_CAPEMEND_RIO",), SITE, STRUCTURE)
    suite = match_records(request, starter_catalog).suite
    report, series = Written(suite), suite.records[0].series[0]
    [[_, factor, pga, *_]] = report.table("Before → after")
    expected = [float(factor) * series.before.pga / 9.80665, series.motion.pga / 9.80665]
    assert [float(value) for value in pga.split("→")] == pytest.approx(expected, abs=6e-4)
    [[_, before, after, *_]] = report.table("Each matched or generated series")
    assert float(after) < 2 < float(before) and report.figures[-1].endswith("before and after matching")
    # Its usable period is the end of the band that it was matched over, and owes nothing to a filter.
    assert report.table("The rules")[-1][3:5] == ["≥ 2.14 s", "2.14 s"] and "to which it was matched" in report.text


@pytest.mark.parametrize(
    ("options", "described"),
    [({}, "envelope tb = "), ({"recipe": WaveletRecipe(6.2, 11, 18.6, 255)}, "M = 6.2; Rrup = 11 km; Rhyp = 18.6 km")],
)
def test_a_generated_record_has_its_recipe_and_fourier_amplitudes(options, described):
    report = Written(generate_records(GenerationRequest(SITE, Structure(0.5), count=1, seed=5, **options)).suite)
    assert described in report.text and "random seed 5" in report.text and "generated by giatoc" in report.text
    assert report.figures[-1].endswith("GM1X: response spectrum and Fourier amplitudes")


def test_reports_written_at_once_equal_those_written_alone():
    suites = [noise_suite(design_basis(SITE, STRUCTURE), count=1, scale=scale) for scale in (1, 7)]

    def page(index):
        return Written(suites[index % 2]).files["report.html"]

    alone = [page(0), page(1)]
    with ThreadPoolExecutor(5) as pool:
        assert list(pool.map(page, range(5))) == [alone[index % 2] for index in range(5)]


def test_a_curve_is_drawn_where_its_values_lie():
    picture = Picture(2, 100, "en")
    panel = Panel(picture, (1, 0.5, 4, 1), Scale.log(0.01, 100), Scale.linear(0, 2))
    panel.draw(Pen(NAVY, 1), np.array([0.1, 1, 1e6]), np.array([0.5, 0.5, 0.5]))
    rows, columns = np.nonzero(np.array(picture.image.convert("L")) < 128)
    assert set(rows) == {125} and (columns.min(), columns.max()) == (200, 500)
    assert panel.x.ticks == pytest.approx([0.01, 0.1, 1, 10, 100]) and panel.y.ticks == [0, 0.5, 1, 1.5, 2]


def test_writing_the_reports_does_not_load_matplotlib(suite, tmp_path):
    write_suite(suite, tmp_path / "in", Delivery(report=False))
    script = (
        "import sys, giatoc; giatoc.write_suite(giatoc.open_suite('in'), 'out'); print('matplotlib' in sys.modules)"
    )
    root = {"PYTHONPATH": str(Path(__file__).parents[3])}
    assert (
        subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=os.environ | root).strip() == b"False"
    )


def test_thinning_a_series_loses_no_peak():
    values = np.random.default_rng(0).normal(size=100_003)
    values[[17, 54_321, -2]] = 9, -8, 7
    samples, kept = envelope(values, 450)
    assert kept.size <= 902 and (np.diff(samples) >= 0).all() and {9, -8, 7} <= set(kept)
    np.testing.assert_array_equal(values[samples.astype(int)], kept)


def test_the_plots_font_holds_vietnamese(tmp_path):
    letters = {*range(0x1EA0, 0x1EFA), *map(ord, "ăâđêôơưĂÂĐÊÔƠƯ−×")}
    for bold in (False, True):
        (tmp_path / f"{bold}.ttf").write_bytes(font(10, bold).font_bytes)
        assert letters <= set(get_font(tmp_path / f"{bold}.ttf").get_charmap())
