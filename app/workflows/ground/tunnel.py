"""The seismic forces in a circular tunnel's lining, from the ground's free-field strain."""

from collections.abc import Iterator
from dataclasses import astuple, replace

import numpy as np

from app.values.ground.tunnel import SEISMIC_ONLY, WHICH_TO_USE, Lining, LiningForces, Shaking, TunnelResult
from app.workflows.ground.free_field import FreeField, Strained, free_field
from engine.errors import require_within
from engine.ground.tunnel import ovaling
from engine.text import Text, text

_ELASTIC_STRAIN = 0.01


def tunnel_forces(lining: Lining, soil_poisson: float, shaking: Shaking) -> TunnelResult:
    """Moment, shear and thrust for one metre of a deep tunnel, with full slip and with none (Wang 1993).

    `shaking` is a `GivenStrain`, a `PeakVelocity` or a `FromSiteResponse`. The static forces are not included.
    """
    require_within("--soil-poisson", soil_poisson, 0, 0.5)
    field = free_field(shaking, soil_poisson, lining.radius_m)
    forces = _design_forces(lining, soil_poisson, field)
    whole = replace(lining, joints=0, joint_thickness_m=None)
    named = (each for motions, _ in field.directions for each in motions if each.name)
    return TunnelResult(
        lining,
        soil_poisson,
        forces,
        _design_forces(whole, soil_poisson, field) if lining.joints else None,
        {each.name: _forces(lining, soil_poisson, each) for each in named},
        (SEISMIC_ONLY, WHICH_TO_USE, _ground_note(forces, soil_poisson), *field.notes, *_joint_notes(lining)),
        (*_range_warnings(lining, forces), *field.warnings),
        field.faults,
    )


def _forces(lining: Lining, poisson: float, ground: Strained) -> LiningForces:
    found = ovaling(lining.ring, 1e6 * ground.modulus_mpa, poisson, ground.strain)
    slipping, bonded = (
        (moment / 1000, 2 * moment / lining.radius_m / 1000, thrust / 1000)
        for moment, thrust in (
            (found.moment_full_slip, found.thrust_full_slip),
            (found.moment_no_slip, found.thrust_no_slip),
        )
    )
    return LiningForces(
        ground.strain, ground.modulus_mpa, found.flexibility, *slipping, *bonded, 1000 * found.diameter_change
    )


def _design_forces(lining: Lining, poisson: float, field: FreeField) -> LiningForces:
    """Each force by the code's rule within a direction, and then the worse direction's. Directions are never pooled."""
    directions = []
    for motions, takes_mean in field.directions:
        values = np.array([astuple(_forces(lining, poisson, each)) for each in motions])
        directions.append(values.mean(axis=0) if takes_mean else values)
    cases = [LiningForces(*row) for row in np.vstack(directions).tolist()]
    # The ground's stiffness is no response: it is reported as it is where the strain governs.
    governing = max(cases, key=lambda each: each.strain)
    largest = LiningForces(*np.vstack(directions).max(axis=0).tolist())
    return replace(largest, soil_modulus_mpa=governing.soil_modulus_mpa, flexibility_ratio=governing.flexibility_ratio)


def _ground_note(forces: LiningForces, poisson: float) -> Text:
    return text(
        "Shear strain {strain:.4g} %, in ground with E = {f.soil_modulus_mpa:.5g} MPa and ν = {poisson:g}. The "
        "flexibility ratio is {f.flexibility_ratio:.4g}, and the diameter changes by {f.diameter_change_mm:.3g} mm.",
        "Biến dạng cắt {strain:.4g} %, trong nền có E = {f.soil_modulus_mpa:.5g} MPa và ν = {poisson:g}. Tỷ số độ mềm "
        "là {f.flexibility_ratio:.4g}, và đường kính thay đổi {f.diameter_change_mm:.3g} mm.",
        strain=100 * forces.strain,
        poisson=poisson,
        f=forces,
    )


def _joint_notes(lining: Lining) -> Iterator[Text]:
    if lining.joints:
        yield text(
            "With {n} joints the ring keeps {share:.3g} of its bending stiffness (Muir Wood 1975).",
            "Với {n} mối nối, vỏ hầm còn {share:.3g} lần độ cứng chống uốn (Muir Wood 1975).",
            n=lining.joints,
            share=12 * lining.ring.inertia / lining.thickness_m**3,
        )
    if stiffness := lining.joint_stiffness_knm_rad:
        yield text(
            "A joint's rotational stiffness is {k:.0f} kNm/rad for each metre (Janssen).",
            "Độ cứng chống xoay của một mối nối là {k:.0f} kNm/rad cho mỗi mét dài (Janssen).",
            k=stiffness,
        )
    elif lining.joints > 4:
        yield text(
            "The joints are taken as hinges, which gives the lowest moment: give {--joint-thickness} to count their "
            "stiffness.",
            "Các mối nối được coi là khớp nên mô men là nhỏ nhất: hãy nhập {--joint-thickness} để xét độ cứng của "
            "chúng.",
        )


def _range_warnings(lining: Lining, forces: LiningForces) -> Iterator[Text]:
    if forces.strain > _ELASTIC_STRAIN:
        yield text(
            "A strain of {strain:.3g} % is beyond what elastic ground can bear, which the formulas assume.",
            "Biến dạng {strain:.3g} % vượt quá phạm vi đàn hồi của nền, là giả thiết của các công thức.",
            strain=100 * forces.strain,
        )
    if lining.thickness_m > lining.radius_m / 4:
        yield Text(
            "The formulas are for a thin ring, and this one is thicker than a quarter of its radius.",
            "Công thức chỉ đúng cho vỏ mỏng, trong khi vỏ này dày hơn một phần tư bán kính.",
        )
