"""The `giatoc` command. Errors become one line and an exit status here, and nowhere else."""

import gc
import io
import os
import sys
from collections.abc import Callable, Sequence
from functools import cache
from importlib import metadata
from typing import Annotated, Any

import typer

from app.cli import artificial, ground, library, selection, serve, site, structural, suites
from app.cli.common.console import say, warn
from app.cli.start_up import tune_process
from app.cli.tasks import ByTask
from app.cli.wildcards import expanded
from engine.errors import GiatocError, InputError

BAD_INPUT = 2

cli = typer.Typer(cls=ByTask, add_completion=False, pretty_exceptions_enable=False)
for module in (selection, suites, artificial, site, ground, structural, library, serve):
    cli.add_typer(module.commands)


@cli.callback(invoke_without_command=True)
def main_options(
    context: typer.Context,
    catalog: Annotated[str | None, typer.Option(metavar="FILE", help="The catalog, for any command.")] = None,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Accelerogram suites that meet TCVN 9386. Exit status: 0 done, 1 not compliant or some failed, 2 bad input."""
    if catalog:
        os.environ["GIATOC_CATALOG"] = catalog
    if version:
        say(f"giatoc {metadata.version('giatoc')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        say(context.get_help())


@cache
def _parser() -> Callable[..., object]:
    """Built once, for callers that run many commands in one process."""
    return typer.main.get_command(cli)


def _single_options(command: Any) -> set[str]:
    """The options, of any command, that take one value and no list of files."""
    own = {word for each in command.params for word in each.opts if word[0] == "-" and not each.is_flag}
    return own.union(*map(_single_options, getattr(command, "commands", {}).values())) - {
        "--x",
        "--y",
        "--z",
    }


def main(arguments: Sequence[str] | None = None) -> int:
    """Without `arguments`, the process's own."""
    try:
        if arguments is None:
            arguments = expanded(sys.argv[1:], _single_options(_parser())) if os.name == "nt" else sys.argv[1:]
        status = _parser()(arguments, prog_name="giatoc", standalone_mode=False)
    except GiatocError as error:
        warn(error.text, "Error")
        return BAD_INPUT if isinstance(error, InputError) else 1
    except typer.TyperException as error:
        warn(" ".join(error.format_message().split()), "Error")
        return BAD_INPUT
    except (typer.Abort, KeyboardInterrupt):
        return 130
    except BrokenPipeError:
        return 1
    except OSError as error:
        warn(error, "Error")
        return BAD_INPUT
    except Exception as error:
        if os.environ.get("GIATOC_DEBUG"):
            raise
        warn(f"{type(error).__name__}: {error}. This is a bug; set GIATOC_DEBUG=1 to see where.", "Error")
        return BAD_INPUT
    return status if isinstance(status, int) else 0


def run() -> None:
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        # A redirected stream on Windows gets a legacy code page, which cannot hold Vietnamese.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    status = main()
    gc.freeze()
    sys.exit(status)
