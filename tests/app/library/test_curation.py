import io
import json
from datetime import datetime

import numpy as np
import openpyxl
import pytest

from app.workflows.library import curation
from app.workflows.library.backups import verify
from app.workflows.library.importing import import_records
from app.workflows.library.processing import preview_processing
from app.workflows.library.recordings import Heap
from app.workflows.library.sheets import edit_from_sheet, export_sheet
from catalog.curation.editing import Edit, StaleEditError, field_values
from catalog.formats.common.reading import SourceFile
from engine.errors import InputError
from engine.signals.processing import Processing

SELECT = ("select", "--agr", 0.1, "--ground", "A", "--t1", 0.3, "--count", 3, "--components", 1, "--fill", "none")


@pytest.fixture
def state(stored):
    def read(catalog):
        return {
            name: (
                field_values(record),
                record.id,
                record.flags,
                [c.motion.checksum() for c in record.channels.values()],
            )
            for name, record in stored(catalog).items()
        }

    return read


def edited_sheet(content, **cells):
    book = openpyxl.load_workbook(io.BytesIO(content))
    columns = {cell.value.split(" (")[0]: cell.column for cell in book.active[1]}
    for line in range(2, book.active.max_row + 1):
        for heading, value in cells.get(book.active.cell(line, columns["Name"]).value, {}).items():
            book.active.cell(line, columns[heading]).value = value
    book.save(saved := io.BytesIO())
    return SourceFile("edited.xlsx", saved.getvalue())


@pytest.mark.parametrize(
    "command",
    [
        ("edit", "b", "--set", "vs30=250", "--set", "name=bee", "--set", "Ghi chú=đập", "--set", "magnitude="),
        ("edit", "a", "--set", "event_latitude=20", "--set", "event_time=2001-02-19T22:51:34+07:00"),
        ("edit", "a", "--set", "event=Lai Châu", "--set", "station="),
        ("status", "rejected", "--search", "dien bien"),
        ("tag", "dam,rock", "--all"),
        ("collect", "Tây Bắc", "a", "d"),
        ("delete", "a", "d"),
        ("process", "a", "--highpass", 0.3),
        ("events", "merge", "dien bien", "Thin Toc"),
        ("events", "split", "b", "--name", "Điện Biên, dư chấn"),
        ("stations", "merge", "Tuần Giáo", "Mường Lay"),
        ("stations", "split", "c", "--name", "Tuần Giáo 2"),
    ],
    ids=lambda command: "-".join(command[:2]),
)
def test_every_change_is_logged_and_can_be_undone_and_redone(giatoc, small, state, command):
    before = state(small)
    assert giatoc(*command, "--by", "Lan").status == 0
    after = state(small)
    [action] = curation.list_actions(small, 1)
    assert after != before and action.who == "Lan"
    [undoing, *_] = curation.undo(small, who="Lan")
    assert state(small) == before
    curation.undo(small, undoing.action)
    assert state(small) == after


def test_the_history_has_who_when_and_the_old_value(giatoc, small):
    giatoc("edit", "a", "--set", "magnitude=5,5", "--by", "Lan")
    change = giatoc("history", "a", "--json").json[-1]
    assert (change["who"], change["field"], change["old"], change["new"]) == ("Lan", "magnitude", 5.3, 5.5)
    assert datetime.fromisoformat(change["when"]) >= curation.list_actions(small)[-1].when
    assert "Lan" in giatoc("history").out and "5.3" in giatoc("history", "--action", change["action"]).out


def test_distances_and_flags_follow_an_edit_in_every_record_of_the_earthquake(small, stored):
    curation.set_fields(small, ["b"], {"vs30": 250})
    curation.set_fields(small, ["a"], {"repi": 70})
    curation.set_fields(small, ["a"], {"event_latitude": 20})
    records = stored(small)
    assert records["b"].metadata.repi_km == pytest.approx(222.39, abs=0.01) and records["b"].flags == ()
    assert records["a"].metadata.repi_km == 70, "a stated distance stays"


def test_another_earthquakes_name_moves_only_that_record(small, stored):
    curation.set_fields(small, ["b"], {"event": "thin toc"})
    assert [stored(small)[name].metadata.event for name in "abc"] == ["Điện Biên", "Thin Toc", "Thin Toc"]
    assert stored(small)["b"].metadata.repi_km is None


