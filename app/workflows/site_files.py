"""The sheets that describe a site: a target spectrum, a borehole, and earthquake sources."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from app.workflows.record_files import File, as_source
from catalog.formats.reading import SourceFile
from catalog.formats.sheets import Row, Sheet, read_sheet
from catalog.resources import shipped
from engine.errors import InputError
from engine.soil import Layer, ground_from_profile, vs30, vs_from_spt
from engine.sources import Source
from engine.target import TableSpectrum
from engine.text import fold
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
_BOREHOLE_COLUMNS = {
    "name": ("layer", "name", "soil", "lớp", "lớp đất", "tên lớp"),
    "thickness": ("thickness", "H", "layer thickness", "chiều dày", "bề dày", "độ dày", "chiều dày lớp", "chiều dày H"),
    "spt": ("N", "SPT", "SPT N", "N SPT", "NSPT", "N30", "N value", "chỉ số SPT", "chỉ số N", "số búa", "trị số SPT"),
    "vs": ("Vs", "shear wave velocity", "vận tốc sóng cắt", "vận tốc sóng ngang"),
}
_SOURCE_COLUMNS = {
    "name": ("name", "source", "tên", "nguồn", "vùng nguồn", "đứt gãy", "tên nguồn"),
    "magnitude": ("magnitude", "M", "Mw", "Mmax", "độ lớn", "chấn cấp"),
    "depth": ("depth", "focal depth", "H", "độ sâu", "độ sâu chấn tiêu"),
    "distance": ("distance", "epicentral distance", "Repi", "khoảng cách", "khoảng cách chấn tâm"),
}
_TOTAL = re.compile(r"(grand )?total\b|(sum|cong|tong)$|tong (cong|so|chieu|be)\b")


@dataclass(frozen=True)
class SoilColumn:
    layers: tuple[Layer, ...]
    vs30_m_s: float
    ground: str


def read_target(file: File, pga_g: float | None = None, unit: str | None = None) -> TableSpectrum:
    """Period in s and 5 % Sa. The unit comes from Sa's heading, else from `unit`; PGA from `pga_g`, else from T = 0."""
    source = as_source(file)
    sheet = read_sheet(source, _TARGET_COLUMNS, ("period", "sa"), ("period", "sa"))
    _require_units(source, sheet, period="s")
    stated = sheet.units.get("sa")
    if stated is None and unit is None:
        raise InputError(
            "{name} states no unit for Sa: head its column “Sa (g)”, or give --target-unit.",
            "{name} không ghi đơn vị của Sa: hãy đặt tiêu đề cột là “Sa (g)”, hoặc nhập --target-unit.",
            name=source.name,
        )
    if stated is not None and (stated not in ACCELERATION_UNITS or unit_in_si(stated) != unit_in_si(unit or stated)):
        raise _wrong_unit(source, sheet, "sa", unit or ", ".join(ACCELERATION_UNITS))
    to_g = unit_in_si(stated or str(unit)) / G
    ordinates: dict[float, float] = {}
    for row in _without_totals(sheet):
        period, ordinate = (_required(source, sheet, row, key) for key in ("period", "sa"))
        with _naming(source, row):
            if ordinates.setdefault(period, ordinate * to_g) != ordinate * to_g:
                raise InputError(
                    "period {period} s has two values.", "chu kỳ {period} s có hai giá trị.", period=period
                )
    if pga_g is None and 0 not in ordinates:
        raise InputError(
            "{name} has no row for T = 0, which the rule on PGA needs: add one, or give --pga (--pga-z for verticals).",
            "{name} không có dòng T = 0 để kiểm tra gia tốc đỉnh: hãy thêm dòng này, hoặc nhập gia tốc đỉnh.",
            name=source.name,
        )
    periods = tuple(sorted(ordinates))
    with _naming(source):
        peak = ordinates[0] if pga_g is None else pga_g
        return TableSpectrum(periods, tuple(ordinates[period] for period in periods), peak, Path(source.name).name)


