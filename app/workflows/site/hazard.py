"""From a site as the user gives it to its target spectra, with where each figure came from."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from app.values.site.basis import DIRECTIONS, Basis
from app.values.site.site import Hazard, Site
from app.values.site.structure import Structure
from catalog.reference.districts import District, districts, districts_of_province
from catalog.reference.places import Place, find_place, namesakes_of
from engine.compliance.criteria import Acceptance
from engine.motion import Direction
from engine.periods import DISPLAY_PERIODS
from engine.site.target import CodeSpectrum, Target
from engine.text import Text, join_texts, text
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
    place = find_place(site.name) if site.name else None
    (agr, source), *others = _accelerations(site, place)
    other_agr, other_source = next((other for other in others if other[0] != agr), (None, None))
    prescribed = 1 if site.edition == 2012 else place.spectrum_type_2025 if place else None
    spectrum_type = site.spectrum_type or prescribed or 1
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
        district=place.full_name if place else None,
        agr_g=agr,
        importance_factor=site.importance_factor,
        other_agr_g=other_agr,
        other_source=other_source,
        notes=(
            *_seismicity_notes(horizontal, site.edition),
            _intensity_note(agr),
            *_input_notes(site, place, agr),
            *(_place_notes(site, place) if place else ()),
        ),
        agr_in_force_g=place.agr_qcvn_g if place else None,
        code_spectrum_type=prescribed,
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


def _accelerations(site: Site, place: Place | None) -> list[tuple[float, Text]]:
    """Each known agR with its source, the governing one first. Of several districts, each table's largest counts."""
    given = [] if site.agr_g is None else [(site.agr_g, _GIVEN)]
    if place is None:
        return given
    old, new = (
        max((_acceleration(district, edition) for district in place.districts), key=lambda found: found[0])
        for edition in (2012, 2025)
    )
    return given + ([old, new] if site.edition == 2012 else [new, old])


def _acceleration(district: District, edition: int) -> tuple[float, Text]:
    if edition == 2012 and district.agr_annex_h_g is not None:
        return district.agr_annex_h_g, _ANNEX_H
    return district.agr_qcvn_g, _QCVN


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


def _input_notes(site: Site, place: Place | None, agr: float) -> Iterator[Text]:
    if agr > (highest := max(each.agr_qcvn_g for each in districts())):
        yield text(
            "agR = {agr} g is above every district's (at most {highest} g). Check that it is in g, not in m/s².",
            "agR = {agr} g lớn hơn mọi giá trị ở Việt Nam (tối đa {highest} g). Đơn vị phải là g, không phải m/s².",
            agr=agr,
            highest=highest,
        )
    if site.edition == 2025 and place is None and site.spectrum_type is None:
        yield Text(
            "The 2025 edition sets the spectrum type by province. With no place named, Type 1 is used.",
            "Bản 2025 quy định loại phổ theo tỉnh. Do không có tên địa điểm, phổ loại 1 được sử dụng.",
        )


def _place_notes(site: Site, place: Place) -> Iterator[Text]:
    if place.province_2025 != place.province:
        yield text(
            "{name} has belonged to {province} since 2025.",
            "{name} thuộc {province} từ năm 2025.",
            name=place.full_name,
            province=place.province_2025,
        )
    if not place.is_listed:
        yield _districts_note(site, place)
    in_province = [each.agr_qcvn_g for each in districts_of_province(str(site.name))]
    if max(in_province, default=0) > place.agr_qcvn_g:
        yield text(
            "The name was read as {name}. It is also that of a whole province or city, where agR runs from {low} to "
            "{high} g: if the site lies elsewhere in it, give its ward.",
            "Tên đã nhập được hiểu là {name}. Đây cũng là tên của cả một tỉnh, thành phố có agR từ {low} đến {high} g: "
            "nếu công trình ở nơi khác trong đó, hãy nhập tên phường, xã.",
            name=place.full_name,
            low=min(in_province),
            high=max(in_province),
        )
    for other in namesakes_of(str(site.name)):
        yield text(
            "The name was read as the district {name}. If you mean “{other}”, whose agR in QCVN 02:2022 is {agr} g, "
            "give that name in full.",
            "Tên đã nhập được hiểu là {name}. Nếu địa điểm là “{other}”, có agR theo QCVN 02:2022 là {agr} g, "
            "hãy nhập đầy đủ tên đó.",
            name=place.full_name,
            other=other.full_name,
            agr=other.agr_qcvn_g,
        )


def _districts_note(site: Site, place: Place) -> Text:
    values = {district: _acceleration(district, site.edition)[0] for district in place.districts}
    ordered = sorted(values, key=lambda district: -values[district])
    line = "{name} ({agr} g)"
    lies_in = text(
        "The tables of agR list former districts. {name} lies in {districts}.",
        "Bảng agR lập theo quận, huyện cũ. {name} nằm trên địa bàn {districts}.",
        name=place.name,
        districts=join_texts((text(line, line, name=each.name, agr=values[each]) for each in ordered), ", "),
    )
    if site.agr_g is not None or len(set(values.values())) == 1:
        return lies_in
    return text(
        "{lies_in} The largest is used. If you know in which of them the plot lay, give that district as the site, "
        "such as “{example}”.",
        "{lies_in} Giá trị lớn nhất được sử dụng. Nếu biết khu đất thuộc quận, huyện cũ nào, hãy nhập tên đó làm "
        "địa điểm, ví dụ “{example}”.",
        lies_in=lies_in,
        example=ordered[-1].full_name,
    )
