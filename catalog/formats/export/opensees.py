"""OpenSees: values only, and for each analysis a Tcl and a Python fragment that apply them."""

from collections.abc import Sequence

from catalog.formats.export.layout import ANY_UNIT, VALUE, WITHIN_MOTION, Program, Trace, rows
from engine.text import Text
from engine.units import unit_in_si

_DEGREES_OF_FREEDOM = {"X": 1, "Y": 2, "Z": 3}
_FIRST_TAG = 900  # clear of the tags that gravity loads usually have

# OpenSees only warns about a file it cannot open, and then analyses a ground at rest. So both fragments fail first.
# Neither hands it a folder's name, which it may misread on Windows where the name has diacritics.
_TCL = """# {heading}
set gmHome [pwd]
cd [file dirname [info script]]
close [open {name}.txt]
timeSeries Path {tag} -dt {step} -filePath {name}.txt -factor {factor}
cd $gmHome
pattern UniformExcitation {tag} {dof} -accel {tag}
"""
_PYTHON_START = """from pathlib import Path
import openseespy.opensees as ops
def gm_values(name):
    beside = Path(globals().get("__file__", "")).parent / name
    return [float(value) for value in (beside if beside.is_file() else Path(name)).read_text().split()]
"""
_PYTHON = """# {heading}
ops.timeSeries("Path", {tag}, "-dt", {step}, "-values", *gm_values("{name}.txt"), "-factor", {factor})
ops.pattern("UniformExcitation", {tag}, {dof}, "-accel", {tag})
"""


def _write(traces: Sequence[Trace], unit: str) -> dict[str, bytes]:
    files: dict[str, str] = {}
    for trace in traces:
        dof = _DEGREES_OF_FREEDOM[trace.direction]
        facts = {"heading": trace.heading(unit), "name": trace.name, "step": repr(trace.motion.dt)}
        facts |= {"factor": repr(unit_in_si(unit)), "dof": str(dof), "tag": str(_FIRST_TAG + dof)}
        files[f"{trace.name}.txt"] = rows(trace.values(unit), VALUE)
        for suffix, start, template in (("tcl", "", _TCL), ("py", _PYTHON_START, _PYTHON)):
            script = f"GM{trace.analysis}.{suffix}"
            files[script] = files.get(script, start) + template.format(**facts)
    return {name: content.encode("ascii") for name, content in files.items()}


OPENSEES = Program(
    "OpenSees",
    ANY_UNIT,
    _write,
    (
        Text(
            "Build the model, apply gravity and reset the time (loadConst -time 0.0). Then load one record: "
            'source GM1.tcl in Tcl, or runpy.run_path("GM1.py") in Python. Keep the .txt files beside the fragment.',
            "Dựng mô hình, chất tải trọng đứng và đặt lại thời gian (loadConst -time 0.0). Sau đó nạp một bản ghi: "
            'source GM1.tcl trong Tcl, hoặc runpy.run_path("GM1.py") trong Python. Để các tệp .txt cùng thư mục.',
        ),
        Text(
            "The fragments use the tags 901 to 903, and the directions 1, 2, 3 for X, Y, Z. In a plane model the "
            "vertical is direction 2: change it.",
            "Các đoạn mã dùng số hiệu 901 đến 903 và các phương 1, 2, 3 cho X, Y, Z. Trong mô hình phẳng, phương đứng "
            "là phương 2: cần sửa lại.",
        ),
        Text(
            "Their -factor suits a model in metres. For another unit of length, replace it by the factor below.",
            "Giá trị -factor đã ghi sẵn dùng cho mô hình theo mét. Với đơn vị dài khác, thay bằng hệ số dưới đây.",
        ),
        Text(
            "Run each record for the number of steps below, at its step size: analyze STEPS SIZE.",
            "Chạy mỗi bản ghi với số bước và độ dài bước trong bảng dưới: analyze SỐ_BƯỚC ĐỘ_DÀI.",
        ),
    ),
    at_rock=WITHIN_MOTION,
)
