"""What people do in the web app, done in a browser."""

import io
import json
import subprocess
import zipfile

import numpy as np
import pytest

from app.workflows.library.browsing import get_records
from app.workflows.library.curation import set_fields
from app.workflows.library.password import set_password
from app.workflows.suites.saved_suites import list_suites
from catalog.store.database import Catalog
from tests.app.web.browsing import COMMAND, serving

# One worker takes them all, and so starts one server.
pytestmark = pytest.mark.xdist_group("web")

MARKUP = "**bold** <img src=x> :red[x]"


def upload_of(name, samples, heading=""):
    return {"name": name, "mimeType": "text/plain", "buffer": (heading + "\n".join(map(str, samples))).encode()}


def shaking(seed):
    wave = np.gradient(np.gradient(np.random.default_rng(seed).standard_normal(1500) * np.hanning(1500) ** 4))
    return np.round(100 * wave / np.abs(wave).max(), 5)


def test_five_actions_give_a_zip_of_seven_compliant_pairs(office, visit, independent_ratios, tmp_path):
    engineer = visit(office[0])
    engineer.describe_building("thanh xuan", "C", "1,07")
    engineer.choose("program", "OpenSees")
    with zipfile.ZipFile(engineer.download("build_zip")) as archive:
        archive.extractall(tmp_path / "zip")
        assert {"report.docx", "report.html", "opensees/GM7Y.txt"} <= set(archive.namelist())
    assert "COMPLIANT with" in engineer.notice("good")
    suite = json.loads((tmp_path / "zip" / "suite.json").read_text(encoding="utf-8"))
    assert [len(record["components"]) for record in suite["records"]] == [2] * 7
    for spectrum, pga in independent_ratios(tmp_path / "zip", 0.1097, "C", (0.214, 2.14)).values():
        assert spectrum.min() >= 0.9 and pga >= 1

    engineer.type("factor_xy", "0,01")
    assert "NOT COMPLIANT" in engineer.notice("bad")
    engineer.click("unedit")
    engineer.click("to_excluded")
    first = suite["records"][0]["name"]
    engineer.page.get_by_role("cell", name=first).wait_for(state="detached")
    assert first in engineer.widget("excluded_shown").inner_text()

    engineer.click("build_save_panel")
    engineer.type("project", MARKUP)
    engineer.type("build_name", "PA1")
    engineer.click("build_save")
    assert MARKUP in engineer.notice("good", "Saved as")
    assert [each.reference for each in list_suites(Catalog(office[1]))] == [f"{MARKUP}/PA1"]

    engineer.type("t1", "")
    assert engineer.sees("On the left, choose the district")
    assert not engineer.page.locator(".notice.good").count()

    colleague = visit(office[0], "saved", "vi")
    assert "ĐẠT yêu cầu" in colleague.notice("good")
    assert colleague.widget("saved_project").locator("input").input_value() == MARKUP
    colleague.go("Lập bộ giản đồ")
    assert colleague.widget("district").locator("input").input_value() == ""


def test_a_gap_is_explained_and_filled(office, visit):
    engineer = visit(office[0])
    engineer.type("count", 3)
    engineer.click("components", "X")
    engineer.expand("Which records may be used")
    engineer.type("build_search", "kobe")
    engineer.describe_building()
    assert "at most 2 pass" in engineer.notice("bad")
    assert engineer.sees("without “Search” kobe")
    engineer.click("fill")
    assert "Artificial records: 2 of 3" in engineer.notice("good", "COMPLIANT with")
    assert engineer.page.get_by_role("cell", name="Artificial: generated").count() == 2