def read_borehole(file: File) -> SoilColumn:
    """One layer a row from the surface down, with its thickness in m, and Vs in m/s or else SPT N."""
    source = as_source(file)
    sheet = read_sheet(source, _BOREHOLE_COLUMNS, ("thickness",))
    _require_units(source, sheet, thickness="m", vs="m/s")
    layers = []
    for row in _without_totals(sheet):
        thickness = _required(source, sheet, row, "thickness")
        blows, vs = (row.number(key) if key in sheet.headings else None for key in ("spt", "vs"))
        with _naming(source, row):
            if vs is None and blows is None:
                raise InputError("the layer needs SPT N or Vs.", "lớp đất cần có chỉ số SPT N hoặc Vs.")
            name = (row.text("name") if "name" in sheet.headings else None) or ""
            layers.append(Layer(thickness, vs_from_spt(blows or 0) if vs is None else vs, blows, name))
    with _naming(source):
        return SoilColumn(tuple(layers), vs30(layers), ground_from_profile(layers))


def rank_sources(file: File | None = None) -> list[Source]:
    """The sheet's sources, or the five seen from Ba Đình, by falling PGA: the first governs."""
    source = as_source(file or shipped("data") / "ba_dinh_sources.csv")
    sheet = read_sheet(source, _SOURCE_COLUMNS, tuple(_SOURCE_COLUMNS))
    _require_units(source, sheet, depth="km", distance="km")
    found = []
    for row in _without_totals(sheet):
        magnitude, depth, distance = (_required(source, sheet, row, key) for key in ("magnitude", "depth", "distance"))
        with _naming(source, row):
            found.append(Source(row.text("name") or f"#{row.line}", magnitude, depth, distance))
    if not found:
        raise InputError("{name} lists no source.", "{name} không có nguồn động đất nào.", name=source.name)
    return sorted(found, key=lambda each: -each.pga_g)


def find_source(written: str, sheet: File | None = None) -> Source:
    """By name, as "governing", or as MAGNITUDE,DEPTH,DISTANCE in km."""
    try:
        magnitude, depth, distance = map(float, written.split(","))
    except ValueError:
        sources = rank_sources(sheet)
    else:
        return Source(f"M{magnitude:g}", magnitude, depth, distance)
    if fold(written) == "governing":
        return sources[0]
    found = [each for each in sources if fold(each.name) == fold(written)]
    found = found or [each for each in sources if fold(written) in fold(each.name)]
    if len(found) != 1:
        raise InputError(
            "--source “{written}” must be “governing”, MAGNITUDE,DEPTH,DISTANCE, or one of: {names}.",
            "Nguồn “{written}” phải là “governing”, ĐỘ LỚN,ĐỘ SÂU,KHOẢNG CÁCH, hoặc một trong: {names}.",
            written=written,
            names="; ".join(each.name for each in found or sources),
        )
    return found[0]


@contextmanager
def _naming(source: SourceFile, row: Row | None = None) -> Iterator[None]:
    """Put the file and the line before an error's cause."""
    try:
        yield
    except InputError as error:
        templates = (
            ("{name}, line {line}: {cause}", "{name}, dòng {line}: {cause}") if row else ("{name}: {cause}",) * 2
        )
        raise InputError(*templates, name=source.name, line=row and row.line, cause=error.text) from None


def _without_totals(sheet: Sheet) -> Iterator[Row]:
    """A total under a borehole's layers would pass for one more layer."""
    return (row for row in sheet.rows if not any(_TOTAL.match(fold(row.text(key) or "")) for key in sheet.headings))


def _required(source: SourceFile, sheet: Sheet, row: Row, key: str) -> float:
    value = row.number(key)
    with _naming(source, row):
        if value is None:
            raise InputError("“{column}” is empty.", "ô “{column}” bị trống.", column=sheet.headings[key])
    return value


def _require_units(source: SourceFile, sheet: Sheet, **units: str) -> None:
    for key, unit in units.items():
        if sheet.units.get(key) not in (None, unit):
            raise _wrong_unit(source, sheet, key, unit)


def _wrong_unit(source: SourceFile, sheet: Sheet, key: str, expected: str) -> InputError:
    return InputError(
        "{name}: the column “{column}” is not in {expected}.",
        "{name}: cột “{column}” không theo đơn vị {expected}.",
        name=source.name,
        column=sheet.headings[key],
        expected=expected,
    )
