"""The commands on a structure's response."""

import typer

from app.cli.structural import analyses

commands = typer.Typer()
commands.add_typer(analyses.commands)
