"""The commands on the soil under a site."""

import typer

from app.cli.ground import soil

commands = typer.Typer()
commands.add_typer(soil.commands)
