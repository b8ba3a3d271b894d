"""The tree stays one that a newcomer can read."""

import ast
import graphlib
from collections import defaultdict
from pathlib import Path

from app.cli.tasks import TASKS
from tests.released.surface import commands

ROOT = Path(__file__).parents[1]
MODULES = [path for top in ("app", "catalog", "engine") for path in (ROOT / top).rglob("*.py")]


def test_no_folder_has_more_than_sixteen_modules():
    folders = [path.parent for path in MODULES if path.name != "__init__.py"]
    assert [folder for folder in set(folders) if folders.count(folder) > 16] == []


def test_no_cycle_runs_between_folders():
    """import-linter compares siblings; this also sees a folder that imports its own subfolder and is imported by it."""
    imports = defaultdict(set)
    for path in MODULES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            for name in node.names if isinstance(node, ast.ImportFrom) else ():
                place = ROOT.joinpath(*node.module.split("."), name.name)
                imports[path.parent] |= {next(each for each in (place, *place.parents) if each.is_dir())}
        imports[path.parent] -= {path.parent, ROOT}
    order = list(graphlib.TopologicalSorter(imports).static_order())
    assert order.index(ROOT / "engine") < order.index(ROOT / "app" / "cli")


def test_the_help_lists_every_command_under_its_task_with_select_first(giatoc):
    assert set(commands()["giatoc"].commands) <= {name for names in TASKS.values() for name in names}
    shown = giatoc("--help").out
    places = [shown.index(task) for task in TASKS]
    assert places == sorted(places) and places[0] < shown.index(" select ") < places[1]
