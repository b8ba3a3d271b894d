import numpy as np
import pytest

from catalog.resources import shipped
from engine.units import G


@pytest.fixture
def sheet(tmp_path):
    def write(content):
        path = tmp_path / "borehole.csv"
        path.write_text(content, encoding="utf-8")
        return path

    return write


@pytest.fixture(scope="session")
def metro():
    return shipped("data") / "metro_line_3_borehole.csv"


@pytest.fixture(scope="session")
def rock_suite(starter_catalog):
    """Seven pairs for bedrock in Ba Đình."""
    from app.values.selection.request import SelectionRequest
    from app.workflows.ground.example import SITE, STRUCTURE
    from app.workflows.selection import select_suite

    return select_suite(starter_catalog, SelectionRequest(SITE, STRUCTURE, components=2))


@pytest.fixture(scope="session")
def response(rock_suite, metro):
    from app.values.ground.site_response import SiteResponseRequest
    from app.workflows.ground.site_response import site_response

    return site_response(rock_suite, metro, SiteResponseRequest(water_table_m=5, depths_m=(25,)))


@pytest.fixture(scope="session")
def response_folder(response, tmp_path_factory):
    """Shared: only read it."""
    from app.workflows.ground.files import write_ground_result

    folder = tmp_path_factory.mktemp("response") / "out"
    write_ground_result(response, folder, "en", report=False)
    return folder


@pytest.fixture
def files(rock_suite, tmp_path):
    """files(3) writes the start of three rock motions, in g and 0.02 s apart, as bare columns."""

    def write(count, names=None):
        paths = []
        for number, chosen in enumerate(rock_suite.records[:count]):
            motion = chosen.series[0].motion
            paths.append(tmp_path / (names[number] if names else f"{'abcdefg'[number]}quake.txt"))
            columns = np.column_stack([motion.times(), motion.acceleration / G])[:: round(0.02 / motion.dt)][:1200]
            np.savetxt(paths[-1], columns, header="time (s)  acceleration (g)")
        return paths

    return write
