"""A request for a suite. It travels down whole, and is stored with the result."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from app.values.site.site import Site
from app.values.site.structure import Structure
from catalog.model.filters import Filters, Range, require_range, written_range
from engine.compliance.criteria import FEWEST_RECORDS, Acceptance
from engine.errors import InputError, require_one_of, require_within
from engine.site.sources import Source
from engine.text import option

SelectionMethod = Literal["optimal", "two-step", "pga", "pgv", "sa-t1"]
Fill = Literal["none", "match", "generate", "auto", "simulate", "best"]

MOST_RECORDS = 40
LARGEST_SEED = 2**32 - 1
DEFAULT_SCALE = (0.2, 5.0)
LOW_SCALE = (0.02, 5.0)
SCALE_BOUNDS = (0.001, 1000.0)


@dataclass(frozen=True)
class Scenario:
    """So many records within a range of magnitude and of distance."""

    magnitude: Range
    distance_km: Range
    count: int

    def __post_init__(self) -> None:
        require_range("--scenario", self.magnitude)
        require_range("--scenario", self.distance_km)
        require_within("--scenario COUNT", self.count, 1, MOST_RECORDS)

    def __str__(self) -> str:
        return f"{written_range(self.magnitude)},{written_range(self.distance_km)},{self.count}"


@dataclass(frozen=True)
class Limits:
    """Hard limits. With no `scale`, it is 0.2 to 5, or 0.02 to 5 where that fails or overshoots.

    With no `max_per_event`, it is a quarter of the count, rounded up.
    """

    scale: tuple[float, float] | None = None
    max_per_event: int | None = None

    def __post_init__(self) -> None:
        if self.scale is not None:
            require_within("--scale LO", self.scale[0], *SCALE_BOUNDS)
            require_within("--scale HI", self.scale[1], self.scale[0], SCALE_BOUNDS[1])
        if self.max_per_event is not None:
            require_within("--max-per-event", self.max_per_event, 1, 1000)


@dataclass(frozen=True)
class SelectionRequest:
    """A suite to select: `count` records of 1 to 3 `components`, for a site and a structure.

    `pinned` and `excluded` hold records' ids or names.

    A `source` is the scenario earthquake: unless the filters say otherwise, it confines magnitude and distance, and
    a fill simulates it. `f2_each` gives every record its own second factor in the two-step method.

    `suited` admits only suites with no caution about their records. `fill` may add artificial records: "match",
    "generate" and "auto" close a gap, "simulate" chooses among recordings and simulated motions, and "best" gives the
    least altered suited suite that fits well.
    """

    site: Site
    structure: Structure
    count: int = 7
    components: int = 1
    filters: Filters = field(default_factory=Filters)
    limits: Limits = field(default_factory=Limits)
    acceptance: Acceptance = field(default_factory=Acceptance)
    scenarios: tuple[Scenario, ...] = ()
    source: Source | None = None
    pinned: tuple[int | str, ...] = ()
    excluded: tuple[int | str, ...] = ()
    method: SelectionMethod = "optimal"
    f2_each: bool = False
    fill: Fill = "none"
    seed: int = 0
    suited: bool = False

    def __post_init__(self) -> None:
        require_within("--count", self.count, FEWEST_RECORDS, MOST_RECORDS)
        require_one_of("--components", self.components, (1, 2, 3))
        require_one_of("--method", self.method, get_args(SelectionMethod))
        require_one_of("--fill", self.fill, get_args(Fill))
        require_within("--seed", self.seed, 0, LARGEST_SEED)
        total = sum(scenario.count for scenario in self.scenarios)
        if self.scenarios and total != self.count:
            raise InputError(
                "The scenarios ask for {total} records, but {--count} is {count}.",
                "Các kịch bản cần tổng cộng {total} bản ghi, nhưng số bản ghi yêu cầu là {count}.",
                total=total,
                count=self.count,
            )
        if self.fill not in ("none", "simulate") and self.method != "optimal":
            raise InputError(
                "{fill} goes with {--method optimal}. The other methods take {--fill simulate}.",
                "Cách bổ sung này chỉ dùng với phương pháp tối ưu. Các phương pháp khác chỉ dùng được cách mô phỏng.",
                fill=option("--fill", self.fill),
            )
        if self.f2_each and self.method != "two-step":
            raise InputError("{--f2-each} goes with {--method two-step}.", "Hệ số f2 riêng chỉ dùng với cách hai bước.")
        if self.method == "sa-t1" and self.structure.t1_s is None:
            raise InputError("{--method sa-t1} needs {--t1}.", "Nhân tỷ lệ theo Sa(T1) cần chu kỳ T1.")

    @property
    def max_per_event(self) -> int:
        return self.limits.max_per_event or -(-self.count // 4)
