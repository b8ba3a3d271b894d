"""The inputs of a site response and of a tunnel."""

import re
from dataclasses import replace

import streamlit as st

from app.values.ground.site_response import SiteResponseRequest
from app.values.ground.tunnel import GivenStrain, Lining, PeakVelocity
from app.web.common.labels import label
from app.web.common.session import tr
from app.web.forms import inputs
from app.web.forms.files import unit_and_step
from app.workflows.ground import example
from engine.ground.soil import UNIT_WEIGHT_KN_M3

_USUAL = SiteResponseRequest()


def response_form(of_files: bool, is_example: bool) -> SiteResponseRequest:
    """An empty field shows its default, which for the example is the example's."""
    if is_example:
        water_table: float | None = _given("--water-table", 0, 1000, example.WATER_TABLE_M)
    else:
        water_table = _optional("--water-table", 0, 1000, "0")
    rock_vs = _given("--rock-vs", 150, 1e5, _USUAL.rock_vs_m_s)
    typed = inputs.words(label("--depths"), "gr_depths", tr("For example 12; 25", "Ví dụ 12; 25"))
    depths = [inputs.parse_number(label("--depths"), part, 0, 1000) for part in re.split(r"[;\s]|,\s", typed)]
    with inputs.panel(
        tr("Method and rock", "Phương pháp và đá gốc"), "gr_linear", "gr_rock_d", "gr_rock_u", "gr_as", "gr_it"
    ):
        linear = inputs.switch(label("--linear"), "gr_linear")
        damping = _optional("--soil-damping", 0.2, 40, tr("At small strain", "Ở biến dạng nhỏ")) if linear else None
        request = SiteResponseRequest(
            rock_vs_m_s=rock_vs,
            water_table_m=water_table,
            depths_m=tuple(depth for depth in depths if depth is not None),
            linear=linear,
            soil_damping=damping and damping / 100,
            rock_damping=_given("--rock-damping", 0, 20, 100 * _USUAL.rock_damping) / 100,
            rock_unit_weight_kn_m3=_given("--rock-unit-weight", 10, 35, _USUAL.rock_unit_weight_kn_m3),
            iterations=inputs.whole_number(label("--iterations"), "gr_iterations", 1, 1000, _USUAL.iterations),
            as_rock=inputs.switch(label("--as-rock"), "gr_as_rock"),
        )
    if not of_files:
        return request
    with inputs.panel(tr("Unit, step and scale of the files", "Đơn vị, bước thời gian, tỷ lệ"), "gr_file_", "gr_scale"):
        unit, dt = unit_and_step("gr_file")
        scale = _optional("--scale-pga", 1e-4, 3, tr("As they stand", "Giữ nguyên"))
    return replace(request, unit=unit, dt=dt, scale_pga_g=scale)


def lining_form(is_example: bool) -> tuple[Lining | None, float]:
    """The lining, once its size is given, and the ground's Poisson's ratio."""
    usual, (first, second, third, fourth) = example.LINING, st.columns(4)
    with first:
        radius = _needed("--radius", 0.1, 30, usual.radius_m, is_example)
        thickness = _needed("--thickness", 0.001, 5, usual.thickness_m, is_example)
    with second:
        modulus = _needed("--lining-modulus", 500, 500_000, usual.modulus_mpa, is_example)
        poisson = _given("--lining-poisson", 0, 0.49, usual.poisson if is_example else 0.2)
    with third:
        key, title = "gr_example_joints" if is_example else "gr_joints", label("--joints")
        joints = inputs.whole_number(title, key, 0, 30, usual.joints if is_example else 0)
        contact = None
        if joints:
            contact = _needed("--joint-thickness", 0, 5, usual.joint_thickness_m or 0, is_example, tr("Hinges", "Khớp"))
    with fourth:
        soil_poisson = _given("--soil-poisson", 0, 0.5, example.SOIL_POISSON)
    if radius is None or thickness is None or modulus is None:
        return None, soil_poisson
    return Lining(radius, thickness, modulus, poisson, joints, contact), soil_poisson


def depth_form(is_example: bool) -> float | None:
    with st.columns(4)[0]:
        return _needed("--depth", 0, 1000, example.TUNNEL_DEPTH_M, is_example)


def strain_form() -> GivenStrain | None:
    first, second, *_ = st.columns(4)
    with first:
        strain = _optional("--strain", 1e-7, 100)
    with second:
        modulus = _optional("--soil-modulus", 0.5, 100_000)
    return None if strain is None or modulus is None else GivenStrain(strain, modulus)


def velocity_form() -> PeakVelocity | None:
    first, second, third, fourth = st.columns(4)
    with first:
        pgv = inputs.optional_number("PGV (cm/s)", "gr_pgv", 0.01, 500)
    with second:
        vs = _optional("--vs", 20, 5000)
    with third:
        ratio = _given("--vs-ratio", 0.2, 1, 1)
    with fourth:
        weight = _optional("--unit-weight", 10, 30, f"{UNIT_WEIGHT_KN_M3:g}")
    return None if pgv is None or vs is None else PeakVelocity(pgv, vs, ratio, weight)


def _key(option: str) -> str:
    return "gr_" + option.removeprefix("--").replace("-", "_")


def _given(option: str, low: float, high: float, default: float) -> float:
    return inputs.given_number(label(option), _key(option), low, high, default)


def _optional(option: str, low: float, high: float, placeholder: str = "") -> float | None:
    return inputs.optional_number(label(option), _key(option), low, high, placeholder)


def _needed(option: str, low: float, high: float, of_example: float, is_example: bool, hint: str = "") -> float | None:
    return _given(option, low, high, of_example) if is_example else _optional(option, low, high, hint)
