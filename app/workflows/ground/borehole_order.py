"""Whether a sheet's rows are one borehole's layers from the surface down, where no depths show it."""

import re
from collections.abc import Sequence

from app.workflows.ground.borehole_depths import ROUNDING_M, depths_show_order
from catalog.formats.common.reading import SourceFile
from catalog.formats.sheets.rows import naming_row
from catalog.formats.sheets.sheet import Row, Sheet
from engine.errors import InputError
from engine.text import fold

_LABEL_HEADING = re.compile(r"s?tt|no|id|(so )?thu tu( lop)?|(so|so hieu|ky hieu) lop|lop so|(layer|unit) (no|number)")
_NUMBERED = re.compile(r"(?:lop so|lop|layer|unit|l)? ?(\d+)")
_NO_LAYER = ("", "σ", "tb", "trung binh", "mean", "average")


def require_top_down(source: SourceFile, sheet: Sheet, rows: Sequence[Row], thicknesses: Sequence[float]) -> None:
    """Refuses a row of totals, layers that are listed upwards, and a second borehole under the first."""
    if depths_show_order(sheet, rows):
        return
    labels = [key for key in sheet.headings if key == "name" or _LABEL_HEADING.fullmatch(fold(key))]
    if total := _totals_row(rows, thicknesses, labels):
        with naming_row(source, total):
            raise InputError(
                "this row names no layer, and its thickness is the sum of those above, as in a row of totals. Delete "
                "it, or name it if it is a layer.",
                "dòng này không có tên lớp, và chiều dày bằng tổng các lớp phía trên, giống dòng tổng cộng. Hãy xóa "
                "dòng này, hoặc ghi tên lớp nếu đó là một lớp đất.",
            )
    for key in labels:
        numbered = [(row, int(found[1])) for row in rows if (found := _NUMBERED.match(fold(row.text(key) or "")))]
        numbers = [number for _, number in numbered]
        if _is_out_of_order(numbers):
            with naming_row(source):
                raise InputError(
                    "the layers are numbered {numbers}, as if not listed from the surface down. List them from the "
                    "surface down, or add a column “Bottom (m)” if they are.",
                    "các lớp được đánh số {numbers}, có vẻ không xếp từ mặt đất xuống. Hãy xếp lại từ mặt đất xuống, "
                    "hoặc thêm cột “Độ sâu đáy lớp (m)” nếu thứ tự đã đúng.",
                    numbers=", ".join(map(str, numbers)),
                )
        if place := _new_start(numbers):
            with naming_row(source, numbered[place][0]):
                raise InputError(
                    "the layer numbers start again, as if a second borehole began. Save each as a file of its own, or "
                    "add a column “Bottom (m)” if the layers go on.",
                    "số hiệu lớp được đánh lại từ đầu, giống như bắt đầu hố khoan thứ hai. Hãy lưu mỗi hố khoan thành "
                    "một tệp riêng, hoặc thêm cột “Độ sâu đáy lớp (m)” nếu vẫn là một hố khoan.",
                )


def _totals_row(rows: Sequence[Row], thicknesses: Sequence[float], labels: Sequence[str]) -> Row | None:
    """The row under the last named layer. Where no layer is named, the last row, if its N is a sum too."""
    named = [place for place, row in enumerate(rows) if any(fold(row.text(k) or "") not in _NO_LAYER for k in labels)]
    place = named[-1] + 1 if named else len(rows) - 1
    if not 1 < place < len(rows) or abs(thicknesses[place] - sum(thicknesses[:place])) > ROUNDING_M:
        return None
    if named:
        return rows[place]
    blows = [int(written) for row in rows if (written := row.text("spt") or "").isdecimal()]
    return rows[place] if len(blows) == len(rows) > 3 and blows[-1] == sum(blows[:-1]) else None


def _is_out_of_order(numbers: Sequence[int]) -> bool:
    """From the highest to the lowest, or sorted as text: 1, 10, 11, 2."""
    if list(numbers) == sorted(numbers):
        return False
    return (numbers[0], numbers[-1]) == (max(numbers), min(numbers)) or list(numbers) == sorted(numbers, key=str)


def _new_start(numbers: Sequence[int]) -> int | None:
    """Where the numbers fall back to the first and run again. Those of lenses (1, 2, 3, 2, 4 or 1, 2, 1, 3) do not."""
    for place in range(1, len(numbers)):
        if numbers[place - 1] > numbers[place] <= max(numbers[0], 1):
            above, below = set(numbers[:place]), set(numbers[place:])
            if len(above & below) > 1 or (numbers[place] <= 1 and len(above) > 2 and len(below) > 1):
                return place
    return None
