"""The commands on the catalog's records."""

import typer

from app.cli.library import backups, curation, events_and_stations, importing, processing, records

commands = typer.Typer()
for module in (records, importing, curation, processing, events_and_stations, backups):
    commands.add_typer(module.commands)
