"""The measures and spectra of components, as numbers whose names carry their units."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from app.workflows.record_files import File, read_record_files
from catalog.model.channel import Channel
from engine.motion import ROLES, Role
from engine.periods import DISPLAY_PERIODS
from engine.signals.measures import measure
from engine.spectra import psa, pseudo_velocity, spectral_displacement
from engine.units import CM_PER_M, G


def describe_component(
    role: Role, channel: Channel, periods: Sequence[float] | None = None, damping: float = 0.05
) -> dict[str, Any]:
    motion, wanted = channel.motion, np.array(periods or DISPLAY_PERIODS)
    spectrum = psa(motion, wanted, damping)
    return {
        "role": role,
        "label": channel.label,
        "npts": motion.npts,
        "dt_s": motion.dt,
        **asdict(measure(motion)),
        "damping_percent": round(100 * damping, 9),
        "periods_s": wanted.tolist(),
        "psa_g": (spectrum / G).tolist(),
        "psv_cm_s": (pseudo_velocity(spectrum, wanted) * CM_PER_M).tolist(),
        "sd_cm": (spectral_displacement(spectrum, wanted) * CM_PER_M).tolist(),
    }


def inspect_file(
    file: File,
    unit: str | None = None,
    dt: float | None = None,
    periods: Sequence[float] | None = None,
    damping: float = 0.05,
) -> dict[str, Any]:
    """What the file holds, in its own order and with no processing. Nothing is stored."""
    [reading] = read_record_files([file], unit, dt)
    stated = {channel.role for channel in reading.channels}
    free = (role for role in ROLES if role not in stated)
    return {
        "format": reading.format,
        "unit": reading.unit,
        "metadata": {name: value for name, value in asdict(reading.metadata).items() if value is not None},
        "warnings": [str(warning) for warning in reading.warnings],
        "components": [
            describe_component(channel.role or next(free, "H1"), channel, periods, damping)
            for channel in reading.channels
        ],
    }
