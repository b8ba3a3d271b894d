import json
import zipfile

import pytest

from app.workflows.structural.files import example_files
from tests.app.web.samples import SMALL

pytestmark = pytest.mark.xdist_group("web")


def uploaded(name, content):
    return {"name": name, "mimeType": "text/csv", "buffer": content}


def downloaded(visitor, name):
    with zipfile.ZipFile(visitor.download("structure_zip")) as archive:
        return json.loads(archive.read(name))


def test_the_suite_just_built_goes_through_all_three_analyses(office, visit):
    visitor = visit(office[0], **SMALL | {"count": "7", "components": "2"})
    visitor.go("Structure")
    visitor.type("levels_ductility", "1,5; 3")
    # Nothing starts unasked, and no banner could be taken for a verdict on the building.
    assert visitor.sees("Accelerograms used") and not visitor.page.locator(".notice, .stImage").count()
    visitor.click("inelastic")
    visitor.sees("Mean inelastic spectra")
    spectra = downloaded(visitor, "inelastic.json")
    assert (spectra["levels"], [each["direction"] for each in spectra["directions"]]) == ([1.5, 3], ["X", "Y"])

    visitor.click("analysis", "Modal pushover")
    files = example_files()
    short = b"\n".join(files["mode1.csv"].splitlines()[:8])
    visitor.upload("pushovers", [uploaded("mode2.csv", files["mode2.csv"]), uploaded("mode1.csv", short)])
    visitor.upload("storeys", [uploaded("storeys.csv", files["storeys.csv"])])
    visitor.click("mpa")
    assert "Extrapolate beyond" in visitor.notice("bad", "The curve of mode 1 ends")
    visitor.click("extrapolate")
    visitor.click("mpa")
    visitor.notice("warning", "EXTRAPOLATED")
    visitor.choose("direction_XY", "Y")
    visitor.click("mpa")
    visitor.sees("Target roof displacement in Y")
    assert downloaded(visitor, "mpa.json")["direction"] == "Y"
    visitor.type("structure_damping", "much")
    visitor.notice("bad", "needs a plain number")
    assert visitor.page.get_by_text("Target roof displacement").count() == 0

    visitor.click("analysis", "Response statistics")
    rows = "".join(f"GM{number}Y,{number}\n" for number in range(1, 8))
    visitor.upload("peaks", [uploaded("peaks.csv", f"Record,**M** <b>$x$</b>\n{rows}".encode())])
    assert "**M** <b>$x$</b>" in visitor.page.locator(".plain th").nth(1).inner_text()
    found = downloaded(visitor, "results.json")
    assert (found["design_value"], found["suite_compliant"], len(found["ranking"])) == (4, True, 5)


def test_a_suite_is_no_longer_offered_once_its_inputs_have_changed(office, visit):
    visitor = visit(office[0], **SMALL)
    visitor.go("Check")
    visitor.type("t1", "2")
    visitor.go("Structure")
    assert "This needs a suite" in visitor.notice("info")


def test_statistics_need_no_suite_and_speak_vietnamese(office, visit):
    visitor = visit(office[0], "structure", "vi")
    visitor.click("analysis", "Thống kê phản ứng")
    visitor.click("example_responses")
    assert visitor.sees("138,26") and "VIF trên 10" in visitor.notice("warning")
    visitor.choose("response", "shear_kN")
    assert visitor.sees("104,42") and visitor.page.get_by_text("138,26").count() == 0
