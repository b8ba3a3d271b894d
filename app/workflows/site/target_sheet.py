"""A site study's target spectrum, from a sheet."""

from pathlib import Path

from app.workflows.record_files import File, as_source
from app.workflows.site.elastic_target import require_elastic_shape, require_stated_elastic
from catalog.formats.sheets.rows import naming_row, require_units, required_number, without_totals, wrong_unit
from catalog.formats.sheets.sheet import read_sheet
from engine.errors import InputError
from engine.site.target import TableSpectrum
from engine.units import ACCELERATION_UNITS, G, unit_in_si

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
    sheet = read_sheet(source, _TARGET_COLUMNS, ("period", "sa"), ("period", "sa"))
    require_units(source, sheet, period="s")
    with naming_row(source):
        require_stated_elastic(source, sheet)
    stated = sheet.units.get("sa")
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
    return target
