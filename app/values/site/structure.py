"""The building's periods, and the bands over which spectra are judged."""

from dataclasses import dataclass

from engine.errors import InputError, require_within
from engine.motion import Direction
from engine.periods import LONGEST_PERIOD_S, Band
from engine.text import Text, text

VERTICAL_BAND_S = (0.05, 1.0)
_SHORTEST_PERIOD_S = 0.002


@dataclass(frozen=True)
class Structure:
    """Fundamental periods (Y takes X's unless given), or a `band_s` for both horizontal directions.

    `t90_s` is the period at which the modes reach 90 % of the mass.

    All are in s: `Structure(t1_s=1.07)` is judged from 0.214 to 2.14 s.
    """

    t1_s: float | None = None
    t1_y_s: float | None = None
    t90_s: float | None = None
    band_s: Band | None = None
    vertical_band_s: Band | None = None

    def __post_init__(self) -> None:
        periods = {"--t1": self.t1_s, "--t1-y": self.t1_y_s, "--t90": self.t90_s}
        for option, period in periods.items():
            if period is not None:
                require_within(option, period, 0.01, LONGEST_PERIOD_S / 2, "s")
        for option, band in (("--band", self.band_s), ("--band-z", self.vertical_band_s)):
            if band is not None:
                require_within(f"{option} LO", band[0], _SHORTEST_PERIOD_S, LONGEST_PERIOD_S, "s")
                require_within(f"{option} HI", band[1], round(band[0] * 1.01, 6), LONGEST_PERIOD_S, "s")
        if self.band_s is None and self.t1_s is None:
            raise InputError("Give the structure: {--t1} or {--band}.", "Hãy nhập chu kỳ cơ bản T1 hoặc dải chu kỳ.")
        if self.band_s is not None and any(period is not None for period in periods.values()):
            raise InputError(
                "Give either {--band} or the periods ({--t1}, {--t1-y}, {--t90}), not both.",
                "Chỉ nhập dải chu kỳ hoặc các chu kỳ (T1, T90), không nhập cả hai.",
            )

    def t1(self, direction: Direction) -> float | None:
        return {"X": self.t1_s, "Y": self.t1_y_s or self.t1_s, "Z": None}[direction]

    def band(self, direction: Direction) -> Band:
        if direction == "Z":
            return self.vertical_band_s or VERTICAL_BAND_S
        t1 = self.t1(direction)
        if t1 is None:
            assert self.band_s is not None
            return self.band_s
        low, high = round(0.2 * t1, 12), 2 * t1
        return (low, high) if self.t90_s is None else (min(low, self.t90_s), max(high, 1.5))

    def band_reason(self, direction: Direction) -> Text:
        t1 = self.t1(direction)
        if direction == "Z" and self.vertical_band_s is None:
            return Text("TB to TD of the code's vertical spectrum", "từ TB đến TD của phổ thẳng đứng theo tiêu chuẩn")
        if t1 is None:
            return Text(
                "a stated band, which must contain 0.2·T1 to 2·T1", "dải cho trước, phải bao trùm từ 0,2·T1 đến 2·T1"
            )
        if self.t90_s is None:
            return text("0.2·T1 to 2·T1, with T1 = {t1} s", "từ 0,2·T1 đến 2·T1, với T1 = {t1} s", t1=t1)
        return text(
            "min(0.2·T1, T90) to max(2·T1, 1.5 s), with T1 = {t1} s and T90 = {t90} s",
            "từ min(0,2·T1; T90) đến max(2·T1; 1,5 s), với T1 = {t1} s và T90 = {t90} s",
            t1=t1,
            t90=self.t90_s,
        )
