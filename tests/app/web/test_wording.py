"""No message that a page may show speaks of the terminal."""

import ast
import re
from pathlib import Path

from engine.field_labels import FIELD_LABELS

ROOT = Path(__file__).parents[3]
FOLDERS = ("engine", "catalog", "app/values", "app/workflows", "app/web")
# Where files and their notes are written, commands are spelt out, or the server is started.
TERMINAL_FILES = (
    "export/columns.py",
    "export/csi.py",
    "command_line.py",
    "output_folder.py",
    "field_labels.py",
    "launch/__init__.py",
    "common/style.py",
)
TERMINAL_OPTIONS = ("--out", "--overwrite")
OPTION = r"--[a-z][a-z0-9-]*"


def strings():
    """Each string of the source, but for docstrings and what is marked as the terminal's wording."""
    for path in (path for folder in FOLDERS for path in sorted((ROOT / folder).rglob("*.py"))):
        if path.as_posix().endswith(TERMINAL_FILES):
            continue
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        passed = [node.value for node in nodes if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)]
        for call in (node for node in nodes if isinstance(node, ast.Call)):
            name = getattr(call.func, "id", "")
            passed += {"terminal_only": call.args, "command_line": call.args, "worded": call.args[:1]}.get(name, [])
        skipped = {id(inner) for node in passed for inner in ast.walk(node)}
        for node in nodes:
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and id(node) not in skipped:
                yield f"{path.relative_to(ROOT)}:{node.lineno}", node.value


def test_options_and_commands_in_sentences_are_worded_for_the_page_too():
    bare = [
        place
        for place, written in strings()
        if len(written.split()) > 3
        and not any(option in written for option in TERMINAL_OPTIONS)
        and re.search(rf"(?<![\w-]){OPTION}|[`“]giatoc [a-z]", re.sub(r"\{[^{}]*\}", "", written))
    ]
    assert bare == []


def test_every_option_that_a_message_can_name_has_a_label():
    named = {
        name
        for _, written in strings()
        for name in (*re.findall(rf"\{{({OPTION})", written), *re.findall(rf"^({OPTION})(?: [A-Z]+)?$", written))
    }
    assert sorted(named - FIELD_LABELS.keys() - set(TERMINAL_OPTIONS)) == []
