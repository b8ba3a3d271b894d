"""Everything that is handed over with a suite, as a folder."""

from dataclasses import dataclass
from pathlib import Path

from app.values.suite import Suite
from app.values.suite_files import suite_files
from app.workflows.folders import write_folder


@dataclass(frozen=True)
class Delivery:
    """What to write beside the series and suite.json."""


def delivery_files(suite: Suite, delivery: Delivery) -> dict[str, bytes]:
    return suite_files(suite)


def write_suite(suite: Suite, out: Path | str, delivery: Delivery | None = None, *, overwrite: bool = False) -> Suite:
    """Return the suite as it was written."""
    write_folder(Path(out), delivery_files(suite, delivery or Delivery()), overwrite)
    return suite
