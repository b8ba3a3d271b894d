"""The options and the last steps of every command that writes a suite."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, TypeVar, cast

from app.cli.common.console import print_json, say
from app.cli.common.options import AsJson, Overwrite, option
from app.cli.common.parsing import parse_choices, parse_numbers
from app.cli.common.suite_printing import print_suite, print_warnings
from engine.errors import InputError
from engine.text import Language

if TYPE_CHECKING:
    from app.values.suites.suite import Suite
    from app.workflows.suites.delivery import Delivery

Word = TypeVar("Word", Literal["finest"], Literal["longest"])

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
                "--format and the export options need --out DIR.", "Các tùy chọn xuất tệp cần có thư mục --out."
            )
        if self.saved_as:
            from app.workflows.catalogs import open_catalog
            from app.workflows.suites.saved_suites import require_free_name

            require_free_name(open_catalog(catalog), *self.saved_as)

    def deliver(self, suite: "Suite", out: Path | None, catalog: Path | None) -> "Suite":
        """Write, save and print; return the suite as it was written."""
        from app.values.suites.suite_files import suite_document
        from app.workflows.suites.delivery import write_suite

        done = []
        if out is not None:
            suite = write_suite(suite, out, self.delivery, overwrite=self.overwrite)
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
    )
    return Output(delivery, overwrite, None if save is None else parse_saved_name(save), as_json)


def parse_seconds(name: str, written: str | None, word: Word) -> float | Word | None:
    if written is None:
        return None
    return word if written.strip().lower() == word else parse_numbers(name, written, f"S or {word}")[0]
