"""Checking uploaded files, in a browser."""

import pytest

from app.workflows.suites.saved_suites import open_suite
from tests.app.web.samples import SMALL, shaking, upload_of

pytestmark = pytest.mark.xdist_group("web")


def row_of(visitor, name):
    """The key of a file's row."""
    row = visitor.widget("check_grid").locator('[class*="st-key-check_"]').filter(has_text=name).first
    return next(each for each in row.get_attribute("class").split() if "st-key-" in each).removeprefix("st-key-")


def test_uploads_are_shown_corrected_and_kept(office, visit):
    checker = visit(office[0], "check", **SMALL)
    stated = [upload_of(f"gm{n}.txt", shaking(n), "dt = 0.01 s\na (cm/s2)\n") for n in range(2)]
    checker.upload("check_X", [*stated, upload_of("bare.txt", shaking(2))])
    assert "Complete or remove" in checker.notice("warning")
    bare, first = row_of(checker, "bare.txt"), row_of(checker, "gm0.txt")
    assert checker.field(f"{first}_dt").get_attribute("placeholder") == "0.01 (file)"
    assert {"15.0", "0.102"} <= set(checker.widget(first).locator(".note").all_inner_texts())
    checker.choose(f"{bare}_unit", "mm/s²")
    checker.type(f"{bare}_dt", "0,02")
    assert "NOT COMPLIANT" in checker.notice("bad")
    assert checker.widget("check_grid").locator("img").count() == 3

    checker.choose(f"{row_of(checker, 'gm1.txt')}_unit", "mm/s²")
    checker.go("Browse")
    checker.go("Check")
    checker.reload()
    checker.field(f"{first}_factor").fill("2")
    suite = open_suite(checker.download("check_zip"))
    read = {each.name: (each.motions["X"].dt, round(each.motions["X"].pga, 4)) for each in suite.records}
    assert read == {"bare": (0.02, 0.1), "gm0": (0.01, 2), "gm1.txt": (0.01, 0.1)}
    assert "overruled" in " ".join(map(str, suite.notes))

    checker.choose("check_all_unit", "gal")
    checker.type("check_all_dt", "0.01")
    checker.click("remove_check_X")
    checker.upload("check_X", [upload_of("next.txt", shaking(3))])
    assert "Complete or remove" in checker.notice("warning")


def test_a_built_suite_is_checked_against_another_ground(office, visit):
    engineer = visit(office[0], **SMALL)
    names = engineer.records()
    engineer.open("next_panel")
    engineer.click("build_to_check")
    engineer.widget("check_zip").wait_for()
    assert engineer.records() == names and engineer.notice("", "COMPLIANT").startswith("COMPLIANT")
    engineer.click("ground", "D")
    assert "NOT COMPLIANT" in engineer.notice("bad")


def test_files_that_the_server_has_lost_are_asked_for_again(office, visit):
    checker = visit(office[0], "check", check_X="0123456789", **SMALL)
    assert "upload them again" in checker.notice("bad")
    checker.click("remove_check_X")
    assert checker.sees("Check anybody's suite")
