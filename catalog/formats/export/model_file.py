"""An engineer's model as ETABS or SAP2000 exports it, to which lines are added and in which nothing is changed."""

import codecs
import math
import re
import unicodedata
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar

from catalog.formats.export.layout import Trace
from catalog.formats.export.load_cases import AXES, METRES, CaseSettings, CaseType, LoadCase, load_cases
from engine.errors import InputError

_WIDE = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_CODE_PAGES = ("utf-8", "cp1258", "cp1252")
_ROUNDING = 1e-6  # the programs write a model out again with seven digits


class ModelText:
    """A file's lines with their ends. An 8-bit file is held as Latin-1, which gives back the bytes of any code page."""

    def __init__(self, name: str, content: bytes) -> None:
        self.name = name
        marks = (*_WIDE, codecs.BOM_UTF8)
        self._mark = next((mark for mark in marks if content.startswith(mark)), b"")
        self._encoding = _WIDE.get(self._mark, "latin-1")
        try:
            written = content[len(self._mark) :].decode(self._encoding, "surrogatepass")
        except UnicodeDecodeError:
            written = ""
        self.lines: list[str] = re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", written)
        ends = Counter(line[len(line.rstrip("\r\n")) :] for line in self.lines[:1000])
        self._line_end = next((end for end, _ in ends.most_common() if end), "\r\n")

    def spellings(self, name: str) -> list[str]:
        """What a name in the file may read as, the likeliest first: the file does not state its code page."""
        if self._encoding != "latin-1":
            return [unicodedata.normalize("NFC", name)]
        readings = (name.encode("latin-1").decode(page, "replace") for page in _CODE_PAGES)
        return sorted((unicodedata.normalize("NFC", each) for each in readings), key=lambda each: "\ufffd" in each)

    def with_lines(self, added: Mapping[int, Sequence[str]]) -> bytes:
        """The file with lines put before those numbered, from 0."""
        lines = [*self.lines, ""]
        for number, new in added.items():
            if not new:
                continue
            is_open = number > 0 and not self.lines[number - 1].endswith(("\r", "\n"))
            lines[number] = self._line_end * is_open + self._line_end.join([*new, lines[number]])
        return self._mark + "".join(lines).encode(self._encoding, "surrogatepass")


@dataclass
class ExistingCase:
    """A load case, or a combination, of the model. `loads` are its ground accelerations: axis, function and factor."""

    name: str
    kind: str = ""
    initial_case: str = ""
    geometry: str = ""
    loads: list[tuple[str, str, float]] = field(default_factory=list)
    steps: float = 0.0
    step_s: float = 0.0


