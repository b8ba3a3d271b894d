"""Match recordings to the target, or generate records."""

from functools import partial

import streamlit as st

from app.values.artificial.production import (
    ANY_STRUCTURE,
    COMPARED_MEASURES,
    GenerationRequest,
    MatchRequest,
    Production,
)
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Suite
from app.web.common import address, labels
from app.web.common.elements import Number, note, notice, number, table
from app.web.common.jobs import on_request
from app.web.common.labels import label
from app.web.common.session import catalog, is_librarian, librarian, tr
from app.web.forms import inputs
from app.web.forms.basis import site_form, structure_form
from app.web.forms.files import unit_and_step, uploads
from app.web.forms.recipes import recipe_form
from app.web.forms.selection import components_form
from app.web.views import charts
from app.web.views.delivery import hand_over
from app.web.views.suite_view import show_suite, show_verdict
from app.workflows.artificial.generation import generate_records
from app.workflows.artificial.matching import match_records
from app.workflows.artificial.storage import store_production
from app.workflows.library.browsing import list_records
from catalog.model.filters import Filters
from catalog.store.database import Catalog
from engine.compliance.criteria import FEWEST_RECORDS
from engine.errors import InputError
from engine.matching import Method
from engine.parallel import Progress
from engine.text import Text

MOST_RECORDS = 20
_MOST_OFFERED = 500
_TASKS = {
    "match": Text("Match recordings", "Khớp phổ bản ghi"),
    "stochastic": Text("Simulate an earthquake", "Mô phỏng động đất"),
    "wavelet": Text("Generate: wavelet packets", "Nhân tạo: gói wavelet"),
    "fourier": Text("Generate: Fourier", "Nhân tạo: Fourier"),
}
_MEANINGS = {
    "match": Text(
        "Recordings are altered until each one's spectrum follows the target.",
        "Các bản ghi được biến đổi cho đến khi phổ của từng bản ghi bám sát phổ mục tiêu.",
    ),
    "stochastic": Text(
        "Motions as this earthquake would give, neither scaled nor matched, so they seldom comply as they are. "
        "“Build a suite” selects and scales among hundreds of them.",
        "Chuyển động nền do trận động đất này gây ra, chưa nhân tỷ lệ và không khớp phổ, nên thường chưa đạt ngay. "
        "Trang “Lập bộ giản đồ” chọn và nhân tỷ lệ từ hàng trăm giản đồ như vậy.",
    ),
    "wavelet": Text(
        "Yamamoto and Baker's model of this earthquake, then matched to the target.",
        "Mô hình Yamamoto và Baker cho trận động đất này, sau đó khớp theo phổ mục tiêu.",
    ),
    "fourier": Text(
        "Random motions made to fit the target, with no earthquake behind them.",
        "Giản đồ ngẫu nhiên được tạo để khớp phổ mục tiêu, không gắn với trận động đất nào.",
    ),
}
_DOMAINS: dict[Method, Text] = {
    "time": Text("Time domain (recommended)", "Miền thời gian (nên dùng)"),
    "frequency": Text("Frequency domain", "Miền tần số"),
}


def page() -> None:
    with st.sidebar:
        site, structure = site_form(), structure_form() or ANY_STRUCTURE
        st.caption(tr("With no period, the band is 0.05 to 4 s.", "Nếu không nhập chu kỳ, dải là 0,05 đến 4 s."))
        components = components_form("made_components", 1)
    task = inputs.buttons(tr("What to do", "Công việc"), "task", _TASKS, "match")
    note(_MEANINGS[task])
    request = (
        _match_form(site, structure, components)
        if task == "match"
        else _generation_form(task, site, structure, components)
    )
    if site is None:
        notice(
            "info", tr("Give the site and the ground type on the left.", "Hãy nhập địa điểm và loại nền ở bên trái.")
        )
    verb = tr("Match", "Khớp phổ") if task == "match" else tr("Generate", "Tạo giản đồ")
    if production := on_request("make", request, partial(_produce, request, catalog()), verb):
        _show(production)


def _produce(request: MatchRequest | GenerationRequest | None, store: Catalog, progress: Progress) -> Production:
    assert request is not None
    if isinstance(request, MatchRequest):
        return match_records(request, store, progress)
    return generate_records(request, progress, store)


