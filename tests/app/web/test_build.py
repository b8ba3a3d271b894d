"""Building, saving and reopening a suite, in a browser."""

import re
import zipfile
from datetime import timedelta

import numpy as np
import pytest

from app.values.suites.review import RECORD_KEYS
from app.workflows.suites.saved_suites import delete_suite, list_suites, open_suite
from catalog.store.database import Catalog
from tests.app.suites.test_load_cases import E2K
from tests.app.web.browsing import PATIENCE_S, Visitor
from tests.app.web.samples import MARKUP, SMALL, stored_in

expect = pytest.importorskip("playwright.sync_api").expect

# One worker takes them all, and so starts one server.
pytestmark = pytest.mark.xdist_group("web")

_GROUND_D = ((1.35, 0.8, 2.0), (1.8, 0.3, 1.2))  # S, TC and TD of Types 1 and 2


def test_five_actions_give_a_southern_tower_a_suited_zip(office, visit, independent_ratios, tmp_path):
    engineer = visit(office[0], charts=True)
    engineer.type("site", "Quận 1")
    engineer.click("ground", "D")
    engineer.choose("importance", "C3-a")
    engineer.type("t1", "2")
    archive = engineer.download("build_zip")

    suite, stored = open_suite(archive), stored_in(archive)
    assert suite.basis.hazard.district.startswith("Quận 1,") and suite.basis.hazard.site.edition == 2025
    assert [len(record.series) for record in suite.records] == [2] * 7
    assert not [each for each in stored["review"] if each["caution"] and each["key"] in RECORD_KEYS]
    assert re.fullmatch(r"Quan_1_2025_D_I1.2_T2s_7XY_\w{6}_etabs.zip", archive.name)
    assert "γI = 1.2" in engineer.notice("", "COMPLIANT with")
    zipfile.ZipFile(archive).extractall(tmp_path / "zip")
    assert (tmp_path / "zip" / "report.docx").is_file()
    # The judge knows Type 1 alone, and Quận 1 takes Type 2.
    for periods in (np.array([0.4, 4]), np.array([1, 2])):
        first, second = (s * np.minimum(1, np.minimum(tc / periods, tc * td / periods**2)) for s, tc, td in _GROUND_D)
        for spectrum, pga in independent_ratios(tmp_path / "zip", 1.2 * 0.06, "D", periods, 0).values():
            assert (spectrum * first / second).min() >= 0.9 and pga * 1.35 / 1.8 >= 1


def test_a_download_at_once_holds_what_was_just_typed_or_clicked(office, visit):
    engineer = visit(office[0], **SMALL)
    engineer.field("t1").fill("0,8")
    first = engineer.download("build_zip")
    assert open_suite(first).basis.structure.t1_s == 0.8 and "_C_T0.8s_" in first.name

    engineer.button("ground", "B").click()
    second = engineer.download("build_zip")
    assert open_suite(second).basis.hazard.site.ground == "B" and "_B_T0.8s_" in second.name

    engineer.click_row(engineer.records()[0])
    engineer.field("factor").fill("0,002")
    third = engineer.download("build_zip")
    assert open_suite(third).records[0].scale_factor == 0.002 and third.name.endswith("_NOT_COMPLIANT.zip")

    # Nor does any other action fall on a suite that the inputs have left.
    downloads = []
    engineer.page.on("download", downloads.append)
    engineer.field("t1").fill("soon")
    engineer.page.evaluate("document.activeElement.blur(), document.querySelector('.st-key-build_zip button').click()")
    assert "needs a plain number" in engineer.notice("bad", "soon")
    engineer.type("t1", "0.7")
    engineer.field("t1").fill("0.8")
    engineer.page.evaluate(
        "document.activeElement.blur(), document.querySelector('.st-key-to_excluded button')?.click()"
    )
    engineer.notice("bad", "NOT COMPLIANT")
    assert not downloads and "excluded" not in engineer.page.url


def test_a_reload_another_language_and_a_second_browser_keep_the_request(office, visit, second_browser):
    engineer = visit(office[0], **SMALL)
    engineer.choose("importance", "C3-b")
    engineer.click_row(left := engineer.records()[0])
    engineer.click("to_excluded")
    engineer.click_row(engineer.records()[1])
    engineer.type("factor", "1.5")
    shown = engineer.records(), engineer.notice("", "COMPLIANT with")
    assert left not in shown[0] and "γI = 1.4" in shown[1]

    engineer.click("lang", "Tiếng Việt")
    expect(engineer.field("fill")).to_have_value("Chỉ dùng bản ghi thực", timeout=PATIENCE_S * 1000)
    assert engineer.field("t1").input_value() == "1,07"
    engineer.go("Tra cứu")
    engineer.reload()
    engineer.click("lang", "English")
    engineer.go("Build a suite")
    assert (engineer.records(), engineer.notice("", "COMPLIANT with")) == shown

    colleague = Visitor.following(second_browser, engineer.link())
    assert (colleague.records(), colleague.notice("", "COMPLIANT with")) == shown
    colleague.click("unedit")
    assert colleague.notice("", "COMPLIANT with") != shown[1] == engineer.notice("", "COMPLIANT with")


def test_choices_outlast_a_change_of_language_and_the_next_input(office, visit):
    engineer = visit(office[0], language="vi", build_origins="recorded", **SMALL)
    engineer.choose("importance", "C3-a")
    engineer.click("lang", "English")
    engineer.click("ground", "B")
    assert "γI = 1.2; ground B" in engineer.notice("", "ground B")
    # Now without waiting for the new labels.
    engineer.button("lang", "Tiếng Việt").click()
    engineer.button("ground", "C").click()
    assert "γI = 1,2; nền C" in engineer.notice("", "nền C")
    engineer.type("t1", "0,9")
    request = open_suite(engineer.download("build_zip")).request
    assert (request.site.importance, request.fill, request.filters.origins) == ("C3-a", "none", ("recorded",))