@pytest.mark.parametrize(
    "values",
    [
        {"magnitude": 65},
        {"vs30": "1,200"},
        {"name": "B"},
        {"name": ""},
        {"status": "fine"},
        {"colour": 1},
        {"year": 1e300},
    ],
)
def test_a_bad_edit_saves_nothing(small, state, values):
    before = state(small)
    with pytest.raises(InputError):
        curation.set_fields(small, ["a"], {"notes": "never saved"} | values)
    assert state(small) == before


@pytest.mark.parametrize(("other", "values"), [("a", {"notes": "first"}), ("b", {"depth_km": 9})])
def test_two_edits_never_overwrite_each_other(small, stored, other, values):
    seen = stored(small)["a"]
    curation.set_fields(small, [other], values)
    with pytest.raises(StaleEditError):
        curation.edit_records(small, [Edit(seen.id, field_values(seen) | {"vs30_m_s": 500}, seen.revision)])
    fresh = stored(small)["a"]
    changes = curation.edit_records(small, [Edit(fresh.id, field_values(fresh) | {"vs30_m_s": 500}, fresh.revision)])
    assert [change.field for change in changes] == ["vs30_m_s"]


def test_an_undo_never_overwrites_a_later_edit(small, stored):
    [first] = curation.set_fields(small, ["a"], {"notes": "first"})
    curation.set_fields(small, ["a"], {"notes": "second"})
    with pytest.raises(InputError, match="changed since"):
        curation.undo(small, first.action)
    curation.undo(small), curation.undo(small)
    assert stored(small)["a"].metadata.notes is None
    with pytest.raises(InputError, match="nothing to undo"):
        curation.undo(small)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_untouched_sheet_changes_nothing(small, kind):
    awkward = {
        "notes": '=1+1; "x"\nsecond line',
        "rrup": 1.234,
        "event_time": "2001-02-19 15:51:34.5",
        "tags": "a b, c",
    }
    curation.set_fields(small, ["a"], awkward | {"usable_period_s": 1 / 0.1625, "pulse": False, "station_code": "007"})
    assert edit_from_sheet(small, SourceFile("s", export_sheet(small, list("abcd"), kind, "vi"))) == ([], [])


def test_a_sheet_is_edited_and_read_back_once(small, stored):
    exported = export_sheet(small, list("abcd"))
    sheet = edited_sheet(exported, a={"Vs30": None, "Depth": 12}, d={"Status": "approved", "Magnitude": 5})
    edit_from_sheet(small, sheet)
    records = stored(small)
    assert (records["a"].metadata.vs30_m_s, records["b"].metadata.depth_km, records["d"].status) == (
        None,
        12,
        "approved",
    )
    with pytest.raises(StaleEditError):
        edit_from_sheet(small, edited_sheet(exported, d={"Magnitude": 6}))
    with pytest.raises(InputError, match="only one value"):
        edit_from_sheet(small, edited_sheet(export_sheet(small, list("ab")), a={"Depth": 5}, b={"Depth": 6}))


def test_an_imports_sheet_can_be_applied_later(giatoc, small, stored, office):
    assert giatoc("edit", "--sheet", office.write("m.csv", "file,Mw,Vs30\nd-000.AT2,5.1,\nb.csv,,320\n")).status == 0
    records = stored(small)
    assert [(records[name].metadata.magnitude, records[name].metadata.vs30_m_s) for name in "bd"] == [
        (5.3, 320),
        (5.1, None),
    ]
    assert "Line 2" in giatoc("edit", "--sheet", office.write("m.csv", "file,Mw\nlost.csv,5\n")).err


def test_tags_are_added_and_removed_whatever_their_case(giatoc, small):
    giatoc("tag", "Đập,rock", "a", "b"), giatoc("tag", "ROCK", "a", "c"), giatoc("tag", "dap", "b", "--remove")
    assert [row["tags"] for row in giatoc("list", "--json").json] == [["Đập", "rock"], ["rock"], ["ROCK"], []]
    assert giatoc("tag", "x").status == 2, "no command changes every record unasked"


