"""giatoc process and pulses."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from app.cli.common.console import print_facts, print_json, print_table, progress_bar, say, warn
from app.cli.common.option_groups import with_groups
from app.cli.common.options import AsJson, CatalogFile, filter_options
from app.cli.common.parsing import parse_range
from app.cli.library.options import Everything, Records, Who, chosen, opened, report_changes
from catalog.model.filters import Filters
from engine.errors import require_one_of

if TYPE_CHECKING:
    from app.workflows.library.processing import Processed

commands = typer.Typer()


@commands.command()
@with_groups(filters=filter_options)
def process(
    filters: Filters,
    records: Records = None,
    auto: Annotated[
        bool, typer.Option("--auto", help="Choose the corners from the noise. Alone, it takes every raw record.")
    ] = False,
    everything: Annotated[bool, typer.Option("--all", help="Every raw record without a corrected version.")] = False,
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
) -> int:
    """Trim, correct, filter and resample records into their next versions. The originals stay."""
    from app.workflows.library.processing import process_records, raw_records
    from engine.signals.processing import Processing

    require_one_of("--baseline", baseline, ("none", *"0123456"))
    start, end = parse_range("--trim", trim) if trim else (None, None)
    steps = Processing(
        start, end, None if baseline == "none" else int(baseline), taper, highpass, lowpass, order, resample
    )
    store = opened(catalog)
    wanted = chosen(store, records, filters, everything) if records or not auto else ()
    with progress_bar("Processing") as progress:
        wanted = wanted if records else raw_records(store, filters)
        done = process_records(store, wanted, steps, auto=auto, dry_run=dry_run, who=who, progress=progress)
    is_single = len(records or ()) == 1
    if is_single and done[0].error:
        raise done[0].error
    if as_json:
        print_json(_document(done[0]) if is_single else [_document(each) for each in done])
    elif is_single:
        _print_one(done[0])
    else:
        _print_many(done)
    for each in done:
        if each.error:
            warn(each.error.text, f"Refused {each.parent}")
    return int(any(each.error for each in done))


@commands.command()
@with_groups(filters=filter_options)
def pulses(
    filters: Filters,
    records: Records = None,
    everything: Everything = False,
    who: Who = None,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> None:
    """Compute which stored recordings are pulse-like, where no source states it. Import does so for new ones."""
    from app.workflows.library.curation import classify_pulses

    store = opened(catalog)
    with progress_bar("Looking for pulses") as progress:
        changes = classify_pulses(store, chosen(store, records, filters, everything), who, progress)
    report_changes(changes, as_json)


def _document(done: "Processed") -> dict[str, Any]:
    if (after := done.version) is None:
        return {"outcome": done.outcome, "parent": done.parent, "error": str(done.error)}
    bands = done.corners.bands if done.corners else {}
    keys = ("highpass_hz", "highpass_reason", "lowpass_hz", "lowpass_reason")
    return {
        "outcome": done.outcome,
        "id": after.id,
        "name": after.name,
        "parent": done.parent,
        "version": after.version,
        "usable_period_s": after.metadata.usable_period_s,
        "flags": after.flags,
        "steps": {
            key: value
            for key, value in (after.derivation.parameters if after.derivation else {}).items()
            if key != "why"
        },
        "why": [str(reason) for reason in done.corners.reasons] if done.corners else [],
        "bands": {role: band and {key: getattr(band, key) for key in keys} for role, band in bands.items()},
        "measures": {
            f"{role} {when}": asdict(each)
            for role, both in (done.measures or {}).items()
            for when, each in zip(("before", "after"), both, strict=True)
        },
    }


def _print_one(done: "Processed") -> None:
    facts = _document(done)
    steps, why, bands, measures = (facts.pop(key) for key in ("steps", "why", "bands", "measures"))
    print_facts((facts | steps).items())
    if why:
        for line in ("", *why, ""):
            say(line)
        rows = ([role, *(band.values() if band else [None] * 4)] for role, band in bands.items())
        print_table(["Alone", "High-pass Hz", "Set by", "Low-pass Hz", "Set by"], rows)
    say()
    names = ("pga_g", "pgv_cm_s", "pgd_cm", "arias_m_s")
    print_table(["", *names], ([label, *(values[name] for name in names)] for label, values in measures.items()))


def _print_many(done: "list[Processed]") -> None:
    if not done:
        say("No raw record awaits processing. To process a corrected one, name it.")
        return
    made = [_document(each) for each in done if each.version]
    for each in made:
        if each["why"]:
            say(f"{each['parent']}: {' '.join(each['why'])}")
    say()
    print_table(
        ["Record", "Version", "Outcome", "High-pass Hz", "Low-pass Hz", "Usable to s", "Flags"],
        (
            [
                *(each[key] for key in ("parent", "name", "outcome")),
                *(each["steps"][key] for key in ("highpass_hz", "lowpass_hz")),
                each["usable_period_s"],
                each["flags"],
            ]
            for each in made
        ),
    )
    say(f"{len(made)} record(s) processed, {len(done) - len(made)} refused.")
