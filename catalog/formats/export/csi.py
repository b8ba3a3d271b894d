"""ETABS and SAP2000: one value a line, and the functions and load cases, as fragments or in the engineer's model."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from catalog.formats.export import e2k, s2k
from catalog.formats.export.layout import ANY_UNIT, VALUE, Program, Trace, for_windows, rows
from catalog.formats.export.load_cases import CaseSettings, load_cases
from catalog.formats.export.model_file import Model, ModelText
from engine.errors import InputError
from engine.text import Text

FRAGMENT_LENGTHS = ("m", "mm")
"""Each has a fragment of load cases, so that its unit has to be chosen and is never assumed."""

_BY_HAND = (
    Text(
        "Or by hand. Define > Functions > Time History, type From File: browse to the .txt file; Header Lines to Skip "
        "1, Prefix Characters 0, Points per Line 1, Free Format, Values at Equal Intervals of the dt listed below.",
        "Hoặc khai báo thủ công. Define > Functions > Time History, loại From File: chọn tệp .txt; Header Lines to "
        "Skip = 1, Prefix Characters = 0, Points per Line = 1, Free Format, Values at Equal Intervals bằng bước thời "
        "gian dt trong bảng dưới.",
    ),
    Text(
        "Then Define > Load Cases, type Time History, one case for each record: Load Type Acceleration, U1 for X, U2 "
        "for Y, U3 for Z, with the factor below as Scale Factor. Enter the Number of Output Time Steps and the Output "
        "Time Step Size listed below: left at 100 steps of 0.1 s, a case analyses only the first 10 s.",
        "Sau đó Define > Load Cases, loại Time History, mỗi bản ghi một trường hợp tải: Load Type là Acceleration, U1 "
        "cho X, U2 cho Y, U3 cho Z, nhập hệ số dưới đây vào ô Scale Factor. Nhập Number of Output Time Steps và Output "
        "Time Step Size theo bảng dưới: nếu để mặc định 100 bước 0.1 s thì chỉ 10 s đầu được phân tích.",
    ),
)


def read_model(name: str, content: bytes) -> Model:
    """An ETABS or SAP2000 model, told apart by its content."""
    text = ModelText(name, content)
    if s2k.is_s2k(text):
        return s2k.SapModel(text)
    if e2k.is_e2k(text):
        return e2k.EtabsModel(text)
    raise InputError(
        "{--model}: {name} is not a model in text. In ETABS or SAP2000, use File > Export to write an .e2k or .s2k.",
        "{--model}: {name} không phải là mô hình dạng văn bản. Trong ETABS hoặc SAP2000, hãy dùng File > Export để "
        "xuất tệp .e2k hoặc .s2k.",
        name=name,
    )


def value_files(traces: Sequence[Trace], unit: str, decimal_mark: str = ".") -> dict[str, bytes]:
    return {
        f"{trace.name}.txt": for_windows(
            f"{trace.heading(unit)}\n{rows(trace.values(unit), VALUE).replace('.', decimal_mark)}"
        )
        for trace in traces
    }


def case_fragments(name: str, traces: Sequence[Trace], settings: CaseSettings) -> dict[str, bytes]:
    """The load cases for the format `name`, etabs or sap2000, once for each of `FRAGMENT_LENGTHS`."""
    files, cases = {}, load_cases(traces)
    for length in FRAGMENT_LENGTHS:
        stated = replace(settings, length_unit=length)
        if name == "etabs":
            lines = ["$ LOAD CASES", *(line for case in cases for line in e2k.case_lines(case, stated))]
            files[f"cases_{length}.e2k"] = _file(lines)
        else:
            tables = s2k.case_tables(cases, stated).items()
            lines = [line for title, held in tables for line in (s2k.title_line(title), *held)]
            files[f"cases_{length}.s2k"] = _file([*lines, s2k.END])
    return files


def _write_etabs(traces: Sequence[Trace], unit: str) -> dict[str, bytes]:
    functions = (line for trace in traces for line in e2k.function_lines(trace))
    return value_files(traces, unit) | {"functions.e2k": _file(["$ FUNCTIONS", *functions])}


def _write_sap2000(traces: Sequence[Trace], unit: str) -> dict[str, bytes]:
    points = (row for trace in traces for row in s2k.function_rows(trace, unit))
    return value_files(traces, unit) | {"functions.s2k": _file([s2k.title_line(s2k.FUNCTIONS), *points, s2k.END])}


def _file(lines: Iterable[str]) -> bytes:
    return for_windows("\n".join([*lines, ""]))


ETABS = Program(
    "ETABS",
    ANY_UNIT,
    _write_etabs,
    (
        Text(
            "The surest way: export the model as .e2k, and give it to giatoc with the suite (--model). It writes a "
            "copy with the functions and load cases added, in the model's own unit and decimal mark.",
            "Cách chắc chắn nhất: xuất mô hình ra .e2k và đưa cho giatoc cùng bộ giản đồ (--model). giatoc ghi một bản "
            "sao đã thêm các hàm và trường hợp tải, theo đúng đơn vị và dấu thập phân của mô hình.",
        ),
        Text(
            "Or paste into the .e2k: functions.e2k under $ FUNCTIONS, and under $ LOAD CASES either cases_m.e2k or "
            "cases_mm.e2k, whichever has the length unit of that file's UNITS line. The wrong one is a thousand times "
            "off. Put the .txt files beside the model, and import it.",
            "Hoặc dán vào tệp .e2k: functions.e2k vào mục $ FUNCTIONS; cases_m.e2k hoặc cases_mm.e2k vào mục $ LOAD "
            "CASES, theo đơn vị dài ghi ở dòng UNITS của tệp đó. Chọn nhầm sẽ sai một nghìn lần. Đặt các tệp .txt cùng "
            "thư mục rồi nhập lại mô hình.",
        ),
        *_BY_HAND,
    ),
    factor_by="dialog",
    reads_by_region=True,
    is_untried=True,
)
SAP2000 = Program(
    "SAP2000",
    ANY_UNIT,
    _write_sap2000,
    (
        Text(
            "The surest way: export the model as .s2k, and give it to giatoc with the suite (--model). It writes a "
            "copy with the functions and load cases added, in the model's own unit and decimal mark.",
            "Cách chắc chắn nhất: xuất mô hình ra .s2k và đưa cho giatoc cùng bộ giản đồ (--model). giatoc ghi một bản "
            "sao đã thêm các hàm và trường hợp tải, theo đúng đơn vị và dấu thập phân của mô hình.",
        ),
        Text(
            "Or paste into the .s2k, before its last line, END TABLE DATA: the tables of functions.s2k, and of either "
            "cases_m.s2k or cases_mm.s2k, whichever has the length unit of that file's CurrUnits. The wrong one is a "
            "thousand times off. Where the model has a table already, add only the rows to it. Then import it.",
            "Hoặc dán vào tệp .s2k, trước dòng cuối END TABLE DATA: các bảng của functions.s2k, và của cases_m.s2k "
            "hoặc cases_mm.s2k theo đơn vị dài ghi ở CurrUnits của tệp đó. Chọn nhầm sẽ sai một nghìn lần. Bảng nào mô "
            "hình đã có thì chỉ thêm các dòng số liệu vào bảng đó. Sau đó nhập lại mô hình.",
        ),
        *_BY_HAND,
    ),
    factor_by="dialog",
    reads_by_region=True,
    is_untried=True,
)
