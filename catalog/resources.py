"""Where the shipped tables and migrations are."""

from pathlib import Path
from typing import Literal


def shipped(folder: Literal["data", "migrations"]) -> Path:
    """A wheel carries the folder inside this package; a checkout has it beside the package."""
    package = Path(__file__).resolve().parent
    return package / folder if (package / folder).is_dir() else package.parent / folder
