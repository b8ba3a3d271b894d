from datetime import datetime

import openpyxl
import pytest

from app.workflows.library.browsing import list_records
from app.workflows.library.importing import blank_sheet, import_records, preview_import
from app.workflows.library.recordings import Heap
from catalog.formats.common.reading import SourceFile
from catalog.formats.sheets.fields import FIELDS
from catalog.formats.sheets.metadata import read_statements
from catalog.formats.sheets.writing import write_sheet
from catalog.model.filters import Filters
from engine.errors import InputError

VIETNAMESE = [
    ["Tên tệp", "Đơn vị", "Bước thời gian (s)", "Trận động đất", "Ngày", "Độ lớn (Mw)", "Độ sâu (km)", "Vĩ độ chấn tâm",
     "Kinh độ chấn tâm", "Trạm", "Vĩ độ trạm", "Kinh độ trạm", "Vs30 (m/s)", "Cơ cấu chấn tiêu", "Trạng thái"],
    ["db.txt", "gal", "0,01", "Điện Biên", "19/02/2001 15:51", "5,3", "12", "21", "103", "Tuần Giáo", "21,5", "103",
     "300", "trượt bằng", "đã duyệt"],
]  # fmt: skip


def records_in(*files, **options):
    return {each.record.name: each.record for each in preview_import(Heap(files, **options)).candidates}


def saved_as(kind):
    if kind == "xlsx":
        return write_sheet(VIETNAMESE[0], VIETNAMESE[1:], "xlsx")
    separator = "\t" if kind == "utf-16" else ";"
    return ("BẢNG THÔNG TIN\r\n\r\n" + "".join(separator.join(row) + "\r\n" for row in VIETNAMESE)).encode(kind)


@pytest.mark.parametrize("kind", ["utf-8-sig", "utf-16", "xlsx"])
def test_a_vietnamese_sheet_gives_unit_step_and_metadata(office, empty, stored, kind):
    file = office.bare("db.txt", 500 * office.shaking(1))
    summary = import_records(empty, Heap([file], metadata=SourceFile("bảng", saved_as(kind))))
    record = stored(empty)["db"]
    found = record.metadata
    assert summary.warnings == []
    assert record.channels["H1"].motion.pga == pytest.approx(1.0)
    assert (found.magnitude, found.magnitude_scale, found.mechanism) == (5.3, "Mw", "strike-slip")
    assert (found.event_time, found.year, record.status) == (datetime(2001, 2, 19, 15, 51), 2001, "approved")
    # Half a degree of latitude is 55.6 km.
    assert (found.repi_km, found.rhyp_km) == pytest.approx((55.6, (55.6**2 + 12**2) ** 0.5), abs=0.01)
    assert list_records(empty, Filters(search="dien bien"))["ground_type"].to_pylist() == ["C"]


@pytest.mark.parametrize(("kind", "language"), [("csv", "en"), ("xlsx", "vi")])
def test_the_blank_sheet_lists_the_files_and_is_understood_whole(office, kind, language):
    office.bare("sub/a.txt", office.shaking(1))
    [row], warnings = read_statements(SourceFile("blank", blank_sheet([office.folder], kind, language)))
    assert (row.file, row.values.keys(), warnings) == ("sub/a.txt", FIELDS.keys(), [])


def test_the_given_sheet_outranks_the_one_beside_which_outranks_the_header(office):
    paths = office.recording("site", 1)
    office.write("metadata.csv", "file,station,Mw,Vs30\nsite,Beside,6.0,200\n")
    given = SourceFile("given.csv", b"file,Ms\nSITE-090.at2,6.4\n")
    found = records_in(*paths, metadata=given)["site"].metadata
    assert (found.event, found.station, found.vs30_m_s) == ("Test Valley-01", "Beside", 200)
    assert (found.magnitude, found.magnitude_scale) == (6.4, "Ms")


def test_rows_find_their_files_by_path(office):
    office.columns("north/x.csv", office.shaking(1)), office.columns("south/x.csv", office.shaking(2))
    office.write("metadata.csv", "file,name,colour\nnorth\\x.csv,N,red\nsouth/x.csv,S,blue\nlost.csv,L,\n")
    preview = preview_import(Heap([office.folder]))
    assert {each.files: each.record.name for each in preview.candidates} == {
        ("heap/north/x.csv",): "N",
        ("heap/south/x.csv",): "S",
    }
    assert ['"colour"' in preview.warnings[0].en, "line 4, lost.csv" in preview.warnings[1].en] == [True, True]


