"""Everything that is handed over with a suite, as a folder or a zip."""

import datetime
import json
import re
import zipfile
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import Literal, get_args

from app.report.notes.exports import index_table, integrals_note
from app.report.notes.load_cases import CASE_TYPES as CASE_TYPES
from app.values.suites.suite import Suite
from app.values.suites.suite_files import suite_files
from app.values.suites.title_block import TitleBlock
from app.workflows.output_folder import require_writable, write_folder, zipped
from app.workflows.suites.program_files import FORMATS_WITH_CASES, NOTE, CaseChoices, program_files, traces_of
from app.workflows.suites.retiming import retimed
from catalog.formats.common.limits import require_file_size
from catalog.formats.export.csi import read_model
from catalog.formats.export.integrals import integral_files
from catalog.formats.export.layout import ANY_UNIT
from catalog.formats.export.load_cases import CaseType
from catalog.formats.export.programs import PROGRAMS
from engine.errors import InputError, require_one_of, require_within
from engine.text import Language
from engine.units import ACCELERATION_UNITS

FORMATS = {name: program.title for name, program in PROGRAMS.items()}
"""Each format's name, with its program's."""

DELIVERY_FILE = "delivery.json"

STEP_BOUNDS_S = (0.0001, 0.1)
LENGTH_BOUNDS_S = (0.1, 3600.0)
_PLAIN_NAME = re.compile(r"[ !#-~]*")


@dataclass(frozen=True)
class Attachment:
    """A file of the user's, held in memory: a model or a Word template."""

    name: str
    content: bytes

    @classmethod
    def of(cls, given: "Attachment | Path | str") -> "Attachment":
        """The file at a path, or the attachment itself."""
        if isinstance(given, Attachment):
            return given
        path = Path(given)
        try:
            require_file_size(path.stat().st_size)
            return cls(path.name, path.read_bytes())
        except OSError as error:
            raise InputError(
                "Cannot read {path}: {cause}.", "Không đọc được tệp {path}: {cause}.", path=path, cause=error.strerror
            ) from error


