"""The folder for one analysis program: its files, its load cases, and its note."""

from dataclasses import dataclass, replace
from pathlib import PurePath

from app.report.notes.exports import export_note
from app.report.notes.load_cases import case_paragraphs, model_paragraphs
from app.report.readings import components_of
from app.values.suites.suite import Suite
from app.values.suites.suite_files import safe_name
from catalog.formats.export import csi
from catalog.formats.export.layout import Trace
from catalog.formats.export.load_cases import CaseSettings, CaseType
from catalog.formats.export.model_file import Model
from catalog.formats.export.programs import PROGRAMS
from engine.text import Language

NOTE = "README.txt"
FORMATS_WITH_CASES = ("etabs", "sap2000")

_COPY_MARK, _FAILING_MARK = "_giatoc", "_NOT_COMPLIANT"


@dataclass(frozen=True)
class CaseChoices:
    """What the engineer asked of the load cases, and the model to add them to."""

    kind: CaseType
    initial_case: str
    prefix: str
    model: Model | None


def program_files(
    suite: Suite, name: str, unit: str | None, language: Language, cases: CaseChoices
) -> dict[str, bytes]:
    """The files of the format `name`, in `unit` or else in its program's customary one."""
    program = PROGRAMS[name]
    unit = unit or program.units[0]
    if name not in FORMATS_WITH_CASES:
        traces = traces_of(suite)
        return program.write(traces, unit) | {NOTE: export_note(suite, program, traces, unit, language)}
    traces, settings = traces_of(suite, cases.prefix), _settings(suite, unit, cases)
    model = cases.model
    if model is None or name != model.FORMAT:
        files = program.write(traces, unit) | csi.case_fragments(name, traces, settings)
        return files | {NOTE: export_note(suite, program, traces, unit, language, case_paragraphs(settings))}
    settings, copy = model.fitted(settings), _copy_name(suite, model)
    files = csi.value_files(traces, unit, model.decimal_mark) | {copy: model.with_suite(traces, settings)}
    # Without its steps and its decimal mark, which are those of an export by hand.
    program = replace(program, steps=model_paragraphs(model, copy, settings), reads_by_region=False)
    shown = replace(settings, initial_case=model.text.spellings(settings.initial_case)[0])
    return files | {NOTE: export_note(suite, program, traces, unit, language, case_paragraphs(shown))}


def traces_of(suite: Suite, prefix: str = "") -> list[Trace]:
    return [replace(each.trace, prefix=prefix) for each in components_of(suite)]


def _settings(suite: Suite, unit: str, cases: CaseChoices) -> CaseSettings:
    """Damping is set at the ends of the band, so that no period within it is damped more than the target is."""
    basis = suite.basis
    horizontal = [each for each in basis.directions if each != "Z"] or basis.directions
    ends = [end for each in horizontal for end in basis.structure.band(each)]
    return CaseSettings(cases.kind, unit, (min(ends), max(ends)), cases.initial_case)


def _copy_name(suite: Suite, model: Model) -> str:
    stem = PurePath(model.text.name).stem.removesuffix(_FAILING_MARK).removesuffix(_COPY_MARK)
    return safe_name(stem) + _COPY_MARK + _FAILING_MARK * (not suite.compliant) + model.SUFFIX
