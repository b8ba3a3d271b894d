import csv
from collections import Counter

import numpy as np
import openpyxl
import pytest

import giatoc as api
from app.workflows.library.importing import preview_import
from catalog.formats.common.reading import SourceFile
from catalog.model.metadata import Metadata
from catalog.sources.flatfiles import is_flatfile
from catalog.sources.matching import FlatfileMetadata
from engine.site.target import CodeSpectrum
from engine.units import G
from tests.app.sources.mirror import ESM_PERIODS, esm_file, esm_row, shaking, table

SITE = ("--agr", 0.1, "--ground", "C", "--t1", 1, "--edition", 2012)
TARGET_G = CodeSpectrum(0.1, "C").acceleration(ESM_PERIODS) / G


def nga_row(number, event, tilt=0.0, factor=2.0, **cells):
    row = {"Record Sequence Number": number, "EQID": event, "Earthquake Name": f"Quake {event}", "YEAR": 1994}
    row |= {"MODY": 117, "HRMN": 1231, "Station Name": f"Station, {number}", "Earthquake Magnitude": 6.7}
    row |= {"Mechanism Based on Rake Angle": 3, "ClstD (km)": 17.5, "Vs30 (m/s) selected for analysis": -999}
    row |= {"Lowest Usable Freq - H1 (Hz)": 0.125, "Lowest Usable Freq - H2 (H2)": 0.25, "Late S-trigger": -999}
    sa = TARGET_G * np.power(ESM_PERIODS, tilt) / factor
    return row | {f"T{period:.3f}S": value for period, value in zip(ESM_PERIODS, sa, strict=True)} | cells


@pytest.fixture
def shortlist(giatoc, empty, tmp_path):
    def run(rows, *options):
        path = tmp_path / "flatfile.csv"
        path.write_bytes(rows if isinstance(rows, bytes) else table(rows, ","))
        return giatoc("shortlist", path, *SITE, *options)

    return run


def test_the_best_shapes_come_first_and_unusable_records_never(shortlist):
    rows = [
        nga_row(1, 1, tilt=0.3),
        nga_row(2, 2),
        nga_row(3, 3, tilt=0.1),
        nga_row(4, 4, factor=40),
        nga_row(5, 5, **{"Earthquake Magnitude": 4.5}),
        nga_row(6, 6, **{"Lowest Usable Freq - H2 (H2)": 0.625}),
        nga_row(7, 7, **{"T1.000S": -999}),
        nga_row(8, 8, **{"Late S-trigger": "Y"}),
    ]
    found = shortlist(rows, "--json").json
    assert [(each["id"], each["suits"]) for each in found] == [(2, True), (3, True), (5, False), (1, True), (4, False)]
    assert (found[0]["scale_factor"], found[0]["misfit"]) == pytest.approx((2, 0), abs=1e-9)
    # A tilt is a straight line in ln T, whose spread over a decade is known.
    assert found[3]["misfit"] == pytest.approx(0.3 * np.log(10) / np.sqrt(12), rel=0.04)
    assert shortlist(rows).out.splitlines()[-1] == "2,3,5,1,4"
    assert [each["id"] for each in shortlist(rows, "--scale", "10:50", "--json").json] == [4]
    assert [each["id"] for each in shortlist(rows, "--magnitude", ":5", "--json").json] == [5]


def test_the_list_is_spread_over_earthquakes(shortlist):
    rows = [nga_row(number, 1 if number < 7 else number, tilt=number / 100) for number in range(1, 10)]
    for options, expected in ((("--count", 4), [1, 2, 7, 8]), (("--count", 6), [1, 2, 3, 7, 8, 9])):
        assert [each["id"] for each in shortlist(rows, *options, "--json").json] == expected
    assert [each["id"] for each in shortlist(rows, "--max-per-event", 1, "--json").json] == [1, 7, 8, 9]


def test_a_flatfile_as_a_spreadsheet_saves_it(giatoc, shortlist, tmp_path):
    rows = [nga_row(1, 1, tilt=0.2), nga_row(2, 2)]
    expected = shortlist(rows, "--json").json
    commas = [{key: str(cell).replace(".", ",") for key, cell in row.items()} for row in rows]
    assert shortlist(table(commas).decode().replace("\n", "\r\n").encode("utf-16"), "--json").json == expected
    book = openpyxl.Workbook()
    for cells in (["NGA-West2, RotD50"], list(rows[0]), *(list(row.values()) for row in rows)):
        book.active.append(cells)
    book.save(tmp_path / "flatfile.xlsx")
    assert [each["id"] for each in giatoc("shortlist", tmp_path / "flatfile.xlsx", *SITE, "--json").json] == [2, 1]


@pytest.mark.parametrize(
    ("content", "options", "status", "said"),
    [
        (b"", (), 2, "no flatfile"),
        (b"T,Sa\n0,1\n", (), 2, "no flatfile"),
        (b"Record Sequence Number,Earthquake Magnitude\n1,6\n", (), 2, "no spectra"),
        ([nga_row(1, 1)], ("--duration", "5:"), 2, "--duration"),
        ([nga_row(1, 1)], ("--vs30", "100:"), 1, "0 pass the filters"),
    ],
)
def test_a_shortlist_that_cannot_be_made_says_why(shortlist, content, options, status, said):
    outcome = shortlist(content, *options)
    assert outcome.status == status and said in outcome.err