@dataclass(frozen=True)
class Delivery:
    """What to write beside the series and suite.json.

    Each of `formats` gets a subfolder, in `unit` or else in its program's customary one. `step_s` and `length_s` put
    all series on one time step and pad them to one length, both in s. `report` covers both reports and the plot of
    spectra. `template` is an office's Word document or template, into which the Word report is written.

    `model` is an ETABS or SAP2000 model in text (.e2k, .s2k), of which a copy is written with the functions and load
    cases added. The cases are of `case_type`, continue from the nonlinear `initial_case`, and have `case_prefix`
    before their names. For example, `Delivery(model="tower.e2k", initial_case="Gravity", language="en")`.
    """

    formats: tuple[str, ...] = ()
    unit: str | None = None
    step_s: float | Literal["finest"] | None = None
    length_s: float | Literal["longest"] | None = None
    velocity_displacement: bool = False
    language: Language = "vi"
    report: bool = True
    title_block: TitleBlock = TitleBlock()  # noqa: RUF009 (it is frozen)
    template: Attachment | Path | str | None = None
    model: Attachment | Path | str | None = None
    case_type: CaseType = "nonlinear"
    initial_case: str = ""
    case_prefix: str = ""

    def __post_init__(self) -> None:
        for name in self.formats:
            require_one_of("--format", name, tuple(FORMATS))
        require_one_of("--lang", self.language, get_args(Language))
        if self.step_s is not None and self.step_s != "finest":
            require_within("--export-dt", self.step_s, *STEP_BOUNDS_S, "s")
        if self.length_s is not None and self.length_s != "longest":
            require_within("--export-length", self.length_s, *LENGTH_BOUNDS_S, "s")
        self._require_cases()
        if self.unit is not None:
            object.__setattr__(self, "unit", self._usable_unit(self.unit))
        if self.template_file is not None:
            from app.report.document.word_template import open_template

            open_template(self.template_file.content)

    @cached_property
    def template_file(self) -> Attachment | None:
        """The template, read once."""
        return None if self.template is None else Attachment.of(self.template)

    @cached_property
    def cases(self) -> CaseChoices:
        """What concerns the load cases, with the model read once."""
        given = None if self.model is None else Attachment.of(self.model)
        model = read_model(given.name, given.content) if given else None
        return CaseChoices(self.case_type, self.initial_case.strip(), self.case_prefix, model)

    @property
    def all_formats(self) -> tuple[str, ...]:
        """Those asked for, and the model's."""
        model = self.cases.model
        return tuple(dict.fromkeys([*self.formats, *([model.FORMAT] if model else [])]))

    def stored(self) -> bytes:
        """As JSON, so that a revised suite can be written alike. The model and the template are not kept."""
        kept = {each.name: getattr(self, each.name) for each in fields(self) if each.name not in ("model", "template")}
        kept |= {"formats": self.all_formats, "title_block": asdict(self.title_block)}
        if not _PLAIN_NAME.fullmatch(self.initial_case):
            del kept["initial_case"]
        return json.dumps(kept, indent=1, default=str).encode("ascii")

    @classmethod
    def from_stored(cls, content: bytes) -> "Delivery":
        """What `stored` wrote."""
        try:
            kept = json.loads(content)
            block = kept["title_block"]
            block["date"] = block["date"] and datetime.date.fromisoformat(block["date"])
            return cls(**kept | {"formats": tuple(kept["formats"]), "title_block": TitleBlock(**block)})
        except (KeyError, TypeError, ValueError) as error:
            raise InputError(
                "{file} cannot be read ({cause}): delete it.",
                "Không đọc được {file} ({cause}): hãy xóa tệp này.",
                file=DELIVERY_FILE,
                cause=error,
            ) from error

    def require_fit(self, suite: Suite) -> None:
        """Refuse a model that uses the suite's names for something else, as writing the suite would."""
        if model := self.cases.model:
            program_files(retimed(suite, self.step_s, self.length_s)[0], model.FORMAT, self.unit, "en", self.cases)

    def _require_cases(self) -> None:
        require_one_of("--case-type", self.case_type, tuple(CASE_TYPES))
        cases = self.cases
        wanted = set(self.all_formats) & set(FORMATS_WITH_CASES)
        if not wanted and (cases.kind != "nonlinear" or cases.initial_case or cases.prefix):
            raise InputError(
                "{--case-type}, {--initial-case} and {--case-prefix} go with {--model}, or with the format of ETABS or "
                "SAP2000.",
                "{--case-type}, {--initial-case} và {--case-prefix} chỉ dùng cùng {--model}, hoặc với định dạng ETABS "
                "hay SAP2000.",
            )
        if not re.fullmatch(r"([A-Za-z][A-Za-z0-9_-]{0,15})?", cases.prefix):
            raise InputError(
                "{--case-prefix} is a letter, then up to 15 letters, digits, - or _, with no diacritics: not “{it}”.",
                "{--case-prefix} gồm một chữ cái, tiếp theo là tối đa 15 chữ cái không dấu, chữ số, - hoặc _; không "
                "thể là “{it}”.",
                it=cases.prefix,
            )
        if cases.initial_case and cases.kind == "modal":
            raise InputError(
                "A linear modal case continues from no other: leave out {--initial-case}.",
                "Trường hợp tải tuyến tính theo dạng dao động không nối tiếp trường hợp khác: hãy bỏ {--initial-case}.",
            )
        if cases.model:
            cases.model.case_to_follow(cases.kind, cases.initial_case)
        # With a model, the name is copied from it. A fragment has only what was typed.
        if wanted - {cases.model and cases.model.FORMAT} and not _PLAIN_NAME.fullmatch(cases.initial_case):
            raise InputError(
                "Without {--model}, {--initial-case} can hold no diacritics or quotation marks: “{it}”.",
                "Khi không có {--model}, {--initial-case} không được chứa chữ có dấu hay dấu nháy kép: “{it}”.",
                it=cases.initial_case,
            )

    def _usable_unit(self, written: str) -> str:
        unit = written.strip().lower().replace("²", "2").replace("^", "")
        require_one_of("--export-unit", unit, tuple(ACCELERATION_UNITS))
        unit = unit if unit in ANY_UNIT else "cm/s2"
        if unit != "g" and not self.all_formats and not self.velocity_displacement:
            raise InputError(
                "{--export-unit} goes with {--format}: the suite's own series are always in g.",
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


def stored_delivery(path: Path) -> Delivery | None:
    """How the suite in this folder or zip was written; None where nothing but its language was chosen."""
    try:
        if _is_archive(path):
            with zipfile.ZipFile(path) as archive:
                require_file_size(archive.getinfo(DELIVERY_FILE).file_size)
                content = archive.read(DELIVERY_FILE)
        else:
            content = ((path if path.is_dir() else path.parent) / DELIVERY_FILE).read_bytes()
    except (KeyError, OSError, zipfile.BadZipFile):
        return None
    return Delivery.from_stored(content)


def delivery_files(suite: Suite, delivery: Delivery) -> tuple[Suite, dict[str, bytes]]:
    """The suite as it is delivered, and its files by their relative names."""
    suite, _ = retimed(suite, delivery.step_s, delivery.length_s)
    files, exports = suite_files(suite), _exports(suite, delivery)
    if (stored := delivery.stored()) != Delivery(language=delivery.language, report=delivery.report).stored():
        files[DELIVERY_FILE] = stored
    if delivery.report:
        from app.report.calculation.report import report_files

        template = delivery.template_file
        files |= report_files(
            suite, files, delivery.language, delivery.title_block, template.content if template else None
        )
    return suite, files | exports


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
    files: dict[str, bytes] = {}
    folders = {
        name: program_files(suite, name, delivery.unit, delivery.language, delivery.cases)
        for name in delivery.all_formats
    }
    if delivery.velocity_displacement:
        note = integrals_note(suite, delivery.language)
        folders["velocity_displacement"] = integral_files(traces_of(suite), delivery.unit) | {NOTE: note}
    for kind in ("csv", "xlsx"):
        if kind in delivery.formats:
            from catalog.formats.sheets.writing import write_sheet

            files[f"records.{kind}"] = write_sheet(*index_table(suite, delivery.language), kind)
    return files | {f"{folder}/{name}": content for folder, held in folders.items() for name, content in held.items()}
