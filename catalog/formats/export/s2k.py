"""SAP2000's text model (.s2k, .$2k): its functions and load cases, read and written."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from catalog.formats.export.layout import TIME, VALUE, Trace, rows
from catalog.formats.export.load_cases import AXES, DAMPING, CaseSettings, LoadCase
from catalog.formats.export.model_file import ExistingCase, Model, ModelText, decimal_mark_of, number_of
from engine.errors import InputError

FUNCTIONS = "FUNCTION - TIME HISTORY - USER"
END = "END TABLE DATA"

_CASES = "LOAD CASE DEFINITIONS"
_DIRECT, _MODAL = "CASE - DIRECT HISTORY", "CASE - MODAL HISTORY"
_DAMPING, _OLDER_DAMPING = f"{_DIRECT} 3 - VISCOUS PROPORTIONAL DAMPING", f"{_DIRECT} 3 - PROPORTIONAL DAMPING"
_KINDS = {"nonlinear": "NonDirHist", "modal": "LinModHist"}
_TITLE = re.compile(r'\s*TABLE:\s*"([^"]*)"', re.IGNORECASE)
_FIELD = re.compile(r'([^\s=]+)=(?:"([^"]*)"|(\S*))')
_MARK = re.compile(r'"[^"]*"|(?<!Version)=-?\d+([.,])\d+(?:E[-+]?\d+)?(?!\S)', re.IGNORECASE)
_OLDEST_COMPARED_RELEASE = 23
_FIRST_WITH_VISCOUS_TABLE = 20


def function_rows(trace: Trace, unit: str, decimal_mark: str = ".") -> list[str]:
    written = rows(trace.timed(unit), f"   Name={trace.name} Time={TIME} Value={VALUE}")
    return written.replace(".", decimal_mark).splitlines()


def case_tables(
    cases: Sequence[LoadCase], settings: CaseSettings, damping_table: str = _DAMPING
) -> dict[str, list[str]]:
    """The rows that define the cases, by their tables' titles."""
    tables: dict[str, list[str]] = {}
    for case in cases:
        for title, fields in _case_rows(case, settings, damping_table):
            written = (f"{key}={_value(value, settings)}" for key, value in ({"Case": case.name} | fields).items())
            tables.setdefault(title, []).append("   " + "   ".join(written))
    return tables


def title_line(title: str) -> str:
    return f'TABLE:  "{title}"'


def _case_rows(
    case: LoadCase, settings: CaseSettings, damping_table: str
) -> Iterator[tuple[str, dict[str, str | float]]]:
    is_modal = settings.kind == "modal"
    family = _MODAL if is_modal else _DIRECT
    modes = {"ModalCase": settings.modal_case or "MODAL"} if is_modal else {}
    start = {"Type": _KINDS[settings.kind], "InitialCond": settings.initial_case or "Zero"}
    yield _CASES, {**start, **modes, "DesTypeOpt": "Prog Det", "DesignType": "Quake", "RunCase": "Yes"}
    steps: dict[str, str | float] = {"OutSteps": case.steps, "StepSize": case.step_s}
    yield f"{family} 1 - GENERAL", {"HistoryType": "Transient", **steps, "ConstDamp": DAMPING} if is_modal else steps
    for trace in case.traces:
        load = {"LoadType": "Accel", "LoadName": f"Accel {AXES[trace.direction]}", "Function": trace.name}
        scale = {"TransAccSF": settings.factor, "TimeFactor": 1, "ArrivalTime": 0}
        yield f"{family} 2 - LOAD ASSIGNMENTS", {**load, **scale, "CoordSys": "GLOBAL", "Angle": 0}
    if is_modal:
        return
    (short, long), (mass, stiffness) = settings.damped_periods, settings.rayleigh
    periods = {"Period1": long, "Damping1": DAMPING, "Period2": short, "Damping2": DAMPING}
    yield damping_table, {"SpecifyType": "Period", "MassCoeff": mass, "StiffCoeff": stiffness, **periods}
    method = {"Gamma": 0.5, "Beta": 0.25, "Alpha": 0}
    yield f"{_DIRECT} 4 - INTEGRATION PARAMETERS", {"IntMethod": "HilberHughesTaylor", **method}
    if settings.geometry:
        yield f"{_DIRECT} 5 - NONLINEAR PARAMETERS", {"GeoNonLin": settings.geometry}


def _value(value: str | float, settings: CaseSettings) -> str:
    if not isinstance(value, str):
        return settings.number(value)
    return value if re.fullmatch(r"\w[\w-]*", value, re.ASCII) else f'"{value}"'


def is_s2k(text: ModelText) -> bool:
    return any(map(_TITLE.match, text.lines[:200]))


@dataclass
class _Table:
    """The numbers of its first row's line, and of the line after its last."""

    start: int
    end: int


