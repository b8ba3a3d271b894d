"""One component of a recording."""

from dataclasses import dataclass
from datetime import datetime

from engine.motion import Motion, Role


@dataclass(frozen=True)
class Channel:
    """One component. `role` is None where neither the file nor its name tells; `label` is its own word for it.

    A horizontal that is alone in its file mostly has no role yet: `group_readings` gives it one.
    `start` is the time of the first sample. `sensor` tells apart the instruments of one station.
    `on_structure` is true where the file's header places the sensor on a building, a bridge or a dam.
    """

    motion: Motion
    role: Role | None = None
    label: str = ""
    start: datetime | None = None
    sensor: str = ""
    on_structure: bool = False
