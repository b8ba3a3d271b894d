"""The options and the last steps of every command that writes a suite."""

import datetime
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, TypeVar, cast

from app.cli.common.console import print_json, say
from app.cli.common.options import AsJson, Overwrite, option
from app.cli.common.parsing import parse_choices, parse_numbers
from app.cli.common.suite_printing import print_suite, print_warnings
from app.values.suites.title_block import TitleBlock
from engine.errors import InputError
from engine.text import Language

if TYPE_CHECKING:
    from app.values.suites.suite import Suite
    from app.workflows.suites.delivery import Delivery
    from catalog.formats.export.load_cases import CaseType

Word = TypeVar("Word", Literal["finest"], Literal["longest"])

_CASES = "Load cases for ETABS and SAP2000"
_FORMATS = "etabs, sap2000, plaxis, midas, opensees, abaqus, deepsoil, at2, csv or xlsx; may be repeated."


@dataclass(frozen=True)
class Output:
    """Where a suite goes. Call `require_ready` before the work and `deliver` after it."""

    delivery: "Delivery"
    overwrite: bool
    saved_as: tuple[str, str] | None
    as_json: bool

    def require_ready(self, out: Path | None, catalog: Path | None) -> None:
        from app.workflows.suites.delivery import Delivery, require_destination

        if out is not None:
            require_destination(out, self.overwrite)
        elif replace(self.delivery, language="vi", report=True) != Delivery():
            raise InputError(
                "--format and the options of the report and the exports need --out DIR.",
                "Các tùy chọn xuất tệp cần có thư mục --out.",
            )
        if self.saved_as:
            from app.workflows.catalogs import open_catalog
            from app.workflows.suites.saved_suites import require_free_name

            require_free_name(open_catalog(catalog), *self.saved_as)

    def titled(self, known: TitleBlock) -> "Output":
        """With the project, the building and the suite's name from `known`, where none was given.

        A date and those who sign belong to one issue of a report, so they are never carried over.
        """
        given = self.delivery.title_block
        names = {
            name: getattr(given, name) or getattr(known, name).strip() for name in ("project", "building", "suite")
        }
        return replace(self, delivery=replace(self.delivery, title_block=replace(given, **names)))

    def deliver(self, suite: "Suite", out: Path | None, catalog: Path | None) -> "Suite":
        """Write, save and print; return the suite as it was written."""
        from app.values.suites.suite_files import suite_document
        from app.workflows.suites.delivery import write_suite

        done = []
        if out is not None:
            project, name = self.saved_as or ("", "")
            delivery = self.titled(TitleBlock(project, suite=name)).delivery if self.saved_as else self.delivery
            suite = write_suite(suite, out, delivery, overwrite=self.overwrite)
            done.append(f"Written to {out}")
        if self.saved_as:
            from app.workflows.catalogs import open_catalog
            from app.workflows.suites.saved_suites import save_suite

            done.append(f"Saved as {save_suite(open_catalog(catalog), suite, *self.saved_as).reference}")
        if self.as_json:
            print_json(suite_document(suite))
            print_warnings(suite)
        else:
            print_suite(suite)
            for line in done:
                say(line)
        return suite


def parse_saved_name(written: str) -> tuple[str, str]:
    project, slash, name = written.partition("/")
    if not slash:
        raise InputError(
            "A suite is saved as PROJECT/NAME, not “{written}”.",
            "Bộ giản đồ được lưu dưới dạng DỰ ÁN/TÊN, không thể là “{written}”.",
            written=written,
        )
    return project, name


def output_options(
    formats: Annotated[list[str] | None, option("Output", "--format", "NAME", _FORMATS)] = None,
    export_unit: Annotated[
        str | None, option("Output", "--export-unit", "UNIT", "g, m/s2, cm/s2 or mm/s2; else the program's usual one.")
    ] = None,
    export_dt: Annotated[
        str | None, option("Output", "--export-dt", "S|finest", "One time step for all; the suite is checked again.")
    ] = None,
    export_length: Annotated[
        str | None, option("Output", "--export-length", "S|longest", "Pad all series with zeros to one length.")
    ] = None,
    velocity_displacement: Annotated[
        bool, option("Output", "--velocity-displacement", None, "Also write ground velocity and displacement.")
    ] = False,
    lang: Annotated[str, option("Output", "--lang", "vi|en", "Of the report and the notes; vi unless given.")] = "vi",
    no_report: Annotated[bool, option("Output", "--no-report", None, "Skip the reports and the plot.")] = False,
    project: Annotated[str, option("Report", "--project", "TEXT", "For the title block; else that of --save.")] = "",
    building: Annotated[str, option("Report", "--building", "TEXT", "For the title block.")] = "",
    suite_name: Annotated[str, option("Report", "--suite-name", "TEXT", "Likewise; else that of --save.")] = "",
    date: Annotated[str, option("Report", "--date", "DATE", "2026-03-31 or 31/03/2026; today unless given.")] = "",
    prepared_by: Annotated[str, option("Report", "--prepared-by", "NAME", "For the title block and signature.")] = "",
    checked_by: Annotated[str, option("Report", "--checked-by", "NAME", "Likewise.")] = "",
    template: Annotated[Path | None, option("Report", "--template", "FILE", "The office's .docx or .dotx.")] = None,
    model: Annotated[
        Path | None, option(_CASES, "--model", "FILE", "Your .e2k or .s2k: write a copy with the load cases added.")
    ] = None,
    case_type: Annotated[
        str, option(_CASES, "--case-type", "nonlinear|modal", "Direct integration unless given, or linear modal.")
    ] = "nonlinear",
    initial_case: Annotated[str, option(_CASES, "--initial-case", "NAME", "The nonlinear case to start from.")] = "",
    case_prefix: Annotated[str, option(_CASES, "--case-prefix", "TEXT", "Put before GM1, GM1X and the rest.")] = "",
    overwrite: Overwrite = False,
    save: Annotated[str | None, option("Output", "--save", "PROJECT/NAME", "Also keep it in the catalog.")] = None,
    as_json: AsJson = False,
) -> Output:
    from app.workflows.suites.delivery import Delivery

    delivery = Delivery(
        formats=tuple(name.lower() for name in parse_choices(formats)),
        unit=export_unit,
        step_s=parse_seconds("--export-dt", export_dt, "finest"),
        length_s=parse_seconds("--export-length", export_length, "longest"),
        velocity_displacement=velocity_displacement,
        language=cast(Language, lang.lower()),
        report=not no_report,
        title_block=TitleBlock(project, building, suite_name, _parse_date(date), prepared_by, checked_by),
        template=template,
        model=model,
        case_type=cast("CaseType", case_type.lower()),
        initial_case=initial_case,
        case_prefix=case_prefix,
    )
    return Output(delivery, overwrite, None if save is None else parse_saved_name(save), as_json)


def _parse_date(written: str) -> datetime.date | None:
    """Year first, or day first as in Vietnam."""
    if not written.strip():
        return None
    for layout in ("%Y/%m/%d", "%d/%m/%Y"):
        with suppress(ValueError):
            return datetime.datetime.strptime(re.sub(r"[-.]", "/", written.strip()), layout).date()
    raise InputError(
        "--date must be like 2026-03-31 or 31/03/2026, not “{written}”.",
        "--date phải có dạng 2026-03-31 hoặc 31/03/2026, không thể là “{written}”.",
        written=written,
    )


def parse_seconds(name: str, written: str | None, word: Word) -> float | Word | None:
    if written is None:
        return None
    return word if written.strip().lower() == word else parse_numbers(name, written, f"S or {word}")[0]
