"""A site study's target spectrum, from a sheet."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from app.workflows.record_files import File, as_source
from app.workflows.site.elastic_target import (
    has_vertical_shape,
    is_titled_vertical,
    require_elastic_shape,
    require_stated_elastic,
    titled_unit,
)
from catalog.formats.sheets.rows import naming_row, require_units, required_number, without_totals, wrong_unit
from catalog.formats.sheets.sheet import Sheet, read_sheet
from engine.errors import InputError
from engine.site.target import TableSpectrum
from engine.units import ACCELERATION_UNITS, G, unit_in_si

NOT_FOR_DESIGN = "_NOT_FOR_DESIGN"  # in the name of a failed site response's spectrum
_ALIKE = 4  # beyond this factor, a column with no unit is more likely Sa in another unit, or over ag
_TARGET_COLUMNS = {
    "period": (
        "period",
        "periods",
        "T",
        "natural period",
        "period T",
        "chu kỳ",
        "chu kì",
        "chu kỳ T",
        "chu kỳ dao động",
    ),
    "sa": (
        *("Sa", "Se", "PSA", "Sa(T)", "Se(T)", "acceleration", "spectral acceleration", "pseudo acceleration"),
        *("target", "gia tốc", "gia tốc phổ", "phổ gia tốc", "phổ", "phổ mục tiêu", "gia tốc phổ Sa"),
    ),
}


def read_target(file: File, pga_g: float | None = None, unit: str | None = None, as_is: bool = False) -> TableSpectrum:
    """Period in s and 5 % Sa. The unit comes from Sa's heading, else from `unit`; PGA from `pga_g`, else from T = 0.

    A design spectrum, or one for another damping, is refused, by what the sheet says or by its shape. `as_is` vouches
    for a site study whose shape only looks like one.
    """
    source = as_source(file)
    if NOT_FOR_DESIGN in source.name:
        raise InputError(
            "{name} comes from a site response that failed. Mend what that analysis names, and run it again.",
            "{name} là kết quả của một phân tích phản ứng nền không đạt. Hãy khắc phục nguyên nhân và chạy lại.",
            name=source.name,
        )
    sheet = read_sheet(source, _TARGET_COLUMNS, ("period", "sa"), ("period", "sa"))
    require_units(source, sheet, period="s")
    with naming_row(source):
        require_stated_elastic(source, sheet)
    stated = sheet.units.get("sa") or titled_unit(source, sheet)
    if stated is None and unit is None:
        raise InputError(
            "{name} states no unit for Sa: head its column “Sa (g)”, or give {--target-unit}.",
            "{name} không ghi đơn vị của Sa: hãy đặt tiêu đề cột là “Sa (g)”, hoặc nhập {--target-unit}.",
            name=source.name,
        )
    if stated is not None and (stated not in ACCELERATION_UNITS or unit_in_si(stated) != unit_in_si(unit or stated)):
        raise wrong_unit(source, sheet, "sa", unit or ", ".join(ACCELERATION_UNITS))
    to_g = unit_in_si(stated or str(unit)) / G
    ordinates: dict[float, float] = {}
    for row in without_totals(sheet):
        period, ordinate = (required_number(source, sheet, row, key) for key in ("period", "sa"))
        with naming_row(source, row):
            if ordinates.setdefault(period, ordinate * to_g) != ordinate * to_g:
                raise InputError(
                    "period {period} s has two values.", "chu kỳ {period} s có hai giá trị.", period=period
                )
    if pga_g is None and 0 not in ordinates:
        raise InputError(
            "{name} has no row for T = 0, for the PGA rule: add one, or give {--pga} ({--pga-z} for verticals).",
            "{name} không có dòng T = 0 để kiểm tra gia tốc đỉnh: hãy thêm dòng này, hoặc nhập gia tốc đỉnh.",
            name=source.name,
        )
    periods = tuple(sorted(ordinates))
    with naming_row(source):
        peak = ordinates[0] if pga_g is None else pga_g
        target = TableSpectrum(periods, tuple(ordinates[period] for period in periods), peak, Path(source.name).name)
        if not as_is:
            require_elastic_shape(target)
            _require_highest(sheet, target)
    return replace(target, vertical=is_titled_vertical(source, sheet) or (not as_is and has_vertical_shape(target)))


def _require_highest(sheet: Sheet, target: TableSpectrum) -> None:
    """A lower figure chosen over a higher one in the same file is more likely a slip than meant."""
    if target.periods_s[0] == 0 and target.pga_g < 0.98 * target.sa_g[0]:
        raise InputError(
            "The PGA given, {given} g, is under the file's {own} g at T = 0. It stands for ag·S, not agR: leave it "
            "out, or add {--target-as-is}.",
            "Gia tốc đỉnh đã nhập ({given} g) nhỏ hơn {own} g của tệp tại T = 0. Giá trị này là ag·S, không phải agR: "
            "hãy bỏ trống, hoặc chọn {--target-as-is}.",
            given=target.pga_g,
            own=target.sa_g[0],
        )
    for key in sheet.headings.keys() - {"sa"}:
        if _peak_g(sheet, key, max(target.sa_g)) > 1.02 * max(target.sa_g):
            raise InputError(
                "The column “{other}” is higher than “{own}”, which would be taken. Keep the one that is meant, or "
                "add {--target-as-is}.",
                "Cột “{other}” cao hơn cột “{own}” sẽ được dùng. Hãy chỉ giữ cột cần dùng, hoặc chọn {--target-as-is}.",
                other=sheet.headings[key],
                own=sheet.headings["sa"],
            )


def _peak_g(sheet: Sheet, key: str, own_peak_g: float) -> float:
    """0 unless the column holds accelerations: by its unit, or with none, by running close beside Sa all the way."""
    with suppress(InputError):
        pairs = [(row.number(key) or 0, own) for row in without_totals(sheet) if (own := row.number("sa"))]
        if not pairs:
            return 0.0
        peak, own_peak = max(other for other, _ in pairs), max(own for _, own in pairs)
        if unit := sheet.units.get(key):
            return unit_in_si(unit) / G * peak
        if all(1 / _ALIKE < other / own < _ALIKE for other, own in pairs):
            return own_peak_g * peak / own_peak
    return 0.0
