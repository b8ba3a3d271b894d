"""The ground type of a borehole, with what an engineer should know beside it."""

from collections.abc import Iterator

from app.values.ground.borehole import Borehole, SoilColumn
from app.workflows.ground.borehole_sheet import read_layers
from app.workflows.record_files import File, as_source
from catalog.formats.sheets.rows import naming_row
from engine.ground.ground_type import S1_THICKNESS_M, Classification, classify, soft_clay_m
from engine.text import Text, text


def read_borehole(file: File) -> SoilColumn:
    """The layers and the ground type of a sheet that reaches 30 m: thickness or depth in m, and Vs in m/s or SPT N."""
    source = as_source(file)
    borehole = read_layers(source)
    with naming_row(source):
        return soil_column(borehole)


def soil_column(borehole: Borehole) -> SoilColumn:
    """By Vs30 where Vs was measured, and otherwise by N (clause 3.1.2)."""
    found, clay = classify(borehole.layers), soft_clay_m(borehole.layers)
    likely_s1 = clay >= S1_THICKNESS_M or found.vs30_m_s < 100
    warnings = (*[_s1_warning(clay, found)] * likely_s1, *_doubts(found), *borehole.warnings)
    return SoilColumn(borehole.layers, found.vs30_m_s, found.ground, found, likely_s1, borehole.notes, warnings)


def _s1_warning(clay_m: float, found: Classification) -> Text:
    sign = text(
        "{clay:g} m of it are very soft or highly plastic", "có {clay:g} m đất rất yếu hoặc rất dẻo", clay=clay_m
    )
    return text(
        "This is likely ground S1: {sign}. S1 is 10 m or more of soft clay or mud with a plasticity index above 40. "
        "It has no code spectrum, not even that of ground {ground}, and needs a site response analysis.",
        "Nền có khả năng thuộc loại S1: {sign}. S1 là nền có từ 10 m sét mềm hoặc bùn với chỉ số dẻo trên 40. Loại này "
        "không có phổ tiêu chuẩn, kể cả phổ của nền loại {ground}, và cần phân tích phản ứng nền.",
        sign=sign if clay_m >= S1_THICKNESS_M else Text("Vs30 is under 100 m/s", "Vs30 nhỏ hơn 100 m/s"),
        ground=found.ground,
    )


def _doubts(found: Classification) -> Iterator[Text]:
    if found.ground == "E":
        return
    if found.cover_m:
        yield text(
            "{cover:g} m of soft soil lie on a much harder base. If that is rock with Vs above 800 m/s, the ground is "
            "E, whose spectrum is higher at short periods.",
            "{cover:g} m đất yếu nằm trên lớp cứng hơn nhiều. Nếu lớp đó là đá có Vs trên 800 m/s thì nền là loại E, "
            "có phổ cao hơn ở chu kỳ ngắn.",
            cover=found.cover_m,
        )
    # Blow counts cannot show rock, so their B does not contradict a measured A.
    softer = max(found.ground_by_vs30, found.ground_by_spt or "")
    if softer > max(found.ground, "B"):
        yield text(
            "The other reading gives the softer ground {softer}, whose spectrum is higher at long periods: consider "
            "designing for both.",
            "Cách phân loại còn lại cho nền yếu hơn, loại {softer}, có phổ cao hơn ở chu kỳ dài: nên xét cả hai loại.",
            softer=softer,
        )
