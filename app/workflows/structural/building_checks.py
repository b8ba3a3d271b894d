"""Whether a building's tables agree with each other. Most slips of unit or of order show here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from engine.errors import InputError
from engine.motion import Floats
from engine.structural.modal import Mode
from engine.text import Text, text

_LEAST_MASS_SHARE = 0.9  # clause 4.3.3.3.1(3)
_IMPOSSIBLE_MASS_SHARE = 0.2  # a first mode alone has 50 % or more
_LEAST_LIKENESS = 0.8  # the mass-weighted modal assurance criterion
_PERIOD_TOLERANCE = 0.1
_LEAST_ROOF_PARTICIPATION = 0.98  # 1, less rounding, in a mode whose roof moves most


@dataclass(frozen=True, eq=False)
class StatedMode:
    """What the tables say of a mode, in SI."""

    number: int
    roof_participation: float
    effective_mass: float
    shape: Floats | None = None
    period: float | None = None
    damping: float | None = None


def building_warnings(modes: Sequence[Mode], stated: Sequence[StatedMode], masses: Floats | None) -> Iterator[Text]:
    """Raises InputError where the tables cannot belong together."""
    periods = [mode.period(mode.pushover.initial_stiffness) for mode in modes]
    for mode, said, period in zip(modes, stated, periods, strict=False):
        if said.shape is not None and masses is not None:
            _require_same_shape(mode, said.shape, masses)
        if said.period is not None and abs(period - said.period) > _PERIOD_TOLERANCE * said.period:
            yield text(
                "Mode {number} is stated to have T = {stated} s, but its curve and mass give {period:.3g} s, which is "
                "used: check the units, Γ and φ.",
                "Dạng {number} được khai báo T = {stated} s, nhưng đường cong và khối lượng cho {period:.3g} s và giá "
                "trị này được dùng: hãy kiểm tra đơn vị, Γ và φ.",
                number=mode.number,
                stated=said.period,
                period=period,
            )
        if mode.pushover.steps_dropped:
            yield text(
                "In mode {number} the roof turns back at {end:.4g} mm: the curve ends there, without its last {count} "
                "steps.",
                "Ở dạng {number}, chuyển vị đỉnh đổi chiều tại {end:.4g} mm: bỏ qua {count} bước sau đó.",
                number=mode.number,
                end=1000 * mode.pushover.end,
                count=mode.pushover.steps_dropped,
            )
    if any(later >= earlier for earlier, later in pairwise(periods)):
        raise InputError(
            "The tables give periods of {periods} s, which must fall from mode to mode: check the tables' order.",
            "Các bảng cho chu kỳ {periods} s, trong khi chu kỳ phải giảm dần theo dạng: hãy kiểm tra thứ tự các bảng.",
            periods="; ".join(f"{period:.3g}" for period in periods),
        )
    if masses is not None:
        share = sum(mode.effective_mass for mode in modes) / masses.sum()
        if share < _IMPOSSIBLE_MASS_SHARE:
            raise InputError(
                "The modes' effective masses are only {share:.1f} % of the building's. Are they ratios, or in another "
                "unit? Their column must hold masses.",
                "Khối lượng hữu hiệu của các dạng chỉ bằng {share:.1f} % khối lượng công trình. Có thể đó là tỷ lệ "
                "hoặc khác đơn vị: cột này phải ghi khối lượng.",
                share=100 * share,
            )
        if not _LEAST_MASS_SHARE <= share <= 1.01:
            yield text(
                "The modes' effective masses add up to {share:.0f} % of the building's, where 90 to 100 % is needed.",
                "Tổng khối lượng hữu hiệu của các dạng bằng {share:.0f} % khối lượng công trình; cần từ 90 đến 100 %.",
                share=100 * share,
            )
    elif unused := stated[len(modes) :]:
        yield text(
            "No pushover table came for the modes {numbers}, so their share of the demands is missing.",
            "Không có bảng đẩy dần cho các dạng {numbers}, nên kết quả thiếu phần đóng góp của chúng.",
            numbers=", ".join(str(mode.number) for mode in unused),
        )
    if abs(modes[0].roof_participation) < _LEAST_ROOF_PARTICIPATION:
        yield text(
            "Γ·φ at the roof is {found:.3g} in mode {number}, but in a first mode it cannot be under 1, so the demands "
            "are probably TOO LOW. Check that Γ is no mass ratio, and that Γ and φ are at the same scale of the shape.",
            "Γ·φ tại đỉnh của dạng {number} bằng {found:.3g}, trong khi ở dạng đầu tiên giá trị này không thể nhỏ hơn "
            "1, nên kết quả có thể QUÁ THẤP. Hãy kiểm tra Γ không phải là tỷ lệ khối lượng, và Γ với φ ứng với cùng "
            "một cách chuẩn hóa dạng dao động.",
            found=abs(modes[0].roof_participation),
            number=modes[0].number,
        )
    if modes[0].effective_mass < max(mode.effective_mass for mode in stated):
        yield text(
            "Mode {number} comes first, but another has more effective mass: check that all are of one direction.",
            "Dạng {number} đứng đầu, nhưng dạng khác có khối lượng hữu hiệu lớn hơn: hãy kiểm tra lại phương.",
            number=modes[0].number,
        )


def _require_same_shape(mode: Mode, shape: Floats, masses: Floats) -> None:
    pushed = mode.pushover.initial_shape
    if (masses @ (shape * pushed)) ** 2 < _LEAST_LIKENESS * (masses @ shape**2) * (masses @ pushed**2):
        raise InputError(
            "The pushover given for mode {number} does not start in that mode's shape: give the tables in the order of "
            "the modes, each from the forces m·φ.",
            "Phân tích đẩy dần của dạng {number} không bắt đầu theo đúng dạng đó: hãy xếp các bảng theo thứ tự dạng "
            "dao động, mỗi bảng ứng với hệ lực m·φ.",
            number=mode.number,
        )
