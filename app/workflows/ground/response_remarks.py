"""What must be said of a site response: what forbids its use, what calls for judgement, and what was assumed."""

from collections.abc import Iterator, Sequence

import numpy as np

from app.values.ground.site_response import Analysis, SiteResponse
from engine.compliance.criteria import FEWEST_RECORDS
from engine.ground.ground_type import STIFF_VS
from engine.ground.response import EFFECTIVE_STRAIN, LARGEST_STRAIN, TRUSTED_STRAIN
from engine.ground.soil import OCR, PLASTICITY_INDEX, UNIT_WEIGHT_KN_M3
from engine.text import Text, text
from engine.units import G

_SOFTENED = 0.8  # G/Gmax under which a linear analysis misleads


def faults(result: SiteResponse) -> Iterator[Text]:
    if result.suite is not None and not result.suite.compliant:
        yield text(
            "The rock suite is NOT COMPLIANT with {standard}.",
            "Bộ giản đồ đá gốc KHÔNG ĐẠT yêu cầu của {standard}.",
            standard=result.suite.basis.hazard.standard,
        )
    if unsettled := [each for each in result.analyses if not each.response.converged]:
        yield text(
            "{names} did not converge in {count} iterations: G or the damping still changes by {change:.2g} %. "
            "Raise {--iterations}.",
            "{names} không hội tụ sau {count} vòng lặp: G hoặc tỷ số cản vẫn thay đổi {change:.2g} %. "
            "Hãy tăng {--iterations}.",
            names=_names(unsettled),
            count=result.request.iterations,
            change=round(100 * max(each.response.change for each in unsettled), 2),
        )
    if beyond := [each for each in result.analyses if each.peak_strain > LARGEST_STRAIN]:
        yield text(
            "{strain}. The method does not hold beyond {limit:g} %: this soil needs a nonlinear analysis.",
            "{strain}. Phương pháp không còn đúng khi vượt {limit:g} %: cần phân tích phi tuyến cho nền này.",
            strain=_strain_in(beyond),
            limit=100 * LARGEST_STRAIN,
        )


def warnings(result: SiteResponse) -> Iterator[Text]:
    if large := [each for each in result.analyses if TRUSTED_STRAIN < each.peak_strain <= LARGEST_STRAIN]:
        yield text(
            "{strain}. The method is trusted up to about {limit:g} %, and beyond that it underestimates short periods: "
            "confirm it with a nonlinear analysis.",
            "{strain}. Phương pháp chỉ tin cậy đến khoảng {limit:g} %, quá mức đó phổ ở chu kỳ ngắn bị đánh giá thấp: "
            "nên kiểm chứng bằng phân tích phi tuyến.",
            strain=_strain_in(large),
            limit=100 * TRUSTED_STRAIN,
        )
    if result.request.linear:
        strains = np.max([each.response.profile.peak_strain for each in result.analyses], axis=0)
        if (ratio := result.column.curves.modulus_ratio(EFFECTIVE_STRAIN * strains).min()) < _SOFTENED:
            yield text(
                "The analysis is linear, but at its strains the soil would soften to {ratio:.2f} of Gmax.",
                "Phân tích là tuyến tính, nhưng với biến dạng này đất sẽ giảm độ cứng còn {ratio:.2f} lần Gmax.",
                ratio=ratio,
            )
    yield from _column_warnings(result)
    for each in result.directions:
        if each.copies or len(each.analyses) < FEWEST_RECORDS:
            yield text(
                "Different motions in {direction}: {count}. The code asks for {fewest} or more, and a copy counts "
                "once.",
                "Số giản đồ khác nhau theo phương {direction}: {count}. Tiêu chuẩn yêu cầu ít nhất {fewest}, và các "
                "bản sao chỉ được tính một lần.",
                direction=each.direction,
                count=len(each.analyses) - each.copies,
                fewest=FEWEST_RECORDS,
            )
    yield from _below_the_code(result)


