"""The ground's strain and stiffness at a tunnel: given, from the peak velocity, or from a site response."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import Any

import numpy as np

from app.values.ground.tunnel import FromSiteResponse, GivenStrain, PeakVelocity, Shaking
from engine.errors import InputError, require_within
from engine.ground.soil import UNIT_WEIGHT_KN_M3
from engine.motion import Floats
from engine.text import Text, text
from engine.units import CM_PER_M, G

RESPONSE_FILE = "site_response.json"
# Ground counts as uniform up to these ratios over the ring's height: the strain to that at its axis, and G to G.
_UNIFORM_STRAIN, _UNIFORM_MODULUS = 1.25, 2.0
_DEEP_RADII = 3.0  # a cover of one diameter


@dataclass(frozen=True)
class Strained:
    """The peak shear strain as a fraction, and Young's modulus, under one motion."""

    name: str
    strain: float
    modulus_mpa: float


@dataclass(frozen=True)
class FreeField:
    """Each direction's motions, with whether design takes their mean or the largest."""

    directions: tuple[tuple[tuple[Strained, ...], bool], ...]
    notes: tuple[Text, ...] = ()
    warnings: tuple[Text, ...] = ()
    faults: tuple[Text, ...] = ()


def free_field(shaking: Shaking, poisson: float, radius_m: float) -> FreeField:
    if isinstance(shaking, GivenStrain):
        return FreeField((((Strained("", shaking.strain, shaking.soil_modulus_mpa),), False),))
    if isinstance(shaking, PeakVelocity):
        return _from_velocity(shaking, poisson)
    if not isinstance(shaking.response, Path | str):
        return _from_response(shaking.response.document(), shaking, poisson, radius_m)
    path = Path(shaking.response)
    try:
        document = json.loads((path / RESPONSE_FILE if path.is_dir() else path).read_bytes())
        return _from_response(document, shaking, poisson, radius_m)
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError, IndexError) as error:
        raise InputError(
            "{path} holds no whole {file}: give the folder that `giatoc site-response --out` wrote.",
            "{path} không có tệp {file} đầy đủ: hãy chọn thư mục do `giatoc site-response --out` tạo ra.",
            path=path,
            file=RESPONSE_FILE,
        ) from error


def _from_velocity(given: PeakVelocity, poisson: float) -> FreeField:
    effective, weight = given.vs_ratio * given.vs_m_s, given.unit_weight_kn_m3 or UNIT_WEIGHT_KN_M3
    modulus = given.soil_modulus_mpa or 2 * (1 + poisson) * weight / G * effective**2 / 1000
    facts = {"pgv": given.pgv_cm_s, "vs": effective, "weight": weight}
    notes = [
        text(
            "The strain is PGV/Vs = {pgv:g} cm/s / {vs:g} m/s.",
            "Biến dạng cắt là PGV/Vs = {pgv:g} cm/s / {vs:g} m/s.",
            **facts,
        )
    ]
    if given.vs_ratio == 1:
        notes.append(
            text(
                "Vs is taken as the effective velocity. In soil that is 0.6 to 0.9 of the small-strain Vs: see "
                "{--vs-ratio}.",
                "Vs được coi là vận tốc hữu hiệu. Trong đất, giá trị này bằng 0,6 đến 0,9 lần Vs ở biến dạng nhỏ: xem "
                "{--vs-ratio}.",
            )
        )
    if given.soil_modulus_mpa is None:
        notes.append(
            text(
                "The ground's modulus is 2·(1 + ν)·ρ·Vs², with a unit weight of {weight:g} kN/m³.",
                "Mô đun của đất là 2·(1 + ν)·ρ·Vs², với dung trọng {weight:g} kN/m³.",
                **facts,
            )
        )
    small = text(
        "A PGV of {pgv:g} cm/s is very small: was it meant in m/s?",
        "PGV {pgv:g} cm/s là rất nhỏ: có phải đơn vị là m/s?",
        **facts,
    )
    strained = Strained("", given.pgv_cm_s / CM_PER_M / effective, modulus)
    return FreeField((((strained,), False),), tuple(notes), (small,) * (given.pgv_cm_s < 1.5))


