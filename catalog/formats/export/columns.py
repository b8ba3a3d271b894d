"""The programs that take one file of times and values for each component."""

from collections.abc import Callable, Sequence

from catalog.formats.export.layout import ANY_UNIT, TIME, VALUE, WITHIN_MOTION, Program, Trace, for_windows, rows
from engine.text import Text


def _each(suffix: str, write: Callable[[Trace, str], bytes]) -> Callable[[Sequence[Trace], str], dict[str, bytes]]:
    return lambda traces, unit: {f"{trace.name}.{suffix}": write(trace, unit) for trace in traces}


def _plaxis(trace: Trace, unit: str) -> bytes:
    return for_windows(rows(trace.timed(unit), f"{TIME}\t{VALUE}"))


def _midas(trace: Trace, unit: str) -> bytes:
    return for_windows(
        f"*SGSw\n*TITLE, {trace.with_remark(trace.name)}\n"
        f"*TITLE, already scaled; dt {trace.step} s; {trace.motion.npts} samples\n"
        "*X-AXIS, Time(sec)\n*Y-AXIS, Ground Accel. (g)\n*UNIT&TYPE, GRAV, ACCEL\n*FLAGS, 0, 0\n*DATA\n"
        f"{rows(trace.timed(unit), f'{TIME},{VALUE}')}*ENDDATA\n"
    )


def _abaqus(trace: Trace, unit: str) -> bytes:
    pairs = rows(trace.timed(unit), f"{TIME}, {VALUE}", 4, ", ")
    return f"** {trace.heading(unit)}\n*AMPLITUDE, NAME={trace.name}\n{pairs}".encode("ascii")


def _deepsoil(trace: Trace, unit: str) -> bytes:
    return for_windows(f"{trace.motion.npts}\t{trace.step}\n" + rows(trace.timed(unit), f"{TIME}\t{VALUE}"))


def _at2(trace: Trace, unit: str) -> bytes:
    return for_windows(
        f"{trace.with_remark('GIATOC EXPORT')}\n{trace.name}, ALREADY SCALED\nACCELERATION TIME SERIES IN UNITS OF G\n"
        f"NPTS= {trace.motion.npts}, DT= {trace.step} SEC\n{rows(trace.values(unit), '%16.8E', 5)}"
    )


def _csv(trace: Trace, unit: str) -> bytes:
    return for_windows(f"{','.join(_headings(trace, unit))}\n{rows(trace.timed(unit), f'{TIME},{VALUE}')}")


def _xlsx(trace: Trace, unit: str) -> bytes:
    from catalog.formats.sheets.writing import write_sheet

    times = trace.motion.times().round(12).tolist()
    points = zip(times, trace.values(unit).tolist(), strict=True)
    return write_sheet(_headings(trace, unit), points, "xlsx")


def _headings(trace: Trace, unit: str) -> list[str]:
    """The remark shares a heading: a row or a column of its own would break a script that reads two columns."""
    return ["time (s)", trace.with_remark(f"acceleration ({unit})")]


_SI_FIRST = ("m/s2", "g", "cm/s2", "mm/s2")
_TWO_COLUMNS = Text(
    "Each file has a heading row, then time and acceleration.",
    "Mỗi tệp có một dòng tiêu đề, tiếp theo là hai cột thời gian và gia tốc.",
)