def test_a_sheet_joins_files_whose_names_tell_nothing(office):
    for seed, name in enumerate(("one", "two", "three")):
        office.columns(f"{name}.csv", office.shaking(seed, peak=0.1 * (1 + seed)))
    office.write("metadata.csv", "file,name,thành phần\none,DB,đứng\ntwo,DB,H2\nthree,DB,H1\n")
    peaks = {role: round(each.motion.pga / 9.81, 1) for role, each in records_in(office.folder)["DB"].channels.items()}
    assert peaks == {"H1": 0.3, "H2": 0.2, "V": 0.1}


@pytest.mark.parametrize(
    ("heading", "cells", "said"),
    [
        ("Mw", ("65", ""), "Line 2: magnitude must be from"),
        ("Mw", ("six", ""), "Line 2"),
        ("Mw", ("6.1", "6.4"), "Lines 2 and 3"),
        ("date", ("02/03/2001", ""), "day or its month"),
        ("mechanism", ("sideways", ""), "strike-slip"),
    ],
)
def test_a_bad_row_refuses_its_whole_recording_and_no_other(office, heading, cells, said):
    office.recording("site", 1), office.columns("other.csv", office.shaking(9))
    office.write("metadata.csv", f"file,{heading}\nsite-000.AT2,{cells[0]}\nsite-090.AT2,{cells[1]}\n")
    preview = preview_import(Heap([office.folder]))
    assert [each.record.name for each in preview.candidates] == ["other"]
    assert len(preview.refused) == 3 and said in preview.refused[0].reason.en


def test_null_codes_are_unknown_and_units_are_converted_or_refused():
    [row], _ = read_statements(
        SourceFile("s", b"file,Mw,Vs30 (km/s),Rrup (m),Rjb,station\na,-999,0.4,1500,-999.0,N/A\n")
    )
    assert {key: value for key, value in row.values.items() if value is not None} == {"vs30_m_s": 400, "rrup_km": 1.5}
    with pytest.raises(InputError, match="must be in km"):
        read_statements(SourceFile("s", b"file,Rrup (miles)\na,10\n"))


def test_a_distance_of_no_kind_is_not_guessed():
    [row], [warning] = read_statements(SourceFile("s", "Tệp,Khoảng cách (km)\na,10\n".encode()))
    assert row.values == {} and "Rrup, Rjb" in warning.en


@pytest.mark.parametrize(
    "cells",
    [
        ("06/05/1976,20:00:12", "16/01/1995,"),
        ("5/6/1976 8:00:12 PM,", "1/16/1995,"),
        ("6 May 1976,20:00:12", "16-Jan-1995,"),
        ("27886,20:00:12", "34715,"),
        ("1976-05-07T03:00:12+07:00,", "1995/1/16,"),
    ],
)
def test_dates_are_read_as_spreadsheets_save_them(cells):
    rows, _ = read_statements(SourceFile("s", "file,depth,Ngày,Giờ\na,5.1 km,{}\nb,9,{}\n".format(*cells).encode()))
    assert [row.values["event_time"] for row in rows] == [datetime(1976, 5, 6, 20, 0, 12), datetime(1995, 1, 16)]
    assert rows[0].values["depth_km"] == 5.1


def test_the_manuals_walk_through_a_vietnamese_recording(giatoc, office, empty, stored):
    for seed, component in enumerate(("NS", "EW", "UD")):
        office.bare(f"TG_{component}.txt", 500 * office.shaking(seed) + 2)
    file = office.folder / "metadata.xlsx"
    assert giatoc("sheet", file, "--files", office.folder, "--lang", "vi").status == 0
    book = openpyxl.load_workbook(file)
    columns = {cell.value: cell.column for cell in book.active[1]}
    every_row = {"Đơn vị": "gal", "Bước thời gian (s)": 0.01}
    for line, cells in enumerate(({"Trận động đất": "Điện Biên", "Độ lớn": 5.3, "Đã hiệu chỉnh": "không"}, {}, {}), 2):
        for heading, value in (every_row | cells).items():
            book.active.cell(line, columns[heading], value)
    book.save(file)
    assert giatoc("sheet", file).status == 2, "a filled sheet is not overwritten"
    assert "Added TG (H1, H2, V): drift, uncorrected" in giatoc("import", office.folder).out
    giatoc("process", "TG", "--highpass", 0.2, "--lowpass", 25), giatoc("status", "approved", "TG_v2")
    record = stored(empty)["TG_v2"]
    assert (record.status, record.metadata.event, record.metadata.corrected) == ("approved", "Điện Biên", True)
