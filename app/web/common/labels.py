"""The app's words for things that the workflows name by keys and options."""

from collections.abc import Iterable

from app.web.common.session import tr
from catalog.model.filters import QUANTITIES
from catalog.model.flags import FLAG_LABELS
from engine.field_labels import CHOICE_LABELS
from engine.text import Text, field_label

ORIGINS, STATUSES, MECHANISMS = (
    {key: Text(*words) for key, words in CHOICE_LABELS[option].items()}
    for option in ("--origin", "--status", "--mechanism")
)
COMPONENTS = {1: Text("X", "X"), 2: Text("X + Y", "X + Y"), 3: Text("X + Y + Z", "X + Y + Z")}
COMPONENT_MEANINGS = {
    1: Text("One horizontal component, for a plane model.", "Một thành phần ngang, cho mô hình phẳng."),
    2: Text("Two horizontals acting together, for a 3D model.", "Hai thành phần ngang đồng thời, cho mô hình 3D."),
    3: Text(
        "With the vertical, for long spans, cantilevers and base isolation.",
        "Kèm thành phần đứng, cho nhịp lớn, công xôn và cách chấn đáy.",
    ),
}
GROUND_MEANINGS = {
    "A": Text("Rock, under at most 5 m of soil; Vs30 > 800 m/s.", "Đá, lớp phủ tối đa 5 m; Vs30 > 800 m/s."),
    "B": Text(
        "Very dense sand or very stiff clay; Vs30 360–800 m/s, N > 50.",
        "Cát rất chặt hoặc sét rất cứng; Vs30 360–800 m/s, N > 50.",
    ),
    "C": Text(
        "Dense sand or stiff clay; Vs30 180–360 m/s, N 15–50.", "Cát chặt hoặc sét cứng; Vs30 180–360 m/s, N 15–50."
    ),
    "D": Text("Loose sand or soft clay; Vs30 < 180 m/s, N < 15.", "Cát rời hoặc sét mềm; Vs30 < 180 m/s, N < 15."),
    "E": Text("5 to 20 m of ground C or D, on rock.", "Lớp đất loại C hoặc D dày 5 đến 20 m, nằm trên đá."),
}
DELTA_MEANING = Text(
    "δ is how far the mean spectrum lies from the target over the band (root mean square); under 5 % is a close fit.",
    "δ là độ lệch (căn quân phương) của phổ trung bình so với phổ mục tiêu trong dải chu kỳ; dưới 5 % là khớp sát.",
)


def label(option: str) -> str:
    return tr(field_label(option))


def quantity_label(name: str) -> str:
    quantity = QUANTITIES[name]
    return tr(quantity.label) + (f" ({quantity.unit})" if quantity.unit else "")


def flag_names(flags: Iterable[str]) -> str:
    return "; ".join(tr(FLAG_LABELS[flag]) if flag in FLAG_LABELS else flag for flag in flags)
