"""A request of any kind comes back whole from its address, which is how saved suites reopen."""

from dataclasses import replace

import pytest

from app.values.selection.request import Limits, Scenario, SelectionRequest
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.workflows.selection import select_suite
from app.workflows.suites.saved_suites import open_suite, save_suite
from catalog.model.filters import Filters
from catalog.store.database import Catalog
from engine.compliance.criteria import Acceptance
from engine.site.sources import Source
from engine.site.target import TableSpectrum

pytestmark = pytest.mark.xdist_group("web")

TABLE = TableSpectrum((0.0, 0.2, 0.6, 1.234, 2.0, 4.0), (0.1, 0.25, 0.25, 0.13, 0.075, 0.02), 0.11, "study.csv")
REQUESTS = {
    "limits": SelectionRequest(
        Site("Ba Đình", 0.11, "B", 1.1, 2012, 1),
        Structure(0.8, 0.9, 0.15),
        3,
        2,
        Filters({"pga_g": (0.01, None), "distance_km": (1.234, 90)}, origins=("recorded",), grounds=("B", "C")),
        Limits((0.05, 9.0), 2),
        Acceptance("srss", 1.3, 3.0),
        (Scenario((6, 7), (None, 90), 2), Scenario((7, None), (1, 90), 1)),
        excluded=("KOBE_SHI",),
    ),
    "study": SelectionRequest(
        Site(ground="C", edition=2025, target=TABLE),
        Structure(band_s=(0.2, 1.5)),
        3,
        source=Source("M7", 7, 12, 15),
        method="two-step",
        f2_each=True,
    ),
}


@pytest.mark.parametrize("name", REQUESTS)
def test_a_request_from_the_terminal_reopens_as_it_was(office, visit, name):
    catalog, request = Catalog(office[1]), REQUESTS[name]
    save_suite(catalog, select_suite(catalog, request), "Addresses", name)
    engineer = visit(office[0], "saved", "vi", suite=f"Addresses/{name}")
    engineer.click("reopen")
    assert engineer.sees("Mở lại từ")
    engineer.type("cap", "3")
    changed = replace(request, limits=replace(request.limits, max_per_event=3))
    assert open_suite(engineer.download("build_zip")).request == changed