def test_a_flatfile_describes_an_import_whose_records_then_leave_the_list(giatoc, shortlist, empty, tmp_path):
    folder = tmp_path / "download"
    folder.mkdir()
    peer, esm = [nga_row(1, 1), nga_row(2, 2)], [esm_row(1, code, 50 * G * TARGET_G) for code in ("AAA", "BBB")]
    for name in ("RSN1_QUAKE_STA000", "RSN99_QUAKE_OUT000"):
        head = f"PEER NGA STRONG MOTION DATABASE RECORD\nQuake, 1/17/1994, {name}, 0\n"
        head += "ACCELERATION TIME SERIES IN UNITS OF G\nNPTS= 1200, DT= .0100 SEC\n"
        (folder / f"{name}.AT2").write_text(head + "".join(f"{x:.7E}\n" for x in shaking(name, 0.1)), encoding="ascii")
    name, content = esm_file(esm[0], "HNE")
    (tmp_path / name).write_text(content, encoding="ascii")
    found = []
    for rows, files, left in ((peer, folder, 2), (esm, tmp_path / name, "IT-2001-0001.IT.BBB")):
        assert len(shortlist(rows, "--json").json) == 2
        found.append(giatoc("import", files, "--metadata", tmp_path / "flatfile.csv", "--json").json)
        assert [each["id"] for each in shortlist(rows, "--json").json] == [left]
    assert "no row for 1 recording(s)" in found[0]["warnings"][-1] and "RSN99" in found[0]["warnings"][-1]
    first, second = (each.metadata for each in api.get_records(empty, [each["added"][0]["id"] for each in found]))
    assert (first.magnitude, first.mechanism, first.rrup_km, first.vs30_m_s) == (6.7, "reverse-oblique", 17.5, None)
    assert (first.usable_period_s, str(first.event_time)) == (4, "1994-01-17 12:31:00")
    assert (second.magnitude, second.magnitude_scale, second.vs30_m_s, second.mechanism) == (6, "Mw", 450, "normal")


def test_a_date_that_a_spreadsheet_rewrote_is_not_guessed():
    flatfile = FlatfileMetadata(SourceFile("esm.csv", table([esm_row(1, "AAA", event_time="3/1/2001 10:20")])))
    header = Metadata(station_code="AAA")
    found = flatfile.describe(header, ["IT.AAA..HNE.D.IT-2001-0001.ACC.MP.ASC"])
    assert (found.magnitude, found.event_time) == (6, None) and not flatfile.doubts()
    assert flatfile.describe(header, ["renamed.ASC"]) == header and flatfile.doubts()


def test_a_sheet_that_names_its_files_is_no_flatfile():
    rows = [nga_row(1, 1), nga_row(1, 1, File="a.AT2")]
    assert [is_flatfile(SourceFile("sheet.csv", table([row]))) for row in rows] == [True, False]


def test_a_real_flatfile_describes_real_peer_files_as_their_own_sheet_does(shared):
    files = [SourceFile(path.name, path.read_bytes()) for path in sorted(shared.glob("records/peer/RSN1?[69]_*"))]
    by_flatfile, by_sheet = (
        [each.record.metadata for each in preview_import(api.Heap(files, metadata=shared / sheet)).candidates]
        for sheet in ("records/sources/nga_w2_selected.csv", "records/peer/metadata.csv")
    )
    listed = [pair for pair in zip(by_flatfile, by_sheet, strict=True) if pair[0].magnitude]
    assert len(listed) >= 4
    for found, expected in listed:
        for key in ("external_id", "magnitude", "mechanism", "rrup_km", "rjb_km", "vs30_m_s"):
            assert getattr(found, key) == getattr(expected, key)


def test_real_shortlists_fit_clearly_better_than_a_random_draw(giatoc, empty, shared):
    """Judged on RotD50, which the ranking does not use, at the flatfile's own periods."""
    path = shared / "records/sources/esm_webservice_1607_rows.csv"
    periods = np.array([0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.6, 2])
    with path.open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["rotd50_t1_000"] and float(row["mw"] or 0) >= 5]
    gaps = {
        f"{row['esm_event_id']}.{row['network_code']}.{row['station_code']}": np.log(
            100
            * CodeSpectrum(0.1, "C").acceleration(periods)
            / [float(row[f"rotd50_t{t:.3f}".replace(".", "_")]) for t in periods]
        )
        for row in rows
    }
    found = giatoc("shortlist", path, *SITE, "--magnitude", "5:", "--json").json
    judged = [each for each in found if each["id"] in gaps]
    assert len(found) == 40 and max(Counter(each["event_id"] for each in found).values()) <= 10
    assert np.mean([gaps[each["id"]].std() for each in judged]) < 0.7 * np.mean([gap.std() for gap in gaps.values()])
    assert [each["scale_factor"] for each in judged] == pytest.approx(
        [np.exp(gaps[each["id"]].mean()) for each in judged], rel=0.25
    )


@pytest.mark.parametrize("name", ["esm_sa_flatfile_2018.csv", "esm_webservice_9_rows.csv", "nga_w2_selected.csv"])
def test_each_real_flatfile_is_read(giatoc, catalog, shared, name):
    found = giatoc("shortlist", shared / "records/sources" / name, *SITE, "--count", 5, "--json").json
    assert len(found) == 5 and all(each["magnitude"] and each["distance_km"] and each["year"] for each in found)
