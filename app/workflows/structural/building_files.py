"""A building from an engineer's tables: the storeys, the modal properties, and each mode's pushover."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from app.values.structural.modal import Building
from app.workflows.record_files import File, as_source
from app.workflows.structural.building_checks import StatedMode, building_warnings
from app.workflows.structural.columns import TableUnits, in_si, numbers
from app.workflows.structural.program_tables import only_table, tables_in
from catalog.formats.common.reading import SourceFile, naming, quoted
from catalog.formats.sheets.sheet import Row, Sheet
from engine.errors import InputError, require_within
from engine.motion import Floats
from engine.structural.modal import Mode, participation
from engine.structural.pushover import Pushover
from engine.text import fold

MOST_STOREYS = 200
MOST_MODES = 50
_SAME_ROOF = 0.02  # of the largest roof displacement


def _numbered(key: str, stems: Sequence[str], count: int) -> dict[str, list[str]]:
    """Headings such as "Floor 3" and "floor3", for each number."""
    return {
        f"{key} {number}": [stem.format(f"{gap}{number}") for stem in stems for gap in (" ", "")]
        for number in range(1, count + 1)
    }


_SHAPES = ("Mode{}", "phi{}", "φ{}", "shape{}", "mode shape{}", "dạng{}", "dạng dao động{}")
_FLOORS = ("Floor{}", "Tầng{}", "storey{}", "story{}", "level{}", "u{}", "floor{} displacement", "chuyển vị tầng{}")
_STOREY_COLUMNS = {
    "storey": ("Storey", "Tầng", "story", "floor", "level"),
    "height": ("Height", "Chiều cao", "storey height", "story height", "h", "chiều cao tầng"),
    "mass": ("Mass", "Khối lượng", "floor mass", "storey mass", "story mass", "m", "khối lượng tầng"),
    **_numbered("mode", _SHAPES, MOST_MODES),
}
_MODE_COLUMNS = {
    "mode": ("Mode", "Dạng", "dạng dao động"),
    "gamma": ("Gamma", "Hệ số tham gia", "Γ", "participation factor"),
    "phi": ("Phi roof", "Phi đỉnh", "φ roof", "φ đỉnh", "phi mái", "roof ordinate"),
    "mass": ("Effective mass", "Khối lượng hữu hiệu", "effective modal mass", "M*"),
    "period": ("Period", "Chu kỳ", "chu kì", "T"),
    "damping": ("Damping", "Tỷ số cản", "tỉ số cản", "damping ratio", "ξ"),
}
_PUSHOVER_COLUMNS = {
    "roof": ("Roof displacement", "Chuyển vị đỉnh", "chuyển vị mái", "monitored displ", "roof disp", "ur", "mái"),
    "shear": ("Base shear", "Lực cắt đáy", "base force", "BaseForce", "Vb"),
}


@dataclass(frozen=True)
class BuildingTables:
    """A building's storeys and pushover curves, as files. Headings state the units, or else `units` does.

    One pushover table for each mode, in order. The modal properties come from `modes` where it is given, and else
    from the masses and mode shapes in `storeys`. `damping` is a fraction, for modes that state none.
    """

    storeys: File
    pushovers: tuple[File, ...]
    modes: File | None = None
    units: TableUnits = field(default_factory=TableUnits)
    damping: float = 0.05


def read_building(tables: BuildingTables) -> Building:
    source = as_source(tables.storeys)
    sheet = _from_the_ground_up(source, only_table(source, tables_in(source, _STOREY_COLUMNS, ("storey", "height"))))
    heights = in_si(source.name, sheet, "height", "height", tables.units)
    masses = in_si(source.name, sheet, "mass", "mass", tables.units) if "mass" in sheet.headings else None
    with naming(source.name):
        _require_plausible(heights, masses)
    if tables.modes is None:
        stated = list(_modes_from_shapes(source, sheet, masses))
    else:
        stated = list(_modes_from_table(as_source(tables.modes), tables.units))
    if not 0 < len(tables.pushovers) <= len(stated):
        raise InputError(
            "{curves} pushover tables came with the properties of {modes} modes: each table needs its mode's.",
            "Có {curves} bảng đẩy dần nhưng có đặc trưng của {modes} dạng dao động: mỗi bảng cần một dạng tương ứng.",
            curves=len(tables.pushovers),
            modes=len(stated),
        )
    modes = []
    for file, each in zip(tables.pushovers, stated, strict=False):
        curve = _read_pushover(as_source(file), heights.size, tables.units)
        damping = tables.damping if each.damping is None else each.damping
        modes.append(Mode(each.number, curve, each.roof_participation, each.effective_mass, damping))
    return Building(heights, tuple(modes), tuple(building_warnings(modes, stated, masses)))


def _from_the_ground_up(source: SourceFile, sheet: Sheet) -> Sheet:
    """Analysis programs list storeys from the top, so the order is taken from their names and not from the rows."""

    def level(row: Row) -> int | None:
        name = fold(row.text("storey") or "")
        if name in ("roof", "mai", "tang mai"):
            return MOST_STOREYS + 1
        found = re.fullmatch(r"(?:(?:storey|story|floor|level|tang|t|f|l) ?)?(\d{1,3})(?: 0+)?", name)
        return 0 if name in ("base", "mong") else int(found[1]) if found else None

    rows = [row for row in sheet.rows if level(row) != 0 or row.number("height")]
    rows.sort(key=lambda row: level(row) or 0)
    for number, row in enumerate(rows, 1):
        is_roof = number == len(rows) and level(row) == MOST_STOREYS + 1
        if number > MOST_STOREYS or not (is_roof or level(row) == number):
            raise InputError(
                "{name}, line {line}: storey {number} is expected, not {found}. Number the storeys 1, 2, 3... upwards.",
                "{name}, dòng {line}: cần tầng {number}, không phải {found}. Hãy đánh số tầng 1, 2, 3... từ dưới lên.",
                name=source.name,
                line=row.line,
                number=number,
                found=quoted(row.text("storey") or ""),
            )
    return replace(sheet, rows=tuple(rows))


def _require_plausible(heights: Floats, masses: Floats | None) -> None:
    if not heights.size:
        raise InputError("The table lists no storey.", "Bảng không có tầng nào.")
    if heights.size > 2 and (np.diff(heights) > 2).all():
        raise InputError(
            "The heights look like elevations: give each storey's own height.",
            "Các chiều cao có vẻ là cao độ: hãy nhập chiều cao riêng của từng tầng.",
        )
    for number, height in enumerate(heights, 1):
        if not 0.1 <= height <= 100:
            raise InputError(
                "Storey {number} is {height} m high: check the value and its unit.",
                "Tầng {number} cao {height} m: hãy kiểm tra giá trị và đơn vị.",
                number=number,
                height=height,
            )
    if masses is not None and not (masses > 0).all():
        raise InputError("Every floor needs a mass above zero.", "Khối lượng của mọi tầng phải lớn hơn 0.")


def _modes_from_shapes(source: SourceFile, sheet: Sheet, masses: Floats | None) -> Iterator[StatedMode]:
    present = [number for number in range(1, MOST_MODES + 1) if f"mode {number}" in sheet.headings]
    if masses is None or not present:
        raise InputError(
            "{name} needs the columns “Mass (t)” and “Mode 1”, “Mode 2”...; or give the modes' table with {--modes}.",
            "{name} cần có các cột “Khối lượng (t)” và “Dạng 1”, “Dạng 2”...; hoặc hãy dùng bảng đặc trưng dao động.",
            name=source.name,
        )
    for number in present:
        shape = numbers(source.name, sheet, f"mode {number}")
        yield StatedMode(number, *(participation(masses, shape) if shape.any() else (0.0, 0.0)), shape=shape)


def _modes_from_table(source: SourceFile, units: TableUnits) -> Iterator[StatedMode]:
    sheet = only_table(source, tables_in(source, _MODE_COLUMNS, ("mode", "gamma", "phi", "mass")))
    for key, unit in (("period", "s"), ("damping", "%")):
        if key in sheet.headings and sheet.units[key] != unit:
            raise InputError(
                "{name}: head the column {column} with its unit, ({unit}).",
                "{name}: hãy ghi đơn vị ({unit}) ở tiêu đề cột {column}.",
                name=source.name,
                column=quoted(sheet.headings[key]),
                unit=unit,
            )
    order, gammas, ordinates = (numbers(source.name, sheet, key) for key in ("mode", "gamma", "phi"))
    masses = in_si(source.name, sheet, "mass", "mass", units)
    optional = {key: numbers(source.name, sheet, key) for key in ("period", "damping") if key in sheet.headings}
    if np.unique(order).size < order.size or (order % 1).any():
        raise InputError(
            "{name}: each mode needs a whole number of its own.",
            "{name}: mỗi dạng dao động cần một số nguyên riêng.",
            name=source.name,
        )
    for index in np.argsort(order):
        period, percent = (float(optional[key][index]) if key in optional else None for key in ("period", "damping"))
        with naming(source.name):
            require_within(sheet.headings.get("damping", ""), percent or 0, 0, 99, "%")
        damping = None if percent is None else percent / 100
        roof = float(gammas[index] * ordinates[index])
        yield StatedMode(int(order[index]), roof, float(masses[index]), period=period, damping=damping)


def _read_pushover(source: SourceFile, storeys: int, units: TableUnits) -> Pushover:
    floors = _numbered("floor", _FLOORS, storeys + 1)
    *lower, top, above = floors
    sheet = only_table(source, tables_in(source, {**_PUSHOVER_COLUMNS, **floors}, ("shear",)))
    for number, key in enumerate(floors, 1):
        if key not in sheet.headings and (key in lower or (key == top and "roof" not in sheet.headings)):
            raise InputError(
                "{name} needs a column “Floor {number} (mm)”: one for each of the {storeys} floors, up to the roof.",
                "{name} cần có cột “Tầng {number} (mm)”: mỗi sàn trong {storeys} sàn một cột, cho đến mái.",
                name=source.name,
                number=number,
                storeys=storeys,
            )
    present = [key for key in (*lower, top, "roof") if key in sheet.headings]
    columns = [in_si(source.name, sheet, key, "displacement", units) for key in present]
    shear = in_si(source.name, sheet, "shear", "force", units)
    roof, top_floor = columns[-1], columns[storeys - 1]
    with naming(source.name):
        if above in sheet.headings or (np.abs(roof - top_floor) > _SAME_ROOF * np.abs(roof).max(initial=0)).any():
            raise InputError(
                "The storey table makes floor {top} the roof, but here it is not. Floor 1 tops the first storey.",
                "Theo bảng tầng, sàn tầng {top} là mái, nhưng ở đây thì không. Sàn 1 là sàn phía trên tầng thứ nhất.",
                top=storeys,
            )
        return Pushover.of(shear, np.column_stack([*columns[: storeys - 1], roof]))
