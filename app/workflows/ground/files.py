"""A site response or a tunnel's forces as files."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_args

from app.report.ground.notes import response_note, within_note
from app.values.ground.response_tables import full_tables
from app.values.ground.site_response import SiteResponse
from app.values.ground.tunnel import TunnelResult
from app.values.suites.suite_files import suite_files
from app.values.suites.title_block import TitleBlock
from app.workflows.ground.free_field import RESPONSE_FILE
from app.workflows.ground.surface_suite import SPECTRUM_FILE, surface_suite, surface_target
from app.workflows.output_folder import write_folder
from app.workflows.site.target_sheet import NOT_FOR_DESIGN
from catalog.formats.export.layout import Trace
from catalog.formats.export.programs import PROGRAMS
from catalog.formats.sheets.writing import write_sheet
from engine.errors import require_one_of
from engine.text import Language, Text


def ground_files(
    result: SiteResponse | TunnelResult,
    language: Language = "vi",
    formats: Sequence[str] = (),
    report: bool = True,
    title_block: TitleBlock | None = None,
) -> dict[str, bytes]:
    """The files by their relative names. `formats` are those of the within motions: PLAXIS unless given."""
    require_one_of("--lang", language, get_args(Language))
    if isinstance(result, TunnelResult):
        files = {"tunnel.json": _as_json(result.document())}
    else:
        files = _response_files(result, language) | _within_files(result, language, formats or ("plaxis",))
    if report:
        from app.report.ground.report import report_files

        files |= report_files(result, language, title_block or TitleBlock())
    return files


def write_ground_result(
    result: SiteResponse | TunnelResult,
    out: Path | str,
    language: Language = "vi",
    formats: Sequence[str] = (),
    *,
    report: bool = True,
    title_block: TitleBlock | None = None,
    overwrite: bool = False,
) -> None:
    """Write a site response or a tunnel's forces, with plots and a report, into a new or empty folder."""
    write_folder(Path(out), ground_files(result, language, formats, report, title_block), overwrite)


def target_file(result: SiteResponse) -> bytes:
    """The mean surface spectrum, as a sheet that a target is read from."""
    target = surface_target(result)
    return write_sheet(["T (s)", "Sa (g)"], zip(target.periods_s, target.sa_g, strict=True), "csv")


def _response_files(result: SiteResponse, language: Language) -> dict[str, bytes]:
    files = {RESPONSE_FILE: _as_json(result.document()), "README.txt": response_note(result, language)}
    for name, table in full_tables(result).items():
        rows = ([each.in_language(language) if isinstance(each, Text) else each for each in row] for row in table.rows)
        files[f"{name}.csv"] = write_sheet(list(table.columns), rows, "csv")
    files |= {f"surface/{name}": content for name, content in suite_files(surface_suite(result)).items()}
    # A target file travels alone, and its name is what later reports quote.
    files[SPECTRUM_FILE if result.usable else SPECTRUM_FILE.replace(".", f"{NOT_FOR_DESIGN}.")] = target_file(result)
    return files


def _within_files(result: SiteResponse, language: Language, formats: Sequence[str]) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for name in dict.fromkeys(formats):
        require_one_of("--format", name, tuple(PROGRAMS))
        program = PROGRAMS[name]
        for depth in result.analyses[0].within:
            traces = [Trace(each.rock.number, each.rock.direction, each.within[depth]) for each in result.analyses]
            held = program.write(traces, program.units[0])
            held["README.txt"] = within_note(result, depth, program.title, program.units[0], language)
            files |= {f"within/{depth:g}m/{name}/{file}": content for file, content in held.items()}
    return files


def _as_json(document: dict[str, Any]) -> bytes:
    return (json.dumps(document, indent=1, allow_nan=False) + "\n").encode("ascii")
