"""Whether a suite's records are like the site's earthquakes and ground (3.2.3.1.3(1)), and sound."""

from collections.abc import Callable, Iterator

from app.values.selection.request import DEFAULT_SCALE
from app.values.suites.remarks import Remark, about, figure, fine, not_reviewed
from app.values.suites.suitability import NEAR_FAULT_KM, ground_of
from app.values.suites.suite import Suite, SuiteRecord
from catalog.model.filters import Range
from catalog.model.metadata import Metadata
from engine.site.duration import median_duration
from engine.text import Text, join_texts, text

DURATION_RATIOS = (0.4, 2.5)
_USUAL_VS30_M_S = {"A": 900.0, "B": 540.0, "C": 260.0, "D": 160.0, "E": 260.0}

_OTHER_RECORDS = text(
    "Select with {--fill best}, or say in the report why these records suit the site.",
    "Hãy chọn lại với {--fill best}, hoặc giải trình trong thuyết minh vì sao các bản ghi này phù hợp với địa điểm.",
)


def magnitude(suite: Suite) -> Iterator[Remark]:
    suitability = suite.suitability
    if not (ranges := _written([each.magnitude for each in suitability.windows])):
        yield not_reviewed(
            Text("a target from a file names no earthquake", "phổ mục tiêu từ tệp không nêu động đất thiết kế")
        )
        return
    yield from _each(
        suite,
        suitability.suits_magnitude,
        lambda known: figure("M {value:.3g}", value=known.magnitude),
        text(
            "Outside the magnitudes of {ranges} that suit this site",
            "Nằm ngoài độ lớn {ranges} phù hợp với địa điểm",
            ranges=ranges,
        ),
        Text("the magnitude", "độ lớn"),
        fine("The magnitudes lie within {ranges}.", "Độ lớn nằm trong khoảng {ranges}.", ranges=ranges),
    )


def distance(suite: Suite) -> Iterator[Remark]:
    suitability = suite.suitability
    if not (ranges := _written([each.distance_km for each in suitability.windows])):
        yield not_reviewed(Text("no source or scenario is named", "chưa nêu nguồn động đất hay kịch bản"))
        return
    yield from _each(
        suite,
        suitability.suits_distance,
        lambda known: figure("{value:.3g} km", value=known.distance and known.distance[0]),
        text(
            "Outside the distances of {ranges} km that suit this site",
            "Nằm ngoài khoảng cách {ranges} km phù hợp với địa điểm",
            ranges=ranges,
        ),
        Text("the distance", "khoảng cách"),
        fine("The distances lie within {ranges} km.", "Khoảng cách nằm trong khoảng {ranges} km.", ranges=ranges),
    )


def ground(suite: Suite) -> Iterator[Remark]:
    if (site := suite.suitability.ground) is None:
        yield not_reviewed(
            Text("the site's ground is none of types A to E", "nền công trình không được nêu là loại A đến E")
        )
        return
    if all(map(_is_through_soil, suite.records)):
        yield fine(
            "The motions were carried through the site's own soil.",
            "Chuyển động đã được truyền qua chính nền đất của công trình.",
        )
        return
    yield from _each(
        suite,
        suite.suitability.suits_ground,
        lambda known: figure("{value}", value=ground_of(known)),
        text(
            "On ground two or more classes from the site's {site}",
            "Có nền khác từ hai loại trở lên so với nền {site} của công trình",
            site=site,
        ),
        Text("the ground", "loại nền"),
        fine(
            "The ground is within one class of the site's {site}.",
            "Nền khác không quá một loại so với nền {site} của công trình.",
            site=site,
        ),
    )


def pulse(suite: Suite) -> Iterator[Remark]:
    if suite.suitability.allows_pulse:
        yield fine(
            "The source lies within {near} km, so pulse-like records suit the site.",
            "Nguồn động đất cách không quá {near} km nên bản ghi dạng xung là phù hợp.",
            near=NEAR_FAULT_KM,
        )
        return
    yield from _each(
        suite,
        suite.suitability.suits_pulse,
        lambda known: None,
        text(
            "Pulse-like, as near a fault, though no named source lies within {near} km",
            "Có dạng xung như ở gần đứt gãy, trong khi không có nguồn nào được nêu trong phạm vi {near} km",
            near=NEAR_FAULT_KM,
        ),
        Text("the presence of a pulse", "có xung hay không"),
        fine("No record is pulse-like.", "Không có bản ghi dạng xung."),
    )


