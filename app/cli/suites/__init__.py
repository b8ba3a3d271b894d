"""The commands on finished suites."""

import typer

from app.cli.suites import check, export, saved_suites

commands = typer.Typer()
for module in (check, export, saved_suites):
    commands.add_typer(module.commands)
