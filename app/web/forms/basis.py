"""The site, the structure and the rules. All pages share these inputs, so they are typed once."""

import streamlit as st

from app.values.ground.borehole import SoilColumn
from app.values.site.site import EDITIONS, IMPORTANCE_CLASSES, IMPORTANCE_MEANINGS, Site
from app.values.site.structure import Structure
from app.web.common import address
from app.web.common.elements import note, notice, number, table
from app.web.common.labels import GROUND_MEANINGS, label
from app.web.common.session import computed, tr
from app.web.forms import inputs
from app.web.forms.files import UNITS, upload
from app.workflows.ground.borehole import read_borehole
from app.workflows.site.hazard import resolve_site
from app.workflows.site.target_sheet import read_target
from catalog.reference.places import find_place, search_places
from engine.compliance.criteria import Acceptance, Combination
from engine.errors import InputError
from engine.periods import LONGEST_PERIOD_S, Band
from engine.site.target import GROUND_TYPES, TableSpectrum
from engine.text import Text

EDITION = 2025
_MOST_CANDIDATES = 6
_COMBINATIONS: dict[Combination, Text] = {
    "each": Text("Each direction on its own", "Từng phương riêng"),
    "mean": Text("The mean of the two spectra", "Trung bình hai phổ"),
    "srss": Text("SRSS", "SRSS"),
    "rotd100": Text("RotD100", "RotD100"),
}


def site_form() -> Site | None:
    """None until it is complete."""
    main = st.container()
    title = tr("Borehole, own agR or spectrum", "Hố khoan, agR hoặc phổ riêng")
    with inputs.panel(title, "borehole", "agr", "spectrum_type", "target"):
        column = _borehole()
        agr = inputs.optional_number(label("--agr"), "agr", 0.001, 1, tr("By the site", "Theo địa điểm"))
        spectrum_type = inputs.at_most_one_of(
            label("--spectrum-type"), "spectrum_type", {1: "1", 2: "2"}, tr("By the standard", "Theo tiêu chuẩn")
        )
        target, vertical = _targets()
    with main:
        if target:
            sentence = tr(
                "The target is {name}, as it stands: no site or importance factor applies to it.",
                "Phổ mục tiêu là {name}, dùng nguyên trạng: không áp dụng địa điểm và hệ số tầm quan trọng.",
                name=target.source,
            )
            notice("info", sentence)
            return Site(ground=_ground(column), edition=_edition(), target=target, vertical_target=vertical)
        hint = tr("Ward, district or street address", "Phường, xã, quận hoặc địa chỉ")
        name = inputs.words(label("--site"), "site", hint, 200)
        found = st.container()
        ground = _ground(column)
        importance_place, edition = st.container(), _edition()
        with importance_place:
            importance = _importance(edition)
        with found:
            if name and not _is_known(name, edition, agr):
                return None
    if not ground or not (name or agr):
        return None
    return Site(name or None, agr, ground, importance, edition, spectrum_type, None, vertical)


def structure_form() -> Structure | None:
    """None until T1 or a band is given."""
    longest = LONGEST_PERIOD_S / 2
    left, right = st.columns(2, gap="xsmall")
    with left:
        meaning = tr(
            "The building's fundamental period. Spectra are judged from 0.2·T1 to 2·T1.",
            "Chu kỳ dao động cơ bản của công trình. Phổ được kiểm tra từ 0,2·T1 đến 2·T1.",
        )
        t1 = inputs.optional_number(label("--t1"), "t1", 0.01, longest, hint=meaning)
    with right:
        t1_y = inputs.optional_number(label("--t1-y"), "t1_y", 0.01, longest, tr("as X", "như X"))
    with inputs.panel(tr("Higher modes, or a band instead", "Dạng dao động cao, hoặc dải chu kỳ"), "t90", "band"):
        t90 = inputs.optional_number(label("--t90"), "t90", 0.01, longest, tr("90 % of the mass", "90 % khối lượng"))
        band, vertical = _band("--band", "band"), _band("--band-z", "band_z")
    return Structure(t1, t1_y, t90, band, vertical) if t1 or band else None


def acceptance_form(paired: bool) -> Acceptance:
    ceiling = inputs.optional_number(label("--max-ratio"), "max_ratio", 0.92, 100, tr("None", "Không có"))
    combination = inputs.one_of(label("--combine"), "combine", _COMBINATIONS) if paired else "each"
    multiple = None if combination == "each" else inputs.optional_number(label("--multiple"), "multiple", 1, 3)
    return Acceptance(combination, multiple, ceiling)


