"""The commands that match and generate records."""

import typer

from app.cli.artificial import production

commands = typer.Typer()
commands.add_typer(production.commands)
