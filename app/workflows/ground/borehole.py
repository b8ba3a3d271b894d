"""A borehole's layers, from a sheet."""

from dataclasses import dataclass

from app.workflows.record_files import File, as_source
from catalog.formats.sheets.rows import naming_row, require_units, required_number, without_totals
from catalog.formats.sheets.sheet import read_sheet
from engine.errors import InputError
from engine.ground.soil import Layer, ground_from_profile, vs30, vs_from_spt

_BOREHOLE_COLUMNS = {
    "name": ("layer", "name", "soil", "lớp", "lớp đất", "tên lớp"),
    "thickness": ("thickness", "H", "layer thickness", "chiều dày", "bề dày", "độ dày", "chiều dày lớp", "chiều dày H"),
    "spt": ("N", "SPT", "SPT N", "N SPT", "NSPT", "N30", "N value", "chỉ số SPT", "chỉ số N", "số búa", "trị số SPT"),
    "vs": ("Vs", "shear wave velocity", "vận tốc sóng cắt", "vận tốc sóng ngang"),
}


@dataclass(frozen=True)
class SoilColumn:
    layers: tuple[Layer, ...]
    vs30_m_s: float
    ground: str


def read_borehole(file: File) -> SoilColumn:
    """One layer a row from the surface down, with its thickness in m, and Vs in m/s or else SPT N."""
    source = as_source(file)
    sheet = read_sheet(source, _BOREHOLE_COLUMNS, ("thickness",))
    require_units(source, sheet, thickness="m", vs="m/s")
    layers = []
    for row in without_totals(sheet):
        thickness = required_number(source, sheet, row, "thickness")
        blows, vs = (row.number(key) if key in sheet.headings else None for key in ("spt", "vs"))
        with naming_row(source, row):
            if vs is None and blows is None:
                raise InputError("the layer needs SPT N or Vs.", "lớp đất cần có chỉ số SPT N hoặc Vs.")
            name = (row.text("name") if "name" in sheet.headings else None) or ""
            layers.append(Layer(thickness, vs_from_spt(blows or 0) if vs is None else vs, blows, name))
    with naming_row(source):
        return SoilColumn(tuple(layers), vs30(layers), ground_from_profile(layers))
