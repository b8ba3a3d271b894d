"""ETABS's text model (.e2k, .$et): its functions and load cases, read and written."""

import math
import re
from collections.abc import Sequence
from typing import ClassVar

from catalog.formats.export.layout import Trace
from catalog.formats.export.load_cases import AXES, DAMPING, CaseSettings, LoadCase
from catalog.formats.export.model_file import ExistingCase, Model, ModelText, decimal_mark_of, number_of
from engine.errors import InputError

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_MARK = re.compile(r'"[^"]*"|(?<!\S)-?\d+([.,])\d+(?:E[-+]?\d+)?(?!\S)', re.IGNORECASE)
_KEYWORD = re.compile(r"\s*(PROGRAM|UNITS|FUNCTION|LOADCASE|COMBO)\s", re.IGNORECASE)
_OLDEST_RELEASE = 13  # ETABS 2013; release 9 defines time histories in another way
_KINDS = {"nonlinear": "Nonlinear Direct Integration History", "modal": "Linear Modal History"}


def function_lines(trace: Trace, decimal_mark: str = ".") -> list[str]:
    start, step = f'  FUNCTION "{trace.name}"', trace.step.replace(".", decimal_mark)
    return [
        f'{start} FUNCTYPE "HISTORY" FILE "{trace.name}.txt" DATATYPE "EQUAL" DT {step}',
        f'{start} HEADERLINES 1 POINTSPERLINE 1 FORMAT "FREE"',
    ]


def case_lines(case: LoadCase, settings: CaseSettings) -> list[str]:
    number, damping = settings.number, settings.number(DAMPING)
    loads = [f'ACCEL "{AXES[each.direction]}" FUNC "{each.name}" SF {number(settings.factor)}' for each in case.traces]
    steps = f"NUMBEROUTPUTSTEPS {case.steps} OUTPUTSTEPSIZE {number(case.step_s)}"
    if settings.kind == "modal":
        start = f'MODALCASE "{settings.modal_case or "Modal"}"'
        rest = [steps, f'MODALDAMPTYPE "Constant" CONSTDAMP {damping}']
    else:
        short, long = map(number, settings.damped_periods)
        start = f'INITCOND "{settings.initial_case or "NONE"}" MASSSOURCE "Previous"'
        rest = [
            f'NLGEOMTYPE "{settings.geometry}" {steps}' if settings.geometry else steps,
            f'PRODAMPTYPE "Period" T1 {long} DAMP1 {damping} T2 {short} DAMP2 {damping}',
            'MODALDAMPTYPE "None"',
            f'TIMEINTTYPE "Newmark" GAMMA {number(0.5)} BETA {number(0.25)}',
        ]
    return [f'  LOADCASE "{case.name}" {line}' for line in (f'TYPE "{_KINDS[settings.kind]}" {start}', *loads, *rest)]


def is_e2k(text: ModelText) -> bool:
    return any(re.match(r'\s*(\$ CONTROLS|PROGRAM\s+"?ETABS)', line, re.IGNORECASE) for line in text.lines[:200])


class EtabsModel(Model):
    FORMAT = "etabs"
    SUFFIX = ".e2k"
    KINDS: ClassVar[dict[str, str]] = _KINDS

    def __init__(self, text: ModelText) -> None:
        super().__init__(text)
        self._functions: dict[str, dict[str, str]] = {}
        self._sections: dict[str, int] = {}
        self._after_last: dict[str, int] = {}
        self._end = len(text.lines)
        marks = []
        for number, line in enumerate(text.lines):
            title = line.strip().upper()
            # The log that closes a file is free text.
            if title in ("$ LOG", "END", "$ END OF MODEL FILE") or title.startswith("STARTCOMMENTS"):
                self._end = number
                break
            if title.startswith("$"):
                self._sections.setdefault(title, number)
                continue
            marks += _MARK.findall(line)
            if keyword := _KEYWORD.match(line):
                self._after_last[keyword[1].upper()] = number + 1
                self._read(keyword[1].upper(), _words(line[keyword.end() :]))
        self.decimal_mark = decimal_mark_of(marks)
        self.require_length_unit()

    def _read(self, keyword: str, words: list[str]) -> None:
        if len(words) < 2:
            return
        given = _values(words)
        if keyword == "UNITS":
            self.length_unit = words[1].lower()
        elif keyword == "PROGRAM":
            self._require_release(given.get("VERSION", ""))
        elif keyword == "FUNCTION":
            self._functions.setdefault(words[0].lower(), {}).update(given)
        elif keyword == "COMBO":
            self.case_named(words[0])
        else:
            case = self.case_named(words[0])
            case.kind = case.kind or given.get("TYPE", "")
            case.initial_case = given.get("INITCOND", case.initial_case)
            case.geometry = given.get("NLGEOMTYPE", case.geometry)
            if "NUMBEROUTPUTSTEPS" in given:
                case.steps, case.step_s = number_of(given["NUMBEROUTPUTSTEPS"]), number_of(given.get("OUTPUTSTEPSIZE"))
            if "ACCEL" in given:
                case.loads.append((given["ACCEL"], given.get("FUNC", ""), number_of(given.get("SF"))))

    def _require_release(self, version: str) -> None:
        if number_of(version.split(".")[0]) < _OLDEST_RELEASE:
            raise InputError(
                "{name} is from ETABS {version}, which defines load cases in another way. Export it from ETABS 2013 or "
                "later, or leave out {--model} and follow README.txt.",
                "{name} được xuất từ ETABS {version}, phiên bản khai báo trường hợp tải theo cách khác. Hãy xuất từ "
                "ETABS 2013 trở lên, hoặc bỏ {--model} và làm theo README.txt.",
                name=self.text.name,
                version=version,
            )

    def is_modal(self, case: ExistingCase) -> bool:
        return case.kind.startswith("Modal")

    def is_nonlinear(self, case: ExistingCase) -> bool:
        return case.kind.startswith(("Nonlinear Static", "Nonlinear Staged"))

    def has_function(self, trace: Trace, settings: CaseSettings) -> bool | None:
        """One that reads a file in another folder may hold any values, so it is not the same."""
        if (found := self._functions.get(trace.name.lower())) is None:
            return None
        wanted = {"FILE": f"{trace.name}.txt", "DATATYPE": "EQUAL", "HEADERLINES": "1", "POINTSPERLINE": "1"}
        return wanted.items() <= found.items() and math.isclose(number_of(found.get("DT")), trace.motion.dt)

    def additions(
        self, traces: Sequence[Trace], cases: Sequence[LoadCase], settings: CaseSettings
    ) -> dict[int, list[str]]:
        functions = [line for trace in traces for line in function_lines(trace, self.decimal_mark)]
        loads = [line for case in cases for line in case_lines(case, settings)]
        added: dict[int, list[str]] = {}
        for keyword, title, lines, following in (
            ("FUNCTION", "$ FUNCTIONS", functions, ("$ LOAD CASES", "$ LOAD COMBINATIONS")),
            ("LOADCASE", "$ LOAD CASES", loads, ("$ LOAD COMBINATIONS",)),
        ):
            if keyword in self._after_last or title in self._sections:
                place = self._after_last.get(keyword) or self._sections[title] + 1
            else:
                place = next((self._sections[each] for each in following if each in self._sections), self._end)
                lines = lines and [title, *lines, ""]
            added.setdefault(place, []).extend(lines)
        return added


def _words(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(line)]


def _values(words: list[str]) -> dict[str, str]:
    """After its name, a line has keywords and their values in turn."""
    return {keyword.upper(): value for keyword, value in zip(words[1::2], words[2::2], strict=False)}
