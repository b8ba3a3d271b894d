"""The app's words for things that the workflows name by keys and options."""

from collections.abc import Iterable

from app.web.common.session import tr
from catalog.model.filters import QUANTITIES
from catalog.model.flags import FLAG_LABELS
from engine.text import Text, field_label

ORIGINS = {
    "recorded": Text("Recorded", "Bản ghi thực"),
    "simulated": Text("Artificial: simulated", "Nhân tạo: mô phỏng"),
    "matched": Text("Artificial: matched", "Nhân tạo: khớp phổ"),
    "generated": Text("Artificial: generated", "Nhân tạo: tạo mới"),
}
STATUSES = {
    "unreviewed": Text("Unreviewed", "Chưa duyệt"),
    "approved": Text("Approved", "Đã duyệt"),
    "rejected": Text("Rejected", "Bị loại"),
    "withdrawn": Text("Withdrawn", "Đã thu hồi"),
}
MECHANISMS = {
    "strike-slip": Text("Strike-slip", "Trượt bằng"),
    "normal": Text("Normal", "Thuận"),
    "reverse": Text("Reverse", "Nghịch"),
    "reverse-oblique": Text("Reverse-oblique", "Nghịch – trượt bằng"),
    "normal-oblique": Text("Normal-oblique", "Thuận – trượt bằng"),
}
COMPONENTS = {1: Text("X", "X"), 2: Text("X + Y", "X + Y"), 3: Text("X + Y + Z", "X + Y + Z")}


def label(option: str) -> str:
    return tr(field_label(option))


def quantity_label(name: str) -> str:
    quantity = QUANTITIES[name]
    return tr(quantity.label) + (f" ({quantity.unit})" if quantity.unit else "")


def flag_names(flags: Iterable[str]) -> str:
    return "; ".join(tr(FLAG_LABELS[flag]) if flag in FLAG_LABELS else flag for flag in flags)
