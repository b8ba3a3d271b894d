"""An evenly sampled accelerogram."""

import hashlib
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError, require_within

Floats = NDArray[np.float64]
Role = Literal["H1", "H2", "V"]
Direction = Literal["X", "Y", "Z"]

ROLES: tuple[Role, ...] = ("H1", "H2", "V")
USUAL_ROLES: dict[Direction, Role] = {"X": "H1", "Y": "H2", "Z": "V"}

SHORTEST_STEP_S = 1e-5
LONGEST_STEP_S = 1.0


@dataclass(frozen=True, eq=False)
class Motion:
    """Acceleration in m/s², `dt` seconds apart and linear in between. The ground is at rest before and after."""

    acceleration: Floats
    dt: float

    def __post_init__(self) -> None:
        samples = np.array(self.acceleration, dtype=np.float64)
        if samples.ndim != 1 or samples.size < 2:
            raise InputError(
                "An accelerogram is one series of at least two samples.",
                "Giản đồ gia tốc phải là một chuỗi có ít nhất hai mẫu.",
            )
        if not np.isfinite(samples).all():
            raise InputError(
                "Sample {index} is not a finite number.",
                "Mẫu thứ {index} không phải là số hữu hạn.",
                index=int(np.argmin(np.isfinite(samples))) + 1,
            )
        require_within("dt", self.dt, SHORTEST_STEP_S, LONGEST_STEP_S, "s")
        samples.flags.writeable = False
        object.__setattr__(self, "acceleration", samples)
        object.__setattr__(self, "dt", float(self.dt))

    @property
    def npts(self) -> int:
        return self.acceleration.size

    @property
    def duration(self) -> float:
        return (self.npts - 1) * self.dt

    @property
    def pga(self) -> float:
        return float(np.abs(self.acceleration).max())

    def times(self) -> Floats:
        return np.arange(self.npts, dtype=np.float64) * self.dt

    def velocity(self) -> Floats:
        return integrate(self.acceleration, self.dt)

    def displacement(self) -> Floats:
        return integrate(self.velocity(), self.dt)

    def scaled(self, factor: float) -> "Motion":
        return Motion(self.acceleration * factor, self.dt)

    def padded(self, npts: int) -> "Motion":
        """Zeros added at the end, up to `npts` samples. Never cuts."""
        return self if npts <= self.npts else Motion(np.pad(self.acceleration, (0, npts - self.npts)), self.dt)

    def checksum(self) -> str:
        """SHA-256 of the step and the samples as little-endian doubles."""
        # Adding zero turns -0.0 into 0.0.
        return hashlib.sha256((np.r_[self.dt, self.acceleration] + 0.0).astype("<f8").tobytes()).hexdigest()


def integrate(values: Floats, dt: float) -> Floats:
    """The running trapezoidal integral, from zero."""
    integral = np.zeros(values.size)
    np.cumsum((values[1:] + values[:-1]) * (dt / 2), out=integral[1:])
    return integral


def on_common_step(first: Motion, second: Motion) -> tuple[Motion, Motion]:
    """Both motions at the finer of their steps, padded to one length."""
    dt = min(first.dt, second.dt)

    def refined(motion: Motion) -> Motion:
        if motion.dt == dt:
            return motion
        times = np.arange(round(motion.duration / dt) + 1) * dt
        return Motion(np.interp(times, motion.times(), motion.acceleration), dt)

    first, second = refined(first), refined(second)
    return first.padded(second.npts), second.padded(first.npts)
