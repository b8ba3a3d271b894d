"""Printing. Results go to standard output, and progress and warnings to standard error. Nothing is read as markup."""

import json
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from engine.parallel import Progress, no_progress

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_NUMBER = re.compile(r"[-+≥≤]? ?[\d.]+(e[-+]?\d+)?( ?(%|g|s))?|–")


def say(message: object = "") -> None:
    print(_CONTROL.sub("?", str(message)))


def warn(message: object, label: str = "Warning") -> None:
    sys.stdout.flush()
    print(f"{label}: {_CONTROL.sub('?', str(message))}", file=sys.stderr)


def print_json(document: object) -> None:
    """In ASCII, which every console and pipe carries unharmed."""
    print(json.dumps(document, indent=1, default=str, allow_nan=False))


def cell(value: object, spec: str = ".4g") -> str:
    if value is None:
        return "–"
    if isinstance(value, list | tuple):
        return ", ".join(map(str, value))
    return format(value, spec) if isinstance(value, float) else " ".join(str(value).split())


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Plain columns that are never cut short, with numbers to the right."""
    cells = [[cell(value) for value in row] for row in rows]
    columns = list(zip(headings, *cells, strict=True))
    widths = [max(map(len, column)) for column in columns]
    aligns = [">" if all(_NUMBER.fullmatch(value) for value in column[1:] if value) else "<" for column in columns]
    for row in (headings, ["-" * width for width in widths], *cells):
        say(
            "  ".join(
                f"{value:{align}{width}}" for value, align, width in zip(row, aligns, widths, strict=True)
            ).rstrip()
        )


def print_facts(facts: Iterable[tuple[str, object]]) -> None:
    known = [(name, value) for name, value in facts if value not in (None, "", (), [])]
    width = max(len(name) for name, _ in known)
    for name, value in known:
        say(f"{name:<{width}}  {cell(value, '.6g')}")


@contextmanager
def progress_bar(description: str) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield no_progress
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn
    from rich.progress import Progress as Bar

    columns = (*Bar.get_default_columns(), MofNCompleteColumn())
    with Bar(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(description, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
