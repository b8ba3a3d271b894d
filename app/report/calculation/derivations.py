"""How the records that are not plain recordings were made."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from app.report.calculation.records import SERIES
from app.report.document.content import Block, Bullets, Column, Paragraph, Table, Words
from app.report.readings import Component, components_of
from app.report.wording import number, per_record_lines, phrase
from app.values.suites.suite import Suite
from catalog.model.record import Derivation, Method
from engine.compliance.verdict import Member, fit
from engine.motion import Motion
from engine.signals.measures import measure
from engine.text import Text, join_texts, text

_DERIVATIONS: dict[Method, Text] = {
    "processing": Text(
        "processed (corrected or filtered) from another record", "được xử lý (hiệu chỉnh hoặc lọc) từ bản ghi khác"
    ),
    "time-matching": Text(
        "matched in the time domain: a seed record is scaled, and wavelets are added until its spectrum follows the "
        "target (Hancock et al. 2006; Al Atik and Abrahamson 2010)",
        "khớp phổ trong miền thời gian: bản ghi gốc được nhân tỷ lệ rồi cộng thêm các hàm wavelet cho đến khi phổ bám "
        "sát phổ mục tiêu (Hancock và cộng sự 2006; Al Atik và Abrahamson 2010)",
    ),
    "frequency-matching": Text(
        "matched in the frequency domain: a seed record keeps its Fourier phases, and its amplitudes are adjusted "
        "until its spectrum follows the target",
        "khớp phổ trong miền tần số: giữ nguyên pha Fourier của bản ghi gốc và điều chỉnh biên độ cho đến khi phổ bám "
        "sát phổ mục tiêu",
    ),
    "fourier": Text(
        "generated as a Fourier series whose amplitudes are adjusted to the target",
        "được tạo bằng chuỗi Fourier có biên độ điều chỉnh theo phổ mục tiêu",
    ),
    "wavelet": Text(
        "generated with the wavelet-packet model of Yamamoto and Baker (2013)",
        "được tạo theo mô hình gói wavelet của Yamamoto và Baker (2013)",
    ),
    "stochastic": Text(
        "simulated by the stochastic method, for the M, R and Vs30 listed in section 5, and never matched",
        "được mô phỏng bằng phương pháp ngẫu nhiên, với M, R và Vs30 ghi ở mục 5, không qua khớp phổ",
    ),
    "site-response": Text(
        "a rock motion sent up through the soil column by a site response analysis",
        "chuyển động đá gốc truyền qua cột đất bằng phân tích phản ứng nền",
    ),
}
_SIMULATION = Text(
    "A simulated motion is no recording: it is one draw of what an earthquake of that size and distance may bring to "
    "that ground (clause 3.2.3.1.3). Random noise is given a window in time and the earthquake's Fourier amplitudes "
    "(Boore 2003). The amplitudes are Bayless and Abrahamson's (2019) for strike-slip earthquakes in active crust, "
    "adjusted to the spectra of NGA-West2 models, and the duration is Afshari and Stewart's (2016), both with a random "
    "scatter; long periods arrive later and last longer. Verticals follow Gülerce and Abrahamson (2011). "
    "These models come from other regions, and have not been "
    "compared here with recordings from Vietnam. They hold no near-fault pulse and no basin waves.",
    "Giản đồ mô phỏng không phải là bản ghi thực: đó là một thể hiện ngẫu nhiên của chuyển động mà trận động đất có độ "
    "lớn và khoảng cách đã cho có thể gây ra trên loại nền đó (điều 3.2.3.1.3). Nhiễu ngẫu nhiên được nhân với một hàm "
    "bao theo thời gian và gán phổ biên độ Fourier của trận động đất (Boore 2003). Biên độ lấy theo Bayless và "
    "Abrahamson (2019) cho động đất trượt bằng ở vùng vỏ hoạt động, có điều chỉnh theo phổ của các mô hình NGA-West2; "
    "thời đoạn lấy theo Afshari và Stewart (2016); cả hai đều có độ phân tán ngẫu nhiên. Sóng chu kỳ dài đến muộn hơn "
    "và kéo dài hơn. Thành phần thẳng đứng lấy theo Gülerce và Abrahamson (2011). "
    "Các mô hình này được lập cho khu vực khác và ở đây chưa được đối chiếu với bản ghi tại Việt Nam. "
    "Chúng không chứa xung gần đứt gãy và sóng bồn trũng.",
)
_SCENARIO = {"magnitude": "M = {}", "rrup_km": "Rrup = {} km", "rhyp_km": "Rhyp = {} km", "vs30_m_s": "Vs30 = {} m/s"}
_COMPARED = {
    "pga_g": ("PGA (g)", ".3f"),
    "pgv_cm_s": ("PGV (cm/s)", ".1f"),
    "pgd_cm": ("PGD (cm)", ".1f"),
    "arias_m_s": ("Ia (m/s)", ".3f"),
    "t5_95_s": ("t5-95 (s)", ".1f"),
}


def derivation_blocks(suite: Suite) -> Iterator[Block]:
    made = {index: each.record.derivation for index, each in enumerate(suite.records, 1) if each.record.derivation}
    if made:
        yield Paragraph(Text("", ""), Text("How the records were made.", "Cách tạo các bản ghi."))
        yield Bullets(per_record_lines([(index, _described(derivation)) for index, derivation in made.items()]))
    if any(each.method == "stochastic" or "simulated_seed" in each.parameters for each in made.values()):
        yield Paragraph(_SIMULATION)
    artificial = [each for each in components_of(suite) if each.is_fitted]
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
    elif derivation.method == "fourier" and derivation.parent_name:
        parts.append(text("phases of {name}", "pha lấy từ bản ghi {name}", name=derivation.parent_name))
    if "simulated_seed" in given:
        parts.append(Text("the seed is a simulated motion", "bản ghi gốc là giản đồ mô phỏng"))
    if derivation.method == "wavelet":
        parts += _scenario(given)
        if given.get("duration_s"):
            parts.append(
                Text(
                    "its times scaled to the duration of Afshari and Stewart (2016)",
                    "trục thời gian được nhân tỷ lệ theo thời đoạn của Afshari và Stewart (2016)",
                )
            )
        if given.get("matched"):
            parts.append(Text("then matched to the target", "sau đó được khớp phổ"))
    if derivation.seed is not None:
        parts.append(text("random seed {seed}", "số khởi tạo ngẫu nhiên {seed}", seed=derivation.seed))
    return join_texts(parts, "; ")


def _scenario(given: Mapping[str, Any]) -> list[Text]:
    """What is known of it: a record read back from a file has lost its parameters."""
    known = [(shape, given[key]) for key, shape in _SCENARIO.items() if given.get(key) is not None]
    return [phrase(shape.replace("{}", "{value}"), value=value) for shape, value in known]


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
        Column(Text("Mean misfit of the seed (%)", "Sai lệch trung bình của bản ghi gốc (%)"), 3.2),
        Column(Text("Mean misfit (%)", "Sai lệch trung bình (%)"), 2.4),
        Column(Text("Largest misfit (%)", "Sai lệch lớn nhất (%)"), 2.4),
        Column(Text("Lowest spectrum / target", "Phổ / mục tiêu, nhỏ nhất"), 2.6),
        Column(Text("PGA / target", "PGA / mục tiêu"), 2.4),
    )
    caption = Text(
        "Each matched or generated series, times its scale factor, against the target",
        "Sai lệch của từng giản đồ khớp phổ hoặc nhân tạo, đã nhân hệ số tỷ lệ, so với phổ mục tiêu",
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
            "Trước → sau khi khớp phổ; giá trị trước là của bản ghi gốc đã nhân hệ số",
        ),
        (
            SERIES,
            Column(Text("Seed's factor", "Hệ số của bản ghi gốc"), 2),
            *(Column(phrase(heading), 2.6, "center") for heading, _ in _COMPARED.values()),
        ),
        rows,
    )
