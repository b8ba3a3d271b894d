"""The commands on the ground under a site."""

import typer

from app.cli.ground import analyses, soil

commands = typer.Typer()
commands.add_typer(soil.commands)
commands.add_typer(analyses.commands)