def assumptions(result: SiteResponse) -> Iterator[Text]:
    request, rock, layers = result.request, result.column.rock, result.borehole.layers
    yield text(
        "Rock lies at {depth:g} m, with Vs {vs:g} m/s, {weight:g} kN/m³ and {damping:g} % damping.",
        "Đá gốc nằm ở độ sâu {depth:g} m, có Vs {vs:g} m/s, dung trọng {weight:g} kN/m³ và tỷ số cản {damping:g} %.",
        depth=result.column.depth,
        vs=rock.vs_m_s,
        weight=rock.unit_weight_kn_m3,
        damping=100 * rock.damping,
    )
    if request.water_table_m is None:
        yield text(
            "{--water-table} is not given, so the water is taken to reach the surface.",
            "Chưa nhập {--water-table} nên mực nước ngầm được lấy ngang mặt đất.",
        )
    else:
        yield text(
            "The water table is at {depth:g} m.", "Mực nước ngầm ở độ sâu {depth:g} m.", depth=request.water_table_m
        )
    gaps = (
        ("vs_measured", Text("Vs is estimated as 91·N^0.337", "Vs được ước tính bằng 91·N^0,337")),
        (
            "unit_weight_kn_m3",
            text("The unit weight is taken as {it} kN/m³", "Dung trọng được lấy bằng {it} kN/m³", it=UNIT_WEIGHT_KN_M3),
        ),
        (
            "plasticity_index",
            text("The plasticity index is taken as {it}", "Chỉ số dẻo được lấy bằng {it}", it=PLASTICITY_INDEX),
        ),
        ("ocr", text("OCR is taken as {it}", "OCR được lấy bằng {it}", it=OCR)),
    )
    for name, default in gaps:
        values = (getattr(layer, name) for layer in layers)
        if lacking := [str(number) for number, value in enumerate(values, 1) if value is None or value is False]:
            where = text("layer no. {numbers}", "lớp số {numbers}", numbers=", ".join(lacking))
            yield text(
                "{default} in {where}, as the sheet gives none.",
                "{default} cho {where}, vì bảng không ghi.",
                default=default,
                where=Text("every layer", "mọi lớp") if len(lacking) == len(layers) else where,
            )
    if request.soil_damping is not None:
        yield text(
            "The soil is linear, with Gmax and {damping:g} % damping.",
            "Đất được coi là tuyến tính, với Gmax và tỷ số cản {damping:g} %.",
            damping=100 * request.soil_damping,
        )
    else:
        yield text(
            "{how} Darendeli's (2001) curves, with a mean stress of 2/3 of the vertical effective stress.",
            "{how} đường cong Darendeli (2001), với ứng suất trung bình bằng 2/3 ứng suất hữu hiệu thẳng đứng.",
            how=Text(
                "The soil is linear, with Gmax and the least damping of",
                "Đất được coi là tuyến tính, với Gmax và tỷ số cản nhỏ nhất của",
            )
            if request.linear
            else Text("G and the damping follow", "G và tỷ số cản được lấy theo"),
        )
    if request.scale_pga_g is not None:
        yield text(
            "Each motion is scaled to a PGA of {pga:g} g.",
            "Mỗi giản đồ được nhân tỷ lệ về PGA {pga:g} g.",
            pga=request.scale_pga_g,
        )


def _column_warnings(result: SiteResponse) -> Iterator[Text]:
    last, rock = result.borehole.layers[-1].vs_m_s, result.column.rock.vs_m_s
    facts = {"depth": result.column.depth, "last": last, "rock": rock}
    if last > rock:
        yield text(
            "The last layer, of {last:.0f} m/s, is stiffer than the rock under it, of {rock:g} m/s: check {--rock-vs}.",
            "Lớp cuối ({last:.0f} m/s) cứng hơn đá gốc bên dưới ({rock:g} m/s): hãy kiểm tra {--rock-vs}.",
            **facts,
        )
    elif last < STIFF_VS:
        yield text(
            "The borehole ends at {depth:g} m in soil of {last:.0f} m/s, and the rock is put right under it. If the "
            "rock lies deeper, add the layers down to it: long periods are otherwise underestimated.",
            "Hố khoan dừng ở {depth:g} m trong lớp đất có Vs {last:.0f} m/s, và đá gốc được đặt ngay bên dưới. Nếu đá "
            "gốc nằm sâu hơn, hãy bổ sung các lớp đến đó, nếu không phổ ở chu kỳ dài sẽ bị đánh giá thấp.",
            **facts,
        )


def _below_the_code(result: SiteResponse) -> Iterator[Text]:
    code = result.code_spectrum
    if code is None or result.suite is None:
        return
    low, high = result.suite.basis.structure.band(result.directions[0].direction)
    inside = (low <= result.periods_s) & (result.periods_s <= high)
    ratios = (
        result.mean_surface_psa_g[inside] * G / code.acceleration(result.periods_s[inside]) if inside.any() else None
    )
    if ratios is not None and ratios.min() < 0.9:
        yield text(
            "At {period:g} s the mean surface spectrum is only {ratio:.2f} of the code's for ground {ground}. To "
            "design below the code's spectrum, vary Vs and the soil's curves too.",
            "Tại {period:g} s, phổ trung bình ở mặt đất chỉ bằng {ratio:.2f} lần phổ tiêu chuẩn của nền loại {ground}. "
            "Muốn thiết kế thấp hơn phổ tiêu chuẩn, cần khảo sát thêm sự thay đổi của Vs và các đường cong của đất.",
            period=result.periods_s[inside][ratios.argmin()],
            ratio=ratios.min(),
            ground=code.ground,
        )


def _names(analyses: Sequence[Analysis]) -> str:
    return ", ".join(each.name for each in analyses)


def _strain_in(analyses: Sequence[Analysis]) -> Text:
    profile = max(analyses, key=lambda each: each.peak_strain).response.profile
    return text(
        "Under {names} the peak strain reaches {strain:.2f} %, at {depth:.3g} m",
        "Với {names}, biến dạng cắt lớn nhất đạt {strain:.2f} %, tại độ sâu {depth:.3g} m",
        names=_names(analyses),
        strain=100 * profile.peak_strain.max(),
        depth=profile.depths[profile.peak_strain.argmax()],
    )
