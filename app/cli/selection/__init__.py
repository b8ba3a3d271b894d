"""The commands that select records."""

import typer

from app.cli.selection import select

commands = typer.Typer()
commands.add_typer(select.commands)
