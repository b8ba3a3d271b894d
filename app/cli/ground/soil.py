"""giatoc soil."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from app.cli.common.console import print_json, print_table, say, warn
from app.cli.common.options import AsJson, Damping, UnusedCatalog
from app.cli.common.parsing import parse_damping

commands = typer.Typer()


@commands.command()
def soil(
    file: Annotated[
        Path, typer.Argument(help="CSV or xlsx: thickness or depth in m, with SPT N or Vs, from the top down.")
    ],
    damping: Damping = 5,
    as_json: AsJson = False,
    catalog: UnusedCatalog = None,
) -> None:
    """Ground type, Vs30 and Rayleigh coefficients from a borehole."""
    from app.workflows.ground.borehole import read_borehole

    column, fraction = read_borehole(file), parse_damping(damping)
    layers = [
        asdict(layer) | dict(zip(("rayleigh_alpha", "rayleigh_beta"), layer.rayleigh(fraction), strict=True))
        for layer in column.layers
    ]
    if as_json:
        print_json(
            {"vs30_m_s": column.vs30_m_s, "ground": column.ground, "damping_percent": damping, "layers": layers}
            | asdict(column.classification)
            | {"likely_s1": column.likely_s1, "summary": column.summary}
            | {"notes": column.notes, "warnings": column.warnings}
        )
    else:
        rows = (
            [
                each["name"] or number,
                each["thickness_m"],
                each["spt_n"],
                f"{each['vs_m_s']:.2f}",
                "measured" if each["vs_measured"] else "from N",
                each["rayleigh_alpha"],
                f"{each['rayleigh_beta']:.2e}",
            ]
            for number, each in enumerate(layers, 1)
        )
        print_table(["Layer", "H m", "SPT N", "Vs m/s", "Vs is", "α 1/s", "β s"], rows)
        say(f"\n{column.summary}")
        for note in column.notes:
            say(note)
        say(f"Rayleigh α and β are for {damping:g} % damping. Liquefiable soil (S2) cannot be told from this sheet.")
    for warning in column.warnings:
        warn(warning)
