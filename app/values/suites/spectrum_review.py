"""What the code's rules leave unasked about a suite's spectra."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from app.values.suites.remarks import Remark, about, figure, fine, not_reviewed
from app.values.suites.suite import Suite
from engine.compliance.criteria import CUSTOMARY_CEILING, WEAK_RECORD_LEVEL
from engine.motion import Floats
from engine.periods import log_periods
from engine.site.target import TableSpectrum, damping_correction
from engine.spectra import psa
from engine.text import Text, text

HIGHER_MODES_FROM_S = 0.1
HIGHER_MODE_RATIOS = (0.7, 1.5)
DAMPINGS = (0.02, 0.10, 0.20)
_PERIODS_PER_DECADE = 50
_UNITS_FIRST = Text(
    "Check the files' units and factors. If they are right, the code allows it, but the design may be costly.",
    "Hãy kiểm tra đơn vị và hệ số tỷ lệ của các tệp. Nếu đúng, tiêu chuẩn cho phép nhưng có thể không kinh tế.",
)


@dataclass(frozen=True)
class DampingRatio:
    """The mean spectrum over the target in the band, both at this `damping`, a fraction."""

    direction: str
    damping: float
    lowest: float
    average: float
    highest: float


def overshoot(suite: Suite) -> Iterator[Remark]:
    highest = {found.requirement.direction: float(found.ratio.max()) for found in suite.verdict.fits}
    over = {direction: ratio for direction, ratio in highest.items() if ratio > CUSTOMARY_CEILING + 1e-6}
    for direction, ratio in over.items():
        said = text(
            "In {direction} the mean spectrum reaches {ratio:.2f} times the target, above the customary 1.30.",
            "Theo phương {direction}, phổ trung bình lên tới {ratio:.2f} lần phổ mục tiêu, vượt mức thông lệ 1,30.",
            direction=direction,
            ratio=ratio,
        )
        remedy = text(
            "The code allows it, but the design may be costly: {--fill best} gives a closer suite.",
            "Tiêu chuẩn cho phép, nhưng thiết kế có thể không kinh tế: {--fill best} cho bộ giản đồ sát hơn.",
        )
        yield Remark("caution", said, _UNITS_FIRST if suite.kind == "checked" else remedy)
    if not over:
        yield fine(
            "In the band the mean spectrum reaches {ratio:.2f} times the target.",
            "Trong dải chu kỳ, phổ trung bình cao nhất bằng {ratio:.2f} lần phổ mục tiêu.",
            ratio=max(highest.values(), default=0.0),
        )


def higher_modes(suite: Suite) -> Iterator[Remark]:
    low, high = HIGHER_MODE_RATIOS
    below = [
        each for each in suite.basis.criteria.directions if each.direction != "Z" and each.band[0] > HIGHER_MODES_FROM_S
    ]
    if not below:
        yield fine("The band reaches down to 0.1 s.", "Dải chu kỳ đã xuống tới 0,1 s.")
        return
    if isinstance(target := below[0].target, TableSpectrum) and target.periods_s[0] > HIGHER_MODES_FROM_S:
        yield not_reviewed(
            Text("the target has no rows down to 0.1 s", "phổ mục tiêu không có số liệu xuống tới 0,1 s")
        )
        return
    found = []
    for requirement in below:
        periods = log_periods((HIGHER_MODES_FROM_S, requirement.band[0]), _PERIODS_PER_DECADE)
        ratio = _mean_spectrum(suite, requirement.direction, periods) / target.acceleration(periods)
        for place in {int(ratio.argmin()), int(ratio.argmax())}:
            if not low <= ratio[place] <= high:
                found.append((requirement.direction, float(ratio[place]), float(periods[place])))
    remedy = text(
        "Where higher modes matter, give {--t90} so that the band holds them: else they are misjudged.",
        "Nếu các dạng dao động bậc cao đáng kể, hãy nhập {--t90} để mở rộng dải, tránh đánh giá sai chúng.",
    )
    for direction, times, period in sorted(found):
        said = text(
            "In {direction} the mean spectrum is {times:.2f} times the target at {period:.2f} s, outside the band.",
            "Theo phương {direction}, phổ trung bình bằng {times:.2f} lần phổ mục tiêu tại {period:.2f} s (ngoài dải).",
            direction=direction,
            times=times,
            period=period,
        )
        yield Remark("caution", said, remedy)
    if not found:
        yield fine(
            "From 0.1 s up to the band, the mean spectrum is within {low} to {high} times the target.",
            "Từ 0,1 s đến đầu dải chu kỳ, phổ trung bình nằm trong khoảng {low} đến {high} lần phổ mục tiêu.",
            low=low,
            high=high,
        )


def weak_record(suite: Suite) -> Iterator[Remark]:
    yield from about(
        "caution",
        Text(
            "Under half of the target, on average over the band",
            "Trung bình trong dải chu kỳ, thấp hơn một nửa phổ mục tiêu",
        ),
        (
            (name, figure("{axis} {level:.2g}", axis=found.requirement.direction, level=float(level)))
            for found in suite.verdict.alone
            for name, level in zip(found.names, found.record_levels, strict=True)
            if level < WEAK_RECORD_LEVEL
        ),
        Text(
            "Replace these records, or raise their factors: such analyses hardly test the structure.",
            "Hãy thay các bản ghi này hoặc tăng hệ số tỷ lệ, vì chúng gần như không thử thách kết cấu.",
        ),
    ) or [
        fine(
            "Every record averages at least half of the target.",
            "Mọi bản ghi trung bình đều đạt ít nhất một nửa phổ mục tiêu.",
        )
    ]


def damping_ratios(suite: Suite) -> list[DampingRatio]:
    """For each direction at 2, 10 and 20 % damping. A target from a file is carried there by the code's η."""
    found = []
    for requirement in (each.requirement for each in suite.verdict.alone):
        periods, target = log_periods(requirement.band, _PERIODS_PER_DECADE), requirement.target
        for damping in DAMPINGS:
            if isinstance(target, TableSpectrum):
                wanted = target.acceleration(periods) * damping_correction(damping)
            else:
                wanted = target.acceleration(periods, damping)
            ratio = _mean_spectrum(suite, requirement.direction, periods, damping) / wanted
            figures = (float(each) for each in (ratio.min(), ratio.mean(), ratio.max()))
            found.append(DampingRatio(requirement.direction, damping, *figures))
    return found


def _mean_spectrum(suite: Suite, direction: str, periods: Floats, damping: float = 0.05) -> Floats:
    motions = [one.motion for each in suite.records for one in each.series if one.direction == direction]
    return np.asarray(np.mean([psa(motion, periods, damping) for motion in motions], axis=0))
