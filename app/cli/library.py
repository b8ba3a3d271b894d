"""The librarian's commands."""

import typer

from app.cli import curating, importing, processing, registers, safekeeping

commands = typer.Typer()
for module in (importing, curating, processing, registers, safekeeping):
    commands.add_typer(module.commands)
