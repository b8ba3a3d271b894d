"""The earthquake sources around a site, from a sheet or by name."""

from app.workflows.record_files import File, as_source
from catalog.formats.sheets.rows import naming_row, require_units, required_number, without_totals
from catalog.formats.sheets.sheet import read_sheet
from catalog.reference.earthquake_sources import ba_dinh_sources
from engine.errors import InputError
from engine.site.sources import Source
from engine.text import fold

_SOURCE_COLUMNS = {
    "name": ("name", "source", "tên", "nguồn", "vùng nguồn", "đứt gãy", "tên nguồn"),
    "magnitude": ("magnitude", "M", "Mw", "Mmax", "độ lớn", "chấn cấp"),
    "depth": ("depth", "focal depth", "H", "độ sâu", "độ sâu chấn tiêu"),
    "distance": ("distance", "epicentral distance", "Repi", "khoảng cách", "khoảng cách chấn tâm"),
}


def rank_sources(file: File | None = None) -> list[Source]:
    """The sheet's sources, or the five seen from Ba Đình, by falling PGA: the first governs."""
    return sorted(_read_sources(file) if file else ba_dinh_sources(), key=lambda each: -each.pga_g)


def _read_sources(file: File) -> list[Source]:
    source = as_source(file)
    sheet = read_sheet(source, _SOURCE_COLUMNS, tuple(_SOURCE_COLUMNS))
    require_units(source, sheet, depth="km", distance="km")
    found = []
    for row in without_totals(sheet):
        magnitude, depth, distance = (
            required_number(source, sheet, row, key) for key in ("magnitude", "depth", "distance")
        )
        with naming_row(source, row):
            found.append(Source(row.text("name") or f"#{row.line}", magnitude, depth, distance))
    if not found:
        raise InputError("{name} lists no source.", "{name} không có nguồn động đất nào.", name=source.name)
    return found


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
            "{--source} “{written}” must be “governing”, MAGNITUDE,DEPTH,DISTANCE, or one of: {names}.",
            "Nguồn “{written}” phải là “governing”, ĐỘ LỚN,ĐỘ SÂU,KHOẢNG CÁCH, hoặc một trong: {names}.",
            written=written,
            names="; ".join(each.name for each in found or sources),
        )
    return found[0]
