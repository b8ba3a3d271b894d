"""What makes a report ready to sign: its title block, the review, the method and an office's template."""

import datetime
import io
import zipfile
from dataclasses import replace

import docx
import numpy as np
import pytest
from docx.oxml.ns import qn
from docx.shared import Mm, Pt
from lxml import html
from PIL import Image
from scipy import signal

from app.report.plots.chart import AMBER, GREEN, RED
from app.values.artificial.recipes import StochasticRecipe
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.review import cautions_of, headline
from app.values.suites.suite import Series, SeriesSource, Suite, SuiteRecord
from app.values.suites.title_block import TitleBlock
from app.workflows.artificial.simulation import simulated_record
from app.workflows.site.hazard import design_basis
from app.workflows.suites.delivery import Attachment, Delivery, delivery_files, stored_delivery, write_suite
from catalog.model.metadata import Metadata
from catalog.model.record import Derivation, Record
from engine.errors import InputError
from engine.motion import Motion
from engine.site.target import TableSpectrum
from engine.spectra import psa
from engine.text import Text

HOSTILE = '<b>&"{{suite}} {0}\\1 T1'
BLOCK = TitleBlock("Khu Thanh Xuân", HOSTILE, "PA 1", datetime.date(2026, 3, 4), "Lê An", "Đỗ Bình")


@pytest.fixture(scope="module")
def suite():
    """Three simulated records against their own mean spectrum, which leaves nothing to caution about."""
    recipe = StochasticRecipe(6.2, 20, 260)
    records = [simulated_record(recipe, 1, index, 1) for index in range(3)]
    chosen = tuple(SuiteRecord.of(each, {"X": ("H1", 0.8 / each.channels["H1"].motion.pga)}) for each in records)
    periods = np.geomspace(0.05, 2, 400)
    mean = np.mean([psa(each.motions["X"], periods) for each in chosen], axis=0) / 9.80665
    target = TableSpectrum(tuple(periods.tolist()), tuple(mean.tolist()), 0.08, "study.csv")
    notes = (Text("The scenario is assumed.", "Kịch bản là giả thiết."),)
    return Suite("selected", design_basis(Site(target=target), Structure(0.5)), chosen, notes=notes)


def changed(suite, first=None, factor=1.0, **known):
    records = [each.rescaled(factor * each.scale_factor, ("X",)) for each in suite.records]
    record = replace(records[0].record, metadata=replace(records[0].record.metadata, **known))
    return replace(suite, records=(first or replace(records[0], record=record), *records[1:]))


def files_of(suite, language="en", **options):
    return delivery_files(suite, Delivery(language=language, **options))[1]


def page_of(suite, language="en", **options):
    return html.fromstring(files_of(suite, language, **options)["report.html"])


def words_of(element):
    return " ".join(element.text_content().split())


def rows_of(page, caption):
    [table] = [each for each in page.xpath("//table[caption]") if caption in words_of(each[0])]
    return [[words_of(cell) for cell in row] for row in table.find("tbody")]


def test_the_title_block_heads_the_report_and_the_signatures_follow_the_conclusion(suite):
    page = page_of(suite, "vi", title_block=BLOCK)
    cells = [cell.text for cell in page.xpath("(//table)[1]//td")]
    assert dict(zip(cells[::2], cells[1::2], strict=True)) == {
        "Dự án": "Khu Thanh Xuân",
        "Công trình": HOSTILE,
        "Bộ giản đồ": "PA 1",
        "Ngày": "04/03/2026",
        "Người lập": "Lê An",
        "Người kiểm tra": "Đỗ Bình",
    }
    [signed] = page.find_class("signed")
    subject, statement, signatures = signed
    assert words_of(signed.getprevious()) == "11. Kết luận" and headline(suite).vi in words_of(statement)
    assert subject[0].text == f"Khu Thanh Xuân · {HOSTILE} · PA 1"
    assert "phổ mục tiêu cho theo bảng ở mục 2; phương X từ 0,1 đến 1 s." in words_of(statement)
    assert [each[-1].text for each in signatures] == ["Lê An", "Đỗ Bình", None]


