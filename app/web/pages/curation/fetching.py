"""Fetching an open collection. Nothing reaches the network until a button is pressed."""

import streamlit as st

from app.web.common.elements import note, notice
from app.web.common.jobs import forget, on_request
from app.web.common.labels import label, quantity_label
from app.web.common.session import catalog, librarian, tr
from app.web.forms import inputs
from app.web.forms.basis import site_form, structure_form
from app.web.pages.curation.rounds import report_import
from app.workflows.sources.fetching import SOURCES, FetchRequest, fetch_records, plan_fetch
from app.workflows.sources.shortlist import MOST_COUNT, USUAL_COUNT
from catalog.model.filters import RECORD_QUANTITIES, Filters


def draw() -> None:
    titles = {key: each.title for key, each in SOURCES.items()}
    source = inputs.buttons(tr("Collection", "Nguồn dữ liệu"), "fetch_source", titles, next(iter(titles)))
    note(SOURCES[source].description, SOURCES[source].terms)
    request, store, who = _request_form(source), catalog(), librarian()
    verb = tr("See what would be downloaded", "Xem những gì sẽ được tải")
    if not (plan := on_request("fetch_plan", request, lambda _: plan_fetch(store, request), verb)):
        return
    notice("info", *plan.summary)
    verb = tr("Download {n:,} recording(s)", "Tải {n:,} bản ghi", n=len(plan.offers))
    if plan.offers and (
        summary := on_request(
            "fetch", request, lambda progress: fetch_records(store, plan, who=who, progress=progress), verb
        )
    ):
        forget("fetch")
        forget("fetch_plan")
        report_import(summary)


def _request_form(source: str) -> FetchRequest:
    ranges = {}
    for name, column in zip(RECORD_QUANTITIES, st.columns(len(RECORD_QUANTITIES)), strict=True):
        with column:
            ranges[name] = inputs.number_range(
                quantity_label(name), f"fetch_{name}", largest=9999 if name != "magnitude" else 10
            )
    filters = Filters({name: bounds for name, bounds in ranges.items() if bounds != (None, None)})
    if source != "esm":
        return FetchRequest(source, filters)
    with st.sidebar:
        site, structure = site_form(), structure_form()
    with st.container(width=220):
        count = inputs.whole_number(label("--count"), "fetch_count", 1, MOST_COUNT, USUAL_COUNT)
    if site and structure:
        note(
            tr(
                "Those that best fit the site and the period on the left are taken.",
                "Chọn các bản ghi khớp nhất với địa điểm và chu kỳ ở bên trái.",
            )
        )
        return FetchRequest(source, filters, site, structure, count)
    note(
        tr(
            "The strongest are taken. Give a site and T1 on the left to take those that fit best.",
            "Chọn các bản ghi mạnh nhất. Nhập địa điểm và T1 ở bên trái để chọn các bản ghi khớp nhất.",
        )
    )
    return FetchRequest(source, filters, count=count)
