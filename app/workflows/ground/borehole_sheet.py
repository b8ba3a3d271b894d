"""A borehole's layers, from a sheet as site investigators write it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from app.values.ground.borehole import Borehole
from app.workflows.ground.borehole_depths import DEPTH_COLUMNS, is_blank, layer_thicknesses
from app.workflows.ground.borehole_order import require_top_down
from app.workflows.ground.borehole_table import borehole_table
from app.workflows.record_files import File, as_source
from catalog.formats.common.reading import SourceFile, quoted
from catalog.formats.sheets.rows import naming_row, require_units, without_totals, wrong_unit
from catalog.formats.sheets.sheet import Row, Sheet
from engine.errors import InputError
from engine.ground.soil import ZERO_BLOWS, Layer, vs_from_spt
from engine.text import Text, fold, text
from engine.units import G

_COLUMNS = {
    "thickness": (),  # first, as the error for a sheet without headings names the first three
    "spt": (
        *("N", "SPT", "SPT N", "N SPT", "NSPT", "N30", "N value", "SPT N value", "blows", "blow count"),
        *("chỉ số SPT", "chỉ số N", "số búa", "trị số SPT", "giá trị SPT", "chỉ số SPT N", "SPT N30"),
    ),
    "vs": (
        *("Vs", "shear wave velocity", "shear wave velocity Vs", "shear velocity", "measured Vs", "Vs measured"),
        *("vận tốc sóng cắt", "vận tốc sóng ngang", "vận tốc sóng cắt Vs", "vận tốc truyền sóng cắt", "Vs đo"),
    ),
    "name": ("layer", "name", "soil", "lớp", "lớp đất", "tên lớp"),
    "unit weight": (
        *("γ", "gamma", "total unit weight", "bulk unit weight", "unit weight γ", "density", "bulk density", "ρ"),
        *("dung trọng", "dung trọng tự nhiên", "trọng lượng riêng", "trọng lượng thể tích", "khối lượng thể tích"),
    ),
    "plasticity index": ("PI", "Ip", "plasticity", "plasticity index PI", "chỉ số dẻo", "chỉ số dẻo Ip"),
    "ocr": ("overconsolidation ratio", "hệ số quá cố kết", "tỷ số quá cố kết"),
    "borehole": ("hole", "BH", "hố khoan", "lỗ khoan", "tên hố khoan"),
} | DEPTH_COLUMNS
_KN_M3 = {"kn/m3": 1.0, "t/m3": G, "g/cm3": G, "kg/m3": G / 1000}
_REFUSAL_BLOWS = 50
_ROUNDING_M_S = 5.0  # of a Vs that is printed to the nearest ten
_FULL_DRIVES = {("30", ""), ("30", "cm"), ("300", ""), ("300", "mm")}
_MORE_THAN = re.compile(r"(>=?|≥)(\d+)|(\d+)\+")
_PENETRATION = re.compile(r"(\d+)/(\d+(?:[.,]\d+)?)(cm|mm|in|\"|”)?")


def read_layers(file: File) -> Borehole:
    """One layer a row, from the surface down, to any depth."""
    source = as_source(file)
    sheet = borehole_table(source, _COLUMNS)
    require_units(source, sheet, vs="m/s", **dict.fromkeys(DEPTH_COLUMNS, "m"))
    rows = list(without_totals(sheet))
    _require_layers(source, sheet, rows)
    notes: list[Text] = []
    warnings = list(_unread_columns(sheet, rows))
    thicknesses = layer_thicknesses(source, sheet, rows, notes, warnings)
    require_top_down(source, sheet, rows, thicknesses)
    weights, indices = _unit_weights(source, sheet, rows, notes), _plasticity_indices(rows, notes)
    layers = []
    for row, thickness, weight, index in zip(rows, thicknesses, weights, indices, strict=True):
        blows, vs, ocr = _blows(row, notes), _number(row, "vs"), _number(row, "ocr")
        with naming_row(source, row):
            if vs is None and blows is None:
                raise InputError("the layer needs SPT N or Vs.", "lớp đất cần có chỉ số SPT N hoặc Vs.")
            velocity = vs_from_spt(blows or 0) if vs is None else vs
            layers.append(Layer(thickness, velocity, blows, row.text("name") or "", vs is not None, weight, index, ocr))
    if computed := _computed_from_blows(layers):
        layers = [replace(each, vs_measured=False) if place in computed else each for place, each in enumerate(layers)]
        notes.append(
            text(
                "In layer no. {numbers}, Vs equals 91·N^0.337, so it is taken as estimated, not measured.",
                "Ở lớp số {numbers}, Vs bằng 91·N^0,337 nên được coi là ước tính, không phải đo.",
                numbers=", ".join(str(place + 1) for place in computed),
            )
        )
    return Borehole(tuple(layers), Path(source.name).name, tuple(dict.fromkeys(notes)), tuple(warnings))


def _require_layers(source: SourceFile, sheet: Sheet, rows: Sequence[Row]) -> None:
    with naming_row(source):
        if not rows:
            raise InputError("the sheet has no layers.", "bảng không có lớp đất nào.")
    if sheet.units.get("spt") == "%":  # n is also the symbol of porosity
        raise wrong_unit(source, sheet, "spt", "SPT N")


def _unread_columns(sheet: Sheet, rows: Sequence[Row]) -> Iterator[Text]:
    """A Vs or an N under a heading that is not understood must not go unnoticed."""
    unread = [
        quoted(heading)
        for key, heading in sheet.headings.items()
        if key not in _COLUMNS
        and fold(heading) not in ("no", "stt", "tt", "id", "")
        and any(re.fullmatch(r"[\d.,]+", row.text(key) or "") for row in rows)
    ]
    if unread:
        yield text(
            "These columns were not read: {names}.", "Các cột sau không được đọc: {names}.", names=", ".join(unread)
        )


def _number(row: Row, key: str) -> float | None:
    return None if is_blank(row, key) else row.number(key)


def _blows(row: Row, notes: list[Text]) -> float | None:
    """A refusal counts as the least N that it can mean: no count is extrapolated."""
    written = "".join((row.text("spt") or "").split()).lower()
    if more := _MORE_THAN.fullmatch(written):
        blows = float(more[2] or more[3]) + (more[1] == ">")
    elif (part := _PENETRATION.fullmatch(written)) and (part[2], part[3] or "") in _FULL_DRIVES:
        blows = float(part[1])
    elif part and int(part[1]) >= _REFUSAL_BLOWS:
        blows = float(part[1]) + 1
    elif fold(written) in ("r", "ref", "refusal", "choi"):
        blows = _REFUSAL_BLOWS + 1.0
    elif written in ("woh", "wor", "<1") or _number(row, "spt") == 0:
        blows = 0.0
    else:
        return _number(row, "spt")
    notes.append(
        text(
            "SPT {written} counts as N = {blows:g}.",
            "SPT {written} được tính là N = {blows:g}.",
            written=quoted(row.text("spt") or ""),
            blows=blows or ZERO_BLOWS,
        )
    )
    return blows


def _unit_weights(source: SourceFile, sheet: Sheet, rows: Sequence[Row], notes: list[Text]) -> list[float | None]:
    """In kN/m³. Where no unit is stated, soil's values in the three usual ones lie too far apart to be confused."""
    values, unit = [_number(row, "unit weight") for row in rows], sheet.units.get("unit weight")
    if unit is None and (known := [value for value in values if value is not None]):
        unit = "t/m3" if max(known) < 3.1 else "kg/m3" if min(known) > 1000 else "kn/m3"
        shown = unit.replace("kn", "kN").replace("3", "³")
        notes.append(text("Unit weights are read in {unit}.", "Dung trọng được đọc theo {unit}.", unit=shown))
    if unit is not None and unit not in _KN_M3:
        raise wrong_unit(source, sheet, "unit weight", "kN/m3, t/m3, g/cm3, kg/m3")
    return [None if value is None else value * _KN_M3[str(unit)] for value in values]


