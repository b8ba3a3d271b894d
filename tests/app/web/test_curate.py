"""The librarian's work, in a browser."""

import io
import zipfile

import pytest

from app.workflows.library.browsing import get_records
from app.workflows.library.curation import set_fields
from app.workflows.library.importing import import_records
from app.workflows.library.password import set_password
from app.workflows.library.recordings import Heap
from app.workflows.suites.saved_suites import list_suites
from catalog.formats.common.reading import SourceFile
from catalog.store.database import Catalog
from tests.app.sources.mirror import add_slammer_pair
from tests.app.web.browsing import serving
from tests.app.web.samples import shaking, upload_of

pytestmark = pytest.mark.xdist_group("web")

STATED = "dt = 0.01 s\na (cm/s2)\n"


def stored(catalog, name, seed, **fields):
    heap = Heap([SourceFile(f"{name}.txt", upload_of("", shaking(seed), STATED)["buffer"])])
    return import_records(catalog, heap, common=fields).records[0]


def test_typed_metadata_outlasts_a_new_unit_a_reload_and_a_quick_click(office, visit):
    catalog, librarian = Catalog(office[1]), visit(office[0], "curate")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("Điện Biên.txt", upload_of("", shaking(2), STATED)["buffer"])
        archive.writestr("Bắc Yên.txt", upload_of("", shaking(3))["buffer"])
    librarian.upload("heap", {"name": "heap.zip", "mimeType": "application/zip", "buffer": packed.getvalue()})
    assert "state no unit" in librarian.notice("info")
    librarian.edit_cell(column=2, typed="5,3")
    librarian.choose("heap_all_unit", "gal")
    librarian.type("heap_all_dt", "0,01")
    librarian.reload()
    librarian.start_cell(column=2, typed="4,8")
    librarian.button("import").click()
    assert "2 added" in librarian.notice("good")
    librarian.widget("heap").locator("input[type=file]").wait_for(state="attached")
    assert not librarian.page.locator(".notice.bad").count()
    other, record = get_records(catalog, ["bac yen", "dien bien"])
    assert (record.status, record.metadata.magnitude, other.metadata.magnitude) == ("unreviewed", 5.3, 4.8)
    assert other.channels["H1"].motion.pga == pytest.approx(1)

    librarian.click("curation_task", "Review and edit")
    librarian.choose("reviewed", record.name)
    set_fields(catalog, [record.id], {"magnitude": 5.4})
    librarian.click("to_approved")
    assert "has been changed since" in librarian.notice("bad")
    librarian.click("reload")
    librarian.click("to_approved")
    assert "Approved" in librarian.notice("good")
    [record] = get_records(catalog, [record.id])
    assert (record.status, record.metadata.magnitude) == ("approved", 5.4)

    librarian.click("curation_task", "History and undo")
    librarian.page.get_by_role("button", name="Undo", exact=True).click()
    assert "was undone" in librarian.notice("good", "undone")
    assert get_records(catalog, [record.id])[0].status == "unreviewed"


def test_a_raw_record_is_processed_rather_than_approved(office, visit):
    catalog = Catalog(office[1])
    raw = stored(catalog, "raw", 4, corrected="no")
    librarian = visit(office[0], "curate", curation_task="review", reviewed=raw.id)
    assert librarian.button("to_approved").is_disabled()
    librarian.click("raw", "Process it")
    librarian.click("process_way", "By hand")
    librarian.type("highpass", "0,2")
    librarian.click("process")
    assert "the original stays" in librarian.notice("good", "Saved")
    assert get_records(catalog, [f"{raw.name}_v2"])[0].metadata.usable_period_s == pytest.approx(4)


def test_earthquakes_are_merged_and_the_catalog_is_backed_up(office, visit):
    catalog = Catalog(office[1])
    ids = [stored(catalog, f"tg{n}", n, event=name, year=1983).id for n, name in ((5, "Tuan Giao"), (6, "Tuan Gioa"))]
    librarian = visit(office[0], "curate", curation_task="merge")
    with librarian.redrawn():
        librarian.page.locator('[class*="st-key-suggested_"] button:visible').first.click()
    librarian.click("merge")
    assert "Merged into" in librarian.notice("good")
    librarian.click("curation_task", "Back up")
    librarian.click("backup")
    copy = Catalog(librarian.download("backup_file", redraws=False))
    assert {each.metadata.event for each in get_records(copy, ids)} == {"Tuan Giao"}


def test_a_collection_is_fetched_only_after_its_terms_are_shown(office, mirror, visit):
    add_slammer_pair(mirror, "AAA")
    librarian = visit(office[0], "curate", curation_task="fetch", fetch_source="slammer")
    assert not mirror.asked
    librarian.click("fetch_plan")
    assert mirror.url in librarian.notice("info", "1 recording(s)") and not mirror.downloads()
    librarian.click("fetch")
    assert "1 added" in librarian.notice("good")
    assert sorted(get_records(Catalog(office[1]), ["AAA"])[0].channels) == ["H1", "H2"]


def test_on_the_network_changes_need_the_password(catalog, visit, giatoc, tmp_path):
    site = ("--agr", 0.1, "--ground", "C", "--t1", 1, "--count", 3)
    assert giatoc("select", *site, "--out", tmp_path / "out", "--no-report", "--save", "A/B").status == 0
    with serving(catalog.path, "0.0.0.0") as address:
        stranger = visit(address, "curate")
        assert "Curation is off" in stranger.notice("bad")
        set_password(catalog, "mật khẩu dài")
        stranger.go("Saved suites")
        stranger.click_row("B")
        stranger.expand("Remove this suite")
        stranger.click("sure_1")
        stranger.click("remove_suite_1")
        assert "needs the librarian's password" in stranger.notice("bad")
        stranger.type("password", "a wrong guess")
        assert "Wrong password" in stranger.notice("bad", "Wrong")
        assert len(list_suites(catalog)) == 1
        stranger.type("password", "mật khẩu dài")
        stranger.click("remove_suite_1")
        assert stranger.sees("No suite is saved yet")
        assert "khẩu" not in stranger.page.url and "kh%" not in stranger.page.url
    assert list_suites(catalog) == []
