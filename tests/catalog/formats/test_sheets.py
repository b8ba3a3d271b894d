import io

import openpyxl
import pytest

from catalog.formats.agencies.peer_report import is_peer_report, read_peer_report
from catalog.formats.common.reading import SourceFile
from catalog.formats.sheets.sheet import read_sheet
from catalog.formats.sheets.writing import write_sheet
from engine.errors import InputError

COLUMNS = {"file": ["Tệp"], "event": ["Trận động đất"], "rrup": ["Khoảng cách"]}
ROWS = [("a.txt", "Điện Biên", 19.5), ("b.txt", "Friuli, Italy", 1.234), ("c.txt", None, None)]
CLEAN = 'Tệp,Trận động đất,Khoảng cách (km)\na.txt,Điện Biên,19.5\nb.txt,"Friuli, Italy",1.234\nc.txt,,\n'
SEMICOLONS = (
    "Tệp;Trận động đất;Khoảng cách (km)\r\na.txt;Điện Biên;19,5\r\nb.txt;Friuli, Italy;1,234\r\nc.txt;;\r\n;;\r\n"
)
REPORT = (
    "-- PEER Ground Motion Database Time Series Search Report -- NGA-West2 --\n\n -- Summary of Metadata --\n"
    "Result ID, Record Sequence Number, Tp-Pulse Period (sec), Earthquake Name, Year, Station Name, Magnitude, "
    "Mechanism, Rjb (km), Rrup (km), Vs30 (m/sec), Lowest Useable Frequency (Hz), Horizontal-1 Acc. Filename, "
    "Horizontal-2 Acc. Filename, Vertical Acc. Filename\n"
    '1, 7, -, "Invented_ Valley", 2001, "Town Hall", 6.1, strike slip, 9.5, 10.25, -999, 0.25, A.AT2, B.AT2 , -\n'
    "\n -- Scaled Spectra --\nPeriod (sec),RSN-7 Horizontal-1 pSa (g)\n0.01,0.06\n"
)


def rows_of(content):
    sheet = read_sheet(SourceFile("s", content.encode() if isinstance(content, str) else content), COLUMNS, ["file"])
    return [(row.text("file"), row.text("event"), row.number("rrup")) for row in sheet.rows], sheet.units["rrup"]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        "Danh sách bản ghi;;\r\n;;\r\n" + SEMICOLONS,
        "sep=;\n" + SEMICOLONS,
        SEMICOLONS.replace(";", "\t").encode("utf-16"),
        SEMICOLONS.replace("ệ", "ê\u0323")
        .replace("ậ", "â\u0323")
        .replace("ộ", "ô\u0323")
        .replace("ấ", "â\u0301")
        .replace("ả", "a\u0309")
        .encode("cp1258"),
        CLEAN.replace("Tệp,Trận động đất,Khoảng cách (km)", "FILE,Event,rrup_km"),
        CLEAN.replace(" (km)\n", "\n-,-,km\n"),
        CLEAN.replace("(km)", "（km）"),
        write_sheet(["Tệp", "event", "Rrup (km)"], ROWS, "csv"),
        write_sheet(["Tệp", "event", "Rrup (km)"], ROWS, "xlsx"),
    ],
    ids=range(11),
)
def test_a_sheet_reads_the_same_however_it_was_saved(content):
    assert rows_of(content) == (ROWS, "km")


def test_one_stray_byte_spoils_one_letter_only():
    rows, _ = rows_of(CLEAN.encode().replace(b"Italy", b"It\xe1ly"))
    assert [event for _, event, _ in rows] == ["Điện Biên", "Friuli, It\ufffdly", None]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("file\trrup\na\t1.234\n", "Line 2: .*ambiguous"),
        ("file,rrup\na,about 5\n", 'Line 2: "about 5" in column "rrup" is not a number'),
        ("file,rrup\na,19,5\n", "Line 2: 3 cells stand under 2 headings"),
        ('file,rrup\n"a,1\nb,2\n', "Line 2: a quotation mark is never closed"),
        ("file,Tệp,rrup\na,b,1\n", "mean the same"),
        ("event,rrup\na,1\n", 'No column is headed "Tệp"'),
        (write_sheet(["file"], [], "xlsx")[:-50], "damaged"),
        (b"\xd0\xcf\x11\xe0" + "Workbook".encode("utf-16-le"), r"old Excel \(\.xls\)"),
    ],
    ids=range(8),
)
def test_faults_are_named(content, message):
    with pytest.raises(InputError, match=message):
        rows_of(content)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_text_is_never_written_as_a_formula_and_comes_back_as_it_was(kind):
    rows = [("=1+1", "@a;=2", -1.5), ("'=3", "-x", 1250.0)]
    content = write_sheet(["file", "event", "rrup"], rows, kind)
    assert rows_of(content)[0] == rows
    if kind == "csv":
        assert b"\n=" not in content and b'"=' not in content
    else:
        assert openpyxl.load_workbook(io.BytesIO(content)).active["A2"].data_type == "s"


@pytest.mark.parametrize(
    "written", [REPORT, REPORT.replace(', "Town Hall"', '," ""Town Hall"""')], ids=["peer", "excel"]
)
def test_peer_report(written):
    source = SourceFile("_SearchResults.csv", written.encode())
    found = read_peer_report(source)
    assert is_peer_report(source)
    assert list(found) == ["a.at2", "b.at2"]
    known = found["a.at2"]
    assert (known.external_id, known.event, known.station) == ("NGA-West2 RSN 7", "Invented, Valley", "Town Hall")
    assert (known.rrup_km, known.vs30_m_s, known.usable_period_s, known.pulse) == (10.25, None, 4, False)
