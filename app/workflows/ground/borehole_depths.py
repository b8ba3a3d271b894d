"""The thickness of a borehole's layers, from a column of thicknesses or from columns of depths."""

import re
from collections.abc import Sequence
from itertools import accumulate, pairwise

from catalog.formats.common.reading import SourceFile, quoted
from catalog.formats.sheets.rows import naming_row, required_number
from catalog.formats.sheets.sheet import Row, Sheet
from engine.errors import InputError
from engine.text import Text, text

DEPTH_COLUMNS: dict[str, tuple[str, ...]] = {
    "thickness": ("thickness", "H", "layer thickness", "chiều dày", "bề dày", "độ dày", "chiều dày lớp", "chiều dày H",
                  "thickness H", "bề dày lớp", "bề dày H"),
    "top": ("from", "depth from", "from depth", "top depth", "depth top", "depth to top", "từ", "độ sâu từ",
            "từ độ sâu", "độ sâu đỉnh lớp", "độ sâu mặt lớp"),
    "bottom": ("to", "base", "depth to", "to depth", "bottom depth", "depth bottom", "depth to bottom", "base depth",
               "depth to base", "đến", "độ sâu đến", "đến độ sâu", "độ sâu đáy", "độ sâu đáy lớp", "chiều sâu đáy lớp"),
    "depth": ("depth range", "độ sâu", "chiều sâu"),
}  # fmt: skip
_RANGE = re.compile(r"(\d+(?:[.,]\d+)?)\s*(?:[-–—÷~]|to|đến)\s*(\d+(?:[.,]\d+)?)")
_DEPTH = re.compile(r"\d+(?:[.,]\d+)?")
ROUNDING_M = 0.051


def is_blank(row: Row, key: str) -> bool:
    """Logs put a dash where nothing was measured."""
    return (row.text(key) or "-").lower() in ("-", "--", "–", "—", "n/a", "na")


def depths_show_order(sheet: Sheet, rows: Sequence[Row]) -> bool:
    """Whether the layers are given by depths, or a column of depths goes down through every row."""
    for key in ("top", "bottom", "depth"):
        depths = [float(found[0].replace(",", ".")) for row in rows if (found := _DEPTH.search(row.text(key) or ""))]
        if len(depths) == len(rows) and all(a < b for a, b in pairwise(depths)):
            return True
    return "thickness" not in sheet.headings


def layer_thicknesses(
    source: SourceFile, sheet: Sheet, rows: Sequence[Row], notes: list[Text], warnings: list[Text]
) -> list[float]:
    """In m. Depths must start at the surface and leave no gap, and agree with the thicknesses if both are given."""
    if "thickness" not in sheet.headings:
        return [round(bottom - top, 9) for top, bottom in _spans(source, sheet, rows, notes)]
    thicknesses = [_thickness(source, sheet, row, last=row is rows[-1]) for row in rows]
    spans = pairwise([0.0, *accumulate(thicknesses)])
    for row, span in zip(rows, spans, strict=True):
        stated = _range(row) or (row.number("top"), row.number("bottom"))
        for depth, summed in zip(stated, span, strict=True):
            if depth is not None and abs(abs(depth) - summed) > ROUNDING_M:
                with naming_row(source, row):
                    raise InputError(
                        "the depth is {depth:g} m, but the thicknesses add up to {summed:.6g} m there.",
                        "độ sâu ghi là {depth:g} m, nhưng tổng chiều dày đến đó là {summed:.6g} m.",
                        depth=depth,
                        summed=summed,
                    )
    if len(rows) > 4 and not sheet.headings.keys() & {"top", "bottom"} and all(a < b for a, b in pairwise(thicknesses)):
        warnings.append(
            text(
                "{column} grows from row to row, as depths would, and adds up to {total:.6g} m. If it holds depths, "
                "head it “Bottom (m)”.",
                "Cột {column} tăng dần như độ sâu, và có tổng là {total:.6g} m. Nếu đó là độ sâu, hãy đặt tiêu đề là "
                "“Độ sâu đáy lớp (m)”.",
                column=quoted(sheet.headings["thickness"]),
                total=sum(thicknesses),
            )
        )
    return thicknesses


def _thickness(source: SourceFile, sheet: Sheet, row: Row, last: bool) -> float:
    if last and is_blank(row, "thickness") and row.text("vs"):
        with naming_row(source, row):
            raise InputError(
                "{column} is empty. If this is the bedrock, give it a thickness too, such as 30 m.",
                "ô {column} bị trống. Nếu đây là đá gốc, hãy ghi cả chiều dày, ví dụ 30 m.",
                column=quoted(sheet.headings["thickness"]),
            )
    return required_number(source, sheet, row, "thickness")


def _range(row: Row) -> tuple[float, float] | None:
    found = _RANGE.fullmatch(row.text("depth") or "")
    return (float(found[1].replace(",", ".")), float(found[2].replace(",", "."))) if found else None


def _spans(source: SourceFile, sheet: Sheet, rows: Sequence[Row], notes: list[Text]) -> list[tuple[float, float]]:
    key = next((key for key in ("bottom", "depth") if key in sheet.headings), None)
    if key is None or (not _range(rows[0]) and rows[0].number(key) == 0):
        with naming_row(source):
            raise InputError(
                "no column gives each layer's thickness or bottom. Head one “Thickness (m)” or “Bottom (m)”.",
                "không có cột nào cho chiều dày hoặc đáy của từng lớp. Hãy đặt tiêu đề “Chiều dày (m)” hoặc “Độ sâu "
                "đáy lớp (m)”.",
            )
    if key == "depth" and not _range(rows[0]):
        notes.append(
            text(
                "{column} is read as the depth of each layer's bottom.",
                "Cột {column} được đọc là độ sâu đáy của từng lớp.",
                column=quoted(sheet.headings[key]),
            )
        )
    spans, reached = [], 0.0
    for row in rows:
        top, bottom = _range(row) or (row.number("top"), required_number(source, sheet, row, key))
        if bottom <= reached or (top is not None and abs(top - reached) > ROUNDING_M):
            with naming_row(source, row):
                raise InputError(
                    "the layer runs from {top:g} to {bottom:g} m, but must go down from {reached:g} m. Depths start at "
                    "the surface and leave no gap.",
                    "lớp đất từ {top:g} đến {bottom:g} m, trong khi phải đi xuống từ {reached:g} m. Độ sâu phải tính "
                    "từ mặt đất và liên tục.",
                    top=reached if top is None else top,
                    bottom=bottom,
                    reached=reached,
                )
        spans.append((reached, bottom))
        reached = bottom
    return spans
