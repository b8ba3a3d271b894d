"""What a suite must meet."""

from dataclasses import dataclass
from typing import Literal

from engine.errors import InputError, require_one_of, require_within
from engine.motion import Direction, Floats
from engine.periods import CHECK_PERIODS_PER_DECADE, DISPLAY_PERIODS, Band, log_periods
from engine.site.target import Target

Combination = Literal["each", "mean", "srss", "rotd100"]
COMBINATIONS: tuple[Combination, ...] = ("each", "mean", "srss", "rotd100")

FEWEST_RECORDS = 3
RECORDS_FOR_MEAN_RESPONSE = 7
SPECTRUM_FLOOR = 0.90
CUSTOMARY_CEILING = 1.30
SHORTEST_STATIONARY_S = 10.0
CORRELATION_WARNING = 0.3
# A record's spectrum over the target, averaged over the band: a fault under the first, a caution under the second.
LOWEST_RECORD_LEVEL = 0.1
WEAK_RECORD_LEVEL = 0.5


@dataclass(frozen=True)
class Requirement:
    """One spectrum to be met over one band: by a direction, or by both horizontals together ("XY")."""

    direction: Direction | Literal["XY"]
    target: Target
    band: Band
    multiple: float = 1.0

    def check_periods(self) -> Floats:
        return log_periods(self.band, CHECK_PERIODS_PER_DECADE, (*self.target.corner_periods, *DISPLAY_PERIODS))

    def spectrum(self, periods: Floats) -> Floats:
        return self.multiple * self.target.acceleration(periods)


@dataclass(frozen=True)
class Acceptance:
    """The user's choices beyond the code: how a pair is judged, and a ceiling on mean/target."""

    combination: Combination = "each"
    multiple: float | None = None
    max_ratio: float | None = None

    def __post_init__(self) -> None:
        require_one_of("--combine", self.combination, COMBINATIONS)
        if self.max_ratio is not None:
            require_within("--max-ratio", self.max_ratio, 0.92, 100)
        if self.multiple is None and self.combination in ("srss", "rotd100"):
            raise InputError(
                "{--combine} {combination} needs {--multiple}: the multiple of the target that the pair must meet.",
                "Tổ hợp {combination} cần hệ số nhân ({--multiple}) của phổ mục tiêu mà cặp thành phần phải đạt.",
                combination=self.combination,
            )
        if self.multiple is not None:
            require_within("--multiple", self.multiple, 1, 3)
            if self.combination == "each":
                raise InputError(
                    "{--multiple} goes with {--combine} mean, srss or rotd100.",
                    "Hệ số nhân ({--multiple}) chỉ dùng với tổ hợp mean, srss hoặc rotd100.",
                )


@dataclass(frozen=True)
class Criteria:
    """`directions` has one requirement for each of X, Y and Z that the suite acts in."""

    directions: tuple[Requirement, ...]
    acceptance: Acceptance = Acceptance()

    def __post_init__(self) -> None:
        if self.acceptance.combination != "each" and not {"X", "Y"} <= {each.direction for each in self.directions}:
            raise InputError(
                "{--combine} {combination} needs two horizontal components.",
                "Tổ hợp {combination} cần hai thành phần nằm ngang.",
                combination=self.acceptance.combination,
            )

    def of(self, direction: Direction) -> Requirement:
        return next(each for each in self.directions if each.direction == direction)

    @property
    def requirements(self) -> tuple[Requirement, ...]:
        """What is judged: X and Y give way to one requirement over both bands where the pair is combined."""
        if self.acceptance.combination == "each":
            return self.directions
        x, y = self.of("X"), self.of("Y")
        band = (min(x.band[0], y.band[0]), max(x.band[1], y.band[1]))
        pair = Requirement("XY", x.target, band, self.acceptance.multiple or 1.0)
        return (pair, *(each for each in self.directions if each.direction == "Z"))
