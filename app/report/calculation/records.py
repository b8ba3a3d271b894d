"""The records, their measures, and their spectra."""

from collections.abc import Iterator, Sequence

import numpy as np

from app.report.calculation.basis import DIRECTION
from app.report.document.content import Block, Column, Figure, Heading, Paragraph, Table, Words
from app.report.readings import Component, components_of, spectra_of
from app.report.wording import ORIGINS, direction_name, number, phrase, target_name
from app.values.suites.suite import Suite, SuiteRecord
from engine.compliance.criteria import SPECTRUM_FLOOR
from engine.compliance.verdict import Fit
from engine.periods import DISPLAY_PERIODS
from engine.text import Text, join_texts, text
from engine.units import G

NUMBER = Column(Text("No.", "TT"), 0.8, "center")
SERIES = Column(Text("Series", "Giản đồ"), 1.6, "center")


def records_section(suite: Suite) -> Iterator[Block]:
    yield Heading(Text("Accelerograms", "Các giản đồ gia tốc"))
    columns: tuple[Column, ...] = (
        NUMBER,
        Column(Text("Record", "Bản ghi"), 5.8, "left"),
        Column(Text("Earthquake", "Trận động đất"), 2.4, "left"),
        Column(Text("Station", "Trạm đo"), 2.4, "left"),
        Column("M", 1.0, "center"),
        Column("R (km)", 1.1, "center"),
        Column(phrase("Vs30 (m/s)"), 1.1),
        Column(Text("Origin", "Nguồn gốc"), 1.7, "center"),
    )
    rows = [[str(index), *_description(chosen, suite)] for index, chosen in enumerate(suite.records, 1)]
    # Simulated records have no earthquake and no station, and their long names need the room.
    if all(row[2:4] == ["–", "–"] for row in rows):
        columns, rows = columns[:2] + columns[4:], [row[:2] + row[4:] for row in rows]
    yield Table(Text("The records (–: unknown)", "Thông tin các bản ghi (dấu –: không có số liệu)"), columns, rows)
    yield Paragraph(
        Text(
            "Series are named as in the exported files: GM1X is record 1 acting in direction X. Every value below "
            "includes the scale factor. Ia is the Arias intensity, t5-95 the time in which it grows from 5 % to 95 %, "
            "and Ts the time between the first and the last excursion above a third of the peak. The 10 s minimum "
            "of Ts binds only artificial records made with no scenario earthquake.",
            "Tên giản đồ trùng với tên trong các tệp xuất: GM1X là bản ghi số 1 tác động theo phương X. Các giá trị "
            "dưới đây đã nhân hệ số tỷ lệ. Ia là cường độ Arias; t5-95 là thời gian để Ia tăng từ 5 % đến 95 %; Ts là "
            "thời gian giữa lần đầu và lần cuối gia tốc vượt một phần ba giá trị đỉnh. Yêu cầu Ts tối thiểu 10 s "
            "chỉ áp dụng cho giản đồ nhân tạo không gắn với kịch bản động đất.",
        )
    )
    yield _measures(components_of(suite))
    if pairs := [(index, chosen.correlation) for index, chosen in enumerate(suite.records, 1) if chosen.correlation]:
        listed = [phrase("GM{index}: {value:+.2f}", index=index, value=value) for index, value in pairs]
        yield Paragraph(
            text(
                "Correlation coefficients of X with Y, for which the code sets no limit: {listed}.",
                "Hệ số tương quan giữa hai phương X và Y (tiêu chuẩn không quy định giới hạn): {listed}.",
                listed=join_texts(listed, "; "),
            )
        )


def _description(chosen: SuiteRecord, suite: Suite) -> list[Words]:
    known = chosen.record.metadata
    year = f" ({known.year})" if known.year and str(known.year) not in (known.event or "") else ""
    size = number(known.magnitude, ".2f" if round(100 * (known.magnitude or 0)) % 10 else ".1f")
    magnitude = phrase("{size} {scale}", size=size, scale=known.magnitude_scale or "")
    # Whoever supplied files for a check knows how they were made; the files do not say.
    supplied = suite.kind == "checked" and chosen.record.origin == "recorded"
    return [
        chosen.name,
        known.event + year if known.event else "–",
        known.station or known.station_code or "–",
        "–" if known.magnitude is None else magnitude,
        phrase("{km:.1f} {kind}", km=known.distance[0], kind=known.distance[1]) if known.distance else "–",
        number(known.vs30_m_s, ".0f"),
        Text("as supplied", "được cung cấp") if supplied else ORIGINS[chosen.record.origin],
    ]


