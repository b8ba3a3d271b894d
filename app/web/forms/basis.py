"""The site, the structure and the rules. All pages share these inputs, so they are typed once."""

from functools import cache

import streamlit as st

from app.values.site.site import EDITIONS, IMPORTANCE_CLASSES, Site
from app.values.site.structure import Structure
from app.web.common.elements import notice, number, table
from app.web.common.labels import label
from app.web.common.session import tr
from app.web.forms import inputs
from app.workflows.ground.borehole import read_borehole
from app.workflows.site.target_sheet import read_target
from catalog.reference.districts import districts
from engine.compliance.criteria import Acceptance, Combination
from engine.errors import InputError
from engine.periods import LONGEST_PERIOD_S
from engine.site.target import GROUND_TYPES
from engine.text import Text, strip_diacritics

_WAYS = {
    "district": Text("District", "Quận, huyện"),
    "agr": Text("agR", "agR"),
    "file": Text("Spectrum file", "Tệp phổ"),
}
_COMBINATIONS: dict[Combination, Text] = {
    "each": Text("Each direction on its own", "Từng phương riêng"),
    "mean": Text("The mean of the two spectra", "Trung bình hai phổ"),
    "srss": Text("SRSS", "SRSS"),
    "rotd100": Text("RotD100", "RotD100"),
}


def site_form() -> Site | None:
    """None until it is complete."""
    way = inputs.buttons(tr("Site", "Địa điểm"), "site_way", _WAYS, "district")
    if way == "file":
        return _site_from_files()
    name = agr = None
    if way == "district":
        name = inputs.at_most_one_of(label("--site"), "district", _districts(), tr("Type to search", "Gõ để tìm"))
    else:
        agr = inputs.optional_number(label("--agr"), "agr", 0.001, 1)
    ground_place = st.container()
    with st.expander(tr("Importance, edition, borehole", "Tầm quan trọng, phiên bản, hố khoan")):
        edition = inputs.one_of(tr("Standard", "Tiêu chuẩn"), "edition", EDITIONS)
        importance = _importance(edition)
        spectrum_type = inputs.at_most_one_of(
            tr("Spectrum type", "Loại phổ"), "spectrum_type", {1: "1", 2: "2"}, tr("By the standard", "Theo tiêu chuẩn")
        )
        ground = _ground_from_borehole()
    with ground_place:
        if ground:
            notice(
                "info", tr("Ground {ground}, from the borehole.", "Nền loại {ground}, theo hố khoan.", ground=ground)
            )
        else:
            ground = st.segmented_control(label("--ground"), GROUND_TYPES, key="ground", persist_state="session")
    return Site(name, agr, ground, importance, edition, spectrum_type) if ground and (name or agr) else None


def structure_form() -> Structure | None:
    """None until T1 or a band is given."""
    longest = LONGEST_PERIOD_S / 2
    left, right = st.columns(2, gap="xsmall")
    with left:
        t1 = inputs.optional_number(label("--t1"), "t1", 0.01, longest)
    with right:
        t1_y = inputs.optional_number(label("--t1-y"), "t1_y", 0.01, longest, tr("as X", "như X"))
    with st.expander(tr("Higher modes, or a band instead", "Dạng dao động cao, hoặc dải chu kỳ")):
        t90 = inputs.optional_number(label("--t90"), "t90", 0.01, longest, tr("90 % of the mass", "90 % khối lượng"))
        low, high = inputs.number_range(label("--band"), "band")
    if (low is None) != (high is None):
        raise InputError("Give both ends of the period band.", "Hãy nhập cả hai đầu của dải chu kỳ.")
    band = None if low is None or high is None else (low, high)
    return Structure(t1, t1_y, t90, band) if t1 or band else None


def acceptance_form(paired: bool) -> Acceptance:
    ceiling = inputs.optional_number(label("--max-ratio"), "max_ratio", 0.92, 100, tr("None", "Không có"))
    combination = inputs.one_of(label("--combine"), "combine", _COMBINATIONS) if paired else "each"
    multiple = None if combination == "each" else inputs.optional_number(label("--multiple"), "multiple", 1, 3)
    return Acceptance(combination, multiple, ceiling)


@cache
def _districts() -> dict[str, str]:
    """The search box compares letters as they are, so each label also has the name without diacritics."""
    labels = {}
    for each in districts():
        old, new = (province.removeprefix("Thành phố ") for province in (each.province, each.province_2025))
        name = f"{each.name}, {old}" + (f" ({new})" if new != old else "")
        labels[each.full_name] = f"{name} · {strip_diacritics(name).lower()}"
    return labels


def _importance(edition: int) -> float | str:
    by_factor = sorted(IMPORTANCE_CLASSES[edition].items(), key=lambda entry: (entry[1] != 1, entry[1]))
    choices = {name: f"{name}: γI = {number(factor, '.2f')}" for name, factor in by_factor}
    chosen = inputs.one_of(label("--importance"), f"importance_{edition}", choices | {"": tr("Other", "Hệ số khác")})
    return chosen or inputs.given_number("γI", "importance_factor", 0.3, 3, 1)


def _ground_from_borehole() -> str | None:
    sheet = inputs.upload(
        tr("Borehole: thickness (m), with SPT N or Vs", "Hố khoan: chiều dày (m), cùng SPT N hoặc Vs"), "borehole"
    )
    if sheet is None:
        return None
    column = read_borehole(sheet)
    table(["H (m)", "Vs (m/s)"], ([layer.thickness_m, layer.vs_m_s] for layer in column.layers))
    st.text(f"Vs30 = {number(column.vs30_m_s, '.1f')} m/s")
    return column.ground


def _site_from_files() -> Site | None:
    horizontal = inputs.upload(
        tr("Period (s) and Sa, as CSV or xlsx", "Chu kỳ (s) và Sa, dạng CSV hoặc xlsx"), "target"
    )
    with st.expander(tr("Unit, PGA, vertical spectrum", "Đơn vị, PGA, phổ thẳng đứng")):
        unit = inputs.at_most_one_of(label("--target-unit"), "target_unit", inputs.UNITS, tr("As stated", "Theo tệp"))
        pga = inputs.optional_number(label("--pga"), "target_pga", 1e-4, 3, tr("The row T = 0", "Dòng T = 0"))
        vertical = inputs.upload(label("--target-z"), "target_z")
    if horizontal is None:
        return None
    vertical_target = read_target(vertical, None, unit) if vertical else None
    return Site(target=read_target(horizontal, pga, unit), vertical_target=vertical_target)
