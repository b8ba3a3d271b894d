"""How the suite came about: selection and scaling, matching, generation."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from app.report.calculation.records import NUMBER, SERIES
from app.report.document.content import Block, Bullets, Column, Heading, Paragraph, Table, Words
from app.report.readings import Component, components_of
from app.report.wording import number, per_record_lines, phrase
from app.values.suites.suite import Suite
from catalog.model.record import Derivation
from engine.compliance.verdict import Member, fit
from engine.motion import Motion
from engine.signals.measures import measure
from engine.text import Text, join_texts, text

_SELECTION = {
    "optimal": Text(
        "The records and their scale factors were chosen together, to bring the mean spectrum and, with a smaller "
        "weight, each single spectrum close to the target while meeting the rules.",
        "Bản ghi và hệ số tỷ lệ được chọn đồng thời sao cho phổ trung bình, và với trọng số nhỏ hơn là phổ của từng "
        "giản đồ, bám sát phổ mục tiêu mà vẫn thỏa mãn các điều kiện.",
    ),
    "two-step": Text(
        "Two-step scaling. The records whose ratios target / spectrum have the smallest coefficient of variation over "
        "the band were taken. The factor f1 is the mean of those ratios; f2 then lifts the suite to the rules.",
        "Hiệu chỉnh hai bước. Chọn các bản ghi có tỷ số phổ mục tiêu / phổ bản ghi ít phân tán nhất trong dải (hệ số "
        "biến thiên nhỏ nhất). Hệ số f1 là trung bình của các tỷ số đó; hệ số f2 nâng bộ giản đồ lên để thỏa mãn các "
        "điều kiện.",
    ),
    **{
        method: text(
            "Each record was scaled to the target's {measure}, and the records were chosen to meet the rules.",
            "Từng bản ghi được nhân tỷ lệ theo {measure} của phổ mục tiêu; các bản ghi được chọn sao cho thỏa mãn "
            "các điều kiện.",
            measure=name,
        )
        for method, name in (("pga", "PGA"), ("pgv", "PGV"), ("sa-t1", "Sa(T1)"))
    },
}
_CHECKED = Text(
    "The accelerograms were supplied by the user, and are judged as they stand: nothing was selected or scaled here.",
    "Các giản đồ do người dùng cung cấp và được kiểm tra nguyên trạng, không qua lựa chọn hay nhân tỷ lệ.",
)
_DERIVATIONS = {
    "processing": Text(
        "processed (corrected or filtered) from another record", "được xử lý (hiệu chỉnh hoặc lọc) từ bản ghi khác"
    ),
    "time-matching": Text(
        "matched in the time domain: a recording is scaled, and wavelets are added until its spectrum follows the "
        "target (Hancock et al. 2006; Al Atik and Abrahamson 2010)",
        "khớp phổ trong miền thời gian: bản ghi gốc được nhân tỷ lệ rồi cộng thêm các hàm wavelet cho đến khi phổ bám "
        "sát phổ mục tiêu (Hancock và cộng sự 2006; Al Atik và Abrahamson 2010)",
    ),
    "frequency-matching": Text(
        "matched in the frequency domain: a recording keeps its Fourier phases, and its amplitudes are adjusted until "
        "its spectrum follows the target",
        "khớp phổ trong miền tần số: giữ nguyên pha Fourier của bản ghi gốc và điều chỉnh biên độ cho đến khi phổ bám "
        "sát phổ mục tiêu",
    ),
    "fourier": Text(
        "generated as a Fourier series whose amplitudes are adjusted to the target",
        "được tạo bằng chuỗi Fourier có biên độ điều chỉnh theo phổ mục tiêu",
    ),
    "wavelet": Text(
        "simulated with the wavelet-packet model of Yamamoto and Baker (2013)",
        "được mô phỏng theo mô hình gói wavelet của Yamamoto và Baker (2013)",
    ),
}
_COMPARED = {
    "pga_g": ("PGA (g)", ".3f"),
    "pgv_cm_s": ("PGV (cm/s)", ".1f"),
    "pgd_cm": ("PGD (cm)", ".1f"),
    "arias_m_s": ("Ia (m/s)", ".3f"),
    "t5_95_s": ("t5-95 (s)", ".1f"),
}


def method_section(suite: Suite) -> Iterator[Block]:
    blocks = [*_selection(suite), *_derivations(suite)]
    if blocks:
        yield Heading(Text("Method", "Phương pháp lập bộ giản đồ"))
        yield from blocks


def _selection(suite: Suite) -> Iterator[Block]:
    if suite.kind == "checked":
        yield Paragraph(_CHECKED)
    elif suite.request:
        yield Paragraph(_SELECTION[suite.request.method])
    numbered = list(enumerate(suite.records, 1))
    if scenarios := [(index, phrase("{name}", name=each.scenario)) for index, each in numbered if each.scenario]:
        yield Paragraph(Text("Ranges of magnitude and distance:", "Các kịch bản về độ lớn và khoảng cách:"))
        yield Bullets(per_record_lines(scenarios))
    rows: list[list[Words]] = [
        [
            str(index),
            chosen.name,
            *(number(value, ".4f") for value in (row.standard_deviation, row.variation, row.f1, row.f2)),
            number(chosen.scale_factor, ".6g"),
        ]
        for index, chosen in numbered
        if (row := chosen.two_step)
    ]
    if rows:
        columns = (
            NUMBER,
            Column(Text("Record", "Bản ghi"), 6, "left"),
            Column(Text("Standard deviation", "Độ lệch chuẩn"), 1.8),
            Column(Text("Coeff. of variation", "Hệ số biến thiên"), 1.8),
            Column(Text("f1 (mean ratio)", "f1 (tỷ số trung bình)"), 2),
            Column(phrase("f2"), 1.5),
            Column(Text("f1·f2, rounded up", "f1·f2, làm tròn lên"), 2),
        )
        yield Table(Text("Two-step scaling", "Hiệu chỉnh hai bước"), columns, rows)


def _derivations(suite: Suite) -> Iterator[Block]:
    made = [(index, chosen.record.derivation) for index, chosen in enumerate(suite.records, 1)]
    if described := per_record_lines([(index, _described(derivation)) for index, derivation in made if derivation]):
        yield Bullets(described)
    artificial = [each for each in components_of(suite) if each.is_artificial]
    if artificial:
        yield _misfits(suite, artificial)
    if seeded := [(each, seed) for each in artificial if (seed := each.seed)]:
        yield _before_and_after(seeded)


def _described(derivation: Derivation) -> Text:
    parts, given = [_DERIVATIONS[derivation.method]], derivation.parameters
    if envelope := given.get("envelope"):
        times = [
            phrase("{name} = {time} s", name=name.removesuffix("_s"), time=time) for name, time in envelope.items()
        ]
        parts.append(
            text(
                "random phases for the envelope {times}",
                "pha ngẫu nhiên theo đường bao {times}",
                times=join_texts(times, "; "),
            )
        )
    elif derivation.method == "fourier":
        parts.append(text("phases of {name}", "pha lấy từ bản ghi {name}", name=derivation.parent_name))
    if derivation.method == "wavelet":
        scenario: dict[str, Any] = {key: given.get(key) for key in ("magnitude", "rrup_km", "rhyp_km", "vs30_m_s")}
        template = "M = {magnitude}; Rrup = {rrup_km} km; Rhyp = {rhyp_km} km; Vs30 = {vs30_m_s} m/s"
        parts.append(phrase(template, **scenario))
        if given.get("matched"):
            parts.append(Text("then matched to the target", "sau đó được khớp theo phổ mục tiêu"))
    if derivation.seed is not None:
        parts.append(text("random seed {seed}", "số khởi tạo ngẫu nhiên {seed}", seed=derivation.seed))
    return join_texts(parts, "; ")


def _misfits(suite: Suite, components: Sequence[Component]) -> Table:
    """Worked out anew, as the samples may have been scaled or resampled since they were fitted."""
    rows: list[list[Words]] = []
    for each in components:
        direction = each.series.direction
        motions = [motion for motion in (each.series.motion, each.seed) if motion]
        found = fit([Member("", {direction: motion}) for motion in motions], suite.basis.criteria.of(direction))
        ratios = found.spectra / found.target
        errors = 100 * np.abs(ratios - 1)
        rows.append(
            [
                each.trace.name,
                number(errors[1].mean() if len(errors) > 1 else None, ".1f"),
                *(number(error, ".2f") for error in (errors[0].mean(), errors[0].max())),
                *(number(ratio, ".3f") for ratio in (ratios[0].min(), found.pgas[0] / found.requirement.target.pga)),
            ]
        )
    columns = (
        SERIES,
        Column(Text("Mean misfit of the seed (%)", "Sai lệch trung bình của giản đồ gốc (%)"), 3.2),
        Column(Text("Mean misfit (%)", "Sai lệch trung bình (%)"), 2.4),
        Column(Text("Largest misfit (%)", "Sai lệch lớn nhất (%)"), 2.4),
        Column(Text("Lowest spectrum / target", "Phổ / mục tiêu, nhỏ nhất"), 2.6),
        Column(Text("PGA / target", "PGA / mục tiêu"), 2.4),
    )
    caption = Text(
        "Each artificial series against the target", "Sai lệch của từng giản đồ nhân tạo so với phổ mục tiêu"
    )
    if not any(each.seed for each in components):
        return Table(caption, columns[:1] + columns[2:], [row[:1] + row[2:] for row in rows])
    return Table(caption, columns, rows)


def _before_and_after(seeded: Sequence[tuple[Component, Motion]]) -> Table:
    rows: list[list[Words]] = []
    for each, seed in seeded:
        both = (measure(seed), each.series.measures)
        changes = [
            join_texts((number(getattr(found, name), spec) for found in both), " → ")
            for name, (_, spec) in _COMPARED.items()
        ]
        rows.append([each.trace.name, number(each.seed_factor, ".4g"), *changes])
    return Table(
        Text(
            "Before → after matching; before is the seed times its factor",
            "Trước → sau khi khớp phổ; giá trị trước là của giản đồ gốc đã nhân hệ số",
        ),
        (
            SERIES,
            Column(Text("Seed's factor", "Hệ số của giản đồ gốc"), 2),
            *(Column(phrase(heading), 2.6, "center") for heading, _ in _COMPARED.values()),
        ),
        rows,
    )
