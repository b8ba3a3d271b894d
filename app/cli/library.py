"""The librarian's commands."""

import typer

from app.cli import importing

commands = typer.Typer()
for module in (importing,):
    commands.add_typer(module.commands)