class Model(ABC):
    """`cases` are keyed by their names in lower case, since the programs do not tell the two cases apart."""

    FORMAT: ClassVar[str]
    SUFFIX: ClassVar[str]
    KINDS: ClassVar[Mapping[str, str]]
    """The program's names for the two types of load case."""

    def __init__(self, text: ModelText) -> None:
        self.text = text
        self.cases: dict[str, ExistingCase] = {}
        self.length_unit = ""
        self.decimal_mark = "."
        self.is_compared_release = True
        """Whether the lines to add were compared with files of such a release."""

    @abstractmethod
    def is_modal(self, case: ExistingCase) -> bool: ...

    @abstractmethod
    def is_nonlinear(self, case: ExistingCase) -> bool: ...

    @abstractmethod
    def has_function(self, trace: Trace, settings: CaseSettings) -> bool | None:
        """Whether the function of that name is this very one; None where there is none."""

    @abstractmethod
    def additions(
        self, traces: Sequence[Trace], cases: Sequence[LoadCase], settings: CaseSettings
    ) -> dict[int, list[str]]:
        """The lines that define these, by the number of the line that they go before."""

    def case_named(self, name: str) -> ExistingCase:
        return self.cases.setdefault(name.lower(), ExistingCase(name))

    def require_length_unit(self) -> None:
        if self.length_unit not in METRES:
            raise InputError(
                "{name} states no known unit of length, so the factor of its load cases cannot be set. Export the "
                "whole model from its program again.",
                "{name} không ghi đơn vị dài nhận biết được nên không xác định được hệ số của trường hợp tải. Hãy xuất "
                "lại toàn bộ mô hình từ phần mềm.",
                name=self.text.name,
            )

    def case_to_follow(self, kind: CaseType, initial_case: str) -> ExistingCase | None:
        """The model's modal case, or the nonlinear case named, that new cases of this kind refer to."""
        if kind == "modal":
            return self._modal_case()
        return self._nonlinear_case(initial_case) if initial_case else None

    def fitted(self, settings: CaseSettings) -> CaseSettings:
        """The settings in this model's unit and decimal mark, and with its own name for the case they refer to."""
        settings = replace(settings, length_unit=self.length_unit, decimal_mark=self.decimal_mark)
        if (case := self.case_to_follow(settings.kind, settings.initial_case)) is None:
            return settings
        if settings.kind == "modal":
            return replace(settings, modal_case=case.name)
        return replace(settings, initial_case=case.name, geometry=case.geometry)

    def with_suite(self, traces: Sequence[Trace], settings: CaseSettings) -> bytes:
        """The file with the functions and cases that it lacks. `settings` are those that `fitted` gave."""
        functions = {trace.name: self.has_function(trace, settings) for trace in traces}
        cases = {case.name: self._has_case(case, settings) for case in load_cases(traces)}
        if taken := [name for name, is_same in (cases | functions).items() if is_same is False]:
            raise InputError(
                "{name} already has {taken}, defined otherwise, and nothing in a model is ever replaced. Delete them "
                "in the program, or name the new ones apart with {--case-prefix}.",
                "{name} đã có {taken} với nội dung khác, và giatoc không bao giờ thay thế nội dung của mô hình. Hãy "
                "xóa chúng trong phần mềm, hoặc đặt tên khác cho phần thêm mới bằng {--case-prefix}.",
                name=self.text.name,
                taken=", ".join(taken[:6] + ["…"] * (len(taken) > 6)),
            )
        new_traces = [trace for trace in traces if not functions[trace.name]]
        new_cases = [case for case in load_cases(traces) if not cases[case.name]]
        return self.text.with_lines(self.additions(new_traces, new_cases, settings))

    def _has_case(self, case: LoadCase, settings: CaseSettings) -> bool | None:
        """The engineer may have changed its damping or its solver since: it is the same if it applies the same."""
        if (found := self.cases.get(case.name.lower())) is None:
            return None
        wanted = sorted((AXES[trace.direction], trace.name.lower()) for trace in case.traces)
        return (
            found.kind == self.KINDS[settings.kind]
            and settings.initial_case in ("", found.initial_case)
            and sorted((axis, function.lower()) for axis, function, _ in found.loads) == wanted
            and all(math.isclose(factor, settings.factor, rel_tol=_ROUNDING) for *_, factor in found.loads)
            and found.steps * found.step_s >= case.steps * case.step_s * (1 - _ROUNDING)
        )

    def _modal_case(self) -> ExistingCase:
        for case in filter(self.is_modal, self.cases.values()):
            return case
        raise InputError(
            "{name} has no modal case, which a modal time history needs: define one, or leave out {--case-type}.",
            "{name} chưa có trường hợp tải Modal, vốn cần cho phân tích theo dạng dao động: hãy khai báo thêm, hoặc "
            "bỏ {--case-type}.",
            name=self.text.name,
        )

    def _nonlinear_case(self, typed: str) -> ExistingCase:
        nonlinear = list(filter(self.is_nonlinear, self.cases.values()))
        for case in nonlinear:
            if unicodedata.normalize("NFC", typed).casefold() in map(str.casefold, self.text.spellings(case.name)):
                return case
        raise InputError(
            "{--initial-case}: {name} has no nonlinear static case “{typed}”. It has: {known}.",
            "{--initial-case}: {name} không có trường hợp tải tĩnh phi tuyến “{typed}”. Mô hình đang có: {known}.",
            name=self.text.name,
            typed=typed,
            known=", ".join(self.text.spellings(case.name)[0] for case in nonlinear) or "–",
        )


def decimal_mark_of(marks: Iterable[str]) -> str:
    """The mark that most numbers have. A few names look like numbers too."""
    counts = Counter(marks)
    return "," if counts[","] > counts["."] else "."


def number_of(written: str | None) -> float:
    """With either decimal mark; NaN, which equals nothing, where it is no number."""
    try:
        return float((written or "").replace(",", "."))
    except ValueError:
        return math.nan
