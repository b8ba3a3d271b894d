"""Builds the wheel with one top-level name: `app`, `catalog` and `engine` move under `giatoc`, imports and all."""

import re
import shutil
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_PLACES = {"app": "app", "catalog": "catalog", "engine": "engine"}
_PLACES |= {"data": "catalog/data", "migrations": "catalog/migrations"}
_OWN_IMPORT = re.compile(rb"^( *from )(?=(app|catalog|engine)[. ])", re.MULTILINE)
_UNMOVABLE_IMPORT = re.compile(rb"^ *import (app|catalog|engine)\b", re.MULTILINE)
# Every command imports this first, so it must not load the API's libraries. Type checkers read __init__.pyi.
_FRONT = '''"""Accelerogram suites that meet TCVN 9386. `help(giatoc.select_suite)` is a good start."""

from importlib import import_module


def __getattr__(name):
    api = import_module("giatoc.api")
    if name != "__all__" and name not in api.__all__:
        raise AttributeError(f"module 'giatoc' has no attribute {name!r}")
    return getattr(api, name)


def __dir__():
    return [*globals(), *__getattr__("__all__")]
'''


class OneImportName(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._staging = Path(tempfile.mkdtemp())
        if version == "editable":
            return
        root, package = Path(self.root), self._staging
        for source, place in _PLACES.items():
            shutil.copytree(root / source, package / place, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copyfile(root / "giatoc.py", package / "api.py")
        for module in package.rglob("*.py"):
            code = module.read_bytes()
            if _UNMOVABLE_IMPORT.search(code):
                raise ValueError(f"{module.relative_to(package)}: import the project's modules with `from ... import`")
            module.write_bytes(_OWN_IMPORT.sub(rb"\1giatoc.", code))
        (package / "__init__.py").write_text(_FRONT, encoding="utf-8")
        shutil.copyfile(package / "api.py", package / "__init__.pyi")
        (package / "py.typed").touch()
        build_data["force_include"][str(package)] = "giatoc"
        scripts = self.metadata.core.scripts
        scripts.update({name: f"giatoc.{target}" for name, target in scripts.items()})

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self._staging)
