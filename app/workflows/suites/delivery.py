"""Everything that is handed over with a suite, as a folder or a zip."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, get_args

from app.report.export_notes import export_note, index_table, integrals_note
from app.report.readings import components_of
from app.values.suites.suite import Suite
from app.values.suites.suite_files import suite_files
from app.workflows.output_folder import require_writable, write_folder, zipped
from app.workflows.suites.retiming import retimed
from catalog.formats.export.integrals import integral_files
from catalog.formats.export.layout import ANY_UNIT
from catalog.formats.export.programs import PROGRAMS
from engine.errors import InputError, require_one_of, require_within
from engine.text import Language
from engine.units import ACCELERATION_UNITS

FORMATS = {name: program.title for name, program in PROGRAMS.items()}
"""Each format's name, with its program's."""

STEP_BOUNDS_S = (0.0001, 0.1)
LENGTH_BOUNDS_S = (0.1, 3600.0)
_NOTE = "README.txt"


@dataclass(frozen=True)
class Delivery:
    """What to write beside the series and suite.json.

    Each of `formats` gets a subfolder, in `unit` or else in its program's customary one. `step_s` and `length_s` put
    all series on one time step and pad them to one length. `report` covers both reports and the plot of spectra.
    """

    formats: tuple[str, ...] = ()
    unit: str | None = None
    step_s: float | Literal["finest"] | None = None
    length_s: float | Literal["longest"] | None = None
    velocity_displacement: bool = False
    language: Language = "vi"
    report: bool = True

    def __post_init__(self) -> None:
        for name in self.formats:
            require_one_of("--format", name, tuple(FORMATS))
        require_one_of("--lang", self.language, get_args(Language))
        if self.step_s is not None and self.step_s != "finest":
            require_within("--export-dt", self.step_s, *STEP_BOUNDS_S, "s")
        if self.length_s is not None and self.length_s != "longest":
            require_within("--export-length", self.length_s, *LENGTH_BOUNDS_S, "s")
        if self.unit is not None:
            object.__setattr__(self, "unit", self._usable_unit(self.unit))

    def _usable_unit(self, written: str) -> str:
        unit = written.strip().lower().replace("²", "2").replace("^", "")
        require_one_of("--export-unit", unit, tuple(ACCELERATION_UNITS))
        unit = unit if unit in ANY_UNIT else "cm/s2"
        if unit != "g" and not self.formats and not self.velocity_displacement:
            raise InputError(
                "--export-unit goes with --format: the suite's own series are always in g.",
                "Đơn vị xuất chỉ dùng khi có chọn định dạng: các tệp gốc của bộ giản đồ luôn theo g.",
            )
        if fixed := [FORMATS[name] for name in self.formats if unit not in PROGRAMS[name].units]:
            raise InputError(
                "{programs}: this format is always in g. Leave out the unit {unit}, or export it separately.",
                "{programs}: định dạng này luôn theo g. Hãy bỏ đơn vị {unit}, hoặc xuất riêng định dạng này.",
                programs=", ".join(fixed),
                unit=unit,
            )
        return unit


def delivery_files(suite: Suite, delivery: Delivery) -> tuple[Suite, dict[str, bytes]]:
    """The suite as it is delivered, and its files by their relative names."""
    suite, _ = retimed(suite, delivery.step_s, delivery.length_s)
    files = suite_files(suite)
    if delivery.report:
        from app.report.calculation.report import report_files

        files |= report_files(suite, files, delivery.language)
    return suite, files | _exports(suite, delivery)


def write_suite(suite: Suite, out: Path | str, delivery: Delivery | None = None, *, overwrite: bool = False) -> Suite:
    """Write a folder, or a new archive where `out` ends in .zip. Return the suite as it was written."""
    out = Path(out)
    require_destination(out, overwrite)
    suite, files = delivery_files(suite, delivery or Delivery())
    if _is_archive(out):
        _write_new_file(out, zipped(files))
    else:
        write_folder(out, files, overwrite)
    return suite


def suite_zip(suite: Suite, delivery: Delivery | None = None) -> tuple[Suite, bytes]:
    """The suite as it was written, and the archive."""
    suite, files = delivery_files(suite, delivery or Delivery())
    return suite, zipped(files)


def require_destination(out: Path, overwrite: bool = False) -> None:
    """Refuse, before any work is done, what `write_suite` would refuse."""
    if _is_archive(out) and out.exists():
        raise InputError(
            "--out {path} exists, and an archive is never overwritten: choose another name.",
            "Tệp {path} đã có và tệp nén không bao giờ bị ghi đè: hãy chọn tên khác.",
            path=out,
        )
    require_writable(out, overwrite)


def _is_archive(out: Path) -> bool:
    return out.suffix.lower() == ".zip" and not out.is_dir()


def _write_new_file(path: Path, content: bytes) -> None:
    created = False
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            created = True
            file.write(content)
    except OSError as error:
        if created:
            path.unlink()
        raise InputError(
            "Cannot write {path}: {cause}.", "Không ghi được tệp {path}: {cause}.", path=path, cause=error
        ) from error


def _exports(suite: Suite, delivery: Delivery) -> dict[str, bytes]:
    traces, folders, files = [each.trace for each in components_of(suite)], {}, {}
    for name in dict.fromkeys(delivery.formats):
        program = PROGRAMS[name]
        unit = delivery.unit or program.units[0]
        folders[name] = program.write(traces, unit) | {_NOTE: export_note(suite, program, unit, delivery.language)}
    if delivery.velocity_displacement:
        note = integrals_note(suite, delivery.language)
        folders["velocity_displacement"] = integral_files(traces, delivery.unit) | {_NOTE: note}
    for kind in ("csv", "xlsx"):
        if kind in delivery.formats:
            from catalog.formats.sheets.sheet import write_sheet

            files[f"records.{kind}"] = write_sheet(*index_table(suite, delivery.language), kind)
    return files | {f"{folder}/{name}": content for folder, held in folders.items() for name, content in held.items()}
