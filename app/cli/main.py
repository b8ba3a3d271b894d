"""The `giatoc` command. Errors become one line and an exit status here, and nowhere else."""

import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from importlib import metadata
from typing import Annotated, Any

import typer

from app.cli import artificial, ground, library, selection, serve, site, structural, suites
from app.cli.common.console import say, warn
from app.cli.start_up import leave, tune_process
from app.cli.tasks import ByTask
from app.cli.windows import expanded, missing_runtime_advice
from engine.errors import GiatocError, InputError

BAD_INPUT = 2

_SUBJECTS = tuple(each.commands for each in (selection, suites, artificial, site, ground, structural, library, serve))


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


def _application(subjects: Iterable[typer.Typer]) -> typer.Typer:
    application = typer.Typer(cls=ByTask, add_completion=False, pretty_exceptions_enable=False)
    application.callback(invoke_without_command=True)(main_options)
    for subject in subjects:
        application.add_typer(subject)
    return application


cli = _application(_SUBJECTS)


@cache
def _parser(first_word: str) -> Callable[..., object]:
    """Building the options of all commands would be a twentieth of a `select`, so only the named one's subject is."""
    own = [subject for subject in _SUBJECTS if first_word in _command_names(subject)]
    parser = typer.main.get_command(_application(own) if own else cli)
    for each in _options(parser):
        each.metavar = "" if each.is_flag else each.metavar  # else the help shows <bool>, as if it took a value
    return parser


def _command_names(group: typer.Typer) -> set[object]:
    named: set[object] = {each.name or getattr(each.callback, "__name__", None) for each in group.registered_commands}
    for each in group.registered_groups:
        named |= (
            _command_names(each.typer_instance)
            if each.typer_instance and not isinstance(each.name, str)
            else {each.name}
        )
    return named


def _options(command: Any) -> Iterator[Any]:
    """Its own, and those of the commands under it."""
    yield from (each for each in command.params if each.opts[0].startswith("-"))
    for each in getattr(command, "commands", {}).values():
        yield from _options(each)


def _single_options(command: Any) -> set[str]:
    """The options, of any command, that take one value and no list of files."""
    return {word for each in _options(command) for word in each.opts if not each.is_flag} - {"--x", "--y", "--z"}


def main(arguments: Sequence[str] | None = None) -> int:
    """Without `arguments`, the process's own."""
    try:
        words = list(sys.argv[1:] if arguments is None else arguments)
        parser = _parser(words[0] if words else "")
        if arguments is None and os.name == "nt":
            words = expanded(words, _single_options(parser))
        status = parser(words, prog_name="giatoc", standalone_mode=False)
    except GiatocError as error:
        warn(error.text, "Error")
        return BAD_INPUT if isinstance(error, InputError) else 1
    except typer.TyperException as error:
        said = " ".join(error.format_message().split())
        warn(said + ". Write decimals with a point, as in 0.8." * ("valid number" in said), "Error")
        return BAD_INPUT
    except (typer.Abort, KeyboardInterrupt):
        return 130
    except BrokenPipeError:
        return 1
    except Exception as error:
        if (advice := missing_runtime_advice(error)) or isinstance(error, OSError):
            warn(advice or error, "Error")
            return BAD_INPUT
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
    leave(main())
