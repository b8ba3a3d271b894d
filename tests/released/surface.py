"""What a release offers and stores, in a form that a later one can be compared with."""

import inspect
import json
from dataclasses import asdict

import typer

import giatoc
from app.cli.main import cli
from app.values.suites.suite_files import suite_document


def commands(command=None, name="giatoc"):
    """Every command by its full name."""
    command = command or typer.main.get_command(cli)
    found = {name: command}
    for word, each in getattr(command, "commands", {}).items():
        found |= commands(each, f"{name} {word}")
    return found


def public_surface():
    """A line for each command with its options, and for each Python name with its parameters in order."""
    for name, command in commands().items():
        options = [word for each in command.params for word in (*each.opts, *each.secondary_opts) if word[0] == "-"]
        yield " ".join([f"{name}:", *options])
    for name in giatoc.__all__:
        value = getattr(giatoc, name)
        is_plain = callable(value) and not (inspect.isclass(value) and issubclass(value, Exception))
        yield " ".join([f"giatoc.{name}:", *(inspect.signature(value).parameters if is_plain else ())])


def catalog_contents(catalog):
    records = giatoc.get_records(catalog, giatoc.list_records(catalog)["id"].to_pylist())
    contents = {
        "records": {
            record.name: {
                **asdict(record.metadata),
                **{name: getattr(record, name) for name in ("status", "tags", "flags", "version")},
                "derivation": record.derivation and asdict(record.derivation),
                "checksums": {role: channel.motion.checksum() for role, channel in record.channels.items()},
            }
            for record in records
        },
        "suites": {
            each.reference: suite_document(giatoc.open_suite(each.reference, catalog))
            for each in giatoc.list_suites(catalog)
        },
    }
    return json.loads(json.dumps(contents, default=str))
