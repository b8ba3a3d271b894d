"""giatoc process."""

from dataclasses import asdict
from typing import Annotated

import typer

from app.cli.common.console import print_facts, print_json, print_table, say
from app.cli.common.options import AsJson, CatalogFile
from app.cli.common.parsing import parse_range
from app.cli.library.options import Who, opened
from engine.errors import require_one_of

commands = typer.Typer()


@commands.command()
def process(
    record: Annotated[str, typer.Argument(help="Its id or name.")],
    trim: Annotated[str | None, typer.Option(metavar="START:END", help="The seconds to keep.")] = None,
    baseline: Annotated[str, typer.Option(metavar="DEGREE|none", help="Of the polynomial removed.")] = "1",
    taper: Annotated[float, typer.Option(metavar="SHARE", help="Of the length, at each end.")] = 0.02,
    highpass: Annotated[float | None, typer.Option(metavar="HZ", help="0.1 for an uncorrected record.")] = None,
    lowpass: Annotated[float | None, typer.Option(metavar="HZ", help="The upper corner.")] = None,
    order: Annotated[int, typer.Option(help="Of the Butterworth filter.")] = 4,
    resample: Annotated[float | None, typer.Option(metavar="S", help="The new time step.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the result, and store nothing.")] = False,
    who: Who = None,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> None:
    """Trim, correct, filter and resample a record into its next version. The original stays."""
    from app.workflows.library.browsing import get_records
    from app.workflows.library.processing import preview_processing, process_record
    from engine.signals.measures import measure
    from engine.signals.processing import Processing

    require_one_of("--baseline", baseline, ("none", *"0123456"))
    start, end = parse_range("--trim", trim) if trim else (None, None)
    steps = Processing(
        start, end, None if baseline == "none" else int(baseline), taper, highpass, lowpass, order, resample
    )
    store = opened(catalog)
    [before] = get_records(store, [record])
    added = None if dry_run else process_record(store, record, steps, who)
    after = added.record if added else preview_processing(before, steps)
    facts = {
        "outcome": added.outcome if added else "not stored",
        "id": after.id,
        "name": after.name,
        "version": after.version,
        "usable_period_s": after.metadata.usable_period_s,
        "flags": after.flags,
    }
    taken = after.derivation.parameters if after.derivation else {}
    measures = {
        f"{role} {when}": asdict(measure(each.channels[role].motion))
        for role in before.channels
        for when, each in (("before", before), ("after", after))
    }
    if as_json:
        print_json(facts | {"steps": taken, "measures": measures})
        return
    print_facts((facts | taken).items())
    say()
    names = ("pga_g", "pgv_cm_s", "pgd_cm", "arias_m_s")
    print_table(["", *names], ([label, *(values[name] for name in names)] for label, values in measures.items()))
