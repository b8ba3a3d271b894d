"""The request for a suite: its inputs, and the way back from a request to those inputs."""

import streamlit as st

from app.values.selection.request import (
    DEFAULT_SCALE,
    LARGEST_SEED,
    MOST_RECORDS,
    Fill,
    Limits,
    Scenario,
    SelectionMethod,
    SelectionRequest,
)
from app.values.site.site import IMPORTANCE_CLASSES, Site
from app.values.site.structure import Structure
from app.web.common import address, labels, shelf
from app.web.common.elements import note, number
from app.web.common.labels import label
from app.web.common.session import tr
from app.web.forms import inputs
from app.web.forms.basis import acceptance_form
from app.web.forms.filters import filter_form, filter_words
from app.web.forms.inputs import range_words, written_number
from app.workflows.site.sources import rank_sources
from catalog.formats.common.reading import SourceFile
from engine.compliance.criteria import FEWEST_RECORDS, Acceptance
from engine.errors import InputError
from engine.site.sources import Source
from engine.site.target import TableSpectrum
from engine.text import Text

_MOST_SCENARIOS = 8
_FILLS: dict[Fill, Text] = {
    "best": Text("Best fill", "Bổ sung tốt nhất"),
    "none": Text("Recordings only", "Chỉ dùng bản ghi thực"),
    "simulate": Text("Add simulated motions", "Thêm giản đồ mô phỏng"),
    "match": Text("Add matched records", "Thêm giản đồ khớp phổ"),
    "generate": Text("Add generated records", "Thêm giản đồ nhân tạo"),
    "auto": Text("Matched, then generated", "Khớp phổ, rồi nhân tạo"),
}
_BEST = Text(
    "The best fill is the least altered suite that suits the site and fits well: recordings, then simulated, then "
    "matched, then generated records.",
    "Bổ sung tốt nhất cho bộ ít bị biến đổi nhất mà vẫn phù hợp với địa điểm và khớp tốt: ưu tiên bản ghi thực, rồi "
    "đến giản đồ mô phỏng, khớp phổ và nhân tạo.",
)
_METHODS: dict[SelectionMethod, Text] = {
    "optimal": Text("Best fit (recommended)", "Tối ưu (nên dùng)"),
    "two-step": Text("Two-step scaling", "Nhân tỷ lệ hai bước"),
    "pga": Text("Scale to PGA", "Nhân tỷ lệ theo PGA"),
    "pgv": Text("Scale to PGV", "Nhân tỷ lệ theo PGV"),
    "sa-t1": Text("Scale to Sa(T1)", "Nhân tỷ lệ theo Sa(T1)"),
}


def request_form(site: Site | None, structure: Structure | None) -> SelectionRequest | None:
    components = components_form("components", 2)
    left, right = st.columns([3, 7], gap="xsmall")
    with left:
        count = inputs.whole_number(tr("Records", "Số bản ghi"), "count", FEWEST_RECORDS, MOST_RECORDS, 7)
    with right:
        fill = inputs.one_of(label("--fill"), "fill", _FILLS, hint=tr(_BEST))
    pinned, excluded = inputs.listed(label("--pin"), "pinned"), inputs.listed(label("--exclude"), "excluded")
    with inputs.panel(tr("Source and scenarios", "Nguồn động đất và kịch bản"), "source", "scenario"):
        source, scenarios = source_form(), _scenarios()
    with inputs.panel(tr("Which records may be used", "Điều kiện chọn bản ghi"), "build_", "suited"):
        suited = fill != "best" and inputs.switch(label("--suited"), "suited")
        filters = filter_form("build", tr("Recorded only", "Chỉ bản ghi thực"))
    keys = ("scale", "cap", "max_ratio", "combine", "method", "seed")
    with inputs.panel(tr("Limits and method", "Giới hạn và phương pháp"), *keys):
        limits, acceptance = _limits(), acceptance_form(components > 1)
        if fill in ("none", "simulate"):
            method = inputs.one_of(label("--method"), "method", _METHODS)
        else:
            method = "optimal"
            note(
                tr(
                    "Two-step and simple scaling go with “Recordings only” or “Add simulated motions”.",
                    "Nhân tỷ lệ hai bước và theo PGA, PGV, Sa(T1) đi với “Chỉ dùng bản ghi thực” hoặc “Thêm giản đồ "
                    "mô phỏng”.",
                )
            )
        f2_each = method == "two-step" and inputs.switch(label("--f2-each"), "f2_each")
        seed = inputs.whole_number(label("--seed"), "seed", 0, LARGEST_SEED, 0) if fill != "none" else 0
    if site is None or structure is None:
        return None
    chosen = (scenarios, source, pinned, excluded, method, f2_each, fill, seed, suited)
    return SelectionRequest(site, structure, count, components, filters, limits, acceptance, *chosen)


def components_form(key: str, default: int) -> int:
    components = inputs.buttons(label("--components"), key, labels.COMPONENTS, default)
    note(labels.COMPONENT_MEANINGS[components])
    return components


