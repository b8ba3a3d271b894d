"""The notes that go with a site response's files."""

import textwrap
from collections.abc import Sequence

from app.report.wording import printable
from app.values.ground.response_tables import status_line
from app.values.ground.site_response import SiteResponse
from engine.text import Language, Text, text

CONTENTS = (
    Text(
        "surface: the motions at the ground surface, as a suite for giatoc check and giatoc export.",
        "surface: chuyển động tại mặt đất, dưới dạng bộ giản đồ dùng cho giatoc check và giatoc export.",
    ),
    Text(
        "mean_surface_spectrum.csv: their mean spectrum at 5 % damping, as a target.",
        "mean_surface_spectrum.csv: phổ trung bình của chúng với tỷ số cản 5 %, dùng làm phổ mục tiêu.",
    ),
    Text(
        "within: the motions inside the ground, at the rock and at each depth asked for, for the fixed base of a "
        "model.",
        "within: chuyển động trong lòng đất, tại mặt đá gốc và các độ sâu đã chọn, dùng cho biên đáy cứng của mô hình.",
    ),
    Text(
        "records.csv, spectra.csv, profiles.csv, depths.csv and site_response.json: the numbers.",
        "records.csv, spectra.csv, profiles.csv, depths.csv và site_response.json: các số liệu.",
    ),
)


def response_note(result: SiteResponse, language: Language) -> bytes:
    return _note(result, [*result.warnings, *result.assumptions, *CONTENTS], language)


def within_note(result: SiteResponse, depth_m: float, program: str, unit: str, language: Language) -> bytes:
    what = text(
        "Within motions at a depth of {depth:g} m, for {program}. Unit of acceleration: {unit}, with a decimal point. "
        "The scale factors are already applied. records.csv says which record each name stands for.",
        "Chuyển động trong lòng đất (within) tại độ sâu {depth:g} m, cho {program}. Đơn vị gia tốc: {unit}, dùng dấu "
        "chấm thập phân. Số liệu đã nhân hệ số tỷ lệ. Tệp records.csv cho biết mỗi tên ứng với bản ghi nào.",
        depth=depth_m,
        program=program,
        unit=unit,
    )
    how = Text(
        "Apply them in full to a FIXED base at that depth, never to a compliant base, and do not halve them. In "
        "PLAXIS, set the boundary Ymin to None, and give the base a prescribed displacement of 1 m with a dynamic "
        "multiplier of Signal Table and Data type Accelerations.",
        "Gán nguyên giá trị cho biên đáy CỨNG tại độ sâu đó; không dùng cho biên Compliant base và không lấy một nửa. "
        "Trong PLAXIS, đặt biên Ymin là None, rồi gán cho đáy chuyển vị cưỡng bức 1 m, với hàm động có Signal là Table "
        "và Data type là Accelerations.",
    )
    why = Text(
        "They hold the waves that this soil column reflects, so the model above needs about the same G and damping, "
        "which profiles.csv gives. Compare its free-field surface spectrum with spectra.csv.",
        "Chuyển động này đã gồm sóng phản xạ của chính cột đất, nên mô hình phía trên cần có G và tỷ số cản gần như "
        "trong profiles.csv. Hãy so phổ tại mặt đất tự do của mô hình với spectra.csv.",
    )
    return _note(result, [what, how, why], language)


def _note(result: SiteResponse, body: Sequence[Text], language: Language) -> bytes:
    """With a byte-order mark and Windows line ends, for Notepad."""
    paragraphs = (printable(each.in_language(language)) for each in (status_line(result), *result.faults, *body))
    wrapped = ("\r\n".join(textwrap.wrap(each, 100, break_on_hyphens=False)) for each in paragraphs)
    return ("\r\n\r\n".join(wrapped) + "\r\n").encode("utf-8-sig")
