"""What a user can ask of a record."""

import math
from dataclasses import dataclass, field

from catalog.model.metadata import MECHANISMS, ORIGINS, STATUSES
from engine.errors import InputError, require_one_of
from engine.site.target import GROUND_TYPES
from engine.text import Text, text

Range = tuple[float | None, float | None]
"""Both ends count as inside. None leaves an end open."""


@dataclass(frozen=True)
class Quantity:
    option: str
    label: Text
    unit: str = ""


RECORD_QUANTITIES = {
    "magnitude": Quantity("--magnitude", Text("Magnitude", "Độ lớn")),
    "distance_km": Quantity("--distance", Text("Distance", "Khoảng cách"), "km"),
    "vs30_m_s": Quantity("--vs30", Text("Vs30", "Vs30"), "m/s"),
}
MEASURES = {
    "pga_g": Quantity("--record-pga", Text("PGA", "PGA"), "g"),
    "pgv_cm_s": Quantity("--pgv", Text("PGV", "PGV"), "cm/s"),
    "pgd_cm": Quantity("--pgd", Text("PGD", "PGD"), "cm"),
    "arias_m_s": Quantity("--arias", Text("Arias intensity", "Cường độ Arias"), "m/s"),
    "t5_95_s": Quantity("--duration", Text("Duration t5-95", "Thời đoạn t5-95"), "s"),
    "t5_75_s": Quantity("--t5-75", Text("Duration t5-75", "Thời đoạn t5-75"), "s"),
    "a_rms_g": Quantity("--rms", Text("RMS acceleration", "Gia tốc căn quân phương"), "g"),
    "cav_m_s": Quantity("--cav", Text("CAV", "CAV"), "m/s"),
    "housner_cm": Quantity("--housner", Text("Housner intensity", "Cường độ Housner"), "cm"),
    "mean_period_s": Quantity("--mean-period", Text("Mean period", "Chu kỳ trung bình"), "s"),
    "stationary_s": Quantity("--stationary", Text("Stationary part Ts", "Phần ổn định Ts"), "s"),
}
QUANTITIES = RECORD_QUANTITIES | MEASURES


@dataclass(frozen=True)
class Filters:
    """Which records to list or select, such as `Filters({"magnitude": (5.5, 6.4), "distance_km": (None, 30)})`.

    A record must pass all of these, and an unknown value passes none. An empty choice allows everything.

    `ranges` is keyed by the names in QUANTITIES. Measures are those of the unscaled horizontal components.
    `records` holds exact names.
    """

    ranges: dict[str, Range] = field(default_factory=dict)
    search: str = ""
    origins: tuple[str, ...] = ()
    statuses: tuple[str, ...] = ()
    grounds: tuple[str, ...] = ()
    mechanisms: tuple[str, ...] = ()
    pulse: bool | None = None
    tags: tuple[str, ...] = ()
    collections: tuple[str, ...] = ()
    records: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name, bounds in self.ranges.items():
            require_one_of("ranges", name, tuple(QUANTITIES))
            require_range(QUANTITIES[name].option, bounds)
        for option, chosen, choices in (
            ("--origin", self.origins, ORIGINS),
            ("--status", self.statuses, STATUSES),
            ("--record-ground", self.grounds, GROUND_TYPES),
            ("--mechanism", self.mechanisms, MECHANISMS),
        ):
            for value in chosen:
                require_one_of(option, value, choices)


def require_range(option: str, bounds: Range) -> None:
    low, high = bounds
    ends = [end for end in bounds if end is not None]
    if not ends or not all(map(math.isfinite, ends)) or (low is not None and high is not None and low > high):
        raise InputError(
            "{option} needs LO:HI with LO at most HI, not {given}.",
            "{option} cần có dạng DƯỚI:TRÊN với cận dưới không lớn hơn cận trên, không thể là {given}.",
            option=option,
            given=written_range(bounds),
        )


def range_in_words(bounds: Range) -> Text:
    low, high = bounds
    template = "≤ {high}" if low is None else "≥ {low}" if high is None else "{low}–{high}"
    return text(template, template, low=low, high=high)


def written_range(bounds: Range) -> str:
    return ":".join("" if end is None else f"{end:.10g}" for end in bounds)