def test_the_sections_that_the_text_points_to_are_where_it_says(suite):
    headings = [words_of(each) for each in page_of(suite).iter("h2")]
    for expected in ("2. Target", "3. Band", "4. Check", "5. Accelerograms", "7. Method", "10. Reproducing"):
        assert any(each.startswith(expected) for each in headings)


@pytest.mark.parametrize(
    ("change", "tone", "colour"),
    [({}, "passed", GREEN), ({"pulse": True}, "cautioned", AMBER), ({"factor": 0.8}, "failed", RED)],
)
def test_only_a_compliant_suite_with_no_caution_is_green_anywhere(change, tone, colour, suite):
    suite = changed(suite, **change)
    files = files_of(suite, formats=("midas",))
    [banner] = html.fromstring(files["report.html"]).find_class("banner")
    assert banner.get("class") == f"banner {tone}" and words_of(banner[0]) == headline(suite).en
    document = docx.Document(io.BytesIO(files["report.docx"]))
    assert document.tables[1].cell(0, 0).paragraphs[0].style.name == f"Verdict {tone.title()}"
    assert headline(suite).en in document.sections[0].footer.paragraphs[0].text
    note = " ".join(files["midas/README.txt"].decode("utf-8-sig").split())
    assert note.startswith(headline(suite).en) and all(each.advice.en in note for each in cautions_of(suite))
    line = np.array(Image.open(io.BytesIO(files["spectra.png"])).convert("RGB"))[38:60].reshape(-1, 3)
    darkest = line[line.sum(axis=1).argmin()]
    assert np.abs(darkest.astype(int) - list(bytes.fromhex(colour[1:]))).max() < 25


def test_the_review_comes_first_with_its_cautions_on_top_and_what_to_do(suite):
    page = page_of(changed(suite, pulse=True))
    first, *others = rows_of(page, "The review")
    assert first[:2] == ["Pulses", "Caution"] and "What to do: " in first[2] and len(others) == 10
    assert "Caution" not in [row[1] for row in others]
    written = words_of(page.body)
    assert written.index("giatoc's own") < written.index("1. Site")


def test_a_checker_who_follows_the_method_finds_the_reports_figures(suite):
    files = files_of(suite)
    page = html.fromstring(files["report.html"])
    [heading] = page.xpath("//table[contains(caption, 'govern')]//th[3]")
    omega, spectra = 2 * np.pi / float(words_of(heading).split()[3]), []
    *each, mean, target, ratio = np.array([row[1:] for row in rows_of(page, "govern")], dtype=float)
    for _, name, _ in rows_of(page, "Checksums"):
        times, in_g = np.loadtxt(io.BytesIO(files[name]), unpack=True)
        fine = np.arange(0, times[-1], 0.001)
        system = signal.cont2discrete(([omega**2], [1, 0.1 * omega, omega**2]), 0.001, "foh")
        response = signal.lfilter(system[0][0], system[1], np.interp(fine, times, in_g))
        spectra.append([np.abs(in_g).max(), np.abs(response).max()])
    np.testing.assert_allclose([*each, mean], [*spectra, np.mean(spectra, axis=0)], rtol=3e-3)
    np.testing.assert_allclose(ratio, mean / target, rtol=2e-3)
    assert [row[:2] for row in rows_of(page, "other damping")] == [["X", "2"], ["X", "10"], ["X", "20"]]


def test_simulated_records_and_the_assumptions_are_described(suite):
    page = page_of(suite)
    written = words_of(page.body)
    for expected in ("No. 1–3: simulated by the stochastic method", "is no recording", "The scenario is assumed."):
        assert expected in written
    assert "Records by origin: 3 simulated." in words_of(page.find_class("banner")[0])
    assert "simulated by giatoc" in written and "serves a plane model only" in written
    assert rows_of(page, "The records")[0][2:] == ["6.2 Mw", "20.0 Rrup", "260", "simulated"]


