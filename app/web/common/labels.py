"""The app's words for things that the workflows name by keys and options."""

import re
from collections.abc import Iterable

from app.web.common.session import language, tr
from catalog.model.filters import QUANTITIES
from catalog.model.flags import FLAG_LABELS
from engine.text import Text, format_number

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

OPTIONS = {
    "--site": Text("District", "Quận, huyện"),
    "--agr": Text("agR (g)", "agR (g)"),
    "--ground": Text("Ground type", "Loại nền"),
    "--importance": Text("Importance", "Tầm quan trọng"),
    "--target": Text("Target spectrum file", "Tệp phổ mục tiêu"),
    "--target-z": Text("Vertical target file", "Tệp phổ thẳng đứng"),
    "--target-unit": Text("Unit of Sa", "Đơn vị của Sa"),
    "--pga": Text("Target PGA (g)", "PGA mục tiêu (g)"),
    "--t1": Text("T1 in X (s)", "T1 phương X (s)"),
    "--t1-y": Text("T1 in Y (s)", "T1 phương Y (s)"),
    "--t90": Text("T90 (s)", "T90 (s)"),
    "--band": Text("Period band (s)", "Dải chu kỳ (s)"),
    "--count": Text("Number of records", "Số bản ghi"),
    "--components": Text("Components", "Thành phần"),
    "--scale": Text("Range of factors", "Khoảng hệ số"),
    "--max-per-event": Text("Most per earthquake", "Tối đa mỗi trận động đất"),
    "--max-ratio": Text("Ceiling on mean / target", "Trần tỷ số trung bình / mục tiêu"),
    "--combine": Text("Pairs are judged by", "Cách kiểm tra cặp"),
    "--multiple": Text("Multiple of the target", "Hệ số nhân phổ mục tiêu"),
    "--method": Text("Method", "Phương pháp"),
    "--pin": Text("Pinned records", "Bản ghi được ghim"),
    "--exclude": Text("Excluded records", "Bản ghi bị loại trừ"),
    "--search": Text("Search", "Tìm kiếm"),
    "--origin": Text("Origin", "Nguồn gốc"),
    "--status": Text("Status", "Trạng thái"),
    "--collection": Text("Collection", "Bộ sưu tập"),
    "--tag": Text("Tag", "Nhãn"),
    "--mechanism": Text("Mechanism", "Cơ cấu chấn tiêu"),
    "--record-ground": Text("Station's ground type", "Loại nền của trạm"),
    "--pulse": Text("With a velocity pulse", "Có xung vận tốc"),
    "--no-pulse": Text("Without a velocity pulse", "Không có xung vận tốc"),
    "--unit": Text("Unit", "Đơn vị"),
    "--dt": Text("Time step (s)", "Bước thời gian (s)"),
    "--direction": Text("Direction", "Phương"),
    "--modes": Text("Modal properties, in place of shapes", "Đặc trưng dao động, thay cho các dạng"),
    "--extrapolate": Text("Extrapolate beyond a curve's end", "Ngoại suy ngoài đường cong"),
    "--displacement-unit": Text("Unit of displacement", "Đơn vị chuyển vị"),
    "--force-unit": Text("Unit of force", "Đơn vị lực"),
    "--mass-unit": Text("Unit of mass", "Đơn vị khối lượng"),
    "--height-unit": Text("Unit of height", "Đơn vị chiều cao"),
    "--trim": Text("Keep the part (s)", "Giữ lại đoạn (s)"),
    "--highpass": Text("High-pass corner (Hz)", "Tần số cắt dưới (Hz)"),
    "--lowpass": Text("Low-pass corner (Hz)", "Tần số cắt trên (Hz)"),
    "--resample": Text("New time step (s)", "Bước thời gian mới (s)"),
    "--export-unit": Text("Export unit", "Đơn vị xuất"),
    **{quantity.option: quantity.label for quantity in QUANTITIES.values()},
}
"""The label of the input that stands for each option of the command line."""


def label(option: str) -> str:
    return tr(OPTIONS[option])


def quantity_label(name: str) -> str:
    quantity = QUANTITIES[name]
    return tr(quantity.label) + (f" ({quantity.unit})" if quantity.unit else "")


def flag_names(flags: Iterable[str]) -> str:
    return "; ".join(tr(FLAG_LABELS[flag]) if flag in FLAG_LABELS else flag for flag in flags)


def in_page_words(sentence: Text) -> str:
    """Messages name command-line options; a visitor knows them by their labels."""
    words = re.sub(r"(--[a-z0-9-]+) ([\d.]*):([\d.]*\d|)", _spoken_range, tr(sentence))
    words = words.replace("--origin any", f"--origin: {tr('all', 'tất cả')}")
    words = re.sub(r"(--[a-z0-9-]+) (\d[\d.]*)$", lambda found: f"{found[1]} = {_spoken(found[2])}", words)
    return re.sub(
        r"(?<![\w-])--[a-z][a-z0-9-]*", lambda found: f"“{label(found[0])}”" if found[0] in OPTIONS else found[0], words
    )


def _spoken_range(found: re.Match[str]) -> str:
    option, low, high = found[1], _spoken(found[2]), _spoken(found[3])
    return f"{option} {low} – {high}" if low and high else f"{option} ≥ {low}" if low else f"{option} ≤ {high}"


def _spoken(figure: str) -> str:
    return format_number(figure, "", language())
