"""A site response as tables, which the terminal, the page, the report and the CSV files share."""

from itertools import accumulate

import numpy as np

from app.values.ground.site_response import SiteResponse, profile_values
from app.values.structural.tables import Table
from engine.ground.soil import PLASTICITY_INDEX, UNIT_WEIGHT_KN_M3
from engine.periods import DISPLAY_PERIODS
from engine.text import Text, text
from engine.units import G

DEPTH = Text("Depth (m)", "Độ sâu (m)")
STRAIN = Text("Peak strain (%)", "Biến dạng cắt lớn nhất (%)")
ACCELERATION = Text("Peak acceleration (g)", "Gia tốc đỉnh (g)")
MODULUS_RATIO = Text("G/Gmax", "G/Gmax")
DAMPING = Text("Damping (%)", "Tỷ số cản (%)")
AMPLIFICATION = Text("Amplification", "Hệ số khuếch đại")
DIRECTION = Text("Direction", "Phương")
_ANALYSIS = Text("Analysis", "Phân tích")
_PERIOD = Text("T (s)", "T (s)")
_SPECTRA = {
    "rock_psa_g": Text("Rock (g)", "Đá gốc (g)"),
    "surface_psa_g": Text("Surface (g)", "Mặt đất (g)"),
    "amplification": AMPLIFICATION,
}
_PROFILE = {
    "depth_m": DEPTH,
    "peak_strain_percent": STRAIN,
    "peak_acceleration_g": ACCELERATION,
    "shear_modulus_mpa": Text("G (MPa)", "G (MPa)"),
    "modulus_ratio": MODULUS_RATIO,
    "damping_percent": DAMPING,
}
_SCALES = np.array([1, 100, 1, 1, 1, 100])  # from `profile_values` to those columns


def layer_table(result: SiteResponse) -> Table:
    """The values that the analysis used, defaults among them."""
    layers = result.borehole.layers
    columns = {
        "layer": Text("Layer", "Lớp"),
        "thickness_m": Text("Thickness (m)", "Chiều dày (m)"),
        "bottom_m": Text("Bottom (m)", "Đáy lớp (m)"),
        "spt_n": Text("SPT N", "SPT N"),
        "vs_m_s": Text("Vs (m/s)", "Vs (m/s)"),
        "vs_from": Text("Vs is", "Nguồn Vs"),
        "unit_weight_kn_m3": Text("γ (kN/m³)", "γ (kN/m³)"),
        "plasticity_index": Text("Plasticity index", "Chỉ số dẻo"),
    }
    rows = (
        (
            layer.name or str(number),
            float(layer.thickness_m),
            float(bottom),
            layer.spt_n,
            float(round(layer.vs_m_s, 1)),
            Text("measured", "đo") if layer.vs_measured else Text("from N", "từ N"),
            layer.unit_weight_kn_m3 or UNIT_WEIGHT_KN_M3,
            PLASTICITY_INDEX if layer.plasticity_index is None else layer.plasticity_index,
        )
        for number, (layer, bottom) in enumerate(
            zip(layers, accumulate(each.thickness_m for each in layers), strict=True), 1
        )
    )
    return Table.of(Text("The soil column", "Cột đất"), columns, rows)


def record_table(result: SiteResponse) -> Table:
    columns = {
        "analysis": _ANALYSIS,
        "record": Text("Record", "Bản ghi"),
        "rock_pga_g": Text("Rock PGA (g)", "PGA đá gốc (g)"),
        "surface_pga_g": Text("Surface PGA (g)", "PGA mặt đất (g)"),
        "peak_strain_percent": STRAIN,
        "depth_m": Text("At depth (m)", "Tại độ sâu (m)"),
        "site_period_s": Text("Site period (s)", "Chu kỳ nền (s)"),
        "converged": Text("Converged", "Hội tụ"),
    }
    rows = (
        (
            each.name,
            each.rock.record.name,
            each.rock.motion.pga / G,
            each.response.surface.pga / G,
            100 * each.peak_strain,
            each.response.profile.depths[each.response.profile.peak_strain.argmax()],
            each.response.period,
            Text("yes", "có") if each.response.converged else Text("NO", "KHÔNG"),
        )
        for each in result.analyses
    )
    return Table.of(Text("Each analysis", "Kết quả từng phân tích"), columns, rows)