def _plasticity_indices(rows: Sequence[Row], notes: list[Text]) -> list[float | None]:
    """In percent. Laboratories also write 0.15 for 15, and NP for a soil that is not plastic."""
    key = "plasticity index"
    values = [0.0 if fold(row.text(key) or "") in ("np", "n p", "non plastic") else _number(row, key) for row in rows]
    if not 0 < max(value or 0 for value in values) < 1:
        return values
    notes.append(
        Text(
            "The plasticity indices are all under 1, and are read as fractions: 0.15 is 15 %.",
            "Các chỉ số dẻo đều nhỏ hơn 1 nên được đọc là số thập phân: 0,15 là 15 %.",
        )
    )
    return [value and round(100 * value, 9) for value in values]


def _computed_from_blows(layers: Sequence[Layer]) -> list[int]:
    """The places of layers whose Vs is merely their N put through Imai's formula, as design reports often print it.

    A measured value may lie that near by chance, but not to the digit, and not in most layers.
    """
    misses = {
        place: abs(layer.vs_m_s - vs_from_spt(layer.spt_n))
        for place, layer in enumerate(layers)
        if layer.vs_measured and layer.spt_n is not None
    }
    near = [place for place, miss in misses.items() if miss <= max(0.015 * layers[place].vs_m_s, _ROUNDING_M_S)]
    if len({layers[place].spt_n for place in near}) > 1 and 2 * len(near) >= len(misses):
        return near
    return [place for place, miss in misses.items() if miss < 0.06]