def _match_form(site: Site | None, structure: Structure, components: int) -> MatchRequest | None:
    left, right = st.columns(2)
    with left:
        search = inputs.words(tr("Search the catalog", "Tìm trong thư viện"), "seed_search")
        found = list_records(catalog(), Filters(search=search, origins=("recorded", "simulated")))[:_MOST_OFFERED]
        names = inputs.as_choices([*address.split(address.get("seeds")), *found["name"].to_pylist()])
        records = inputs.any_of(tr("Records to match", "Bản ghi cần khớp phổ"), "seeds", names, tr("Choose", "Chọn"))
        method = inputs.one_of(label("--method"), "match_method", _DOMAINS)
    with right:
        files = uploads(tr("Or your own files", "Hoặc tệp của bạn"), "seed_files", components * MOST_RECORDS)
        if not files:  # what was said of earlier files must not pass to the next
            address.put({"seed_unit": "", "seed_dt": ""})
        unit, dt = unit_and_step("seed") if files else (None, None)
    if len(records) + len(files) / components > MOST_RECORDS:
        raise InputError("Match at most {n} records at a time.", "Mỗi lần chỉ khớp tối đa {n} bản ghi.", n=MOST_RECORDS)
    if site is None or not (records or files):
        return None
    return MatchRequest((*records, *files), site, structure, components, method, unit, dt)


def _generation_form(task: str, site: Site | None, structure: Structure, components: int) -> GenerationRequest | None:
    recipe = recipe_form(task, site)
    with st.container(horizontal=True):
        count = inputs.whole_number(label("--count"), "made_count", 1, MOST_RECORDS, 7)
        seed = inputs.whole_number(tr("Random seed", "Số khởi tạo ngẫu nhiên"), "made_seed", 0, 10**9, 0)
    return GenerationRequest(site, structure, recipe, count, components, seed) if site and recipe else None


def _show(production: Production) -> None:
    suite = production.suite
    if production.succeeded and len(suite.records) < FEWEST_RECORDS:
        notice(
            "info",
            tr(
                "Done. A suite needs at least three records, so this is not one yet.",
                "Đã xong. Một bộ cần ít nhất ba giản đồ, nên kết quả này chưa phải là một bộ.",
            ),
        )
    else:
        show_verdict(suite)
    hand_over(suite, "made", lambda: _to_save(production))
    if production.comparisons:
        _comparisons(production)
        _before_and_after(suite)
    show_suite(suite, "made")


def _to_save(production: Production) -> Suite:
    """Uploaded seeds join the office's recordings only when the librarian saves them."""
    return store_production(catalog(), production, librarian()) if is_librarian() else production.suite


def _comparisons(production: Production) -> None:
    rows = []
    for found in production.comparisons:
        stages = [found.after] if found.before is None else [found.before, found.after]
        misfits = (number(100 * value, ".2f", after=" %") for value in (found.misfit.mean, found.misfit.worst))
        measures = (Number(" → ".join(number(stage[name], ".3g") for stage in stages)) for name in COMPARED_MEASURES)
        rows.append([found.name, found.direction, *misfits, *measures])
    headings = [Text("Record", "Bản ghi"), Text("Direction", "Phương")]
    headings += [Text("Mean misfit", "Độ lệch trung bình"), Text("Worst", "Lớn nhất")]
    table([*headings, *map(labels.quantity_label, COMPARED_MEASURES)], rows)


def _before_and_after(suite: Suite) -> None:
    choices = {
        (place, series.direction): f"{place}. {record.name} ({series.direction})"
        for place, record in enumerate(suite.records, 1)
        for series in record.series
    }
    place, direction = st.selectbox(
        tr("Plots of", "Biểu đồ của"), choices, format_func=choices.__getitem__, key="plotted"
    )
    series = next(each for each in suite.records[place - 1].series if each.direction == direction)
    motions = {tr("Result", "Kết quả"): series.motion}
    if series.before:
        motions[tr("Before, unscaled", "Ban đầu, chưa nhân tỷ lệ")] = series.before
    requirement = suite.basis.criteria.of(direction)
    left, right = st.columns(2)
    with left:
        charts.show(charts.spectra(motions, requirement.target, requirement.band), "made_spectra", 270)
        charts.show(charts.fourier_spectra(motions), "made_fourier", 250)
    with right:
        charts.show(charts.histories(motions), "made_before_after", 535)