def spectrum_table(result: SiteResponse) -> Table:
    """At the periods asked for, or at round ones."""
    columns, values = {"period_s": _PERIOD}, [result.periods_s]
    for each in result.directions:
        for key, heading in _SPECTRA.items():
            prefix = f"{each.direction}: " * (len(result.directions) > 1)
            columns[f"{key}_{each.direction}"] = text("{prefix}{it}", "{prefix}{it}", prefix=prefix, it=heading)
        values += [each.rock_psa_g, each.surface_psa_g, each.surface_psa_g / each.rock_psa_g]
    places = result.places_of(result.request.periods_s or DISPLAY_PERIODS)
    title = Text("Mean spectra at 5 % damping", "Phổ trung bình với tỷ số cản 5 %")
    return Table.of(title, columns, np.transpose(values)[places].tolist())


def depth_table(result: SiteResponse) -> Table:
    """At the depths asked for, or near the middle of each layer."""
    layer = result.column.layer
    middles = [int(np.median(np.flatnonzero(layer == index))) for index in np.unique(layer)]
    places = list(range(len(result.request.depths_m))) or middles
    rows = []
    for each in result.directions:
        means = np.transpose(list(result.mean_profile(each).values())) * _SCALES
        design = 100 * each.design(lambda one: result.shown(one).peak_strain)
        rows += [(each.direction, *means[place], design[place]) for place in places]
    columns = {"direction": DIRECTION, **_PROFILE}
    columns["design_strain_percent"] = Text("Design strain (%)", "Biến dạng thiết kế (%)")
    return Table.of(
        Text("Means at depth, and the design strain", "Trị trung bình theo độ sâu và biến dạng thiết kế"), columns, rows
    )


def summary_tables(result: SiteResponse) -> list[Table]:
    return [layer_table(result), record_table(result), spectrum_table(result), depth_table(result)]


def full_tables(result: SiteResponse) -> dict[str, Table]:
    """Every analysis at every period and in every sublayer, by the names of their files."""
    spectra = (
        (each.name, period, rock, surface, surface / rock)
        for each in result.analyses
        for period, rock, surface in zip(result.periods_s, each.rock_psa_g, each.surface_psa_g, strict=True)
    )
    profiles = (
        (each.name, *row)
        for each in result.analyses
        for row in np.transpose(list(profile_values(each.response.profile).values())) * _SCALES
    )
    return {
        "records": record_table(result),
        "depths": depth_table(result),
        "spectra": Table.of(Text("Spectra", "Phổ"), {"analysis": _ANALYSIS, "period_s": _PERIOD, **_SPECTRA}, spectra),
        "profiles": Table.of(Text("Profiles", "Theo độ sâu"), {"analysis": _ANALYSIS, **_PROFILE}, profiles),
    }


def status_line(result: SiteResponse) -> Text:
    if not result.usable:
        return Text("DO NOT DESIGN from this site response", "KHÔNG DÙNG kết quả phản ứng nền này để thiết kế")
    return text(
        "Mean surface PGA {pga:.3f} g · site period {period:.2f} s at small strain, {softened:.2f} s as shaken",
        "PGA trung bình tại mặt đất {pga:.3f} g · chu kỳ nền {period:.2f} s ở biến dạng nhỏ, {softened:.2f} s khi "
        "động đất",
        pga=result.mean_surface_psa_g[0],
        period=result.site_period_s,
        softened=np.mean([each.response.period for each in result.analyses]),
    )
