"""A circular tunnel in strained ground: what is given, and the forces in its lining."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from app.values.structural.tables import Table
from engine.errors import InputError, require_within
from engine.ground.tunnel import Ring, joint_stiffness, segmental_inertia
from engine.text import Text, text

if TYPE_CHECKING:
    from app.values.ground.site_response import SiteResponse

LARGEST_GIVEN_STRAIN = 0.05
SEISMIC_ONLY = Text(
    "These are the seismic increments only, for one metre of tunnel. Add them, with either sign, to the static forces "
    "from the ground, the water and the lining's weight.",
    "Đây chỉ là phần nội lực tăng thêm do động đất, tính cho một mét dài hầm. Cần cộng chúng, với cả hai dấu, vào nội "
    "lực tĩnh do đất, nước và trọng lượng vỏ hầm.",
)
WHICH_TO_USE = Text(
    "Design for the moment and shear with full slip, and the thrust with no slip (Wang 1993).",
    "Khi thiết kế, lấy mô men và lực cắt theo trường hợp trượt hoàn toàn, lực dọc theo trường hợp không trượt (Wang "
    "1993).",
)
FULL_SLIP, NO_SLIP = Text("full slip", "trượt hoàn toàn"), Text("no slip", "không trượt")
FORCES = {
    "moment_knm": Text("Moment (kNm/m)", "Mô men (kNm/m)"),
    "shear_kn": Text("Shear (kN/m)", "Lực cắt (kN/m)"),
    "thrust_kn": Text("Thrust (kN/m)", "Lực dọc (kN/m)"),
}


@dataclass(frozen=True)
class Lining:
    """A ring: the radius to its mid-thickness, Young's modulus, and for a segmental one its number of `joints`.

    `joint_thickness_m` is the depth of contact in a joint. Without it the joints are hinges.
    """

    radius_m: float
    thickness_m: float
    modulus_mpa: float
    poisson: float
    joints: int = 0
    joint_thickness_m: float | None = None

    def __post_init__(self) -> None:
        require_within("--radius", self.radius_m, 0.1, 30, "m")
        require_within("--thickness", self.thickness_m, 0.001, self.radius_m / 2, "m")
        require_within("--lining-modulus", self.modulus_mpa, 500, 500_000, "MPa")
        require_within("--lining-poisson", self.poisson, 0, 0.49)
        require_within("--joints", self.joints, 0, 30)
        if self.joint_thickness_m is not None:
            require_within("--joint-thickness", self.joint_thickness_m, 0, self.thickness_m, "m")
            if not self.joints:
                raise InputError(
                    "{--joint-thickness} goes with {--joints}.", "{--joint-thickness} chỉ dùng cùng {--joints}."
                )

    @property
    def ring(self) -> Ring:
        inertia = segmental_inertia(self.thickness_m, self.joints, self.joint_thickness_m or 0.0)
        return Ring(self.radius_m, self.thickness_m, 1e6 * self.modulus_mpa, self.poisson, inertia)

    @property
    def joint_stiffness_knm_rad(self) -> float | None:
        """For the rotational springs of a finite-element model."""
        return joint_stiffness(self.joint_thickness_m, 1e3 * self.modulus_mpa) if self.joint_thickness_m else None


@dataclass(frozen=True)
class GivenStrain:
    """The free-field shear strain as a fraction, and the ground's Young's modulus at that strain."""

    strain: float
    soil_modulus_mpa: float

    def __post_init__(self) -> None:
        if self.strain > LARGEST_GIVEN_STRAIN:
            raise InputError(
                "{--strain} is a fraction, not a percentage: for {given:g} %, give {fraction:g}.",
                "{--strain} là số thập phân, không phải phần trăm: với {given:g} %, hãy nhập {fraction:g}.",
                given=self.strain,
                fraction=self.strain / 100,
            )
        require_within("--strain", self.strain, 1e-7, LARGEST_GIVEN_STRAIN)
        require_within("--soil-modulus", self.soil_modulus_mpa, 0.5, 100_000, "MPa")


@dataclass(frozen=True)
class PeakVelocity:
    """The strain is PGV over the effective velocity, `vs_ratio`·Vs.

    The ground's modulus is `soil_modulus_mpa`, or else follows from that velocity and the unit weight (18 if None).
    """

    pgv_cm_s: float
    vs_m_s: float
    vs_ratio: float = 1.0
    unit_weight_kn_m3: float | None = None
    soil_modulus_mpa: float | None = None

    def __post_init__(self) -> None:
        require_within("--pgv", self.pgv_cm_s, 0.01, 500, "cm/s")
        require_within("--vs", self.vs_m_s, 20, 5000, "m/s")
        require_within("--vs-ratio", self.vs_ratio, 0.2, 1)
        if self.unit_weight_kn_m3 is not None:
            require_within("--unit-weight", self.unit_weight_kn_m3, 10, 30, "kN/m³")
        if self.soil_modulus_mpa is not None:
            require_within("--soil-modulus", self.soil_modulus_mpa, 0.5, 100_000, "MPa")
        if None not in (self.unit_weight_kn_m3, self.soil_modulus_mpa):
            raise InputError(
                "Give {--soil-modulus} or {--unit-weight}, not both: the unit weight serves only to find the modulus.",
                "Chỉ nhập {--soil-modulus} hoặc {--unit-weight}: dung trọng chỉ dùng để tính mô đun.",
            )


@dataclass(frozen=True)
class FromSiteResponse:
    """A site response, or the folder that it was written to, and the depth of the tunnel's axis."""

    response: "SiteResponse | Path | str"
    depth_m: float


