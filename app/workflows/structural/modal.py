"""Modal pushover analysis of a building under a suite."""

from collections.abc import Iterator

import numpy as np

from app.values.structural.excitation import Excitation, compliance_warnings, one_direction
from app.values.structural.modal import Building, PushoverResult
from app.values.suites.suite import Suite
from app.workflows.structural.building_files import BuildingTables, read_building
from engine.errors import InputError
from engine.parallel import map_in_threads
from engine.structural.modal import Mode, ModeResponse, respond
from engine.text import Text, text

_BAND_TOLERANCE = 1.05
_UNIT_SLIP = 2.0
_STRENGTH_KEPT = 0.8  # of the peak base shear so far


def modal_pushover(
    building: Building | BuildingTables,
    suite: Suite,
    direction: str | None = None,
    *,
    extrapolate: bool = False,
    whole_curve: bool = False,
) -> PushoverResult:
    """The demands of one horizontal direction, by the modal method and by the first mode alone.

    Floors and drifts beyond the end of a curve stay unknown unless `extrapolate`; either way a warning says so.
    `whole_curve` idealises each curve to its end, rather than as far as the largest demand.
    """
    building = building if isinstance(building, Building) else read_building(building)
    excitation = Excitation.of(suite, one_direction(suite, direction))
    if excitation.label == "Z":
        raise InputError("A pushover is horizontal: choose X or Y.", "Đẩy dần theo phương ngang: hãy chọn X hoặc Y.")
    responses = tuple(map_in_threads(lambda mode: respond(mode, excitation.motions, whole_curve), building.modes))
    warnings = (
        *compliance_warnings(suite),
        *_band_warnings(suite, excitation.label, building.modes[0]),
        *building.warnings,
        *(warning for each in responses for warning in _strength_warnings(each, excitation.names)),
        *(warning for each in responses for warning in _demand_warnings(each, excitation.names, extrapolate)),
    )
    return PushoverResult(
        building, excitation.label, excitation.names, responses, extrapolate, suite.compliant, warnings
    )


def _band_warnings(suite: Suite, direction: str, first: Mode) -> Iterator[Text]:
    low, high = suite.basis.structure.band("Y" if direction == "Y" else "X")
    period = first.period(first.pushover.initial_stiffness)
    stated = suite.basis.structure.t1("Y" if direction == "Y" else "X")
    if stated and not 1 / _UNIT_SLIP < period / stated < _UNIT_SLIP:
        yield text(
            "The tables give T1 = {period:.3g} s, far from the suite's {stated:.3g} s. CHECK THE UNITS of mass and "
            "force: a slip of 9.81 moves the period 3.1 times, and every demand with it.",
            "Các bảng cho T1 = {period:.3g} s, khác xa {stated:.3g} s của bộ giản đồ. HÃY KIỂM TRA ĐƠN VỊ khối lượng "
            "và lực: nhầm 9,81 lần làm chu kỳ lệch 3,1 lần, kéo theo mọi kết quả.",
            period=period,
            stated=stated,
        )
    if low > 0.2 * period * _BAND_TOLERANCE or high < 2 * period / _BAND_TOLERANCE:
        yield text(
            "The suite was judged from {low:.3g} to {high:.3g} s, but this building has T1 = {period:.3g} s and needs "
            "{start:.3g} to {end:.3g} s: the suite may not comply for it.",
            "Bộ giản đồ được kiểm tra từ {low:.3g} đến {high:.3g} s, nhưng công trình này có T1 = {period:.3g} s và "
            "cần dải {start:.3g} đến {end:.3g} s: bộ giản đồ có thể không đạt cho công trình này.",
            low=low,
            high=high,
            period=period,
            start=0.2 * period,
            end=2 * period,
        )


def _strength_warnings(response: ModeResponse, names: tuple[str, ...]) -> Iterator[Text]:
    """Two straight lines smooth a drop away, and the oscillator then survives what the building may not."""
    curve = response.mode.pushover
    kept = curve.shear[1:] / np.maximum.accumulate(curve.shear[1:])
    if kept.min() >= _STRENGTH_KEPT:
        return
    step = int(np.argmax(kept < _STRENGTH_KEPT))
    pair = [step, step - 1]
    start = float(np.interp(_STRENGTH_KEPT, kept[pair], curve.roof[1:][pair]))
    if (past := (response.roof > start) & np.isfinite(response.roof)).any():
        demand = response.roof[past].max()
        yield text(
            "Mode {number} LOSES STRENGTH from about {start:.4g} mm: its base shear falls by {loss:.0f} %. The demand "
            "of {names} lies beyond that (up to {demand:.4g} mm). The bilinear curve cannot follow such a fall: the "
            "demands may be far too low, and the building may collapse. Check with response histories.",
            "Dạng {number} SUY GIẢM CƯỜNG ĐỘ từ khoảng {start:.4g} mm: lực cắt đáy giảm {loss:.0f} %. Chuyển vị mục "
            "tiêu của {names} vượt quá điểm đó (đến {demand:.4g} mm). Đường song tuyến tính không mô tả được mức giảm "
            "này: kết quả có thể quá thấp và công trình có thể sụp đổ. Hãy kiểm tra bằng phân tích lịch sử thời gian.",
            number=response.mode.number,
            start=1000 * start,
            loss=100 * (1 - kept[: np.searchsorted(curve.roof[1:], demand) + 1].min()),
            names=", ".join(np.array(names)[past]),
            demand=1000 * demand,
        )


def _demand_warnings(response: ModeResponse, names: tuple[str, ...], extrapolate: bool) -> Iterator[Text]:
    number, end = response.mode.number, response.mode.pushover.end
    collapsed = np.isinf(response.roof)
    if collapsed.any():
        yield text(
            "Mode {number} loses all its strength and collapses under {names}: there is no demand to give.",
            "Dạng {number} mất hết cường độ và sụp đổ dưới tác động của {names}: không xác định được chuyển vị.",
            number=number,
            names=", ".join(np.array(names)[collapsed]),
        )
    if (beyond := (response.roof > end) & ~collapsed).any():
        yield text(
            "The curve of mode {number} ends at {end:.4g} mm, short of the demand of {names} (up to {demand:.4g} mm, "
            "on the bilinear curve continued). {outcome}",
            "Đường cong của dạng {number} kết thúc ở {end:.4g} mm, chưa tới chuyển vị mục tiêu của {names} (đến "
            "{demand:.4g} mm, theo đường song tuyến tính kéo dài). {outcome}",
            number=number,
            end=1000 * end,
            names=", ".join(np.array(names)[beyond]),
            demand=1000 * response.roof[beyond].max(),
            outcome=Text("Floors and drifts there are EXTRAPOLATED.", "Chuyển vị các tầng ở đó được NGOẠI SUY.")
            if extrapolate
            else text(
                "Floors and drifts there are not given: push further, or add {--extrapolate}.",
                "Không tính chuyển vị các tầng ở đó: hãy đẩy xa hơn, hoặc cho phép ngoại suy.",
            ),
        )
