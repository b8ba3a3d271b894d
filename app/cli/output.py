"""The options and the last steps of every command that writes a suite."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from app.cli.console import print_json, say
from app.cli.options import AsJson, Overwrite, option
from app.cli.suite_printing import print_suite, print_warnings
from engine.errors import InputError

if TYPE_CHECKING:
    from app.values.suite import Suite
    from app.workflows.delivery import Delivery


@dataclass(frozen=True)
class Output:
    """Where a suite goes. Call `require_ready` before the work and `deliver` after it."""

    delivery: "Delivery"
    overwrite: bool
    saved_as: tuple[str, str] | None
    as_json: bool

    def require_ready(self, out: Path | None, catalog: Path | None) -> None:
        from app.workflows.folders import require_writable

        if out is not None:
            require_writable(out, self.overwrite)
        if self.saved_as:
            from app.workflows.catalogs import open_catalog
            from app.workflows.saved import require_free_name

            require_free_name(open_catalog(catalog), *self.saved_as)

    def deliver(self, suite: "Suite", out: Path | None, catalog: Path | None) -> "Suite":
        """Write, save and print; return the suite as it was written."""
        from app.values.suite_files import suite_document
        from app.workflows.delivery import write_suite

        done = []
        if out is not None:
            suite = write_suite(suite, out, self.delivery, overwrite=self.overwrite)
            done.append(f"Written to {out}")
        if self.saved_as:
            from app.workflows.catalogs import open_catalog
            from app.workflows.saved import save_suite

            done.append(f"Saved as {save_suite(open_catalog(catalog), suite, *self.saved_as).reference}")
        if self.as_json:
            print_json(suite_document(suite))
            print_warnings(suite)
        else:
            print_suite(suite)
            for line in done:
                say(line)
        return suite


def parse_saved_name(written: str) -> tuple[str, str]:
    project, slash, name = written.partition("/")
    if not slash:
        raise InputError(
            "A suite is saved as PROJECT/NAME, not “{written}”.",
            "Bộ giản đồ được lưu dưới dạng DỰ ÁN/TÊN, không thể là “{written}”.",
            written=written,
        )
    return project, name


def output_options(
    overwrite: Overwrite = False,
    save: Annotated[str | None, option("Output", "--save", "PROJECT/NAME", "Also keep it in the catalog.")] = None,
    as_json: AsJson = False,
) -> Output:
    from app.workflows.delivery import Delivery

    return Output(Delivery(), overwrite, None if save is None else parse_saved_name(save), as_json)