Shaking = GivenStrain | PeakVelocity | FromSiteResponse


@dataclass(frozen=True)
class LiningForces:
    """Peaks for one metre of tunnel, after the strain (a fraction) and the ground that cause them.

    `moment_knm` and `shear_kn` are with full slip, which gives the larger ones.
    """

    strain: float
    soil_modulus_mpa: float
    flexibility_ratio: float
    moment_knm: float
    shear_kn: float
    thrust_full_slip_kn: float
    moment_no_slip_knm: float
    shear_no_slip_kn: float
    thrust_no_slip_kn: float
    diameter_change_mm: float

    @property
    def full_slip(self) -> tuple[float, float, float]:
        """Moment, shear and thrust."""
        return self.moment_knm, self.shear_kn, self.thrust_full_slip_kn

    @property
    def no_slip(self) -> tuple[float, float, float]:
        """Moment, shear and thrust."""
        return self.moment_no_slip_knm, self.shear_no_slip_kn, self.thrust_no_slip_kn


@dataclass(frozen=True)
class TunnelResult:
    """`forces` are the design values, and `analyses` those under each motion of a site response, by its name.

    `continuous` is the same ring without its joints. `faults` forbid design from the result.
    """

    lining: Lining
    soil_poisson: float
    forces: LiningForces
    continuous: LiningForces | None
    analyses: dict[str, LiningForces]
    notes: tuple[Text, ...]
    warnings: tuple[Text, ...] = ()
    faults: tuple[Text, ...] = ()

    @property
    def usable(self) -> bool:
        return not self.faults

    @property
    def headline(self) -> Text:
        if not self.usable:
            return Text("DO NOT DESIGN from these forces", "KHÔNG DÙNG các nội lực này để thiết kế")
        return text(
            "Seismic increments: moment {f.moment_knm:.2f} kNm/m · shear {f.shear_kn:.2f} kN/m · "
            "thrust {f.thrust_no_slip_kn:.2f} kN/m",
            "Nội lực tăng thêm do động đất: mô men {f.moment_knm:.2f} kNm/m · lực cắt {f.shear_kn:.2f} kN/m · "
            "lực dọc {f.thrust_no_slip_kn:.2f} kN/m",
            f=self.forces,
        )

    def document(self) -> dict[str, Any]:
        """As JSON holds it."""
        return asdict(self.forces) | {
            "usable": self.usable,
            "lining": asdict(self.lining) | {"inertia_m4": self.lining.ring.inertia},
            "joint_stiffness_knm_rad": self.lining.joint_stiffness_knm_rad,
            "soil_poisson": self.soil_poisson,
            "continuous": self.continuous and asdict(self.continuous),
            "analyses": [{"analysis": name} | asdict(forces) for name, forces in self.analyses.items()],
            **{key: [each.en for each in getattr(self, key)] for key in ("faults", "warnings", "notes")},
        }

    def tables(self) -> list[Table]:
        """The design forces, and those of each analysis where there are any."""
        rings = [(Text("Continuous", "Liền khối"), self.continuous or self.forces)]
        if self.continuous:
            rings.insert(0, (text("{n} joints", "{n} mối nối", n=self.lining.joints), self.forces))
        rows = [
            row
            for ring, each in rings
            for row in (
                (ring, FULL_SLIP, *each.full_slip),
                (ring, NO_SLIP, *each.no_slip),
            )
        ]
        columns = {"ring": Text("Ring", "Vỏ hầm"), "contact": Text("Contact", "Tiếp xúc"), **FORCES}
        design = Table.of(Text("Forces in the lining", "Nội lực trong vỏ hầm"), columns, rows)
        columns = {
            "analysis": Text("Analysis", "Phân tích"),
            "strain_percent": Text("Strain (%)", "Biến dạng cắt (%)"),
            "soil_modulus_mpa": Text("Ground's E (MPa)", "E của đất (MPa)"),
            **FORCES,
        }
        title = Text(
            "Each analysis: moment and shear with full slip, thrust with none",
            "Từng phân tích: mô men và lực cắt khi trượt hoàn toàn, lực dọc khi không trượt",
        )
        by_analysis = (
            (name, 100 * each.strain, each.soil_modulus_mpa, each.moment_knm, each.shear_kn, each.thrust_no_slip_kn)
            for name, each in self.analyses.items()
        )
        return [design, Table.of(title, columns, by_analysis)] if self.analyses else [design]
