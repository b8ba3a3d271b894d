"""From a site as the user gives it to its target spectra, with where each figure came from."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from app.values.site.basis import DIRECTIONS, Basis
from app.values.site.site import Hazard, Site
from app.values.site.structure import Structure
from catalog.reference.districts import District, districts, find_district
from engine.compliance.criteria import Acceptance
from engine.motion import Direction
from engine.periods import DISPLAY_PERIODS
from engine.site.target import CodeSpectrum, Target
from engine.text import Text, text
from engine.units import G

_ANNEX_H = Text("TCVN 9386:2012, Annex H", "TCVN 9386:2012, Phụ lục H")
_QCVN = Text("QCVN 02:2022, Table 6.1", "QCVN 02:2022, Bảng 6.1")
_GIVEN = Text("given by the user", "do người dùng nhập")
_SEISMICITY = (
    (0.04, Text("very low seismicity", "động đất rất yếu")),
    (0.08, Text("low seismicity", "động đất yếu")),
)
_MSK_64 = ((0.012, "< V"), (0.03, "V"), (0.06, "VI"), (0.12, "VII"), (0.24, "VIII"), (0.48, "IX"), (99.0, "X"))


def resolve_site(site: Site) -> Hazard:
    """The site's agR in g, its importance factor and its target spectra, with where each came from.

    >>> resolve_site(Site("Ba Đình", ground="A")).agr_g
    0.0976
    """
    if site.target is not None:
        source = text("the file {name}", "tệp {name}", name=site.target.source)
        return Hazard(site, site.target, site.vertical_target, source)
    district = find_district(site.name) if site.name else None
    (agr, source), *others = _accelerations(site, district)
    other_agr, other_source = next((other for other in others if other[0] != agr), (None, None))
    by_province = district.spectrum_type_2025 if district and site.edition == 2025 else 1
    spectrum_type = site.spectrum_type or by_province
    horizontal = CodeSpectrum(
        round(agr * site.importance_factor, 12),
        str(site.ground),
        spectrum_type,
        annex_a_for_type_2=spectrum_type == 2 and site.edition == 2025,
    )
    return Hazard(
        site=site,
        horizontal=horizontal,
        vertical=site.vertical_target or replace(horizontal, vertical=True),
        source=source,
        district=district.full_name if district else None,
        agr_g=agr,
        importance_factor=site.importance_factor,
        other_agr_g=other_agr,
        other_source=other_source,
        notes=(*_seismicity_notes(horizontal, site.edition), _intensity_note(agr), *_input_notes(site, district, agr)),
    )


def design_basis(
    site: Site,
    structure: Structure,
    directions: tuple[Direction, ...] = DIRECTIONS[:1],
    acceptance: Acceptance | None = None,
) -> Basis:
    return Basis(resolve_site(site), structure, directions, acceptance or Acceptance())


def tabulate_target(
    target: Target, periods: Sequence[float] | None = None, damping: float = 0.05
) -> tuple[list[float], list[float]]:
    """Periods in s and Sa in g. Without `periods`: a table's own rows, or round periods and the corners."""
    if periods is None:
        corners = {round(period, 6) for period in target.corner_periods}
        periods = sorted(corners.union(DISPLAY_PERIODS)) if isinstance(target, CodeSpectrum) else target.periods_s
    return list(periods), (target.acceleration(periods, damping) / G).tolist()


def _accelerations(site: Site, district: District | None) -> list[tuple[float, Text]]:
    """Each known agR with its source, the governing one first."""
    given = [] if site.agr_g is None else [(site.agr_g, _GIVEN)]
    if district is None:
        return given
    annex = [] if district.agr_annex_h_g is None else [(district.agr_annex_h_g, _ANNEX_H)]
    qcvn = [(district.agr_qcvn_g, _QCVN)]
    return given + (annex + qcvn if site.edition == 2012 else qcvn + annex)


def _seismicity_notes(spectrum: CodeSpectrum, edition: int) -> Iterator[Text]:
    ag = spectrum.ag_g
    for bound, name in _SEISMICITY:
        if ag == bound:
            yield text(
                "ag = {ag} g is exactly the bound of {name}: the 2012 edition counts it in the higher class, "
                "the 2025 edition in the lower.",
                "ag = {ag} g đúng bằng ngưỡng {name}: bản 2012 xếp vào mức cao hơn, bản 2025 xếp vào mức thấp hơn.",
                ag=ag,
                name=name,
            )
    low = next((name for bound, name in _SEISMICITY if ag < bound or (ag == bound and edition == 2025)), None)
    if low:
        yield text(
            "ag = {ag:.4g} g is {name}, for which the code relaxes its requirements (clause 3.2.1).",
            "ag = {ag:.4g} g thuộc trường hợp {name}, được tiêu chuẩn giảm nhẹ yêu cầu (điều 3.2.1).",
            ag=ag,
            name=low,
        )


def _intensity_note(agr: float) -> Text:
    return text(
        "agR = {agr:.4g} g on ground A corresponds to intensity {grade} on the MSK-64 scale.",
        "agR = {agr:.4g} g trên nền loại A tương ứng cấp {grade} theo thang MSK-64.",
        agr=agr,
        grade=next(grade for bound, grade in _MSK_64 if agr < bound or (agr == bound and grade != "< V")),
    )


def _input_notes(site: Site, district: District | None, agr: float) -> Iterator[Text]:
    if agr > (highest := max(each.agr_qcvn_g for each in districts())):
        yield text(
            "agR = {agr} g is above every district's (at most {highest} g). Check that it is in g, not in m/s².",
            "agR = {agr} g lớn hơn mọi giá trị ở Việt Nam (tối đa {highest} g). Đơn vị phải là g, không phải m/s².",
            agr=agr,
            highest=highest,
        )
    if site.edition == 2025 and district is None and site.spectrum_type is None:
        yield Text(
            "The 2025 edition sets the spectrum type by province. With no district named, Type 1 is used.",
            "Bản 2025 quy định loại phổ theo tỉnh. Do không có tên địa điểm, phổ loại 1 được sử dụng.",
        )
    if district and district.province_2025 != district.province:
        yield text(
            "{name} has belonged to {province} since 2025.",
            "{name} thuộc {province} từ năm 2025.",
            name=district.full_name,
            province=district.province_2025,
        )
