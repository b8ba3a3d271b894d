"""Forces in a circular lining that a shear strain of the ground ovals (Wang 1993; Park and others 2009)."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Ring:
    """One metre of lining: the radius to its mid-thickness and the thickness in m, E in Pa, and I in m⁴/m."""

    radius: float
    thickness: float
    modulus: float
    poisson: float
    inertia: float


@dataclass(frozen=True)
class Ovaling:
    """Peak moment in N·m/m and thrust in N/m, with full slip and with none, and the change of diameter in m."""

    flexibility: float
    moment_full_slip: float
    moment_no_slip: float
    thrust_full_slip: float
    thrust_no_slip: float
    diameter_change: float


def ovaling(ring: Ring, soil_modulus: float, soil_poisson: float, strain: float) -> Ovaling:
    """For a deep tunnel in elastic ground of Young's modulus in Pa, in plane strain. The peak shear is 2M/r."""
    r, nu = ring.radius, soil_poisson
    relative = soil_modulus * (1 - ring.poisson**2) / (ring.modulus * (1 + nu))
    flexibility = relative * r**3 / (6 * ring.inertia)
    # The compressibility ratio times 1 − 2ν, which stays finite for saturated clay's ν of 0.5.
    compressibility, free = relative * r / ring.thickness, 1 - 2 * nu
    stress = soil_modulus / (2 * (1 + nu)) * strain
    k1 = 12 * (1 - nu) / (2 * flexibility + 5 - 6 * nu)
    shared = flexibility * (2 + free + compressibility) + compressibility * (2.5 - 3 * nu) + 6 - 8 * nu
    k2 = 1 + (flexibility * (free - compressibility) - free**2 / 2 + 2) / shared
    return Ovaling(
        flexibility,
        moment_full_slip=k1 * stress * r**2 / 3,
        moment_no_slip=2 * (1 - nu) * (2 + compressibility) / shared * stress * r**2,
        thrust_full_slip=k1 * stress * r / 3,
        thrust_no_slip=k2 * stress * r,
        diameter_change=2 * r * k1 * flexibility * strain / 3,
    )


def segmental_inertia(thickness: float, joints: int, joint_thickness: float = 0.0) -> float:
    """Muir Wood's I = Ij + I·(4/n)² in m⁴/m, never above the continuous ring's. Up to four joints change nothing."""
    whole = thickness**3 / 12
    return min(whole, joint_thickness**3 / 12 + whole * (4 / max(joints, 4)) ** 2)


def joint_stiffness(joint_thickness: float, modulus: float) -> float:
    """Janssen's rotational stiffness of a closed joint, lt²·E/12, in N·m/rad for each metre of tunnel."""
    return joint_thickness**2 * modulus / 12
