"""What a user says of each file to be checked, and the sheet that holds it."""

import math
from contextlib import suppress
from dataclasses import dataclass

from app.workflows.record_files import File, as_source
from catalog.formats.common.numerals import is_number
from catalog.formats.common.reading import SourceFile
from catalog.formats.sheets.rows import naming_row, wrong_unit
from catalog.formats.sheets.sheet import Row, Sheet, read_sheet
from engine.errors import InputError, require_one_of, require_within
from engine.motion import LONGEST_STEP_S, SHORTEST_STEP_S, Direction
from engine.text import Text, fold, text
from engine.units import ACCELERATION_UNITS, unit_in_si

_COLUMNS = {
    "file": ("file name", "filename", "files", "tệp", "tên tệp", "tên file", "tập tin"),
    "unit": ("units", "đơn vị", "đơn vị gia tốc", "acceleration unit"),
    "dt": ("time step", "timestep", "step", "Δt", "delta t", "bước thời gian", "bước"),
    "factor": ("scale factor", "scale", "scaling factor", "SF", "hệ số", "hệ số tỷ lệ", "hệ số tỉ lệ", "hệ số nhân"),
    "direction": ("dir", "axis", "phương", "hướng", "phương tác động"),
    "analysis": ("pair", "case", "load case", "phân tích", "cặp", "trường hợp"),
}
_REMARKS = {"no", "stt", "tt", "notes", "note", "remarks", "ghi chu", "event", "earthquake", "station", "tram", ""}
_REMARKS |= {"rsn", "year", "nam", "m", "mw", "magnitude", "do lon", "npts", "vs30", "pga", "rrup", "id"}
_LARGEST_SHEET = 30_000  # bytes: more is a record
_DIRECTIONS: dict[str, Direction] = {"x": "X", "u1": "X", "h1": "X", "y": "Y", "u2": "Y", "h2": "Y"}
_DIRECTIONS |= {"z": "Z", "u3": "Z", "v": "Z", "vertical": "Z", "dung": "Z", "thang dung": "Z"}
_STEP_UNITS = {None: 1.0, "s": 1.0, "ms": 1e-3}


@dataclass(frozen=True)
class FileEntry:
    """One file of a check, by name: its unit, its step in s, the factor still to be applied, and its direction.

    Files with the same `analysis` act together; without any, the nth of each direction do.
    """

    name: str
    unit: str | None = None
    dt: float | None = None
    factor: float | None = None
    direction: Direction | None = None
    analysis: str | None = None

    def __post_init__(self) -> None:
        if self.unit is not None:
            unit_in_si(self.unit)
        if self.dt is not None:
            require_within("--dt", self.dt, SHORTEST_STEP_S, LONGEST_STEP_S, "s")
        if self.direction is not None:
            require_one_of("direction", self.direction, ("X", "Y", "Z"))
        if self.factor is not None and not (math.isfinite(self.factor) and self.factor > 0):
            raise InputError(
                "The factor of {name} must be above 0. A sign changes no spectrum: leave it out.",
                "Hệ số tỷ lệ của {name} phải lớn hơn 0. Dấu không làm đổi phổ: hãy bỏ dấu.",
                name=self.name,
            )


def read_check_sheet(file: File) -> tuple[tuple[FileEntry, ...], list[Text]]:
    """A row for each file: File, and any of Unit, Time step, Factor, Direction and Analysis. Also what was not used."""
    source = as_source(file)
    sheet = read_sheet(source, _COLUMNS, ("file",))
    if sheet.units.get("dt") not in _STEP_UNITS:
        raise wrong_unit(source, sheet, "dt", "s")
    if sheet.units.get("factor") in ACCELERATION_UNITS:
        raise InputError(
            "{name}: the factor is a pure number, but its heading gives a unit. Put the unit under “Unit”.",
            "{name}: hệ số tỷ lệ không có thứ nguyên, nhưng tiêu đề cột lại ghi đơn vị. Hãy ghi đơn vị ở cột “Đơn vị”.",
            name=source.name,
        )
    entries = []
    for row in sheet.rows:
        step, factor = row.number("dt"), row.number("factor")
        with naming_row(source, row):
            if not (name := row.text("file")):
                raise InputError("the row names no file.", "dòng này không ghi tên tệp.")
            if factor is None and any(other.text("factor") for other in sheet.rows):
                raise InputError(
                    "the factor is empty: write 1 for none.", "ô hệ số bị trống: hãy ghi 1 nếu không nhân."
                )
            dt = None if step is None else step * _STEP_UNITS[sheet.units.get("dt")]
            entries.append(FileEntry(name, row.text("unit"), dt, factor, _direction(row), row.text("analysis")))
    if not entries:
        raise InputError("{name} lists no file.", "{name} không liệt kê tệp nào.", name=source.name)
    unused = [written for key, written in sheet.headings.items() if key not in _COLUMNS and fold(key) not in _REMARKS]
    numeric = [key for key in sheet.headings if key not in _COLUMNS and _may_be_factors(sheet, key)]
    if numeric and "factor" not in sheet.headings:
        raise InputError(
            "{name}: if “{column}” holds the scale factors, head it “Factor”. If not, add a column “Factor” of ones.",
            "{name}: nếu cột “{column}” là hệ số tỷ lệ, hãy đặt tên “Hệ số”. Nếu không, hãy thêm cột “Hệ số” bằng 1.",
            name=source.name,
            column=sheet.headings[numeric[0]],
        )
    note = text(
        "Not used in {name}: {columns}. Its columns are File, Unit, Time step, Factor, Direction and Analysis.",
        "Không dùng trong {name}: {columns}. Các cột được đọc: Tệp, Đơn vị, Bước thời gian, Hệ số, Phương, Phân tích.",
        name=source.name,
        columns=", ".join(unused),
    )
    return tuple(entries), [note] if unused else []


def lists_factors(source: SourceFile) -> bool:
    with suppress(InputError):
        return len(source.content) < _LARGEST_SHEET and bool(read_sheet(source, _COLUMNS, ("file", "factor")).rows)
    return False


def _may_be_factors(sheet: Sheet, key: str) -> bool:
    """Numbers with no unit, under a heading that is not known for something else."""
    is_known = fold(key) in _REMARKS or sheet.units.get(key) in (*ACCELERATION_UNITS, "s", "km", "m/s")
    return not is_known and any(is_number(row.text(key) or "") for row in sheet.rows)


def _direction(row: Row) -> Direction | None:
    if (written := row.text("direction")) is None:
        return None
    if (found := _DIRECTIONS.get(fold(written).removeprefix("phuong "))) is None:
        raise InputError("the direction “{it}” is not X, Y or Z.", "phương “{it}” không phải X, Y hay Z.", it=written)
    return found
