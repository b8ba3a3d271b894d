"""From the catalog to a suite or to seeds, and work that outlasts its inputs, in a browser."""

import subprocess
import zipfile

import numpy as np
import pytest

from app.workflows.library.browsing import get_records, list_records
from app.workflows.record_files import read_record_files
from catalog.formats.common.reading import SourceFile
from catalog.model.filters import Filters
from catalog.store.database import Catalog
from tests.app.web.browsing import COMMAND, Visitor
from tests.app.web.samples import MARKUP, SMALL, shaking

pytestmark = pytest.mark.xdist_group("web")


def test_a_record_has_a_link_and_a_download(office, visit, second_browser, tmp_path):
    visitor = visit(office[0], "browse")
    visitor.type("browse_magnitude_low", "7,55")
    assert visitor.sees("7 records")
    assert len(visitor.download("records_csv").read_text(encoding="utf-8-sig").splitlines()) == 8
    visitor.choose("opened", "TCU045")
    colleague = Visitor.following(second_browser, visitor.link())
    assert colleague.sees("Chi-Chi, Taiwan 1999")
    [record] = get_records(Catalog(office[1]), ["TCU045"])
    with zipfile.ZipFile(colleague.download("record_zip")) as archive:
        name = next(each for each in archive.namelist() if each.endswith("_H2.txt"))
        [reading] = read_record_files([SourceFile(name, archive.read(name))])
    assert reading.channels[0].motion.acceleration == pytest.approx(record.channels["H2"].motion.acceleration, abs=1e-6)

    np.savetxt(tmp_path / "late.txt", shaking(1))
    (tmp_path / "metadata.csv").write_text(f"file,station,magnitude\nlate.txt,{MARKUP},8.1\n", encoding="utf-8")
    command = [*COMMAND, "import", tmp_path / "late.txt"]
    subprocess.run([*command, "--unit", "gal", "--dt", "0.01", "--catalog", office[1]], check=True)
    visitor.click("close_record")
    visitor.choose("opened", "late")
    assert visitor.page.get_by_role("cell", name="bold").inner_text() == MARKUP


def test_ticked_rows_become_seeds_a_pool_or_a_suite(office, visit):
    listed = list_records(Catalog(office[1]), Filters({"magnitude": (None, 7.2)}, origins=("recorded",))).to_pylist()
    visitor = visit(office[0], "browse", browse_magnitude_high=7.2, browse_origins="recorded", cap=3, **SMALL)
    suited = sum(each["magnitude"] >= 5.5 and each["ground_type"] != "A" and not each["pulse"] for each in listed)
    assert f". {suited} recordings, from" in visitor.notice("info")
    for row in range(3):
        visitor.tick(row)
    ticked = {each["name"] for each in listed[:3]}
    for action, key in (("as_seeds", "seeds"), ("as_pool", "build_records"), ("as_suite", "pinned")):
        visitor.click(action)
        for name in ticked:
            visitor.widget(key).get_by_text(name).wait_for()
        assert action == "as_seeds" or set(visitor.records()) == ticked
        visitor.go("Browse")


def test_a_generation_outlasts_a_change_of_input_and_a_reload(office, visit):
    engineer = visit(office[0], "artificial", task="fourier", made_count=3, **SMALL)
    with engineer.redrawn():
        engineer.button("make").click()
        engineer.page.locator(".st-key-make_stop, .st-key-made_zip").first.wait_for()
        engineer.field("t1").fill("2")
        engineer.field("t1").press("Enter")
    assert "is kept" in engineer.notice("info", "The inputs have changed")
    engineer.widget("made_zip").wait_for(state="detached")
    engineer.click("make_back")
    assert "3 generated" in engineer.notice("", "from 0.214 to 2.14 s")
    engineer.reload()
    assert "3 generated" in engineer.notice("", "from 0.214 to 2.14 s")


def test_an_earthquake_is_simulated_and_a_record_is_matched(office, visit):
    engineer = visit(office[0], "artificial", task="stochastic", made_count=3, seeds="", charts=True, **SMALL)
    engineer.click("make")
    assert "3 simulated" in engineer.notice("", "COMPLIANT")
    engineer.click("task", "Match recordings")
    engineer.choose("seeds", "KOBE_SHI")
    engineer.page.keyboard.press("Escape")
    engineer.click("make")
    assert "Done" in engineer.notice("info", "Done")
    engineer.widget("made_spectra").get_by_text("Before, unscaled").wait_for()