def _is_known(name: str, edition: int, agr: float | None) -> bool:
    """Says which place the words were taken for; or offers the places that they may mean."""
    try:
        hazard = resolve_site(Site(name, agr, "A", edition=edition))
    except InputError:
        places = search_places(name, _MOST_CANDIDATES)
        asking = tr("Which one do you mean?", "Bạn muốn chọn nơi nào?")
        unknown = tr(
            "No such place is known. Type its ward or district, and its province.",
            "Không tìm thấy địa điểm này. Hãy nhập phường, xã hoặc quận, huyện, kèm tên tỉnh.",
        )
        notice("warning", asking if places else unknown)
        for place in places:
            if st.button(place.full_name, key=f"place_{place.full_name}", width="stretch", wrap=True):
                address.change({"site": place.full_name})
        return False
    note(f"{hazard.district}: agR = {number(hazard.agr_g)} g")
    districts = find_place(name).districts
    if agr is None and len(districts) > 1:
        own = {each.name: resolve_site(Site(each.full_name, None, "A", edition=edition)).agr_g for each in districts}
        if len(set(own.values())) > 1:
            note(
                tr(
                    "This is the largest of {districts}. If you know the plot's former district, type that instead.",
                    "Đây là giá trị lớn nhất trong {districts}. Nếu biết khu đất thuộc quận, huyện cũ nào, hãy nhập "
                    "tên đó.",
                    districts="; ".join(f"{each} {number(value)} g" for each, value in own.items()),
                )
            )
    return True


def _ground(column: SoilColumn | None) -> str | None:
    if column:
        notice("warning" if column.warnings else "info", column.summary, *column.warnings)
        return column.ground
    meanings = "\n\n".join(f"**{name}**: {tr(meaning)}" for name, meaning in GROUND_MEANINGS.items())
    ground = inputs.optional_buttons(label("--ground"), "ground", inputs.as_choices(GROUND_TYPES), hint=meanings)
    note(GROUND_MEANINGS[ground] if ground else tr("From A, rock, to D, soft soil.", "Từ A (đá) đến D (đất yếu)."))
    return ground


def _edition() -> int:
    return inputs.buttons(label("--edition"), "edition", dict(sorted(EDITIONS.items(), reverse=True)), EDITION)


def _importance(edition: int) -> float | str:
    classes, held = IMPORTANCE_CLASSES[edition], address.get("importance")
    # A class of the other edition keeps its factor, rather than fall back to 1. A link may give a factor too.
    others = {name: factor for each in IMPORTANCE_CLASSES.values() for name, factor in each.items()}
    if held not in classes and (held in others or held[:1].isdigit()):
        address.put({"importance": "other", "gamma": inputs.written_number(others[held]) if held in others else held})
    choices = {name: f"{name}: γI = {number(factor, '.2f')}" for name, factor in classes.items()}
    meanings = "\n\n".join(f"**{shown}**, {tr(IMPORTANCE_MEANINGS[name])}" for name, shown in choices.items())
    ordinary = next(name for name, factor in classes.items() if factor == 1)
    choices["other"] = tr("Another factor", "Hệ số khác")
    chosen = inputs.one_of(label("--importance"), "importance", choices, ordinary, meanings)
    if chosen == "other":
        return inputs.given_number("γI", "gamma", 0.3, 3, 1)
    meaning = tr(IMPORTANCE_MEANINGS[chosen])
    note(f"{meaning[0].upper()}{meaning[1:]}.")
    return chosen


def _borehole() -> SoilColumn | None:
    sheet = upload(
        tr("Borehole: thickness (m), with SPT N or Vs", "Hố khoan: chiều dày (m), cùng SPT N hoặc Vs"), "borehole"
    )
    if sheet is None:
        return None
    column = computed("borehole", sheet, lambda: read_borehole(sheet))
    table(["H (m)", "N", "Vs (m/s)"], ([layer.thickness_m, layer.spt_n, layer.vs_m_s] for layer in column.layers))
    note(*column.notes)
    return column


def _targets() -> tuple[TableSpectrum | None, TableSpectrum | None]:
    title = tr("A site study's 5 % spectrum: period (s) and Sa", "Phổ 5 % từ nghiên cứu riêng: chu kỳ (s) và Sa")
    if (horizontal := upload(title, "target")) is None:
        return None, None
    unit = inputs.at_most_one_of(label("--target-unit"), "target_unit", UNITS, tr("As stated", "Theo tệp"))
    at_zero = tr("The row T = 0", "Dòng T = 0")
    pga = inputs.optional_number(label("--pga"), "target_pga", 1e-4, 3, at_zero)
    as_is = inputs.switch(label("--target-as-is"), f"target_as_is_{address.get('target')[:8]}")
    if (vertical := upload(label("--target-z"), "target_z")) is None:
        return read_target(horizontal, pga, unit, as_is), None
    pga_z = inputs.optional_number(label("--pga-z"), "target_z_pga", 1e-4, 3, at_zero)
    return read_target(horizontal, pga, unit, as_is), read_target(vertical, pga_z, unit, as_is)


def _band(option: str, key: str) -> Band | None:
    low, high = inputs.number_range(label(option), key)
    if (low is None) != (high is None):
        raise InputError("Give both ends of the period band.", "Hãy nhập cả hai đầu của dải chu kỳ.")
    return None if low is None or high is None else (low, high)
