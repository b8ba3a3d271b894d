"""The commands on the catalog's records."""

import typer

from app.cli.library import backups, curation, events_and_stations, fetch, importing, processing, records

commands = typer.Typer()
for module in (records, importing, fetch, curation, processing, events_and_stations, backups):
    commands.add_typer(module.commands)