def _measures(components: Sequence[Component]) -> Table:
    shown = {
        "pga_g": ("PGA (g)", ".4f"),
        "pgv_cm_s": ("PGV (cm/s)", ".2f"),
        "pgd_cm": ("PGD (cm)", ".2f"),
        "arias_m_s": ("Ia (m/s)", ".4f"),
        "t5_95_s": ("t5-95 (s)", ".1f"),
        "stationary_s": ("Ts (s)", ".1f"),
    }
    columns = (
        SERIES,
        Column(Text("Component", "Thành phần"), 2.4, "left"),
        Column(Text("Scale factor", "Hệ số tỷ lệ"), 1.5),
        Column("Δt (s)", 1.4),
        Column(Text("Length (s)", "Thời lượng (s)"), 1.4),
        *(Column(phrase(heading), 1.35) for heading, _ in shown.values()),
    )
    rows: list[list[Words]] = [
        [
            each.trace.name,
            " ".join(dict.fromkeys([each.series.role, each.series.label])),
            number(each.series.scale_factor, ".6g"),
            number(each.series.motion.dt, ".5g"),
            number(each.series.motion.duration, ".2f"),
            *(number(getattr(each.series.measures, name), spec) for name, (_, spec) in shown.items()),
        ]
        for each in components
    ]
    return Table(Text("Scale factors and intensity measures", "Hệ số tỷ lệ và các đặc trưng"), columns, rows)


def spectra_section(suite: Suite, pictures: Sequence[bytes]) -> Iterator[Block]:
    yield Heading(Text("Response spectra", "Phổ phản ứng của bộ giản đồ"))
    yield _misfits(suite.verdict.fits)
    for found, picture in zip(suite.verdict.fits, pictures, strict=True):
        direction = direction_name(found.requirement.direction, suite.basis.acceptance.combination)
        caption = text(
            "Spectra, and the ratio of their mean to the target: {direction}",
            "Phổ phản ứng và tỷ số phổ trung bình / phổ mục tiêu: {direction}",
            direction=direction,
        )
        yield Figure(caption, picture)
        yield _ordinates(suite, found, direction)


def _misfits(fits: Sequence[Fit]) -> Table:
    return Table(
        Text(
            "Fit within the band; δ is the root mean square of (spectrum / target − 1)",
            "Mức độ phù hợp trong dải; δ là giá trị quân phương của (phổ / phổ mục tiêu − 1)",
        ),
        (
            DIRECTION,
            Column(Text("Lowest mean / target", "Trung bình / mục tiêu, nhỏ nhất"), 3),
            Column(Text("Highest mean / target", "Trung bình / mục tiêu, lớn nhất"), 3),
            Column(Text("δ of the mean (%)", "δ của phổ trung bình (%)"), 3),
            Column(Text("Mean δ of single records (%)", "δ trung bình của từng giản đồ (%)"), 3),
        ),
        [
            (
                found.requirement.direction,
                *(number(ratio, ".4f") for ratio in (found.ratio.min(), found.ratio.max())),
                *(number(100 * delta, ".1f") for delta in (found.delta, found.record_deltas.mean())),
            )
            for found in fits
        ],
    )


def _ordinates(suite: Suite, found: Fit, direction: Text) -> Table:
    """At round periods, the band's ends, T1 and the lowest ratio: few enough to check by hand."""
    requirement = found.requirement
    low, high = requirement.band
    marked = [suite.basis.structure.t1(each) for each in suite.basis.directions if each in requirement.direction]
    wanted = (*DISPLAY_PERIODS, *filter(None, marked), float(found.periods[found.ratio.argmin()]))
    by_label = {f"{period:.4g}": period for period in (*wanted, low, high) if low <= period <= high}
    periods = np.array(sorted(by_label.values()))
    target, mean = requirement.spectrum(periods) / G, spectra_of(suite, requirement, periods).mean(axis=0) / G
    return Table(
        text("Spectral ordinates: {direction}", "Tung độ phổ: {direction}", direction=direction),
        (
            Column("T (s)", 1),
            Column(phrase("{name} (g)", name=target_name(requirement)), 1.4),
            Column(Text("90 % of target (g)", "90 % mục tiêu (g)"), 1.4),
            Column(Text("Mean (g)", "Trung bình (g)"), 1.4),
            Column(Text("Mean / target", "Trung bình / mục tiêu"), 1.4),
        ),
        [
            (
                number(period, ".4g"),
                *(number(value, "#.4g") for value in (asked, SPECTRUM_FLOOR * asked, reached)),
                number(reached / asked, ".4f"),
            )
            for period, asked, reached in zip(periods, target, mean, strict=True)
        ],
    )