def test_merged_spellings_stay_merged_in_later_imports(small, office, stored):
    curation.merge_entries(small, "events", "Điện Biên", ["Thin Toc"])
    import_records(
        small, Heap([office.columns("e.csv", office.shaking(50))]), common={"event": "THIN TOC", "year": 2001}
    )
    assert stored(small)["e"].metadata.event == "Điện Biên"
    assert [(each["records"], each["also"]) for each in curation.list_entries(small, "events")] == [
        (1, []),
        (4, ["Thin Toc"]),
    ]


def test_a_misspelt_earthquake_is_pointed_out(giatoc, small):
    giatoc("events", "split", "b", "--name", "Dien Binh")
    assert giatoc("events", "list").out.count("giatoc events merge") == 1


def test_the_review_queue_puts_doubts_first(giatoc, small):
    giatoc("status", "approved", "a"), giatoc("edit", "c", "--set", "corrected=no")
    assert [row["name"] for row in giatoc("review", "--json").json] == ["c", "d", "b"]


def test_a_record_that_a_saved_suite_uses_cannot_be_destroyed(giatoc, small, tmp_path):
    assert giatoc(*SELECT, "--out", tmp_path / "suite", "--save", "Tower/EQ").status == 0
    used = json.loads((tmp_path / "suite" / "suite.json").read_bytes())["records"][0]["name"]
    for command in (("delete", used), ("delete", "--all"), ("undo", 1)):
        result = giatoc(*command)
        assert result.status == 2 and "Tower/EQ" in result.err
    assert giatoc("verify", "--json").json == {"sound": True, "records": 4, "faults": []}


def test_a_deleted_record_comes_back_to_the_catalog_as_it_is_now(small, office, stored):
    [deletion] = curation.delete_records(small, ["c"])
    copy = office.columns("copy.csv", 2 * office.shaking(2))
    import_records(small, Heap([copy]), common={"event": "Thin Toc", "year": 2001})
    curation.undo(small, deletion.action)
    assert stored(small)["c"].family_id == stored(small)["copy"].family_id
    assert [each["records"] for each in curation.list_entries(small, "events") if each["name"] == "Thin Toc"] == [2]
    assert verify(small).faults == []


def test_a_mistake_is_forgotten_with_the_import_that_made_it(empty, office, stored):
    heap = Heap([office.columns("e.csv", office.shaking(50))])
    import_records(empty, heap, common={"event": "Sơn La", "depth": 120})
    curation.undo(empty)
    import_records(empty, heap, common={"event": "Sơn La", "depth": 12})
    assert stored(empty)["e"].metadata.depth_km == 12


def test_an_uncorrected_record_is_selected_only_once_processed(giatoc, small, office, stored, tmp_path):
    giatoc("status", "withdrawn", "c"), giatoc("status", "rejected", "d"), giatoc("edit", "b", "--set", "event=")
    giatoc("import", office.columns("raw.csv", office.shaking(50) + 0.004), "--set", "corrected=no")
    assert giatoc(*SELECT, "--out", tmp_path / "refused").status == 1
    raw = stored(small)["raw"]
    assert giatoc("process", "raw", "--dry-run").status == 0 and len(stored(small)) == 5
    assert giatoc("process", "raw", "--highpass", 0.2, "--lowpass", 25, "--json").json["name"] == "raw_v2"
    assert giatoc(*SELECT, "--out", tmp_path / "suite").status == 0
    records = stored(small)
    new = records["raw_v2"]
    assert {"drift", "uncorrected"} <= set(raw.flags) - set(new.flags)
    assert (new.version, new.family_id, new.derivation.parent_id) == (2, raw.family_id, raw.id)
    assert (new.metadata.usable_period_s, new.derivation.parameters["lowpass_hz"]) == (4.0, 25)
    assert records["raw"].channels["H1"].motion.checksum() == raw.channels["H1"].motion.checksum()
    preview = preview_processing(raw, Processing(highpass_hz=0.2, lowpass_hz=25))
    np.testing.assert_array_equal(preview.channels["H1"].motion.acceleration, new.channels["H1"].motion.acceleration)
    assert giatoc("process", "raw", "--json").json["name"] == "raw_v3"
    assert giatoc("process", "raw", "--json").json["outcome"] == "present"
    assert "raw_v2 was made from it" in giatoc("delete", "raw").err
