"""Only the elastic 5 % spectrum is taken as a target."""

import io

import numpy as np
import openpyxl
import pytest

import giatoc as api
from app.values.site.site import Site
from app.workflows.site.target_sheet import read_target
from catalog.formats.common.reading import SourceFile
from catalog.formats.sheets.writing import write_sheet
from engine.errors import InputError

T = np.round(np.arange(0, 4.01, 0.05), 2)
AG, S, TB, TC, TD = 0.1, 1.15, 0.2, 0.6, 2.0
DECAY = TC / np.maximum(T, TC) * TD / np.maximum(T, TD)


def elastic(percent=5):
    plateau = 2.5 * np.sqrt(10 / (5 + percent))
    return AG * S * np.where(T < TB, 1 + T / TB * (plateau - 1), plateau * DECAY)


def design(q):
    return np.where(
        T < TB, AG * S * (2 / 3 + T / TB * (2.5 / q - 2 / 3)), np.maximum(AG * S * 2.5 / q * DECAY, 0.2 * AG)
    )


def sheet(sa, title="", heading="T (s),Sa (g)", first=0):
    rows = "".join(f"{t},{value:.5f}\n" for t, value in zip(T[first:], sa[first:], strict=True))
    return SourceFile("target.csv", f"{title}\n{heading}\n{rows}".encode())


@pytest.mark.parametrize(
    "title",
    [
        "",
        "Elastic design spectrum",
        "5 % damping, 10 % in 50 years",
        "Phổ đàn hồi; tỷ số cản ξ = 0,05; q = 3,9",
        "Q1 tower",
    ],
)
@pytest.mark.parametrize("heading", ["T (s),Sa (g)", "Chu kỳ (s),Se (g)"])
def test_an_elastic_spectrum_is_taken(title, heading):
    assert max(read_target(sheet(elastic(), title, heading)).sa_g) == pytest.approx(2.5 * AG * S)


def test_a_smooth_hazard_spectrum_and_a_table_that_starts_late_are_taken():
    smooth = 0.1 * (1 + 2.6 * T / 0.2 * np.exp(-T / 0.2) * 1.2) / (1 + T**2)
    assert 1.8 < max(read_target(sheet(smooth)).sa_g) / 0.1 < 2.3
    assert read_target(sheet(elastic(), first=30), 0.115).periods_s[0] == 1.5


@pytest.mark.parametrize(
    "sa", [design(3.9), design(2), design(1.5), elastic(10), elastic(7)], ids=["q3.9", "q2", "q1.5", "10", "7"]
)
def test_a_reduced_spectrum_is_refused_by_its_shape_alone(sa):
    for file, pga in ((sheet(sa), None), (sheet(sa, "Elastic, 5 % damping"), None), (sheet(sa, first=2), AG * S)):
        with pytest.raises(InputError, match="elastic spectrum at 5 %"):
            read_target(file, pga)
    assert read_target(sheet(sa), as_is=True).sa_g[-1] == pytest.approx(sa[-1], abs=1e-5)


@pytest.mark.parametrize(
    ("title", "said"),
    [
        ("Design spectrum q = 3.9", "q = 3.9"),
        ("Hệ số ứng xử,1.5", "q = 1.5"),
        ("Phổ thiết kế dùng cho phân tích đàn hồi", "design spectrum"),
        ("10% damped", "10 %"),
        ("Damping ratio: 0.07", "7 %"),
        ("Độ cản (%),10", "10 %"),
    ],
)
def test_what_the_sheet_says_outranks_its_shape(title, said):
    with pytest.raises(InputError, match=said):
        read_target(sheet(elastic(), title), as_is=True)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_column_of_damping_is_read(kind):
    def file(percent):
        rows = [[float(t), percent, float(sa)] for t, sa in zip(T, elastic(), strict=True)]
        return SourceFile(f"t.{kind}", write_sheet(["T (s)", "Damping (%)", "Sa (g)"], rows, kind))

    assert read_target(file(5)).pga_g == pytest.approx(AG * S)
    with pytest.raises(InputError, match="damping of 10 %"):
        read_target(file(10))


def test_of_two_worksheets_neither_is_taken_silently():
    book = openpyxl.Workbook()
    book.active.append(["Notes on the study"])
    for times in (0.4, 1):
        page = book.create_sheet()
        for row in (["T (s)", "Sa (g)"], *zip(T.tolist(), (times * elastic()).tolist(), strict=True)):
            page.append(row)
    book.save(both := io.BytesIO())
    with pytest.raises(InputError, match="Worksheets 2, 3"):
        read_target(SourceFile("t.xlsx", both.getvalue()))
    book.remove(book.worksheets[1])
    book.save(one := io.BytesIO())
    assert read_target(SourceFile("t.xlsx", one.getvalue())).pga_g == pytest.approx(AG * S)


def test_a_vertical_spectrum_is_not_the_horizontal_target():
    shaped = 0.09 * np.where(T < 0.05, 1, 3 * 0.15 / np.maximum(T, 0.15) / np.maximum(T, 1))
    for file in (sheet(shaped), sheet(elastic(), "Phổ đàn hồi theo phương đứng")):
        assert Site(target=read_target(sheet(elastic())), vertical_target=read_target(file)).vertical_target.vertical
        with pytest.raises(InputError, match="--target-z"):
            Site(target=read_target(file))


def test_nothing_lower_is_taken_over_what_the_file_says():
    titled = sheet(elastic(), "Đơn vị: g", "T,Sa")
    assert read_target(titled).pga_g == pytest.approx(AG * S)
    with pytest.raises(InputError, match="not in m/s2"):
        read_target(titled, unit="m/s2")
    with pytest.raises(InputError, match="not agR"):
        read_target(sheet(elastic()), AG)

    def beside(heading, times):
        rows = [[float(t), float(sa), float(sa * times)] for t, sa in zip(T, elastic(), strict=True)]
        return read_target(SourceFile("t.csv", write_sheet(["T (s)", "Sa (g)", heading], rows, "csv")))

    assert beside("Sd (g)", 0.3) == beside("SI (m/s2)", 9.81)
    with pytest.raises(InputError, match="Sa 2475"):
        beside("Sa 2475 (g)", 1.8)


@pytest.mark.parametrize(
    ("name", "heading", "times", "refusal"),
    [
        ("study.csv", "MCE", 1.6, "is higher than"),
        ("study.csv", "Sa x 1.25", 1.25, "is higher than"),
        ("study.csv", "beta", 10, None),
        ("study.csv", "lower", 0.5, None),
        ("mean_surface_spectrum_NOT_FOR_DESIGN.csv", "lower", 0.5, "site response that failed"),
    ],
)
def test_a_higher_column_without_a_unit_and_a_failed_site_response_are_refused(name, heading, times, refusal, tmp_path):
    ordinates = {0: 0.1, 0.2: 0.25, 0.6: 0.25, 1: 0.15, 2: 0.075, 4: 0.01875}
    rows = "".join(f"{period},{sa},{sa * times}\n" for period, sa in ordinates.items())
    (tmp_path / name).write_text(f"T (s),Sa (g),{heading}\n{rows}", encoding="utf-8")
    if refusal:
        with pytest.raises(api.InputError, match=refusal):
            api.read_target(tmp_path / name)
    else:
        assert max(api.read_target(tmp_path / name).sa_g) == pytest.approx(0.25)
