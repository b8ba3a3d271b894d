"""Filters on the catalog's records."""

from app.web.common import address, labels
from app.web.common.labels import label, quantity_label
from app.web.common.session import catalog, tr
from app.web.forms import inputs
from app.workflows.library.browsing import tags_and_collections
from catalog.model.filters import QUANTITIES, Filters, Range
from engine.site.target import GROUND_TYPES

_FIRST = ("magnitude", "distance_km", "vs30_m_s", "pga_g", "pgv_cm_s", "arias_m_s", "t5_95_s")


def filter_form(key: str, any_origin: str = "") -> Filters:
    """`any_origin` says what choosing no origin means on this page."""
    tags, collections = tags_and_collections(catalog())
    only = inputs.listed(label("--only"), f"{key}_records")
    search = inputs.words(label("--search"), f"{key}_search", tr("Earthquake, station, name", "Động đất, trạm, tên"))
    ranges = {name: _range(key, name) for name in _FIRST}
    origins = inputs.any_of(label("--origin"), f"{key}_origins", labels.ORIGINS, any_origin)
    statuses = inputs.any_of(label("--status"), f"{key}_statuses", labels.STATUSES)
    within = inputs.any_of(label("--collection"), f"{key}_collections", inputs.as_choices(collections))
    seldom = [f"{key}_{name}" for name in ("tags", "grounds", "mechanisms", "pulse", *QUANTITIES) if name not in _FIRST]
    with inputs.panel(tr("More filters", "Bộ lọc khác"), *seldom):
        tagged = inputs.any_of(label("--tag"), f"{key}_tags", inputs.as_choices(tags))
        grounds = inputs.any_of(label("--record-ground"), f"{key}_grounds", inputs.as_choices(GROUND_TYPES))
        mechanisms = inputs.any_of(label("--mechanism"), f"{key}_mechanisms", labels.MECHANISMS)
        pulses = {True: label("--pulse"), False: label("--no-pulse")}
        pulse = inputs.at_most_one_of(tr("Pulse", "Xung vận tốc"), f"{key}_pulse", pulses, tr("All", "Tất cả"))
        for name in QUANTITIES:
            if name not in _FIRST:
                ranges[name] = _range(key, name)
    bounded = {name: bounds for name, bounds in ranges.items() if bounds != (None, None)}
    return Filters(bounded, search, origins, statuses, grounds, mechanisms, pulse, tagged, within, only)


def filter_words(filters: Filters, key: str) -> dict[str, str]:
    """The inputs with which `filter_form` gives these filters."""
    written = {"search": filters.search, "pulse": "" if filters.pulse is None else str(filters.pulse)}
    for name in ("origins", "statuses", "collections", "tags", "grounds", "mechanisms", "records"):
        written[name] = address.joined(getattr(filters, name))
    for name in QUANTITIES:
        written |= inputs.range_words(name, filters.ranges.get(name))
    return {f"{key}_{name}": value for name, value in written.items()}


def _range(key: str, name: str) -> Range:
    largest = 9999 if name in ("distance_km", "vs30_m_s", "housner_cm") else 999
    return inputs.number_range(quantity_label(name), f"{key}_{name}", largest=largest)