def _from_response(document: dict[str, Any], given: FromSiteResponse, poisson: float, radius_m: float) -> FreeField:
    depth = given.depth_m
    require_within("--depth", depth, radius_m, document["rock_depth_m"], "m")
    edges = np.round([0.0, *accumulate(layer["thickness_m"] for layer in document["layers"])], 9)
    directions, rules, around, contrast = [], [], 1.0, 1.0
    for direction in document["directions"]:
        records = [each for each in document["records"] if each["direction"] == direction["direction"]]
        strained = tuple(
            Strained(
                each["analysis"],
                _at(each, "peak_strain", depth, edges),
                2 * (1 + poisson) * _at(each, "shear_modulus_mpa", depth, edges),
            )
            for each in records
        )
        takes_mean = direction["design_rule"] == "mean"
        directions.append((strained, takes_mean))
        rules.append(_rule(direction["direction"], len(records), takes_mean))
        beside = np.abs(np.array(records[0]["profile"]["depths_m"]) - depth) <= radius_m
        strains, moduli = (
            np.mean([each["profile"][key] for each in records], axis=0) for key in ("peak_strain", "shear_modulus_mpa")
        )
        contrast = max(contrast, moduli[beside].max(initial=0) / moduli[beside].min(initial=np.inf))
        around = max(around, strains[beside].max(initial=0) / np.mean([each.strain for each in strained]))
    note = text(
        "The strain and the softened modulus are the site response's at {depth:g} m in {name}. By clause 4.3.3.4.3, "
        "each force is {rules}.",
        "Biến dạng và mô đun đã suy giảm lấy từ phân tích phản ứng nền tại độ sâu {depth:g} m của {name}. Theo điều "
        "4.3.3.4.3, mỗi nội lực là {rules}.",
        depth=depth,
        name=document["borehole"],
        rules=_either(rules),
    )
    # A result in memory keeps its messages' wording for the page, which the stored ones have lost.
    carried: dict[str, tuple[Text, ...]] = {
        key: getattr(given.response, key, None) or tuple(map(Text, document[key], document["vi"][key]))
        for key in ("warnings", "faults")
    }
    warnings = (*_placing(depth, radius_m, float(edges[-1]), around, contrast), *carried["warnings"])
    return FreeField(tuple(directions), (note,), warnings, carried["faults"])


def _at(record: dict[str, Any], key: str, depth: float, edges: Floats) -> float:
    """Along the known values of the layer at that depth: strain and G jump from one layer to the next."""

    def layer_at(depths: Floats | float) -> Any:
        return np.minimum(np.searchsorted(edges, depths, side="right"), edges.size - 1)

    known = dict(
        zip(record["profile"]["depths_m"] + record["depths_m"], record["profile"][key] + record[key], strict=True)
    )
    depths = [each for each in sorted(known) if layer_at(each) == layer_at(depth)]
    return float(np.interp(depth, depths, [known[each] for each in depths]))


def _rule(direction: str, count: int, takes_mean: bool) -> Text:
    return text(
        "the {how} of the {count} analyses in {direction}",
        "giá trị {how} của {count} phân tích theo phương {direction}",
        how=Text("mean", "trung bình") if takes_mean else Text("largest", "lớn nhất"),
        count=count,
        direction=direction,
    )


def _either(rules: list[Text]) -> Text:
    if len(rules) == 1:
        return rules[0]
    return text("{x} or {y}, whichever is larger", "{x} hoặc {y}, lấy số lớn hơn", x=rules[0], y=rules[1])


def _placing(depth: float, radius: float, rock_depth: float, around: float, contrast: float) -> Iterator[Text]:
    if around > _UNIFORM_STRAIN or contrast > _UNIFORM_MODULUS or depth + radius > rock_depth:
        yield text(
            "The formulas are for uniform ground, but this ring crosses layers, or the rock's surface. Over its "
            "height G varies {contrast:.1f}-fold, and the strain reaches {ratio:.2f} times that at its axis: use a "
            "finite-element model.",
            "Công thức chỉ đúng cho nền đồng nhất, nhưng vỏ hầm cắt qua nhiều lớp hoặc mặt đá gốc. Trong phạm vi "
            "chiều cao hầm, G chênh nhau {contrast:.1f} lần và biến dạng đạt {ratio:.2f} lần giá trị tại tim hầm: nên "
            "dùng mô hình phần tử hữu hạn.",
            ratio=around,
            contrast=contrast,
        )
    if depth < _DEEP_RADII * radius:
        yield Text(
            "The formulas are for a deep tunnel, and this one has less than one diameter of cover.",
            "Công thức chỉ đúng cho hầm đặt sâu, trong khi lớp phủ của hầm này mỏng hơn một lần đường kính.",
        )
