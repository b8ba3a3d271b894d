"""The inputs of the structural analyses."""

import re

import streamlit as st

from app.values.structural.excitation import directions_in
from app.values.structural.inelastic import InelasticRequest
from app.values.suites.suite import Suite
from app.web.common.downloads import download
from app.web.common.labels import label
from app.web.common.session import language, tr
from app.web.forms import inputs
from app.web.forms.files import upload, uploads
from app.workflows.output_folder import zipped
from app.workflows.structural.building_files import MOST_MODES, BuildingTables
from app.workflows.structural.columns import UNITS, TableUnits
from app.workflows.structural.files import example_building, example_files
from catalog.formats.common.reading import SourceFile
from engine.structural.inelastic import LARGEST_LEVEL, Constant
from engine.text import Text, format_number

_CONSTANTS: dict[Constant, tuple[Text, float, float, str]] = {
    "ductility": (Text("Ductility μ", "Độ dẻo μ"), 1, LARGEST_LEVEL, "1; 2; 4"),
    "reduction": (Text("Strength reduction R", "Hệ số giảm cường độ R"), 1, LARGEST_LEVEL, "1; 2; 4"),
    "strength": (Text("Yield strength Fy/W", "Cường độ chảy dẻo Fy/W"), 0.0001, 10, "0.1; 0.2"),
}


def inelastic_form() -> InelasticRequest:
    names = {constant: name for constant, (name, *_) in _CONSTANTS.items()}
    constant = inputs.one_of(tr("Held constant", "Đại lượng không đổi"), "constant", names)
    _, low, high, usual = _CONSTANTS[constant]
    title = tr("Its values, between semicolons", "Các giá trị, cách nhau bằng dấu chấm phẩy")
    typed = inputs.words(title, f"levels_{constant}", format_number(usual, "", language())) or usual
    levels = [inputs.parse_number(title, part, low, high) for part in re.split(r"[;\s]|,\s", typed)]
    hardening = inputs.given_number(tr("Hardening (%)", "Độ cứng sau chảy (%)"), "hardening", -50, 100, 0)
    return InelasticRequest(constant, tuple(filter(None, levels)), None, hardening / 100, _damping())


def direction_form(suite: Suite, horizontal: bool = False) -> str:
    present = [each for each in directions_in(suite) if not (horizontal and each == "Z")]
    if len(present) == 1:
        return present[0]
    return inputs.one_of(label("--direction"), f"direction_{''.join(present)}", inputs.as_choices(present))


def wants_example(key: str) -> bool:
    with st.container(horizontal=True, vertical_alignment="center"):
        wanted = inputs.switch(tr("Use the worked example", "Dùng ví dụ mẫu"), key)
        download(tr("The example's tables", "Các bảng của ví dụ"), "example.zip", _example_zip, f"{key}_tables", None)
    return wanted


def building_form() -> BuildingTables | None:
    """The uploads go in the page, and the rest in the sidebar."""
    with st.sidebar:
        damping = _damping()
    if wants_example("example_building"):
        st.caption(tr("A 9-storey shear building with T1 = 1.07 s.", "Nhà 9 tầng, mô hình chịu cắt, T1 = 1,07 s."))
        return example_building(damping)
    first, second, third = st.columns(3)
    with first:
        title = tr("Pushover tables, one for each mode", "Bảng đẩy dần, mỗi dạng một bảng")
        pushovers = sorted(uploads(title, "pushovers", MOST_MODES), key=_by_number)
    with second:
        title = tr("Storeys: heights, masses, mode shapes", "Bảng tầng: chiều cao, khối lượng, các dạng")
        storeys = upload(title, "storeys")
    with third:
        modes = upload(label("--modes"), "modes")
    with st.sidebar.expander(tr("Units, where a heading states none", "Đơn vị, nếu tiêu đề cột không ghi")):
        as_stated = tr("As the heading states", "Theo tiêu đề cột")
        units = [
            inputs.at_most_one_of(label(f"--{kind}-unit"), f"{kind}_unit", inputs.as_choices(list(known)), as_stated)
            for kind, known in UNITS.items()
        ]
    if len(pushovers) > 1:
        names = ", ".join(file.name for file in pushovers)
        st.text(tr("From the first mode up: {names}", "Theo thứ tự từ dạng thứ nhất: {names}", names=names))
    if not pushovers or storeys is None:
        return None
    return BuildingTables(storeys, tuple(pushovers), modes, TableUnits(*units), damping)


def _damping() -> float:
    return inputs.given_number(tr("Damping (%)", "Tỷ số cản (%)"), "structure_damping", 0, 99, 5) / 100


def _by_number(file: SourceFile) -> str:
    """So that mode10 follows mode9."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), file.name.casefold())


def _example_zip() -> bytes:
    return zipped(example_files())