def scale(suite: Suite) -> Iterator[Remark]:
    low, high = DEFAULT_SCALE
    known = [(each, [one.scale_factor for one in each.series if one.has_known_factor]) for each in suite.records]
    outside = [(each, [f for f in factors if not low - 1e-9 <= f <= high + 1e-9]) for each, factors in known]
    found = about(
        "caution",
        text(
            "Scaled by a factor outside {low} to {high}",
            "Có hệ số tỷ lệ ngoài khoảng {low} đến {high}",
            low=low,
            high=high,
        ),
        ((each.name, figure("× {factor:.3g}", factor=factors[0])) for each, factors in outside if factors),
        text(
            "Such records come from much stronger or weaker shaking than the site's: select with {--fill best}.",
            "Các bản ghi này có rung động mạnh hoặc yếu hơn nhiều so với địa điểm: hãy chọn lại với {--fill best}.",
        ),
    )
    unknown = [each.name for each, factors in known if not factors]
    yield from found + _unknown(suite, Text("the scale factor", "hệ số tỷ lệ"), unknown) or [
        fine(
            "The factors lie within {low} to {high}.",
            "Các hệ số tỷ lệ nằm trong khoảng {low} đến {high}.",
            low=low,
            high=high,
        )
    ]


def duration(suite: Suite) -> Iterator[Remark]:
    low, high = DURATION_RATIOS
    medians = [
        (each, _median_duration(suite, each))
        for each in suite.records
        if each.record.is_artificial and not _is_through_soil(each)
    ]
    outside = []
    for each, median in medians:
        lasting = [one.measures.t5_95_s for one in each.series if one.direction != "Z"]
        if median and (odd := [seconds for seconds in lasting if not low <= seconds / median <= high]):
            both = text(
                "{odd:.1f} s for {median:.1f} s", "{odd:.1f} s so với {median:.1f} s", odd=odd[0], median=median
            )
            outside.append((each.name, both))
    found = about(
        "caution",
        text(
            "t5-95 is over {high} times, or under {low} of, Afshari and Stewart's (2016) median for the scenario",
            "t5-95 lớn hơn {high} lần hoặc nhỏ hơn {low} lần trung vị theo Afshari và Stewart (2016) cho kịch bản",
            low=low,
            high=high,
        ),
        outside,
        text(
            "Duration drives cyclic damage (3.2.3.1.2(2)): take simulated records, with {--fill best}.",
            "Thời đoạn chi phối hư hỏng tích lũy (điều 3.2.3.1.2(2)): hãy dùng bản ghi mô phỏng, với {--fill best}.",
        ),
    )
    unknown = [each.name for each, median in medians if median is None]
    yield from found + _unknown(suite, Text("the scenario earthquake", "kịch bản động đất"), unknown) or [
        fine(
            "The artificial records last as their scenarios suggest.",
            "Thời đoạn của các bản ghi tạo ra phù hợp với kịch bản.",
        )
        if medians
        else fine("No record is known to be artificial.", "Không có bản ghi nào được biết là do chương trình tạo ra.")
    ]


def _is_through_soil(chosen: SuiteRecord) -> bool:
    return chosen.record.derivation is not None and chosen.record.derivation.method == "site-response"


def _median_duration(suite: Suite, chosen: SuiteRecord) -> float | None:
    """For the record's own scenario, else for the named source."""
    known, source = chosen.record.metadata, suite.suitability.source
    vs30 = known.vs30_m_s or _USUAL_VS30_M_S[known.ground_type or suite.suitability.ground or "C"]
    if known.magnitude is not None and known.distance:
        return median_duration(known.magnitude, known.distance[0], vs30)
    return median_duration(source.magnitude, source.distance_km, vs30) if source else None


def _each(
    suite: Suite,
    suits: Callable[[Metadata], bool | None],
    shown: Callable[[Metadata], Text | None],
    lead: Text,
    what: Text,
    otherwise: Remark,
) -> list[Remark]:
    judged = [(each, suits(each.record.metadata)) for each in suite.records]
    unsuited = ((each.name, shown(each.record.metadata)) for each, outcome in judged if outcome is False)
    unknown = [each.name for each, outcome in judged if outcome is None]
    return about("caution", lead, unsuited, _OTHER_RECORDS) + _unknown(suite, what, unknown) or [otherwise]


def _unknown(suite: Suite, what: Text, names: list[str]) -> list[Remark]:
    if not names:
        return []
    whose = Text("every record", "mọi bản ghi") if len(names) == len(suite.records) else "; ".join(names)
    return [not_reviewed(text("{what} is unknown for {whose}", "không rõ {what} ở {whose}", what=what, whose=whose))]


def _written(ranges: list[Range | None]) -> Text | None:
    def one(low: float | None, high: float | None) -> Text:
        shape = "≤ {high}" if low is None else "≥ {low}" if high is None else "{low}–{high}"
        return figure(shape, low=low, high=high)

    known = [one(*each) for each in dict.fromkeys(ranges) if each]
    return join_texts(known, " / ") if known else None