def test_a_place_is_never_guessed_and_a_bad_link_builds_nothing(office, visit):
    engineer = visit(office[0], **SMALL | {"site": "Châu Thành"})
    assert "Which one" in engineer.notice("warning")
    assert not engineer.widget("build_zip").count()
    with engineer.redrawn():
        (candidate := engineer.page.locator('[class*="st-key-place_"] button:visible').first).click()
    candidate.wait_for(state="detached")
    assert engineer.field("site").input_value() in engineer.notice("", "COMPLIANT with")

    stranger = visit(office[0], **SMALL | {"importance": "tall"})
    assert "“tall”" in stranger.notice("bad") and not stranger.widget("build_zip").count()


def test_importance_and_cautions_are_on_the_first_screen_and_the_best_fill_is_one_click(office, visit):
    engineer = visit(office[0], **SMALL | {"ground": "D", "t1": "3", "importance": "1.25", "edition": "2012"})
    assert engineer.field("importance").input_value() == "Another factor"
    verdict = engineer.page.locator(".notice.warning").filter(has_text="COMPLIANT with")
    assert "γI = 1.25" in verdict.inner_text() and not engineer.page.locator(".notice.good").count()
    for shown in (engineer.widget("importance"), verdict.locator(".advice").last, engineer.widget("best_fill")):
        box = shown.bounding_box()
        assert box["y"] + box["height"] < 768
    engineer.click("best_fill")
    assert engineer.field("fill").input_value().startswith("Best fill")
    assert "Magnitude" not in engineer.notice("", "COMPLIANT with")


def test_a_tested_remedy_and_a_ranked_replacement_are_one_click_each(office, visit):
    engineer = visit(office[0], language="vi", build_search="kobe", charts=True, **SMALL)
    assert "tối đa 2" in engineer.notice("bad") and "--" not in engineer.page.get_by_test_id("stMain").inner_text()
    engineer.click("relaxations", "Áp dụng")
    before = engineer.records()
    assert engineer.field("build_search").input_value() == ""
    engineer.click_row(before[1])
    engineer.widget("build_spectra_X").get_by_text("#2").wait_for()
    engineer.widget("build_histories").get_by_text("v (cm/s)").wait_for()
    offered = engineer.widget("replacements").locator(".note").nth(1).inner_text().split()[0]
    engineer.click("replacements")
    assert set(engineer.records()) == {before[0], offered, before[2]}
    engineer.click("alternatives", "Phương án khác 1")
    assert set(engineer.records()) != set(before) and "ĐẠT yêu cầu" in engineer.notice("", "ĐẠT")


def test_the_title_block_and_the_model_reach_the_zip(office, visit):
    engineer = visit(office[0], **SMALL)
    engineer.open("report_panel")
    engineer.type("title_building", "Tháp <B>")
    engineer.page.keyboard.press("Escape")
    engineer.open("export_panel")
    model = E2K.format(length="MM", mark=".").encode()
    engineer.upload("model", {"name": "tower.e2k", "mimeType": "text/plain", "buffer": model})
    engineer.page.keyboard.press("Escape")
    assert engineer.sees("The zip uses your tower.e2k")
    with zipfile.ZipFile(engineer.download("build_zip")) as archive:
        assert "Tháp &lt;B&gt;" in archive.read("report.html").decode()
        copy = archive.read(next(name for name in archive.namelist() if "tower" in name and name.endswith(".e2k")))
    assert b"GM3X" in copy and set(model.splitlines()) <= set(copy.splitlines())


def test_a_saved_suite_has_its_own_link_and_reopens_to_be_saved_anew(office, visit, second_browser):
    catalog, engineer = Catalog(office[1]), visit(office[0], **SMALL)

    def save(name):
        engineer.open("build_save_panel")
        engineer.field("save_project").fill(MARKUP)
        engineer.field("save_author").fill("Lê Văn An")
        engineer.field("save_name").fill(name)
        engineer.button("build_save").click()
        link = engineer.page.get_by_role("link", name=f"Saved as {MARKUP}/{name}").get_attribute("href")
        engineer.page.keyboard.press("Escape")
        return link

    engineer.click_row(engineer.records()[0])
    engineer.type("factor", "1.234")
    first = save("PA1")
    engineer.type("t1", "0.5")
    save("PA2")

    colleague = Visitor.following(second_browser, first)
    saved = list_suites(catalog, MARKUP)[0]
    assert colleague.sees(f"PA1, saved on {saved.created_at + timedelta(hours=7):%Y-%m-%d %H:%M} by Lê Văn An")
    assert "from 0.214 to 2.14 s" in colleague.notice("", "COMPLIANT with")
    colleague.type("saved_search", "le van pa2")
    assert colleague.widget("suite_rows").locator("tr[data-row] td:first-child").all_inner_texts() == [MARKUP]
    colleague.click("reopen")
    assert colleague.sees("Reopened from") and colleague.page.get_by_role("cell", name="1.234", exact=True).count()
    colleague.type("t1", "0.6")
    assert "from 0.12 to 1.2 s" in colleague.notice("", "COMPLIANT with")

    delete_suite(catalog, saved.reference)
    late = Visitor.following(second_browser, first)
    assert "may have been removed" in late.notice("bad") and not late.widget("saved_zip").count()