class SapModel(Model):
    FORMAT = "sap2000"
    SUFFIX = ".s2k"
    KINDS: ClassVar[dict[str, str]] = _KINDS

    def __init__(self, text: ModelText) -> None:
        super().__init__(text)
        self._tables: dict[str, _Table] = {}
        self._end = len(text.lines)
        table, marks = _Table(0, 0), []
        for number, line in enumerate(text.lines):
            if title := _TITLE.match(line):
                table = self._tables[title[1].upper()] = _Table(number + 1, number + 1)
            elif line.strip().upper() == END:
                self._end = number
                break
            elif line.strip():
                table.end = number + 1
                marks += _MARK.findall(line) if self._tables else []
        self.decimal_mark = decimal_mark_of(marks)
        self._read_control()
        self._read_cases()
        self._points: dict[str, list[tuple[float, float]]] = {}
        for row in self._rows("FUNCTION - "):
            point = (number_of(row.get("Time")), number_of(row.get("Value")))
            self._points.setdefault(row.get("Name", "").lower(), []).append(point)

    def _rows(self, title_start: str) -> Iterator[dict[str, str]]:
        for title, table in self._tables.items():
            if title.startswith(title_start):
                joined = re.sub(r" _[ \t]*[\r\n]+", " ", "".join(self.text.lines[table.start : table.end]))
                for line in filter(str.strip, re.split(r"[\r\n]+", joined)):
                    yield {key: quoted or bare for key, quoted, bare in _FIELD.findall(line)}

    def _read_control(self) -> None:
        control: Mapping[str, str] = next(self._rows("PROGRAM CONTROL"), {})
        program, version = control.get("ProgramName", "SAP2000"), control.get("Version", "")
        if program.upper() != "SAP2000" or "ANALYSIS CASE DEFINITIONS" in self._tables:
            raise InputError(
                "{name} is from {program} {version}, which defines load cases in another way. Export it from SAP2000 "
                "12 or later, or leave out {--model} and follow README.txt.",
                "{name} được xuất từ {program} {version}, vốn khai báo trường hợp tải theo cách khác. Hãy xuất từ "
                "SAP2000 12 trở lên, hoặc bỏ {--model} và làm theo README.txt.",
                name=self.text.name,
                program=program,
                version=version,
            )
        release = number_of(version.split(".")[0])
        self.is_compared_release = release >= _OLDEST_COMPARED_RELEASE
        is_older = _DAMPING not in self._tables and release < _FIRST_WITH_VISCOUS_TABLE
        self._damping_table = _OLDER_DAMPING if is_older or _OLDER_DAMPING in self._tables else _DAMPING
        if any(row.get("UnitsCurr") == "No" for row in self._rows("DATABASE FORMAT TYPES")):
            raise InputError(
                "{name} gives each quantity a unit of its own. Export it again with the current consistent units.",
                "{name} dùng đơn vị riêng cho từng đại lượng. Hãy xuất lại với hệ đơn vị thống nhất hiện hành.",
                name=self.text.name,
            )
        self.length_unit = [*re.split(r"\s*[,;]\s*", control.get("CurrUnits", "")), ""][1].lower()
        self.require_length_unit()

    def _read_cases(self) -> None:
        for row in self._rows(_CASES):
            case = self.case_named(row.get("Case", ""))
            case.kind, case.initial_case = row.get("Type", ""), row.get("InitialCond", "")
        for row in self._rows("COMBINATION DEFINITIONS"):
            self.case_named(row.get("ComboName", ""))
        for row in self._rows("CASE - "):
            case = self.case_named(row.get("Case", ""))
            case.geometry = row.get("GeoNonLin", case.geometry)
            if "OutSteps" in row:
                case.steps, case.step_s = number_of(row["OutSteps"]), number_of(row.get("StepSize"))
            if "Function" in row:
                axis = row.get("LoadName", "").removeprefix("Accel ")
                case.loads.append((axis, row["Function"], number_of(row.get("TransAccSF"))))

    def is_modal(self, case: ExistingCase) -> bool:
        return case.kind == "LinModal"

    def is_nonlinear(self, case: ExistingCase) -> bool:
        return case.kind == "NonStatic"

    def has_function(self, trace: Trace, settings: CaseSettings) -> bool | None:
        if (points := self._points.get(trace.name.lower())) is None:
            return None
        found, wanted = np.ravel(points), trace.timed(settings.unit)
        return found.size == wanted.size and np.allclose(found, wanted, rtol=1e-5, atol=1e-9)

    def additions(
        self, traces: Sequence[Trace], cases: Sequence[LoadCase], settings: CaseSettings
    ) -> dict[int, list[str]]:
        points = [row for trace in traces for row in function_rows(trace, settings.unit, self.decimal_mark)]
        tables = {FUNCTIONS: points} | case_tables(cases, settings, self._damping_table)
        added: dict[int, list[str]] = {}
        # Rows first: the last table's may go at the very place where the new tables begin.
        for title in sorted(tables, key=lambda title: title not in self._tables):
            if title in self._tables:
                added.setdefault(self._tables[title].end, []).extend(tables[title])
            elif tables[title]:
                added.setdefault(self._end, []).extend([title_line(title), *tables[title], " "])
        return added