def test_a_checked_file_is_listed_with_what_stated_its_unit_step_and_factor(suite):
    source = SeriesSource("gm [1].txt", "cm/s2", "option", "file", "sheet")
    series = Series("X", Motion(np.sin(np.arange(400.0) ** 2), 0.02), 1.5, source=source)
    # Read back from a file, a generated record has its method but none of its parameters.
    record = Record(Metadata(origin="generated"), {}, Derivation("wavelet"))
    page = page_of(replace(changed(suite, SuiteRecord(record, (series,))), kind="checked"))
    [row] = rows_of(page, "How each file was read")
    assert row[1:5] == ["gm [1].txt", "cm/s² (given for all files)", "0.02 (in the file)", "1.5 (given for this file)"]
    assert "None" not in words_of(page.body)


def office_template(marker=True, as_dotx=False):
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.left_margin, page.right_margin = Mm(210), Mm(40), Mm(30)
    document.styles["Heading 1"].font.size = Pt(21)
    for name in ("List Bullet", "Caption", "Subtitle"):
        document.styles[name].delete()
    cover = document.add_paragraph("Công trình: {{buil")
    cover.add_run("ding}}").bold = True
    cover.add_run(" {{ Date }} {{other}}")
    page.header.paragraphs[0].text = "CÔNG TY X – {{project}}"
    page.footer.paragraphs[0].text = "Hà Nội"
    if marker:
        document.add_paragraph("{{report}}")
        document.add_paragraph("Nơi nhận")
    saved, retyped = io.BytesIO(), io.BytesIO()
    document.save(saved)
    with zipfile.ZipFile(saved) as given, zipfile.ZipFile(retyped, "w") as copy:
        for name in given.namelist():
            copy.writestr(name, given.read(name).replace(b".document.main", b".template.main"))
    return (retyped if as_dotx else saved).getvalue()


@pytest.mark.parametrize("marker", [True, False])
def test_an_offices_template_keeps_its_page_styles_and_text(marker, suite):
    template = Attachment("mau.dotx", office_template(marker, as_dotx=marker))
    document = docx.Document(io.BytesIO(files_of(suite, "vi", title_block=BLOCK, template=template)["report.docx"]))
    cover, title, *_, last = document.paragraphs
    assert cover.text == f"Công trình: {HOSTILE} 04/03/2026 {{{{other}}}}" and title.text == "Thuyết minh tính toán"
    assert (last.text == "Nơi nhận", bool(title.paragraph_format.page_break_before)) == (marker, not marker)
    [page] = document.sections
    assert page.header.paragraphs[0].text == "CÔNG TY X – Khu Thanh Xuân"
    assert page.footer.paragraphs[0].text == "Hà Nội" and headline(suite).vi in page.footer.paragraphs[1].text
    assert document.styles["Heading 1"].font.size == Pt(21)
    assert [shape.width.mm for shape in document.inline_shapes] == pytest.approx([140] * 4, abs=0.1)
    used = {each.get(qn("w:val")) for each in document.element.iter(qn("w:pStyle"))}
    assert used <= {style.style_id for style in document.styles}


@pytest.mark.parametrize("content", [b"", b"\xd0\xcf\x11\xe0 an old .doc", b"PK\x05\x06" + bytes(18)])
def test_what_is_no_word_document_is_refused_before_any_work(content):
    with pytest.raises(InputError, match="--template is not a Word document"):
        Delivery(template=Attachment("mau.docx", content))


def test_the_options_fill_the_title_block_and_an_export_keeps_the_names_but_not_the_signers(suite, giatoc, tmp_path):
    write_suite(suite, tmp_path / "in", Delivery(report=False))
    given = ("--project", "P", "--building", "B", "--suite-name", "S", "--prepared-by", "A", "--checked-by", "C")
    giatoc("export", tmp_path / "in", *given, "--date", "4/3/2026", "--no-report", "--out", tmp_path / "a.zip")
    block = TitleBlock("P", "B", "S", datetime.date(2026, 3, 4), "A", "C")
    assert stored_delivery(tmp_path / "a.zip") == Delivery(report=False, title_block=block)
    giatoc("export", tmp_path / "a.zip", "--no-report", "--out", tmp_path / "b")
    assert stored_delivery(tmp_path / "b").title_block == TitleBlock("P", "B", "S")
    outcome = giatoc("export", tmp_path / "in", "--date", "3/31/2026", "--out", tmp_path / "c")
    assert outcome.status == 2 and "--date" in outcome.err
