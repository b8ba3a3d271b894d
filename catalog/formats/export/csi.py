"""ETABS and SAP2000: one value a line, and the functions as a fragment of the model's text file."""

from collections.abc import Sequence

from catalog.formats.export.layout import ANY_UNIT, TIME, VALUE, Program, Trace, for_windows, rows
from engine.text import Text

_FROM_FILE = Text(
    "Define > Functions > Time History, type From File: browse to the .txt file; Header Lines to Skip 1, Prefix "
    "Characters 0, Points per Line 1, Free Format, Values at Equal Intervals of the dt listed below.",
    "Define > Functions > Time History, loại From File: chọn tệp .txt; Header Lines to Skip = 1, Prefix Characters "
    "= 0, Points per Line = 1, Free Format, Values at Equal Intervals bằng bước thời gian dt trong bảng dưới.",
)
_LOAD_CASE = Text(
    "Define > Load Cases, type Time History, one case for each record: Load Type Acceleration, U1 for X, U2 for Y, "
    "U3 for Z. Functions have no unit: enter the factor below as Scale Factor, whatever the program proposes.",
    "Define > Load Cases, loại Time History, mỗi bản ghi một trường hợp tải: Load Type là Acceleration, U1 cho X, U2 "
    "cho Y, U3 cho Z. Hàm không có đơn vị: nhập hệ số dưới đây vào ô Scale Factor, thay cho giá trị mặc định.",
)


def _value_files(traces: Sequence[Trace], unit: str) -> dict[str, bytes]:
    return {
        f"{trace.name}.txt": for_windows(f"{trace.heading(unit)}\n{rows(trace.values(unit), VALUE)}")
        for trace in traces
    }


def _write_etabs(traces: Sequence[Trace], unit: str) -> dict[str, bytes]:
    functions = "".join(
        f'  FUNCTION "{trace.name}" FUNCTYPE "HISTORY" FILE "{trace.name}.txt" DATATYPE "EQUAL" DT {trace.step}\n'
        f'  FUNCTION "{trace.name}" HEADERLINES 1 POINTSPERLINE 1 FORMAT "FREE"\n'
        for trace in traces
    )
    return _value_files(traces, unit) | {"functions.e2k": for_windows(f"$ FUNCTIONS\n{functions}")}


def _write_sap2000(traces: Sequence[Trace], unit: str) -> dict[str, bytes]:
    points = "".join(rows(trace.timed(unit), f"   Name={trace.name} Time={TIME} Value={VALUE}") for trace in traces)
    table = f'TABLE:  "FUNCTION - TIME HISTORY - USER"\n{points}END TABLE DATA\n'
    return _value_files(traces, unit) | {"functions.s2k": for_windows(table)}


ETABS = Program(
    "ETABS",
    ANY_UNIT,
    _write_etabs,
    (
        _FROM_FILE,
        Text(
            "Or all at once: export the model as .e2k, paste functions.e2k into its $ FUNCTIONS section, put the .txt "
            "files beside it, and import it again.",
            "Hoặc khai báo một lần: xuất mô hình ra .e2k, dán nội dung functions.e2k vào mục $ FUNCTIONS, đặt các "
            "tệp .txt cùng thư mục rồi nhập lại mô hình.",
        ),
        _LOAD_CASE,
    ),
)
SAP2000 = Program(
    "SAP2000",
    ANY_UNIT,
    _write_sap2000,
    (
        _FROM_FILE,
        Text(
            "Or all at once: export the model as .s2k, paste functions.s2k in place of its last line, END TABLE DATA, "
            "and import it again. If the model has that table already, add only the rows.",
            "Hoặc khai báo một lần: xuất mô hình ra .s2k, dán nội dung functions.s2k thay cho dòng cuối END TABLE DATA "
            "rồi nhập lại mô hình. Nếu mô hình đã có bảng này thì chỉ thêm các dòng số liệu.",
        ),
        _LOAD_CASE,
    ),
)
