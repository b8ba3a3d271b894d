"""giatoc inelastic, mpa and results."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from app.cli.common.console import print_json, print_table, progress_bar, say, warn
from app.cli.common.option_groups import with_groups
from app.cli.common.options import AsJson, CatalogFile, Damping, Overwrite, Periods, Step, Unit, option
from app.cli.common.parsing import parse_choices, parse_damping, parse_numbers, parse_periods
from engine.errors import InputError, require_one_of
from engine.text import Language

if TYPE_CHECKING:
    from app.values.structural import StructuralResult
    from engine.structural.inelastic import Constant

commands = typer.Typer()

SuiteName = Annotated[str | None, typer.Option("--suite", metavar="SUITE", help="A suite's folder, or its saved name.")]
Direction = Annotated[str | None, typer.Option("--direction", metavar="X|Y|Z", help="Where there are several.")]


@dataclass(frozen=True)
class _Output:
    out: Path | None
    language: Language
    overwrite: bool
    as_json: bool

    def deliver(self, result: "StructuralResult") -> int:
        """Write and print. The status is 1 where the suite is not compliant."""
        from app.workflows.output_folder import write_folder
        from app.workflows.structural.files import result_files

        if self.out is not None:
            write_folder(self.out, result_files(result, self.language), self.overwrite)
        if self.as_json:
            print_json(result.document())
        else:
            for number, table in enumerate(result.summary()):
                say("\n" * bool(number) + str(table.title))
                rows = ([_shown(each) for each in row] for row in table.rows)
                print_table([str(heading) for heading in table.columns.values()], rows)
            if self.out is not None:
                say(f"\nWritten to {self.out}")
        for warning in result.warnings:
            warn(warning)
        return int(result.suite_compliant is False)


def _shown(value: object) -> object:
    from app.values.structural.tables import number_format

    return format(value, number_format(value)) if isinstance(value, float) else value


def _output_options(
    out: Annotated[Path | None, option("Output", "--out", "DIR", "Write the tables and the plots here.")] = None,
    lang: Annotated[str, option("Output", "--lang", "vi|en", "Of the plots; vi unless given.")] = "vi",
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> _Output:
    from app.workflows.output_folder import require_writable

    require_one_of("--lang", lang.lower(), ("vi", "en"))
    if out is not None:
        require_writable(out, overwrite)
    return _Output(out, cast(Language, lang.lower()), overwrite, as_json)


def _levels(name: str, description: str) -> object:
    return option("Held constant (one of these)", name, "N,N,...", description)


def _unit(kind: str, units: str) -> object:
    return option("Units, where a heading states none", f"--{kind}-unit", "UNIT", units)


@commands.command()
@with_groups(output=_output_options)
def inelastic(
    source: Annotated[
        str, typer.Argument(help="A suite's folder or saved name, a record's file, or a catalog record.")
    ],
    output: _Output,
    ductility: Annotated[str | None, _levels("--ductility", "Ductilities μ; 1,2,4 unless given.")] = None,
    reduction: Annotated[str | None, _levels("--reduction", "Ratios R of elastic to yield strength.")] = None,
    strength: Annotated[str | None, _levels("--strength", "Yield strengths over weight, in g.")] = None,
    hardening: Annotated[float, typer.Option(metavar="PERCENT", help="Post-yield over elastic stiffness.")] = 0.0,
    damping: Damping = 5.0,
    periods: Periods = None,
    direction: Direction = None,
    unit: Unit = None,
    dt: Step = None,
    catalog: CatalogFile = None,
) -> int:
    """Constant-ductility or constant-strength spectra of a suite or a record."""
    from app.values.structural.inelastic import InelasticRequest
    from app.workflows.structural.inelastic import inelastic_spectra, open_shaking

    offered: dict[Constant, str | None] = {"ductility": ductility, "reduction": reduction, "strength": strength}
    given = [(name, parse_numbers(f"--{name}", written)) for name, written in offered.items() if written is not None]
    if len(given) > 1:
        raise InputError(
            "Give only one of --ductility, --reduction and --strength.",
            "Chỉ nhập một trong --ductility, --reduction và --strength.",
        )
    if 0 < abs(hardening) < 0.2:
        warn(
            f"--hardening is in percent: {hardening:g} % is used. For {100 * hardening:g} %, give {100 * hardening:g}."
        )
    constant, levels = given[0] if given else (InelasticRequest.constant, InelasticRequest.levels)
    wanted = tuple(parse_periods(periods) or ()) or None
    request = InelasticRequest(constant, tuple(levels), wanted, hardening / 100, parse_damping(damping), direction)
    shaking = open_shaking(source, unit, dt, catalog)
    with progress_bar("Inelastic spectra") as progress:
        result = inelastic_spectra(shaking, request, progress)
    return output.deliver(result)


@commands.command()
@with_groups(output=_output_options)
def mpa(
    output: _Output,
    pushovers: Annotated[list[Path] | None, typer.Argument(help="Each mode's pushover table, in order.")] = None,
    storeys: Annotated[Path | None, typer.Option(metavar="FILE", help="Heights, masses and mode shapes.")] = None,
    modes: Annotated[Path | None, typer.Option(metavar="FILE", help="Γ, φ and M*, in place of the shapes.")] = None,
    suite: SuiteName = None,
    direction: Direction = None,
    damping: Damping = 5.0,
    extrapolate: Annotated[bool, typer.Option("--extrapolate", help="Read floors beyond a curve's end.")] = False,
    whole_curve: Annotated[
        bool, typer.Option("--whole-curve", help="Idealise to each curve's end, not to the largest demand.")
    ] = False,
    example: Annotated[Path | None, typer.Option(metavar="DIR", help="Only write a worked example's tables.")] = None,
    displacement_unit: Annotated[str | None, _unit("displacement", "m, cm or mm.")] = None,
    force_unit: Annotated[str | None, _unit("force", "N, kN, MN, kgf or tf.")] = None,
    mass_unit: Annotated[str | None, _unit("mass", "kg or t.")] = None,
    height_unit: Annotated[str | None, _unit("height", "m, cm or mm.")] = None,
    catalog: CatalogFile = None,
) -> int:
    """Modal pushover analysis: roof and floor displacements and storey drifts under a suite."""
    from app.workflows.output_folder import write_folder
    from app.workflows.structural.building_files import BuildingTables, read_building
    from app.workflows.structural.columns import TableUnits
    from app.workflows.structural.files import example_files
    from app.workflows.structural.modal import modal_pushover
    from app.workflows.suites.saved_suites import open_suite

    if example is not None and not (pushovers or storeys or modes or suite or output.out):
        files = example_files()
        write_folder(example, files, output.overwrite)
        if output.as_json:
            print_json({"files": list(files)})
        else:
            say(f"Written to {example}: {', '.join(files)}. README.txt gives the commands to try.")
        return 0
    if example is not None or not pushovers or storeys is None or suite is None:
        raise InputError(
            "Give the pushover tables, --storeys FILE and --suite SUITE; or --example DIR alone, to get such tables.",
            "Hãy nhập các bảng đẩy dần, --storeys và --suite; hoặc chỉ nhập --example để lấy các bảng ví dụ.",
        )
    units = TableUnits(displacement_unit, force_unit, mass_unit, height_unit)
    building = read_building(BuildingTables(storeys, tuple(pushovers), modes, units, parse_damping(damping)))
    opened = open_suite(suite, catalog)
    result = modal_pushover(building, opened, direction, extrapolate=extrapolate, whole_curve=whole_curve)
    return max(output.deliver(result), int(not result.complete))


@commands.command()
@with_groups(output=_output_options)
def results(
    file: Annotated[Path, typer.Argument(help="Peak responses: your own table, or one from ETABS or SAP2000.")],
    response: Annotated[str, typer.Option(metavar="COLUMN", help="The heading of the response.")],
    output: _Output,
    suite: SuiteName = None,
    direction: Direction = None,
    measures: Annotated[
        list[str] | None, typer.Option(metavar="NAME,...", help="What to rank: columns, or the suite's measures.")
    ] = None,
    lower_is_worse: Annotated[bool, typer.Option("--lower-is-worse", help="As for a factor of safety.")] = False,
    cases: Annotated[
        list[str] | None, typer.Option(metavar="NAME,...", help="The load cases to take; * stands for any text.")
    ] = None,
    at: Annotated[
        list[str] | None, typer.Option(metavar="PLACE,...", help="Only this storey, joint or member.")
    ] = None,
    catalog: CatalogFile = None,
) -> int:
    """The statistics and design value of a response, and which measures of the records explain it."""
    from app.workflows.structural.responses import response_statistics
    from app.workflows.suites.saved_suites import open_suite

    opened = None if suite is None else open_suite(suite, catalog)
    return output.deliver(
        response_statistics(
            file,
            response,
            opened,
            direction=direction,
            measures=parse_choices(measures),
            lower_is_worse=lower_is_worse,
            cases=parse_choices(cases),
            at=parse_choices(at),
        )
    )