def test_filtering_opening_and_an_import_beside_the_running_app(office, visit, tmp_path):
    visitor = visit(office[0], "browse")
    visitor.type("browse_magnitude_low", "7,55")
    assert visitor.sees("7 records")
    assert len(visitor.download("records_csv").read_text(encoding="utf-8-sig").splitlines()) == 8
    visitor.choose("opened", "TCU045")
    assert visitor.sees("Chi-Chi, Taiwan 1999")
    visitor.widget("record_histories").get_by_text("Husid (%)").wait_for()

    np.savetxt(tmp_path / "late.txt", shaking(1))
    (tmp_path / "metadata.csv").write_text(f"file,station,magnitude\nlate.txt,{MARKUP},8.1\n", encoding="utf-8")
    command = [*COMMAND, "import", tmp_path / "late.txt"]
    subprocess.run([*command, "--unit", "gal", "--dt", "0.01", "--catalog", office[1]], check=True)
    visitor.type("browse_magnitude_low", "8")
    visitor.choose("opened", "late")
    assert visitor.page.get_by_role("cell", name="bold").inner_text() == MARKUP


def test_a_record_is_uploaded_completed_approved_and_the_approval_undone(office, visit):
    catalog, librarian = Catalog(office[1]), visit(office[0], "curate")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("Điện Biên.txt", upload_of("", shaking(2))["buffer"])
    librarian.upload("heap_0", {"name": "heap.zip", "mimeType": "application/zip", "buffer": packed.getvalue()})
    assert "state no unit" in librarian.notice("info")
    librarian.choose("heap_0_unit", "gal")
    librarian.type("heap_0_dt", "0,01")
    librarian.edit_cell(column=2, typed="5,3")
    librarian.click("import")
    assert "1 added" in librarian.notice("good")
    [record] = get_records(catalog, ["dien bien"])
    assert (record.status, record.metadata.magnitude) == ("unreviewed", 5.3)
    assert record.channels["H1"].motion.pga == pytest.approx(1)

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

    librarian.click("curation_task", "Process")
    librarian.choose("processed", record.name)
    librarian.type("highpass", "0,2")
    librarian.click("process")
    assert "the original stays" in librarian.notice("good", "Saved")
    assert get_records(catalog, [f"{record.name}_v2"])[0].metadata.usable_period_s == pytest.approx(4)


def test_uploads_are_checked_and_a_record_is_matched(office, visit):
    engineer = visit(office[0], "check")
    engineer.describe_building()
    engineer.upload("check_X", [upload_of(f"gm{n}.txt", shaking(n), "dt = 0.01 s\na (cm/s2)\n") for n in range(3)])
    assert "NOT COMPLIANT" in engineer.notice("bad")
    engineer.go("Match and generate")
    engineer.choose("seeds", "KOBE_SHI")
    engineer.page.keyboard.press("Escape")
    engineer.click("make")
    assert "Done" in engineer.notice("info", "Done")
    engineer.widget("made_spectra").get_by_text("Before, unscaled").wait_for()
    engineer.type("t1", "2")
    engineer.widget("made_spectra").wait_for(state="detached")


def test_on_the_network_changes_need_the_password(catalog, visit, giatoc, tmp_path):
    site = ("--agr", 0.1, "--ground", "C", "--t1", 1, "--count", 3)
    assert giatoc("select", *site, "--out", tmp_path / "out", "--no-report", "--save", "A/B").status == 0
    with serving(catalog.path, "0.0.0.0") as address:
        stranger = visit(address, "curate")
        assert "Curation is off" in stranger.notice("bad")
        set_password(catalog, "mật khẩu dài")
        stranger.go("Saved suites")
        stranger.expand("Remove this suite")
        stranger.click("sure_1")
        stranger.click("remove_suite")
        assert "needs the librarian's password" in stranger.notice("bad")
        stranger.type("password", "a wrong guess")
        stranger.click("sign_in")
        assert "Wrong password" in stranger.notice("bad", "Wrong")
        assert len(list_suites(catalog)) == 1
        stranger.type("password", "mật khẩu dài")
        stranger.click("sign_in")
        stranger.click("remove_suite")
        assert stranger.sees("No suite is saved yet")
    assert list_suites(catalog) == []
