"""The commands on a site's spectrum and sources."""

import typer

from app.cli.site import sites

commands = typer.Typer()
commands.add_typer(sites.commands)
