from dataclasses import replace

import pytest

from app.values.selection.request import SelectionRequest
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite_files import suite_files
from app.workflows.output_folder import write_folder
from app.workflows.selection import select_suite


@pytest.fixture(scope="session")
def suites(starter_catalog):
    """Seven records in X, three in X and Y, and those seven at half strength; all for T1 = 1.07 s."""
    request = SelectionRequest(Site(agr_g=0.1097, ground="C"), Structure(1.07))
    seven = select_suite(starter_catalog, request)
    weak = replace(seven, records=tuple(each.rescaled(each.scale_factor / 2, ("X",)) for each in seven.records))
    return {
        "seven": seven,
        "weak": weak,
        "pairs": select_suite(starter_catalog, replace(request, count=3, components=2)),
    }


@pytest.fixture(scope="session")
def folders(suites, tmp_path_factory):
    root = tmp_path_factory.mktemp("suites")
    for name, suite in suites.items():
        write_folder(root / name, suite_files(suite))
    return {name: root / name for name in suites}