PLAXIS = Program(
    "PLAXIS",
    _SI_FIRST,
    _each("txt", _plaxis),
    (
        Text(
            "Attributes library > Dynamic multipliers > Displacement multipliers: add one, with Signal Table and Data "
            "type Accelerations, and import the .txt file as plain text.",
            "Attributes library > Dynamic multipliers > Displacement multipliers: thêm một hàm với Signal là Table, "
            "Data type là Accelerations, rồi nhập tệp .txt dạng văn bản thường.",
        ),
        Text(
            "Assign it to the prescribed displacement at the base, whose value is the factor below.",
            "Gán hàm này cho chuyển vị cưỡng bức ở đáy mô hình, với giá trị chuyển vị bằng hệ số dưới đây.",
        ),
        Text(
            "Give each dynamic phase a Dynamic time interval no shorter than its record's duration below, and steps "
            "(Max steps times sub-steps) no fewer than those listed.",
            "Đặt Dynamic time interval của mỗi giai đoạn động không ngắn hơn thời lượng trong bảng dưới, và số bước "
            "(Max steps nhân với số bước con) không ít hơn số bước trong bảng.",
        ),
    ),
    at_rock=Text(
        "A compliant base takes half of the outcrop motion: halve the factor. A fixed base takes the within motion at "
        "that depth, which a site response analysis must give first.",
        "Biên đáy Compliant base nhận một nửa chuyển động tại điểm lộ: lấy một nửa hệ số. Biên đáy cứng nhận chuyển "
        "động trong lòng đất (within) tại độ sâu đó, cần xác định trước bằng phân tích phản ứng nền.",
    ),
    reads_by_region=True,
    is_untried=True,
)
MIDAS = Program(
    "MIDAS",
    ("g",),
    _each("sgs", _midas),
    (
        Text(
            "Load > Dynamic Loads > Time History Functions > Add Time Function > Import: choose the .sgs file, with "
            "the data type Normalized Accel. and Scale Factor 1.",
            "Load > Dynamic Loads > Time History Functions > Add Time Function > Import: chọn tệp .sgs, kiểu dữ liệu "
            "Normalized Accel., Scale Factor = 1.",
        ),
        Text(
            "Add a time history load case for each record, and assign its functions under Ground Acceleration. Take "
            "its End Time and Time Increment from the duration and the step size below.",
            "Tạo cho mỗi bản ghi một trường hợp tải theo lịch sử thời gian và gán các hàm trong Ground Acceleration. "
            "Lấy End Time và Time Increment bằng thời lượng và độ dài bước trong bảng dưới.",
        ),
    ),
    factor_by="nothing",
    reads_by_region=True,
    is_untried=True,
)
ABAQUS = Program(
    "Abaqus",
    _SI_FIRST,
    _each("inp", _abaqus),
    (
        Text(
            "In the model data: *INCLUDE, INPUT=GM1X.inp. In the step: *BOUNDARY, TYPE=ACCELERATION, AMPLITUDE=GM1X, "
            "with the data line BASE, 1, 1, FACTOR (your node set, the direction twice, and the factor below).",
            "Trong phần mô hình: *INCLUDE, INPUT=GM1X.inp. Trong bước phân tích: *BOUNDARY, TYPE=ACCELERATION, "
            "AMPLITUDE=GM1X, với dòng số liệu BASE, 1, 1, HỆ SỐ (tập nút, phương ghi hai lần và hệ số dưới đây).",
        ),
        Text(
            "Give the step the duration below, and no increment longer than the step size. Abaqus holds an amplitude's "
            "last value for ever. To run past a record's end, pad it: --export-length.",
            "Đặt thời gian của bước phân tích bằng thời lượng trong bảng dưới, với số gia không lớn hơn độ dài bước. "
            "Abaqus giữ nguyên giá trị cuối của hàm. Nếu phân tích dài hơn bản ghi, hãy thêm số 0: --export-length.",
        ),
    ),
    at_rock=WITHIN_MOTION,
    is_untried=True,
)
DEEPSOIL = Program(
    "DEEPSOIL",
    ("g",),
    _each("txt", _deepsoil),
    (
        Text(
            "Copy the .txt files into DEEPSOIL's Input Motions folder, and tick them at the motion selection step.",
            "Chép các tệp .txt vào thư mục Input Motions của DEEPSOIL và đánh dấu chọn ở bước chọn giản đồ đầu vào.",
        ),
    ),
    factor_by="nothing",
    at_rock=Text(
        "An outcrop motion goes with an elastic half-space, not a rigid one.",
        "Chuyển động tại điểm lộ được dùng với bán không gian đàn hồi, không dùng với đáy cứng.",
    ),
    reads_by_region=True,
    is_untried=True,
)
AT2 = Program(
    "PEER AT2",
    ("g",),
    _each("AT2", _at2),
    (
        Text(
            "Each file has four header lines, then five values a line.",
            "Mỗi tệp có bốn dòng đầu đề, sau đó mỗi dòng có năm giá trị.",
        ),
    ),
)
_DECIMAL_POINT = Text(
    "The files have a decimal point. Where Excel is set to a decimal comma, export as xlsx instead.",
    "Các tệp dùng dấu chấm thập phân. Nếu Excel đang đặt dấu phẩy thập phân, hãy xuất theo định dạng xlsx.",
)
CSV = Program("CSV", ANY_UNIT, _each("csv", _csv), (_TWO_COLUMNS, _DECIMAL_POINT))
XLSX = Program("Excel", ANY_UNIT, _each("xlsx", _xlsx), (_TWO_COLUMNS,))
