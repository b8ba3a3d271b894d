"""The OpenSeesPy models that the yielding oscillator and the modal pushover are compared with."""

import math
from dataclasses import dataclass

import numpy as np
import openseespy.opensees as ops

from catalog.formats.common.reading import SourceFile
from engine.motion import Floats, Motion
from engine.units import G

DAMPING = 0.05


def steel01_peak(motion: Motion, period: float, strength: float, hardening: float, steps_per_cycle: int = 400) -> float:
    """The peak displacement of a unit mass on a Steel01 spring, by Newmark's average acceleration."""
    omega = 2 * math.pi / period
    _springs(np.ones(1), np.array([omega**2]), np.array([strength]), hardening)
    ops.rayleigh(2 * DAMPING * omega, 0, 0, 0)
    step = motion.dt / max(2, math.ceil(steps_per_cycle * motion.dt / period))
    return float(np.abs(_history(motion, step, 2 * period, 1)).max())


@dataclass(frozen=True)
class ShearBuilding:
    """Equal floors on Steel01 storeys, whose stiffness and strength follow the shear of a triangular load.

    Strength exceeds that shear by up to 30 % towards the roof, so that storeys yield one after another.
    `base_strength` is the first storey's yield shear over the building's weight.
    """

    storeys: int
    period: float
    base_strength: float
    hardening: float = 0.05
    floor_mass: float = 500e3
    storey_height: float = 3.5

    @property
    def masses(self) -> Floats:
        return np.full(self.storeys, self.floor_mass)

    @property
    def stiffness(self) -> Floats:
        """Of each storey. These make the first mode a straight line, of the given period."""
        return (2 * math.pi / self.period) ** 2 * _storey_shears(self.masses * np.arange(1, self.storeys + 1))

    @property
    def strength(self) -> Floats:
        profile = self.stiffness / self.stiffness[0] * np.linspace(1, 1.3, self.storeys)
        return np.asarray(self.base_strength * G * self.masses.sum() * profile)

    def build(self) -> None:
        _springs(self.masses, self.stiffness, self.strength, self.hardening)

    def modes(self) -> tuple[Floats, Floats]:
        """Periods, and shapes as rows that are 1 at the roof."""
        self.build()
        periods = 2 * np.pi / np.sqrt(ops.eigen("-fullGenLapack", self.storeys))
        numbers = range(1, self.storeys + 1)
        shapes = np.array([[ops.nodeEigenvector(floor, mode, 1) for floor in numbers] for mode in numbers])
        return periods, shapes / shapes[:, -1:]

    def pushover(self, shape: Floats, drift: float) -> tuple[Floats, Floats]:
        """Base shears and floor displacements under the forces m·φ, until a storey reaches the drift ratio `drift`."""
        self.build()
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for floor, force in enumerate(self.masses * shape, 1):
            ops.load(floor, float(force))
        _solver()
        elastic_limits = np.minimum(self.strength, self.stiffness * drift * self.storey_height)
        elastic_load = 1 / float(np.abs(_storey_shears(self.masses * shape) / elastic_limits).max())
        # Load control, as the roof may stop or turn back in a higher mode.
        ops.integrator("LoadControl", elastic_load / 4)
        ops.analysis("Static")
        shears, floors = [0.0], [np.zeros(self.storeys)]
        while np.abs(np.diff(floors[-1], prepend=0)).max() < drift * self.storey_height:
            if len(shears) == 5:
                ops.integrator("LoadControl", elastic_load / 50)
            if ops.analyze(1):
                raise RuntimeError("OpenSees did not converge")
            shears.append(ops.getLoadFactor(1) * float(self.masses @ shape))
            floors.append(_displacements(self.storeys))
        return np.array(shears), np.array(floors)

    def tables(self, modes: int = 3, drift: float = 0.04) -> tuple[SourceFile, list[SourceFile]]:
        """The storey table and each mode's pushover table, as an engineer would hand them over."""
        shapes = self.modes()[1][:modes]
        numbers = range(1, self.storeys + 1)
        storeys = _table(
            "storeys.csv",
            ["Storey", "Height (m)", "Mass (t)", *(f"Mode {number}" for number in range(1, modes + 1))],
            np.column_stack([numbers, np.full(self.storeys, self.storey_height), self.masses / 1e3, *shapes]),
        )
        headings = ["Roof displacement (mm)", "Base shear (kN)", *(f"Floor {number} (mm)" for number in numbers)]
        return storeys, [
            _table(f"mode{number}.csv", headings, np.column_stack([1e3 * floors[:, -1], shear / 1e3, 1e3 * floors]))
            for number, (shear, floors) in enumerate((self.pushover(shape, drift) for shape in shapes), 1)
        ]

    def peaks(self, motion: Motion) -> tuple[Floats, Floats]:
        """Peak floor displacements and storey drifts in a full response history, with 5 % damping in every mode."""
        shortest = self.modes()[0][-1]
        ops.modalDamping(DAMPING)
        history = _history(motion, motion.dt / math.ceil(30 * motion.dt / shortest), 2 * self.period, self.storeys)
        return np.abs(history).max(axis=0), np.abs(np.diff(history, axis=1, prepend=0)).max(axis=0)


def _table(name: str, headings: list[str], rows: Floats) -> SourceFile:
    lines = [headings, *([f"{round(value, 9) + 0.0:.6g}" for value in row] for row in rows.tolist())]
    return SourceFile(name, "".join(",".join(line) + "\n" for line in lines).encode("ascii"))


def _storey_shears(forces: Floats) -> Floats:
    return np.cumsum(forces[::-1])[::-1]


def _springs(masses: Floats, stiffness: Floats, strength: Floats, hardening: float) -> None:
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    for floor, (mass, spring, limit) in enumerate(zip(masses, stiffness, strength, strict=True), 1):
        ops.node(floor, 0.0, "-mass", float(mass))
        ops.uniaxialMaterial("Steel01", floor, float(limit), float(spring), hardening)
        ops.element("zeroLength", floor, floor - 1, floor, "-mat", floor, "-dir", 1)


def _solver() -> None:
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-11, 50)
    ops.algorithm("Newton")


def _history(motion: Motion, step: float, ringing: float, floors: int) -> Floats:
    ops.timeSeries("Path", 1, "-dt", motion.dt, "-values", 0.0, *motion.acceleration.tolist(), 0.0)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.wipeAnalysis()
    _solver()
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    history = np.empty((round((motion.duration + ringing) / step), floors))
    for row in history:
        if ops.analyze(1, step):
            raise RuntimeError("OpenSees did not converge")
        row[:] = _displacements(floors)
    return history


def _displacements(floors: int) -> Floats:
    return np.array([ops.nodeDisp(floor, 1) for floor in range(1, floors + 1)])