def request_words(request: SelectionRequest) -> dict[str, str]:
    """Every input of the page “Build a suite”, as it must be to give this request."""
    source = request.source
    written = basis_words(request.site, request.structure, request.acceptance) | {
        "count": str(request.count),
        "components": str(request.components),
        "fill": request.fill,
        "suited": "1" * (request.suited and request.fill != "best"),
        "pinned": address.joined(request.pinned),
        "excluded": address.joined(request.excluded),
        "cap": written_number(request.limits.max_per_event),
        "method": request.method,
        "f2_each": "1" * request.f2_each,
        "seed": str(request.seed if request.fill != "none" else 0),
        "source": "" if source is None else source.name if source in rank_sources() else "other",
        "scenarios": str(len(request.scenarios)),
    }
    if source and written["source"] == "other":
        figures = {"mw": source.magnitude, "depth": source.depth_km, "distance": source.distance_km}
        written |= {f"source_{name}": written_number(value) for name, value in figures.items()}
    for place, scenario in enumerate(request.scenarios, 1):
        written |= range_words(f"scenario{place}_m", scenario.magnitude)
        written |= range_words(f"scenario{place}_r", scenario.distance_km)
        written[f"scenario{place}_count"] = str(scenario.count)
    return written | range_words("scale", request.limits.scale) | filter_words(request.filters, "build")


def basis_words(site: Site, structure: Structure, acceptance: Acceptance) -> dict[str, str]:
    """The inputs that all pages share."""
    by_factor = {factor: name for name, factor in IMPORTANCE_CLASSES[site.edition].items()}
    importance, target = by_factor.get(site.importance_factor, "other"), _as_upload(site.target)
    figures = {
        "agr": site.agr_g,
        "gamma": site.importance_factor if importance == "other" else None,
        "spectrum_type": site.spectrum_type,
        "target_pga": site.target.pga_g if site.target else None,
        "target_z_pga": site.vertical_target.pga_g if site.vertical_target else None,
        "t1": structure.t1_s,
        "t1_y": structure.t1_y_s,
        "t90": structure.t90_s,
        "max_ratio": acceptance.max_ratio,
        "multiple": acceptance.multiple,
    }
    return {
        "site": site.name or "",
        "ground": site.ground or "",
        "edition": str(site.edition),
        "importance": importance,
        "borehole": "",
        "target": target,
        "target_z": _as_upload(site.vertical_target),
        "target_unit": "",
        f"target_as_is_{target[:8]}": "1" * bool(site.target),  # it was accepted when it was first read
        "combine": acceptance.combination,
        **{key: written_number(value) for key, value in figures.items()},
        **range_words("band", structure.band_s),
        **range_words("band_z", structure.vertical_band_s),
    }


def _as_upload(target: TableSpectrum | None) -> str:
    if target is None:
        return ""
    rows = "".join(f"{period!r},{sa!r}\n" for period, sa in zip(target.periods_s, target.sa_g, strict=True))
    name = target.source if target.source.endswith(".csv") else f"{target.source}.csv"
    return shelf.keep([SourceFile(name, f"Period (s),Sa (g)\n{rows}".encode())])


def source_form() -> Source | None:
    sources = {source.name: source for source in rank_sources()}
    seen = tr("from Ba Đình", "tính từ Ba Đình")
    choices = {
        name: f"{name}: M {number(each.magnitude)}, {number(each.distance_km)} km {seen}"
        for name, each in sources.items()
    }
    choices = {"other": tr("Give its magnitude and distance", "Nhập độ lớn và khoảng cách")} | choices
    chosen = inputs.at_most_one_of(label("--source"), "source", choices, tr("None named", "Không chỉ định"))
    if chosen != "other":
        return sources.get(chosen or "")
    magnitude = inputs.given_number(label("--mw"), "source_mw", 3, 9.5, 6)
    depth = inputs.given_number(tr("Focal depth (km)", "Độ sâu chấn tiêu (km)"), "source_depth", 0, 700, 10)
    distance = inputs.given_number(
        tr("Epicentral distance (km)", "Khoảng cách chấn tâm (km)"), "source_distance", 0, 1000, 20
    )
    return Source(f"M{magnitude:g}", magnitude, depth, distance)


def _scenarios() -> tuple[Scenario, ...]:
    choices: dict[int, Text | str] = {0: Text("None", "Không")} | {n: str(n) for n in range(1, _MOST_SCENARIOS + 1)}
    meaning = tr(
        "Each takes its share of the records from its own range of magnitude and distance.",
        "Mỗi kịch bản lấy một phần số bản ghi trong khoảng độ lớn và khoảng cách của nó.",
    )
    typed = []
    for place in range(1, inputs.one_of(label("--scenario"), "scenarios", choices, hint=meaning) + 1):
        with st.container(border=True):
            typed.append(
                (
                    inputs.number_range(f"{place}. {label('--magnitude')}", f"scenario{place}_m"),
                    inputs.number_range(label("--distance"), f"scenario{place}_r", largest=9999),
                    inputs.whole_number(label("--count"), f"scenario{place}_count", 1, MOST_RECORDS, 1),
                )
            )
    if any((None, None) in each[:2] for each in typed):
        raise InputError(
            "Give each scenario its magnitudes, its distances and its number of records.",
            "Hãy nhập khoảng độ lớn, khoảng cách và số bản ghi cho từng kịch bản.",
        )
    return tuple(Scenario(*each) for each in typed)


def _limits() -> Limits:
    hints = (str(number(DEFAULT_SCALE[0])), str(number(DEFAULT_SCALE[1])))
    low, high = inputs.number_range(label("--scale"), "scale", hints, 1000)
    cap = inputs.optional_number(label("--max-per-event"), "cap", 1, 1000, tr("A quarter", "Một phần tư"))
    ends = (DEFAULT_SCALE[0] if low is None else low, DEFAULT_SCALE[1] if high is None else high)
    return Limits(None if low is None and high is None else ends, int(cap) if cap else None)
