"""The same soil column in pystrata, and the same tunnel in OpenSeesPy. Tests and the benchmark compare with them."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from engine.ground.soil import Layer
from engine.ground.tunnel import Ring
from engine.motion import Motion
from engine.units import G


def pystrata_profile(layers: Sequence[Layer], rock_vs: float, water_table_m: float) -> Any:
    """Sublayers of 1 m or less with Darendeli's curves, on rock of 24 kN/m³ and 1 % damping."""
    from pystrata import site

    sublayers, depth, total_stress = [], 0.0, 0.0
    for layer in layers:
        count = math.ceil(layer.thickness_m)
        height, weight = layer.thickness_m / count, layer.unit_weight_kn_m3
        for _ in range(count):
            stress = total_stress + weight * height / 2 - G * max(depth + height / 2 - water_table_m, 0)
            soil = site.DarendeliSoilType(weight, layer.plasticity_index, layer.ocr or 1, 2 / 3 * stress)
            sublayers.append(site.Layer(soil, height, layer.vs_m_s))
            depth, total_stress = depth + height, total_stress + weight * height
    return site.Profile([*sublayers, site.Layer(site.SoilType("rock", 24, None, 0.01), 0, rock_vs)])


def pystrata_response(
    profile: Any, outcrop: Motion, depths: Sequence[float], **settings: float
) -> tuple[list[Motion], np.ndarray]:
    """The within motions at the depths, and each sublayer's peak strain, with 20 s of zeros after the record."""
    from pystrata import motion, propagation

    samples = outcrop.padded(outcrop.npts + round(20 / outcrop.dt)).acceleration / G
    shaking = motion.TimeSeriesMotion("", "", outcrop.dt, samples)
    calculator, rock = propagation.EquivalentLinearCalculator(**settings), profile.location("outcrop", index=-1)
    calculator(shaking, profile, rock)
    transfers = (calculator.calc_accel_tf(rock, profile.location("within", depth=depth)) for depth in depths)
    motions = [Motion(shaking.calc_time_series(transfer) * G, outcrop.dt) for transfer in transfers]
    return motions, np.array([layer.strain_max for layer in profile[:-1]])


def opensees_lining(
    ring: Ring, soil_modulus: float, soil_poisson: float, strain: float, slip: bool
) -> dict[str, float]:
    """Peak moment, shear and thrust, in SI, of a quarter ring of beams in a plane-strain mesh that reaches 60 radii.

    Simple shear is taken on its principal axes, where it is a stretch of γ/2 one way and as much shortening the other.
    """
    import openseespy.opensees as ops

    around, outward = 20, 50
    radii, angles = ring.radius * np.geomspace(1, 60, outward + 1), np.linspace(0, np.pi / 2, around + 1)

    def soil(i: int, j: int) -> int:
        return 1000 + i * 100 + j

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.nDMaterial("ElasticIsotropic", 1, soil_modulus, soil_poisson)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for (i, radius), (j, angle) in product(enumerate(radii), enumerate(angles)):
        x, y = radius * math.cos(angle), radius * math.sin(angle)
        ops.node(soil(i, j), x, y)
        if i == outward:
            ops.sp(soil(i, j), 1, strain / 2 * x)
            ops.sp(soil(i, j), 2, -strain / 2 * y)
        elif j in (0, around):
            ops.fix(soil(i, j), int(j == around), int(j == 0))
    for i, j in product(range(outward), range(around)):
        corners = soil(i, j), soil(i + 1, j), soil(i + 1, j + 1), soil(i, j + 1)
        ops.element("bbarQuad", soil(i, j), *corners, 1.0, 1)
    # Stiff springs tie the lining to the soil: radially, and without slip tangentially too.
    ops.uniaxialMaterial("Elastic", 1, 1e4 * soil_modulus)
    for j, angle in enumerate(angles):
        cos, sin = math.cos(angle), math.sin(angle)
        ops.node(100 + j, ring.radius * cos, ring.radius * sin)
        ties = ("-mat", 1, "-dir", 1) if slip else ("-mat", 1, 1, "-dir", 1, 2)
        ops.element("zeroLength", 100 + j, soil(0, j), 100 + j, *ties, "-orient", cos, sin, 0, -sin, cos, 0)
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    for j in range(around + 1):
        ops.node(1 + j, *ops.nodeCoord(100 + j))
        ops.equalDOF(1 + j, 100 + j, 1, 2)
    ops.fix(1, 0, 1, 1)
    ops.fix(1 + around, 1, 0, 1)
    plane_strain = ring.modulus / (1 - ring.poisson**2)
    for j in range(1, around + 1):
        ops.element("elasticBeamColumn", j, j, j + 1, ring.thickness, plane_strain, ring.inertia, 1)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    forces = np.abs([ops.eleResponse(j, "localForce") for j in range(1, around + 1)])
    ops.wipe()
    return {"thrust": forces[:, 0].max(), "shear": forces[:, 1].max(), "moment": forces[:, [2, 5]].max()}
