"""A structural result as files, and the worked example."""

import json

from app.values.structural import StructuralResult
from app.values.structural.inelastic import InelasticResult
from app.values.structural.modal import PushoverResult
from app.values.structural.tables import Table
from app.workflows.structural.building_files import BuildingTables
from catalog.formats.common.reading import SourceFile
from catalog.formats.sheets.writing import write_sheet
from catalog.resources import shipped
from engine.errors import require_one_of
from engine.text import Language, Text


def result_files(result: StructuralResult, language: Language = "vi") -> dict[str, bytes]:
    """The JSON document, the tables as CSV, the plots as PNG, and the warnings where there are any."""
    from app.report.plots.structural import plots_of

    require_one_of("--lang", language, ("vi", "en"))
    stem = {InelasticResult: "inelastic", PushoverResult: "mpa"}.get(type(result), "results")
    files = {f"{stem}.json": (json.dumps(result.document(), indent=1, allow_nan=False) + "\n").encode("ascii")}
    files |= {f"{name}.csv": _as_csv(table, language) for name, table in result.tables().items()}
    if result.warnings:
        lines = "".join(f"{warning.in_language(language)}\n" for warning in result.warnings)
        files["warnings.txt"] = lines.encode("utf-8-sig")
    return files | plots_of(result, language)


def example_files() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in sorted((shipped("data") / "examples").iterdir())}


def example_building(damping: float = 0.05) -> BuildingTables:
    """A 9-storey shear building with T1 = 1.07 s, pushed in three modes."""
    files = {name: SourceFile(name, content) for name, content in example_files().items()}
    pushovers = tuple(files[f"mode{number}.csv"] for number in (1, 2, 3))
    return BuildingTables(files["storeys.csv"], pushovers, damping=damping)


def example_responses() -> SourceFile:
    """Peak forces in a tunnel lining under 18 motions, from Vũ Ngọc Anh's thesis (2021)."""
    name = "tunnel_lining_results.csv"
    return SourceFile(name, example_files()[name])


def _as_csv(table: Table, language: Language) -> bytes:
    rows = ([each.in_language(language) if isinstance(each, Text) else each for each in row] for row in table.rows)
    return write_sheet(list(table.columns), rows, "csv")
