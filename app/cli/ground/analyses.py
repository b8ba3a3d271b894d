"""giatoc site-response and tunnel."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from app.cli.common.console import print_json, print_table, progress_bar, say, warn
from app.cli.common.option_groups import with_groups
from app.cli.common.options import AsJson, CatalogFile, Overwrite, Periods, Step, Unit, UnusedCatalog, option
from app.cli.common.parsing import parse_choices, parse_numbers, parse_periods
from app.values.suites.title_block import TitleBlock
from engine.errors import InputError, require_one_of
from engine.text import Language, Text

if TYPE_CHECKING:
    from app.values.ground.site_response import SiteResponse
    from app.values.ground.tunnel import Shaking, TunnelResult
    from app.values.structural.tables import Table

commands = typer.Typer()


@dataclass(frozen=True)
class _Output:
    out: Path | None
    language: Language
    report: bool
    title_block: TitleBlock
    overwrite: bool
    as_json: bool

    def deliver(
        self,
        result: "SiteResponse | TunnelResult",
        tables: Sequence["Table"],
        lines: Sequence[Text],
        formats: Sequence[str] = (),
    ) -> int:
        """Write and print. The status is 1 where the result is not fit for design."""
        from app.values.ground.columns import column_formats

        if self.out is not None:
            from app.workflows.ground.files import write_ground_result

            write_ground_result(
                result,
                self.out,
                self.language,
                formats,
                report=self.report,
                title_block=self.title_block,
                overwrite=self.overwrite,
            )
        if self.as_json:
            print_json(result.document())
        else:
            for table in tables:
                say(table.title)
                specs = column_formats(table)
                rows = (
                    [
                        format(each, spec) if isinstance(each, float) else each
                        for each, spec in zip(row, specs, strict=True)
                    ]
                    for row in table.rows
                )
                print_table([str(heading) for heading in table.columns.values()], rows)
                say()
            for line in (*lines, *[f"Written to {self.out}"] * (self.out is not None)):
                say(line)
        for warning in result.warnings:
            warn(warning)
        for fault in result.faults:
            warn(fault, "Not for design")
        return int(not result.usable)


def _output_options(
    out: Annotated[Path | None, option("Output", "--out", "DIR", "Write the results, plots and report here.")] = None,
    lang: Annotated[str, option("Output", "--lang", "vi|en", "Of the plots and the report; vi unless given.")] = "vi",
    no_report: Annotated[bool, option("Output", "--no-report", None, "Leave out the plots and the report.")] = False,
    project: Annotated[str, option("Output", "--project", "NAME", "For the report's title block.")] = "",
    building: Annotated[str, option("Output", "--building", "NAME", "For the report's title block.")] = "",
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> _Output:
    from app.workflows.output_folder import require_writable

    require_one_of("--lang", lang.lower(), ("vi", "en"))
    if out is not None:
        require_writable(out, overwrite)
    return _Output(out, cast(Language, lang.lower()), not no_report, TitleBlock(project, building), overwrite, as_json)


def _column(name: str, metavar: str | None, description: str) -> Any:
    return option("Soil and rock", name, metavar, description)


@commands.command("site-response")
@with_groups(output=_output_options)
def site_response(
    output: _Output,
    rock: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="SUITE | FILE...", help="A suite for ground A, by folder or name; or rock outcrop motions."
        ),
    ] = None,
    borehole: Annotated[Path | None, _column("--borehole", "FILE", "The layers down to the rock: CSV or xlsx.")] = None,
    water_table: Annotated[float | None, _column("--water-table", "M", "Its depth; 0 unless given.")] = None,
    rock_vs: Annotated[float, _column("--rock-vs", "M_S", "Under the last layer; 800 unless given.")] = 800.0,
    rock_unit_weight: Annotated[float, _column("--rock-unit-weight", "KN_M3", "24 unless given.")] = 24.0,
    rock_damping: Annotated[float, _column("--rock-damping", "PERCENT", "1 unless given.")] = 1.0,
    linear: Annotated[bool, _column("--linear", None, "Keep the soil at Gmax and its small-strain damping.")] = False,
    soil_damping: Annotated[float | None, _column("--soil-damping", "PERCENT", "Of all layers, with --linear.")] = None,
    iterations: Annotated[int, _column("--iterations", "N", "At most; 100 unless given.")] = 100,
    depths: Annotated[str | None, option("Output", "--depths", "M,M,...", "Results and within motions there.")] = None,
    periods: Periods = None,
    formats: Annotated[
        list[str] | None, option("Output", "--format", "NAME", "Of the within motions; plaxis unless given.")
    ] = None,
    as_rock: Annotated[bool, typer.Option("--as-rock", help="Insist on motions that were made for soil.")] = False,
    scale_pga: Annotated[float | None, typer.Option(metavar="G", help="Scale each file to this peak.")] = None,
    unit: Unit = None,
    dt: Step = None,
    example: Annotated[Path | None, typer.Option(metavar="DIR", help="Only write Metro line 3's borehole.")] = None,
    catalog: CatalogFile = None,
) -> int:
    """Send rock motions up through a borehole: surface spectra, strains, and motions at any depth."""
    if example is not None and not (rock or borehole or output.out):
        return _write_example(example, output)
    if example is not None or not rock or borehole is None:
        raise InputError(
            "Give a suite or files, and --borehole FILE; or --example DIR alone, to get such a sheet.",
            "Hãy nhập bộ giản đồ hoặc các tệp, cùng --borehole; hoặc chỉ nhập --example để lấy bảng ví dụ.",
        )
    from app.values.ground.response_tables import status_line, summary_tables
    from app.values.ground.site_response import SiteResponseRequest
    from app.workflows.ground import site_response as workflow
    from catalog.formats.export.programs import PROGRAMS

    programs = [name.lower() for name in parse_choices(formats)]
    for name in programs:
        require_one_of("--format", name, tuple(PROGRAMS))
    if programs and output.out is None:
        raise InputError("--format goes with --out DIR.", "--format chỉ dùng cùng --out.")
    request = SiteResponseRequest(
        rock_vs_m_s=rock_vs,
        water_table_m=water_table,
        depths_m=() if depths is None else tuple(parse_numbers("--depths", depths)),
        periods_s=tuple(parse_periods(periods) or ()),
        linear=linear,
        soil_damping=None if soil_damping is None else soil_damping / 100,
        rock_damping=rock_damping / 100,
        rock_unit_weight_kn_m3=rock_unit_weight,
        as_rock=as_rock,
        unit=unit,
        dt=dt,
        scale_pga_g=scale_pga,
        iterations=iterations,
    )
    with progress_bar("Site response") as progress:
        result = workflow.site_response(rock, borehole, request, catalog, progress)
    return output.deliver(result, summary_tables(result), [*result.assumptions, status_line(result)], programs)


def _write_example(folder: Path, output: _Output) -> int:
    from app.workflows.ground.example import example_borehole
    from app.workflows.output_folder import write_folder

    sheet = example_borehole()
    write_folder(folder, {sheet.name: sheet.content}, output.overwrite)
    if output.as_json:
        print_json({"files": [sheet.name]})
    else:
        say(f"Written to {folder / sheet.name}")
    return 0


def _shaking(name: str, metavar: str, description: str) -> Any:
    return option("The strain (one of three ways)", name, metavar, description)


def _shaking_options(
    strain: Annotated[float | None, _shaking("--strain", "FRACTION", "1: given, such as 0.0025.")] = None,
    soil_modulus: Annotated[float | None, _shaking("--soil-modulus", "MPA", "1, 2: Young's, at that strain.")] = None,
    pgv: Annotated[float | None, _shaking("--pgv", "CM_S", "2: the peak velocity at the tunnel.")] = None,
    vs: Annotated[float | None, _shaking("--vs", "M_S", "2: the shear-wave velocity there.")] = None,
    vs_ratio: Annotated[
        float | None, _shaking("--vs-ratio", "R", "2: effective over given Vs; 1 unless given.")
    ] = None,
    unit_weight: Annotated[float | None, _shaking("--unit-weight", "KN_M3", "2: 18 unless given.")] = None,
    site_response: Annotated[Path | None, _shaking("--site-response", "DIR", "3: what site-response wrote.")] = None,
    depth: Annotated[float | None, _shaking("--depth", "M", "3: of the tunnel's axis.")] = None,
) -> "Shaking":
    given = {name for name, value in locals().items() if value is not None}
    from app.values.ground.tunnel import FromSiteResponse, GivenStrain, PeakVelocity

    if strain is not None and soil_modulus is not None and len(given) == 2:
        return GivenStrain(strain, soil_modulus)
    if pgv is not None and vs is not None and not given & {"strain", "site_response", "depth"}:
        return PeakVelocity(pgv, vs, 1.0 if vs_ratio is None else vs_ratio, unit_weight, soil_modulus)
    if site_response is not None and depth is not None and len(given) == 2:
        return FromSiteResponse(site_response, depth)
    raise InputError(
        "Give the strain in one way: --strain with --soil-modulus, --pgv with --vs, or --site-response with --depth.",
        "Hãy nhập biến dạng theo một cách: --strain cùng --soil-modulus, --pgv cùng --vs, hoặc --site-response cùng "
        "--depth.",
    )


def _ring(name: str, metavar: str, description: str) -> Any:
    return option("The lining", name, metavar, description)


@commands.command()
@with_groups(shaking=_shaking_options, output=_output_options)
def tunnel(
    radius: Annotated[float, _ring("--radius", "M", "To the lining's mid-thickness.")],
    thickness: Annotated[float, _ring("--thickness", "M", "Of the lining.")],
    lining_modulus: Annotated[float, _ring("--lining-modulus", "MPA", "Young's modulus, such as 25000.")],
    lining_poisson: Annotated[float, _ring("--lining-poisson", "V", "Poisson's ratio, such as 0.2.")],
    soil_poisson: Annotated[float, typer.Option(metavar="V", help="The ground's; up to 0.5 for saturated clay.")],
    shaking: "Shaking",
    output: _Output,
    joints: Annotated[int, _ring("--joints", "N", "Of a segmental ring.")] = 0,
    joint_thickness: Annotated[
        float | None, _ring("--joint-thickness", "M", "Of contact; else they are hinges.")
    ] = None,
    catalog: UnusedCatalog = None,
) -> int:
    """The seismic moment, shear and thrust in a circular tunnel's lining."""
    from app.values.ground.tunnel import Lining
    from app.workflows.ground.tunnel import tunnel_forces

    lining = Lining(radius, thickness, lining_modulus, lining_poisson, joints, joint_thickness)
    result = tunnel_forces(lining, soil_poisson, shaking)
    return output.deliver(result, result.tables(), [*result.notes, result.headline])
